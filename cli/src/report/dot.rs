//! Automata in the language of Graphviz.

use tablature_automata::lex::{Automaton, Look, NfaState, Role};
use tablature_automata::lr::{StateId, Tables};
use tablature_codegen::diagnostic::printable;
use tablature_codegen::lexer::Declaration;

use super::automata::{Dfa, label, rule_name};
use crate::describe::summary::moves;
use crate::describe::wording::Wording;

struct Graph(String);

impl Graph {
    fn new(name: &syn::Ident, shape: &str) -> Self {
        let name = escape(&name.to_string());
        let defaults =
            format!("  node [shape={shape}, fontname=monospace];\n  edge [fontname=monospace];\n");
        Self(format!("digraph \"{name}\" {{\n  rankdir=LR;\n{defaults}"))
    }

    fn node(&mut self, id: usize, attributes: &str) {
        self.0 += &format!("  {id} [{attributes}];\n");
    }

    fn accepting(&mut self, id: usize, what: &str) {
        self.node(id, &format!("shape=doublecircle, xlabel=\"{}\"", escape(what)));
    }

    fn edge(&mut self, from: usize, to: usize, label: &str) {
        self.0 += &format!("  {from} -> {to} [label=\"{}\"];\n", escape(label));
    }

    fn start(&mut self, name: &str, state: usize) {
        let id = format!("\"start {}\"", escape(name));
        self.0 +=
            &format!("  {id} [shape=plaintext, label=\"{}\"];\n  {id} -> {state};\n", escape(name));
    }

    fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// Graphviz reads entities and backslashes in labels.
fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn nfa(declaration: &Declaration, automaton: &Automaton) -> String {
    let mut graph = Graph::new(&declaration.name, "circle");
    for fragment in &automaton.nfa.fragments {
        let name = rule_name(declaration, fragment.rule);
        let name = match fragment.role {
            Role::Pattern => name,
            Role::Except => format!("{name}: except"),
            Role::FollowedBy => format!("{name}: followed_by"),
            Role::NotFollowedBy => format!("{name}: not_followed_by"),
        };
        for &mode in &declaration.rules[fragment.rule.index()].modes {
            let mode = declaration.modes[mode].name.to_string();
            graph.start(
                if fragment.role == Role::Pattern { &mode } else { &name },
                fragment.start.index(),
            );
        }
        for id in fragment.states.clone() {
            match automaton.nfa.states[id] {
                NfaState::Match => graph.accepting(id, &name),
                NfaState::Split(one, other) => {
                    [one, other].iter().for_each(|next| graph.edge(id, next.index(), "ε"))
                }
                NfaState::Look { look, next } => graph.edge(id, next.index(), anchor(look)),
                NfaState::Symbol { set, next } => {
                    graph.edge(
                        id,
                        next.index(),
                        &label(&automaton.alphabet, automaton.alphabet.members(set)),
                    );
                }
            }
        }
    }
    graph.finish()
}

fn anchor(look: Look) -> &'static str {
    match look {
        Look::TextStart => "(start of input)",
        Look::TextEnd => "(end of input)",
        Look::LineStart | Look::AnyLineStart => "(start of line)",
        Look::LineEnd | Look::AnyLineEnd => "(end of line)",
        Look::Word { .. } => "(word boundary test)",
    }
}

pub fn dfa(declaration: &Declaration, automaton: &Automaton) -> String {
    let dfa = Dfa::new(declaration, automaton);
    let mut graph = Graph::new(&declaration.name, "circle");
    for (mode, starts) in declaration.modes.iter().zip(&dfa.starts) {
        starts.iter().for_each(|&start| graph.start(&mode.name.to_string(), start));
    }
    for (id, state) in dfa.states.iter().enumerate() {
        state.accepts.iter().for_each(|what| graph.accepting(id, what));
        state.edges.iter().for_each(|(label, to)| graph.edge(id, *to, label));
    }
    graph.finish()
}

/// Each state shows its kernel. Those with an open conflict are red.
pub fn lr(wording: Wording<'_>, tables: &Tables) -> String {
    let mut graph = Graph::new(&wording.0.syntax.header.name, "box");
    for (index, state) in tables.automaton.states.iter().enumerate() {
        let id = StateId::new(index);
        let items = tables.items(id).filter(|item| item.is_kernel || item.symbols.is_empty());
        let lines: String = items.map(|item| escape(&wording.item(&item)) + "\\l").collect();
        let colour = if tables.open_conflicts().any(|conflict| conflict.state == id) {
            ", color=red"
        } else {
            ""
        };
        graph.node(index, &format!("label=\"State {index}\\n{lines}\"{colour}"));
        moves(state)
            .for_each(|(symbol, to)| graph.edge(index, to.index(), &wording.symbol(symbol)));
    }
    graph.finish()
}

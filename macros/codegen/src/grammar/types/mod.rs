//! The types that the stack holds, each once, and which symbol has which.

pub(super) mod inferred;
mod size;
pub(super) mod spelling;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tablature_automata::grammar::{Symbol, TerminalId};
use tablature_automata::lr::Automaton;
use tablature_automata::ordered::Map;
use tablature_automata::pack;

use self::inferred::is_inferred;
use self::spelling::spell;
use super::quoting::local;
use super::signature::Signature;
use crate::grammar::Model;
use crate::grammar::lower::Holding;
use crate::grammar::resolve::{TermKind, ValueType};
use crate::vocabulary::Shape;

/// The index of `()`, which is the type of every symbol without a value.
pub const UNIT: usize = 0;

pub struct Types {
    private: TokenStream,
    /// The expression that makes each type's marker.
    markers: Vec<TokenStream>,
    /// The types that are written out in full, by index. The others are open to inference.
    written: Map<usize, TokenStream>,
    by_spelling: Map<String, usize>,
    /// Those that hold a rule's `_`.
    by_identity: Map<String, usize>,
    of_terminals: Vec<usize>,
    of_nonterminals: Vec<usize>,
    /// By production: whether its last token never reaches the stack.
    pub fused: Vec<bool>,
}

impl Types {
    pub fn new(model: &Model, automaton: &Automaton, signature: &Signature) -> Self {
        let grammar = &model.lowered.grammar;
        let mut types = Self {
            private: signature.private.clone(),
            markers: Vec::new(),
            written: Map::new(),
            by_identity: Map::new(),
            by_spelling: Map::new(),
            of_terminals: vec![UNIT; grammar.terminal_count()],
            of_nonterminals: Vec::new(),
            fused: pack::fused(grammar, automaton),
        };
        types.intern(quote!(()));
        let mut is_stacked = vec![false; grammar.terminal_count()];
        for (production, &is_fused) in grammar.productions.iter().zip(&types.fused) {
            for symbol in &production.rhs[..production.rhs.len() - usize::from(is_fused)] {
                if let Symbol::Terminal(terminal) = symbol {
                    is_stacked[terminal.index()] = true;
                }
            }
        }
        for terminal in (0..grammar.terminal_count()).filter(|&terminal| is_stacked[terminal]) {
            if let Some(ty) = terminal_type(TerminalId::new(terminal), model, signature) {
                types.of_terminals[terminal] = types.intern(ty);
            }
        }
        for (index, nonterminal) in model.lowered.nonterminals.iter().enumerate() {
            let ty = match &nonterminal.holding {
                Holding::Nothing => UNIT,
                Holding::Typed(ty) if is_inferred(ty, model) => {
                    types.intern_inferred(ty, model, signature)
                }
                Holding::Typed(ty) => types.intern(spell(ty, model, signature)),
                Holding::Count => types.intern(quote!(::core::primitive::usize)),
                Holding::Inferred(twin) if twin.index() < index => {
                    types.of_nonterminals[twin.index()]
                }
                Holding::Inferred(_) => {
                    let private = &signature.private;
                    types.markers.push(quote!(#private::Marker::<_>::NEW));
                    types.markers.len() - 1
                }
            };
            types.of_nonterminals.push(ty);
        }
        types
    }

    fn intern(&mut self, ty: TokenStream) -> usize {
        *self.by_spelling.get_or_insert_with(ty.to_string(), |_| {
            let private = &self.private;
            self.markers.push(quote!(#private::Marker::<#ty>::NEW));
            self.written.insert(self.markers.len() - 1, ty);
            self.markers.len() - 1
        })
    }

    pub fn count(&self) -> usize {
        self.markers.len()
    }

    pub fn is_open(&self, index: usize) -> bool {
        !self.written.contains_key(&index)
    }

    pub fn infers_rules(&self) -> bool {
        !self.by_identity.is_empty()
    }

    /// The type that a symbol has on the stack.
    pub fn of(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => self.of_terminals[terminal.index()],
            Symbol::Nonterminal(nonterminal) => self.of_nonterminals[nonterminal.index()],
        }
    }

    pub fn marker_of(&self, symbol: Symbol) -> Ident {
        marker(self.of(symbol))
    }

    /// A `let` for each marker.
    pub fn declarations(&self) -> TokenStream {
        let (names, markers) = ((0..self.count()).map(marker), &self.markers);
        quote!(#(let #names = #markers;)*)
    }

    /// A type as large as the union of all those that are written out, which names no generics.
    pub fn largest(&self, signature: &Signature) -> TokenStream {
        fn tree(private: &TokenStream, types: &[TokenStream]) -> TokenStream {
            if let [only] = types {
                return only.clone();
            }
            let (left, right) = types.split_at(types.len() / 2);
            let (left, right) = (tree(private, left), tree(private, right));
            quote!(#private::Or<#left, #right>)
        }
        let mut types = Vec::new();
        for &index in self.by_spelling.values() {
            types.push(size::stand_in(&self.written[&index], &signature.generics));
        }
        types.extend(self.infers_rules().then(|| size::stand_in(&quote!(_), &signature.generics)));
        tree(&self.private, &types)
    }

    /// The marker of the union of all types, as a balanced tree.
    pub fn union(&self) -> TokenStream {
        fn tree(first: usize, count: usize) -> TokenStream {
            if count == 1 {
                let leaf = marker(first);
                return quote!(#leaf.one());
            }
            let (left, right) =
                (tree(first, count / 2), tree(first + count / 2, count - count / 2));
            quote!(#left.or(#right))
        }
        tree(0, self.count())
    }
}

fn marker(index: usize) -> Ident {
    local(&format!("type{index}"))
}

fn terminal_type(
    terminal: TerminalId,
    model: &Model,
    signature: &Signature,
) -> Option<TokenStream> {
    let Signature { runtime, source, token, header, .. } = signature;
    if terminal == model.resolved.error_terminal() {
        let elements =
            model.resolved.alternatives.iter().flat_map(|alternative| &alternative.elements);
        let mut bound =
            elements.filter(|element| element.is_bound).filter_map(|element| element.term);
        let name = &header.name;
        return bound
            .any(|term| model.resolved.term(term).kind == TermKind::Terminal(terminal))
            .then(|| quote!(#runtime::ParseError<#name>));
    }
    match model.vocabulary.words[terminal.index()].shape {
        Shape::Bare => None,
        Shape::Text => Some(quote!(&#source <#token as #runtime::Lex<#source>>::Source)),
        Shape::Value => Some(spell(&ValueType::Payload(terminal), model, signature)),
    }
}

//! Trees and traces as text.

use std::collections::HashMap;
use std::io::{self, Write};

use tablature_automata::grammar::ProductionId;
use tablature_codegen::diagnostic::printable;
use tablature_codegen::grammar::lower::Origin;

use crate::commands::input::Source;
use crate::describe::wording::Wording;
use crate::run::builder::{Builder, Event};
use crate::run::tree::{Node, Token, Tree};

/// Deeper nodes are given their depth as a number, which keeps the output linear.
const DEEPEST_INDENT: usize = 60;

/// How much of the stack and of the input a line of a trace shows, in characters.
const STACK_WIDTH: usize = 36;
const INPUT_WIDTH: usize = 24;

pub struct View<'v> {
    pub wording: Wording<'v>,
    pub source: &'v Source,
}

impl View<'_> {
    pub fn end_of_input(&self) -> Token {
        let end = self.source.bytes.len();
        Token { terminal: self.wording.0.lowered.grammar.end, span: end..end }
    }

    pub fn tree(
        &self,
        tree: &Tree,
        is_shown: fn(&Origin) -> bool,
        remarks: &HashMap<ProductionId, String>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for (depth, node) in tree.walk(|production| is_shown(self.wording.head(production))) {
            write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(out, "[{depth}] ")?;
            }
            let name = self.symbol(node);
            let text = match node {
                Node::Leaf(token) => Some(self.source.quoted(&token.span)),
                Node::Branch(production, _) => remarks.get(production).cloned(),
            };
            match text.filter(|text| *text != name) {
                Some(text) => writeln!(out, "{name} {text}")?,
                None => writeln!(out, "{name}")?,
            }
        }
        Ok(())
    }

    pub fn step(&self, builder: &Builder<'_>, event: Event, out: &mut dyn Write) -> io::Result<()> {
        let reversed = |text: String| text.chars().rev().collect::<String>();
        let stack = reversed(clipped(
            builder.symbols().map(|node| reversed(self.symbol(node))),
            STACK_WIDTH,
        ));
        let input = clipped(builder.input().filter_map(|token| self.lexeme(&token)), INPUT_WIDTH);
        let action = match event {
            Event::Shift(terminal) => format!("shift {}", self.wording.terminal(terminal)),
            Event::Reduce(production) => format!("reduce {}", self.wording.production(production)),
            Event::Insert(terminal) => format!("insert {}", self.wording.terminal(terminal)),
            Event::Drop(terminal) => format!("drop {}", self.wording.terminal(terminal)),
            Event::Refuse => "syntax error".to_owned(),
            Event::Accept => "accept".to_owned(),
        };
        trace_line(out, [&stack, &input, &action])
    }

    fn symbol(&self, node: &Node) -> String {
        let grammar = &self.wording.0.lowered.grammar;
        match node {
            Node::Leaf(token) => self.wording.terminal(token.terminal),
            Node::Branch(production, _) => {
                self.wording.nonterminal(grammar.production(*production).lhs)
            }
        }
    }

    /// The beginning of a token's text, or its name if it has no text to see.
    fn lexeme(&self, token: &Token) -> Option<String> {
        let text = &self.source.bytes[token.span.clone()];
        match &text[..text.len().min(4 * INPUT_WIDTH)] {
            _ if *token == self.end_of_input() => None,
            text if text.trim_ascii().is_empty() => {
                Some(format!("<{}>", self.wording.terminal(token.terminal)))
            }
            text => Some(printable(&String::from_utf8_lossy(text))),
        }
    }
}

pub fn trace_heading(out: &mut dyn Write) -> io::Result<()> {
    trace_line(out, ["stack", "input", "action"])
}

fn trace_line(out: &mut dyn Write, [stack, input, action]: [&str; 3]) -> io::Result<()> {
    writeln!(out, "{stack:STACK_WIDTH$} | {input:INPUT_WIDTH$} | {action}")
}

/// As many of the words as fit.
fn clipped(words: impl Iterator<Item = String>, width: usize) -> String {
    let characters =
        words.flat_map(|word| [' '].into_iter().chain(word.chars()).collect::<Vec<_>>());
    let mut line: Vec<char> = characters.skip(1).take(width + 1).collect();
    if line.len() > width {
        line.splice(width - 1.., ['…']);
    }
    line.into_iter().collect()
}

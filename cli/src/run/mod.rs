//! Runs lexers and parsers from their declarations: on the runtime's own scanner and tables, or
//! by Earley's algorithm.

mod borrowed;
pub mod builder;
pub mod earley;
pub mod external;
pub mod scanner;
pub mod tree;

use std::ops::Range;

use tablature_automata::grammar::TerminalId;
use tablature_core::__private::command::{Advice, Mismatch, Names, Terminal, Unexpected};
use tablature_core::{LexError, Report, Span};

use self::tree::Token;
use crate::describe::wording::Wording;

/// An error in the text that is read.
pub enum Fault {
    Lexical(LexError),
    Other { span: Range<usize>, title: String, label: Option<String>, help: Option<String> },
}

impl Fault {
    /// `expected` has a bit for each terminal, and then for each rule with a name.
    fn syntax(names: &Names<'_>, found: &Token, expected: &[u8], advice: Advice) -> Self {
        let kind = found.terminal.index();
        let mismatch = Mismatch { names, expected, found: Terminal::new(kind) };
        Self::Other {
            span: found.span.clone(),
            title: mismatch.to_string(),
            label: Some(Unexpected(names.terminals[kind]).to_string()),
            help: advice.worded(mismatch).map(|words| words.to_string()),
        }
    }

    /// A syntax error that was found without tables.
    pub fn mismatch(wording: Wording<'_>, found: &Token, expected: &[TerminalId]) -> Self {
        let terminals = 0..=wording.0.lowered.grammar.end.index();
        let terminals: Vec<&str> =
            terminals.map(|id| wording.display(TerminalId::new(id))).collect();
        let mut set = vec![0; terminals.len().div_ceil(8)];
        expected.iter().for_each(|id| set[id.index() / 8] |= 1 << (id.index() % 8));
        Self::syntax(
            &Names { terminals: &terminals, closers: &set, rules: &[] },
            found,
            &set,
            Advice::NONE,
        )
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Lexical(error) => error.span(),
            Self::Other { span, .. } => span.clone().into(),
        }
    }

    /// As a compiled parser would show it.
    pub fn render(&self, file_name: &str, source: &[u8]) -> String {
        match self {
            Self::Lexical(error) => error.render(file_name, source).to_string(),
            Self::Other { span, title, label, help } => {
                let report = Report::new(&file_name, source, span.clone(), title);
                let report = label.iter().fold(report, |report, label| report.label(label));
                help.iter().fold(report, |report, help| report.help(help)).to_string()
            }
        }
    }
}

//! An error in the text that is read.

use std::fmt::{Display, Write};

use tablature_automata::grammar::TerminalId;
use tablature_core::__private::command::{
    Advice, Mismatch, Names, Terminal, Unclosed, Unexpected, lexical_report,
};
use tablature_core::{LexError, Lines, Report, Span};

use super::tree::Token;
use crate::describe::wording::Wording;

#[derive(Default)]
pub struct Fault {
    pub span: Span,
    pub title: String,
    pub label: Option<String>,
    pub lexical: Option<LexError>,
    pub advice: Advice,
    /// With its name.
    pub opener: Option<(Span, String)>,
    pub note: Option<String>,
}

impl Fault {
    pub fn lexical(error: LexError) -> Self {
        Self {
            span: error.span(),
            title: error.to_string(),
            lexical: Some(error),
            ..Self::default()
        }
    }

    /// The text is no payload for the token of that name.
    pub fn invalid(span: Span, name: &str) -> Self {
        Self { span, title: format!("this is not valid as {name}"), ..Self::default() }
    }

    pub fn syntax(span: Span, mismatch: Mismatch<'_>) -> Self {
        let label = Unexpected(mismatch.names.terminals[mismatch.found.index()]).to_string();
        Self { span, title: mismatch.to_string(), label: Some(label), ..Self::default() }
    }

    /// A syntax error that was found without tables.
    pub fn mismatch(wording: Wording<'_>, found: &Token, expected: &[TerminalId]) -> Self {
        let terminals = 0..=wording.0.lowered.grammar.end.index();
        let terminals: Vec<&str> =
            terminals.map(|id| wording.display(TerminalId::new(id))).collect();
        let mut set = vec![0; terminals.len().div_ceil(8)];
        expected.iter().for_each(|id| set[id.index() / 8] |= 1 << (id.index() % 8));
        let names = &Names { terminals: &terminals, closers: &set, rules: &[], notes: &[] };
        let mismatch =
            Mismatch { names, expected: &set, found: Terminal::new(found.terminal.index()) };
        Self::syntax(found.span.clone().into(), mismatch)
    }

    /// As a compiled parser would show it.
    pub fn render(&self, file_name: &str, source: &[u8], lines: &Lines) -> String {
        let (words, mut rendered) = (self.advice.words(), String::new());
        let title = words.title.unwrap_or(&self.title);
        let report = match &self.lexical {
            Some(error) => lexical_report(error, self.span, &file_name, source),
            None => Report::new(&file_name, source, self.span, &title),
        };
        let label = self.label.as_ref().map(|label| label as &dyn Display);
        let opener = self.opener.as_ref().map(|(span, name)| (*span, Unclosed(name)));
        let show = &mut |report: Report<'_>| write!(rendered, "{report}");
        let written =
            words.annotate(report.lines(lines), label, opener.as_ref(), self.note.as_deref(), show);
        written.expect("a string takes any text");
        rendered
    }
}

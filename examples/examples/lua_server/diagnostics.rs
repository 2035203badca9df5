//! The tree's errors, and their edits as quick fixes.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, Range, TextEdit, WorkspaceEdit,
};
use tablature::{Edit, ParseError, Span};
use tablature_examples::lua::tree::LuaTree;

use crate::document::Document;

type Error = ParseError<LuaTree>;

const MOST_ERRORS: usize = 1000;

fn errors(document: &Document) -> impl Iterator<Item = &Error> {
    document.tree.errors().iter().take(MOST_ERRORS)
}

pub fn all(document: &Document) -> Vec<Diagnostic> {
    errors(document).map(|error| diagnostic(document, error)).collect()
}

fn diagnostic(document: &Document, error: &Error) -> Diagnostic {
    let opener = |span| DiagnosticRelatedInformation {
        location: Location::new(document.uri.clone(), document.range(span)),
        message: "opened here".into(),
    };
    let note = error.note().map(|note| format!("\nnote: {note}")).unwrap_or_default();
    let help = error.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    Diagnostic {
        range: document.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("lua_server".into()),
        message: format!("{error}{note}{help}"),
        related_information: error.opener().map(|span| vec![opener(span)]),
        ..Diagnostic::default()
    }
}

/// Those whose error, or one of whose edits, is on a line of `range`.
pub fn quick_fixes(document: &Document, range: Range) -> Vec<CodeActionOrCommand> {
    let is_near = |span: Span| {
        let Range { start, end } = document.range(span);
        start.line <= range.end.line && range.start.line <= end.line
    };
    errors(document)
        .filter(|error| is_near(error.span()) || error.edits().any(|edit| is_near(edit.span())))
        .filter_map(|error| Some(quick_fix(document, error)?.into()))
        .collect()
}

/// `None` without advice, or if it needs a token with no fixed spelling, such as a name.
fn quick_fix(document: &Document, error: &Error) -> Option<CodeAction> {
    let spelt = |edit: Edit| Some(TextEdit::new(document.range(edit.span()), edit.text()?.into()));
    let edits = error.edits().map(spelt).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())?;
    Some(CodeAction {
        title: error.help()?.to_string(),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic(document, error)]),
        edit: Some(WorkspaceEdit::new([(document.uri.clone(), edits)].into())),
        is_preferred: Some(true),
        ..CodeAction::default()
    })
}

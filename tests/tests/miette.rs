//! The `miette` feature.

use miette::{Diagnostic, LabeledSpan, NarratableReportHandler, Report};
use tablature::{ParseError, grammar, lexer};

#[lexer]
#[skip(" +")]
#[derive(Debug)]
#[rustfmt::skip]
pub enum Token {
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[0-9]+")] Number(u8),
}

grammar! {
    #[error(&'static str)]
    pub parser Ratios for Token;

    pub rule ratio -> u8 { l:ratio "/" r:term => l.checked_div(r).ok_or("division by zero")?, term }
    rule term -> u8 { Number, "(" ratio ")" }
}

#[track_caller]
fn assert_label(error: &dyn Diagnostic, text: Option<&str>, span: std::ops::Range<usize>) {
    let expected = LabeledSpan::new_primary_with_span(text.map(String::from), span);
    assert_eq!(error.labels().unwrap().collect::<Vec<_>>(), [expected]);
}

fn help(error: &dyn Diagnostic) -> Option<String> {
    error.help().map(|help| help.to_string())
}

fn refused(text: &str) -> ParseError<Ratios> {
    Ratios::ratio().parse(text).unwrap_err()
}

fn repaired(text: &str) -> ParseError<Ratios> {
    let mut errors = Vec::new();
    Ratios::ratio().recover(|error| errors.push(error)).parse(text).unwrap();
    errors.remove(0)
}

#[test]
fn a_syntax_error_labels_its_token() {
    assert_label(&refused("8 / 4 22"), Some("unexpected Number"), 6..8);
    assert_label(&refused("(8 "), Some("unexpected end of input"), 3..3);
}

#[test]
fn the_help_is_the_repair_if_there_was_one() {
    assert_eq!(help(&repaired("(8")).as_deref(), Some("insert `)`"));
    assert_eq!(help(&refused("(8")), None);
}

#[test]
fn other_parse_errors_mark_their_place_without_words() {
    for (text, span) in [("8 / é", 4..6), ("8 / 300", 4..7), ("(8 / 0)", 1..6)] {
        assert_label(&refused(text), None, span);
        assert_eq!(help(&refused(text)), None);
    }
}

#[test]
fn a_lex_error_marks_its_place() {
    let error = Token::lexer("8 / 300").find_map(Result::err).unwrap();
    assert_label(&error, None, 4..7);
    assert_eq!(help(&error), None);
    assert_eq!(Report::new(error).to_string(), refused("8 / 300").to_string());
}

#[test]
fn a_report_shows_the_message_the_label_and_the_help() {
    let source = "8 / 2)";
    let report = Report::new(repaired(source)).with_source_code(source);
    let mut shown = String::new();
    NarratableReportHandler::new().render_report(&mut shown, report.as_ref()).unwrap();
    for phrase in
        ["expected `/` or end of input, found `)`", "column 6: unexpected `)`", "help: delete `)`"]
    {
        assert!(shown.contains(phrase), "no {phrase:?} in:\n{shown}");
    }
}

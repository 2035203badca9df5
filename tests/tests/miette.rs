//! The `miette` feature.

use std::error::Error;
use std::fmt::{self, Display, Formatter};
use std::num::ParseIntError;
use std::sync::Arc;

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, NarratableReportHandler,
    Report,
};
use tablature::{ParseError, grammar, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Debug)]
#[rustfmt::skip]
pub enum Token {
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[0-9]+")] Number(u8),
    #[regex("'[^']*'")] Text,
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
    let labels: Vec<_> = refused("(8 ").labels().unwrap().collect();
    let labels: Vec<_> =
        labels.iter().map(|it| (it.label().unwrap(), it.offset(), it.len())).collect();
    assert_eq!(labels, [("unexpected end of input", 2, 1), ("this `(` is not closed", 0, 1)]);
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

#[test]
fn the_end_of_input_is_pointed_at() {
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    for source in ["(1", "(1\n", "(1\r\n", "(1\n\n", "(1\u{3000}"] {
        let report = Report::new(refused(source)).with_source_code(source);
        let mut shown = String::new();
        handler.render_report(&mut shown, report.as_ref()).unwrap();
        assert!(shown.contains("| (1") && shown.contains("`-- unexpected end of input"), "{shown}");
        NarratableReportHandler::new().render_report(&mut shown, report.as_ref()).unwrap();
    }
    assert_label(&refused(""), Some("unexpected end of input"), 0..0);
}

#[test]
fn a_lexical_error_has_the_label_that_render_gives_it() {
    let error = refused("8 / 'a");
    assert_label(&error, Some("the input ends inside this"), 4..6);
    assert_label(error.lex_error().unwrap(), Some("the input ends inside this"), 4..6);
}

/// It has a label on the first byte of the text.
#[derive(Clone, Debug)]
pub struct Big(ParseIntError);

impl Display for Big {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("too big")
    }
}

impl Error for Big {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

impl Diagnostic for Big {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("my::big"))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("use a smaller number"))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new([LabeledSpan::at(0..1, "declared here")].into_iter()))
    }
}

fn small(digits: &str) -> Result<u8, Big> {
    digits.parse().map_err(Big)
}

#[lexer(error = Big)]
#[skip(" +")]
#[derive(Debug)]
#[rustfmt::skip]
pub enum Amount<'s> {
    #[regex("[0-9]+")] Digits(&'s str),
    #[regex("#[0-9]+", |lex| small(&lex.slice()[1..]))] Byte(u8),
}

/// The error of an action that fails with `$convert` of a `Big`.
macro_rules! failure {
    ($error:ty, $convert:expr, $text:expr) => {{
        grammar! {
            #[error($error)]
            parser Bytes<'s> for Amount<'s>;

            pub rule byte -> u8 { digits:Digits => small(digits).map_err($convert)?, Byte }
        }
        Bytes::byte().parse($text).unwrap_err()
    }};
}

#[track_caller]
fn assert_big(error: &dyn Diagnostic) {
    assert_eq!(error.code().unwrap().to_string(), "my::big");
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(help(error).unwrap(), "use a smaller number");
    assert!(error.labels().unwrap().eq([LabeledSpan::at(0..1, "declared here")]));
}

#[test]
fn an_action_passes_on_the_details_of_its_error() {
    assert_big(&failure!(Big, Big::from, "999"));
    assert_big(&failure!(Arc<Big>, Arc::new, "999"));
    assert_big(&failure!(Report, Report::new, "999"));
    assert_big(&failure!(Box<dyn Diagnostic + Send + Sync>, Big::from, "999"));
}

#[test]
fn a_callback_passes_on_the_details_of_its_error() {
    let error = failure!(Big, Big::from, "#999");
    assert_big(&error);
    assert_big(error.lex_error().unwrap());
}

#[test]
fn an_error_that_is_no_diagnostic_passes_on_its_source() {
    let error = failure!(Box<dyn Error + Send + Sync>, Big::from, "999");
    assert!(error.source().unwrap().is::<ParseIntError>() && error.code().is_none());
    let error = failure!(std::io::Error, std::io::Error::other, "999");
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(refused("8 / 0").source().is_none());
}

#[test]
fn the_place_is_marked_too_if_the_labels_are_elsewhere() {
    let labels: Vec<_> = failure!(Big, Big::from, "  999").labels().unwrap().collect();
    let place = LabeledSpan::new_primary_with_span(None, 2..5);
    assert_eq!(labels, [place, LabeledSpan::at(0..1, "declared here")]);
}

#[test]
fn an_error_with_its_own_source_code_keeps_only_its_own_labels() {
    let error = failure!(Report, |big| Report::new(big).with_source_code("x"), "  999");
    assert_big(&error);
    assert!(error.source_code().is_some());
}

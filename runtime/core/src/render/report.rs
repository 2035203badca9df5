//! What a report holds, and the order of its parts.

use core::fmt::{self, Debug, Display, Formatter};

use super::position::{Locate, Text};
use super::snippet::Snippet;
use super::terminal::Escaped;
use crate::Span;

/// Enough to indent by the widest gutter and ` = help: `.
const BLANKS: &[u8] = &[b' '; 32];

/// An error at a place in a source text, which displays in rustc's style.
///
/// Lexical and syntax errors are rendered through it. Use it for the errors of your later passes,
/// and they will all look alike.
///
/// ```
/// use tablature::Report;
///
/// let report = Report::new(&"main.calc", "1 + tua", 4..7, &"unknown name `tua`")
///     .label(&"not defined")
///     .help(&"did you mean `tau`?");
/// assert_eq!(
///     report.to_string(),
///     "\
/// error: unknown name `tua`
///  --> main.calc:1:5
///   |
/// 1 | 1 + tua
///   |     ^^^ not defined
///   |
///   = help: did you mean `tau`?"
/// );
/// ```
///
/// Lines and columns count from one, and a column counts characters. Of a long line only a window
/// is shown. A message, label, note or help may have several lines. Other control characters, and
/// those that reorder text, never appear raw in any part.
/// A span that does not fit the source is moved to the nearest one that does.
/// The text ends without a newline.
#[derive(Clone, Copy)]
#[must_use = "a report does nothing until it is displayed"]
pub struct Report<'a> {
    level: &'static str,
    file_name: &'a dyn Display,
    source: &'a [u8],
    pub(super) index: Option<&'a dyn Locate>,
    span: Span,
    message: &'a dyn Display,
    label: &'a dyn Display,
    labels: &'a [(Span, &'a dyn Display)],
    notes: &'a [&'a dyn Display],
    help: Option<&'a dyn Display>,
}

impl<'a> Report<'a> {
    /// A report of `message` at `span`. The source may be text or bytes, which need not be UTF-8.
    pub fn new(
        file_name: &'a dyn Display,
        source: &'a (impl AsRef<[u8]> + ?Sized),
        span: impl Into<Span>,
        message: &'a dyn Display,
    ) -> Self {
        Self {
            level: "error",
            file_name,
            source: source.as_ref(),
            index: None,
            span: span.into(),
            message,
            label: &"",
            labels: &[],
            notes: &[],
            help: None,
        }
    }

    /// Sets the words beside the carets.
    pub fn label(self, label: &'a dyn Display) -> Self {
        Self { label, ..self }
    }

    /// Sets the other places to show, in any order. Each is underlined with `-`, and has its words
    /// beside or below that.
    pub fn labels(self, labels: &'a [(Span, &'a dyn Display)]) -> Self {
        Self { labels, ..self }
    }

    /// Sets the notes, which stand between the source and the help.
    pub fn notes(self, notes: &'a [&'a dyn Display]) -> Self {
        Self { notes, ..self }
    }

    /// Sets the advice at the end.
    pub fn help(self, help: &'a dyn Display) -> Self {
        Self { help: Some(help), ..self }
    }

    /// Starts the report with `warning` instead of `error`.
    pub fn warning(self) -> Self {
        Self { level: "warning", ..self }
    }

    /// Looks lines and columns up in the index of the source, so that the time to display the
    /// report does not grow with the source. The text is the same.
    #[cfg(feature = "alloc")]
    pub fn lines(self, lines: &'a super::Lines) -> Self {
        Self { index: lines.for_source(self.source), ..self }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = Text::new(self.source, self.index);
        let snippet = Snippet::new(text, (self.span, self.label), self.labels);
        let (level, gutter) = (self.level, snippet.gutter);
        let indented = |text, indent: usize| Escaped { text, margin: BLANKS.get(..indent) };

        writeln!(f, "{level}: {}", indented(self.message, level.len() + ": ".len()))?;
        let file_name = Escaped { text: self.file_name, margin: None };
        write!(f, "{0:gutter$}--> {file_name}:{1}\n{0:gutter$} |", "", snippet.position)?;
        snippet.write(f)?;
        if !self.notes.is_empty() || self.help.is_some() {
            write!(f, "\n{:gutter$} |", "")?;
        }
        let mut write_footer = |kind: &str, text| {
            let text = indented(text, gutter + " = note: ".len());
            write!(f, "\n{:gutter$} = {kind}: {text}", "")
        };
        self.notes.iter().try_for_each(|&note| write_footer("note", note))?;
        self.help.map_or(Ok(()), |help| write_footer("help", help))
    }
}

impl Debug for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("message", &format_args!("{}", Escaped { text: self.message, margin: None }))
            .field("span", &self.span)
            .finish_non_exhaustive()
    }
}

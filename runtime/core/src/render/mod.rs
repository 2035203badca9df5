//! Errors in rustc's style, written straight to a formatter so that nothing allocates.

mod line;
mod terminal;
mod text;
mod widths;

use core::fmt::{self, Debug, Display, Formatter};

use crate::Span;
use line::Line;
use terminal::Escaped;
pub(crate) use terminal::Excerpt;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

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
/// is shown. Control characters and those that reorder text never appear raw, in any part.
/// A span that does not fit the source is moved to the nearest one that does.
/// The text ends without a newline.
#[derive(Clone, Copy)]
#[must_use = "a report does nothing until it is displayed"]
pub struct Report<'a> {
    file_name: &'a dyn Display,
    source: &'a [u8],
    span: Span,
    message: &'a dyn Display,
    label: Option<&'a dyn Display>,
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
        let (source, span) = (source.as_ref(), span.into());
        Self { file_name, source, span, message, label: None, help: None }
    }

    /// Sets the words beside the carets.
    pub fn label(self, label: &'a dyn Display) -> Self {
        Self { label: Some(label), ..self }
    }

    /// Sets the advice on the last line.
    pub fn help(self, help: &'a dyn Display) -> Self {
        Self { help: Some(help), ..self }
    }

    /// The source without its byte-order mark, and the span as whole characters of that.
    fn place(&self) -> (&'a [u8], Span) {
        let source = self.source.strip_prefix(BYTE_ORDER_MARK).unwrap_or(self.source);
        let shift =
            |at: usize| at.min(self.source.len()).saturating_sub(self.source.len() - source.len());
        let (start, end) = (shift(self.span.start), shift(self.span.end));
        let first = text::char_start(source, start);
        if end <= start {
            return (source, Span::new(first, first));
        }
        (source, Span::new(first, text::forward(source, text::char_start(source, end - 1), 1)))
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (source, span) = self.place();
        let first = Line::around(source, span.start);
        let last = last_line(source, span);
        let gutter = last.as_ref().unwrap_or(&first).number.ilog10() as usize + 1;
        let column = text::count_chars(&source[first.start..first.clamp(span.start)]) + 1;

        writeln!(f, "error: {}", Escaped(self.message))?;
        writeln!(f, "{:gutter$}--> {}:{}:{column}", "", Escaped(self.file_name), first.number)?;
        write!(f, "{:gutter$} |", "")?;
        if let Some(context) = line_before_end(source, &first) {
            context.write_text(f, gutter)?;
            write_gap(f, &context, &first)?;
        }
        first.write_text(f, gutter)?;
        first.write_carets(f, gutter, span)?;
        if let Some(last) = last {
            write_gap(f, &first, &last)?;
            last.write_text(f, gutter)?;
            last.write_carets(f, gutter, span)?;
        }
        if let Some(label) = self.label {
            write!(f, " {}", Escaped(label))?;
        }
        if let Some(help) = self.help {
            write!(f, "\n{0:gutter$} |\n{0:gutter$} = help: {1}", "", Escaped(help))?;
        }
        Ok(())
    }
}

impl Debug for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("message", &format_args!("{}", Escaped(self.message)))
            .field("span", &self.span)
            .finish_non_exhaustive()
    }
}

/// The last line on which `span` covers more than blanks, unless that is its first.
fn last_line(source: &[u8], span: Span) -> Option<Line<'_>> {
    let covered = source[span].trim_ascii_end();
    covered.contains(&b'\n').then(|| Line::around(source, span.start + covered.len()))
}

/// After a final newline there is nothing to show, so the last line with text is shown too.
fn line_before_end<'a>(source: &'a [u8], line: &Line<'_>) -> Option<Line<'a>> {
    if line.start < source.len() {
        return None;
    }
    let end = source.trim_ascii_end().len();
    (end > 0).then(|| Line::around(source, end))
}

fn write_gap(f: &mut Formatter<'_>, above: &Line<'_>, below: &Line<'_>) -> fmt::Result {
    if below.number > above.number + 1 { f.write_str("\n...") } else { Ok(()) }
}

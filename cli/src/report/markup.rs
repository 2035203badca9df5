//! Text on its way into the page.

use std::iter::from_fn;

use tablature_codegen::diagnostic::printable;
use unicode_width::UnicodeWidthStr;

use crate::project::string_value;

/// Text as it may stand in an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Text in which backticks mark code.
pub fn prose(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2)
        || pieces.iter().skip(1).step_by(2).any(|code| code.is_empty())
    {
        return escape(text);
    }
    let piece = |(index, piece): (usize, &&str)| match index % 2 {
        0 => escape(piece),
        _ => format!("<code>{}</code>", escape(piece)),
    };
    pieces.iter().enumerate().map(piece).collect()
}

/// The text of the doc comments among some attributes.
pub fn doc_text(attributes: &[syn::Attribute]) -> String {
    let lines = attributes.iter().filter_map(|attribute| string_value(attribute, "doc"));
    lines.collect::<Vec<_>>().join("\n")
}

pub fn preformatted<'l>(lines: impl Iterator<Item = &'l str>) -> String {
    format!("<pre>{}</pre>", lines.map(escape).collect::<Vec<_>>().join("\n"))
}

/// A doc comment's paragraphs, headings, list items, tables and code blocks.
pub fn documentation(text: &str) -> String {
    let mut html = String::new();
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        let (start, rest) = Start::of(line);
        html += &match start {
            Start::Blank => continue,
            Start::Heading => format!("<h3>{}</h3>", prose(rest)),
            Start::Fence => {
                let code = lines.by_ref().take_while(|line| Start::of(line).0 != Start::Fence);
                preformatted(code)
            }
            Start::Row => {
                let rows = from_fn(|| lines.next_if(|line| Start::of(line).0 == Start::Row));
                preformatted([line].into_iter().chain(rows))
            }
            Start::Bullet | Start::Number | Start::Words => {
                let more = from_fn(|| lines.next_if(|line| Start::of(line).0 == Start::Words));
                let lines: Vec<&str> = [rest].into_iter().chain(more.map(str::trim)).collect();
                let class = if start == Start::Bullet { "doc item" } else { "doc" };
                format!("<p class=\"{class}\">{}</p>", prose(&lines.join(" ")))
            }
        };
    }
    html
}

/// What a line of Markdown begins with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Blank,
    Heading,
    Fence,
    Row,
    Bullet,
    Number,
    Words,
}

impl Start {
    /// With the text that is left to show.
    fn of(line: &str) -> (Self, &str) {
        let line = line.trim();
        let (mark, rest) = line.split_once(' ').unwrap_or((line, ""));
        match mark {
            "" => (Self::Blank, ""),
            "-" | "*" | "+" => (Self::Bullet, rest),
            _ if mark.starts_with("```") => (Self::Fence, ""),
            _ if mark.starts_with('|') => (Self::Row, line),
            _ if mark.bytes().all(|byte| byte == b'#') => (Self::Heading, rest),
            _ if mark.strip_suffix('.').is_some_and(|it| it.parse::<u8>().is_ok()) => {
                (Self::Number, line)
            }
            _ => (Self::Words, line),
        }
    }
}

/// In pixels, in the diagrams' monospaced font.
pub fn text_width(text: &str) -> usize {
    printable(text).width() * 8
}

/// What a name in a diagram or a list stands for. It decides the colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Literal,
    Token,
    Rule,
    /// `error`, a template's parameter, the end of input.
    Other,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub kind: Kind,
    /// The ID of the element that describes it.
    pub target: Option<String>,
}

impl Name {
    pub fn class(&self) -> &'static str {
        match self.kind {
            Kind::Literal => "literal",
            Kind::Token => "token",
            Kind::Rule => "rule",
            Kind::Other => "other",
        }
    }

    /// The attributes of an `a` element, in HTML or SVG.
    fn attributes(&self) -> String {
        let link = self.target.as_ref().map(|target| format!(" href=\"#{}\"", escape(target)));
        format!("class=\"{}\"{}", self.class(), link.unwrap_or_default())
    }

    pub fn visible_text(&self) -> String {
        printable(&self.text)
    }

    pub fn html(&self) -> String {
        format!("<a {}>{}</a>", self.attributes(), escape(&self.text))
    }

    pub fn box_width(&self) -> usize {
        text_width(&self.text) + 18
    }

    /// A box 24 pixels high, given the middle of its left side.
    pub fn svg(&self, x: usize, y: usize) -> String {
        let (width, radius) = (self.box_width(), if self.kind == Kind::Rule { 4 } else { 12 });
        format!(
            "<a {}><rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"24\" rx=\"{radius}\"/>\
             <text x=\"{}\" y=\"{y}\">{}</text></a>",
            self.attributes(),
            y - 12,
            x + width / 2,
            escape(&self.text)
        )
    }
}

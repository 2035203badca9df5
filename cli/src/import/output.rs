//! The Rust file that an import gives, before it is laid out.
//!
//! A `comments` is any text, and is made safe. Every other string is Rust.

use tablature_codegen::diagnostic::printable;

use super::names::camel_case;
use crate::console::message::Message;
use crate::console::text::Text;

#[derive(Debug, Default)]
pub struct Output {
    /// The lines of the comment at the top.
    pub preamble: Vec<String>,
    /// What stands before the declarations, such as `use` lines. A blank line follows each.
    pub items: Vec<String>,
    pub lexer: Option<Lexer>,
    pub grammar: Option<Grammar>,
}

#[derive(Debug, Default)]
pub struct Lexer {
    /// One to a line, from `#[lexer]` on.
    pub attributes: Vec<String>,
    /// As in `pub enum Token<'s>`.
    pub head: String,
    pub variants: Vec<Variant>,
}

impl Lexer {
    /// `pub enum Token`, with a variant even if there is no token.
    pub fn of_tokens(attributes: Vec<String>, mut variants: Vec<Variant>) -> Self {
        if variants.is_empty() {
            variants.push(Variant {
                attributes: vec!["#[external]".to_owned()],
                name: "Unused".to_owned(),
                remark: Some("A lexer needs a token.".to_owned()),
                ..Variant::default()
            });
        }
        Self { attributes, head: "pub enum Token".to_owned(), variants }
    }
}

#[derive(Debug, Default)]
pub struct Variant {
    pub comments: String,
    pub attributes: Vec<String>,
    pub name: String,
    pub payload: Option<String>,
    /// A comment at the end of the line.
    pub remark: Option<String>,
}

#[derive(Debug, Default)]
pub struct Grammar {
    pub attributes: Vec<String>,
    /// As in `pub parser Calc for Token`.
    pub head: String,
    /// As in `flags A, B`.
    pub declarations: Vec<String>,
    /// The words of each line of `precedence`.
    pub levels: Vec<Vec<String>>,
    pub rules: Vec<Rule>,
    pub last_comments: String,
}

#[derive(Debug, Default)]
pub struct Rule {
    pub comments: String,
    pub attributes: Vec<String>,
    /// As in `pub rule sum -> i64`.
    pub head: String,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub struct Alternative {
    pub comments: String,
    /// Attributes and symbols. A line may break between two.
    pub words: Vec<String>,
    pub action: Action,
}

#[derive(Debug)]
pub enum Action {
    /// There is none, and this text, if any, stands in its place as a comment.
    Comment(String),
    /// The lines between the braces of a block.
    Block(String),
    /// Its later lines are indented already.
    Expression(String),
}

/// The name of a source, without its directory.
pub fn file_name(text: &Text) -> &str {
    text.name.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// `DeskParser` for `desk.y`, and for `desk_parser.y` too. `prefix` mends a name such as `2.y`.
pub fn parser_name(text: &Text, prefix: &str) -> String {
    let name = camel_case(file_name(text).split('.').next().unwrap_or_default(), prefix);
    let name = ["Parser", "Parse"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    format!("{name}Parser")
}

/// A line of the preamble, so that the file itself says what it lacks.
pub fn loss_line(loss: &Message) -> String {
    let line = loss.location().map_or(0, |location| location.line());
    format!("Line {line}: {}.", printable(&loss.title))
}

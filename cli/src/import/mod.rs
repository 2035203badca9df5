//! Turns another tool's file into a Rust file.
//!
//! Each source language has a folder, which gives an [`Output`](output::Output). `print` lays that
//! out, and `names` makes the names in it. `c` reads the actions of flex and yacc.

mod c;
mod flex;
mod lalrpop;
mod names;
mod output;
mod print;
mod yacc;

use std::path::Path;
use std::rc::Rc;

use crate::console::message::Message;
use crate::console::text::{Text, is_utf16};

/// The file with all that there is to say about it, or the errors that prevent it.
type Imported = Result<(output::Output, Vec<Message>), Vec<Message>>;

/// The Rust file, if the source could be read, and all that there is to say about it.
///
/// An error beside a file means that the file does not do all that its source did.
pub fn import(file_name: &str, content: &[u8]) -> (Option<String>, Vec<Message>) {
    finish(convert(file_name, content))
}

/// As [`import`], for a flex scanner and its yacc grammar, each as a name and a content.
pub fn import_both(
    scanner: (&str, &[u8]),
    grammar: (&str, &[u8]),
) -> (Option<String>, Vec<Message>) {
    let text = decode(grammar.0, grammar.1).map_err(|error| vec![error]);
    finish(text.and_then(|text| convert_scanner(scanner.0, scanner.1, Some(&text))))
}

pub fn is_scanner(file_name: &str) -> bool {
    let extension = extension(file_name).map(str::to_ascii_lowercase);
    matches!(extension.as_deref(), Some("l" | "ll" | "lex" | "flex" | "lpp" | "lxx" | "l++"))
}

fn extension(file_name: &str) -> Option<&str> {
    Path::new(file_name).extension()?.to_str()
}

fn finish(imported: Imported) -> (Option<String>, Vec<Message>) {
    let (rust, mut messages) = match imported {
        Ok((output, messages)) => (Some(output.to_string()), messages),
        Err(errors) => (None, errors),
    };
    messages.sort_by_key(|it| it.location().map(|at| (at.text.name.clone(), at.range.start)));
    (rust, messages)
}

fn convert(file_name: &str, content: &[u8]) -> Imported {
    if is_scanner(file_name) {
        return convert_scanner(file_name, content, None);
    }
    let text = decode(file_name, content).map_err(|error| vec![error])?;
    match extension(file_name).is_some_and(|extension| extension.eq_ignore_ascii_case("lalrpop")) {
        true => lalrpop::import(&text),
        false => yacc::import(&text),
    }
}

fn convert_scanner(file_name: &str, content: &[u8], grammar: Option<&Rc<Text>>) -> Imported {
    let text = decode(file_name, content).map_err(|error| vec![error])?;
    flex::import(&text, str::from_utf8(content).is_err(), grammar)
}

fn decode(file_name: &str, content: &[u8]) -> Result<Rc<Text>, Message> {
    if is_utf16(content) {
        return Err(Message::error(format!("`{file_name}` is UTF-16")).help("save it as UTF-8"));
    }
    // Files older than UTF-8 are mostly Latin-1.
    let latin1 = |_| content.iter().copied().map(char::from).collect();
    let text: String = String::from_utf8(content.to_vec()).unwrap_or_else(latin1);
    // A lone CR ends lines only in a file that has no other line ends. Elsewhere it is text.
    let has_line_feeds = text.trim_end().contains('\n');
    let text = if has_line_feeds { text } else { text.replace("\r\n", "\n").replace('\r', "\n") };
    Ok(Text::new(file_name, &text))
}

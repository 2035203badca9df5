//! Turns another tool's file into a Rust file.
//!
//! Each source language has a folder, which gives an [`Output`](output::Output). `print` lays that
//! out, and `names` makes the names in it.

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
    let (rust, mut messages) = match convert(file_name, content) {
        Ok((output, messages)) => (Some(output.to_string()), messages),
        Err(errors) => (None, errors),
    };
    messages.sort_by_key(|message| message.location().map(|location| location.range.start));
    (rust, messages)
}

fn convert(file_name: &str, content: &[u8]) -> Imported {
    let text = decode(file_name, content).map_err(|error| vec![error])?;
    match Path::new(file_name).extension().and_then(|extension| extension.to_str()) {
        Some("l" | "ll" | "lex") => {
            let help = "import the `.y` file, and then give its tokens these patterns by hand";
            Err(vec![Message::error(format!("`{file_name}` is a flex scanner")).help(help)])
        }
        _ => yacc::import(&text),
    }
}

fn decode(file_name: &str, content: &[u8]) -> Result<Rc<Text>, Message> {
    if is_utf16(content) {
        return Err(Message::error(format!("`{file_name}` is UTF-16")).help("save it as UTF-8"));
    }
    // Files older than UTF-8 are mostly Latin-1.
    let latin1 = |_| content.iter().copied().map(char::from).collect();
    Ok(Text::new(file_name, &String::from_utf8(content.to_vec()).unwrap_or_else(latin1)))
}

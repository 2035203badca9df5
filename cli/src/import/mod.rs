//! Turns a yacc or Bison grammar into a Rust file. [`import`] shows the order of the passes.

mod model;
mod names;
mod print;
mod prune;
mod read;
mod scan;
mod settle;
mod syntax;
mod tokens;

use crate::console::message::Message;
use crate::console::text::{Text, is_utf16};

/// The Rust file, if the grammar could be read, and all that there is to say about it.
///
/// An error beside a file means that the file accepts another language than yacc's parser would.
pub fn import(file_name: &str, content: &[u8]) -> (Option<String>, Vec<Message>) {
    match convert(file_name, content) {
        Ok((rust, messages)) => (Some(rust), messages),
        Err(errors) => (None, errors),
    }
}

fn convert(file_name: &str, content: &[u8]) -> Result<(String, Vec<Message>), Vec<Message>> {
    expect_yacc(file_name, content).map_err(|error| vec![error])?;
    // Grammars older than UTF-8 are mostly Latin-1.
    let latin1 = |_| content.iter().copied().map(char::from).collect();
    let text = Text::new(file_name, &String::from_utf8(content.to_vec()).unwrap_or_else(latin1));

    let mut losses = Vec::new();
    let tokens = scan::scan(&text).map_err(|error| vec![error])?;
    let file = read::read(&text, &tokens, &mut losses).map_err(|error| vec![error])?;
    let mut model = model::resolve(&text, file, &mut losses)?;
    let mut messages = prune::prune(&text, &mut model).map_err(|error| vec![error])?;
    let settled = settle::settle(&text, &model, &mut losses).map_err(|error| vec![error])?;
    let rust = print::Printer::new(&text, &model, &settled, &losses).to_string();

    messages.append(&mut losses);
    messages.sort_by_key(|message| message.location().map(|location| location.range.start));
    Ok((rust, messages))
}

/// Names another kind of file as such, since its first odd character would tell little.
fn expect_yacc(file_name: &str, content: &[u8]) -> Result<(), Message> {
    let (fact, help) = if is_utf16(content) {
        ("is UTF-16", "save it as UTF-8")
    } else if [".l", ".ll", ".lex"].iter().any(|ending| file_name.ends_with(ending)) {
        (
            "is a flex scanner",
            "import the `.y` file, and then give its tokens these patterns by hand",
        )
    } else if !content.windows(2).any(|pair| pair == b"%%") {
        ("is not a yacc grammar", "in one, `%%` stands before the rules")
    } else {
        return Ok(());
    };
    Err(Message::error(format!("`{file_name}` {fact}")).help(help))
}

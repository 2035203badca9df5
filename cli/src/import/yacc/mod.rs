//! Imports a yacc or Bison grammar. [`import`] shows the order of the passes.

mod model;
mod prune;
mod read;
mod scan;
mod settle;
mod syntax;
mod tokens;
mod write;

use std::rc::Rc;

use super::Imported;
use crate::console::message::Message;
use crate::console::text::Text;

pub fn import(text: &Rc<Text>) -> Imported {
    // The first odd character of another kind of file would tell little.
    if !text.content.contains("%%") {
        let error = Message::error(format!("`{}` is not a yacc grammar", text.name));
        return Err(vec![error.help("in one, `%%` stands before the rules")]);
    }
    let mut losses = Vec::new();
    let tokens = scan::scan(text).map_err(|error| vec![error])?;
    let file = read::read(text, &tokens, &mut losses).map_err(|error| vec![error])?;
    let mut model = model::resolve(text, file, &mut losses)?;
    let mut messages = prune::prune(text, &mut model).map_err(|error| vec![error])?;
    let settled = settle::settle(text, &model, &mut losses).map_err(|error| vec![error])?;
    let output = write::write(text, &model, &settled, &losses);

    messages.append(&mut losses);
    Ok((output, messages))
}

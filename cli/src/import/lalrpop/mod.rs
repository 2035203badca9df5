//! Imports a LALRPOP grammar, as LALRPOP 0.23 reads it. [`import`] shows the order of the passes.

mod actions;
mod flags;
mod groups;
mod instances;
mod levels;
mod order;
mod patterns;
mod places;
mod read;
mod resolve;
mod rust;
mod syntax;
mod tokens;
mod types;
mod values;
mod write;

use std::rc::Rc;

use super::Imported;
use crate::console::message::Message;
use crate::console::text::Text;
use syntax::At;

pub fn import(text: &Rc<Text>) -> Imported {
    let mut file = read::read(text).map_err(|error| vec![error])?;
    let mut log = Log { text, messages: Vec::new() };
    resolve::resolve(&mut file, &mut log);
    levels::split(&mut file, &mut log);
    let failure = actions::examine(&mut file, &mut log);
    log.check()?;

    groups::hoist(&mut file);
    let instances = instances::expand(&file, &mut log);
    log.check()?;
    let flags = flags::plan(&file, &mut log);
    let tokens = tokens::collect(&file, &instances, &flags, &mut log);
    let types = types::infer(&file, &mut log);
    log.check()?;

    order::compare(&file, &instances, &mut log);
    let values = values::trace(&file, &tokens, &types, &flags);
    let plan = write::Plan { file: &file, failure, instances, flags, tokens, types, values };
    let output = write::write(&plan, &mut log);
    log.check()?;
    Ok((output, log.messages))
}

/// What there is to say about the file. After an error there is no output.
struct Log<'t> {
    text: &'t Rc<Text>,
    messages: Vec<Message>,
}

impl Log<'_> {
    fn add(&mut self, at: &At, message: Message) {
        self.messages.push(message.at(self.text.at(at.clone())));
    }

    fn error(&mut self, at: &At, title: impl Into<String>) {
        self.add(at, Message::error(title));
    }

    /// One message for all the places where a thing occurs, if there are any.
    fn add_for_all(&mut self, mut places: Vec<At>, mut message: Message) {
        places.sort_by_key(|at| at.start);
        let mut lines: Vec<_> = places.iter().map(|at| self.text.line_of(at.start)).collect();
        lines.dedup();
        if lines.len() > 1 {
            let others: Vec<_> = lines[1..].iter().map(usize::to_string).collect();
            let noun = if others.len() == 1 { "line" } else { "lines" };
            message = message.note(format!("the same holds on {noun} {}", others.join(", ")));
        }
        if let Some(first) = places.first() {
            self.add(first, message);
        }
    }

    fn check(&mut self) -> Result<(), Vec<Message>> {
        let has_failed = self.messages.iter().any(Message::is_error);
        if has_failed { Err(std::mem::take(&mut self.messages)) } else { Ok(()) }
    }
}

use std::io::Write;
use std::path::Path;

use crate::args::Import;
use crate::console::message::Message;
use crate::console::{self, Console, Outcome};
use crate::import::{import, import_both, is_scanner};

pub fn run(call: &Import, console: &mut Console) -> Outcome {
    let read =
        |path: &Path| console::read(path).map(|content| (path.display().to_string(), content));
    let (name, content) = read(&call.file)?;
    let (rust, messages) = match call.grammar.as_deref().map(read).transpose()? {
        None => import(&name, &content),
        Some((other, theirs)) => match (is_scanner(&name), is_scanner(&other)) {
            (true, false) => import_both((&name, &content), (&other, &theirs)),
            (false, true) => import_both((&other, &theirs), (&name, &content)),
            _ => {
                let error = Message::error("two files must be a scanner and its grammar");
                return Err(error.help("write `cargo tablature import scanner.l parser.y`").into());
            }
        },
    };
    messages.iter().for_each(|message| console.report(message));
    Ok(console.out.write_all(rust.unwrap_or_default().as_bytes())?)
}

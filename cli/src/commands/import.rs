use std::io::Write;

use crate::args::Import;
use crate::console::{self, Console, Outcome};

pub fn run(call: &Import, console: &mut Console) -> Outcome {
    let content = console::read(&call.file)?;
    let (rust, messages) = crate::import(&call.file.display().to_string(), &content);
    messages.iter().for_each(|message| console.report(message));
    Ok(console.out.write_all(rust.unwrap_or_default().as_bytes())?)
}

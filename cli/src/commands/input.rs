//! The text that `lex` and `parse` read.

use std::ops::Range;
use std::path::{Path, PathBuf};

use tablature_codegen::diagnostic::printable;

use tablature_core::Lines;

use crate::args::{Code, Input};
use crate::console::message::Message;
use crate::console::text::{counted, is_utf16};
use crate::console::{self, Console, Outcome};
use crate::run::Fault;
use crate::run::scanner::{Scanned, Scanner};

/// The most errors that are shown of one text.
const MOST_FAULTS: usize = 100;

impl Input {
    /// Where the declarations are, and the file to read. They may come in either order, and a lone
    /// path is the file unless it is Rust's.
    pub fn paths(&self) -> (Code, Option<PathBuf>) {
        let mut code = self.code.clone();
        let is_code = |path: &Path| {
            path.is_dir()
                || path.ends_with("Cargo.toml")
                || path.extension().is_some_and(|it| it == "rs")
        };
        let is_lone = self.file.is_none() && self.text.is_none();
        let mut file = self.file.clone();
        let is_first_text = code.path.as_deref().is_some_and(|path| !is_code(path));
        if is_first_text && (is_lone || file.as_deref().is_some_and(is_code)) {
            std::mem::swap(&mut code.path, &mut file);
        }
        (code, file)
    }

    pub fn read(&self) -> Result<Source, Message> {
        let file = self.paths().1.filter(|file| file != Path::new("-"));
        let (name, bytes) = match (&self.text, file) {
            (Some(text), _) => ("<text>".to_owned(), text.as_encoded_bytes().to_vec()),
            (None, Some(file)) => {
                let advise = |error: Message| error.help("to give the text itself, use `--text`");
                (file.display().to_string(), console::read(&file).map_err(advise)?)
            }
            (None, None) => ("<stdin>".to_owned(), console::read(Path::new("-"))?),
        };
        Ok(Source { name, bytes })
    }
}

pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// Lexes the text, and warns if callbacks would have had a say.
    pub fn scan(&self, scanner: &Scanner<'_>, console: &mut Console) -> Outcome<Scanned> {
        let scanned = scanner.scan(&self.bytes).map_err(|error| {
            let found = match is_utf16(&self.bytes) {
                true => "is UTF-16".to_owned(),
                false => format!("is not valid UTF-8 at byte {}", error.valid_up_to()),
            };
            console.fail(
                &Message::error(format!("`{}` {found}", self.name))
                    .help("save it as UTF-8, or use `#[lexer(bytes)]`"),
            )
        })?;
        if let Some(first) = scanned.callbacks.first() {
            let count = counted(scanned.callbacks.len(), "token");
            let warning = Message::warning(format!(
                "no Rust code is run, so {count} went without a callback"
            ))
            .note(format!("the first is {}", self.describe(first)));
            console.report(
                &warning.note("a callback could have changed, lengthened or refused its token"),
            );
        }
        Ok(scanned)
    }

    pub fn report(&self, faults: &[Fault], console: &mut Console) {
        let lines = Lines::new(&self.bytes);
        for fault in faults.iter().take(MOST_FAULTS) {
            console.report_rendered(&fault.render(&self.name, &self.bytes, &lines));
        }
        if faults.len() > MOST_FAULTS {
            console.report(&Message::error(format!(
                "only the first {MOST_FAULTS} of {} errors are shown",
                faults.len()
            )));
        }
    }

    /// A stretch of the text and its line.
    pub fn describe(&self, span: &Range<usize>) -> String {
        let line = Lines::new(&self.bytes).position(span.start).line;
        format!("{} at {}:{line}", self.quoted(span), self.name)
    }

    /// A stretch of the text as a Rust literal.
    pub fn quoted(&self, span: &Range<usize>) -> String {
        let bytes = &self.bytes[span.clone()];
        str::from_utf8(bytes).map_or_else(
            |_| format!("b\"{}\"", bytes.escape_ascii()),
            |text| printable(&format!("{text:?}")),
        )
    }
}

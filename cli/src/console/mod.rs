//! Standard output for results, standard error for messages, and the exit status that follows.

pub mod message;
pub mod text;

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
use tablature_codegen::diagnostic::printable;

use self::message::Message;

/// Why a command stopped early.
#[derive(Debug)]
pub enum Stop {
    /// The call itself was wrong.
    Usage(Box<Message>),
    /// Errors were found, and have been reported.
    Faults,
    Output(io::Error),
}

impl From<Message> for Stop {
    fn from(message: Message) -> Self {
        Self::Usage(Box::new(message))
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub type Outcome<T = ()> = Result<T, Stop>;

pub struct Console {
    pub out: Box<dyn Write>,
    /// Whether summaries and progress are left out.
    pub is_quiet: bool,
    found_faults: bool,
}

impl Console {
    pub fn new(is_quiet: bool) -> Self {
        let out = BufWriter::new(io::stdout().lock());
        let out: Box<dyn Write> =
            if io::stdout().is_terminal() { Box::new(Terminal(out)) } else { Box::new(out) };
        Self { out, is_quiet, found_faults: false }
    }

    pub fn report(&mut self, message: &Message) {
        self.found_faults |= message.is_error();
        self.aside(&format!("{}\n", message.render()));
    }

    /// Reports an error that the runtime has drawn, which begins with the word `error`.
    pub fn report_rendered(&mut self, error: &str) {
        self.found_faults = true;
        let rest = error.trim_start_matches("error");
        self.aside(&format!("{DEFAULT_ERROR_STYLE}error{DEFAULT_ERROR_STYLE:#}{rest}\n"));
    }

    /// Reports an error that ends the command.
    pub fn fail(&mut self, message: &Message) -> Stop {
        self.report(message);
        Stop::Faults
    }

    /// Writes a line to standard error, after the results so far.
    pub fn aside(&mut self, line: &str) {
        // A failure of standard output shows again in `finish`; one of standard error cannot be told.
        let _ = self.out.flush();
        let _ = writeln!(anstream::stderr(), "{line}");
    }

    /// The exit status: 0 for fine, 1 for faults found, 2 for a wrong call.
    pub fn finish(mut self, outcome: Outcome) -> u8 {
        let message = match outcome.and_then(|()| Ok(self.out.flush()?)) {
            Ok(()) => return self.found_faults.into(),
            Err(Stop::Faults) => return 1,
            Err(Stop::Usage(message)) => *message,
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return self.found_faults.into();
            }
            Err(Stop::Output(error)) => Message::error(format!("cannot write the output: {error}")),
        };
        self.report(&message);
        2
    }
}

pub fn set_color(when: Option<clap::ColorChoice>) {
    let choice = match when.unwrap_or_default() {
        clap::ColorChoice::Auto => anstream::ColorChoice::Auto,
        clap::ColorChoice::Always => anstream::ColorChoice::Always,
        clap::ColorChoice::Never => anstream::ColorChoice::Never,
    };
    choice.write_global();
}

/// Escapes what could steer a terminal. Sentences and code reach a file or a pipe as they are.
struct Terminal<W>(W);

impl<W: Write> Write for Terminal<W> {
    /// No caller cuts a character in two.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for chunk in bytes.utf8_chunks() {
            for piece in chunk.valid().split_inclusive(['\n', '\t']) {
                let (text, blank) = piece.split_at(piece.trim_end_matches(['\n', '\t']).len());
                write!(self.0, "{}{blank}", printable(text))?;
            }
            write!(self.0, "{}", chunk.invalid().escape_ascii())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The content of a file, or of standard input if the path is `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Message> {
    let content = if path == Path::new("-") {
        if io::stdin().is_terminal() {
            let key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
            let _ = writeln!(io::stderr(), "reading standard input; end it with {key}");
        }
        let mut content = Vec::new();
        io::stdin().read_to_end(&mut content).map(|_| content)
    } else {
        std::fs::read(path)
    };
    content.map_err(|error| {
        let help = match error.kind() {
            io::ErrorKind::NotFound => {
                "give the path of a file that exists; it is taken from the current directory"
            }
            _ => "give the path of a file that you can read",
        };
        Message::error(format!("cannot read `{}`: {error}", path.display())).help(help)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lines_and_tabs_reach_a_terminal_as_controls() {
        let mut terminal = Terminal(Vec::new());
        terminal.write_all(&["é\t\x1b[2J\n\u{202e}\r".as_bytes(), b"\x9b"].concat()).unwrap();
        assert_eq!(str::from_utf8(&terminal.0), Ok("é\t\\u{1b}[2J\n\\u{202e}\\r\\x9b"));
    }
}

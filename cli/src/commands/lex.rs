use std::io::Write;

use crate::args::Lex;
use crate::console::{Console, Outcome};
use crate::session::Session;

pub fn run(call: &Lex, console: &mut Console) -> Outcome {
    let (code, _) = call.input.paths();
    let mut session = Session::open(&code, console)?;
    let index = session.chosen_lexer(call.lexer.as_ref())?;
    let lexer = session.lexer(index);
    let scanner = session.scanner(&lexer, index)?;

    let source = call.input.read()?;
    let scanned = source.scan(&scanner, console)?;
    let name = |kind: usize| &lexer.vocabulary.words[kind].variant;
    let name_width = scanned
        .tokens
        .iter()
        .map(|token| name(token.terminal.index()).chars().count())
        .max()
        .unwrap_or(0);
    let span_width = 2 * source.bytes.len().to_string().len() + 2;
    for token in &scanned.tokens {
        let (name, span) = (name(token.terminal.index()), format!("{:?}", token.span));
        writeln!(
            console.out,
            "{name:name_width$}  {span:span_width$}  {}",
            source.quoted(&token.span)
        )?;
    }
    source.report(&scanned.faults, console);
    Ok(())
}

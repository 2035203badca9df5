use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use tablature_codegen::diagnostic::printable;

use crate::args::{Graph, Report};
use crate::console::message::Message;
use crate::console::{Console, Outcome, Stop};
use crate::describe::wording::Wording;
use crate::report::{self, dot};
use crate::session::Session;

pub fn run(call: &Report, console: &mut Console) -> Outcome {
    check_call(call)?;
    let mut session = Session::open(&call.code, console)?;
    session.warns = true;
    let is_about_lexer = match call.dot {
        Some(graph) => graph != Graph::Lr,
        None => {
            call.lexer.is_some()
                || session.grammars()?.is_empty() && !session.project.own_lexers().is_empty()
        }
    };
    let (name, content) =
        if is_about_lexer { of_lexer(call, &mut session)? } else { of_parser(call, &mut session)? };

    let is_for_a_person = call.dot.is_none() && std::io::stdout().is_terminal();
    let path = call.output.clone().or(is_for_a_person.then(|| PathBuf::from(name + ".html")));
    let Some(path) = path.filter(|path| path != Path::new("-")) else {
        return Ok(console.out.write_all(content.as_bytes())?);
    };
    std::fs::write(&path, content).map_err(|error| {
        Message::error(format!("cannot write `{}`: {error}", path.display()))
            .help("give another file with `--output`")
    })?;
    if !console.is_quiet {
        console.aside(&printable(&format!("wrote {}", path.display())));
    }
    Ok(())
}

fn check_call(call: &Report) -> Result<(), Message> {
    if call.lexer.is_some() && call.dot == Some(Graph::Lr) {
        return Err(Message::error("a lexer has no LR automaton")
            .help("choose a parser with `--parser`, or ask for `--dot dfa`"));
    }
    // `report -o src/parser.rs` is an easy slip, and would destroy the grammar.
    match call.output.as_ref().filter(|path| path.extension().is_some_and(|it| it == "rs")) {
        Some(path) => {
            Err(Message::error(format!("will not write a report to `{}`", path.display())).help(
                "`--output` names the file to write, as in `report src/parser.rs -o page.html`",
            ))
        }
        None => Ok(()),
    }
}

fn of_lexer(call: &Report, session: &mut Session<'_>) -> Outcome<(String, String)> {
    let index = session.chosen_lexer(call.lexer.as_ref())?;
    let lexer = session.lexer(index);
    let automaton = &lexer.built.as_ref().ok_or(Stop::Faults)?.automaton;
    let content = match call.dot {
        Some(Graph::Nfa) => dot::nfa(&lexer.declaration, automaton),
        Some(_) => dot::dfa(&lexer.declaration, automaton),
        None => report::lexer_page(&lexer),
    };
    Ok((lexer.declaration.name.to_string(), content))
}

fn of_parser(call: &Report, session: &mut Session<'_>) -> Outcome<(String, String)> {
    let parser = session.chosen_parser()?;
    let built = session.tables(&parser.model).ok_or(Stop::Faults)?;
    let content = match call.dot {
        Some(_) => dot::lr(Wording(&parser.model), &built.tables),
        None => report::parser_page(&parser, &built, session),
    };
    Ok((parser.name(), content))
}

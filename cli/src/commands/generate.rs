use std::collections::{BTreeMap, HashSet};
use std::io::Write;

use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{ProductionId, TerminalId};
use tablature_codegen::grammar::Model;

use crate::args::Generate;
use crate::console::message::Message;
use crate::console::text::counted;
use crate::console::{Console, Outcome};
use crate::generate::{Gapped, Generator, Writer};
use crate::run::builder::Event;
use crate::run::checker;
use crate::run::scanner::Scanned;
use crate::session::Session;

/// The most alternatives that one warning points at.
const MOST_LABELS: usize = 10;

pub fn run(call: &Generate, console: &mut Console) -> Outcome {
    let mut session = Session::open(&call.code, console)?;
    let parser = session.chosen_parser()?;
    let (model, entry) = (&parser.model, parser.entry(call.rule.as_ref())?);
    let given = call
        .sample
        .iter()
        .map(|sample| given_sample(sample, model))
        .collect::<Result<Vec<_>, _>>()?;
    let (tables, program) = session.sound_tables(model)?;
    let scanner = session.scanner(&parser.lexer, parser.lexer_index)?;
    let writer = Writer::new(&scanner, model, &given);
    let (grammar, gapped) = (&model.lowered.grammar, Gapped::new(&model.lowered));
    let judge = |text: &[u8], scanned: &Scanned| {
        let mut reduced = BitSet::new(grammar.productions.len());
        let checked = checker::check(
            (&parser, &program, entry),
            (&scanner, text, scanned),
            &mut |_, event| {
                if let Event::Reduce(production) = event {
                    reduced.insert(production.index());
                }
            },
        );
        checked.faults.is_empty().then_some(reduced)
    };
    let relexes = &model.resolved.rewrites.relexes;
    let minds_context =
        !(program.tests.is_empty() && program.insertions.is_empty() && relexes.is_empty());
    let mut generator = Generator::new(
        (grammar, &gapped),
        (&tables.automaton, minds_context.then_some(&judge)),
        entry,
        &writer,
        call.size.into(),
        call.seed,
    );

    let mut sentences = Vec::new();
    for target in generator.derivable.clone() {
        if !generator.covered.contains(target.index()) {
            sentences.extend(generator.using(target));
        }
    }
    let missing = call.count.saturating_sub(sentences.len());
    sentences.extend(std::iter::from_fn(|| generator.any()).take(missing));
    print(&sentences, call.json, session.console)?;

    warn_of_gaps(model, &generator, &writer, &mut session);
    if sentences.is_empty() {
        return Err(session
            .console
            .fail(&Message::error("found no sentence that can be written as text")));
    }
    Ok(())
}

fn given_sample(argument: &str, model: &Model) -> Result<(usize, String), Message> {
    let found = argument.split_once('=').and_then(|(name, text)| {
        Some((
            model.vocabulary.words.iter().position(|word| word.variant == name)?,
            text.to_owned(),
        ))
    });
    found.ok_or_else(|| {
        Message::error(format!("`--sample {argument}` names no token"))
            .help("write a variant of the lexer, `=` and the text, as in `--sample Name=x`")
    })
}

/// One to a line or, if any has several lines, with an empty line after each.
fn print(sentences: &[Vec<u8>], as_json: bool, console: &mut Console) -> Outcome {
    if as_json {
        let texts = sentences.iter().map(|text| str::from_utf8(text));
        let texts: serde_json::Value = texts.collect::<Result<_, _>>().map_err(|_| {
            Message::error("a sentence is not valid UTF-8, so JSON cannot hold it")
                .help("leave `--json` out, or give its token another text with `--sample`")
        })?;
        return Ok(writeln!(console.out, "{texts:#}")?);
    }
    let has_lines = sentences.iter().any(|text| text.contains(&b'\n'));
    for text in sentences {
        console.out.write_all(text)?;
        console.out.write_all(if has_lines && !text.ends_with(b"\n") { b"\n\n" } else { b"\n" })?;
    }
    Ok(())
}

/// Why an alternative is in no sentence, from the least excuse to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    OutOfReach,
    NotFound,
    Used,
}

fn warn_of_gaps(
    model: &Model,
    generator: &Generator<'_>,
    writer: &Writer<'_>,
    session: &mut Session<'_>,
) {
    let derivable: HashSet<&ProductionId> = generator.derivable.iter().collect();
    let mut standings = BTreeMap::new();
    for (index, recipe) in model.lowered.recipes.iter().enumerate() {
        let standing = match (
            generator.covered.contains(index),
            derivable.contains(&ProductionId::new(index)),
        ) {
            (true, _) => Standing::Used,
            (_, true) => Standing::NotFound,
            _ => Standing::OutOfReach,
        };
        for &id in &recipe.alternatives {
            // The uses of a template count as one.
            let alternative = model.resolved.alternative(id);
            let key = (model.resolved.rule(alternative.rule).declaration, alternative.position);
            let best = standings.entry(key).or_insert(standing);
            *best = standing.max(*best);
        }
    }
    let textless = model
        .vocabulary
        .words
        .iter()
        .enumerate()
        .filter(|&(kind, _)| !writer.has_text(TerminalId::new(kind)));
    let help = textless.map(|(_, word)| {
        format!("only Rust code makes `{0}`; give it a text with `--sample {0}=TEXT`", word.variant)
    });
    let reasons = [
        (
            Standing::OutOfReach,
            "they need `error`, another entry point, a token with no text, or a huge text",
            help.take(MOST_LABELS).collect(),
        ),
        (
            Standing::NotFound,
            "the lexer or the settled conflicts refused every sentence that was tried",
            Vec::new(),
        ),
    ];
    for (standing, reason, helps) in reasons {
        let left: Vec<_> =
            standings.iter().filter(|(_, own)| **own == standing).map(|(key, _)| *key).collect();
        let places = left.iter().filter_map(|&(rule, at)| {
            session.locate(model.syntax.rules[rule].alternatives[at].place)
        });
        let warning = Message::warning(format!(
            "the sentences leave out {}",
            counted(left.len(), "alternative")
        ))
        .note(reason);
        let warning = places.take(MOST_LABELS).fold(Message { helps, ..warning }, Message::at);
        if !left.is_empty() {
            session.console.report(&warning);
        }
    }
}

//! Both sets of tables of random grammars, run as the command runs them, against a plain reference.

use std::cell::Cell;
use std::collections::BTreeMap;

use tablature::__private::command::{
    Conversion, Entry, Insertion, Names, Recent, Rewrite, Setting, States, Tables, Terminal, check,
};
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::pack::{self, Program, Table};
use tablature_interpreter::Interpreter;
use tablature_tests::contextual::{Kind, Outcome, Reference};
use tablature_tests::random::Random;

use crate::sound;

/// What `errors` lists.
fn errors(program: &Program, table: &Table, lexer: Interpreter, text: &str) -> Vec<Outcome> {
    let long = [(1, &[1 << Kind::Long as u8][..])];
    let rewrites = program.rewrites.iter().map(|rewrite| match *rewrite {
        pack::Rewrite::Fallback((target, operation), may_fail) => {
            let (target, operation) = (Terminal::new(target.into()), Entry::new(operation.into()));
            Rewrite::Fallback(Conversion { target, operation }, may_fail)
        }
        pack::Rewrite::Relex(_) => Rewrite::Relex(&long),
        _ => Rewrite::None,
    });
    let insertions = program.insertions.iter().map(|it| Insertion {
        terminal: Terminal::new(it.terminal),
        follows_break: it.follows_break,
        before: &it.before,
        is_hidden: it.is_hidden,
    });
    let packed = &table.packed;
    let tables = &Tables {
        first_state: packed.first_state,
        terminals: packed.terminals,
        starts: &packed.starts,
        actions: &packed.actions,
        rows: &packed.rows,
        goto_columns: &packed.goto_columns,
        gotos: &packed.gotos,
        reductions: &packed.reductions,
        states: &packed.states,
        brackets: &table.brackets,
        pairs: &program.pairs,
        kernel_starts: &table.kernel_starts,
        kernels: &table.kernels,
        tests: &program.tests,
        questions: &packed.questions,
        insertions: &insertions.collect::<Vec<_>>(),
        rewrites: &rewrites.collect::<Vec<_>>(),
        ..Tables::EMPTY
    };
    let terminals: Vec<&str> = program.messages.terminals.iter().map(String::as_str).collect();
    let names = &Names {
        terminals: &terminals,
        closers: &program.messages.closers,
        rules: &[],
        notes: &[],
    };
    let literals = &[Some("a"), Some("b"), Some("k"), Some("/"), None, None];
    let setting =
        Setting { text: text.as_bytes().into(), openings: &[], names, literals, word: None };
    let (top, scratch) = (tables.start(0), &vec![Cell::new(0); 256]);
    let start = States {
        tables,
        depth: 0,
        top,
        recent: Recent::NONE,
        below: &|_| top,
        shortcuts: None,
        scratch,
    };
    let expected = |states: States<'_>| {
        let mut set = vec![0; program.set_length()];
        states.expected(names, &mut set);
        set
    };
    let (checked, _) = lexer.tokens(text.as_bytes()).unwrap().replay(true, |reel, spot| {
        check(setting, (start, usize::MAX), (reel, spot), (&expected, true))
    });
    let outcomes = checked.faults.iter().map(|fault| {
        let kinds = Kind::ALL.into_iter().filter(|&kind| fault.expected[0] >> kind as u8 & 1 == 1);
        Err((fault.span.start, kinds.collect()))
    });
    outcomes.collect()
}

#[test]
fn random_grammars_take_and_expect_what_the_reference_does() {
    let count = std::env::var("TABLATURE_ROUNDS").map_or(200, |it| it.parse().unwrap());
    let (lexer, random) = (sound::lexer(), &mut Random::new(1));
    let (interpreter, mut seen) = (Interpreter::new(&lexer).unwrap(), BTreeMap::new());
    for (_, sample, _, program) in sound::samples(0, &lexer).take(count) {
        let (Some(reference), source) = (Reference::new(&sample), sample.source("P")) else {
            continue;
        };
        for _ in 0..20 {
            let text = &reference.text(random);
            let Some(wanted) = reference.parse(text, true) else { continue };
            for table in [Some(&program.plain), program.fast.as_ref()].into_iter().flatten() {
                let found = errors(&program, table, interpreter, text);
                assert_eq!(found.is_empty(), wanted.is_ok(), "{text:?}: {wanted:?} in\n{source}");
                // An error that is blamed on earlier text tells of that place.
                let offset = |outcome: &Outcome| outcome.clone().err().map(|it| it.0);
                if let Some(found) = found.first().filter(|it| offset(it) == offset(&wanted)) {
                    assert_eq!(*found, wanted, "{text:?} in\n{source}");
                }
            }
            for word in ["when", "!", "same_line", "adjacent", "relex", "insert", "fallback"] {
                *seen.entry((word, wanted.is_ok())).or_insert(0) +=
                    usize::from(source.contains(word));
            }
        }
    }
    assert!(seen.values().all(|&texts| texts > count / 10), "{seen:?}");
}

#[test]
fn a_declaration_that_is_said_never_to_apply_changes_no_outcome() {
    let (lexer, random, mut idle) = (sound::lexer(), &mut Random::new(2), 0);
    for (_, sample, model, _) in sound::samples(0, &lexer).take(80).filter(|it| it.1.relexes) {
        let mut diagnostics = Diagnostics::default();
        model.tables(&mut diagnostics);
        let is_idle = diagnostics.iter().any(|it| it.message().contains("`relex` can never apply"));
        let Some(reference) = is_idle.then(|| Reference::new(&sample)).flatten() else { continue };
        for text in (0..100).map(|_| reference.text(random)) {
            let [with, without] = [true, false].map(|has_lexer| reference.parse(&text, has_lexer));
            assert_eq!(with, without, "{text:?} in\n{}", sample.source("P"));
        }
        idle += 1;
    }
    assert!(idle > 0);
}

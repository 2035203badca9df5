//! Holds both sets of tables to Earley's algorithm, with items that carry the notes around them.

use std::collections::BTreeSet;

use tablature::__private::command::{Names, Recent, States, Tables, Terminal};
use tablature_automata::grammar::{Symbol, TerminalId};
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::pack::{Program, Table};
use tablature_tests::bnf::Bnf;
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::random::Random;

use crate::declared::model;

/// For each way to go on after `text`: the notes that the next token lies in, innermost first.
fn ways(bnf: &Bnf, notes: &[Vec<String>], text: &[TerminalId]) -> Vec<Vec<String>> {
    let (productions, by_lhs) = (&bnf.grammar.productions, bnf.grammar.productions_by_lhs());
    let within = |production: usize, outer: &[String]| {
        let outer = outer.iter().filter(|note| !notes[production].contains(note));
        notes[production].iter().chain(outer).cloned().collect::<Vec<_>>()
    };
    // Production, dot, origin and the notes outside. Those of the entry point have one more, for the end.
    let root = vec!["root".to_owned()];
    let mut sets =
        vec![BTreeSet::from_iter(by_lhs[0].iter().map(|it| (it.index(), 0, 0, root.clone())))];
    let mut ways = Vec::new();
    for at in 0..=text.len() {
        sets.push(BTreeSet::new());
        let mut known = 0;
        while std::mem::replace(&mut known, sets[at].len()) != sets[at].len() {
            ways.clear();
            for (id, dot, origin, outer) in sets[at].clone() {
                let inner = |id, outer: &[String]| {
                    within(id, outer).into_iter().filter(|it| it != "root").collect::<Vec<_>>()
                };
                match productions[id].rhs.get(dot) {
                    Some(Symbol::Terminal(next)) => {
                        ways.push(inner(id, &outer));
                        sets[at + 1].extend((text.get(at) == Some(next)).then_some((
                            id,
                            dot + 1,
                            origin,
                            outer,
                        )));
                    }
                    Some(Symbol::Nonterminal(next)) => {
                        let predicted = by_lhs[next.index()].iter();
                        sets[at].extend(predicted.map(|it| (it.index(), 0, at, inner(id, &outer))));
                    }
                    None if outer == root => ways.push(Vec::new()),
                    None => {
                        for (host, dot, origin, around) in sets[origin].clone() {
                            if productions[host].rhs.get(dot) == Some(&productions[id].lhs.into())
                                && inner(host, &around) == outer
                            {
                                sets[at].insert((host, dot + 1, origin, around));
                            }
                        }
                    }
                }
            }
        }
    }
    ways
}

/// The note after `text`, which must begin a sentence.
fn found(program: &Program, table: &Table, text: &[Terminal]) -> Option<String> {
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
        kernel_starts: &table.kernel_starts,
        kernels: &table.kernels,
        kernel_notes: &table.kernel_notes,
        ..Tables::EMPTY
    };
    let mut stack = vec![tables.start(0)];
    for &terminal in text {
        loop {
            let entry = tables.entry(stack[stack.len() - 1], terminal);
            let Some(reduction) = tables.reduction(entry) else {
                stack.push(tables.shift(entry).unwrap());
                break;
            };
            stack.truncate(stack.len() + usize::from(reduction.is_fused) - reduction.length);
            stack.push(tables.goto(stack[stack.len() - 1], reduction.nonterminal));
            if reduction.is_fused {
                break;
            }
        }
    }
    let notes: Vec<&str> = program.messages.notes.iter().map(String::as_str).collect();
    let (depth, below) = (stack.len() - 1, &|index| stack[index]);
    let states = States {
        tables,
        depth,
        top: stack[depth],
        recent: Recent::NONE,
        below,
        shortcuts: None,
        scratch: &[],
    };
    let note = states.note(&Names { terminals: &[], closers: &[], rules: &[], notes: &notes });
    note.map(|note| notes[note].to_owned())
}

/// The grammar's text, and the notes of each production.
fn with_notes(bnf: &Bnf, random: &mut Random) -> (String, Vec<Vec<String>>) {
    let (mut text, mut notes) = (String::new(), Vec::new());
    // In some grammars an unused entry point takes the first numbers, so that ours straddle two batches.
    let mut padding = String::new();
    if random.one_in(4) {
        (1..=62).for_each(|count| {
            padding += &format!("#[note(\"pad {count}\")] {},", "A ".repeat(count))
        });
        text += &format!("rule padding {{ {padding} }}");
    }
    let pick = |random: &mut Random| random.one_in(2).then(|| format!("n{}", random.below(4)));
    let attribute = |note: &Option<String>| {
        note.as_ref().map_or(String::new(), |it| format!("#[note({it:?})]"))
    };
    for (rule, ids) in bnf.grammar.productions_by_lhs().iter().enumerate() {
        let bodies: Vec<_> = ids.iter().map(|&id| &bnf.grammar.production(id).rhs).collect();
        let outer = pick(random).filter(|_| bodies.iter().any(|body| !body.is_empty()));
        let head = if rule == 0 { "pub" } else { random.pick(&["", "", "#[inline]"]) };
        text += &format!("\n{} {head} rule r{rule} {{", attribute(&outer));
        for body in bodies {
            let own = pick(random).filter(|own| !body.is_empty() && Some(own) != outer.as_ref());
            let spell = |symbol: &Symbol| match symbol {
                Symbol::Terminal(_) => bnf.name(*symbol).to_uppercase() + " ",
                Symbol::Nonterminal(_) => bnf.name(*symbol).to_owned() + " ",
            };
            let body = if body.is_empty() {
                "()".into()
            } else {
                body.iter().map(spell).collect::<String>()
            };
            text += &format!(" {} {body},", attribute(&own));
            notes.push(own.into_iter().chain(outer.clone()).collect());
        }
        text += "}";
    }
    if !padding.is_empty() {
        text += "pub rule other { padding }";
    }
    (text, notes)
}

#[test]
fn the_note_is_the_innermost_that_every_way_to_go_on_lies_in() {
    let (random, mut shown, mut skipping) = (&mut Random::new(12), 0, 0);
    for _ in 0..std::env::var("TABLATURE_ROUNDS").map_or(600, |it| it.parse().unwrap()) {
        let bnf = generate::grammar(random, Declarations::None);
        let (source, notes) = with_notes(&bnf, random);
        let (Some(model), diagnostics) = (model(&source), &mut Diagnostics::default()) else {
            continue;
        };
        let tables = tablature_automata::lr::build(&model.lowered.grammar, model.method()).unwrap();
        if !tables.conflicts.is_empty() || tables.endless.is_some() {
            continue;
        }
        let program = model.program(&tables, diagnostics).unwrap();
        skipping += usize::from(program.fast.is_some());
        let sentence = generate::sentence(random, &bnf);
        let kind = |id: &TerminalId| {
            Terminal::new((bnf.terminals[id.index()].as_bytes()[0] - b'a').into())
        };
        for text in (0..=sentence.len().min(8)).map(|length| &sentence[..length]) {
            let kinds: Vec<Terminal> = text.iter().map(kind).collect();
            let (note, ways) = (found(&program, &program.plain, &kinds), ways(&bnf, &notes, text));
            let case = format!("{source}\n{note:?} after `{}`: {ways:?}", bnf.text(text));
            assert_eq!(found(&program, program.fastest(), &kinds), note, "{case}");
            // The note is on every way, and no other is on every way before it.
            assert!(note.iter().all(|note| ways.iter().all(|way| way.contains(note))), "{case}");
            let is_before = |other: &String, way: &Vec<String>| {
                way.iter().take_while(|&it| Some(it) != note.as_ref()).any(|it| it == other)
            };
            assert!(
                !ways[0].iter().any(|other| ways.iter().all(|way| is_before(other, way))),
                "{case}"
            );
            shown += usize::from(note.is_some());
        }
    }
    assert!(shown > 300 && skipping > 10, "{shown} notes, {skipping} with fast tables");
}

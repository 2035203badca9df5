//! Endless reductions, and the default reductions that must not cause any.

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::{self, Automaton, Method, Move, StateId};
use tablature_tests::bnf::Bnf;
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::random::Random;

/// Runs on from each goto with each lookahead, to see whether the reductions stop.
fn loops(bnf: &Bnf, automaton: &Automaton, with_defaults: bool) -> bool {
    let state = |id: StateId| &automaton.states[id.index()];
    let goes_on = |mut stack: Vec<StateId>, next: TerminalId| {
        (0..500).all(|_| {
            let top = state(stack[stack.len() - 1]);
            let action = if with_defaults { top.action_or_default(next) } else { top.action(next) };
            let Some(Move::Reduce(production)) = action else { return false };
            let production = bnf.grammar.production(production);
            stack.truncate(stack.len().saturating_sub(production.rhs.len()));
            let target = stack.last().map(|&beneath| state(beneath).goto(production.lhs).unwrap());
            stack.extend(target);
            target.is_some()
        })
    };
    (0..automaton.states.len()).map(StateId::new).any(|from| {
        let mut terminals = (0..bnf.terminals.len()).map(TerminalId::new);
        terminals.any(|next| state(from).gotos.iter().any(|goto| goes_on(vec![from, goto.1], next)))
    })
}

#[test]
fn a_loop_is_reported_exactly_if_there_is_one() {
    let mut random = Random::new(5);
    let mut found = 0;
    for _ in 0..2_000 {
        let bnf = generate::grammar(&mut random, Declarations::PrecedenceAndPreferences);
        let tables = lr::build(&bnf.grammar, *random.pick(&[Method::Lalr, Method::Ielr])).unwrap();
        for with_defaults in [false, true] {
            let loops = loops(&bnf, &tables.automaton, with_defaults);
            assert_eq!(tables.endless.is_some(), loops, "{}", bnf.source);
        }
        found += usize::from(tables.endless.is_some());
    }
    assert!(found > 20);
}

#[test]
fn a_lone_reduction_is_the_default_unless_error_is_shifted() {
    let bnf = Bnf::new("s -> | s t \n t -> a | a error ; | b");
    let tables = lr::build(&bnf.grammar, Method::Ielr).unwrap();
    for state in &tables.automaton.states {
        let shifts_error = state.shifts.iter().any(|shift| Some(shift.0) == bnf.grammar.error);
        let expected = state.reductions.first().filter(|_| !shifts_error).map(|it| it.0);
        assert_eq!(state.default_reduction, expected);
    }
}

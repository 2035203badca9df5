//! Trying a token must not walk down a stack that right recursion has made deep.

use std::cell::Cell;

use tablature::__private::command::{Behind, Shortcuts, States, Terminal};
use tablature::__private::parser::Compiled;
use tablature::{grammar, lexer};

#[lexer]
#[mode(Operand)]
#[skip(r"\s+")]
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Token {
    #[token("-")] Minus,
    #[token("x")] X,
    #[token("/")] Slash,
    #[token("!")] Bang,
    #[token("{")] Open,
    #[token("/x/", mode = Operand)] Regex,
    #[external] Implied,
}

grammar! {
    /// Every token can follow a list, so only the bottom of the stack refuses it.
    pub parser Chains for Token;

    relex "/" => Operand;
    insert Implied before line_break | end;

    pub rule file -> usize { list, "{" list ("/" | same_line "!" | Implied) "{" }
    rule list -> usize { item => 1, item rest:list => rest + 1 }
    rule item { "-", "/x/", "x" Implied }
}

#[test]
fn only_the_first_tries_walk_down_the_stack() {
    let tables = Chains::PLAIN;
    let shift = |state, token| tables.entry(state, Terminal::new(token as usize));
    let mut stack = vec![tables.start(0)];
    for _ in 0..5_000 {
        let (top, entry) = (stack[stack.len() - 1], shift(stack[stack.len() - 1], Token::Minus));
        let entry = tables.shift(entry).map_or(entry, |state| shift(state, Token::Minus));
        stack.push(tables.goto(top, tables.reduction(entry).unwrap().nonterminal));
    }
    let implied = Terminal::new(Token::Implied as usize);
    let reads = Cell::new(0);
    let below = |index: usize| {
        reads.set(reads.get() + 1);
        stack[index]
    };
    let (shortcuts, scratch, depth) =
        (Shortcuts::default(), &vec![Cell::new(0); 16], stack.len() - 1);
    for terminal in [Token::Slash, Token::Bang].map(|token| Terminal::new(token as usize)) {
        let steps = [&b"\n"[..], b" ", b"\n", b" ", b"\n", b" "].map(|gap| {
            let recent = Behind::START.before(terminal, 1, gap.into());
            let shortcuts = shortcuts.get().map(|links| (links, depth));
            let states = States {
                tables,
                depth,
                top: stack[depth],
                recent,
                below: &below,
                shortcuts,
                scratch,
            };
            assert!(!states.takes(terminal) && !states.takes_after(implied, terminal));
            reads.take()
        });
        assert!(steps[0] >= 5_000 && steps[4] + steps[5] < 300, "{steps:?}");
    }
}

/// In quadratic time these would take billions of steps.
#[test]
fn long_lists_of_such_tokens_end() {
    const MANY: usize = 30_000;
    for unit in ["/x/ ", "x\n", "x\n/x/"] {
        let (text, items) = (unit.repeat(MANY), MANY * unit.matches('x').count());
        let parse = || Chains::file().max_depth(usize::MAX);
        assert_eq!(parse().parse(&text), Ok(items));
        assert_eq!(parse().recover(|error| panic!("{error}")).parse(&text), Ok(items));
        assert_eq!(parse().errors(&text), []);
    }
}

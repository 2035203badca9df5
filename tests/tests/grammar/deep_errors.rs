//! Recovery over a deep stack takes shortcuts, which must save work and change nothing.

use std::cell::{Cell, RefCell};

use tablature::__private::command::{Recent, Shortcuts, States, Terminal, error_depth};
use tablature::__private::parser::Compiled;
use tablature::{Grammar, Span, grammar, lexer};
use tablature_tests::random::Random;

#[lexer]
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Token {
    #[token("-")] Minus,
    #[token("x")] X,
    #[token("!")] Bang,
    #[token("^")] Caret,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
}

grammar! {
    pub parser Chains for Token;

    pub rule chain { "-" chain, atom "^" chain nothing, atom }
    rule atom { "x", "x" "!", "(" chain ")", "[" chain "]", "{" chain "}" }
    rule nothing { () }
}

/// What a parser without recovery expects after `text`.
fn expected_after(text: &str) -> String {
    let mut parser = Chains::chain().push("");
    Token::lexer(text).for_each(|token| parser.feed(token.unwrap(), Span::default()).unwrap());
    format!("{:?}", parser.expected())
}

#[test]
fn expected_tokens_stay_exact_as_the_stack_grows_and_shrinks() {
    let mut random = Random::new(5);
    let mut checked = 0;
    for _ in 0..40 {
        let pieces = ["x^", "x!^", "(", "[", "x)", "x]", "x)^", "x]^", "?", "x?", "!", "x}"];
        let text: String =
            (0..40).map(|_| "-".repeat(random.between(0, 30)) + *random.pick(&pieces)).collect();
        let shifted = RefCell::new(String::new());
        let _ = Chains::chain()
            .trace(|step| {
                if step.is_shift() {
                    shifted.borrow_mut().push_str(step.name().trim_matches('`'));
                }
            })
            .recover(|error| {
                let shifted = shifted.borrow();
                let expected = format!("{:?}", error.expected());
                assert_eq!(expected, expected_after(&shifted), "{shifted} in {text}");
                checked += 1;
            })
            .parse(&text);
    }
    assert!(checked > 500, "{checked}");
}

#[test]
fn only_the_first_errors_walk_down_the_stack() {
    let tables = Chains::FAST;
    let mut stack = vec![tables.start(0)];
    for token in [Token::Minus; 5_000].into_iter().chain([Token::X]) {
        let entry = tables.entry(stack[stack.len() - 1], Terminal::new(token as usize));
        stack.push(tables.shift(entry).unwrap());
    }
    let reads = Cell::new(0);
    let below = |index: usize| {
        reads.set(reads.get() + 1);
        stack[index]
    };
    let (shortcuts, scratch) = (Shortcuts::default(), &vec![Cell::new(0); 16]);
    let errors = [(); 3].map(|()| {
        let (depth, mut set) = (stack.len() - 1, [0; 2]);
        let (top, shortcuts) = (stack[depth], shortcuts.get().map(|links| (links, depth)));
        let states =
            States { tables, depth, top, recent: Recent::NONE, below: &below, shortcuts, scratch };
        states.expected(Chains::NAMES, &mut set);
        assert_eq!(error_depth(states), None);
        (reads.take(), set)
    });
    assert!(errors[0].0 > 5_000 && errors[2].0 < 300, "{errors:?}");
    assert_eq!(errors[0].1, errors[2].1);
}

grammar! {
    pub parser Braced for Token;

    pub rule chain -> usize {
        "-" inner:chain => inner + 1,
        "x" => 0,
        "{" inner:chain "}" => inner,
        "{" error "}" => 1_000,
        "(" inner:chain ")" rest:chain => inner + rest,
    }
}

#[test]
fn an_error_alternative_is_found_after_errors_that_had_none_in_reach() {
    let minuses = "-".repeat(100);
    let text = format!("{minuses}({minuses}x!){minuses}!{{{minuses}x!}}");
    let mut errors = 0;
    assert_eq!((Braced::chain().recover(|_| errors += 1).parse(&text), errors), (Ok(1_300), 3));
}

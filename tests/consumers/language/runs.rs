use core::cell::Cell;

use super::grammars::{Entries, Lines, Outlines, Script, Values};
use super::tokens::{Token, count_digits};

#[test]
fn the_script_runs() {
    let source = "type t; let a t<t<t>> = 0; /* /**/ */ let let = 2 * (one + 3) >> 1; hex 1f;";
    let mut total = 0;
    assert_eq!(Script::program(&mut total, &Cell::new(""), 1).parse(source).ok(), Some(4));
    assert_eq!(total, 4);
}

#[test]
fn values_arrive() {
    let table = ['a', 'b'];
    assert_eq!(Values::entry(&table).parse("+").ok(), Some(Some(&'b')));
    assert_eq!(Values::tuple(&table).parse("x = 1, -2").ok(), Some(("x", Some(1), 2)));
    assert_eq!(Values::midway(&table).parse("x = 1,;").ok(), Some((2, 7)));
}

#[test]
fn the_other_lexers_run() {
    assert_eq!(Outlines::lines().parse(b"a\n  (b\nc)\n"), Ok(()));
    assert_eq!(count_digits("123"), 3);
}

#[test]
fn only_an_allocator_brings_repair() {
    let mut errors = 0_u8;
    let parsed = Values::flags(&[()]).recover(|_| errors = errors.saturating_add(1)).parse("+ 1 )");
    assert_eq!((parsed.ok(), errors), (cfg!(feature = "alloc").then_some(1), 1));
}

#[test]
fn an_action_fails_where_it_says() {
    let error = Script::expr(&mut 0, &Cell::new(""), 1).parse("<0>").err();
    assert_eq!(error.map(|error| error.span()), Some((1..2).into()));
}

#[test]
fn an_error_names_its_token() {
    let found = Values::last(&[()]).parse("a b").err().and_then(|error| error.found());
    assert_eq!(found.map(|token| (token.variant(), token.is_end())), Some((Some("Name"), false)));
}

#[test]
fn a_push_parser_says_what_it_accepts() {
    let (mut total, types) = (0, Cell::new("t"));
    let mut parser = Script::expr(&mut total, &types, 1).push("t;");
    assert!(parser.accepts(&Token::Name("a"), (0..1).into()));
    assert!(!parser.accepts(&Token::Name("t"), (0..1).into()));
}

#[test]
fn an_error_has_its_note() {
    let error = Script::expr(&mut 0, &Cell::new(""), 1).parse("(1").err();
    assert_eq!(error.and_then(|error| error.note()), Some("brackets come in pairs"));
}

#[test]
#[cfg(feature = "tree")]
fn trees_are_built() {
    use super::trees::{Lossless, Sum, count_nodes};

    let tree = Lossless::file().tree("let a = 1 + 2; // b");
    let sum = tree.covering(8..11).cast::<Sum<'_>>();
    assert_eq!(sum.map(|it| it.not().text()), Some("+"));
    assert_eq!(count_nodes(b"a b\n"), 5);
}

#[test]
fn tokens_depend_on_their_context() {
    assert_eq!(Lines::statements().parse("a* < b\n<c> < (,)\n(if let < -d)").ok(), Some(3));
    assert_eq!(["a *", "let < a"].map(|text| Lines::statements().parse(text).is_ok()), [false; 2]);
}

#[test]
fn only_an_allocator_lets_a_fork_stay_open_for_long() {
    assert_eq!(Entries::file().parse("a = b c d = e").ok(), Some(2));
    assert_eq!(Entries::line().parse("a b c d e f g +").ok(), Some(1));
    assert_eq!(Entries::line().recover(drop).parse("a b = c *").is_ok(), cfg!(feature = "alloc"));
    let long = Entries::line().parse("a b c d e f g h i j k l m n o p q r s t *");
    let refusal = (!cfg!(feature = "alloc")).then_some(crate::runtime::ErrorKind::TooDeep);
    assert_eq!(long.err().map(|error| error.kind()), refusal);
}

#[test]
fn tokens_come_from_another_lexer_or_from_the_grammar() {
    use super::migration::{Adapted, Alone, Old, Pairs};

    let items = [Old::Word("a"), Old::Digits { value: 7, width: 1 }, Old::Mark('+')];
    let tokens = Adapted::adapt(items.map(|it| Ok((0, it, 1))));
    assert_eq!(Pairs::width().parse_tokens("", tokens).ok(), Some(1));
    assert_eq!(Alone::last().parse_prefix("a = 1, b = 2 = 3").ok(), Some((("b", 2), 12)));
}

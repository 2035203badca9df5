//! A fork that two tokens close, and one that may stay open.

use tablature::{ErrorKind, grammar, lexer};
use tablature_tests::allocations;

#[lexer]
#[derive(Clone)]
#[skip(r"\s+")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("=")] Assign,
    #[token("+")] Plus,
    #[token("!")] Bang,
    #[token("?")] Query,
    #[token(";")] Semicolon,
    #[regex("[a-z]+")] #[placeholder("_")] Name(&'s str),
}

grammar! {
    pub parser Entries<'s> for Token<'s>;

    pub rule file -> usize { () => 0, count:file entry => count + 1 }
    rule entry { #[fork] Name "=" Name+ }

    pub rule line -> usize { count:shouts "!" => count, count:asks "?" => 2 * count }
    rule shouts -> usize { shout => 1, count:shouts shout => count + 1 }
    rule asks -> usize { ask => 1, count:asks ask => count + 1 }
    rule shout { #[fork] Name }
    rule ask { Name }

    pub rule lines -> Vec<usize> { all:resumed* => all }
    rule resumed -> usize { it:line ";" => it, error ";" => 0 }
}

grammar! {
    #[tables(glr)]
    #[tree(Kind)]
    pub parser Sums<'s> for Token<'s>;

    pub rule sum as Sum { Add = sum "+" sum, Term = Name }
}

#[test]
fn a_short_fork_allocates_nothing() {
    let text = "a = b c d = e f = g h i ".repeat(50);
    assert_eq!(allocations::count(|| Entries::file().parse(&text)), (Ok(150), 0));
    assert_eq!(allocations::count(|| Entries::line().parse("a b c d e f g ?")), (Ok(14), 0));
}

#[test]
fn a_fork_stays_open_for_as_long_as_it_must() {
    let names = "a ".repeat(20_000);
    assert_eq!(Entries::line().parse(&format!("{names}!")), Ok(20_000));
    assert_eq!(Entries::line().parse(&format!("{names}?")), Ok(40_000));
    assert_eq!(Entries::line().errors(&format!("{names}= ?")).len(), 1);
}

#[test]
fn an_error_expects_what_any_reading_could_take() {
    let error = Entries::line().parse("a b c =").unwrap_err();
    assert_eq!(error.to_string(), "expected `!`, `?` or Name, found `=`");
    assert_eq!(error.span().start, 6);
}

#[test]
fn an_error_alternative_resumes_after_a_dead_end() {
    let mut errors = 0;
    let lines = Entries::lines().recover(|_| errors += 1).parse("a b ?; a b = + c; a b c !;");
    assert_eq!((lines, errors), (Ok(vec![4, 0, 3]), 1));
}

#[test]
fn feed_refuses_at_once_and_leaves_the_fork_open() {
    let text = "a b = c ?";
    let mut parser = Entries::line().push(text);
    for (token, span) in Token::lexer(text).spanned() {
        let (token, fits) = (token.unwrap(), &text[span] != "=");
        assert_eq!(parser.accepts(&token, span), fits);
        assert_eq!(parser.feed(token, span).is_ok(), fits);
    }
    assert_eq!(parser.finish(), Ok(6));
}

#[test]
fn an_ambiguity_names_both_readings_and_a_tree_takes_the_shift() {
    let error = Sums::sum().parse("a + b + c").unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Ambiguous, 6));
    assert_eq!(
        error.to_string(),
        "ambiguous: one reading goes on with this token, and another ends `sum = sum \"+\" sum` before it"
    );
    let tree = Sums::sum().tree("a + b + c");
    assert_eq!(tree.errors(), [error]);
    assert_eq!(tree.to_string(), r#"(Add (Term "a") "+" (Add (Term "b") "+" (Term "c")))"#);
}

#[test]
fn too_many_readings_meet_the_limit() {
    let text = vec!["a"; 3_000].join("+");
    let error = Sums::sum().parse(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(error.to_string().contains("4000000 steps"), "{error}");
    let tree = Sums::sum().tree(&text);
    assert_eq!(tree.errors().last().map(|it| it.kind()), Some(ErrorKind::TooDeep));
}

//! `accepts` says what `feed` would do, and does nothing.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tablature::{ErrorKind, Grammar, Push, Span, grammar, lexer};
use tablature_tests::allocations::count;

use crate::languages::texts::Texts;
use crate::languages::token::Token;
use crate::languages::{contextual, guarded, layers, soft};
use crate::right_recursion::{self, Merged};

const NOWHERE: Span = Span::new(0, 0);

/// Before each token, asks about all of the text's. The twin is asked nothing.
fn foretells<'s, G: Grammar, P: Push<G, Token<'s>, String>>(text: &'s str, push: fn(&'s str) -> P) {
    let tokens = || Token::lexer(text).spanned().filter_map(|(it, span)| Some((it.ok()?, span)));
    let (mut parser, mut twin) = (push(text), push(text));
    for (token, span) in tokens() {
        tokens().for_each(|(other, span)| _ = parser.accepts(&other, span));
        let is_accepted = parser.accepts(&token, span);
        let [fed, wanted] = [&mut parser, &mut twin].map(|it| it.feed(token, span).err());
        assert_eq!(is_accepted, fed.is_none(), "{token:?} at {span:?} of {text:?}");
        assert_eq!(format!("{fed:?}"), format!("{wanted:?}"));
    }
    assert_eq!(parser.finish().ok(), twin.finish().ok());
}

#[test]
fn it_foretells_feed() {
    let each = |texts: &Texts, check: fn(&str)| texts.take(240).iter().for_each(|it| check(&it.1));
    each(&layers::TEXTS, |text| foretells(text, |it| layers::Layers::program().push(it)));
    each(&soft::TEXTS, |text| foretells(text, |it| soft::Soft::program().push(it)));
    each(&guarded::TEXTS, |text| foretells(text, |it| guarded::Guarded::program().push(it)));
    each(&contextual::TEXTS, |text| {
        foretells(text, |it| contextual::Contextual::program().push(it))
    });
}

/// Not `Clone`, and a guard can change it in place.
pub struct Owned(Cell<Option<Box<u8>>>);

#[lexer]
#[rustfmt::skip]
pub enum Piece {
    #[token("!")] Bang,
    #[token("?")] Query,
    #[token("7")] Seven,
    #[token("%")] Percent,
    #[external] Number(u8),
    #[external] Raw(String),
    #[external] Lost(String),
    #[external] Word(String),
    #[external] Type(String),
    #[external] Loose(Owned),
    #[external] Held(Owned),
}

grammar! {
    #[error(&'static str)]
    parser Pieces(made: &Cell<u8>) for Piece;

    fallback "7" => Number;
    fallback "?" => Number({ made.set(made.get() + 1); 0 });
    fallback Raw => Word;
    fallback Lost => Word(text!().into());
    fallback Loose => Held;
    reclassify "%" => Number if true;
    reclassify word:Word => Type if match word.as_str() {
        "fail" => return Err("guard"),
        "panic" => panic!("guard"),
        word => word == "T",
    };
    reclassify held:Held => Bang if held.0.replace(Some(Box::new(1))).is_some();

    pub rule all { Number Type Bang }
}

#[test]
fn conversions_and_guards_count() {
    let made = Cell::new(0);
    let mut parser = Pieces::all(&made).push("7T");
    for token in [Piece::Seven, Piece::Percent] {
        assert!(parser.accepts(&token, Span::new(0, 1)));
        assert!(!parser.accepts(&token, Span::new(1, 2)));
        assert!(!parser.accepts(&token, Span::new(5, 9)));
    }
    assert!(parser.accepts(&Piece::Query, NOWHERE));
    assert_eq!(made.get(), 0);
    parser.feed(Piece::Query, NOWHERE).unwrap();

    for wrap in [Piece::Word, Piece::Raw] {
        let answers = ["T", "t", "fail"].map(|word| parser.accepts(&wrap(word.into()), NOWHERE));
        assert_eq!(answers, [true, false, false]);
    }
    assert!(parser.accepts(&Piece::Lost("t".into()), Span::new(1, 2)));
    assert!(!parser.accepts(&Piece::Lost("T".into()), Span::new(0, 1)));
    parser.feed(Piece::Raw("T".into()), NOWHERE).unwrap();

    // The guard sees the very payload, and not a copy of its bytes.
    let held = Piece::Held(Owned(Cell::new(None)));
    assert_eq!([(); 2].map(|()| parser.accepts(&held, NOWHERE)), [false, true]);
    assert!(parser.accepts(&Piece::Loose(Owned(Cell::new(None))), NOWHERE));
    parser.feed(held, NOWHERE).unwrap();
    assert_eq!((parser.finish(), made.get()), (Ok(()), 1));
}

#[test]
fn nothing_is_accepted_after_the_end_or_a_panic() {
    let mut parser = Merged::file().push("");
    let (parser, bang): (&mut dyn Push<_, _, _>, _) = (&mut parser, right_recursion::Token::Bang);
    parser.feed(right_recursion::Token::Bang, NOWHERE).unwrap();
    assert_eq!(count(|| parser.accepts(&bang, NOWHERE)), (true, 0));
    parser.finish().unwrap();
    assert!(!parser.accepts(&bang, NOWHERE));

    let made = Cell::new(0);
    let mut parser = Pieces::all(&made).push("");
    parser.feed(Piece::Number(1), NOWHERE).unwrap();
    let ask = AssertUnwindSafe(|| parser.accepts(&Piece::Word("panic".into()), NOWHERE));
    assert!(catch_unwind(ask).is_err());
    assert!(!parser.accepts(&Piece::Type("T".into()), NOWHERE));
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Ended);
}

#[test]
fn under_recover_it_says_whether_the_token_fits() {
    let made = Cell::new(0);
    let mut parser = Pieces::all(&made).recover(drop).push("");
    for _ in 0..2 {
        assert!(parser.accepts(&Piece::Number(1), NOWHERE));
        assert!(!parser.accepts(&Piece::Bang, NOWHERE));
        parser.feed(Piece::Bang, NOWHERE).unwrap();
    }
}

grammar! {
    parser Closed<'s> for right_recursion::Token<'s>;
    split "!!" => "!" "!";

    pub rule file { list (";" | "!" "!") }
    rule list { "let", "let" list }
}

#[test]
fn asking_after_each_token_takes_linear_time() {
    use right_recursion::Token::{Bangs, Let, Open, Semicolon};

    // Each is asked alone, so that no other question leaves shortcuts for it.
    for (token, fits) in [(Semicolon, true), (Bangs, true), (Open, false)] {
        let mut parser = Closed::file().max_depth(usize::MAX).push("");
        for _ in 0..50_000 {
            parser.feed(Let, NOWHERE).unwrap();
            assert_eq!(parser.accepts(&token, NOWHERE), fits);
        }
    }
}

//! Tokens and errors of another lexer.

use std::convert::Infallible;
use std::fmt;
use std::ops::ControlFlow;

use tablature::{ErrorKind, LexError, Span, grammar, lexer};
use tablature_tests::random::Random;

mod old {
    pub enum Op {
        Plus,
        Minus,
        Open,
        Close,
    }

    /// Neither `Clone` nor `Debug`.
    pub enum Tok<S> {
        Op(Op),
        Name(S),
        Int { digits: S, radix: u32 },
        Comment(String, usize),
        Stray,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Error(pub char);

    pub type Item<'s> = Result<(usize, Tok<&'s str>, usize), Error>;

    /// Each character is a token. Offsets start at `base`, as in a map of several files.
    pub fn lex(source: &str, base: usize) -> impl Iterator<Item = Item<'_>> {
        source.char_indices().filter(|it| it.1 != ' ').map(move |(at, character)| {
            let text = &source[at..at + character.len_utf8()];
            let token = match character {
                '+' => Tok::Op(Op::Plus),
                '-' => Tok::Op(Op::Minus),
                '(' => Tok::Op(Op::Open),
                ')' => Tok::Op(Op::Close),
                '0'..='9' => Tok::Int { digits: text, radix: 10 },
                'A'..='F' => Tok::Int { digits: text, radix: 16 },
                'a'..='z' => Tok::Name(text),
                '#' => Tok::Comment(text.to_owned(), at),
                '~' => Tok::Stray,
                _ => return Err(Error(character)),
            };
            Ok((base + at, token, base + at + text.len()))
        })
    }
}

impl fmt::Display for old::Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "what is {}?", self.0)
    }
}

#[lexer(from = old::Tok<&'s str>, error = old::Error)]
#[derive(Debug, PartialEq)]
pub enum Token<'s> {
    #[external("+", old::Tok::Op(old::Op::Plus))]
    #[external(old::Tok::Name("p" | "q") | old::Tok::Name("r"))]
    Plus,
    #[external("-", old::Tok::Op(old::Op::Minus))]
    Minus,
    #[external("(", old::Tok::Op(old::Op::Open))]
    Open,
    #[external(")", old::Tok::Op(old::Op::Close))]
    Close,
    #[external("zero", old::Tok::Name(name) if name == "z")]
    Zero,
    #[external(old::Tok::Name(name) => if name == "x" { "not in the source" } else { name })]
    #[placeholder("")]
    Name(&'s str),
    #[external(old::Tok::Int { digits, radix } => (digits, radix))]
    #[placeholder(("0", 10))]
    Int((&'s str, u32)),
    #[external(old::Tok::Comment(text, at) => (text, at))]
    #[trivia]
    Comment { text: (String, usize) },
}

grammar! {
    pub parser Calc<'s> for Token<'s>;

    pub rule sum -> i64 { l:sum "+" r:atom => l + r, l:sum "-" r:atom => l - r, atom }
    rule atom -> i64 {
        (digits, radix):Int => i64::from_str_radix(digits, radix).unwrap(),
        name:Name => name.len() as i64,
        "zero" => 0,
        "(" sum ")",
    }
}

fn sum(source: &str) -> Result<i64, tablature::ParseError<Calc>> {
    Calc::sum().parse_tokens(source, Token::adapt(old::lex(source, 0)))
}

#[test]
fn tokens_of_any_shape_are_mapped() {
    assert_eq!(sum("1 + (F - a) # p z r x"), Ok(1 + 14 + 17));
    assert_eq!(sum("(1").unwrap_err().to_string(), "expected `+`, `-` or `)`, found end of input");
    let comment = Token::adapt(old::lex(" #", 0)).next();
    assert_eq!(comment, Some((Ok(Token::Comment { text: ("#".into(), 1) }), Span::new(1, 2))));
}

#[test]
fn an_error_is_carried_and_a_token_without_a_pattern_is_one() {
    let error = sum("1 + ?").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, Span::new(3, 3)));
    assert_eq!(error.lex_error().unwrap().user_error(), Some(&old::Error('?')));
    assert_eq!(error.to_string(), "what is ??");

    let error = sum("1 + ~").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, Span::new(4, 5)));
    assert_eq!(error.lex_error().unwrap().user_error(), None);
}

#[test]
fn an_error_made_by_hand_is_shown_and_compared_as_the_lexer_would() {
    let made = |character| LexError::user(1..3, old::Error(character));
    assert_eq!(made('q').to_string(), "Error('q')");
    let tokens = [(Ok(Token::Zero), Span::new(0, 1)), (Err(made('q')), Span::new(1, 3))];
    let error = Calc::sum().parse_tokens("", tokens).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("what is q?", Span::new(1, 3)));
    assert!(made('q') == *error.lex_error().unwrap() && made('r') != *error.lex_error().unwrap());
}

#[test]
fn the_input_ends_with_the_source_or_the_last_token() {
    let long = " ".repeat(200);
    for (source, end) in [("", 103), ("1 +   ", 103), (long.as_str(), 200)] {
        let (tokens, end) = (|| Token::adapt(old::lex("1 +", 100)), Span::new(end, end));
        let error = Calc::sum().parse_tokens(source, tokens()).unwrap_err();
        assert_eq!((error.span(), error.is_incomplete()), (end, true));

        let mut errors = Vec::new();
        let value = Calc::sum().recover(|it| errors.push(it.span())).parse_tokens(source, tokens());
        assert_eq!((value.is_ok(), errors), (true, vec![end]));

        let mut parser = Calc::sum().push(source);
        tokens().for_each(|(token, span)| parser.feed(token.unwrap(), span).unwrap());
        assert!(parser.feed(Token::Plus, Span::new(300, 301)).is_err());
        assert_eq!(parser.finish().unwrap_err().span(), end);
    }
}

#[test]
fn every_way_of_running_agrees_wherever_the_offsets_lie() {
    let mut random = Random::new(16);
    for _ in 0..2_000 {
        let length = random.below(12);
        let text: String = (0..length).map(|_| *random.pick(&ALPHABET)).collect();
        let source = *random.pick(&["", "é", text.as_str()]);
        let base = *random.pick(&[0, 1, 1_000]);
        let tokens = || Token::adapt(old::lex(&text, base));
        let plain = Calc::sum().parse_tokens(source, tokens());
        assert_eq!(plain.as_ref().ok(), sum(&text).as_ref().ok(), "{text}");

        let mut errors = Vec::new();
        let mended = Calc::sum().recover(|it| errors.push(it)).parse_tokens(source, tokens());
        assert!(mended.is_ok(), "{text}");
        assert_eq!(errors.first().map(|it| it.kind()), plain.as_ref().err().map(|it| it.kind()));
        errors.iter().for_each(|it| assert!(it.render("f", source).to_string().contains("error")));

        if tokens().all(|it| it.0.is_ok()) {
            let mut parser = Calc::sum().push(source);
            let fed = tokens().try_for_each(|(token, span)| parser.feed(token.unwrap(), span));
            assert_eq!(fed.and_then(|()| parser.finish()), plain, "{text}");

            let mut parser = Calc::sum().recover(drop).push(source);
            tokens().for_each(|(token, span)| parser.feed(token.unwrap(), span).unwrap());
            assert!(parser.finish().is_ok(), "{text}");
        }
    }
}

const ALPHABET: [char; 12] = ['1', '1', 'a', '+', '+', '-', '(', ')', ' ', '#', '~', '?'];

#[test]
fn a_lexer_that_repeats_its_error_does_not_hang_recovery() {
    let stuck = || old::lex("1", 0).chain(std::iter::repeat_with(|| Err(old::Error('?'))));
    assert_eq!(Token::adapt(stuck()).count(), 1 + 1_000);
    assert_eq!(Calc::sum().recover(drop).parse_tokens("1", Token::adapt(stuck())), Ok(1));
}

#[derive(Debug)]
pub struct Unique(u8);

/// The foreign type borrows, and this enum does not.
#[lexer(from = old::Tok<&str>, error = Unique)]
pub enum Owned {
    #[external(old::Tok::Name(name) => name.to_owned())]
    Name(String),
}

#[lexer(from = &'a str)]
pub enum Word {
    #[external("yes", "y" | "yes")]
    Yes,
    #[external("n" | "no")]
    No,
    #[external(_)]
    Other,
}

grammar! {
    pub parser Names for Owned;
    pub rule names -> Vec<String> { Name* }
}

grammar! {
    pub parser Answers for Word;
    pub rule answer -> Option<bool> { "yes" => Some(true), No => Some(false), Other => None }
}

#[test]
fn an_error_that_is_not_clone_reaches_both_the_handler_and_the_caller() {
    let tokens = Owned::adapt(old::lex("a?b", 0).map(|it| it.map_err(|_| Unique(7))));
    let number =
        |it: &tablature::ParseError<Names>| it.lex_error().unwrap().user_error().unwrap().0;
    let handler = |error| {
        assert_eq!(number(&error), 7);
        ControlFlow::Break(())
    };
    let error = Names::names().try_recover(handler).parse_tokens("", tokens).unwrap_err();
    assert_eq!((number(&error), error.to_string().as_str()), (7, "Unique(7)"));
}

#[test]
fn a_token_may_be_a_plain_string() {
    let tokens = |word| Word::adapt([Ok::<_, Infallible>((0, word, 1))]);
    let answers =
        ["y", "no", "?"].map(|it| Answers::answer().parse_tokens("", tokens(it)).unwrap());
    assert_eq!(answers, [Some(true), Some(false), None]);
}

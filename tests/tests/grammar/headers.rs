use std::collections::HashMap;
use std::num::ParseIntError;

use tablature::{ErrorKind, Span, grammar, lexer};

use crate::support::Token;

#[derive(Debug, PartialEq)]
pub enum EvalError {
    Unknown(String),
    Radix,
}

impl From<ParseIntError> for EvalError {
    fn from(_: ParseIntError) -> Self {
        Self::Radix
    }
}

struct Env<'e>(&'e mut HashMap<String, i64>);

grammar! {
    /// Runs as it parses.
    #[error(EvalError)]
    pub parser Script<'s>(env: &mut Env, mut count: usize, log: impl Fn(usize)) for crate::support::Token<'s>;

    pub rule program { (statement ";")* }

    rule statement {
        "let" name:Name "=" value:sum => {
            count += 1;
            log(count);
            env.0.insert(name.to_owned(), value);
        }
    }

    pub rule sum -> i64 {
        l:sum "+" r:atom => l + r,
        atom,
    }

    rule atom -> i64 {
        Number,
        name:Name => *env.0.get(name).ok_or_else(|| EvalError::Unknown(name.into()))?,
        "!" digits:Name => i64::from_str_radix(digits, 16)?,
        "!" "!" => return Err(EvalError::Radix),
    }
}

#[test]
fn parameters_reach_every_action() {
    let (mut variables, last) = (HashMap::new(), std::cell::Cell::new(0));
    Script::program(&mut Env(&mut variables), 10, |count| last.set(count))
        .parse("let a = 1; let b = a + !ff;")
        .unwrap();
    assert_eq!((variables["b"], last.get()), (256, 12));
}

#[test]
fn a_failed_action_spans_its_alternative() {
    let mut variables = HashMap::new();
    let mut fail = |text| Script::sum(&mut Env(&mut variables), 0, drop).parse(text).unwrap_err();
    let error = fail("1 + ! zz + 2");
    assert_eq!(
        (error.kind(), error.span(), error.to_string()),
        (ErrorKind::Action, Span::new(4, 8), "Radix".into())
    );
    assert_eq!(fail("1 + x").into_action_error(), Some(EvalError::Unknown("x".into())));
    assert_eq!(fail("!!").into_action_error(), Some(EvalError::Radix));
    assert_eq!(fail("+").into_action_error(), None);
}

grammar! {
    pub parser Generic<'s, 'a, T, const SCALE: i64>(table: &'a [T]) for Token<'s> where T: Clone + From<i64>;

    pub rule values -> Vec<T> { value* }
    pub rule first -> (&'s str, &'a T) { name:Name => (name, &table[0]) }

    rule value -> T {
        n:Number => T::from(n * SCALE),
        "*" n:Number => table[n as usize].clone(),
    }
}

#[test]
fn generics_are_in_scope_in_rule_types() {
    let table = [7_i128];
    assert_eq!(Generic::values::<_, 2>(&table).parse("1 *0 3").unwrap(), [2, 7, 6]);
    let outlives_source = {
        let source = String::from("a");
        Generic::first::<_, 2>(&table).parse(&source).unwrap().1
    };
    assert_eq!(*outlives_source, 7);
}

#[derive(Clone, Debug, PartialEq)]
pub struct Overflow;

pub struct Limit(u8);

#[lexer(bytes, extras = Limit, error = Overflow)]
#[skip(" ")]
pub enum Byte {
    #[regex(r"[\x80-\xFF]", |lex| Some(lex.slice()[0]).filter(|byte| *byte <= lex.extras.0).ok_or(Overflow))]
    High(u8),
    #[regex("[a-z]+")]
    Word,
}

grammar! {
    pub parser Bytes<'t> for Byte;
    pub rule pair -> (u8, &'t [u8]) { high:High word:Word => (high, text!(word)) }
}

#[test]
fn extras_and_errors_of_the_lexer_pass_through() {
    assert_eq!(
        Bytes::pair().extras(Limit(0x90)).max_depth(9).parse(b"\x81 ab").unwrap(),
        (0x81, &b"ab"[..])
    );
    let error = Bytes::pair().extras(Limit(0x80)).parse(b"\x81 ab").unwrap_err();
    assert_eq!(error.lex_error().unwrap().user_error(), Some(&Overflow));
}

#[test]
fn a_grammar_may_stand_in_a_function_and_leave_lifetimes_out() {
    use crate::support::Token as Renamed;
    struct Private(usize);
    grammar! {
        parser Local for Renamed;
        pub rule names -> Private { names:Name+ => Private(names.concat().len()) }
    }
    assert_eq!(Local::names().parse("ab c").unwrap().0, 3);
}

#[test]
fn a_public_parser_may_have_private_error_types() {
    #[derive(Debug, PartialEq)]
    struct Odd;
    #[derive(Clone, Debug)]
    struct Unreadable;
    #[lexer(error = Unreadable)]
    enum Digit {
        #[regex("[0-9]", |lex| lex.slice().parse::<u8>().map_err(|_| Unreadable))]
        Digit(u8),
    }
    grammar! {
        #[error(Odd)]
        pub parser Even for Digit;
        pub rule half -> u8 { n:Digit => if n % 2 == 0 { n / 2 } else { Err(Odd)? } }
    }
    let error = Even::half().parse("3").unwrap_err();
    assert_eq!((error.to_string(), error.into_action_error()), ("Odd".into(), Some(Odd)));
}

grammar! {
    pub parser Interning<'s, 'a>(cells: &'a [std::cell::OnceCell<String>]) for Token<'s>;

    pub rule length -> usize { pair:pair => pair.0.len() + pair.1.len() }
    pub rule number -> i64 { Number }
    rule pair -> (&'a [&'s str], &'a str) { name:Name => (&[], cells[0].get_or_init(|| name.into())) }
}

#[test]
fn a_rules_type_implies_its_bounds() {
    let cells = [Default::default()];
    assert_eq!(Interning::length(&cells).parse("abc"), Ok(3));
    assert_eq!(Interning::number(&cells).parse("4"), Ok(4));
}

#[test]
fn an_elided_lifetime_is_the_sources_unless_a_parameter_lends() {
    struct Word<'s>(&'s str);
    grammar! {
        parser Words(count: &mut usize) for Token;
        pub rule names -> Vec<&str> { Name* }
        pub rule word -> Word<'_> { name:Name => { *count += 1; Word(name) } }
        pub rule trim -> (&str, fn(&str) -> &str) { name:Name => (name, str::trim) }
    }
    grammar! {
        parser Lent(table: &[String]) for Token;
        pub rule entry -> &str { at:Number => &table[at as usize] }
    }
    let source = String::from("a b");
    let (names, word) =
        (Words::names(&mut 0).parse(&source), Words::word(&mut 0).parse(&source[2..]));
    assert_eq!((names.unwrap(), word.unwrap().0), (vec!["a", "b"], "b"));
    let (name, trim) = Words::trim(&mut 0).parse("a").unwrap();
    assert_eq!((name, trim(&String::from(" c "))), ("a", "c"));

    let table = ["x".to_owned()];
    let entry = Lent::entry(&table).parse(&String::from("0"));
    assert_eq!(entry, Ok("x"));
}

#[test]
fn a_where_clause_may_stand_before_the_lexer() {
    grammar! {
        #[expect(unused_variables)]
        parser Mapped<F>(map: F) where F: for<'a> Fn(&'a str) -> usize, for Token;
        pub rule length -> usize { name:Name unused:Number => map(name) }
    }
    assert_eq!(Mapped::length(str::len).parse("abc 1"), Ok(3));
}

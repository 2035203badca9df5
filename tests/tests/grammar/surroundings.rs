//! Ordinary Rust around the macros: forbidden lints, blanket traits, and names that we use too.

#![forbid(unused, deprecated, unreachable_pub, private_bounds, private_interfaces)]
#![forbid(dead_code, unreachable_code, unreachable_patterns, unused_imports, unused_macros)]
#![forbid(single_use_lifetimes, unused_lifetimes, clippy::duplicated_attributes)]

use tablature::{Lex, grammar, lexer};

/// Each takes `self` by value, so it comes before any method that would need to reborrow.
macro_rules! blanket {
    ($($name:ident)*) => {
        trait Blanket: Sized {
            $(fn $name(self, _: Unmatched) {})*
        }
        impl<T> Blanket for T {}

        #[test]
        fn blanket_methods_stay_the_users() {
            $(Blanket::$name(0, Unmatched);)*
        }
    };
}

struct Unmatched;

blanket! {
    asked blame checked comparer converted converter describer duplicate errors fail find_details guarded
    lend one or payload pop pop_fused push put reduce_in_place remainder slice span take text unconverted
    verdict witness
}

#[lexer(error = u8)]
#[skip(" +", except = "   ")]
#[skip("\t+", except = "   ")]
#[derive(Debug, PartialEq)]
enum Token<'s> {
    #[token("if")]
    If,
    #[token("!")]
    Bang,
    #[token("?", |_| Err::<(), u8>(7))]
    Query,
    #[regex("[0-9]+")]
    Number(u32),
    #[regex("[a-z]+")]
    Name(&'s str),
    #[external]
    Upper(&'s str),
    #[deprecated]
    #[token("#")]
    Old,
}

macro_rules! Token {
    [!] => { Token::Bang };
}

trait Kind {
    fn kind(&self) -> &'static str {
        "own"
    }
}

impl Kind for Token<'_> {}

struct Private;

grammar! {
    #[error(&'static str)]
    pub parser Words<'s>(_unused: &Private) for self::Token<'s>;

    fallback "if" => Name;
    reclassify name:Name => Upper(name) if name.len() > 3;

    pub rule sum -> u32 { n:Number { let _ = n; } rest:word => n + rest }
    pub rule never_called { "!" => todo!(), "?" => Default::default() }

    rule word -> _ {
        name:Name => (text!(name).len() + span!().start) as u32,
        Upper => return Err("long"),
        "!" { todo!() } "!" => unreachable!(),
        bang,
    }

    #[inline]
    rule bang -> u32 { "?" => tablature::fail!(span!(), "query") }
}

grammar! {
    parser Own;
    token Digit(u8) = r"[0-9]";
    pub rule digit -> u64 { n:Digit => u64::from(n) + "1".parse::<String>()?.len() as u64 }
}

fn count<'s, T: Lex<'s>>(lexer: tablature::Lexer<'s, T>) -> usize {
    lexer.count()
}

#[test]
fn the_macros_work_among_them() {
    assert_eq!(Words::sum(&Private).parse("1 if"), Ok(5));
    assert_eq!(Words::sum(&Private).parse("1 long").unwrap_err().to_string(), "long");
    assert_eq!((Token![!].kind(), count(Token::lexer("a b"))), ("own", 2));
    assert_eq!(Own::digit().parse("2"), Ok(3));
}

//! `fallback` and `split`, under right recursion and in rules with names and notes.

use tablature::grammar;

use super::texts::Texts;
use super::token::Token;

grammar! {
    pub parser Soft<'s> for Token<'s>;

    fallback "let" "type" => Name;
    // `0` is a `u8`, and `all` is not.
    fallback "0" "all" => Number;
    split "&&" => "&" "&";
    split ">>" => ">" ">";
    split ">=" => ">" "=";
    split ">>=" => ">" ">=";

    pub rule program -> String { all:statement+ => all.join("; ") }

    rule statement -> String {
        #[note("a binding is `let name = value;`")]
        "let" name:Name "=" value:and ";" => format!("let {name} = {value} at {:?}", span!()),
        "type" ty:ty "=" block:block => format!("type {ty} = {block}"),
        "all" "0" ";" => text!().into(),
    }

    #[name("a block")]
    rule block -> String {
        start:{ span!() } "{" all:statement* "}" => format!("{start:?} {all:?}"),
        start:nothing "(" ty:ty ")" => format!("{:?} {ty}", span!(start)),
    }

    #[name("a type")]
    #[note("types are written\nlike `&list<item>`")]
    rule ty -> String { nothing inner:plain => inner, "&" inner:ty => format!("&{inner}") }
    rule plain -> String {
        name:Name => name.into(),
        name:Name "<" all:list1<ty, ","> end:">" => format!("{name}{all:?} to {:?}", span!(end)),
    }
    rule nothing { () }

    #[name("an expression")]
    rule and -> String { l:and "&&" r:shift => format!("({l} && {r})"), shift }
    rule shift -> String { l:shift ">>" r:power => format!("({l} >> {r})"), power }
    #[note("`^` groups to the right")]
    rule power -> String { l:unary "^" r:power => format!("({l} ^ {r})"), unary }
    rule unary -> String { "&" inner:unary => format!("&{inner}"), call }
    rule call -> String { name:Name argument:call => format!("{name}({argument})"), atom }
    rule atom -> String { name:Name => name.into(), n:Number => n.to_string(), "(" and ")" }
}

pub const TEXTS: Texts = Texts {
    bnf: "statement -> let name = e ; | let name = e ; | type assigned block | all 0 ;
          assigned -> ty = | name < ty >= | name < name < ty >>=
          block -> { } | { statement } | ( ty )
          ty -> name | && ty | name < ty , ty > | name < name < ty >>
          e -> call | e && e | e >> e | e ^ e | & e | && e
          call -> 7 | 0 | name | name call | ( e )
          name -> a | let | type",
    openings: &[
        ("type a < ", "let < ", "a >> = { }"),
        ("let a = ", "( ", ""),
        ("", "type a = { ", "all 0"),
    ],
};

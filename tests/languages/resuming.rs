//! `error` alternatives, nested, with automatic repair outside them.

use tablature::grammar;

use super::texts::Texts;
use super::token::Token;

grammar! {
    pub parser Resuming<'s> for Token<'s>;

    fallback "let" => Name;
    fallback "0" "all" => Number;
    split ">>" => ">" ">";

    pub rule program -> String { all:statement+ => all.join("; ") }

    rule statement -> String {
        "let" name:Name "=" value:sum ";" => format!("let {name} = {value}"),
        "{" all:inner* "}" => format!("{all:?}"),
    }
    rule inner -> String { statement, bad:error ";" => format!("{bad} in {:?}", span!(bad)) }

    #[name("an expression")]
    rule sum -> String { l:sum "+" r:power => format!("({l} + {r})"), power }
    rule power -> String { l:atom "^" r:power => format!("({l} ^ {r})"), atom }
    rule atom -> String {
        name:Name => name.into(),
        n:Number => n.to_string(),
        "<" sum ">",
        "(" sum ")",
        "(" error ")" => format!("lost {}", text!()),
    }
}

pub const TEXTS: Texts = Texts {
    bnf: "statement -> let name = e ; | { statement statement } | { let name = e ; }
          e -> name | 7 | 0 | e + e | e ^ e | ( e ) | < e > | < < e >>
          name -> a | let",
    openings: &[("let a = ", "< ", "0"), ("let a = ", "( ", "let ; { }"), ("", "{ ", "")],
};

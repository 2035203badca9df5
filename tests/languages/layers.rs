//! Many rules that only pass a value on, which a parse skips unless it is traced. No spans are kept.

use tablature::grammar;

use super::texts::Texts;
use super::token::Token;

grammar! {
    pub parser Layers<'s> for Token<'s>;

    pub rule program -> String { all:(or ";")+ => all.join("; ") }

    #[name("an expression")]
    rule or -> String { l:or "||" r:and => format!("({l} || {r})"), and }
    rule and -> String { l:and "&&" r:bits => format!("({l} && {r})"), bits }
    rule bits -> String { l:bits "&" r:same => format!("({l} & {r})"), same }
    rule same -> String { l:same "==" r:less => format!("({l} == {r})"), less }
    rule less -> String { l:less "<" r:greater => format!("({l} < {r})"), greater }
    rule greater -> String { l:greater ">" r:shift => format!("({l} > {r})"), shift }
    rule shift -> String { l:shift ">>" r:sum => format!("({l} >> {r})"), sum }
    rule sum -> String { l:sum "+" r:product => format!("({l} + {r})"), product }
    rule product -> String { l:product "*" r:power => format!("({l} * {r})"), power }
    rule power -> String { l:unary "^" r:power => format!("({l} ^ {r})"), unary }
    rule unary -> String { "!" inner:unary => format!("!{inner}"), atom }
    rule atom -> String { name:Name => name.into(), "(" or ")" }
}

pub const TEXTS: Texts = Texts {
    bnf: "statement -> e ;
          e -> x | e operator e | ! e | ( e )
          operator -> || | && | & | == | < | > | >> | + | * | ^",
    openings: &[("", "( ", "x"), ("x ; ", "( ", "x + ; x ;")],
};

#![deny(unreachable_patterns)]

use tablature::lexer;

pub enum Old {
    Number(u8),
    Plus,
}

#[lexer(from = Old)]
pub enum WrongPayload {
    #[external(Old::Number(number) => number)]
    Number(String),
}

#[lexer(from = Old)]
pub enum Hidden {
    #[external(_)]
    Any,
    #[external("+", Old::Plus)]
    Plus,
}

#[lexer]
pub enum NoFrom {
    #[external("+", Old::Plus)]
    Plus,
}

fn main() {}

#![deny(warnings)]

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    precedence {
        left "+";
        left "*";
        level CALL;
    }
    pub rule expr {
        #[prefer(shift)] expr "+" expr,
        #[prec(CALL)] Name "(" ")",
        #[prefer(reduce, on = "+")] Number "*",
    }
}

fn main() {
    let _ = P::expr().parse("");
}

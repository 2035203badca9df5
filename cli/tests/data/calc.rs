use tablature::{grammar, lexer};

#[lexer]
#[skip(r"\s+")]
pub enum Token {
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("<")] Less,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[0-9]+")] #[name("a number")] Number(u8),
}

grammar! {
    pub parser Calc for Token;

    precedence {
        nonassoc "<";
        left "+";
        left "*";
    }

    pub rule expr {
        expr "<" expr,
        expr "+" expr,
        expr "*" expr,
        "(" expr ")",
        Number,
    }
}

use tablature::{grammar, lexer};

#[lexer]
#[mode(Operand)]
#[skip(" +")]
pub enum Token {
    #[token("/")]
    Slash,
    #[token("in")]
    In,
    #[regex("[a-z]+")]
    Name,
    #[regex("/[a-z]+/", mode = Operand)]
    Regex,
}

grammar! {
    pub parser Misspelt for Token;

    relex "/" => Opernd;
    flags Within = true;

    pub rule expr { Name, Regex, #[when(Withn)] expr "in" Name }
}

grammar! {
    pub parser NeverKept for Token;

    flags In;

    pub rule expr { Name, #[when(In)] expr "in" Name }
}

grammar! {
    pub parser PastTheEnd for Token;

    pub rule expr { Name !"/", expr "/" Name }
}

fn main() {
    Misspelt::expr().parse("a").unwrap();
}

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("if")] If,
    #[token("else")] Else,
    #[token("go")] Go,
}

grammar! {
    parser P for Token;

    pub rule stmt { #[fork] "if" stmt ("else" stmt)?, "go" }
}

fn main() {
    let _ = P::stmt().parse("");
}

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("for")] For,
    #[token("in")] In,
    #[token("do")] Do,
    #[token("=")] Assign,
    #[token("go")] Go,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    pub rule stmt {
        "for" { enter() } Name "in" Number "do" stmt,
        "for" Name "=" Number "do" stmt,
        "go",
    }
}

fn enter() {}

fn main() {
    let _ = P::stmt().parse("");
}

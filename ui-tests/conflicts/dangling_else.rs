use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("if")] If,
    #[token("then")] Then,
    #[token("else")] Else,
    #[token("go")] Go,
    #[regex("[a-z]+")] Name,
}

grammar! {
    parser P for Token;

    pub rule stmt {
        "if" Name "then" stmt,
        "if" Name "then" stmt "else" stmt,
        "go",
    }
}

fn main() {
    let _ = P::stmt().parse("");
}

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token(":")] Colon,
    #[token("go")] Go,
    #[token("=")] Assign,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    pub rule line { label ":" "go", target ":" "=" Number }
    rule label { Name }
    rule target { Name }
}

fn main() {
    let _ = P::line().parse("");
}

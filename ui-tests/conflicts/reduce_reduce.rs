use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("*")] Star,
    #[token(";")] Semicolon,
    #[token("int")] Int,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    pub rule stmt { ty "*"? Name ";", expr ";" }
    rule ty { "int", Name }
    rule expr { expr "*" atom, atom }
    rule atom { Name, Number }
}

fn main() {
    let _ = P::stmt().parse("");
}

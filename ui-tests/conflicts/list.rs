use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("(")] Open,
    #[token(",")] Comma,
    #[token("...")] Ellipsis,
    #[token(")")] Close,
    #[regex("[a-z]+")] Name,
}

grammar! {
    parser P for Token;

    pub rule call { "(" names "," "..." ")" }
    rule names { list1<Name, ","> }
}

fn main() {
    let _ = P::call().parse("");
}

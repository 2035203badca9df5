use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("pub")] Pub,
    #[token("fn")] Fn,
    #[token("const")] Const,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    pub rule item { maybe<"pub"> "fn" Name, maybe<"const"> "fn" Number }
    rule maybe<T> { (), T }
}

fn main() {
    let _ = P::item().parse("");
}

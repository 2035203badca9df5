const WORD: &str = "[a-z]+";

#[tablature::lexer]
enum Token {
    #[regex(concat!("[0-9]", "+"))]
    Number,
    #[regex(WORD)]
    Word,
}

fn main() {}

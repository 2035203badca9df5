use tablature::lexer;

#[lexer]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("true|false")]
    Boolean,
}

fn main() {}

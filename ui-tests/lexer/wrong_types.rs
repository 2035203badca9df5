use tablature::lexer;

struct Symbol;

#[derive(Clone)]
struct Problem;

#[lexer(error = Problem)]
enum Token {
    #[regex("[a-z]+")]
    NoConversion(Symbol),
    #[regex("[0-9]+", |lex| lex.slice().len())]
    WrongPayload(u8),
    #[regex("#[0-9]+", |lex| lex.slice()[1..].parse::<u8>())]
    WrongError(u8),
    #[token("?")]
    #[placeholder("none")]
    WrongPlaceholder(char),
}

fn main() {}

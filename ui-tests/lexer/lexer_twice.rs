use tablature::lexer;

#[lexer(extras = usize)]
#[lexer(bytes)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}

use tablature::lexer;

#[lexer]
#[derive(Debug)]
enum Token<'s> {
    #[regex("[a-z]+(_[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+(?=%)")]
    Share(u8),
}

// The enum and its methods still exist, so this adds no errors.
fn main() {
    let mut lex = Token::lexer("a");
    println!("{:?} {}", lex.next(), lex.mode() == TokenMode::Main);
}

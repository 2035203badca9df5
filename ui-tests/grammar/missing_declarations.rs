use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Number(u32),
    #[regex("[a-z]+")]
    Name(&'s str),
}

grammar! {
    pub parser NoErrorType<'s> for Token<'s>;

    pub rule number -> u8 { name:Name => name.parse()? }
}

pub struct State;

#[lexer(extras = State)]
pub enum Stateful {
    #[token("a")]
    A,
}

grammar! {
    pub parser NoExtras for Stateful;

    pub rule start { "a" }
}

fn main() {
    let _ = NoExtras::start().parse("a");
}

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
    pub parser Unreachable<'s> for Token<'s>;

    pub rule start { Number }
    rule forgotten { Name helper }
    rule helper { "+" }
}

grammar! {
    pub parser Unproductive<'s> for Token<'s>;

    pub rule start { sum Name }
    rule sum { sum "+" Number }
}

fn main() {}

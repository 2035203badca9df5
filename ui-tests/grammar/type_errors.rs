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
    pub parser Sums<'s> for Token<'s>;

    pub rule sum -> u32 {
        l:sum "+" name:Name => if name { l } else { 0 },
        first:Number? "+" "+" => first,
        Name,
    }
    pub rule untyped { n:Number => n }
}

fn main() {}

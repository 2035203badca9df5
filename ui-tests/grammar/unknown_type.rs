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

    pub rule sum -> Expr {
        l:sum "+" Number => l,
        Number => todo!(),
    }
}

fn main() {}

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
        l:sum "+" r:atmo => l + r,
        atom,
    }
    rule atom -> u32 { Numbr }
}

fn main() {
    let _: u32 = Sums::sum().parse("1").unwrap();
}

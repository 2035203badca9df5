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
    pub parser Dangling<'s> for Token<'s>;

    pub rule saved -> u32 { n:Number kept:{ n } "+" => *kept }
}

grammar! {
    pub parser Elided<'s> for Token<'s>;

    pub rule length -> usize { text:text => text.len() }
    rule text -> &str { n:Number => &n.to_string() }
}

unsafe fn dangerous() {}

grammar! {
    pub parser Unsafe<'s> for Token<'s>;

    pub rule call { Number => dangerous() }
}

fn main() {}

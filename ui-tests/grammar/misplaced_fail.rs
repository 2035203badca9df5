use tablature::{grammar, lexer};

#[lexer]
pub enum Token {
    #[regex("[0-9]+")]
    Number(u32),
}

grammar! {
    pub parser Numbers for Token;

    pub rule number -> u32 { n:Number => if n == 0 { tablature::fail!(span!(n), "zero") } else { n } }
}

fn check(span: tablature::Span) -> Result<(), &'static str> {
    tablature::fail!(span, "zero")
}

fn main() {}

use tablature::{grammar, lexer};

#[lexer]
pub enum Token {
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[regex("[0-9]+")]
    Number(i64),
    #[token("[a-z]+")]
    Name,
}

grammar! {
    pub parser Habits for Token;

    pub rule diamond -> i64 { Number => i64::abs(<>) }
    pub rule fallible -> i64 { n:Number =>? Ok(n) }
    pub rule position -> usize { left:@L Number => left }
    pub rule dollar -> i64 { Number "+" Number => $1 + $3 }
    pub rule bar -> i64 { "+" => 0 | n:Number => n }
    pub rule tilde { Number ~ "+" }
    pub rule stars { Number ** "," }
    pub rule untyped { n:Number => n + 1 }
    pub rule early -> i64 { n:Number => { if n > 9 { return 9; } n } }
}

grammar! {
    pub parser Names for Token;

    pub rule numbers -> Vec<i64> { sep_by<Number, ","> }
    pub rule pattern { r"[0-9]+" }
}

grammar! {
    pub parser NoComma for Token;

    pub rule sum {
        sum "+" Number,
        Number
        "," sum,
        Name,
    }
}

grammar! {
    pub parser Typed for Token;

    pub rule small -> u8 { n:Number => u8::try_from(n)? }
    pub rule size { n:Number => n.abs() }
}

fn main() {
    let _ = Typed::parse("1");
}

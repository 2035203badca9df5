use tablature::{grammar, lexer};

#[lexer]
pub enum Token {
    #[regex("[0-9]+")]
    Number(u32),
}

grammar! {
    pub parser Forgetful;

    pub rule pair -> (u32, u32) { Number "," Number }
}

grammar! {
    pub parser Both for Token;
    token Name = r"[a-z]+";

    pub rule start { Number Name }
}

grammar! {
    pub parser Undeclared;
    token Number(u32) = r"[0-9]+";

    pub rule start { Number "=" Word }
}

grammar! {
    pub parser NotRaw;
    token Name = "[a-z]+";

    pub rule start { Name }
}

grammar! {
    pub parser Twice;
    token Number(u32) = r"[0-9]+";
    token Number(u32) = r"#[0-9]+";

    pub rule start { Number }
}

grammar! {
    pub parser BadPattern;
    token Number(u32) = r"[0-9";

    pub rule start -> u32 { Number }
}

grammar! {
    pub parser NoLifetime;
    token Name(&'s str) = r"[a-z]+";

    pub rule start { Name }
}

grammar! {
    pub parser NoSemicolon;
    skip r"\s+"

    pub rule start { "a" }
}

fn main() {
    let _ = Forgetful::pair().parse("1, 2");
    let _ = BadPattern::start().parse("1");
}

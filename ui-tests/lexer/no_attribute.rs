pub enum Missing {
    #[token("a")]
    A,
}

#[skip(" ")]
#[tablature::lexer]
pub enum Misplaced {
    #[token("a")]
    A,
}

fn main() {}

#[tablature::lexer]
#[derive(Debug)]
pub enum Token {
    #[token("a")]
    A,
}

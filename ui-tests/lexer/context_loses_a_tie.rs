#[tablature::lexer]
#[skip(" +")]
enum Token {
    #[token("not")]
    Not,
    #[regex("not", followed_by = " +like")]
    NotLike,
}

fn main() {}

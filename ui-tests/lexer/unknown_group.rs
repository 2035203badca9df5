#[tablature::lexer]
enum Token<'s> {
    #[regex("'(?<body>[^']*)'", payload = bdy)]
    Text(&'s str),
}

fn main() {}

pub enum Token {
    Number(i64),
}

tablature::grammar! {
    pub parser Numbers for Token;

    pub rule number -> i64 { Number }
}

fn main() {}

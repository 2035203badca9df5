#[tablature::lexer]
struct Token;

fn main() {
    let _ = Token;
}

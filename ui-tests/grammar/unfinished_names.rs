use tablature::{grammar, lexer};

#[lexer]
enum Token {
    #[regex("[0-9]+")]
    Number(f64),
    #[regex("[a-z]+", |lex| lex.)]
    Length(usize),
}

enum Tree {
    Leaf(f64),
}

grammar! {
    parser Trees for Token;

    pub rule tree -> Tree {
        number:Number => Tree::Leaf(number.),
        Length => Tree::,
    }
}

fn main() {
    let _: Tree = Trees::tree().parse("1").unwrap();
}

use tablature::{grammar, lexer};

#[lexer]
pub enum Token {
    #[token("if")] If,
    #[token("+")] Plus,
    #[regex("[0-9]+")] Number,
    #[regex("#.*")] #[trivia] Comment,
}

grammar! {
    #[tree(Kind)]
    pub parser Calc for Token;

    pub rule file { File = value:expr }
    rule expr as Expr {
        Sum = left:expr "+" Number,
        Literal = Number,
        Pair = "if" expr,
    }
}

fn depth(expr: Expr) -> usize {
    match expr {
        Expr::Sum(it) => 1 + depth(it.left()),
        _ => usize::from(expr.kind() == Kind::Sum),
    }
}

fn main() {
    let tree = Calc::file().tree("1+2");
    let file = tree.root().cast::<File>().unwrap();
    println!("{tree} {}", depth(file.value()));
}

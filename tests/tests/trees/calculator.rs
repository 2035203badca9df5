use tablature::{grammar, lexer};

#[lexer]
#[skip(r"\s+")]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("=")]
    Assign,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+")]
    Number(u8),
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("#.*")]
    #[trivia]
    Comment,
}

grammar! {
    #[tree(Kind)]
    pub parser Calc<'s> for Token<'s>;

    precedence { left "+" "-"; left "*"; level SIGN; }

    pub rule line { Line = (target:Name "=")? value:expr }

    rule expr as Expr {
        Binary = left:expr op:("+" | "-" | "*") right:expr,
        #[prec(SIGN)]
        Negation = "-" operand:expr,
        Call = function:Name "(" arguments:list0<expr, ","> ")",
        Literal = value:Number,
        Variable = name:Name,
        "(" expr ")",
    }
}

fn depth(expr: Expr) -> usize {
    1 + match expr {
        Expr::Binary(it) => depth(it.left()).max(depth(it.right())),
        Expr::Negation(it) => depth(it.operand()),
        Expr::Call(it) => it.arguments().map(depth).max().unwrap_or(0),
        Expr::Literal(_) | Expr::Variable(_) => 0,
    }
}

#[test]
fn a_text_that_is_cut_short_is_finished() {
    let tree = Calc::line().tree("x = f(1 +");
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(depth(tree.root().cast::<Line>().unwrap().value()), 3);
    assert_eq!(
        tree.to_string(),
        r#"(Line target: "x" "=" value: (Call function: "f" "(" arguments: (Binary left: (Literal value: "1") op: "+" right: (Literal value: (MISSING Number))) (MISSING ")")))"#
    );
}

#[test]
fn an_unnamed_alternative_hands_its_children_up() {
    let tree = Calc::line().tree("(1) * -a # note");
    assert_eq!(
        tree.to_string(),
        r#"(Line value: (Binary "(" left: (Literal value: "1") ")" op: "*" right: (Negation "-" operand: (Variable name: "a"))))"#
    );
    let trailing: Vec<_> = tree.root().trailing().map(|it| (it.kind(), it.text())).collect();
    assert_eq!(trailing, [(None, " "), (Some(Kind::Comment), "# note")]);
}

#[test]
fn what_does_not_fit_is_set_aside() {
    let tree = Calc::line().tree("1 ) + $ 300");
    assert_eq!(
        tree.to_string(),
        r#"(Line value: (Binary left: (Literal value: "1") (SKIPPED ")") op: "+" (SKIPPED "$") right: (Literal value: "300")))"#
    );
}

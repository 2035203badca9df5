//! A tiny ML, whose types are inferred while it is parsed.
//!
//! `let twice f x = f (f x) in twice` has the type `('a -> 'a) -> 'a -> 'a`.
//! Actions in mid-rule bring a variable into scope before the expression that sees it is read.

mod checker;
mod types;

use tablature::{ParseError, grammar, lexer};

pub use checker::Checker;
pub use types::{Type, TypeError};

#[lexer]
#[skip(r"\s+")]
#[mode(Comment)]
#[skip(r"\(\*", mode = [Main, Comment], push = Comment)]
#[skip(r"\*\)", mode = Comment, pop)]
#[skip(r"[^(*]+|[(*]", mode = Comment)]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("let")] Let,
    #[token("rec")] Rec,
    #[token("in")] In,
    #[token("fun")] Fun,
    #[token("if")] If,
    #[token("then")] Then,
    #[token("else")] Else,
    #[token("true")] True,
    #[token("false")] False,
    #[token("->")] Arrow,
    #[token("=")] Equals,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[0-9]+")] #[name("a number")] Number,
    #[regex(r"[_\p{XID_Start}][\p{XID_Continue}']*")] #[name("a name")] Name(&'s str),
}

grammar! {
    #[error(TypeError)]
    pub parser Ml<'s>(checker: &mut Checker<'s>) for Token<'s>;

    precedence {
        nonassoc "=" "<" ">";
        left "+" "-";
        left "*" "/";
    }

    #[name("an expression")]
    pub rule expr -> Type {
        "let" definition "in" body:expr => {
            checker.unbind();
            body
        },
        "fun" function<"->">,
        "if" condition:expr "then" yes:expr "else" no:expr => {
            checker.types.unify(Type::BOOL, condition)?;
            checker.types.unify(yes, no)?
        },
        operation,
    }

    /// Leaves its name in scope.
    rule definition {
        name:Name { checker.types.enter_let(); } value:body<"="> => checker.define(name, value)?,
        "rec" name:Name { checker.types.enter_let(); } own:{ checker.bind(name) }
        value:body<"="> => {
            checker.unbind();
            checker.types.unify(own, value)?;
            checker.define(name, value)?
        },
    }

    /// One parameter or more, then the separator and the result.
    rule function<Separator> -> Type {
        name:Name parameter:{ checker.bind(name) } result:body<Separator> => {
            checker.unbind();
            checker.types.function(parameter, result)
        },
    }

    rule body<Separator> -> Type { Separator expr, function<Separator> }

    #[name("an operand")]
    rule operation -> Type {
        #[prec("=")] l:operation ("=" | "<" | ">") r:operation => {
            checker.types.unify(l, r)?;
            Type::BOOL
        },
        #[prec("+")] l:operation ("+" | "-") r:operation => checker.arithmetic(l, r)?,
        #[prec("*")] l:operation ("*" | "/") r:operation => checker.arithmetic(l, r)?,
        application,
    }

    rule application -> Type {
        function:application argument:atom => checker.apply(function, argument)?,
        atom,
    }

    #[name("an argument")]
    rule atom -> Type {
        Number => Type::INT,
        ("true" | "false") => Type::BOOL,
        name:Name => checker.look_up(name)?,
        "(" expr ")",
    }
}

/// The most general type of a program, written as OCaml would.
pub fn infer(source: &str) -> Result<String, ParseError<Ml>> {
    let mut checker = Checker::default();
    let found = Ml::expr(&mut checker).parse(source)?;
    let [text] = checker.types.show([found]);
    Ok(text)
}

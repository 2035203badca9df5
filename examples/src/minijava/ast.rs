//! The tree of a MiniJava program. It lives in an arena, which frees it without walking it.

use tablature::Span;

#[derive(Debug, Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub parent: Option<Name<'a>>,
    pub fields: &'a [Variable<'a>],
    pub methods: &'a [Method<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Method<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Variable<'a>],
    pub locals: &'a [Variable<'a>],
    pub body: &'a [Stmt<'a>],
    /// The declared type and the value returned. Only `main` has none.
    pub result: Option<(Type<'a>, &'a Expr<'a>)>,
}

pub type Variable<'a> = (Type<'a>, Name<'a>);

#[derive(Debug, Clone, Copy)]
pub enum Type<'a> {
    Int,
    Boolean,
    IntArray,
    /// The type of `main`'s parameter.
    StringArray,
    Class(Name<'a>),
}

#[derive(Debug, Clone, Copy)]
pub enum Stmt<'a> {
    Block(&'a [Stmt<'a>]),
    If { condition: &'a Expr<'a>, branches: &'a [Stmt<'a>; 2] },
    While { condition: &'a Expr<'a>, body: &'a Stmt<'a> },
    Print(&'a Expr<'a>),
    Assign { target: Name<'a>, index: Option<&'a Expr<'a>>, value: &'a Expr<'a> },
}

#[derive(Debug, Clone, Copy)]
pub enum Expr<'a> {
    Number(i32),
    Bool(bool),
    This,
    Variable(Name<'a>),
    New(Name<'a>),
    NewArray(&'a Expr<'a>),
    Not(&'a Expr<'a>),
    Length(&'a Expr<'a>),
    Binary(&'a Expr<'a>, Operator, &'a Expr<'a>),
    Call { receiver: &'a Expr<'a>, method: Name<'a>, arguments: &'a [&'a Expr<'a>] },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Operator {
    And,
    Less,
    Add,
    Subtract,
    Multiply,
    Index,
}

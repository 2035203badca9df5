//! The straight-line language of chapter 1 of Appel's *Modern Compiler Implementation*.
//!
//! Actions run bottom-up and from left to right, which is the order in which a stack machine
//! works. So they emit its code directly, and there is no tree to walk.

use std::collections::HashMap;

use tablature::{ParseError, Span, grammar, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("print")] Print,
    #[token(":=")] Assign,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[regex("[0-9]+")] #[name("a number")] Number(i64),
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")] #[name("a name")] Name(&'s str),
}

grammar! {
    pub parser StraightLine<'s>(program: &mut Program<'s>) for Token<'s>;

    precedence {
        left "+" "-";
        left "*" "/";
    }

    pub rule statements { list1_trailing<statement, ";"> }

    #[name("a statement")]
    rule statement {
        name:Name ":=" expr => program.emit(Op::Store(name), span!()),
        "print" "(" count:list1<expr, ","> ")" => program.emit(Op::Print(count), span!()),
    }

    #[name("an expression")]
    rule expr {
        value:Number => program.emit(Op::Push(value), span!()),
        name:Name => program.emit(Op::Load(name), span!()),
        expr "+" expr => program.emit(Op::Apply(i64::checked_add), span!()),
        expr "-" expr => program.emit(Op::Apply(i64::checked_sub), span!()),
        expr "*" expr => program.emit(Op::Apply(i64::checked_mul), span!()),
        expr "/" expr => program.emit(Op::Apply(i64::checked_div), span!()),
        "(" expr ")",
        "(" statements "," expr ")",
    }
}

#[derive(Clone, Copy)]
enum Op<'s> {
    Push(i64),
    Load(&'s str),
    Store(&'s str),
    Apply(fn(i64, i64) -> Option<i64>),
    /// Prints so many values on one line.
    Print(usize),
}

/// Code for a stack machine.
#[derive(Default)]
pub struct Program<'s> {
    code: Vec<(Op<'s>, Span)>,
}

/// What stopped a program while it ran.
#[derive(Debug, PartialEq)]
pub struct Fault {
    pub message: String,
    pub span: Span,
}

impl<'s> Program<'s> {
    pub fn compile(source: &'s str) -> Result<Self, ParseError<StraightLine>> {
        let mut program = Self::default();
        StraightLine::statements(&mut program).parse(source)?;
        Ok(program)
    }

    fn emit(&mut self, op: Op<'s>, span: Span) {
        self.code.push((op, span));
    }

    /// Runs the program, and appends what it prints to `output`.
    pub fn run(&self, output: &mut String) -> Result<(), Fault> {
        let mut variables = HashMap::new();
        let mut stack: Vec<i64> = Vec::new();
        let pop = |stack: &mut Vec<i64>| stack.pop().expect("each expression leaves a value");
        for &(op, span) in &self.code {
            let fault = |message: &str| Fault { message: message.to_owned(), span };
            match op {
                Op::Push(value) => stack.push(value),
                Op::Load(name) => match variables.get(name) {
                    Some(&value) => stack.push(value),
                    None => return Err(fault(&format!("undefined variable `{name}`"))),
                },
                Op::Store(name) => _ = variables.insert(name, pop(&mut stack)),
                Op::Apply(operation) => {
                    let (right, left) = (pop(&mut stack), pop(&mut stack));
                    let cause = if right == 0 { "division by zero" } else { "arithmetic overflow" };
                    stack.push(operation(left, right).ok_or_else(|| fault(cause))?);
                }
                Op::Print(count) => {
                    let values = stack.drain(stack.len() - count..).map(|value| value.to_string());
                    *output += &(values.collect::<Vec<_>>().join(" ") + "\n");
                }
            }
        }
        Ok(())
    }
}

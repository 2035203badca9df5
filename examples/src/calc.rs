//! A calculator with variables and functions, which computes as it parses.

use std::collections::HashMap;
use std::f64::consts;

use tablature::{ParseError, grammar, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("=")] Equals,
    #[token("(")] Open,
    #[token(")")] Close,

    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[name("a number")]
    Number(f64),

    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]
    #[name("a name")]
    Name(&'s str),
}

grammar! {
    #[error(String)]
    pub parser Calc<'s>(calculator: &Calculator) for Token<'s>;

    precedence {
        left "+" "-";
        left "*" "/" "%";
        level SIGN;
        right "^";
    }

    /// A value, and the variable that is to get it.
    pub rule line -> (Option<&'s str>, f64) { (Name "=")? expr }

    #[name("an expression")]
    rule expr -> f64 {
        l:expr "+" r:expr => l + r,
        l:expr "-" r:expr => l - r,
        l:expr "*" r:expr => l * r,
        l:expr "/" r:expr => l / divisor(r)?,
        l:expr "%" r:expr => l % divisor(r)?,
        l:expr "^" r:expr => l.powf(r),
        #[prec(SIGN)] "-" e:expr => -e,
        #[prec(SIGN)] "+" expr,
        "(" expr ")",
        Number,
        name:Name => calculator.variable(name)?,
        name:Name "(" argument:expr ")" => function(name)?(argument),
    }
}

/// Keeps variables from one line to the next.
#[derive(Default)]
pub struct Calculator {
    variables: HashMap<String, f64>,
}

impl Calculator {
    /// The value of `2 * (3 + 4)`, or of `x = 2`. A line with an error assigns nothing.
    pub fn evaluate(&mut self, line: &str) -> Result<f64, ParseError<Calc>> {
        let (target, value) = Calc::line(self).parse(line)?;
        if let Some(name) = target {
            self.variables.insert(name.to_owned(), value);
        }
        Ok(value)
    }

    /// Whether `text` is the beginning of a line, as `2 * (3 +` is.
    pub fn wants_more(&self, text: &str) -> bool {
        Calc::line(self).parse(text).is_err_and(|error| error.is_incomplete())
    }

    fn variable(&self, name: &str) -> Result<f64, String> {
        match (self.variables.get(name), name) {
            (Some(&value), _) => Ok(value),
            (None, "pi" | "π") => Ok(consts::PI),
            (None, "e") => Ok(consts::E),
            (None, _) => Err(format!("unknown variable `{name}`")),
        }
    }
}

fn function(name: &str) -> Result<fn(f64) -> f64, String> {
    Ok(match name {
        "abs" => f64::abs,
        "cos" => f64::cos,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "sin" => f64::sin,
        "sqrt" => f64::sqrt,
        "tan" => f64::tan,
        _ => return Err(format!("unknown function `{name}`")),
    })
}

fn divisor(value: f64) -> Result<f64, String> {
    if value == 0.0 { Err("division by zero".to_owned()) } else { Ok(value) }
}

//! Reads `relex`, `insert`, `flags`, `#[when]` and `[+A, -B]`.

use std::fmt::{self, Display, Formatter};

use proc_macro2::{Delimiter, Ident};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{LitBool, Token, bracketed, parenthesized, token};

use super::attributes::one_of;
use super::words::{eat_keyword, name, names_until};
use super::{Name, word};

/// `relex tokens => Mode;`
#[derive(Clone)]
pub struct Relex {
    pub tokens: Vec<Name>,
    pub mode: Ident,
}

/// `insert token before a | b;`
#[derive(Clone)]
pub struct Insert {
    pub token: Name,
    /// Tokens, `line_break` and `end`.
    pub before: Vec<Name>,
}

/// What `#[when(..)]` holds.
#[derive(Clone)]
pub enum Condition {
    Flag(Ident),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Condition {
    pub(super) fn read(input: ParseStream<'_>) -> syn::Result<Self> {
        if !input.peek2(token::Paren) {
            return input.parse().map(Self::Flag);
        }
        let (operator, inside);
        operator = one_of(input, &["not", "all", "any"])?;
        parenthesized!(inside in input);
        let parts = Punctuated::<_, Token![,]>::parse_terminated_with(&inside, Self::read)?;
        let mut parts: Vec<Self> = parts.into_iter().collect();
        match operator {
            0 if parts.len() == 1 => Ok(Self::Not(Box::new(parts.remove(0)))),
            0 => Err(input.error("`not` takes one condition")),
            1 => Ok(Self::All(parts)),
            _ => Ok(Self::Any(parts)),
        }
    }

    pub fn flags(&self) -> Vec<&Ident> {
        match self {
            Self::Flag(name) => vec![name],
            Self::Not(inner) => inner.flags(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::flags).collect(),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let list =
            |parts: &[Self]| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Flag(name) => f.write_str(&word(name)),
            Self::Not(inner) => write!(f, "not({inner})"),
            Self::All(parts) => write!(f, "all({})", list(parts)),
            Self::Any(parts) => write!(f, "any({})", list(parts)),
        }
    }
}

pub(super) fn relex(input: ParseStream<'_>) -> syn::Result<Relex> {
    let tokens = names_until(input, |input| input.peek(Token![=>]) || input.peek(Token![;]))?;
    if input.parse::<Option<Token![=>]>>()?.is_none() {
        return Err(input.error("expected `=>` and a mode, as in `relex \"/\" => Operand;`"));
    }
    Ok(Relex { tokens, mode: input.parse()? })
}

pub(super) fn insert(input: ParseStream<'_>) -> syn::Result<Insert> {
    let token = name(input)?;
    if !eat_keyword(input, "before") {
        return Err(input
            .error("expected `before`, as in `insert Implied before line_break | \"}\" | end;`"));
    }
    let mut before = vec![name(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        before.push(name(input)?);
    }
    if !input.peek(Token![;]) {
        return Err(input.error("expected `|` before another token, or `;`"));
    }
    Ok(Insert { token, before })
}

/// Each flag, and its value at an entry point.
pub(super) fn flags(input: ParseStream<'_>) -> syn::Result<Vec<(Ident, bool)>> {
    let mut flags = Vec::new();
    loop {
        let name = input.parse()?;
        let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitBool>());
        flags.push((name, value.transpose()?.is_some_and(|it| it.value)));
        if input.parse::<Option<Token![,]>>()?.is_none() || input.peek(Token![;]) {
            return Ok(flags);
        }
    }
}

/// Reads `[+A, -B]`, if that comes next. Other brackets are more likely meant as an optional.
pub(super) fn settings(input: ParseStream<'_>) -> syn::Result<Vec<(Ident, bool)>> {
    let first = input.cursor().group(Delimiter::Bracket).and_then(|(inside, ..)| inside.punct());
    if !first.is_some_and(|(sign, _)| "+-~?".contains(sign.as_char())) {
        return Ok(Vec::new());
    }
    let (mut settings, inside) = (Vec::<(Ident, bool)>::new(), {
        let inside;
        bracketed!(inside in input);
        inside
    });
    while !inside.is_empty() {
        let is_on = inside.parse::<Option<Token![+]>>()?.is_some();
        if !is_on && inside.parse::<Option<Token![-]>>()?.is_none() {
            return Err(
                inside.error("`+` turns a flag on and `-` turns it off; any other is inherited")
            );
        }
        let name: Ident = inside.parse()?;
        if settings.iter().any(|it| it.0 == name) {
            return Err(syn::Error::new(name.span(), format!("the flag `{name}` is set twice")));
        }
        settings.push((name, is_on));
        if !inside.is_empty() {
            inside.parse::<Token![,]>()?;
        }
    }
    Ok(settings)
}

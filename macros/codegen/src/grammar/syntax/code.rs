//! The user's Rust code, and the `span!`, `text!` and `remainder!` calls in it.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Expr, Token, token};

use crate::diagnostic::Place;

/// An expression, kept as the user's own tokens.
#[derive(Clone)]
pub struct Code {
    /// `None` if the expression does not parse.
    pub tokens: Option<TokenStream>,
    pub queries: Vec<Query>,
    pub place: Place,
}

/// A call such as `span!()` or `text!(name)`.
#[derive(Clone)]
pub struct Query {
    pub subject: Subject,
    pub binding: Option<Ident>,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Span,
    Text,
    Remainder,
}

impl Subject {
    pub const ALL: [Self; 3] = [Self::Span, Self::Text, Self::Remainder];

    /// The name of the macro that asks for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Span => "span",
            Self::Text => "text",
            Self::Remainder => "remainder",
        }
    }
}

impl Code {
    pub(super) fn new(tokens: TokenStream) -> Self {
        let place = Place::of(&tokens);
        let tokens = keep_fragments_whole(tokens);
        let mut queries = Vec::new();
        replace_queries(tokens.clone(), &mut |query| {
            queries.push(query.clone());
            TokenStream::new()
        });
        Self { place, tokens: Some(tokens), queries }
    }

    /// The identifier that is all of the code, but for braces and parentheses around it.
    pub fn as_name(&self) -> Option<Ident> {
        let mut trees = self.tokens.clone()?.into_iter();
        loop {
            match (trees.next(), trees.next()) {
                (Some(TokenTree::Ident(name)), None) => return Some(name),
                (Some(TokenTree::Group(group)), None)
                    if group.delimiter() != Delimiter::Bracket =>
                {
                    trees = group.stream().into_iter();
                }
                _ => return None,
            }
        }
    }

    pub(super) fn broken(place: Place) -> Self {
        Self { tokens: None, queries: Vec::new(), place }
    }

    /// Reads an expression.
    pub(super) fn read(input: ParseStream<'_>) -> syn::Result<Self> {
        let start = input.cursor();
        input.parse::<Expr>()?;
        Ok(Self::new(between(start, input.cursor())))
    }

    /// Reads what may follow the `=>` of a `match` arm, and tells whether it ends in a block.
    pub(super) fn read_arm(input: ParseStream<'_>) -> syn::Result<(Self, bool)> {
        let start = input.cursor();
        // A block is left to the compiler, which recovers from mistakes in it.
        let is_block =
            if input.peek(token::Brace) && !input.peek2(Token![.]) && !input.peek2(Token![?]) {
                input.parse::<TokenTree>()?;
                true
            } else {
                matches!(
                    Expr::parse_with_earlier_boundary_rule(input)?,
                    Expr::Block(_)
                        | Expr::Const(_)
                        | Expr::ForLoop(_)
                        | Expr::If(_)
                        | Expr::Loop(_)
                        | Expr::Match(_)
                        | Expr::Unsafe(_)
                        | Expr::While(_)
                )
            };
        Ok((Self::new(between(start, input.cursor())), is_block))
    }

    /// The code, with each query replaced by its answer.
    pub fn answered(&self, answer: &mut dyn FnMut(&Query) -> TokenStream) -> Option<TokenStream> {
        let tokens = self.tokens.clone()?;
        Some(if self.queries.is_empty() { tokens } else { replace_queries(tokens, answer) })
    }
}

/// The tokens from `start` up to `end`.
pub(super) fn between<'a>(mut start: Cursor<'a>, end: Cursor<'a>) -> TokenStream {
    let mut trees = Vec::new();
    while start < end
        && let Some((tree, next)) = start.token_tree()
    {
        trees.push(tree);
        start = next;
    }
    trees.into_iter().collect()
}

/// Puts an operand that a user's macro gave as `$e:expr` in parentheses. The compiler forgets such
/// a fragment's bounds once it has been through a procedural macro, so `$e * 2` could become `1 + 1 * 2`.
fn keep_fragments_whole(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let separates = |at: usize| match trees.get(at) {
        Some(TokenTree::Punct(punct)) => matches!(punct.as_char(), ',' | ';'),
        other => other.is_none(),
    };
    let keep = |(at, tree): (usize, &TokenTree)| {
        let TokenTree::Group(group) = tree else { return tree.clone() };
        let is_operand = !(separates(at.wrapping_sub(1)) && separates(at + 1));
        let (delimiter, span) = match group.delimiter() {
            Delimiter::None if is_operand && has_operator(group.stream()) => {
                (Delimiter::Parenthesis, Span::call_site().located_at(group.span()))
            }
            delimiter => (delimiter, group.span()),
        };
        regroup(delimiter, keep_fragments_whole(group.stream()), span)
    };
    trees.iter().enumerate().map(keep).collect()
}

fn has_operator(fragment: TokenStream) -> bool {
    matches!(
        syn::parse2(fragment),
        Ok(Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::Unary(_))
    )
}

/// How often the identifier `name` stands in `tokens`.
pub fn mentions(tokens: TokenStream, name: &str) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => usize::from(ident == name),
        _ => 0,
    };
    tokens.into_iter().map(count).sum()
}

pub fn regroup(delimiter: Delimiter, tokens: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, tokens);
    group.set_span(span);
    group.into()
}

fn replace_queries(
    tokens: TokenStream,
    answer: &mut dyn FnMut(&Query) -> TokenStream,
) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut output = Vec::with_capacity(trees.len());
    let mut at = 0;
    while at < trees.len() {
        if !follows_path_separator(&trees[..at])
            && let Some(query) = query_at(&trees[at..])
        {
            output.extend(answer(&query));
            at += 3;
            continue;
        }
        output.push(match &trees[at] {
            TokenTree::Group(group) => {
                regroup(group.delimiter(), replace_queries(group.stream(), answer), group.span())
            }
            other => other.clone(),
        });
        at += 1;
    }
    output.into_iter().collect()
}

fn follows_path_separator(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Punct(a), TokenTree::Punct(b)] if a.as_char() == ':' && b.as_char() == ':')
}

/// A call with any other arguments is someone else's macro.
fn query_at(trees: &[TokenTree]) -> Option<Query> {
    let [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(arguments), ..] = trees
    else {
        return None;
    };
    if bang.as_char() != '!' || arguments.delimiter() == Delimiter::None {
        return None;
    }
    let subject = Subject::ALL.into_iter().find(|subject| name == subject.name())?;
    let binding = syn::parse2::<Option<Ident>>(arguments.stream()).ok()?;
    Some(Query { subject, binding, place: Place::from(name.span()).to(arguments.span()) })
}

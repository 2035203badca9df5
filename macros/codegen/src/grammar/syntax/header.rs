//! Reads `pub parser Name<..>(..) for Token<..>;` and its attributes.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Generics, LitInt, Path, Token, Type, TypeParam, WhereClause, parenthesized, token,
};

use super::attributes::{Attributes, arguments, one_of};
use super::words::eat_keyword;
use super::{ExpectedConflicts, Header, Parameter, word};
use crate::diagnostic::{Diagnostics, Place};
use crate::nesting;

/// The most symbols that `#[stack(n)]` may ask for.
const STACK_LIMIT: usize = 1_000_000;

/// Reads only the header, which is enough to find the lexer.
pub fn read_header(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<Header> {
    nesting::check(&tokens).map_err(|error| diagnostics.push(*error)).ok()?;
    let read = |input: ParseStream<'_>| {
        let header = header(input, diagnostics)?;
        input.parse::<TokenStream>()?;
        Ok(header)
    };
    read.parse2(tokens).map_err(|error| diagnostics.push_syntax_error(error)).ok()
}

pub(super) fn header(input: ParseStream<'_>, diagnostics: &mut Diagnostics) -> syn::Result<Header> {
    let mut attributes = Attributes::read(input)?;
    let visibility = input.parse()?;
    if !eat_keyword(input, "parser") {
        return Err(
            input.error("a grammar starts with a header, such as `pub parser Calc for Token;`")
        );
    }
    let name: Ident = input.parse()?;
    let mut generics: Generics = input.parse()?;
    let mut parameters = Vec::new();
    if input.peek(token::Paren) {
        let list;
        parenthesized!(list in input);
        parameters.extend(Punctuated::<Parameter, Token![,]>::parse_terminated(&list)?);
    }
    generics.where_clause = early_where_clause(input)?;
    let declares_tokens = input.peek(Token![;]);
    let lexer = if declares_tokens {
        format_ident!("{}Token", name, span = Span::call_site().located_at(name.span())).into()
    } else if input.parse::<Option<Token![for]>>()?.is_some() {
        lexer_path(input.parse()?)?
    } else {
        return Err(input.error("expected `;`, or `for` and the lexer's enum, such as `for Token`"));
    };
    if generics.where_clause.is_none() {
        generics.where_clause = input.parse()?;
    }
    input.parse::<Token![;]>()?;
    check_shadowing(&generics, &name, &lexer)?;

    let tree = attributes.take("tree", diagnostics, |attribute| {
        let usage = "a name for the enum of kinds, as in `#[tree(Kind)]`";
        Ok(arguments(attribute, usage, Ident::parse))
    });
    // A faulty attribute still stands for a tree, so that the names in the rules add no error.
    let tree = tree.map(|it| {
        let kind = it.map_err(|error| diagnostics.push_syntax_error(error));
        kind.unwrap_or_else(|()| Ident::new("Kind", name.span()))
    });
    let tables = attributes.take("tables", diagnostics, tables);
    let header = Header {
        docs: attributes.take_all("doc"),
        lints: ["allow", "expect", "warn", "deny"]
            .iter()
            .flat_map(|level| attributes.take_all(level))
            .collect(),
        conditions: attributes.take_conditions(diagnostics),
        error: attributes.take("error", diagnostics, |attribute| {
            arguments(attribute, "a type, as in `#[error(EvalError)]`", Type::parse)
        }),
        lalr_only: tables.filter(|it| it.0 == "lalr").map(|it| it.1),
        forks_all: tables.is_some_and(|it| it.0 == "glr"),
        expected_conflicts: attributes.take("expect_conflicts", diagnostics, expected_conflicts),
        tree,
        stack: attributes.take("stack", diagnostics, stack),
        visibility,
        name,
        generics,
        parameters,
        lexer,
        declares_tokens,
    };
    attributes.finish("the header", diagnostics);
    Ok(header)
}

/// The clause may follow the parameters, as in a function, or the lexer, as in an `impl`.
fn early_where_clause(input: ParseStream<'_>) -> syn::Result<Option<WhereClause>> {
    if !input.peek(Token![where]) {
        return Ok(None);
    }
    let at_lexer = || input.peek(Token![for]) && !input.peek2(Token![<]);
    let mut clause = TokenStream::new();
    while !(input.is_empty() || input.peek(Token![;]) || at_lexer()) {
        clause.extend([input.parse::<TokenTree>()?]);
    }
    syn::parse2(clause)
}

impl Parse for Parameter {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (mutability, name) = (input.parse()?, input.parse()?);
        input.parse::<Token![:]>()?;
        Ok(Self { mutability, name, ty: input.parse()? })
    }
}

fn lexer_path(ty: Type) -> syn::Result<Path> {
    match ty {
        Type::Group(group) => lexer_path(*group.elem),
        Type::Path(path) if path.qself.is_none() => Ok(path.path),
        other => Err(syn::Error::new_spanned(other, "expected the path of a `#[lexer]` enum")),
    }
}

/// The generated code is sound only if these names mean the same inside the generics as outside.
fn check_shadowing(generics: &Generics, name: &Ident, lexer: &Path) -> syn::Result<()> {
    let hides = |parameter: &Ident, other: &Ident| word(parameter) == word(other);
    for TypeParam { ident, .. } in generics.type_params() {
        let hidden = if hides(ident, name) {
            "the parser"
        } else if lexer.segments.first().is_some_and(|first| hides(ident, &first.ident)) {
            "the lexer"
        } else if has_word(lexer.to_token_stream(), ident) {
            let message = format!(
                "the lexer cannot depend on the parameter `{ident}`, since the tables are built for one enum"
            );
            return Err(syn::Error::new_spanned(lexer, message));
        } else {
            continue;
        };
        let message = format!("the parameter `{ident}` hides {hidden}; give it another name");
        return Err(syn::Error::new(ident.span(), message));
    }
    Ok(())
}

/// Whether `name` stands in `tokens` as other than a lifetime or a later segment of a path.
pub(super) fn has_word(tokens: TokenStream, name: &Ident) -> bool {
    let mut is_own = true;
    tokens.into_iter().any(|tree| match (std::mem::replace(&mut is_own, true), tree) {
        (_, TokenTree::Group(group)) => has_word(group.stream(), name),
        (true, TokenTree::Ident(other)) => word(&other) == word(name),
        (_, TokenTree::Punct(mark)) => {
            is_own = !matches!(mark.as_char(), '\'' | ':');
            false
        }
        _ => false,
    })
}

fn tables(attribute: &Attribute) -> syn::Result<(&'static str, Place)> {
    const METHODS: [&str; 3] = ["lalr", "ielr", "glr"];
    let usage = "`#[tables(lalr)]`, `#[tables(glr)]`, or `#[tables(ielr)]`, which is the default";
    let method = arguments(attribute, usage, |input: ParseStream<'_>| one_of(input, &METHODS))?;
    Ok((METHODS[method], Place::of(attribute)))
}

fn expected_conflicts(attribute: &Attribute) -> syn::Result<ExpectedConflicts> {
    let usage = "`#[expect_conflicts(shift_reduce = 3, reduce_reduce = 1)]`, with either or both";
    let counts = arguments(attribute, usage, |input: ParseStream<'_>| {
        let mut counts = [None; 2];
        loop {
            let kind = one_of(input, &["shift_reduce", "reduce_reduce"])?;
            input.parse::<Token![=]>()?;
            if counts[kind].replace(input.parse::<LitInt>()?.base10_parse()?).is_some() {
                return Err(input.error("given twice"));
            }
            if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
                return Ok(counts);
            }
        }
    })?;
    let [shift_reduce, reduce_reduce] = counts.map(Option::unwrap_or_default);
    Ok(ExpectedConflicts { shift_reduce, reduce_reduce, place: Place::of(attribute) })
}

fn stack(attribute: &Attribute) -> syn::Result<usize> {
    let count = arguments(attribute, "a number of symbols, as in `#[stack(256)]`", LitInt::parse)?;
    count.base10_parse().ok().filter(|count| (1..=STACK_LIMIT).contains(count)).ok_or_else(|| {
        let message =
            format!("the inline stack holds from 1 symbol up to the limit of {STACK_LIMIT}");
        syn::Error::new(count.span(), message)
    })
}

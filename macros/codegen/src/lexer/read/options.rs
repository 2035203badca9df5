//! The arguments of `#[lexer]`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Path, Type};
use tablature_automata::lex::pattern::Case;

use super::arguments::{self, Arguments, Result};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::lexer::Options;
use crate::lifetimes::free_in;

const OPTIONS: [&str; 8] =
    ["bytes", "extras", "error", "from", "ignore_case", "ignore_ascii_case", "keep_bom", "crate"];

pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Options {
    let mut options = Options {
        reads_bytes: false,
        keeps_bom: false,
        case: Case::Exact,
        extras: None,
        error: None,
        from: None,
        runtime: quote!(::tablature),
    };
    let read = |input: ParseStream<'_>| {
        let result = list(input, &mut options);
        // Callbacks rely on the options after a wrong one, so those are read too, in silence.
        while let Ok(token) = input.parse::<TokenTree>() {
            if is_mark(&token, ',') {
                _ = list(input, &mut options);
            }
        }
        result
    };
    let mut result = None;
    let parsed =
        (|input: ParseStream<'_>| arguments::finish(input, read, &mut result)).parse2(tokens);
    arguments::report(parsed, result, diagnostics);
    options
}

fn list(input: ParseStream<'_>, options: &mut Options) -> Result<()> {
    let mut arguments = Arguments::new(input, "`#[lexer]`", &OPTIONS);
    while let Some(option) = arguments.next()? {
        match option {
            "bytes" => options.reads_bytes = true,
            "keep_bom" => options.keeps_bom = true,
            "extras" => options.extras = Some(whole_type(arguments.value("Type")?)?),
            "error" => options.error = Some(error_type(whole_type(arguments.value("Type")?)?)?),
            "from" => options.from = Some(whole_type(arguments.value("Type")?)?),
            "crate" => {
                options.runtime =
                    arguments.value("path")?.call(Path::parse_mod_style)?.into_token_stream();
            }
            _ => options.case = arguments.case()?,
        }
    }
    Ok(())
}

/// syn lets a type end with `+`, which would take in what the expansion writes after it.
fn whole_type(input: ParseStream<'_>) -> Result<Type> {
    let ty: Type = input.parse()?;
    match ty.to_token_stream().into_iter().last().filter(|last| is_mark(last, '+')) {
        Some(plus) => Err(Diagnostic::error(plus.span(), "a type cannot end with `+`").into()),
        None => Ok(ty),
    }
}

fn error_type(ty: Type) -> Result<Type> {
    let is_elided = matches!(&ty, Type::Reference(reference) if reference.lifetime.is_none());
    if is_elided || !free_in(ty.to_token_stream()).is_empty() {
        let error = Diagnostic::error(Place::of(&ty), "a lexer's error type cannot borrow");
        let help = "errors outlive the source, so keep a `Span`, an owned copy or a `&'static str`";
        return Err(error.help(help).into());
    }
    Ok(ty)
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

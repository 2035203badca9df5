//! The arguments of `#[token]`, `#[regex]` and `#[skip]`.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Lit, Token, token};

use super::arguments::{Arguments, Failure, Result, bare_name, has_more, name_of, one_or_list};
use super::modes;
use crate::diagnostic::Diagnostic;
use crate::lexer::{Declaration, ModeChange, Options, Rule, Text};

const OPTIONS: [&str; 10] = [
    "callback",
    "ignore_case",
    "ignore_ascii_case",
    "mode",
    "push",
    "pop",
    "switch",
    "followed_by",
    "not_followed_by",
    "except",
];

pub fn read(
    input: ParseStream<'_>,
    kind: Option<usize>,
    is_literal: bool,
    declaration: &Declaration,
) -> Result<Rule> {
    let options = &declaration.options;
    let mut rule = Rule {
        kind,
        text: if is_literal {
            literal_text(input, options)?.0
        } else {
            pattern_text(input, options)?
        },
        is_literal,
        callback: None,
        case: options.case,
        modes: vec![0],
        change: None,
        followed_by: None,
        not_followed_by: None,
        except: None,
    };
    if has_more(input)? && !starts_option(input) {
        rule.callback = Some(input.parse()?);
        has_more(input)?;
    }
    let mode = |input: ParseStream<'_>| {
        modes::find(&bare_name(input)?, &declaration.modes).map_err(Failure::Meaning)
    };
    let mut arguments = Arguments::new(input, "a rule", &OPTIONS);
    while let Some(option) = arguments.next()? {
        arguments.exclude(&["push", "pop", "switch"])?;
        let pattern = || pattern_text(arguments.value("\"regex\"")?, options).map(Some);
        match option {
            "callback" if rule.callback.is_some() => {
                return Err(arguments.error("a rule has one callback at most").into());
            }
            "callback" => rule.callback = Some(arguments.value("|lex| ..")?.parse()?),
            "mode" => rule.modes = one_or_list(arguments.value("Main")?, mode)?,
            "push" => rule.change = Some(ModeChange::Push(mode(arguments.value("Main")?)?)),
            "pop" => rule.change = Some(ModeChange::Pop),
            "switch" => rule.change = Some(ModeChange::Switch(mode(arguments.value("Main")?)?)),
            "followed_by" => rule.followed_by = pattern()?,
            "not_followed_by" => rule.not_followed_by = pattern()?,
            "except" => rule.except = pattern()?,
            _ => rule.case = arguments.case()?,
        }
        if rule.modes.is_empty() {
            return Err(arguments.error("a rule needs at least one mode").into());
        }
    }
    Ok(rule)
}

/// Whether the second argument is meant as an option. If not, it is the callback.
fn starts_option(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let Ok(name) = ahead.call(Ident::parse_any).map(|name| name_of(&name)) else { return false };
    let stands_alone = ahead.is_empty() || ahead.peek(Token![,]);
    ahead.peek(Token![=])
        || (stands_alone && name != "callback" && OPTIONS.contains(&name.as_str()))
        || (name == "ignore" && ahead.peek(token::Paren))
}

/// A pattern. In a byte string, each byte beyond ASCII stands for itself.
pub fn pattern_text(input: ParseStream<'_>, options: &Options) -> Result<Text> {
    let (mut text, is_byte_string) = literal_text(input, options)?;
    if is_byte_string && options.reads_bytes {
        let escape =
            |&byte: &u8| if byte.is_ascii() { vec![byte] } else { format!("\\x{byte:02X}").into() };
        text.bytes = text.bytes.iter().flat_map(escape).collect();
    }
    Ok(text)
}

/// A string, and whether it was written as a byte string.
pub fn literal_text(input: ParseStream<'_>, options: &Options) -> Result<(Text, bool)> {
    let span = input.span();
    let (bytes, span, is_byte_string) = match input.parse() {
        Ok(Lit::Str(text)) if text.suffix().is_empty() => (text.value().into(), text.span(), false),
        Ok(Lit::ByteStr(text)) if text.suffix().is_empty() => (text.value(), text.span(), true),
        _ => return Err(Diagnostic::error(span, "expected a string literal").into()),
    };
    if !options.reads_bytes && str::from_utf8(&bytes).is_err() {
        let error = Diagnostic::error(span, "this is not UTF-8, so it cannot occur in a `str`");
        return Err(error.help("to lex a `&[u8]`, write `#[lexer(bytes)]`").into());
    }
    Ok((Text { bytes, span }, is_byte_string))
}

//! The arguments of `#[token]`, `#[regex]` and `#[skip]`.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Expr, Lit, Token, token};

use super::arguments::{Arguments, Failure, Result, bare_name, has_more, name_of, one_or_list};
use super::modes;
use crate::diagnostic::{Diagnostic, Place};
use crate::lexer::{Declaration, Grouping, ModeChange, Options, Rule, Text};

const OPTIONS: [&str; 12] = [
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
    "payload",
    "captures",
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
        grouping: None,
    };
    if has_more(input)? && !starts_option(input) {
        rule.callback = Some(input.parse()?);
        has_more(input)?;
    }
    // `captures` in the callback's place is the name of a function, unless a callback follows.
    let captures = rule.callback.as_ref().and_then(lone_captures);
    if captures.is_some() && !input.is_empty() && !starts_option(input) {
        (rule.callback, rule.grouping) = (Some(input.parse()?), captures.map(Grouping::Captures));
        has_more(input)?;
    }
    let mode = |input: ParseStream<'_>| {
        modes::find(&bare_name(input)?, &declaration.modes).map_err(Failure::Meaning)
    };
    let mut arguments = Arguments::new(input, "a rule", &OPTIONS);
    while let Some(option) = arguments.next()? {
        arguments.exclude(&["push", "pop", "switch"])?;
        arguments.exclude(&["payload", "captures"])?;
        let pattern = || pattern_text(arguments.value("\"regex\"")?, options).map(Some);
        match option {
            "callback" => {
                let first = rule.callback.replace(arguments.value("|lex| ..")?.parse()?);
                match captures.filter(|_| rule.grouping.is_none()) {
                    Some(span) => rule.grouping = Some(Grouping::Captures(span)),
                    None if first.is_none() => {}
                    None => return Err(arguments.error("a rule has one callback at most").into()),
                }
            }
            "payload" => {
                let name = arguments.value("group")?.call(Ident::parse_any)?;
                rule.grouping = Some(Grouping::Payload(name_of(&name), name.span()));
            }
            "captures" => rule.grouping = Some(Grouping::Captures(arguments.span)),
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
    misplaced_grouping(&rule)
        .or_else(|| skip_of_logos(&rule))
        .map_or(Ok(rule), |error| Err(error.into()))
}

fn lone_captures(callback: &Expr) -> Option<Span> {
    let Expr::Path(callback) = callback else { return None };
    callback.path.get_ident().filter(|name| *name == "captures").map(Ident::span)
}

fn skip_of_logos(rule: &Rule) -> Option<Diagnostic> {
    let Some(Expr::Path(callback)) = &rule.callback else { return None };
    let names = &callback.path.segments;
    (names.len() == 2 && names[0].ident == "logos" && names[1].ident == "skip").then(|| {
        Diagnostic::error(Place::of(callback), "text is not skipped by a variant")
            .help("write `#[skip(\"regex\")]` on the enum, and remove this rule")
    })
}

fn misplaced_grouping(rule: &Rule) -> Option<Diagnostic> {
    let (span, title, help) = match *rule.grouping.as_ref()? {
        Grouping::Payload(_, span) | Grouping::Captures(span) if rule.is_literal => {
            (span, "a `#[token]` has no groups", "write a `#[regex]`, with `(?<name>..)` in it")
        }
        Grouping::Payload(_, span) if rule.callback.is_some() => (
            span,
            "`payload` cannot be combined with a callback",
            "write `captures` in its place, and call `lex.capture(\"name\")`",
        ),
        Grouping::Payload(_, span) if rule.kind.is_none() => {
            (span, "a skip has no payload", "remove the option")
        }
        Grouping::Captures(span) if rule.callback.is_none() => (
            span,
            "`captures` needs a callback",
            "to make the payload from one group, write `payload = name`",
        ),
        _ => return None,
    };
    Some(Diagnostic::error(span, title).help(help))
}

/// Whether the second argument is meant as an option. If not, it is the callback.
fn starts_option(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let Ok(name) = ahead.call(Ident::parse_any).map(|name| name_of(&name)) else { return false };
    let stands_alone = ahead.is_empty() || ahead.peek(Token![,]);
    ahead.peek(Token![=])
        || (stands_alone
            && !["callback", "payload", "captures"].contains(&name.as_str())
            && OPTIONS.contains(&name.as_str()))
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
    let (span, is_named) = (input.span(), input.peek(Ident::peek_any) || input.peek(Token![::]));
    let (bytes, span, is_byte_string) = match input.parse() {
        Ok(Lit::Str(text)) if text.suffix().is_empty() => (text.value().into(), text.span(), false),
        Ok(Lit::ByteStr(text)) if text.suffix().is_empty() => (text.value(), text.span(), true),
        _ => return Err(not_a_string(span, is_named).into()),
    };
    if !options.reads_bytes && str::from_utf8(&bytes).is_err() {
        let error = Diagnostic::error(span, "this is not UTF-8, so it cannot occur in a `str`");
        return Err(error.help("to lex a `&[u8]`, write `#[lexer(bytes)]`").into());
    }
    Ok((Text { bytes, span }, is_byte_string))
}

fn not_a_string(span: Span, is_named: bool) -> Diagnostic {
    let error = Diagnostic::error(span, "expected a string literal");
    if !is_named {
        return error;
    }
    error
        .note("the lexer is built before constants have values and before other macros expand")
        .help("name the pattern on the enum with `#[define(name = \"..\")]`, and use it as `(?&name)`")
        .help("to share it between lexers, declare them in a `macro_rules!` that writes the `#[define]`")
}

//! Recognises the syntax of other tools and of Rust, and says how a grammar writes the same.

use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Token, token};

use super::word;

pub(super) const RULE_USAGE: &str = "a rule is written `rule name -> Type { alternatives }`";

/// Why what comes next cannot start a symbol, if it is a bracket or punctuation.
pub(super) fn instead_of_symbol(input: ParseStream<'_>) -> Option<String> {
    if input.peek(token::Bracket) {
        return Some("an optional part is written `(a b)?`".into());
    }
    let (punct, _) = input.cursor().punct()?;
    let message = match punct.as_char() {
        '|' | ';' => "alternatives are separated by commas",
        '#' if ends_after_attributes(input) => "an attribute stands before its alternative",
        '#' => "expected `,` before the next alternative",
        '%' => "`%prec X` is written `#[prec(X)]` before the alternative, and `%empty` is `()`",
        ':' if input.peek(Token![::]) => "a token is named by its variant alone, without a path",
        ':' => "a binding is `name:symbol`, or `(a, b):symbol` for a tuple",
        '<' => "a binding is written `name:symbol`",
        '-' if input.peek(Token![->]) => "an action follows `=>`",
        '=' if !input.peek(Token![=>]) => {
            "a binding is written `name:symbol`, and a token stands in quotes, as in \"=\""
        }
        '=' | ',' | '>' => return None,
        other => return Some(format!("a token stands in quotes, as in \"{other}\"")),
    };
    Some(message.into())
}

fn ends_after_attributes(input: ParseStream<'_>) -> bool {
    let rest = input.fork();
    Attribute::parse_outer(&rest).is_ok()
        && (rest.is_empty() || rest.peek(Token![,]) || rest.peek(Token![=>]))
}

/// Why what comes next cannot start an item, if it is a known mistake.
pub(super) fn instead_of_item(input: ParseStream<'_>) -> Option<&'static str> {
    if input.peek(Token![;]) || input.peek(Token![,]) {
        return Some("no `;` or `,` follows the braces of a rule or a block");
    }
    let rest = input.fork();
    if rest.peek(Token![%]) {
        rest.parse::<TokenTree>().ok()?;
    }
    let name = word(&Ident::parse_any(&rest).ok()?);
    let starts_rule = rest.peek(token::Brace)
        || rest.peek(Token![->])
        || rest.peek(Token![:])
        || rest.peek(Token![=]);
    match name.as_str() {
        _ if starts_rule => Some(RULE_USAGE),
        "left" | "right" | "nonassoc" | "level" => {
            Some("levels stand in one block, as in `precedence { left \"+\" \"-\"; left \"*\"; }`")
        }
        "parser" => Some("a grammar has one header, and each `pub rule` is an entry point"),
        "use" | "fn" | "struct" | "enum" | "type" | "const" | "static" | "impl" => {
            Some("Rust's items stand outside `grammar!`, where the actions can see them")
        }
        _ => None,
    }
}

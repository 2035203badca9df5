//! Recognises the syntax of other tools and of Rust, and says how a grammar writes the same.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Token, token};

use super::exits::is_mark;
use super::{Name, word};
use crate::diagnostic::{Diagnostic, Place};

pub(super) const RULE_USAGE: &str = "a rule is written `rule name -> Type { alternatives }`";
const COMMAS: &str = "alternatives are separated by commas";
const POSITIONS: &str = "there is no `@L` or `@R`; in the action, use `span!()` or `span!(name)`, which have a `start` and an `end`";

/// What other libraries call the things that a grammar has a notation for.
const NAMES: [(&str, &str); 9] = [
    (
        "sep_by sep_by1 sepby sep_end_by sep_list separated separated_by separated_list separated_list0 separated_list1 separated_nonempty_list punctuated comma comma_list comma_separated list",
        "a list with separators is `list0<item, \",\">`, or `list1` for at least one; `list0_trailing` lets one follow the last item",
    ),
    (
        "many many0 many1 repeat repeated nonempty_list zero_or_more one_or_more",
        "a repetition is written `item*`, or `item+` for at least one",
    ),
    ("opt option optional maybe or_not", "an optional part is written `item?`"),
    ("alt choice or one_of", "a choice is written `(a | b)`"),
    (
        "seq then pair tuple delimited delimited_by preceded terminated between ignore_then then_ignore",
        "symbols stand side by side, as in `\"(\" item \")\"`, and those without a value drop out",
    ),
    ("tag just", "a token is written as its text in quotes"),
    ("map map_res to", "a value is made by an action, as in `n:Number => f(n)`"),
    (
        "_ __ ws whitespace multispace0 padded",
        "the lexer drops white space, by `#[skip(r\"\\s+\")]` on its enum",
    ),
    ("soi", "leave it out: a `pub rule` always reads from the start of the input"),
];

/// How to write what another library calls `name`.
pub fn instead_of_name(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    NAMES.iter().find(|(names, _)| names.split(' ').any(|it| it == name)).map(|it| it.1)
}

/// Refuses a call such as `sep_by(item, ",")`. No group holds a comma, so it is no sequence.
pub(super) fn foreign_call(name: &Name, input: ParseStream<'_>) -> syn::Result<()> {
    if let Some((inside, ..)) = input.cursor().group(Delimiter::Parenthesis)
        && let Some(cure) = instead_of_name(&name.spelling.to_string())
        && has_bare_comma(inside.token_stream())
    {
        return Err(syn::Error::new(name.place.first, cure));
    }
    Ok(())
}

fn has_bare_comma(tokens: TokenStream) -> bool {
    tokens.into_iter().take_while(|it| !is_mark(it, '<')).any(|it| is_mark(&it, ','))
}

/// The first of LALRPOP's `<>` and yacc's `$1` and `$$` in the body of a rule.
pub(super) fn foreign_placeholder(body: TokenStream) -> Option<Diagnostic> {
    let trees: Vec<TokenTree> = body.into_iter().collect();
    trees.iter().enumerate().find_map(|(at, tree)| {
        let (before, next) = (trees.get(at.wrapping_sub(1)), trees.get(at + 1));
        let title = match (tree, next) {
            // Another macro's input need not be Rust.
            (TokenTree::Group(group), _)
                if group.delimiter() != Delimiter::Bracket
                    && before.is_some_and(|it| is_mark(it, '!')) =>
            {
                return None;
            }
            (TokenTree::Group(group), _) => return foreign_placeholder(group.stream()),
            (_, Some(TokenTree::Literal(number))) if is_mark(tree, '$') => {
                format!("there is no `${number}`")
            }
            (_, Some(next)) if is_mark(tree, '$') && is_mark(next, '$') => {
                "there is no `$$`: the action's value is the rule's".into()
            }
            // `Type<>` and `path::<>` are Rust.
            _ if before.is_some_and(|it| matches!(it, TokenTree::Ident(_)) || is_mark(it, ':')) => {
                return None;
            }
            (_, Some(next)) if is_mark(tree, '<') && is_mark(next, '>') => {
                "there is no `<>`".into()
            }
            _ => return None,
        };
        let error = Diagnostic::error(Place::from(tree.span()).to(next?.span()), title);
        Some(error.help("give each value a name, as in `l:expr \"+\" r:expr => l + r`"))
    })
}

/// Why what follows a `=>` is no action, if it is a known mistake.
pub(super) fn instead_of_action(input: ParseStream<'_>) -> Option<&'static str> {
    match input.cursor().punct()?.0.as_char() {
        '?' => Some(
            "there is no `=>?`; any action may use `?` or `return Err(..)`, with `#[error(Type)]` before `parser`",
        ),
        '@' => Some(POSITIONS),
        _ => None,
    }
}

/// An action that does not parse may have run on over a `|` into the next alternative.
pub(super) fn bar_in_action(mut at: Cursor<'_>) -> Option<syn::Error> {
    let (mut bar, mut is_joined) = (None, false);
    let is_closure = at.punct().is_some_and(|it| it.0.as_char() == '|')
        || at.ident().is_some_and(|it| it.0 == "move");
    while let Some((tree, next)) = at.token_tree().filter(|_| !is_closure) {
        let is_joint = matches!(&tree, TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
        if is_mark(&tree, ',') || is_joint && is_mark(&tree, '=') {
            break;
        } else if is_mark(&tree, '|') && !is_joint && !is_joined {
            bar = bar.or(Some(tree.span()));
        }
        (at, is_joined) = (next, is_joint);
    }
    bar.map(|span| syn::Error::new(span, COMMAS))
}

/// Why what comes next cannot start a symbol, if it is a bracket or punctuation.
pub(super) fn instead_of_symbol(input: ParseStream<'_>) -> Option<String> {
    if input.peek(token::Bracket) {
        return Some("an optional part is written `(a b)?`, and a class of characters belongs in a token's pattern".into());
    }
    let (punct, rest) = input.cursor().punct()?;
    let message = match punct.as_char() {
        '|' | ';' => COMMAS,
        '/' => {
            "alternatives are separated by commas and have no order, and a token stands in quotes, as in \"/\""
        }
        '~' => {
            "symbols stand side by side, with no `~` between them, and a token stands in quotes, as in \"~\""
        }
        '&' => "only `!x` looks ahead, and a token stands in quotes, as in \"&\"",
        '@' => POSITIONS,
        '$' => {
            "an action gets the text of its symbols from `text!()`, or of one from `text!(name)`"
        }
        '.' => (rest.ident().and_then(|(method, _)| instead_of_name(&word(&method))))
            .unwrap_or("a symbol has no methods, and a token stands in quotes, as in \".\""),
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
        || rest.peek(Token![=])
        || rest.peek(Token![<]);
    match name.as_str() {
        "extern" | "match" => Some(
            "tokens are the variants of a `#[lexer]` enum, or with no `for` are declared as in `token Number(f64) = r\"[0-9]+\";`",
        ),
        "start" if !starts_rule => Some("each `pub rule` is an entry point"),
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

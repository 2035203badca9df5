//! Messages for what the automata library reports.

use tablature_automata::lex::pattern::{self, Fault, MAX_DEPTH};
use tablature_automata::lex::{Loser, TooLarge};

use super::declaration::shown;
use super::{Declaration, Rule, Text};
use crate::diagnostic::{Diagnostic, Place, printable};

/// How many characters of a pattern or a sample a message quotes in one piece.
const WINDOW: usize = 40;

pub fn fault(error: &pattern::Error, text: &Text, declaration: &Declaration) -> Diagnostic {
    let (title, help) = match &error.fault {
        Fault::Syntax(problem) => (format!("invalid pattern: {problem}"), None),
        Fault::BackReference => (
            "a pattern cannot hold a back-reference".into(),
            Some(
                "write one alternative for each case, or match the opener and find its closer in a callback",
            ),
        ),
        Fault::LookAhead => (
            "a pattern cannot hold a look-ahead".into(),
            Some("use the option `followed_by = \"..\"` or `not_followed_by = \"..\"`"),
        ),
        Fault::LookBehind => (
            "a pattern cannot hold a look-behind".into(),
            Some("use `^` or `\\b`, or a mode that the token before switches to"),
        ),
        Fault::UnknownName(name) => (format!("unknown named pattern `{name}`"), None),
        Fault::Recursion(name) => (
            format!("the named pattern `{name}` uses itself"),
            Some("for text that nests, use modes with `push` and `pop`"),
        ),
        Fault::NameInClass => (
            "a named pattern cannot stand inside a class".into(),
            Some("use a choice, as in `((?&name)|[a-z])`"),
        ),
        Fault::UnicodeInBytes => (
            "this needs Unicode, but classes match bytes here".into(),
            Some("to match a character in UTF-8, put the class in `(?u:..)`"),
        ),
        Fault::PartOfCharacter => (
            "without Unicode, this could match part of a character".into(),
            Some("remove `(?-u)`, or lex a `&[u8]` with `#[lexer(bytes)]`"),
        ),
        Fault::EmptyClass => ("this class matches nothing".into(), None),
        Fault::TooDeep => {
            (format!("this pattern nests too deeply: the limit is {MAX_DEPTH} levels"), None)
        }
        Fault::TooManyClasses(limit) => (
            format!("the lexer's classes are too large: the limit is {limit} ranges in all"),
            Some("a class that is written the same way each time counts once"),
        ),
    };
    let [line, carets] = pointer(&text.shown(), error.range.clone());
    let mut diagnostic = Diagnostic::error(text.span, title).note(line).note(carets);
    diagnostic.helps.extend(help.map(String::from));
    let Fault::UnknownName(name) = &error.fault else { return diagnostic };
    match diagnostic.suggest(name, declaration.definitions.iter().map(|it| it.name.as_str())) {
        it if it.helps.is_empty() => {
            it.help(format!("define it on the enum with `#[define({name} = \"..\")]`"))
        }
        it => it,
    }
}

/// The part of `text` around `range`, and a line of carets beneath that range.
fn pointer(text: &str, range: std::ops::Range<usize>) -> [String; 2] {
    let (head, rest) = text.split_at_checked(range.start).unwrap_or(("", text));
    let (middle, tail) = rest.split_at_checked(range.len()).unwrap_or((rest, ""));
    let head = match head.char_indices().nth_back(WINDOW) {
        Some((cut, _)) => format!("...{}", printable(&head[cut..])),
        None => printable(head),
    };
    let middle = clipped(middle);
    let carets = " ".repeat(head.chars().count()) + &"^".repeat(middle.chars().count().max(1));
    [head + &middle + &clipped(tail), carets]
}

fn clipped(text: &str) -> String {
    match text.char_indices().nth(WINDOW) {
        Some((cut, _)) => format!("{}...", printable(&text[..cut])),
        None => printable(text),
    }
}

pub fn too_large(error: TooLarge, declaration: &Declaration) -> Diagnostic {
    let rule = &declaration.rules[error.rule.index()];
    let limit = error.limit;
    let title =
        format!("{} makes the lexer too large: the limit is {limit}", describe(rule, declaration));
    Diagnostic::error(rule.text.span, title).help(
        "match a looser pattern, without large counted repeats, and check the lexeme in a callback",
    )
}

pub fn loser(loser: &Loser, declaration: &Declaration) -> Diagnostic {
    let rule = &declaration.rules[loser.rule.index()];
    let title = format!("{} can never win", describe(rule, declaration));
    let error = Diagnostic::error(rule.text.span, title);
    let Some((sample, winner)) = &loser.example else {
        return error.note("with its anchors, contexts and `except`, it matches no text at all");
    };
    let winner = &declaration.rules[winner.index()];
    let (sample, line) = (clipped(&shown(sample)), Place::from(winner.text.span).line());
    let help = match (winner.is_literal, rule.is_literal, winner.kind) {
        (true, false, _) => "on a tie a literal beats a pattern; remove one of the two",
        (false, _, None) => {
            "on a tie a skip beats a pattern; make this rule a `#[token]`, or give the skip an `except`"
        }
        _ => "on a tie the earlier rule wins; move this one up, or remove it",
    };
    let help = opposite_context(rule, winner).map_or(help.into(), |option| {
        let other = match (winner.is_literal, rule.is_literal) {
            (true, false) => "write this one as a `#[token]` and put it first",
            _ => "put this one first",
        };
        format!("a context wins no tie; give the other rule `{option}`, or {other}")
    });
    error
        .note(format!(
            "another rule takes every text that it matches: `{sample}` goes to {} on line {line}",
            describe(winner, declaration)
        ))
        .label(winner.text.span, format!("this takes `{sample}`"))
        .help(help)
}

/// The option that would leave `rule` the places where its context holds, if `winner` has none.
fn opposite_context(rule: &Rule, winner: &Rule) -> Option<String> {
    let (option, context) = match (&rule.followed_by, &rule.not_followed_by) {
        _ if winner.followed_by.is_some() || winner.not_followed_by.is_some() => return None,
        (Some(context), None) => ("not_followed_by", context),
        (None, Some(context)) => ("followed_by", context),
        _ => return None,
    };
    Some(format!("{option} = {:?}", context.shown()))
}

fn describe(rule: &Rule, declaration: &Declaration) -> String {
    let text = clipped(&rule.text.shown());
    match rule.kind {
        Some(kind) => format!("the rule `{text}` of `{}`", declaration.variants[kind].name),
        None => format!("the skip `{text}`"),
    }
}

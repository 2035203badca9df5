//! What an action does, as far as a rule can say it.

use super::read::{Condition, File};
use crate::import::c;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// A name or a number.
    Named(String),
    Character(u8),
    /// `yytext[0]`. Once rules are split by that, it stands for the characters that are left.
    FirstByte,
    /// Whatever else the action on this line returns.
    Computed(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Switch(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug, Default)]
pub struct Action {
    /// `None` for a skip.
    pub token: Option<Token>,
    pub change: Option<Change>,
    /// Whether it ends the scan, which no rule can.
    pub terminates: bool,
    /// Whether it does more than the above says.
    pub is_partial: bool,
    /// All that it may return.
    pub returned: Vec<Token>,
    /// How to port those of flex's macros that it uses.
    pub hints: Vec<&'static str>,
}

const HINTS: [(&str, &str); 7] = [
    ("yylval", "give the variant a field in place of `yylval`"),
    ("yyless", "`yyless(n)` is `lex.keep(n)`, for an `n` of at least 1"),
    ("input", "in place of `input()`, use `lex.remainder()` and `lex.bump(n)`"),
    ("yyinput", "in place of `yyinput()`, use `lex.remainder()` and `lex.bump(n)`"),
    ("yymore", "in place of `yymore()`, match the whole token, or keep its start in `lex.extras`"),
    ("unput", "text cannot be changed: `lex.keep(n)` gives back only what was matched"),
    ("REJECT", "in place of `REJECT`, narrow the rule with `except` or `not_followed_by`"),
];

/// Reads the action on `line`. `is_token` tells of a name in lower case that it is no variable.
pub fn read(source: &str, line: usize, file: &File, is_token: &dyn Fn(&str) -> bool) -> Action {
    let (mut action, conditions) = (Action::default(), &file.conditions);
    let statements = statements(source, &mut action.is_partial);
    let is_plain = statements
        .iter()
        .all(|(words, _)| words[0] == "return" || change(words, conditions).is_some());
    let mut has_ended = false;
    for (words, is_certain) in &statements {
        action.is_partial |= has_ended || !is_certain;
        let returned = words.iter().position(|&word| word == "return");
        let value = returned.map(|at| bare(&words[at + 1..]));
        let is_macro = file.returning_macros.iter().any(|name| name == words[0]);
        let (returned, value) =
            if is_macro { (Some(0), Some(&words[..])) } else { (returned, value) };
        let call = value.and_then(token_of_call);
        let value = call.as_ref().map(|(name, _)| std::slice::from_ref(name)).or(value);
        action.is_partial |= call.is_some_and(|(_, does_more)| does_more || is_macro);
        match (value, change(words, conditions), bare(words)) {
            (Some(["0" | "EOF" | "YYEOF" | "YY_NULL" | r"'\0'"]), ..)
            | (_, _, ["yyterminate", "(", ")"]) => {
                action.terminates = true;
            }
            (Some(value), ..) => {
                let token = token(value, &|name| is_plain || is_token(name))
                    .filter(|_| !is_macro || call.is_some());
                action.is_partial |= token.is_none();
                action.returned.extend(token.clone());
                if !has_ended {
                    action.token = token.or(Some(Token::Computed(line)));
                }
            }
            (_, Some(change), _) if *is_certain && !has_ended => {
                action.is_partial |= action.change.replace(change).is_some();
            }
            (_, _, ["break" | "YY_BREAK"]) => has_ended |= *is_certain,
            _ => action.is_partial = true,
        }
        action.is_partial |= returned > Some(0);
        has_ended |= *is_certain && returned == Some(0);
    }
    let uses = |name| statements.iter().any(|(words, _)| words.contains(&name));
    action.hints = HINTS.iter().filter(|(name, _)| uses(*name)).map(|&(_, hint)| hint).collect();
    action
}

/// The words between semicolons and braces, and whether no condition or loop guards them. Lines
/// for the preprocessor are left out, and noted.
fn statements<'c>(source: &'c str, has_directives: &mut bool) -> Vec<(Vec<&'c str>, bool)> {
    let (mut statements, mut words) = (Vec::new(), Vec::new());
    // For each open brace, whether it is a plain block. Then how many are not, and the open `#if`s.
    let (mut braces, mut guards, mut conditionals) = (Vec::new(), 0, 0usize);
    let mut rest = c::words(source).map(|(_, word)| word).chain([";"]);
    while let Some(word) = rest.next() {
        match word {
            "\n" => {}
            "#" => {
                *has_directives = true;
                let line: Vec<_> = rest.by_ref().take_while(|&word| word != "\n").collect();
                match line.first() {
                    Some(&("if" | "ifdef" | "ifndef")) => conditionals += 1,
                    Some(&"endif") => conditionals = conditionals.saturating_sub(1),
                    _ => {}
                }
            }
            ";" | "{" | "}" => {
                let is_plain = words.is_empty();
                if !is_plain {
                    statements.push((std::mem::take(&mut words), guards + conditionals == 0));
                }
                if word == "{" {
                    braces.push(is_plain);
                    guards += usize::from(!is_plain);
                } else if word == "}" {
                    guards -= usize::from(braces.pop() == Some(false));
                }
            }
            _ => words.push(word),
        }
    }
    statements
}

/// An expression without the parentheses and the casts around it.
fn bare<'w, 'c>(mut words: &'w [&'c str]) -> &'w [&'c str] {
    loop {
        words = match words {
            ["(", "int" | "char" | "unsigned", ")", rest @ ..]
            | ["(", "unsigned", "char" | "int", ")", rest @ ..] => rest,
            ["(", inner @ .., ")"] => inner,
            _ => return words,
        };
    }
}

/// The token that a call names, as `keyword(IF)` and Bison's `parser::make_IF(loc)` do, and whether
/// the call may do more than make it.
fn token_of_call<'c>(value: &[&'c str]) -> Option<(&'c str, bool)> {
    let (callee, arguments) = value.split_at(value.iter().position(|&word| word == "(")?);
    let ([path @ .., function], ["(", arguments @ .., ")"]) = (callee, arguments) else {
        return None;
    };
    let is_constant =
        |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    is_path(path).then_some(())?;
    if let Some(name) = function.strip_prefix("make_").filter(is_constant) {
        let is_location = matches!(arguments, [word] if word.contains("loc"));
        return Some((name, !arguments.is_empty() && !is_location));
    }
    let [path @ .., first] = arguments.split(|&word| word == ",").next()? else { return None };
    let is_token = is_constant(first) && !first.starts_with("YY") && *first != "NULL";
    (is_path(path) && (is_token || first.starts_with('\''))).then_some((first, true))
}

/// In C++ a name may come after `parser::token::`.
fn is_path(words: &[&str]) -> bool {
    words.chunks(3).all(|it| matches!(it, [_, ":", ":"]))
}

fn token(value: &[&str], is_token: &dyn Fn(&str) -> bool) -> Option<Token> {
    let is_name = |word: &str| word.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
    match value {
        ["yytext", "[", "0", "]"] | ["*", "yytext"] => Some(Token::FirstByte),
        [word] if word.starts_with('\'') => c::character(word).map(Token::Character),
        [path @ .., name] if is_name(name) && is_path(path) => {
            let is_constant = !name.starts_with("yy")
                && (is_token(name) || !name.starts_with(char::is_lowercase));
            (is_constant || name.contains(char::is_uppercase))
                .then(|| Token::Named(name.to_string()))
        }
        _ => None,
    }
}

fn change(words: &[&str], conditions: &[Condition]) -> Option<Change> {
    let condition = |words: &[&str]| match bare(words) {
        ["0"] => Some(0),
        [name] => conditions.iter().position(|known| known.name == *name),
        _ => None,
    };
    match words {
        ["BEGIN", rest @ ..] => condition(rest).map(Change::Switch),
        ["yy_push_state", "(", name, ")"] | ["yy_push_state", "(", name, ",", _, ")"] => {
            condition(&[name]).map(Change::Push)
        }
        ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", _, ")"] => Some(Change::Pop),
        _ => None,
    }
}

//! A variant's name for each token.

use super::{Source, Token};
use crate::import::lalrpop::syntax::{File, Kind, Terminal};
use crate::import::names::{Namer, camel_case, spelled_out};

pub fn name(tokens: &mut [Token], file: &File) {
    let mut namer = Namer::for_variants();
    // In a template, a parameter would hide a token of its name.
    file.rules.iter().flat_map(|rule| &rule.parameters).for_each(|name| namer.reserve(name));
    // Names that the author chose go first.
    for is_bare in [true, false] {
        for token in
            tokens.iter_mut().filter(|it| matches!(it.terminal, Terminal::Bare(_)) == is_bare)
        {
            token.variant = namer.claim(&wanted(token, file));
        }
    }
}

fn wanted(token: &Token, file: &File) -> String {
    match &token.terminal {
        Terminal::Bare(name) => camel_case(name, "token"),
        Terminal::Quoted(text) => {
            let is_wordy = text.contains(char::is_alphabetic);
            foreign_variant(token).filter(|_| !is_wordy).unwrap_or_else(|| spelled_out(text))
        }
        Terminal::Regex(pattern) => {
            let rule = sole_user(&token.terminal, file).map(|name| camel_case(name, "token"));
            rule.unwrap_or_else(|| guess(pattern).to_owned())
        }
    }
}

/// `Plus` for `Tok::Op(Op::Plus)`.
fn foreign_variant(token: &Token) -> Option<String> {
    let Source::Foreign(conversions) = &token.source else { return None };
    let (_, last) = conversions[0].pattern[0].rsplit_once("::")?;
    Some(camel_case(last.split(['(', '{']).next()?, "token"))
}

/// A rule that is nothing but this token.
fn sole_user<'f>(terminal: &Terminal, file: &'f File) -> Option<&'f str> {
    let rule = file.rules.iter().find(|rule| {
        let mut symbols = rule.symbols().filter(|symbol| !symbol.is_location());
        matches!(symbols.next().map(|it| &it.kind), Some(Kind::Terminal(only)) if only == terminal)
            && symbols.next().is_none()
    });
    rule.map(|rule| rule.name.as_str())
}

fn guess(pattern: &str) -> &'static str {
    let has = |pieces: &[&str]| pieces.iter().any(|piece| pattern.contains(piece));
    match () {
        () if pattern.starts_with(['"', '\'']) => "Quoted",
        () if has(&["a-z", "A-Z", r"\w", "alpha"]) => "Word",
        () if has(&["0-9", r"\d", "digit"]) => "Number",
        () => "Pattern",
    }
}

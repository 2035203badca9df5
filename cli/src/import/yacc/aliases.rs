//! Tells an alias that spells its token from one that describes it. Bison has one syntax for both.

use std::rc::Rc;

use super::model::{Model, Token};
use super::syntax::Name;
use crate::console::message::Message;
use crate::console::text::Text;

/// Words that more often name a kind of token than a keyword.
const KINDS: &str = "atom character comment constant dedent digit eof eol float id ident identifier \
    indent integer keyword letter literal name newline num number numeral operator regex \
    space str string symbol text variable whitespace word";

/// The token's text, where the grammar seems to tell it.
pub fn literal(token: &Token) -> Option<String> {
    let alias = match (&token.name, &token.alias) {
        _ if token.is_end => return None,
        (Name::Character(character), _) => return Some(character.to_string()),
        (Name::String(alias), _) | (_, Some(alias)) => alias.as_str(),
        (Name::Identifier(_), None) => return None,
    };
    let is_spelled = match (quoted(alias), &token.name) {
        (Some(text), _) => return Some(text.to_owned()),
        _ if !is_wordy(alias) => !alias.is_empty(),
        _ if token.is_described || alias.contains(' ') => false,
        // A keyword's token is named after it, as in `KW_IF "if"`.
        (None, Name::Identifier(name)) => {
            let word = letters(alias);
            letters(name).contains(&word)
                && !KINDS.split(' ').any(|kind| kind == word)
                && !(alias.starts_with('<') && alias.ends_with('>'))
        }
        (None, _) => true,
    };
    is_spelled.then(|| alias.to_owned())
}

/// What messages should call a token whose variant has this literal, or none.
pub fn description(token: &Token, literal: Option<&str>) -> Option<String> {
    let alias = token.alias.as_deref().filter(|alias| !alias.trim().is_empty())?;
    (literal != Some(quoted(alias).unwrap_or(alias))).then(|| alias.to_owned())
}

/// One warning for all the aliases that were guessed to be texts, and one for the other guesses.
pub fn guesses(text: &Rc<Text>, model: &Model) -> Vec<Message> {
    let open = model.tokens.iter().filter_map(|token| {
        let alias = token.alias.as_deref().filter(|it| is_wordy(it) && quoted(it).is_none())?;
        let is_clear = token.is_end || token.is_described || alias.contains(' ');
        (!is_clear && matches!(token.name, Name::Identifier(_))).then_some((token, alias))
    });
    let (spelled, described): (Vec<_>, Vec<_>) = open.partition(|it| literal(it.0).is_some());
    let kinds = [
        (
            spelled,
            "their tokens' texts",
            "where one only describes its token, write #[external] #[name(..)] for its #[token(..)]",
        ),
        (
            described,
            "descriptions of their tokens",
            "where one is its token's text, write #[token(..)] for its #[external] #[name(..)]",
        ),
    ];
    let warning = |(tokens, taken_as, help): (Vec<(&Token, &str)>, &str, &str)| {
        let at = text.at(tokens.first()?.0.declared_at.clone());
        let aliases: Vec<String> = tokens.iter().map(|(_, alias)| format!("{alias:?}")).collect();
        let warning = Message::warning(format!("took these aliases for {taken_as}")).at(at);
        Some(aliases.chunks(8).map(|line| line.join(", ")).fold(warning, Message::note).help(help))
    };
    kinds.into_iter().filter_map(warning).collect()
}

fn quoted(alias: &str) -> Option<&str> {
    alias.strip_prefix('\'')?.strip_suffix('\'').filter(|text| !text.is_empty())
}

fn is_wordy(alias: &str) -> bool {
    alias.contains(char::is_alphabetic)
}

fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

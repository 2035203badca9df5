//! Warns of actions that steer the parser. As comments they no longer do, and Rust ones cannot all.

use std::collections::HashMap;
use std::rc::Rc;

use super::scan::{Kind, Token};
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::c;

/// What a word of Bison's does, and what to write instead.
type Effect = (&'static str, &'static str);

fn effect(word: &str) -> Option<Effect> {
    const FAIL: &str = "give the header `#[error(Type)]`, and end the parse with `?` or `fail!`";
    const RECOVER: &str =
        "an action cannot steer recovery; check that the `error` alternatives do without";
    Some(match word {
        "YYERROR" => ("refuses what the rule matched, and starts recovery", FAIL),
        "YYABORT" | "YYNOMEM" => ("ends the parse with an error", FAIL),
        "YYACCEPT" => (
            "accepts the text without reading the rest",
            "make what it ends a `pub rule`, and call `parse_prefix`",
        ),
        "yyerrok" => ("lets the next error be reported at once", RECOVER),
        "YYRECOVERING" => ("asks whether the parser is recovering", RECOVER),
        "yyclearin" => ("discards the next token", RECOVER),
        "YYBACKUP" | "yychar" => (
            "reads or changes the next token",
            "let the grammar say it, with `fallback`, `split`, `insert` or `relex`",
        ),
        _ => return None,
    })
}

/// One for each such word in each action, or for a macro of the file's that comes down to one.
pub fn warnings(text: &Rc<Text>, tokens: &[Token]) -> Vec<Message> {
    let macros = macros(&text.content);
    let rules = tokens.iter().skip_while(|token| token.kind != Kind::Section);
    let mut warnings = Vec::new();
    for action in rules.filter(|token| matches!(token.kind, Kind::Code(_))) {
        let mut seen = Vec::new();
        for (offset, word) in c::words(&text.content[action.at.clone()]) {
            let effect = effect(word).or_else(|| macros.get(word).copied());
            let Some((does, help)) = effect.filter(|_| !seen.contains(&word)) else { continue };
            seen.push(word);
            let start = action.at.start + offset;
            let warning = Message::warning(format!("`{word}` is not carried over"))
                .label(text.at(start..start + word.len()), format!("in yacc this {does}"));
            warnings.push(warning.help(help));
        }
    }
    warnings
}

fn macros(content: &str) -> HashMap<String, Effect> {
    let mut macros = HashMap::new();
    for line in content.replace("\\\n", " ").lines() {
        if let ["#", "define", name, body @ ..] = &Vec::from_iter(c::words(line).map(|it| it.1))[..]
        {
            let found = body.iter().find_map(|&word| effect(word).or(macros.get(word).copied()));
            macros.extend(found.map(|effect| ((*name).to_owned(), effect)));
        }
    }
    macros
}

//! The `#[lexer]` enum.

use super::{Writer, cfg_attributes, in_angles};
use crate::import::lalrpop::Log;
use crate::import::lalrpop::rust::{raw_string, tuple};
use crate::import::lalrpop::syntax::{Conversion, Terminal};
use crate::import::lalrpop::tokens::{Pattern, Source, Token};
use crate::import::lalrpop::types::token_type;
use crate::import::output::{Lexer, Variant};
use crate::import::print::comment;

impl Writer<'_> {
    /// Also gives its type, as the header names it.
    pub(super) fn lexer(&self, name: &str, log: &mut Log<'_>) -> (Lexer, String) {
        let (file, tokens) = (self.file, &self.plan.tokens);
        let mut variants: Vec<_> = tokens.iter().flat_map(|token| self.variants(token)).collect();
        if variants.is_empty() {
            variants.push(unlexed("Unused", None));
        }
        let payloads: Vec<_> = variants.iter().filter_map(|it| it.payload.as_deref()).collect();
        let payloads = payloads.join(" ");
        let ty = format!("{name}{}", in_angles(&self.generics_in(&payloads)));

        let lines =
            |comments: &str| comment(comments, 0).lines().map(str::to_owned).collect::<Vec<_>>();
        let mut attributes = lines(&file.token_comments);
        if let Some(foreign) = &file.foreign_token {
            let generics = self.generics_in(&format!("{} {payloads}", foreign.text));
            for parameter in generics.into_iter().filter(|it| !it.starts_with('\'')) {
                log.error(
                    &foreign.at,
                    format!("tokens that depend on `{parameter}` cannot be carried over"),
                );
            }
            let error = file.error.as_ref().map(|error| format!(", error = {}", error.text));
            attributes.push(format!(
                "#[lexer(from = {}{})]",
                foreign.text,
                error.unwrap_or_default()
            ));
        } else {
            // LALRPOP's lexer knows no byte-order mark.
            attributes.push("#[lexer(keep_bom)]".to_owned());
            for skip in &tokens.skips {
                attributes.extend(lines(&skip.comments));
                attributes.push(rule("skip", skip));
            }
            attributes.push("#[derive(Debug, Clone, Copy, PartialEq, Eq)]".to_owned());
        }
        (Lexer { attributes, head: format!("{} enum {ty}", self.visibility()), variants }, ty)
    }

    fn variants(&self, token: &Token) -> Vec<Variant> {
        let has_value = self.plan.values.tokens.contains(&token.terminal);
        let payload = has_value.then(|| token_type(self.file, &token.terminal));
        let (patterns, predicate) = match &token.source {
            Source::Foreign(all) => {
                return all.iter().map(|it| self.foreign(token, it, has_value)).collect();
            }
            Source::Patterns(patterns, _) if patterns.is_empty() => {
                return vec![unlexed(&token.variant, payload)];
            }
            Source::Patterns(patterns, predicate) => (patterns, predicate),
        };
        let mut attributes = cfg_attributes(predicate.as_slice());
        attributes.extend(patterns.iter().map(|pattern| match &pattern.text {
            Terminal::Quoted(text) if pattern.except.is_empty() => format!("#[token({text:?})]"),
            _ => rule("regex", pattern),
        }));
        attributes.extend(display_name(token));
        let comments = patterns.iter().map(|pattern| pattern.comments.as_str()).collect();
        vec![Variant { comments, attributes, name: token.variant.clone(), payload, remark: None }]
    }

    fn foreign(&self, token: &Token, conversion: &Conversion, has_value: bool) -> Variant {
        let Conversion { pattern, types, .. } = conversion;
        let names: Vec<_> = match types.len() {
            1 => vec!["value".to_owned()],
            count => (1..=count).map(|number| format!("v{number}")).collect(),
        };
        let pieces = pattern.iter().zip(names.iter().map(String::as_str).chain([""]));
        let pattern: String = pieces.flat_map(|(text, name)| [text, name]).collect();
        let pattern = pattern.replace(" value: value", " value");
        let (arm, payload) = match (has_value, types.is_empty()) {
            (false, _) => (pattern, None),
            (true, false) => (format!("{pattern} => {}", tuple(&names)), Some(tuple(types))),
            (true, true) => {
                (format!("token @ {pattern} => token"), Some(self.file.token_type().to_owned()))
            }
        };
        let literal = token.literal().map(|text| format!("{text:?}, ")).unwrap_or_default();
        let mut attributes = cfg_attributes(&conversion.cfgs);
        attributes.push(format!("#[external({literal}{arm})]"));
        attributes.extend(display_name(token));
        let comments = conversion.comments.clone();
        Variant { comments, attributes, name: token.variant.clone(), payload, remark: None }
    }
}

fn rule(attribute: &str, pattern: &Pattern) -> String {
    let except = match &pattern.except[..] {
        [] => return format!("#[{attribute}({})]", raw_string(&pattern.regex())),
        [only] => only.clone(),
        all => format!("(?:{})", all.join(")|(?:")),
    };
    format!("#[{attribute}({}, except = {})]", raw_string(&pattern.regex()), raw_string(&except))
}

/// Messages go on calling the token what the grammar called it.
fn display_name(token: &Token) -> Option<String> {
    let Terminal::Quoted(text) = &token.terminal else { return None };
    let is_lost = token.literal().is_none() && *text != token.variant && !text.trim().is_empty();
    is_lost.then(|| format!("#[name({text:?})]"))
}

fn unlexed(name: &str, payload: Option<String>) -> Variant {
    Variant {
        attributes: vec!["#[external]".to_owned()],
        name: name.to_owned(),
        payload,
        remark: Some("No text is lexed as this.".to_owned()),
        ..Variant::default()
    }
}

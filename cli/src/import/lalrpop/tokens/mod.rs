//! The tokens: those of `extern`, or else those of `match` and the literals in the rules.

mod naming;
mod nonempty;
mod ties;

use std::collections::{HashMap, HashSet};

use super::Log;
use super::flags::Flags;
use super::instances::Instances;
use super::syntax::{At, Conversion, Entry, File, Kind, Symbol, Terminal};
use crate::console::message::Message;
pub use ties::Pattern;

#[derive(Debug)]
pub struct Token {
    pub terminal: Terminal,
    pub variant: String,
    pub source: Source,
}

#[derive(Debug)]
pub enum Source {
    /// With the predicate under which it exists. It has no patterns if no text is lexed as it.
    Patterns(Vec<Pattern>, Option<String>),
    /// There are several only under different `#[cfg]`s.
    Foreign(Vec<Conversion>),
}

impl Token {
    /// The text by which the grammar may name it.
    pub fn literal(&self) -> Option<&str> {
        let Terminal::Quoted(text) = &self.terminal else { return None };
        let is_spelled = match &self.source {
            Source::Patterns(patterns, _) => patterns.iter().any(|it| it.text == self.terminal),
            Source::Foreign(_) => !self.has_payload() && !text.is_empty(),
        };
        is_spelled.then_some(text)
    }

    /// Whether it is worth one even if no action reads it.
    pub fn has_payload(&self) -> bool {
        matches!(&self.source, Source::Foreign(all) if all.iter().any(|it| !it.types.is_empty()))
    }
}

#[derive(Debug, Default)]
pub struct Tokens {
    all: Vec<Token>,
    positions: HashMap<Terminal, usize>,
    pub skips: Vec<Pattern>,
}

impl Tokens {
    pub fn iter(&self) -> impl Iterator<Item = &Token> {
        self.all.iter()
    }

    pub fn get(&self, terminal: &Terminal) -> &Token {
        &self.all[self.positions[terminal]]
    }

    fn source(&mut self, terminal: &Terminal, empty: Source) -> &mut Source {
        let position = *self.positions.entry(terminal.clone()).or_insert_with(|| {
            self.all.push(Token {
                terminal: terminal.clone(),
                variant: String::new(),
                source: empty,
            });
            self.all.len() - 1
        });
        &mut self.all[position].source
    }
}

/// A terminal in a rule, and the predicates of the `#[cfg]`s around it.
struct Mention<'f> {
    terminal: &'f Terminal,
    at: &'f At,
    cfgs: Vec<&'f str>,
}

pub fn collect(file: &File, instances: &Instances, flags: &Flags, log: &mut Log<'_>) -> Tokens {
    let used = instances.all.iter().filter(|instance| instance.is_in_a_rule);
    let used: HashSet<_> = used.filter_map(|instance| instance.terminal.as_ref()).collect();
    let mut mentions = Vec::new();
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            let cfgs: Vec<_> =
                rule.cfgs.iter().chain(&alternative.cfgs).map(String::as_str).collect();
            find_mentions(&alternative.symbols, flags, &cfgs, &mut mentions);
        }
    }
    let in_use: Vec<_> = mentions.iter().filter(|it| used.contains(it.terminal)).collect();

    let mut tokens = Tokens::default();
    for conversion in &file.conversions {
        if let Source::Foreign(all) = tokens.source(&conversion.name, Source::Foreign(Vec::new())) {
            replace_earlier(all, conversion, log);
        }
    }
    if file.foreign_token.is_none() {
        add_patterns(&mut tokens, file, &in_use, log);
    }
    for Mention { terminal, at, .. } in &mentions {
        if used.contains(terminal) && !tokens.positions.contains_key(terminal) {
            log.error(at, "neither `match` nor `extern` declares this token");
        }
        tokens.source(terminal, Source::Patterns(Vec::new(), None));
    }
    naming::name(&mut tokens.all, file);
    tokens
}

/// Of two patterns for one token, LALRPOP takes the last.
fn replace_earlier(all: &mut Vec<Conversion>, last: &Conversion, log: &mut Log<'_>) {
    for earlier in all.extract_if(.., |it| last.cfgs.iter().all(|cfg| it.cfgs.contains(cfg))) {
        let warning = Message::warning("left out this pattern, as its token has a later one");
        log.add(&earlier.at, warning);
    }
    if all.iter().any(|earlier| earlier.cfgs.is_empty()) {
        let error = Message::error("a token that a `#[cfg]` declares again cannot be carried over");
        log.add(&last.at, error.help("give the first the opposite `#[cfg]`"));
    }
    all.push(last.clone());
}

fn find_mentions<'f>(
    symbols: &'f [Symbol],
    flags: &Flags,
    cfgs: &[&'f str],
    found: &mut Vec<Mention<'f>>,
) {
    for symbol in symbols {
        if let Kind::Terminal(terminal) = &symbol.kind {
            found.push(Mention { terminal, at: &symbol.at, cfgs: cfgs.to_vec() });
        }
        for (index, part) in symbol.parts().iter().enumerate() {
            if !matches!(&symbol.kind, Kind::Rule(name, _) if !flags.is_symbol(name, index)) {
                find_mentions(std::slice::from_ref(part), flags, cfgs, found);
            }
        }
    }
}

fn add_patterns(tokens: &mut Tokens, file: &File, in_use: &[&Mention<'_>], log: &mut Log<'_>) {
    let everything =
        [Entry { at: 0..0, comments: String::new(), tier: 0, pattern: None, name: None }];
    let entries = file.entries.as_deref().unwrap_or(&everything);
    let mut declared: HashSet<_> = entries.iter().filter_map(|entry| entry.name.as_ref()).collect();
    let last_wildcard = entries.iter().rposition(|entry| entry.pattern.is_none());

    let (mut patterns, mut predicates) = (Vec::new(), HashMap::new());
    for (index, entry) in entries.iter().enumerate() {
        patterns.extend(entry.pattern.iter().map(|text| Pattern::new(text, entry)));
        if Some(index) != last_wildcard {
            continue;
        }
        let mut comments = entry.comments.clone();
        for Mention { terminal, at, .. } in in_use.iter().filter(|it| declared.insert(it.terminal))
        {
            let (at, name, comments) =
                ((*at).clone(), Some((*terminal).clone()), std::mem::take(&mut comments));
            patterns.push(Pattern::new(terminal, &Entry { at, name, comments, ..entry.clone() }));
            predicates.insert(*terminal, predicate(terminal, in_use));
        }
    }
    if patterns.iter().all(|pattern| pattern.token.is_some()) {
        patterns.insert(0, Pattern::blanks());
    }
    let is_conditional = |it: &Pattern| predicates.get(&it.text).is_some_and(Option::is_some);
    for pattern in ties::settle(patterns, is_conditional, log) {
        let Some(terminal) = &pattern.token else {
            tokens.skips.extend(Some(pattern).filter(|pattern| pattern.can_win));
            continue;
        };
        let empty = Source::Patterns(Vec::new(), predicates.get(terminal).cloned().flatten());
        match tokens.source(terminal, empty) {
            Source::Patterns(all, _) if pattern.can_win => all.push(pattern),
            _ => {
                let warning = Message::warning("left out this pattern, as another always beats it");
                log.add(&pattern.at, warning);
            }
        }
    }
}

/// A literal that only switched-off alternatives hold is no token, so a keyword is then a name.
fn predicate(terminal: &Terminal, in_use: &[&Mention<'_>]) -> Option<String> {
    let joined = |word: &str, parts: &[&str]| match parts {
        [only] => (*only).to_owned(),
        _ => format!("{word}({})", parts.join(", ")),
    };
    let mut predicates = Vec::new();
    for mention in in_use.iter().filter(|mention| mention.terminal == terminal) {
        let predicate = (!mention.cfgs.is_empty()).then(|| joined("all", &mention.cfgs))?;
        if !predicates.contains(&predicate) {
            predicates.push(predicate);
        }
    }
    Some(joined("any", &predicates.iter().map(String::as_str).collect::<Vec<_>>()))
}

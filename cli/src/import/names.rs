//! Rust names for those of another language: valid, distinct, and in the case that rustc expects.

use std::collections::HashMap;

/// Hands out each name once.
pub struct Namer {
    /// With the last number that was appended to each.
    taken: HashMap<String, usize>,
    joint: &'static str,
}

impl Namer {
    pub fn for_variants() -> Self {
        Self::new("Self", "")
    }

    /// A rule may be a keyword, but not one that no function can be called or that binds.
    pub fn for_rules() -> Self {
        let reserved = "error self super crate mut ref true false none \
            list0 list1 list0_trailing list1_trailing";
        Self::new(reserved, "_")
    }

    pub fn for_bindings() -> Self {
        Self::new("error gen", "_")
    }

    fn new(reserved: &str, joint: &'static str) -> Self {
        Self { taken: reserved.split(' ').map(|name| (name.to_owned(), 1)).collect(), joint }
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.entry(name.to_owned()).or_insert(1);
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.is_taken(&name) {
            let number = self.taken.entry(wanted.to_owned()).or_default();
            *number += 1;
            name = format!("{wanted}{}{number}", self.joint);
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

/// Splits at punctuation and where a capital begins a word: `SQLValue_2` is SQL, Value, 2.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|run| !run.is_empty()) {
        let bytes = run.as_bytes();
        let mut start = 0;
        for at in 1..bytes.len() {
            let before_lower = bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
            if bytes[at].is_ascii_uppercase()
                && (bytes[at - 1].is_ascii_lowercase() || before_lower)
            {
                words.push(run[start..at].to_ascii_lowercase());
                start = at;
            }
        }
        words.push(run[start..].to_ascii_lowercase());
    }
    words
}

/// `prefix` mends a name that would not begin with a letter.
fn starting_with_letter(name: &str, prefix: &str) -> Vec<String> {
    let mut words = words(name);
    if !words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        words.insert(0, prefix.to_owned());
    }
    words
}

pub fn snake_case(name: &str) -> String {
    starting_with_letter(name, "n").join("_")
}

pub fn camel_case(name: &str, prefix: &str) -> String {
    let mut words = starting_with_letter(name, prefix);
    words.iter_mut().for_each(|word| word[..1].make_ascii_uppercase());
    words.concat()
}

/// A variant's name for a token that has only its text.
pub fn spelled_out(text: &str) -> String {
    const MARKS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "Tab Newline CarriageReturn Space Bang DoubleQuote Hash Dollar Percent \
        Ampersand Quote OpenParen CloseParen Star Plus Comma Minus Dot Slash Colon Semicolon Less \
        Equals Greater Question At OpenBracket Backslash CloseBracket Caret Underscore Backtick \
        OpenBrace Bar CloseBrace Tilde";
    if text.contains(|c: char| c.is_ascii_alphanumeric()) {
        return camel_case(text, "token");
    }
    let name_of = |mark: char| match MARKS.find(mark).and_then(|at| NAMES.split(' ').nth(at)) {
        Some(name) => name.to_owned(),
        None => format!("U{:04X}", u32::from(mark)),
    };
    let name: String = text.chars().map(name_of).collect();
    if name.is_empty() { "Empty".to_owned() } else { name }
}

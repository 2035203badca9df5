//! Rust as text. It is kept as its author wrote it, so it is never printed from tokens.

use std::ops::Range;

use proc_macro2::TokenStream;
use tablature_codegen::nesting;

/// As in `grammar!`.
pub const MAX_NESTING: usize = 64;

/// The tokens of `text`, if they are shallow enough for syn, which recurses.
pub fn shallow_tokens(text: &str) -> syn::Result<TokenStream> {
    let tokens: TokenStream = text.parse()?;
    match nesting::first_past(&tokens, MAX_NESTING) {
        Some(span) => {
            Err(syn::Error::new(span, format!("it nests past the limit of {MAX_NESTING} levels")))
        }
        None => Ok(tokens),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Comment,
    /// A string or a character.
    Quoted,
    Lifetime,
    Word,
    Blank,
    Other,
    /// A string or a comment that the text ends in.
    Unclosed,
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

/// The kind and the length of what `text` starts with.
pub fn atom(text: &str) -> Option<(Atom, usize)> {
    let first = text.chars().next()?;
    let closed = |kind, length: Option<usize>| {
        length.map_or((Atom::Unclosed, text.len()), |length| (kind, length))
    };
    let (word, rest) = text.split_at(word_length(text));
    let after_hashes = rest.trim_start_matches('#');
    Some(match first {
        '/' if text.starts_with("//") => (Atom::Comment, text.find('\n').unwrap_or(text.len())),
        '/' if text.starts_with("/*") => closed(Atom::Comment, block_comment(text)),
        '"' => closed(Atom::Quoted, quoted(text, first)),
        '\'' => match word_length(&text[1..]) {
            length if length > 0 && !text[1 + length..].starts_with('\'') => {
                (Atom::Lifetime, 1 + length)
            }
            _ => closed(Atom::Quoted, quoted(text, first)),
        },
        _ if ["r", "br", "cr"].contains(&word) && after_hashes.starts_with('"') => {
            let closer = format!("\"{}", &rest[..rest.len() - after_hashes.len()]);
            let start = word.len() + closer.len();
            closed(Atom::Quoted, text[start..].find(&closer).map(|at| start + at + closer.len()))
        }
        _ if text.starts_with("r#") => (Atom::Word, 2 + word_length(&text[2..])),
        _ if !word.is_empty() => (Atom::Word, word.len()),
        _ if first.is_whitespace() => (Atom::Blank, text.len() - text.trim_start().len()),
        _ => (Atom::Other, first.len_utf8()),
    })
}

fn quoted(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => drop(characters.next()),
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

pub fn atoms(text: &str) -> impl Iterator<Item = (Atom, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (kind, length) = atom(&text[at..])?;
        at += length;
        Some((kind, at - length..at))
    })
}

/// Whether `word` stands anywhere. Strings count, as `format!` reads variables in them.
pub fn mentions(text: &str, word: &str) -> bool {
    let word = word.strip_prefix("r#").unwrap_or(word);
    text.split(|character| !is_word_character(character)).any(|other| other == word)
}

/// Where the name or lifetime `name` stands for itself, and is no field or end of a path.
pub fn free_uses<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = Range<usize>> + 't {
    atoms(text).map(|(_, at)| at).filter(move |at| {
        let before = text[..at.start].trim_end();
        let is_member = before.ends_with("::") || before.ends_with('.') && !before.ends_with("..");
        text[at.clone()] == *name && !is_member
    })
}

pub fn uses(text: &str, name: &str) -> bool {
    free_uses(text, name).next().is_some()
}

/// Whether the code reads a variable from outside, and not a field or its own of that name.
pub fn captures(code: &str, name: &str) -> bool {
    let Some(at) = free_uses(code, name).find(|at| !code[at.end..].starts_with(':')) else {
        return code.contains(&format!("{{{name}}}")) || code.contains(&format!("{{{name}:"));
    };
    let (before, after) = (code[..at.start].trim_end(), code[at.end..].trim_start());
    if before.ends_with("let") || before.ends_with("let mut") {
        return after.split(';').next().is_some_and(|value| uses(value, name));
    }
    !(before.ends_with('|') && after.starts_with('|'))
}

/// Replaces names in a type as LALRPOP replaces a macro's parameters: only where one is a whole type.
pub fn substituted(ty: &str, mut replacement: impl FnMut(&str) -> Option<String>) -> String {
    let piece = |(kind, at): (Atom, Range<usize>)| {
        let (before, after) = (ty[..at.start].trim_end(), ty[at.end..].trim_start());
        let is_whole = !before.ends_with("::") && !after.starts_with([':', '<']);
        let new = (kind == Atom::Word && is_whole).then(|| replacement(&ty[at.clone()]));
        new.flatten().unwrap_or_else(|| ty[at].to_owned())
    };
    atoms(ty).map(piece).collect()
}

/// `text` with its later lines moved as one, for a first line that is indented by `indent`.
/// A line that starts inside a string stays as it is.
pub fn indented(text: &str, indent: usize) -> String {
    let text = text.trim_end();
    let breaks: Vec<_> = atoms(text)
        .filter(|(kind, at)| *kind == Atom::Blank && text[at.clone()].contains('\n'))
        .map(|(_, at)| at)
        .collect();
    let margin = |at: &Range<usize>| {
        let blanks = text[at.clone()].rsplit('\n').next().unwrap_or_default();
        blanks.chars().map(|blank| if blank == '\t' { 4 } else { 1 }).sum::<usize>()
    };
    let least = breaks.iter().map(margin).min().unwrap_or(0);
    let is_level = |at: &Range<usize>| at.start == 0 || text[at.end..].starts_with([')', ']', '}']);
    let mut outermost = breaks.iter().filter(|at| margin(at) == least).peekable();
    let is_chain = outermost.peek().is_some_and(|at| text[at.end..].starts_with('.'));
    let hangs = is_chain || !outermost.any(is_level);
    let indent = indent + if hangs { 4 } else { 0 };

    let (mut moved, mut done) = (String::new(), 0);
    for at in &breaks {
        moved.push_str(&text[done..at.start]);
        moved.push_str(if text[at.clone()].matches('\n').count() > 1 { "\n\n" } else { "\n" });
        moved.push_str(&" ".repeat(indent + margin(at) - least));
        done = at.end;
    }
    (moved + &text[done..]).trim_start().to_owned()
}

/// A string literal that shows a pattern as it is.
pub fn raw_string(text: &str) -> String {
    if text.contains(|character: char| character.escape_debug().len() > 2 || character < ' ') {
        return format!("{text:?}");
    }
    let mut hashes = String::new();
    while text.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{text}\"{hashes}")
}

pub fn tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("({})", parts.join(", ")) }
}

//! Reads flex's patterns.

mod class;

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::bytes::Bytes;
use super::regex::{Pattern, Regex};
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::names::{Namer, snake_case};

type Result<T> = std::result::Result<T, Message>;

const MAX_DEPTH: usize = 100;
/// For the definitions that flex puts in as text, which cannot be shared.
const MAX_SPLICED_BYTES: usize = 1_000_000;

/// What `%option` says of patterns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    pub ignores_case: bool,
    /// `{n}` repeats all that stands before it.
    pub is_posix: bool,
    /// The same, and definitions get no parentheses.
    pub is_lex: bool,
    /// Each character of the text stands for one byte.
    pub is_latin1: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Flags {
    ignores_case: bool,
    dot_takes_all: bool,
    skips_blanks: bool,
}

/// Reads the patterns of one file.
pub struct Patterns<'t> {
    text: &'t Rc<Text>,
    dialect: Dialect,
    definitions: HashMap<&'t str, Range<usize>>,
    /// `None` while it is being read.
    expansions: HashMap<(&'t str, Flags), Option<Regex>>,
    namer: Namer,
    /// The definitions that were used, each after those that it uses.
    pub used: Vec<Regex>,
    /// Whether a pattern names a byte beyond ASCII.
    pub names_wide_bytes: bool,
    /// What is left to read, the next last. The first is in the rule itself.
    input: Vec<Range<usize>>,
    spliced_bytes: usize,
    depth: usize,
}

impl<'t> Patterns<'t> {
    pub fn new(
        text: &'t Rc<Text>,
        dialect: Dialect,
        definitions: HashMap<&'t str, Range<usize>>,
    ) -> Self {
        Self {
            text,
            dialect,
            definitions,
            expansions: HashMap::new(),
            namer: Namer::for_bindings(),
            used: Vec::new(),
            names_wide_bytes: false,
            input: Vec::new(),
            spliced_bytes: 0,
            depth: 0,
        }
    }

    /// The pattern of a rule that starts at `start`, and where it ends.
    pub fn rule(&mut self, start: usize) -> Result<(Pattern, usize)> {
        self.input = Vec::from([start..self.text.content.len(); 1]);
        let Dialect { ignores_case, .. } = self.dialect;
        let flags = Flags { ignores_case, dot_takes_all: false, skips_blanks: false };
        self.splice()?;
        let starts_line = self.eat("^");
        let head = self.choice(flags)?;
        let context = if self.eat("/") {
            Some(self.choice(flags)?)
        } else {
            self.eat("$").then(|| Regex::set(Bytes::of([b'\n'])))
        };
        match self.rest().chars().next() {
            Some('/' | '$') => Err(self.fault("a rule can have only one trailing context")),
            Some(')') => Err(self.fault("this `)` closes nothing")),
            _ if self.input.len() > 1 => Err(self.fault("a blank in a definition needs quotes")),
            _ => Ok((Pattern { starts_line, head, context }, self.input[0].start)),
        }
    }

    /// What is left of the innermost text that has anything left.
    fn rest(&mut self) -> &'t str {
        while self.input.len() > 1 && self.input.last().is_some_and(Range::is_empty) {
            self.input.pop();
        }
        &self.text.content[self.input[self.input.len() - 1].clone()]
    }

    fn position(&mut self) -> usize {
        self.rest();
        self.input[self.input.len() - 1].start
    }

    fn advance(&mut self, bytes: usize) {
        self.rest();
        let innermost = self.input.len() - 1;
        self.input[innermost].start += bytes;
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.rest().starts_with(word);
        self.advance(if is_next { word.len() } else { 0 });
        is_next
    }

    fn fault(&mut self, title: impl Into<String>) -> Message {
        let position = self.position();
        self.fault_at(position, title)
    }

    fn fault_at(&self, start: usize, title: impl Into<String>) -> Message {
        let next = self.text.content[start..].chars().next().filter(|&next| next != '\n');
        Message::error(title).at(self.text.at(start..start + next.map_or(0, char::len_utf8)))
    }

    fn choice(&mut self, flags: Flags) -> Result<Regex> {
        let mut parts = vec![self.series(flags)?];
        while self.eat("|") {
            parts.push(self.series(flags)?);
        }
        Ok(Regex::choice(parts))
    }

    fn series(&mut self, flags: Flags) -> Result<Regex> {
        let mut parts = Vec::new();
        loop {
            self.skip_comments(flags)?;
            self.splice()?;
            let (start, rest) = (self.position(), self.rest());
            let (min, max) = match rest.as_bytes() {
                [] | [b' ' | b'\t' | b'\n' | b'|' | b')' | b'/', ..] => break,
                [b'$', ..] if self.depth == 0 && self.ends_after_one_byte() => break,
                [b'*', ..] => (0, None),
                [b'+', ..] => (1, None),
                [b'?', ..] => (0, Some(1)),
                [b'{', b'0'..=b'9', ..] => {
                    if (self.dialect.is_posix || self.dialect.is_lex) && !parts.is_empty() {
                        parts = vec![Regex::sequence(parts)];
                    }
                    self.counts()?
                }
                _ => {
                    self.item(flags, &mut parts)?;
                    continue;
                }
            };
            self.advance(1);
            let body =
                parts.pop().ok_or_else(|| self.fault_at(start, "there is nothing to repeat"))?;
            parts.push(self.not_too_deep(body.repeat(min, max), start)?);
        }
        if parts.is_empty() {
            return Err(self.fault("expected a pattern"));
        }
        Ok(Regex::sequence(parts))
    }

    fn ends_after_one_byte(&self) -> bool {
        let rest =
            self.input.iter().rev().flat_map(|range| self.text.content[range.clone()].bytes());
        matches!({ rest }.nth(1), None | Some(b' ' | b'\t' | b'\n'))
    }

    fn not_too_deep(&self, regex: Regex, start: usize) -> Result<Regex> {
        if regex.depth.max(self.depth) <= MAX_DEPTH {
            return Ok(regex);
        }
        Err(self.fault_at(start, format!("this nests too deeply: the limit is {MAX_DEPTH} levels")))
    }

    /// Reads `{min,max}` up to its closer.
    fn counts(&mut self) -> Result<(usize, Option<usize>)> {
        let inside = self.rest()[1..].split_once('}').map_or("", |(inside, _)| inside);
        let number = |digits: &str| digits.parse::<u32>().ok().map(|it| it as usize);
        let counts = match inside.split_once(',') {
            None => number(inside).map(|count| (count, Some(count))),
            Some((min, "")) => number(min).map(|min| (min, None)),
            Some((min, max)) => number(min)
                .zip(number(max))
                .filter(|(min, max)| min <= max)
                .map(|(min, max)| (min, Some(max))),
        };
        let counts = counts.ok_or_else(|| self.fault("expected `{2}`, `{2,}` or `{2,5}`"))?;
        self.advance(1 + inside.len());
        Ok(counts)
    }

    fn skip_comments(&mut self, flags: Flags) -> Result<()> {
        loop {
            let rest = self.rest();
            let (opener, closer) = match rest.as_bytes() {
                [b'(', b'?', b'#', ..] => (3, ")"),
                [b'/', b'*', ..] if flags.skips_blanks => (2, "*/"),
                [b' ' | b'\t' | b'\n', ..] if flags.skips_blanks => (1, ""),
                _ => return Ok(()),
            };
            let inside = rest[opener..]
                .find(closer)
                .ok_or_else(|| self.fault("this comment is never closed"))?;
            self.advance(opener + inside + closer.len());
        }
    }

    /// Adds one item, or one for each byte of a wide character.
    fn item(&mut self, flags: Flags, parts: &mut Vec<Regex>) -> Result<()> {
        let start = self.position();
        let literal = |byte| {
            let set = Bytes::of([byte]);
            Regex::set(if flags.ignores_case { set.folded() } else { set })
        };
        let item = match self.rest().as_bytes()[0] {
            b'(' => self.group(flags)?,
            b'[' => Regex::set(self.classes(flags)?),
            b'{' => self.reference(flags)?,
            b'}' => return Err(self.fault("this `}` closes nothing")),
            b'.' => {
                self.advance(1);
                Regex::set(!Bytes::of((!flags.dot_takes_all).then_some(b'\n')))
            }
            b'"' => {
                self.advance(1);
                let mut bytes = Vec::new();
                while !self.eat("\"") {
                    bytes.extend(self.character(start)?);
                }
                Regex::sequence(bytes.into_iter().map(literal))
            }
            _ => {
                parts.extend(self.character(start)?.into_iter().map(literal));
                return Ok(());
            }
        };
        parts.push(self.not_too_deep(item, start)?);
        Ok(())
    }

    fn group(&mut self, mut flags: Flags) -> Result<Regex> {
        let start = self.position();
        self.advance(1);
        if self.eat("?") {
            let mut is_on = true;
            while !self.eat(":") {
                match self.rest().bytes().next().map(|flag| flag.to_ascii_lowercase()) {
                    Some(b'i') => flags.ignores_case = is_on,
                    Some(b's') => flags.dot_takes_all = is_on,
                    Some(b'x') => flags.skips_blanks = is_on,
                    Some(b'-') => is_on = false,
                    _ => return Err(self.fault("expected the flag `i`, `s` or `x`, or `:`")),
                }
                self.advance(1);
            }
        }
        let inner = self.nested(flags, start)?;
        match self.eat(")") {
            true => Ok(inner),
            false if self.rest().starts_with('/') => {
                Err(self.fault("trailing context cannot stand in parentheses"))
            }
            false => Err(self.fault_at(start, "this `(` is never closed")),
        }
    }

    fn nested(&mut self, flags: Flags, start: usize) -> Result<Regex> {
        self.depth += 1;
        self.not_too_deep(Regex::sequence([]), start)?;
        let inner = self.choice(flags);
        self.depth -= 1;
        inner
    }

    /// The name and the text of the definition that comes next, if one does.
    fn definition(&mut self) -> Option<(&'t str, Range<usize>)> {
        let rest = self.rest().strip_prefix('{')?;
        let name = &rest[..name_length(rest)];
        rest[name.len()..].starts_with('}').then_some((name, self.definitions.get(name)?.clone()))
    }

    /// Puts in the text of those next definitions to which flex gives no parentheses.
    fn splice(&mut self) -> Result<()> {
        while let Some((name, range)) = self.definition() {
            let body = &self.text.content[range.clone()];
            if !(self.dialect.is_lex || body.starts_with('^') || body.ends_with('$')) {
                break;
            }
            self.spliced_bytes += body.len();
            if self.spliced_bytes > MAX_SPLICED_BYTES {
                let title = format!(
                    "`{name}` uses itself, or grows past the limit of {MAX_SPLICED_BYTES} bytes"
                );
                return Err(self.fault(title));
            }
            self.advance(name.len() + 2);
            self.input.push(range);
        }
        Ok(())
    }

    fn reference(&mut self, flags: Flags) -> Result<Regex> {
        let start = self.position();
        let Some((name, range)) = self.definition() else {
            let rest = &self.rest()[1..];
            return Err(self.fault(match &rest[..name_length(rest)] {
                name if rest[name.len()..].starts_with('}') && !name.is_empty() => {
                    format!("`{name}` is not defined")
                }
                _ => "expected a name or a count in these braces".into(),
            }));
        };
        self.advance(name.len() + 2);
        match self.expansions.get(&(name, flags)) {
            Some(Some(known)) => return Ok(known.clone()),
            Some(None) => return Err(self.fault_at(start, format!("`{name}` uses itself"))),
            None => self.expansions.insert((name, flags), None),
        };
        let outer = std::mem::replace(&mut self.input, Vec::from([range; 1]));
        let body = self.nested(flags, start)?;
        if !self.rest().is_empty() {
            return Err(self
                .fault(format!("the definition `{name}` cannot go on here"))
                .help("a blank, `/` or `)` needs quotes, and a comment a line of its own"));
        }
        self.input = outer;
        let named = body.named(self.namer.claim(&snake_case(name)));
        self.expansions.insert((name, flags), Some(named.clone()));
        self.used.push(named.clone());
        Ok(named)
    }
}

/// The length of the name that `text` starts with.
pub fn name_length(text: &str) -> usize {
    let is_start = |c: char| c.is_ascii_alphabetic() || c == '_';
    let rest = text.trim_start_matches(|c: char| is_start(c) || c.is_ascii_digit() || c == '-');
    if text.starts_with(is_start) { text.len() - rest.len() } else { 0 }
}

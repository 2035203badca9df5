//! The smallest pieces of the file. What a piece is depends on its place, so there is no scanner.

use std::rc::Rc;

use syn::parse::Parse;

use super::Read;
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::lalrpop::rust::{Atom, atom, shallow_tokens};
use crate::import::lalrpop::syntax::{At, Snippet, Terminal};

pub struct Cursor<'t> {
    text: &'t Rc<Text>,
    /// The end of the last piece taken.
    pub end: usize,
    /// The end of the blanks and comments after it, as far as they were looked at.
    ahead: usize,
    comments: String,
    pub depth: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t Rc<Text>) -> Self {
        Self { text, end: 0, ahead: 0, comments: String::new(), depth: 0 }
    }

    /// The text from the next piece on.
    pub fn rest(&mut self) -> &'t str {
        loop {
            let rest = &self.text.content[self.ahead..];
            match atom(rest) {
                Some((Atom::Blank, length)) => self.ahead += length,
                Some((Atom::Comment, length)) => self.pass_comment(&rest[..length]),
                _ => return rest,
            }
        }
    }

    fn pass_comment(&mut self, comment: &str) {
        self.ahead += comment.len();
        let inside = match comment.strip_prefix("/*") {
            Some(block) => block[..block.len() - 2].trim_start_matches(['*', '!']).trim(),
            None => comment.trim_start_matches('/'),
        };
        for line in inside.split('\n') {
            let line = line
                .trim_start()
                .strip_prefix('*')
                .filter(|_| comment.starts_with("/*"))
                .unwrap_or(line);
            self.comments += &format!("// {}\n", line.strip_prefix(' ').unwrap_or(line));
        }
    }

    /// Where the next piece starts.
    pub fn start(&mut self) -> usize {
        self.text.content.len() - self.rest().len()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let piece = &self.rest()[..length];
        self.ahead += length;
        self.end = self.ahead;
        piece
    }

    /// The comments that were passed, with one that ends the line.
    pub fn comments(&mut self) -> String {
        let rest = &self.text.content[self.ahead..];
        let comment = rest.trim_start_matches([' ', '\t']);
        if comment.starts_with("//") {
            self.ahead += rest.len() - comment.len();
            self.pass_comment(comment.lines().next().unwrap_or_default());
        }
        std::mem::take(&mut self.comments)
    }

    pub fn error_at(&self, at: At, title: impl Into<String>) -> Message {
        Message::error(title).at(self.text.at(at))
    }

    pub fn expected(&mut self, what: &str) -> Message {
        let start = self.start();
        match atom(self.rest()) {
            Some((Atom::Unclosed, _)) => self.error_at(start..start + 1, "this is never closed"),
            Some((_, length)) => self.error_at(start..start + length, format!("expected {what}")),
            None => {
                self.error_at(self.end..self.end, format!("expected {what}, but the file ends"))
            }
        }
    }

    /// Whether this keyword or these marks come next.
    pub fn sees(&mut self, piece: &str) -> bool {
        let rest = self.rest();
        rest.starts_with(piece) && atom(rest).is_some_and(|(_, length)| length <= piece.len())
    }

    pub fn eat(&mut self, piece: &str) -> bool {
        self.sees(piece).then(|| self.take(piece.len())).is_some()
    }

    /// Takes `mark` if nothing stands between it and the last piece.
    pub fn eat_adjacent(&mut self, mark: &str) -> bool {
        self.text.content[self.end..].starts_with(mark) && self.eat(mark)
    }

    pub fn expect(&mut self, piece: &str) -> Read<()> {
        if self.eat(piece) { Ok(()) } else { Err(self.expected(&format!("`{piece}`"))) }
    }

    pub fn next_if(&mut self, wanted: Atom) -> Option<&'t str> {
        let (_, length) = atom(self.rest()).filter(|&(kind, _)| kind == wanted)?;
        Some(self.take(length))
    }

    /// A word, or any text in backticks.
    pub fn name(&mut self) -> Read<String> {
        let escaped = self.rest().strip_prefix('`').and_then(|rest| rest.split_once('`'));
        if let Some((name, _)) = escaped {
            self.take(name.len() + 2);
            return Ok(name.to_owned());
        }
        self.next_if(Atom::Word).map(str::to_owned).ok_or_else(|| self.expected("a name"))
    }

    /// A string or a pattern, if one comes next.
    pub fn literal(&mut self) -> Read<Option<Terminal>> {
        let (start, may_be_one) = (self.start(), self.rest().starts_with(['"', 'r']));
        let Some(text) = may_be_one.then(|| self.next_if(Atom::Quoted)).flatten() else {
            return Ok(None);
        };
        if let Some(raw) = text.strip_prefix('r').map(|raw| raw.trim_matches('#')) {
            return Ok(Some(Terminal::Regex(raw[1..raw.len() - 1].to_owned())));
        }
        match syn::parse_str::<syn::LitStr>(text) {
            Ok(literal) => Ok(Some(Terminal::Quoted(literal.value()))),
            Err(_) => Err(self.error_at(start..self.end, "this string has an unknown escape")),
        }
    }

    pub fn string(&mut self) -> Read<String> {
        match self.rest().starts_with('"').then(|| self.literal()).transpose()?.flatten() {
            Some(Terminal::Quoted(text)) => Ok(text),
            _ => Err(self.expected("a string")),
        }
    }

    /// Items up to `closer`, with commas between them and perhaps after.
    pub fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            self.separator(closer)?;
        }
        Ok(items)
    }

    pub fn separator(&mut self, closer: &str) -> Read<()> {
        let is_there = self.eat(",") || self.sees(closer);
        if is_there { Ok(()) } else { Err(self.expected(&format!("`,` or `{closer}`"))) }
    }

    /// Rust as it stands, up to a comma, semicolon or closer that is in no brackets.
    pub fn code(&mut self) -> Read<Snippet> {
        let (content, start) = (&self.text.content, self.end);
        let (mut openers, mut at, mut end) = (Vec::new(), start, start);
        while let Some((kind, length)) = atom(&content[at..]) {
            match &content[at..at + length] {
                _ if kind == Atom::Unclosed => {
                    openers.push(at);
                    break;
                }
                "," | ";" | ")" | "]" | "}" if openers.is_empty() => break,
                "(" | "[" | "{" => openers.push(at),
                ")" | "]" | "}" => drop(openers.pop()),
                _ => {}
            }
            at += length;
            if !matches!(kind, Atom::Blank | Atom::Comment) {
                end = at;
            }
        }
        if let Some(opener) = openers.pop() {
            return Err(self.error_at(opener..opener + 1, "this is never closed"));
        }
        (self.end, self.ahead) = (end, end);
        let text = content[start..end].trim_start();
        Ok(Snippet { text: text.to_owned(), at: end - text.len()..end })
    }

    /// A type or a pattern on one line, up to one of `stops` or a closer that is in no brackets.
    /// `special` may read a piece in its own way, and then gives its text.
    pub fn line(
        &mut self,
        stops: &[&str],
        mut special: impl FnMut(&mut Self) -> Read<Option<&'static str>>,
    ) -> Read<Snippet> {
        let (start, mut text, mut depth) = (self.start(), String::new(), 0);
        loop {
            let is_closer = self.rest().starts_with([')', ']', '}', '>']);
            if depth == 0 && (is_closer || stops.iter().any(|stop| self.sees(stop))) {
                break;
            }
            if !text.is_empty() && self.start() > self.end {
                text.push(' ');
            }
            text += match (special(self)?, atom(self.rest())) {
                (Some(piece), _) => piece,
                (None, None | Some((Atom::Unclosed, _))) => {
                    return Err(self.expected(&format!("`{}`", stops[0])));
                }
                _ if self.eat("->") => "->",
                (None, Some((_, length))) => {
                    depth += usize::from(self.rest().starts_with(['(', '[', '{', '<']));
                    depth -= usize::from(is_closer);
                    self.take(length)
                }
            };
        }
        if text.is_empty() {
            return Err(self.expected("a type or a pattern"));
        }
        Ok(Snippet { text, at: start..self.end })
    }

    /// A [`line`](Self::line) that is a `T`.
    pub fn rust<T: Parse>(&mut self, what: &str, stops: &[&str]) -> Read<Snippet> {
        let line = self.line(stops, |_| Ok(None))?;
        self.check::<T>(what, &line.text, &line.at).map(|()| line)
    }

    pub fn ty(&mut self, stops: &[&str]) -> Read<Snippet> {
        self.rust::<syn::Type>("type", stops)
    }

    /// Rust is copied as text, so a fault in it would otherwise show only in the output.
    pub fn check<T: Parse>(&self, what: &str, rust: &str, at: &At) -> Read<()> {
        let parsed = shallow_tokens(rust).and_then(syn::parse2::<T>);
        let complaint = |error| format!("this {what} cannot be read: {error}");
        parsed.map(drop).map_err(|error| self.error_at(at.clone(), complaint(error)))
    }

    /// A name that stays as it is in Rust.
    pub fn identifier(&mut self) -> Read<String> {
        let (start, name) = (self.start(), self.name()?);
        self.check::<syn::Ident>("name", &name, &(start..self.end)).map(|()| name)
    }
}

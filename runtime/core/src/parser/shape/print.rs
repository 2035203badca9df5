//! A tree as an s-expression.

use core::fmt::{self, Display, Formatter, Write};

use super::blueprint::Blueprint;
use super::flat::Flat;
use crate::Span;

/// Deeper levels are indented no further, which keeps the output linear.
const DEEPEST_INDENT: usize = 64;

/// The entry at `index`, on one line or, under `{:#}`, indented.
pub struct Printed<'a> {
    pub flat: &'a Flat,
    pub blueprint: &'a Blueprint<'a>,
    pub text: &'a [u8],
    pub index: usize,
    pub has_spans: bool,
}

/// Text as Rust would write it in a string.
pub struct Quoted<'a>(pub &'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\'' => f.write_char(character)?,
                    _ => write!(f, "{}", character.escape_debug())?,
                }
            }
            write!(f, "{}", chunk.invalid().escape_ascii())?;
        }
        f.write_char('"')
    }
}

fn separate(f: &mut Formatter<'_>, depth: usize) -> fmt::Result {
    match f.alternate() {
        true => write!(f, "\n{:1$}", "", 2 * depth.min(DEEPEST_INDENT)),
        false => f.write_char(' '),
    }
}

impl Printed<'_> {
    fn span(&self, f: &mut Formatter<'_>, span: Span) -> fmt::Result {
        if self.has_spans { write!(f, "@{}..{}", span.start, span.end) } else { Ok(()) }
    }

    /// A token, or the beginning of a node.
    fn open(&self, f: &mut Formatter<'_>, index: usize) -> fmt::Result {
        let (name, span) = (self.blueprint.kinds[self.flat.kind(index)], self.flat.span(index));
        match self.flat.is_token(index) {
            true if self.flat.is_missing(index) => write!(f, "(MISSING {name})")?,
            true => write!(f, "{}", Quoted(&self.text[span]))?,
            false => write!(f, "({name}")?,
        }
        self.span(f, span)
    }
}

impl Display for Printed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (flat, top) = (self.flat, self.index);
        self.open(f, top)?;
        if flat.is_token(top) {
            return Ok(());
        }
        let (reach, end) = (flat.reach(top), flat.subtree(top).end);
        let first = flat.trivia.partition_point(|it| (it.start as usize) < reach.start);
        let within = flat.trivia[first..].iter().map(|it| it.piece());
        let mut skipped =
            within.take_while(|it| it.span.start < reach.end).filter(|it| it.is_skipped).peekable();
        let (mut open, mut depth) = (top, 1);
        for index in top + 1..=end {
            let parent = if index < end { flat.parent(index).unwrap_or(top) } else { top };
            while open != parent {
                f.write_char(')')?;
                (open, depth) = (flat.parent(open).unwrap_or(top), depth - 1);
            }
            let start = if index < end { flat.span(index).start } else { usize::MAX };
            while let Some(piece) = skipped.next_if(|it| it.span.end <= start) {
                separate(f, depth)?;
                write!(f, "(SKIPPED {})", Quoted(&self.text[piece.span]))?;
                self.span(f, piece.span)?;
            }
            if index == end {
                break;
            }
            separate(f, depth)?;
            if flat.label(index) > 0 {
                write!(f, "{}: ", self.blueprint.labels[usize::from(flat.label(index))])?;
            }
            self.open(f, index)?;
            if !flat.is_token(index) {
                (open, depth) = (index, depth + 1);
            }
        }
        f.write_char(')')
    }
}

//! The text between tokens. Gaps are not stored, and nor is what belongs to which token.

use super::flat::Flat;
use super::stored::{Piece, Stored};
use crate::Span;

/// The pieces of a stretch that has no token.
#[derive(Clone)]
pub struct Pieces<'f> {
    stored: &'f [Stored],
    rest: Span,
}

impl Iterator for Pieces<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        let Span { start, end } = self.rest;
        let piece = match self.stored.first().map(|it| it.piece()) {
            _ if start >= end => return None,
            Some(piece) if piece.span.start <= start => {
                self.stored = &self.stored[1..];
                piece
            }
            next => {
                let span = Span::new(start, next.map_or(end, |it| it.span.start.min(end)));
                Piece { kind: None, span, is_skipped: false }
            }
        };
        self.rest.start = piece.span.end;
        Some(piece)
    }
}

impl Flat {
    fn pieces(&self, start: usize, end: usize) -> Pieces<'_> {
        let first = self.trivia.partition_point(|it| (it.start as usize) < start);
        Pieces { stored: &self.trivia[first..], rest: Span::new(start, end) }
    }

    /// All the trivia of a source of `length` bytes.
    pub fn trivia(&self, length: usize) -> impl Iterator<Item = Piece> + Clone {
        let tokens = (0..self.count()).filter(|&it| self.has_text(it)).map(|it| self.span(it));
        let stretches = tokens
            .chain([Span::new(length, length)])
            .scan(0, |end, token| Some(Span::new(core::mem::replace(end, token.end), token.start)));
        stretches.filter(|it| !it.is_empty()).flat_map(|it| self.pieces(it.start, it.end))
    }

    /// Where the trivia between two tokens stop trailing the first.
    fn divide(&self, start: usize, end: usize, text: &[u8]) -> usize {
        // A pattern such as `#.*` takes the first half of a CRLF, and does not end the line by that.
        let ends_line =
            |at: usize| matches!(text[at], b'\n' | b'\r') && !text[at..].starts_with(b"\r\n");
        if ends_line(start - 1) {
            return start;
        }
        let cut = |Piece { kind, span, is_skipped }| match kind.is_none() && !is_skipped {
            true => (span.start..span.end).find(|&at| matches!(text[at], b'\n' | b'\r')),
            false => (span.start..span.end).any(ends_line).then_some(span.start),
        };
        self.pieces(start, end).find_map(cut).unwrap_or(end)
    }

    pub fn leading(&self, index: usize, text: &[u8]) -> Pieces<'_> {
        let span = self.span(index);
        if span.is_empty() {
            return self.pieces(0, 0);
        }
        let previous = self.token_before(span.start).map(|it| self.span(it).end);
        self.pieces(previous.map_or(0, |end| self.divide(end, span.start, text)), span.start)
    }

    pub fn trailing(&self, index: usize, text: &[u8]) -> Pieces<'_> {
        let span = self.span(index);
        if span.is_empty() {
            return self.pieces(0, 0);
        }
        let next = (self.subtree(index).end..self.count()).find(|&it| self.has_text(it));
        let end = next.map(|next| self.divide(span.end, self.span(next).start, text));
        self.pieces(span.end, end.unwrap_or(text.len()))
    }
}

//! Fills a stream's buffer from a reader.

use core::cell::RefCell;
use std::io::{self, ErrorKind, Read};

use super::edge::Edge;
use crate::Span;
use crate::lexer::advance::{Found, Scanner};
use crate::lexer::error::{Cause, LexError};
use crate::lexer::rematch::Match;
use crate::lexer::scan::careful::Careful;
use crate::lexer::scan::failures::Failures;
use crate::lexer::scan::fast::Stop;
use crate::lexer::scan::resumable::Pause;
use crate::lexer::tables::{NONE, Tables};
use crate::lexer::{Lex, Lexed, Lexer};

/// Reads grow with the stream between these sizes, so that a short one needs little memory.
const LEAST_READ: usize = 512;
const MOST_READ: usize = 64 << 10;

/// Why a stream can go no further.
pub enum Failure {
    Io(io::Error),
    /// Where in the stream a token begins that is too long.
    TooLong(Span),
}

/// As a scanner it starves at the edge, so that its user can discard text before it reads more.
/// Only for `relex`, which cannot be put off, does it read by itself.
pub struct Inlet<'r> {
    pub edge: Edge,
    pub reader: &'r mut dyn Read,
    pub failure: Option<Failure>,
}

impl Inlet<'_> {
    /// Reads once, and tells whether the stream has not failed. Windows stay valid.
    pub fn pull(&mut self) -> bool {
        let buffer = &mut self.edge.buffer;
        let size = (buffer.start() + buffer.text().len()).clamp(LEAST_READ, MOST_READ);
        while self.failure.is_none() && !buffer.is_closed {
            match self.reader.read(buffer.room(size)) {
                Ok(0) => buffer.close(),
                Ok(length) if length <= size => {
                    buffer.commit(length);
                    break;
                }
                Ok(_) => {
                    let error =
                        io::Error::other("the reader claims more bytes than it had room for");
                    self.failure = Some(Failure::Io(error));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(Failure::Io(error)),
            }
        }
        self.failure.is_none()
    }

    pub fn too_long<E>(&self, span: Span) -> LexError<E> {
        LexError::with_cause(span, Cause::TooLong { limit: self.edge.limit })
    }

    fn fail_at(&mut self, span: Span) {
        self.failure.get_or_insert(Failure::TooLong(span.forward(self.edge.buffer.start())));
    }

    /// The match in `mode` from `start` of the window on, however much must be read for it.
    pub fn match_in<'s, T: Lex<'s>>(
        &mut self,
        tables: &'static Tables,
        mode: u8,
        start: usize,
    ) -> Option<Match> {
        let mut paused = None;
        loop {
            let mut careful = Careful::new(tables, self.edge.buffer.text(), mode.into());
            let mut nowhere = None;
            let mut failures = Failures::new(&mut [], &mut nowhere);
            let scan = paused.get_or_insert_with(|| careful.begin(start, &mut failures));
            match careful.resume(scan, failures, self.edge.bounds::<T>()) {
                Ok(scanned) => return Match::of(tables, start, scanned),
                Err(Pause::TooLong) => self.fail_at(Span::new(start, scan.end)),
                Err(Pause::Starved) => {}
            }
            self.pull().then_some(())?;
        }
    }
}

impl Scanner for Inlet<'_> {
    const MAY_STARVE: bool = true;

    #[inline(always)]
    fn is_sure(&self, end: usize) -> bool {
        self.edge.is_sure(end)
    }

    #[inline(always)]
    fn scan_slowly<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        stop: Stop,
    ) -> Found<Lexed<'s, T>> {
        if self.failure.is_some() { Found::STARVED } else { self.edge.scan_slowly(lexer, stop) }
    }

    #[inline(always)]
    fn act<'s, T: Lex<'s>>(
        &mut self,
        action: usize,
        lexer: &mut Lexer<'s, T>,
    ) -> Result<Option<T>, LexError<T::Error>> {
        lexer.act_watched(action)
    }

    fn match_again<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>, mode: u8) -> Option<Match> {
        let found = self.match_in::<T>(T::tables(&lexer.extras), mode, lexer.own_span().start);
        self.edge.show(lexer);
        found
    }

    fn vet<E>(&self, span: Span) -> Option<LexError<E>> {
        self.edge.vet(span)
    }
}

/// A scanner that reads whenever it must, for a lexer that goes back and forth. After a failure
/// the input seems to end.
#[derive(Clone, Copy)]
pub struct Waiting<'a, 'r>(pub &'a RefCell<Inlet<'r>>);

impl Scanner for Waiting<'_, '_> {
    const MAY_STARVE: bool = false;

    fn is_sure(&self, _: usize) -> bool {
        false
    }

    fn scan_slowly<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        stop: Stop,
    ) -> Found<Lexed<'s, T>> {
        let inlet = &mut *self.0.borrow_mut();
        inlet.edge.forget_scan();
        loop {
            match inlet.scan_slowly(lexer, stop) {
                Found::Outcome(NONE) if inlet.pull() => {}
                Found::Outcome(NONE) => return Found::Item(None),
                Found::Item(Some(Err(error))) if error.is_too_long() => inlet.fail_at(error.span()),
                found => return found,
            }
        }
    }

    fn match_again<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>, mode: u8) -> Option<Match> {
        self.0.borrow_mut().match_again(lexer, mode)
    }

    fn vet<E>(&self, span: Span) -> Option<LexError<E>> {
        self.0.borrow().vet(span)
    }
}

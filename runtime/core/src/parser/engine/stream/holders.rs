//! Discards a stream's text between two runs of a loop, once all that is needed of it is saved.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexer::stream::edge::Edge;
use crate::lexer::stream::inlet::Inlet;
use crate::parser::engine::actions::Actions;
use crate::parser::engine::actions::WindowOf;
use crate::parser::engine::compiled::Compiled;
use crate::parser::engine::forking::ForkingOf;
use crate::parser::engine::mending::Progress;
use crate::parser::engine::run::forking;
use crate::parser::engine::stack::Stack;
use crate::parser::engine::step::Engine;
use crate::parser::error::ParseError;
use crate::parser::error::grammar::Grammar;
use crate::parser::plan::Opening;
use crate::{Lexer, Position, Span};

/// The least text that a repair sees on either side of an error.
pub const SURROUNDINGS: usize = 32 << 10;

/// Those of the symbols on the stack whose text is gone, by their starts. A failed action is blamed there.
pub type Positions = Vec<(usize, Position)>;

pub fn locate<G: Grammar>(
    mut error: ParseError<G>,
    positions: &Positions,
    edge: &mut Edge,
) -> ParseError<G> {
    let kept = |offset| positions.binary_search_by_key(&offset, |it| it.0).ok();
    error.locate(&mut |offset| edge.locate(offset).or_else(|| Some(positions[kept(offset)?].1)));
    error
}

/// All that speaks of the text, but for the lexer. The parser's own window must be replaced by the
/// one that `refill` or `release` gives.
pub struct Holders<'a, 's, A: Actions<'s>> {
    pub stack: &'a mut Stack<A::Grammar, A::Values>,
    pub room: &'a mut ForkingOf<'s, A>,
    pub positions: &'a mut Positions,
    /// For a parse that recovers.
    pub openings: Option<&'a mut Vec<(usize, Opening)>>,
}

impl<'a, 's, A: Actions<'s>> Holders<'a, 's, A> {
    pub fn of(
        engine: &'a mut Engine<'s, A, ()>,
        progress: &'a mut Progress<'s, A>,
        positions: &'a mut Positions,
    ) -> Self {
        let openings = Some(&mut progress.openings);
        Self { stack: &mut engine.stack, room: &mut engine.forking, positions, openings }
    }

    /// Reads more.
    #[inline(never)]
    pub fn refill(
        mut self,
        lexer: &mut Lexer<'s, A::Token>,
        inlet: &mut Inlet<'_>,
    ) -> WindowOf<'s, A> {
        self.discard(lexer, &mut inlet.edge);
        inlet.pull();
        self.release(lexer, &mut inlet.edge)
    }

    pub fn release(mut self, lexer: &mut Lexer<'s, A::Token>, edge: &mut Edge) -> WindowOf<'s, A> {
        // An older window covers a held token for as long as the text stays where it is.
        if edge.buffer.has_moved() {
            self.show(edge);
        }
        // SAFETY: the fork's windows were just replaced, and the caller replaces its own.
        unsafe { edge.release(lexer) };
        edge.window::<A::Token>()
    }

    fn show(&mut self, edge: &Edge) {
        forking::<A>(self.room).into_iter().for_each(|it| it.show(edge.window::<A::Token>()));
    }

    /// Drops what is not needed, if that is due. `release` must follow.
    pub fn discard(&mut self, lexer: &mut Lexer<'s, A::Token>, edge: &mut Edge) {
        if !edge.buffer.is_due() {
            return;
        }
        let (text, minds_gaps) =
            (edge.window::<A::Token>().bytes(), A::Grammar::FAST.minds_context());
        let next = lexer.own_span().forward(text.start).start;
        let needed = match forking::<A>(self.room).and_then(|forking| forking.first_start()) {
            Some(_) if minds_gaps => self.stack.behind().end,
            first => first.unwrap_or(next),
        };
        let margin = if self.openings.is_some() { SURROUNDINGS } else { 0 };
        let bytes = edge.spare(lexer, needed.min(next).saturating_sub(margin));
        let (start, end) = (text.start, text.start + bytes);
        if minds_gaps && bytes > 0 {
            self.stack.behind_mut().outlast(text, end);
        }
        let view = self.stack.view();
        let symbols = || (0..view.top().0.depth).rev().filter_map(|index| view.span(index));
        keep(self.positions, symbols(), start..end, |span| edge.locate(span.start));
        if let Some(openings) = &mut self.openings {
            let spoilt = |start| if start > 0 { start + Opening::REACH } else { 0 };
            keep(openings, symbols(), spoilt(start)..spoilt(end), |span| {
                Some(Opening::of(text, span))
            });
        }
        // SAFETY: that many were spare. The fork's windows are replaced next, and the caller's after `release`.
        unsafe { edge.discard(lexer, bytes) };
        self.show(edge);
    }
}

/// Adds to `kept` what `describe` says of the `symbols`, given from the top, that start in `range`.
/// It has the earlier ones already, and drops those that have been reduced since.
fn keep<T>(
    kept: &mut Vec<(usize, T)>,
    symbols: impl Iterator<Item = Span>,
    range: Range<usize>,
    mut describe: impl FnMut(Span) -> Option<T>,
) {
    let mut symbols = symbols.filter(|span| span.start < range.end).peekable();
    let new: Vec<_> =
        core::iter::from_fn(|| symbols.next_if(|it| it.start >= range.start)).collect();
    let last = symbols.next().map(|span| span.start);
    kept.truncate(kept.partition_point(|&(start, _)| Some(start) <= last));
    kept.extend(new.into_iter().rev().filter_map(|span| Some((span.start, describe(span)?))));
}

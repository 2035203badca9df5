//! A lexer that recovery can take back, and tell of the tokens that it puts in or leaves out.
//!
//! It restores the position, the modes and layout. Callbacks have side effects, so what each did is
//! remembered and done again in its place.

#![allow(missing_docs)]

mod context;
#[cfg(feature = "std")]
mod pause;
mod probe;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::advance::{Scanner, Whole};
use super::cursor::Room;
use super::error::{LexError, named_kind};
use super::rematch::{Match, match_in};
use super::tables::{Change, Effect, Tables};
use super::{Lex, Lexer};
use crate::Span;
use crate::source::Slicing;
use context::{Context, Debts};
#[cfg(feature = "std")]
pub use pause::Ahead;
use probe::{Memo, Shelved};
pub use probe::{Probe, Shelf};

/// A place between two tokens. Invariant: `span` is a valid range of the source.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bookmark {
    context: usize,
    span: Span,
}

/// A kind and its slot, the end of input included, or the slot of an error and the kind that was meant.
pub type Replayed = Result<Shelved, (usize, Option<usize>)>;

/// All that `Lex::advance` gives.
type Advanced<'a, 's, T> = (usize, Option<Probe<'a, T>>, Option<LexError<<T as Lex<'s>>::Error>>);

pub struct Replay<'a, 's: 'a, T: Lex<'s>, S = Whole> {
    probe: Lexer<'s, Probe<'a, T>>,
    scanner: S,
    contexts: Vec<Context<T::Error>>,
    /// Where `probe` stands.
    here: Bookmark,
    /// The context of a place whose next token cannot be lexed again.
    sealed: Option<usize>,
    /// False if that could run callbacks out of order, which extras would show.
    may_go_back: bool,
    /// The start of the last action that `relex` may go back over all the same.
    settled: Option<usize>,
}

impl<'a, 's: 'a, T: Lex<'s>> Replay<'a, 's, T> {
    /// Takes over from `lexer`, at the bookmark [`here`](Self::here).
    pub fn new(lexer: &'a mut Lexer<'s, T>, may_go_back: bool) -> Self {
        Self::with(Whole, lexer, may_go_back)
    }

    /// As [`new`](Self::new), and never goes back if the lexer has extras.
    pub fn of(lexer: &'a mut Lexer<'s, T>) -> Self {
        Self::new(lexer, Self::MAY_GO_BACK)
    }
}

impl<'a, 's: 'a, T: Lex<'s>, S: Scanner> Replay<'a, 's, T, S> {
    pub const MAY_GO_BACK: bool = size_of::<T::Extras>() == 0;

    /// The scanner must not starve.
    pub fn with(scanner: S, lexer: &'a mut Lexer<'s, T>, may_go_back: bool) -> Self {
        let (mut cursor, held) = (lexer.cursor, lexer.held.take());
        let (shelf, acted, trivia) = (Vec::new(), BTreeMap::new(), Vec::new());
        let mut memo = Memo { lexer, shelf, acted, log: None, trivia };
        let mut context = Context::of(&mut cursor);
        context.held = held.map(|item| item.map(|token| memo.shelve(token)));
        if let (Some(item), Some((span, modes))) = (context.held.clone(), cursor.lines.held) {
            let mut after = cursor;
            (after.span, after.modes) = (span, modes);
            memo.note((span.start, cursor.modes), after, item.map(Some));
        }
        memo.adopt_peeked();
        let (matched, watch) = (T::Room::UNMATCHED, memo.lexer.watch.copy());
        let probe = Lexer { extras: memo, cursor, peeked: None, held: None, matched, watch };
        let here = Bookmark { context: 0, span: cursor.span };
        let mut replay = Self {
            probe,
            scanner,
            contexts: vec![context],
            here,
            sealed: None,
            may_go_back,
            settled: None,
        };
        replay.restore(here);
        replay
    }

    pub fn span(&self) -> Span {
        self.here.span
    }

    pub fn here(&self) -> Bookmark {
        self.here
    }

    pub fn shelf(&mut self) -> &mut Shelf<'s, T> {
        &mut self.probe.extras.shelf
    }

    /// The kinds and spans of the `#[trivia]` tokens that were passed over, in any reading.
    pub fn trivia(&self) -> &[(usize, Span)] {
        &self.probe.extras.trivia
    }

    /// The lexer itself, for one who wants no payloads and calls `start_again` before going back.
    pub fn hurry(&mut self) -> &mut Lexer<'s, Probe<'a, T>> {
        self.probe.extras.log = Some(Vec::new());
        &mut self.probe
    }

    pub fn start_again(&mut self) {
        let memo = &mut self.probe.extras;
        memo.acted.append(&mut memo.log.take().into_iter().flatten().collect());
        memo.trivia.clear();
        self.settle();
        self.restore(self.here);
    }

    pub fn tables(&self) -> &'static Tables {
        Probe::tables(&self.probe.extras)
    }

    pub fn end(&self, bookmark: Bookmark) -> usize {
        let is_finished = self.contexts[bookmark.context].is_finished;
        if is_finished { self.probe.source().raw_bytes().len() } else { bookmark.span.end }
    }

    pub fn changes_mode(&self, kind: usize) -> bool {
        self.effects(kind).next().is_some()
    }

    /// Those of the kind's rules that change the mode.
    fn effects(&self, kind: usize) -> impl Iterator<Item = &'static Effect> + use<T, S> {
        let effects = self.tables().effects.iter();
        effects.filter(move |it| usize::from(it.kind) == kind && it.change != Change::None)
    }

    /// The place before the item that the lexer gave last, just before it was taken over.
    /// The token before that item ended at `previous_end`.
    pub fn before_last(
        &mut self,
        item: Result<Shelved, LexError<T::Error>>,
        previous_end: usize,
    ) -> Bookmark {
        let (span, mut context) = (self.here.span, self.contexts[0].clone());
        let (layout, kind) = (&self.tables().layout, item.as_ref().ok().map(|token| token.0));
        let is_made_up = layout.as_ref().is_some_and(|it| kind == Some(it.newline));
        if span.is_empty() || is_made_up || context.is_finished || context.lines.held.is_some() {
            self.sealed = Some(self.contexts.len());
            return self.add(context, span);
        }
        let mut effects = kind.into_iter().flat_map(|kind| self.effects(kind));
        if let Some(undoing) = effects.find_map(|effect| context.nest.undoing(effect)) {
            context.nest.apply(undoing, span);
        }
        layout.iter().for_each(|layout| _ = context.mend_layout(layout, kind.as_slice(), &[]));
        context.gap = Some(Span::new(previous_end, span.start));
        self.probe.extras.note((span.start, context.nest.modes), self.probe.cursor, item.map(Some));
        self.add(context, Span::new(span.start, span.start))
    }

    fn add(&mut self, context: Context<T::Error>, span: Span) -> Bookmark {
        self.contexts.push(context);
        Bookmark { context: self.contexts.len() - 1, span }
    }

    fn restore(&mut self, bookmark: Bookmark) {
        let context = &self.contexts[bookmark.context];
        context.restore(&mut self.probe.cursor, bookmark.span);
        self.probe.held = context.held.clone().map(|item| item.map(Probe::new));
        self.here = bookmark;
    }

    /// The item after `from`, its span, and the place after it.
    pub fn next(&mut self, from: Bookmark) -> (Replayed, Span, Bookmark) {
        if self.here != from {
            self.restore(from);
        }
        let mut debts = self.contexts[from.context].debts;
        let (item, span) = match &self.tables().layout {
            Some(_) if debts != Debts::default() => self.lex_in_debt(from, &mut debts),
            _ => self.lex(),
        };
        (item, span, self.arrive(from, debts))
    }

    /// The place that the lexer has got to from `from`.
    #[inline]
    fn arrive(&mut self, from: Bookmark, debts: Debts) -> Bookmark {
        let (cursor, context) = (&mut self.probe.cursor, &self.contexts[from.context]);
        cursor.lines.modes_before = None;
        self.here = Bookmark { context: from.context, span: cursor.span };
        if !context.still_fits(cursor) || context.debts != debts {
            let held =
                self.probe.held.as_ref().map(|it| it.as_ref().map(|it| it.0).map_err(Clone::clone));
            let context = Context { held, debts, ..Context::of(cursor) };
            self.here = self.add(context, self.here.span);
        }
        self.here
    }

    #[inline(never)]
    fn lex(&mut self) -> (Replayed, Span) {
        let (mut built, mut error, mode) = (None, None, self.probe.cursor.modes.current);
        let kind = self.probe.advance_past_trivia(&mut self.scanner, &mut built, &mut error);
        self.replayed((kind, built, error), mode)
    }

    #[inline]
    fn replayed(
        &mut self,
        (kind, built, error): Advanced<'a, 's, T>,
        mode: u8,
    ) -> (Replayed, Span) {
        let Some(error) = error else {
            return (Ok(built.map_or((kind, None), |token| token.0)), self.probe.span());
        };
        let (span, meant) = (error.span(), self.meant(&error, Some(mode)));
        self.shelf().push(Some(Err(error)));
        (Err((self.shelf().len() - 1, meant)), span)
    }

    /// The kind that a malformed token was to be, if it was lexed in `mode` or else the present one.
    pub fn meant(&self, error: &LexError<T::Error>, mode: Option<u8>) -> Option<usize> {
        let mode = mode.unwrap_or(self.probe.cursor.modes.current);
        match error.user_error() {
            Some(_) => self.match_in(mode, self.probe.source().cut(error.span()).raw_bytes())?.kind,
            None => named_kind(error, self.tables().names),
        }
    }

    fn lex_in_debt(&mut self, from: Bookmark, debts: &mut Debts) -> (Replayed, Span) {
        let Some(layout) = &self.tables().layout else { return self.lex() };
        if let Some(gap) = self.contexts[from.context].gap.filter(|_| debts.newline) {
            debts.newline = false;
            self.probe.cursor.lines.end_line(gap.start);
            return (Ok((layout.newline, None)), Span::new(gap.start, gap.start));
        }
        loop {
            let (item, span) = self.lex();
            let (kind, lines) = (item.ok().map(|token| token.0), self.probe.cursor.lines);
            let level = 1 << (lines.levels.saturating_add_signed(lines.dedents) + 1);
            if debts.has_line_ended {
                debts.dedents -= 1;
                debts.has_line_ended = debts.dedents > 0;
                // The next line has the indentation that the last one lacked.
                if kind == Some(layout.indent) {
                    *debts = Debts { silent_levels: debts.silent_levels, ..Debts::default() };
                    continue;
                }
                self.restore(from);
                return (Ok((layout.dedent, None)), Span::new(from.span.end, from.span.end));
            }
            if kind != Some(layout.dedent) || debts.silent_levels & level == 0 {
                debts.has_line_ended = debts.dedents > 0 && kind == Some(layout.newline);
                return (item, span);
            }
            debts.silent_levels &= !level;
        }
    }

    /// The place from which to go on if the kinds `made` stand for those `removed`, which lie between
    /// `before` and `after`, and if the last of them ends at `end`. `None` if the lexer cannot do that.
    pub fn amend(
        &mut self,
        [before, after]: [Bookmark; 2],
        removed: &[usize],
        made: &[usize],
        end: Option<usize>,
    ) -> Option<Bookmark> {
        let (tables, source) = (self.tables(), self.probe.source());
        let end = end.filter(|&end| end != after.span.end);
        let moves_modes = removed.iter().chain(made).any(|&kind| self.changes_mode(kind));
        let is_sealed =
            self.sealed == Some(after.context) || self.contexts[after.context].is_finished;
        if end.is_none() && (is_sealed || (!moves_modes && tables.layout.is_none())) {
            return Some(after);
        }
        let mut context = self.contexts[after.context].clone();
        let mut nest = self.contexts[if moves_modes { before } else { after }.context].nest.clone();
        for &kind in made {
            let mode = nest.modes.current;
            let effect = self.effects(kind).min_by_key(|effect| !effect.modes.contains(&mode));
            let change = effect.map_or(Change::None, |effect| effect.change);
            nest.apply(change, Span::new(before.span.end, before.span.end));
        }
        let lexes_anew = end.is_some() || !nest.lexes_as(&context.nest);
        let is_mended =
            tables.layout.as_ref().is_some_and(|it| context.mend_layout(it, removed, made));
        if !lexes_anew && !is_mended {
            return Some(after);
        }
        let span = end.map_or(after.span, |end| Span::new(end, end));
        let is_boundary = source.cut(Span::new(0, span.end)).raw_bytes().len() == span.end;
        if lexes_anew && (!self.may_go_back || is_sealed || !is_boundary) {
            return None;
        }
        if lexes_anew {
            (context.nest, context.held) = (nest, None);
        }
        let gap = context.gap.and_then(|gap| source.raw_bytes().get(gap.start..gap.end));
        context.debts.newline = is_mended
            && context.lines.brackets < self.contexts[after.context].lines.brackets.min(1)
            && gap.is_some_and(|gap| gap.contains(&b'\n') || gap.contains(&b'\r'));
        Some(self.add(context, span))
    }

    /// `text` must be UTF-8, unless the lexer reads bytes.
    pub fn match_at(&self, bookmark: Bookmark, text: &[u8]) -> Option<Match> {
        self.match_in(self.contexts[bookmark.context].nest.modes.current, text)
    }

    fn match_in(&self, mode: u8, text: &[u8]) -> Option<Match> {
        let tables = self.tables();
        let is_text = !tables.reads_utf8 || str::from_utf8(text).is_ok();
        is_text.then(|| match_in(tables, mode, text, 0))?
    }

    /// Whether the token at `span`, which leads to `after`, may be lexed again.
    pub fn may_match_again(&self, after: Bookmark, span: Span) -> bool {
        let last = self.probe.extras.acted.last_key_value().map(|(key, _)| key.0);
        let is_free = self.may_go_back || last <= Some(span.start).max(self.settled);
        is_free && after.span == span
    }

    /// The kind that the token at `span`, which leads to `after`, would have in `mode`.
    pub fn match_again(&self, after: Bookmark, span: Span, mode: u8) -> Option<usize> {
        self.may_match_again(after, span).then_some(())?;
        match_in(self.tables(), mode, self.probe.source().raw_bytes(), span.start)?.kind
    }

    /// As [`next`](Self::next), for that match in place of the token, which was of the kind `old`.
    pub fn lex_again(&mut self, after: Bookmark, again: (u8, usize)) -> (Replayed, Span, Bookmark) {
        self.restore(after);
        let (mut built, mut error) = (None, None);
        let kind = self.probe.lex_again(&mut self.scanner, again, &mut built, &mut error);
        let (item, span) = self.replayed((kind, built, error), again.0);
        (item, span, self.arrive(after, self.contexts[after.context].debts))
    }

    /// Says that the actions so far were run for a reading that is to be followed again.
    pub fn settle(&mut self) {
        self.settled = self.probe.extras.acted.last_key_value().map(|(key, _)| key.0);
    }

    /// Hands the text from `bookmark` on back to the real lexer, unless that would repeat an action.
    pub fn release(&mut self, bookmark: Bookmark) -> bool {
        let (context, last) =
            (&self.contexts[bookmark.context], self.probe.extras.acted.last_key_value());
        let is_free = context.lines.held.is_none()
            && context.debts == Debts::default()
            && last.is_none_or(|(&(start, _), _)| start < self.end(bookmark));
        if is_free {
            self.restore(bookmark);
            self.probe.extras.lexer.cursor = self.probe.cursor;
        }
        is_free
    }
}

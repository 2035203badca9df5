//! The part of a stream that is still needed.

use alloc::vec;
use alloc::vec::Vec;
use core::slice;

use crate::lexer::tables::Tables;
use crate::render::Tally;
use crate::{Position, Span};

/// Enough for anchors to see what stands before a token, and that it is no byte-order mark.
const LOOK_BEHIND: usize = 4;
/// Fewer bytes than this are not worth discarding.
const LEAST_DISCARD: usize = 64;
/// A block of this size is never given up for a smaller one.
const SMALL_BLOCK: usize = 1 << 20;

/// Characters that stand for broken UTF-8, by its length. Patterns for strings and comments
/// take them, and few others do. So a match goes as far as it would with any odd character.
const STAND_INS: [&str; 3] = ["\u{7f}", "\u{9f}", "\u{fffd}"];

/// Invariant: bytes that [`text`](Self::text) has shown neither move nor change until
/// [`discard`](Self::discard) or [`release`](Self::release), however many are added.
pub struct Buffer {
    block: Vec<u8>,
    /// The blocks that were outgrown since the last `release`.
    retired: Vec<Vec<u8>>,
    /// `shown <= checked <= filled`. A scanner may read up to the first, and UTF-8 is whole up to the second.
    shown: usize,
    checked: usize,
    filled: usize,
    /// The length from which the next `discard` pays for itself.
    due: usize,
    /// Where characters stand for broken UTF-8, in order.
    broken: Vec<Span>,
    /// That of the block's start.
    origin: Tally,
    /// That of the place which was last asked for.
    latest: Tally,
    reads_utf8: bool,
    /// Whether a carriage return means something else before a line feed.
    minds_returns: bool,
    pub is_closed: bool,
}

impl Buffer {
    pub fn new(tables: &Tables) -> Self {
        Self {
            block: Vec::new(),
            retired: Vec::new(),
            shown: 0,
            checked: 0,
            filled: 0,
            due: LEAST_DISCARD,
            broken: Vec::new(),
            origin: Tally::START,
            latest: Tally::START,
            reads_utf8: tables.reads_utf8,
            minds_returns: tables.return_classes.is_some(),
            is_closed: false,
        }
    }

    /// How much of the stream was discarded.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.origin.offset
    }

    /// It is UTF-8 if the lexer reads that.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.block[..self.shown]
    }

    /// Room for `bytes` more, which [`commit`](Self::commit) then adds.
    pub fn room(&mut self, bytes: usize) -> &mut [u8] {
        let (needed, size) = (self.filled + bytes, self.block.len());
        if size < needed || size > SMALL_BLOCK.max(needed.saturating_mul(8)) {
            let mut block = vec![0; needed + needed.min(self.filled.max(SMALL_BLOCK / 16))];
            block[..self.filled].copy_from_slice(&self.block[..self.filled]);
            self.retired.push(core::mem::replace(&mut self.block, block));
        }
        self.unshown(self.filled, bytes)
    }

    /// Unlike an index into the block, this claims none of the bytes that others may be reading.
    fn unshown(&mut self, start: usize, length: usize) -> &mut [u8] {
        assert!(self.shown <= start && start + length <= self.block.len());
        // SAFETY: the range is within the block, and `text` has not shown it.
        unsafe { slice::from_raw_parts_mut(self.block.as_mut_ptr().add(start), length) }
    }

    pub fn commit(&mut self, bytes: usize) {
        self.filled += bytes;
        while self.reads_utf8
            && let Err(error) = str::from_utf8(&self.block[self.checked..self.filled])
        {
            self.checked += error.valid_up_to();
            let rest = self.is_closed.then_some(self.filled - self.checked);
            let Some(length) = error.error_len().or(rest) else { return self.show() };
            self.unshown(self.checked, length).copy_from_slice(STAND_INS[length - 1].as_bytes());
            self.broken.push(Span::new(self.checked, self.checked + length));
            self.checked += length;
        }
        self.checked = self.filled;
        self.show();
    }

    fn show(&mut self) {
        let is_held = self.minds_returns && self.block[..self.checked].ends_with(b"\r");
        self.shown = self.checked - usize::from(is_held && !self.is_closed);
    }

    pub fn close(&mut self) {
        self.is_closed = true;
        self.commit(0);
    }

    /// The first broken UTF-8 from `position` of the text on.
    #[inline]
    pub fn broken_from(&self, position: usize) -> Option<Span> {
        self.broken.get(self.broken.partition_point(|it| it.start < position)).copied()
    }

    /// Whether enough has been added since the last `discard` that another keeps the time linear.
    pub fn is_due(&self) -> bool {
        self.filled >= self.due && !self.is_closed
    }

    /// How much may be discarded if the text is needed from `position` on.
    pub fn spare(&self, position: usize) -> usize {
        Tally::boundary(self.text(), position.saturating_sub(LOOK_BEHIND))
    }

    /// Drops what [`spare`](Self::spare) allowed.
    pub fn discard(&mut self, bytes: usize) {
        self.origin = self.tally(bytes);
        self.block.copy_within(bytes..self.filled, 0);
        self.broken.retain(|it| it.start >= bytes);
        self.broken.iter_mut().for_each(|it| *it = it.backward(bytes));
        (self.shown, self.checked) = (self.shown - bytes, self.checked - bytes);
        self.filled -= bytes;
        self.due = 2 * self.filled + LEAST_DISCARD;
    }

    /// Whether a block was outgrown since the last `release`.
    #[cfg(feature = "std")]
    pub fn has_moved(&self) -> bool {
        !self.retired.is_empty()
    }

    /// Frees the blocks that were outgrown.
    pub fn release(&mut self) {
        self.retired.clear();
    }

    /// The line and column of an offset of the stream, unless it was discarded.
    pub fn locate(&mut self, offset: usize) -> Option<Position> {
        let position = Tally::boundary(self.text(), offset.checked_sub(self.start())?);
        Some(self.tally(position).position)
    }

    fn tally(&mut self, position: usize) -> Tally {
        let is_nearer = (self.start()..=self.start() + position).contains(&self.latest.offset);
        let from = if is_nearer { self.latest } else { self.origin };
        let tally = from.after(&self.text()[from.offset - self.start()..position], self.reads_utf8);
        // What comes next may complete a CRLF or a character that ends the text.
        if position < self.shown {
            self.latest = tally;
        }
        tally
    }
}

//! The input that was lexed, or fed, and waits for a plan.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque as Queue;

use super::lookahead::Lookahead;
use super::supply::{Lexed, Supply};
use crate::Lex;
use crate::lexer::error::is_malformed_token;
use crate::parser::automaton::Terminal;
use crate::parser::plan::reading::Parts;
use crate::parser::plan::{Input, Invention, Item};

pub struct Backlog<'s, T: Lex<'s>> {
    /// These come first.
    pub parts: Parts,
    /// Each with what its guards make of it, if they were asked.
    pub items: Queue<(Lexed<'s, T>, Option<Terminal>)>,
    /// Whether the end of input is, or was, among the items.
    pub has_ended: bool,
}

impl<'s, T: Lex<'s>> Backlog<'s, T> {
    pub fn new() -> Self {
        Self { parts: Parts::NONE, items: Queue::new(), has_ended: false }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.parts.len() == 0 && self.items.is_empty()
    }

    pub fn push(&mut self, item: Lexed<'s, T>) {
        self.has_ended |= item.as_ref().is_ok_and(Lookahead::is_end);
        self.items.push_back((item, None));
    }

    pub fn pop(&mut self, source: &'s T::Source) -> Option<Lexed<'s, T>> {
        let part = self.parts.pop().map(|part| Ok(Lookahead::made_up(part, source)));
        part.or_else(|| Some(self.items.pop_front()?.0))
    }

    /// Makes the item that was last read the next one again.
    pub fn put_back(&mut self, item: Lexed<'s, T>) {
        self.has_ended |= item.as_ref().is_ok_and(Lookahead::is_end);
        match item {
            Ok(part) if self.parts.len() > 0 => self.parts.push(part.token()),
            item => self.items.push_front((item, None)),
        }
    }
}

/// A backlog, and the rest of the input unless that has to be fed.
pub struct Ahead<'a, 'b, 's, T: Lex<'s>> {
    pub backlog: &'a mut Backlog<'s, T>,
    pub supply: Option<&'a mut (dyn Supply<'s, T> + 'b)>,
}

impl<'s, T: Lex<'s>> Input for Ahead<'_, '_, 's, T> {
    fn item(&mut self, index: usize) -> Option<Item> {
        let Some(index) = index.checked_sub(self.backlog.parts.len()) else {
            return self.backlog.parts.get(index).map(|part| Item::Token(part, None));
        };
        while self.backlog.items.len() <= index && !self.backlog.has_ended {
            self.backlog.push(self.supply.as_mut()?.next()?);
        }
        Some(match self.backlog.items.get(index)? {
            (Ok(lookahead), guarded) => Item::Token(lookahead.token(), *guarded),
            (Err(error), _) => {
                Item::Flaw { span: error.span(), is_malformed: is_malformed_token(error) }
            }
        })
    }

    fn reaches(&self, count: usize) -> bool {
        let Backlog { parts, items, has_ended } = &*self.backlog;
        self.supply.is_some() || *has_ended || parts.len() + items.len() >= count
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        Invention::of(T::SHAPES[terminal.index()] != 0, T::HAS_PLACEHOLDER[terminal.index()])
    }
}

/// Without an allocator there are no repairs, so no more than one item ever waits.
#[cfg(not(feature = "alloc"))]
pub struct Queue<T>(Option<T>);

#[cfg(not(feature = "alloc"))]
impl<T> Queue<T> {
    fn new() -> Self {
        Self(None)
    }

    fn push_back(&mut self, item: T) {
        assert!(self.0.replace(item).is_none());
    }

    fn push_front(&mut self, item: T) {
        self.push_back(item);
    }

    fn pop_front(&mut self) -> Option<T> {
        self.0.take()
    }
}

#[cfg(not(feature = "alloc"))]
impl<T> core::ops::Deref for Queue<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_slice()
    }
}

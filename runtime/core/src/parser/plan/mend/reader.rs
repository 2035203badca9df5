//! Reads the input on states alone, from any point that it has been at.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::outline::{Misfit, Open, Outline, Outlines};
use super::stacks::{Position, Stacks};
use super::text::Text;
use crate::Span;
use crate::parser::automaton::{Names, Rewrite, States, Tables, Terminal, has_bit};
use crate::parser::input::{Item, Mark, Nature, Reel, Tape, Token};
use crate::parser::plan::reading::{Parts, Reading, choose};

/// The source, and what the grammar's tokens look like in it.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub text: &'a [u8],
    pub names: &'a Names<'a>,
    /// The first literal of each kind.
    pub literals: &'a [Option<&'a str>],
    /// The kind that a word has unless it is a keyword.
    pub word: Option<Terminal>,
}

/// A parser at some place of the input.
#[derive(Clone, Copy)]
pub struct Point {
    pub position: Position,
    pub mark: Mark,
    pub outline: Outline,
}

/// A token that was taken.
#[derive(Clone, Copy)]
pub struct Taken {
    /// With the terminal that it, or its last part, was read as.
    pub token: Token,
    pub misfit: Option<(Misfit, Option<Open>)>,
}

pub struct Reader<'a> {
    pub setting: Setting<'a>,
    pub text: Text<'a>,
    pub stacks: Stacks<'a>,
    pub outlines: Outlines<'a>,
    pub tape: &'a mut Tape,
    pub reel: &'a mut dyn Reel,
    /// What words have proved to be, where no guard could say.
    pub learnt: BTreeMap<&'a [u8], Terminal>,
}

impl<'a> Reader<'a> {
    /// Also gives the point of the real parser, which is at `mark`, after a token that ends at `end`.
    pub fn new(
        setting: Setting<'a>,
        (states, real_span): (States<'a>, &'a dyn Fn(usize) -> Option<Span>),
        (tape, reel): (&'a mut Tape, &'a mut dyn Reel),
        (mark, end): (Mark, usize),
    ) -> (Self, Point) {
        let (text, (stacks, position)) = (Text(setting.text), Stacks::new(states));
        let (outlines, outline) = Outlines::new(text, &stacks, real_span, end);
        let reader = Self { setting, text, stacks, outlines, tape, reel, learnt: BTreeMap::new() };
        (reader, Point { position, mark, outline })
    }

    pub fn tables(&self) -> &'a Tables<'a> {
        self.stacks.tables()
    }

    /// All of the lexer's kinds.
    pub fn kinds(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.tables().end_of_input().index()).map(Terminal::new)
    }

    pub fn literal(&self, terminal: Terminal) -> Option<&'a str> {
        self.setting.literals.get(terminal.index()).copied().flatten()
    }

    /// Whether it ends or separates something, and is no closer of a pair.
    pub fn is_separator(&self, terminal: Terminal) -> bool {
        has_bit(self.setting.names.closers, terminal.index()) && !self.outlines.is_closer(terminal)
    }

    #[inline]
    pub fn item(&mut self, mark: Mark) -> Option<(Item, Mark)> {
        self.tape.next(mark, self.reel)
    }

    pub fn is_end(&self, item: &Item) -> bool {
        !item.is_flaw() && item.token.terminal == self.tables().end_of_input()
    }

    /// The items from `mark` on, up to `count` of them and short of the end, and the place after each.
    pub fn items(&mut self, mut mark: Mark, count: usize) -> Vec<(Item, Mark)> {
        let mut items = Vec::new();
        while items.len() < count
            && let Some((item, next)) = self.item(mark).filter(|(item, _)| !self.is_end(item))
        {
            items.push((item, next));
            mark = next;
        }
        items
    }

    pub fn innermost(&self, mut point: Point) -> Option<Open> {
        self.outlines.innermost(&self.stacks, point.position, &mut point.outline)
    }

    /// Shifts a token as the very terminal that it has.
    #[inline]
    pub fn shift(&mut self, point: &mut Point, token: Token) -> Option<Taken> {
        let after = self.stacks.shift(point.position, token.terminal)?;
        let before = core::mem::replace(&mut point.position, after);
        let misfit =
            self.outlines.advance(&self.stacks, &mut point.outline, [before, after], token);
        Some(Taken { token, misfit })
    }

    /// What the guards of a token say, or else what its word has proved to be.
    pub fn guarded(&mut self, item: Item) -> Option<Terminal> {
        let learnt = self.learnt.get(self.text.of(item.token.span)).copied();
        learnt.or_else(|| self.reel.guarded(item))
    }

    /// Reads a token under the best of its readings. The point's mark stays, and after a refusal
    /// nothing of it is to be used.
    #[inline]
    pub fn read(&mut self, point: &mut Point, item: Item) -> Option<Taken> {
        match self.tables().rewrite(item.token.terminal) {
            Rewrite::None => self.shift(point, item.token),
            _ => self.read_otherwise(point, item),
        }
    }

    fn read_otherwise(&mut self, point: &mut Point, item: Item) -> Option<Taken> {
        let (tables, mut pending, mut taken) = (self.tables(), Parts::NONE, None);
        pending.push(item.token);
        while let Some(part) = pending.pop() {
            match self.reading(point.position, Item { token: part, ..item })? {
                Reading::Whole(terminal) => {
                    taken = Some(self.shift(point, Token { terminal, ..part })?)
                }
                Reading::Split => pending.split(part, tables),
            }
        }
        taken
    }

    /// A guard's answer counts even if it does not fit.
    pub fn reading(&mut self, position: Position, item: Item) -> Option<Reading> {
        let (tables, own) = (self.tables(), item.token.terminal);
        let is_guarded = |terminal| matches!(tables.rewrite(terminal), Rewrite::Guards(..));
        if is_guarded(own)
            && let Some(answer) = self.guarded(item)
        {
            return Some(Reading::Whole(answer));
        }
        match (
            choose(tables, own, &mut |it| self.stacks.shift(position, it).is_some())?,
            tables.rewrite(own),
        ) {
            (Reading::Whole(terminal), Rewrite::Fallback(to, _))
                if terminal != own && is_guarded(to.target) =>
            {
                Some(Reading::Whole(self.guarded(item).unwrap_or(terminal)))
            }
            (reading, _) => Some(reading),
        }
    }

    /// Moves past the next item, and tells whether that was the end of input. A flaw stands as the
    /// token that it was meant to be, if that fits.
    #[inline]
    pub fn advance(&mut self, point: &mut Point) -> Option<bool> {
        let (item, next) = self.item(point.mark)?;
        match item.nature {
            Nature::Flaw { meant: Some(terminal), .. } => {
                _ = self.shift(point, Token { terminal, ..item.token })
            }
            Nature::Flaw { .. } | Nature::Unclosed => self.stacks.tries += 1,
            Nature::Lexed | Nature::MadeUp => _ = self.read(point, item)?,
        }
        point.mark = next;
        Some(self.is_end(&item))
    }
}

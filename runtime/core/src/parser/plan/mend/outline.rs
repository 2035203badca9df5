//! How well the indentation agrees with the pairs that a parse has open.
//!
//! No style is assumed to be right. Misfits are only counted, to compare one reading of a text with another.

use alloc::vec::Vec;

use super::stacks::{Position, Stacks};
use super::text::{LONGEST_LINE, Text, is_word};
use crate::Span;
use crate::parser::automaton::{Bracket, Pair, Terminal, innermost_open};
use crate::parser::input::Token;
use crate::source::Window;

/// A line that is not where its pair would have it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// It is level with the opener's line, as `else` and `case` also are.
    Level,
    /// So was an earlier line. All the cases of one `switch` count once.
    StillLevel,
    Outdented,
    /// It begins with the closer, and is not level with the opener's line.
    Closer {
        is_deeper: bool,
    },
    /// It is deeper than the closer on the line before.
    Overhang,
}

/// An opener on the stack.
#[derive(Clone, Copy)]
pub struct Open {
    pub pair: Pair,
    pub span: Option<Span>,
    /// That of the line where its phrase begins.
    pub indentation: Option<usize>,
    /// Whether its closer would have a line to itself.
    pub is_block: bool,
    depth: usize,
    outer: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Outline {
    /// The last opener that was shifted, or one around it.
    open: Option<usize>,
    /// That of the line, or of an earlier one that this continues.
    indentation: usize,
    /// If the last token closed a block: the block's indentation.
    closed_at: Option<usize>,
    /// The depth of the opener with which a line was last level.
    level_with: Option<usize>,
    pub misfits: u32,
    /// The end of the last token that is not blank.
    pub end: usize,
}

/// How an opener stands in its line.
#[derive(Clone, Copy)]
pub struct Opening {
    indentation: usize,
    is_block: bool,
}

impl Opening {
    /// How far on either side of a token this looks.
    pub const REACH: usize = LONGEST_LINE;

    pub fn of(text: Window<'_>, span: Span) -> Self {
        let text = Text(text);
        Self { indentation: text.indentation(span.start), is_block: opens_block(text, span) }
    }
}

fn opens_block(text: Text<'_>, span: Span) -> bool {
    text.of(span).first().is_some_and(|&byte| is_word(byte))
        || text.line_after(span.end).trim_ascii().is_empty()
}

pub struct Outlines<'a> {
    text: Text<'a>,
    openings: &'a [(usize, Opening)],
    opens: Vec<Open>,
    /// The span of a symbol of the real stack, if that is kept.
    real_span: &'a dyn Fn(usize) -> Option<Span>,
    is_closer: Vec<bool>,
}

impl<'a> Outlines<'a> {
    /// Also gives the outline after a token that ends at `end`.
    pub fn new(
        (text, openings): (Text<'a>, &'a [(usize, Opening)]),
        stacks: &Stacks<'_>,
        real_span: &'a dyn Fn(usize) -> Option<Span>,
        end: usize,
    ) -> (Self, Outline) {
        let mut is_closer = alloc::vec![false; stacks.tables().terminals];
        stacks.tables().pairs().for_each(|pair| is_closer[pair.closer.index()] = true);
        let indentation = text.indentation(end);
        let outline =
            Outline { open: None, indentation, closed_at: None, level_with: None, misfits: 0, end };
        (Self { text, openings, opens: Vec::new(), real_span, is_closer }, outline)
    }

    pub fn is_closer(&self, terminal: Terminal) -> bool {
        self.is_closer[terminal.index()]
    }

    /// The first of the list from `open` on that is no deeper than `depth`.
    fn within(&self, open: Option<usize>, depth: usize) -> Option<usize> {
        core::iter::successors(open, |&it| self.opens[it].outer)
            .find(|&it| self.opens[it].depth <= depth)
    }

    fn opening(&self, span: Span) -> Opening {
        let kept = self.openings.binary_search_by_key(&span.start, |it| it.0);
        kept.map_or_else(|_| Opening::of(self.text.0, span), |index| self.openings[index].1)
    }

    /// The innermost opener that is not yet closed.
    pub fn innermost(
        &self,
        stacks: &Stacks<'_>,
        position: Position,
        outline: &mut Outline,
    ) -> Option<Open> {
        let (above, pair) = innermost_open(stacks.tables(), stacks.states(position))?;
        let depth = stacks.depth(position.stack) - above;
        outline.open = self.within(outline.open, depth);
        let known = outline.open.map(|it| self.opens[it]).filter(|it| it.depth == depth);
        Some(known.unwrap_or_else(|| {
            let span = (self.real_span)(depth - 1);
            let opening = span.map(|span| self.opening(span));
            let (indentation, is_block) =
                (opening.map(|it| it.indentation), opening.is_some_and(|it| it.is_block));
            Open { pair, span, indentation, is_block, depth, outer: None }
        }))
    }

    /// Notes a token that led from `before` to `after`.
    #[inline]
    pub fn advance(
        &mut self,
        stacks: &Stacks<'_>,
        outline: &mut Outline,
        [before, after]: [Position; 2],
        token: Token,
    ) -> Option<(Misfit, Option<Open>)> {
        let text = self.text.of(token.span);
        let is_blank = text.first().is_none_or(u8::is_ascii_whitespace);
        let line = if is_blank { None } else { self.text.begins_line(token.span.start) };
        let opens = match stacks.tables().bracket(after.top) {
            Bracket::Opens(pair) => Some(pair),
            _ => None,
        };
        let may_close = self.is_closer(token.terminal) && opens.is_none();
        let open = if line.is_some() || may_close {
            self.innermost(stacks, before, outline)
        } else {
            None
        };
        let closed = open.filter(|open| may_close && open.pair.closer == token.terminal);
        let misfit = line.and_then(|line| outline.misfit(line, open, closed.is_some()));
        outline.misfits += match misfit {
            None | Some(Misfit::StillLevel) => 0,
            Some(Misfit::Level | Misfit::Overhang) => 2,
            Some(Misfit::Outdented | Misfit::Closer { .. }) => 3,
        };
        outline.indentation = line.unwrap_or(outline.indentation);
        outline.closed_at = closed
            .filter(|it| line.is_some() || (is_blank && it.is_block))
            .and_then(|it| it.indentation);
        if let Some(indentation) = closed.and_then(|closed| closed.indentation) {
            outline.indentation = outline.indentation.min(indentation);
        }
        if let Some(pair) = opens {
            let depth = stacks.depth(after.stack);
            self.opens.push(Open {
                pair,
                span: Some(token.span),
                indentation: Some(outline.indentation),
                is_block: opens_block(self.text, token.span),
                depth,
                outer: self.within(outline.open, depth - 1),
            });
            outline.open = Some(self.opens.len() - 1);
            outline.level_with = outline.level_with.filter(|&level| level < depth);
        }
        if !is_blank || text.is_empty() && !token.span.is_empty() {
            outline.end = token.span.end;
        }
        misfit.map(|misfit| (misfit, open))
    }
}

impl Outline {
    fn misfit(&mut self, line: usize, open: Option<Open>, closes: bool) -> Option<Misfit> {
        match open.and_then(|open| Some((open.indentation?, open.depth))) {
            Some((level, _)) if closes => {
                (line != level).then_some(Misfit::Closer { is_deeper: line > level })
            }
            Some((level, _)) if line < level => Some(Misfit::Outdented),
            Some((level, depth)) if line == level => match self.level_with.replace(depth) {
                Some(earlier) if earlier == depth => Some(Misfit::StillLevel),
                _ => Some(Misfit::Level),
            },
            _ => self.closed_at.filter(|&level| line > level).map(|_| Misfit::Overhang),
        }
    }
}

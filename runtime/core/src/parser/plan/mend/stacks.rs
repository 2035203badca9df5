//! Many imagined stacks that share their lower parts.

use alloc::vec::Vec;
use core::ops::Range;

use crate::parser::automaton::walk::{Fate, Trail, run, run_from};
use crate::parser::automaton::{
    Leap, Nonterminal, Recent, Shortcuts, State, States, Tables, Terminal,
};

/// The most choices that are tried for one token.
const MOST_CHOICES: usize = 100_000;

/// Up to the real stack's depth, so many of its symbols. Beyond that, a node.
pub type StackId = usize;

/// A hash of a stack's states, and of what made each symbol. By states alone, the fast tables would
/// tell other stacks apart than the plain ones, and a search would get further on one than the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Print(u64);

impl Print {
    fn with(self, word: usize) -> Self {
        let mixed = (self.0 ^ word as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9))
    }
}

/// A parser in some state, over some stack.
#[derive(Clone, Copy)]
pub struct Position {
    pub stack: StackId,
    pub top: State,
    pub print: Print,
}

/// An imagined symbol, on top of a stack.
struct Node {
    parent: StackId,
    depth: usize,
    below: State,
    /// That of the symbols under it.
    print: Print,
}

pub struct Stacks<'a> {
    real: States<'a>,
    nodes: Vec<Node>,
    /// If there is no real stack: the nodes of one that stands in for it, and its shortcuts.
    spine: Vec<StackId>,
    shortcuts: Shortcuts,
    /// The terminals tried so far, which is the measure of work.
    pub tries: usize,
    /// The most symbols that any stack has had since this was last reset.
    pub peak: usize,
    /// The choices that were made at forks since this was last emptied, and those that are to be.
    pub choices: Vec<u16>,
    pub scripted: Range<usize>,
    /// Those of all the forks that were explored.
    pub script: Vec<u16>,
    pub has_forked: bool,
}

impl<'a> Stacks<'a> {
    /// Also gives the position of the real parser.
    pub fn new(real: States<'a>) -> (Self, Position) {
        let position = Position { stack: real.depth, top: real.top, print: Print(0) };
        let (nodes, spine, shortcuts) = (Vec::new(), Vec::new(), Shortcuts::default());
        shortcuts.wake();
        (
            Self {
                real,
                nodes,
                spine,
                shortcuts,
                tries: 0,
                peak: 0,
                choices: Vec::new(),
                scripted: 0..0,
                script: Vec::new(),
                has_forked: false,
            },
            position,
        )
    }

    pub fn tables(&self) -> &'a Tables<'a> {
        self.real.tables
    }

    #[inline]
    fn node(&self, stack: StackId) -> Option<&Node> {
        self.nodes.get(stack.checked_sub(self.real.depth + 1)?)
    }

    pub fn depth(&self, stack: StackId) -> usize {
        self.node(stack).map_or(stack, |node| node.depth)
    }

    /// The state below the last symbol.
    #[inline]
    pub fn below(&self, stack: StackId) -> State {
        self.node(stack).map_or_else(|| (self.real.below)(stack - 1), |node| node.below)
    }

    #[inline]
    pub fn popped(&self, mut stack: StackId, mut count: usize) -> StackId {
        while count > 0
            && let Some(node) = self.node(stack)
        {
            if count > 4 && self.is_spine(stack) {
                return (node.depth - count).checked_sub(1).map_or(0, |index| self.spine[index]);
            }
            (stack, count) = (node.parent, count - 1);
        }
        stack - count
    }

    /// The state above each symbol, from the top down.
    pub fn states(&self, position: Position) -> impl Iterator<Item = State> {
        let lower = |&(stack, _): &(StackId, State)| {
            Some((self.popped(stack, 1), self.below(stack))).filter(|it| it.0 > 0)
        };
        core::iter::successors(Some((position.stack, position.top)).filter(|it| it.0 > 0), lower)
            .map(|it| it.1)
    }

    /// The parser before the last symbol was shifted.
    pub fn without_last(&self, position: Position) -> Position {
        let stack = self.popped(position.stack, 1);
        Position { stack, top: self.below(position.stack), print: Print(2).with(stack) }
    }

    fn is_spine(&self, stack: StackId) -> bool {
        self.node(stack).is_some_and(|node| self.spine.get(node.depth - 1) == Some(&stack))
    }

    /// Lets a stack stand in for the real one, which must be empty. It costs as much as the two differ.
    pub fn follow(&mut self, stack: StackId) {
        let (mut shared, depth) = (stack, self.depth(stack));
        self.spine.resize(depth, 0);
        while let Some(&Node { parent, depth, .. }) =
            self.node(shared).filter(|_| !self.is_spine(shared))
        {
            self.spine[depth - 1] = core::mem::replace(&mut shared, parent);
        }
        if !self.shortcuts.is_empty() {
            self.shortcuts.keep_to(self.depth(shared));
        }
    }

    /// Shows `inspect` a position as states. It must be the real parser's, unless there is none.
    pub fn inspect<R>(
        &mut self,
        (position, recent): (Position, Recent),
        inspect: impl FnOnce(States<'_>) -> R,
    ) -> R {
        if position.stack == self.real.depth {
            return inspect(States { recent, ..self.real });
        }
        self.follow(position.stack);
        let depth = self.spine.len();
        inspect(States {
            depth,
            top: position.top,
            recent,
            below: &|index| self.below(self.spine[index]),
            shortcuts: Some((&self.shortcuts, depth)),
            ..self.real
        })
    }

    /// The position that `states` show, which are those of `from` above their lowest `shared` symbols.
    pub fn adopt(
        &mut self,
        from: StackId,
        shared: usize,
        belows: &[State],
        top: State,
    ) -> Position {
        let stack = self.popped(from, self.depth(from) - shared);
        let (print, terminal) = (Print(3).with(stack), Terminal::new(0));
        let mut walk = Walk { stacks: self, stack, print, terminal, recent: Recent::NONE };
        belows.iter().for_each(|&below| walk.push(below));
        Position { stack: walk.stack, top, print: walk.print.with(top.index()) }
    }

    /// As [`shift_after`](Self::shift_after), for a token that is made up and so touches the last.
    #[inline]
    pub fn shift(&mut self, from: Position, terminal: Terminal) -> Option<Position> {
        Some(self.shift_after(from, terminal, Recent::NONE.with_kind(terminal))?.0)
    }

    /// Where `terminal` leads, and what `insert` puts in before it, if anything.
    #[inline]
    pub fn shift_after(
        &mut self,
        from: Position,
        terminal: Terminal,
        recent: Recent,
    ) -> Option<(Position, Option<Terminal>)> {
        self.shift_only(from, terminal, recent).map(|it| (it, None)).or_else(|| {
            self.tables().insertions.iter().filter(|it| it.lists(recent)).find_map(|it| {
                let between = self.shift_only(from, it.terminal, recent)?;
                Some((self.shift_only(between, terminal, recent)?, Some(it.terminal)))
            })
        })
    }

    /// Where `terminal` itself leads. The end of input, if accepted, leads to where it started.
    pub fn shift_only(
        &mut self,
        from: Position,
        terminal: Terminal,
        recent: Recent,
    ) -> Option<Position> {
        self.tries += 1;
        let (tables, nodes, peak) = (self.real.tables, self.nodes.len(), self.peak);
        let mut walk =
            Walk { stacks: self, stack: from.stack, print: from.print, terminal, recent };
        let fate = match run(tables, &mut walk, from.top, terminal, |_| {}) {
            Fate::Forked(state) => walk.choose(state),
            fate => fate,
        };
        match fate {
            Fate::Shifted(top) => {
                Some(Position { stack: walk.stack, top, print: walk.print.with(top.index()) })
            }
            fate => {
                self.nodes.truncate(nodes);
                self.peak = if fate == Fate::Accepted { self.peak } else { peak };
                (fate == Fate::Accepted).then_some(from)
            }
        }
    }

    /// Shows `inspect` any position as states, of which those far from the top are slow to get.
    pub fn glimpse<R>(&self, position: Position, inspect: impl FnOnce(States<'_>) -> R) -> R {
        let depth = self.depth(position.stack);
        let below = &|index| self.below(self.popped(position.stack, depth - 1 - index));
        inspect(States { depth, top: position.top, below, shortcuts: None, ..self.real })
    }
}

impl Walk<'_, '_> {
    /// Goes on from a fork by the script, or else by the first choices that take the terminal.
    #[cold]
    fn choose(&mut self, state: State) -> Fate {
        let (tables, mut pending, mut fate) =
            (self.stacks.tables(), Vec::new(), Fate::Forked(state));
        let made = self.stacks.choices.len();
        self.stacks.has_forked = true;
        for _ in 0..MOST_CHOICES {
            match fate {
                Fate::Forked(state) => {
                    let Stacks { script, scripted, choices, .. } = &*self.stacks;
                    let given = script[scripted.clone()].get(choices.len());
                    let all = 0..tables.choices(state, self.terminal).len() as u16;
                    let here = (self.stack, self.print, state, self.stacks.choices.len());
                    pending.extend(given.map_or(all, |&it| it..it + 1).rev().map(|it| (here, it)));
                }
                Fate::Refused => {}
                Fate::Shifted(_) | Fate::Accepted => return fate,
            }
            let Some(((stack, print, state, count), position)) = pending.pop() else { break };
            (self.stack, self.print, self.stacks.tries) = (stack, print, self.stacks.tries + 1);
            self.stacks.choices.truncate(count);
            self.stacks.choices.push(position);
            let (entry, terminal) = (tables.chosen(state, self.terminal, position), self.terminal);
            fate = run_from(tables, self, (state, entry), terminal, |_| {});
        }
        self.stacks.choices.truncate(made);
        Fate::Refused
    }
}

struct Walk<'w, 'a> {
    stacks: &'w mut Stacks<'a>,
    stack: StackId,
    print: Print,
    terminal: Terminal,
    recent: Recent,
}

impl Trail for Walk<'_, '_> {
    #[inline]
    fn push(&mut self, below: State) {
        let depth = self.stacks.depth(self.stack) + 1;
        self.print = self.print.with(below.index());
        self.stacks.nodes.push(Node { parent: self.stack, depth, below, print: self.print });
        self.stack = self.stacks.real.depth + self.stacks.nodes.len();
        self.print = self.print.with(2 * self.terminal.index());
        self.stacks.peak = self.stacks.peak.max(depth);
    }

    #[inline]
    fn pop(&mut self, count: usize) {
        self.stack = self.stacks.popped(self.stack, count);
    }

    #[inline]
    fn last(&self) -> State {
        self.stacks.below(self.stack)
    }

    #[inline]
    fn shortcuts(&self) -> Option<(&dyn Leap, usize)> {
        let Stacks { real, shortcuts, .. } = &*self.stacks;
        if self.stacks.is_spine(self.stack) {
            return Some((shortcuts, self.stacks.depth(self.stack)));
        }
        let (shortcuts, reach) = real.shortcuts?;
        (self.stack <= real.depth.min(reach)).then_some((shortcuts, self.stack))
    }

    #[inline]
    fn recent(&self) -> Recent {
        self.recent
    }

    #[inline]
    fn made(&mut self, nonterminal: Nonterminal) {
        let under = self.stacks.node(self.stack).map_or(Print(1).with(self.stack), |it| it.print);
        self.print = under.with(2 * nonterminal.index() + 1);
    }
}

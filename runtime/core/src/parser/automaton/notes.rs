//! Finds the `#[note]` that the next token would lie in, whichever token that is.
//!
//! A *chain* starts at a kernel item of the top state. From each item it goes to the state that the
//! item's nonterminal would lead to, and on to an item of that. One item on the way takes the next
//! token, and all before it end without one. A note holds if every chain meets it from there on.
//! Chains that reach the same symbol go on as one, with the notes that they have in common.

use super::id::{Nonterminal, State};
use super::names::Names;
use super::states::States;
use super::tables::{KernelItem, Tables, word};

/// How many symbols down chains are followed, which bounds the work for each error.
const REACH: usize = 256;
/// The most symbols that chains may be at. With more, no note is given.
const WIDTH: usize = 256;
/// The number of notes that one search tells of.
const BATCH: usize = u64::BITS as usize;

/// Each list has the innermost note first.
struct ItemNotes<'t> {
    /// Those around the symbol before the dot.
    behind: &'t [u8],
    /// If the rest can begin with a token: those that it is then sure to lie in.
    ahead: Option<&'t [u8]>,
    /// Whether the rest can be empty.
    may_end: bool,
}

impl<'t> ItemNotes<'t> {
    fn of(item: KernelItem, tables: &Tables<'t>) -> Option<Self> {
        let words = tables.kernel_notes;
        let start = word(words, 2 * item.index) | word(words, 2 * item.index + 1) << 16;
        if start == 0 {
            return None;
        }
        let [flags, behind, ahead] = [0, 1, 2].map(|field| word(words, start + field));
        let (behind, rest) = words[2 * (start + 3)..].split_at(2 * behind);
        let ahead = (flags & 1 != 0).then(|| &rest[..2 * ahead]);
        Some(Self { behind, ahead, may_end: flags & 2 != 0 })
    }
}

/// The chains that have reached a symbol.
#[derive(Clone, Copy)]
struct Link {
    /// The number of symbols below it, less the floor.
    height: u16,
    nonterminal: u16,
    /// Whether any has yet to take the token.
    is_open: bool,
    /// Whether any has taken it, and the notes that all of those have met.
    is_taken: bool,
    met: u64,
    is_pending: bool,
}

impl Link {
    const NONE: Self = Self {
        height: 0,
        nonterminal: 0,
        is_open: false,
        is_taken: false,
        met: !0,
        is_pending: false,
    };
}

struct Search<'a> {
    states: &'a States<'a>,
    floor: usize,
    /// The note of the lowest bit.
    first: usize,
    /// The note at which chains end.
    last: Option<usize>,
    links: [Link; WIDTH],
    length: usize,
    /// The notes that all chains which have ended met. `None` until one has.
    common: Option<u64>,
}

impl States<'_> {
    /// The index of the innermost note that holds here. Where `names` has any, the tables must have
    /// their kernels. It allocates nothing, and its work does not grow with the stack.
    pub fn note(&self, names: &Names<'_>) -> Option<usize> {
        let mut best = None;
        // Each round finds a note that every chain meets before the best so far.
        for _ in names.notes {
            let inner = (0..names.notes.len()).step_by(BATCH).find_map(|first| {
                let common = Search::run(self, first, best);
                (common != 0).then(|| first + common.trailing_zeros() as usize)
            });
            let Some(inner) = inner else { break };
            best = Some(inner);
        }
        best
    }
}

impl<'a> Search<'a> {
    /// A bit for each note from `first` on that every chain meets, and before `last` if it meets that.
    fn run(states: &'a States<'a>, first: usize, last: Option<usize>) -> u64 {
        let (floor, links) = (states.depth.saturating_sub(REACH), [Link::NONE; WIDTH]);
        let mut search = Self { states, floor, first, last, links, length: 0, common: None };
        search.follow(states.top, states.depth, Link { is_open: true, ..Link::NONE });
        while search.common != Some(0)
            && let Some(link) = search.next()
        {
            let index = floor + usize::from(link.height);
            let nonterminal = Nonterminal::new(link.nonterminal.into());
            search.follow(states.tables.goto((states.below)(index), nonterminal), index + 1, link);
        }
        search.common.unwrap_or(0)
    }

    /// The highest link that has changed. Chains never climb, so those above it are forgotten.
    fn next(&mut self) -> Option<Link> {
        let pending = self.links[..self.length].iter_mut().filter(|link| link.is_pending);
        let highest = pending.max_by_key(|link| link.height)?;
        highest.is_pending = false;
        let highest = *highest;
        for at in (0..self.length).rev() {
            if self.links[at].height > highest.height {
                self.length -= 1;
                self.links[at] = self.links[self.length];
            }
        }
        Some(highest)
    }

    /// Takes chains through each item of the state that has `depth` symbols below it.
    fn follow(&mut self, state: State, depth: usize, link: Link) {
        let tables = self.states.tables;
        for item in tables.kernel(state) {
            let Some(ItemNotes { behind, ahead, may_end }) = ItemNotes::of(item, tables) else {
                continue;
            };
            let to = (depth - item.dot).checked_sub(self.floor).zip(item.nonterminal);
            if link.is_taken {
                self.pass(link.met, behind, to);
            }
            if let Some(ahead) = ahead.filter(|_| link.is_open) {
                self.pass(0, ahead, to);
            }
            if link.is_open && may_end {
                self.arrive(None, to);
            }
        }
    }

    fn pass(&mut self, mut met: u64, notes: &[u8], to: Option<(usize, Nonterminal)>) {
        for note in (0..notes.len() / 2).map(|at| word(notes, at)) {
            if Some(note) == self.last {
                return self.end(met);
            } else if (self.first..self.first + BATCH).contains(&note) {
                met |= 1 << (note - self.first);
            }
        }
        self.arrive(Some(met), to);
    }

    /// `met` is `None` for a chain that is still open.
    fn arrive(&mut self, met: Option<u64>, to: Option<(usize, Nonterminal)>) {
        let Some((height, nonterminal)) = to else { return self.end(met.unwrap_or(0)) };
        let (height, nonterminal) = (height as u16, nonterminal.index() as u16);
        let is_same = |link: &Link| (link.height, link.nonterminal) == (height, nonterminal);
        let at = self.links[..self.length].iter().position(is_same).unwrap_or(self.length);
        let Some(link) = self.links.get_mut(at) else { return self.end(0) };
        if at == self.length {
            (*link, self.length) = (Link { height, nonterminal, ..Link::NONE }, at + 1);
        }
        let before = (link.is_open, link.is_taken, link.met);
        match met {
            None => link.is_open = true,
            Some(met) => (link.is_taken, link.met) = (true, link.met & met),
        }
        link.is_pending |= before != (link.is_open, link.is_taken, link.met);
    }

    fn end(&mut self, met: u64) {
        *self.common.get_or_insert(met) &= met;
    }
}

//! The stacks of all open readings as one graph, after Tomita, on top of the real stack.
//!
//! An edge is a symbol, with the record of the best reading that made it. Where a better one comes,
//! or an edge is added beneath an empty symbol, the reductions over it are made again.

use super::id::{Entry, State, Terminal};
use super::pile::{Exhausted, Pile};
use super::recent::Recent;
use super::records::{Decision, Record, Records};
use super::states::States;
use crate::Span;

/// The most steps of one fork, beyond those that each of its tokens earns.
pub const MOST_STEPS: usize = 4_000_000;
const STEPS_PER_TOKEN: usize = 1_000;

const NONE: u32 = u32::MAX;
/// Set in a node that is the real stack, cut to so many symbols.
const REAL: u32 = 1 << 31;

/// The nodes on top of the readings.
pub type Heads = Pile<u32, 16>;

#[derive(Clone, Copy, Default)]
struct Node {
    state: u16,
    /// The state, or the twin that has taken its place.
    acting: u16,
    edge: u32,
    /// The least [`height`] that an edge leads to.
    lowest: u32,
    /// Whether just one stack leads to it.
    is_single: bool,
}

#[derive(Clone, Copy, Default)]
struct Edge {
    below: u32,
    next: u32,
    record: Record,
}

#[derive(Default)]
pub struct Graph {
    nodes: Pile<Node, 192>,
    edges: Pile<Edge, 192>,
    pub records: Records,
    /// A node, and an edge to reduce over, or none for its empty reductions and its shift.
    tasks: Pile<(u32, u32), 64>,
    /// The tasks for the empty symbols that lie on nodes of the present token.
    empties: Pile<(u32, u32), 16>,
    shifts: Pile<(u32, u16, Record), 16>,
    /// A node, how many more symbols to pop from it, and the record of those above.
    paths: Pile<(u32, u32, Record), 32>,
    /// The first node that the present token has made.
    level: u32,
    allowance: usize,
}

/// The size of a graph, to which it can be cut back.
#[derive(Clone, Copy)]
pub struct Size([usize; 2], [usize; 2]);

/// A terminal, and what is known of its token.
pub type Next = (Terminal, Recent, Span);

/// Orders nodes by age, with those of the real stack first.
fn height(node: u32) -> u32 {
    node ^ REAL
}

impl Graph {
    /// Forgets all, and gives the head of the real stack.
    pub fn open(&mut self, real: &States<'_>) -> Result<Heads, Exhausted> {
        self.truncate(Size([0; 2], [0; 2]));
        (self.records.steps, self.allowance) = (0, MOST_STEPS);
        let depth = u32::try_from(real.depth).ok().filter(|&it| it < REAL - 1).ok_or(Exhausted)?;
        let (below, mut heads) =
            (depth.checked_sub(1).map_or(NONE, |it| REAL | it), Heads::default());
        heads.push(self.add(real.top, below, Record::default())?)?;
        Ok(heads)
    }

    pub fn size(&self) -> Size {
        Size([self.nodes.len(), self.edges.len()], self.records.lengths())
    }

    pub fn truncate(&mut self, Size([nodes, edges], records): Size) {
        self.nodes.truncate(nodes);
        self.edges.truncate(edges);
        self.records.truncate(records);
    }

    pub fn earn(&mut self) {
        self.allowance = self.allowance.saturating_add(STEPS_PER_TOKEN);
    }

    /// The states of the nodes made since the graph had that size.
    pub fn states_since(&self, size: Size) -> impl Iterator<Item = State> {
        (size.0[0] as u32..self.nodes.len() as u32)
            .map(|it| State::new(self.nodes[it].acting.into()))
    }

    /// How many of those were made before the first of `heads`.
    pub fn count_before(&self, heads: &Heads, size: Size) -> usize {
        heads.iter().min().map_or(0, |&first| first as usize - size.0[0])
    }

    pub fn state(&self, real: &States<'_>, node: u32) -> State {
        match node.checked_sub(REAL) {
            Some(depth) => (real.below)(depth as usize),
            None => State::new(self.nodes[node].acting.into()),
        }
    }

    pub fn is_single(&self, node: u32) -> bool {
        node >= REAL || self.nodes[node].is_single
    }

    fn spend(&mut self) -> Result<(), Exhausted> {
        self.records.steps += 1;
        if self.records.steps > self.allowance { Err(Exhausted) } else { Ok(()) }
    }

    fn add(&mut self, state: State, below: u32, record: Record) -> Result<u32, Exhausted> {
        let (state, edge) =
            (state.index() as u16, self.edges.push(Edge { below, next: NONE, record })?);
        self.nodes.push(Node {
            state,
            acting: state,
            edge,
            lowest: height(below),
            is_single: self.is_single(below),
        })
    }

    /// Gives a node a symbol, and returns its edge unless that was there with as good a record.
    fn link(&mut self, node: u32, below: u32, record: Record) -> Result<Option<u32>, Exhausted> {
        let Node { edge, lowest, .. } = self.nodes[node];
        self.nodes[node].lowest = lowest.min(height(below));
        // Right recursion gives a node ever lower edges, and a search for each would be quadratic.
        let mut edge = if height(below) < lowest { NONE } else { edge };
        while edge != NONE && self.edges[edge].below != below {
            self.spend()?;
            edge = self.edges[edge].next;
        }
        if edge == NONE {
            let edge = self.edges.push(Edge { below, next: self.nodes[node].edge, record })?;
            (self.nodes[node].edge, self.nodes[node].is_single) = (edge, false);
            return Ok(Some(edge));
        }
        let old = self.edges[edge].record;
        self.edges[edge].record = self.records.better(old, record)?;
        Ok((self.edges[edge].record != old).then_some(edge))
    }

    /// A head like `head`, whose reading has then made a decision.
    pub fn decided(&mut self, head: u32, decision: Decision) -> Result<u32, Exhausted> {
        let (decision, mut edge, mut first) =
            (self.records.of(decision)?, self.nodes[head].edge, NONE);
        while edge != NONE {
            self.spend()?;
            let Edge { below, next, record } = self.edges[edge];
            let record = self.records.join(record, decision)?;
            (first, edge) = (self.edges.push(Edge { below, next: first, record })?, next);
        }
        self.nodes.push(Node { edge: first, ..self.nodes[head] })
    }

    /// Adds the heads that the terminal leads to from `from`. The end of input leads to one, if accepted.
    pub fn shift(
        &mut self,
        real: &States<'_>,
        from: &Heads,
        into: &mut Heads,
        next: Next,
    ) -> Result<(), Exhausted> {
        self.level = self.nodes.len() as u32;
        self.tasks.truncate(0);
        self.shifts.truncate(0);
        self.empties.truncate(0);
        for &head in from.iter() {
            let (node, mut twin) = (self.nodes[head], self.state(real, head));
            real.tables.answered(&mut twin, next.0, next.1);
            let acting = twin.index() as u16;
            let head = if acting == node.acting {
                head
            } else {
                self.nodes.push(Node { acting, ..node })?
            };
            self.tasks.push((head, NONE))?;
            let mut edge = node.edge;
            while edge != NONE {
                self.tasks.push((head, edge))?;
                edge = self.edges[edge].next;
            }
        }
        while let Some((node, edge)) = self.tasks.pop() {
            self.perform(real, node, edge, next)?;
        }
        for node in self.level..self.nodes.len() as u32 {
            let Edge { below, next, .. } = self.edges[self.nodes[node].edge];
            self.nodes[node].is_single = next == NONE && self.is_single(below);
        }
        while let Some((node, entry, record)) = self.shifts.pop() {
            let entry = Entry::new(entry.into());
            let Some(fused) = real.tables.reduction(entry) else {
                self.arrive(into, State::new(entry.index()), node, record)?;
                continue;
            };
            self.paths.truncate(0);
            self.paths.push((node, fused.length as u32 - 1, record))?;
            while let Some((below, record)) = self.next_path()? {
                self.arrive(
                    into,
                    real.tables.goto(self.state(real, below), fused.nonterminal),
                    below,
                    record,
                )?;
            }
        }
        Ok(())
    }

    fn arrive(
        &mut self,
        heads: &mut Heads,
        state: State,
        below: u32,
        record: Record,
    ) -> Result<(), Exhausted> {
        self.records.steps += heads.len();
        let same =
            heads.iter().copied().find(|&it| usize::from(self.nodes[it].state) == state.index());
        match same {
            Some(head) => self.link(head, below, record).map(drop),
            None => heads.push(self.add(state, below, record)?).map(drop),
        }
    }

    fn perform(
        &mut self,
        real: &States<'_>,
        node: u32,
        edge: u32,
        next: Next,
    ) -> Result<(), Exhausted> {
        let (state, tables) = (self.state(real, node), real.tables);
        let entry = tables.entry(state, next.0);
        if !tables.is_fork(entry) {
            return self.act(real, (node, edge), (entry, None), next);
        }
        tables.choices(state, next.0).enumerate().try_for_each(|(position, choice)| {
            let [position, standing, entry] =
                [position, choice.standing, choice.entry.index()].map(|it| it as u16);
            self.act(
                real,
                (node, edge),
                (choice.entry, Some(Decision { position, standing, entry, span: next.2 })),
                next,
            )
        })
    }

    fn act(
        &mut self,
        real: &States<'_>,
        (node, edge): (u32, u32),
        (entry, decision): (Entry, Option<Decision>),
        next: Next,
    ) -> Result<(), Exhausted> {
        let reduction = real.tables.reduction(entry).filter(|it| !it.is_fused);
        if entry == Entry::ERROR || (edge == NONE) != reduction.is_none_or(|it| it.length == 0) {
            return Ok(());
        }
        let record = decision.map_or(Ok(Record::default()), |it| self.records.of(it))?;
        let Some(reduction) = reduction else {
            return self.shifts.push((node, entry.index() as u16, record)).map(drop);
        };
        self.paths.truncate(0);
        let start = match reduction.length.checked_sub(1) {
            Some(rest) => (
                self.edges[edge].below,
                rest as u32,
                self.records.join(self.edges[edge].record, record)?,
            ),
            None => (node, 0, record),
        };
        self.paths.push(start)?;
        while let Some((below, record)) = self.next_path()? {
            let state = real.tables.goto(self.state(real, below), reduction.nonterminal);
            self.reduced(real, (state, below, record), next)?;
        }
        Ok(())
    }

    /// The next node that popping leads to, and the record of what was popped.
    fn next_path(&mut self) -> Result<Option<(u32, Record)>, Exhausted> {
        while let Some((node, rest, above)) = self.paths.pop() {
            self.spend()?;
            if rest == 0 || node >= REAL {
                return Ok(Some((node - rest, above)));
            }
            let mut edge = self.nodes[node].edge;
            while edge != NONE {
                let Edge { below, next, record } = self.edges[edge];
                self.paths.push((below, rest - 1, self.records.join(record, above)?))?;
                edge = next;
            }
        }
        Ok(None)
    }

    fn reduced(
        &mut self,
        real: &States<'_>,
        (state, below, record): (State, u32, Record),
        next: Next,
    ) -> Result<(), Exhausted> {
        let level = self.level..self.nodes.len() as u32;
        self.records.steps += level.len() / 8;
        let Some(node) =
            level.into_iter().find(|&it| usize::from(self.nodes[it].state) == state.index())
        else {
            let (node, mut twin) = (self.add(state, below, record)?, state);
            real.tables.answered(&mut twin, next.0, next.1);
            self.nodes[node].acting = twin.index() as u16;
            self.tasks.push((node, NONE))?;
            self.tasks.push((node, self.nodes[node].edge))?;
            return self.note_empty(node, self.nodes[node].edge);
        };
        let Some(edge) = self.link(node, below, record)? else { return Ok(()) };
        self.tasks.push((node, edge))?;
        for index in 0..self.empties.len() as u32 {
            self.spend()?;
            self.tasks.push(self.empties[index])?;
        }
        self.note_empty(node, edge)
    }

    fn note_empty(&mut self, node: u32, edge: u32) -> Result<(), Exhausted> {
        let is_new = (self.level..REAL).contains(&self.edges[edge].below)
            && self.empties.iter().all(|it| it.1 != edge);
        is_new.then(|| self.empties.push((node, edge))).transpose().map(drop)
    }

    /// The record of the best stack under any of `heads`. The graph is spoilt for further tokens.
    pub fn best(&mut self, heads: &Heads) -> Result<Record, Exhausted> {
        self.tasks.truncate(0);
        heads.iter().try_for_each(|&head| self.tasks.push((head, NONE)).map(drop))?;
        // A node that is done has one edge, which leads nowhere and has the whole record.
        while let Some((node, seen)) = self.tasks.pop() {
            let (mut edge, mut best) = (self.nodes[node].edge, None);
            if seen == NONE {
                self.tasks.push((node, 0))?;
            }
            while edge != NONE {
                let Edge { below, next, record } = self.edges[edge];
                edge = next;
                if seen == NONE {
                    (below < REAL).then(|| self.tasks.push((below, NONE))).transpose()?;
                    continue;
                }
                let under = if below < REAL {
                    self.edges[self.nodes[below].edge].record
                } else {
                    Record::default()
                };
                let whole = self.records.join(under, record)?;
                best = Some(best.map_or(Ok(whole), |best| self.records.better(best, whole))?);
            }
            if let Some(record) = best.filter(|_| self.has_base(node)) {
                self.nodes[node].edge =
                    self.edges.push(Edge { below: NONE, next: NONE, record })?;
            }
        }
        let mut records = heads.iter().map(|&it| self.edges[self.nodes[it].edge].record);
        let first = records.next().unwrap_or_default();
        records.try_fold(first, |best, other| self.records.better(best, other))
    }

    fn has_base(&self, node: u32) -> bool {
        let Edge { below, next, .. } = self.edges[self.nodes[node].edge];
        (below, next) != (NONE, NONE)
    }
}

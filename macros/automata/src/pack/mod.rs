//! An LR automaton as the byte tables that the runtime's driver reads.
//!
//! A table entry is an *operation* or, from `first_state` up, a state to shift to. Two things make
//! the driver's work smaller than the automaton's:
//!
//! - A production that is reduced whenever its last token is shifted becomes one *fused* operation,
//!   and the state between the two disappears.
//! - Productions that only pass a value on are skipped: see `states`.
//!
//! Arrays hold little-endian 16-bit words, as a byte string compiles ten times faster than numbers.

mod gambles;
mod kernels;
mod notes;
mod overlay;
mod states;

use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::{Automaton, State, StateId};
use crate::ordered::sort_by_key;
pub use kernels::kernels;
pub use notes::{Noted, Notes};
use overlay::Overlay;
use states::Row;

/// The operation for a syntax error.
pub const ERROR: usize = 0;
/// The operation that ends the parse.
pub const ACCEPT: usize = 1;
/// The operation of the first production.
const FIRST_REDUCTION: usize = 2;
/// The most operations and states together.
pub const MAX_ENTRIES: usize = 1 << 16;

/// Smaller action tables are stored whole, which is about 5% faster than overlaying their rows.
const DENSE_LIMIT: usize = 32 * 1024;
/// Marks a fused operation's length, and a state that needs no lookahead.
const FLAG: usize = 1 << 15;
/// Keeps a goto column's position apart from a constant target.
const GOTO_BIAS: usize = 2 * MAX_ENTRIES;

/// The operation that reduces a production.
pub fn operation(production: ProductionId) -> usize {
    production.index() + FIRST_REDUCTION
}

/// The fields of the runtime's `Tables`, which documents their formats.
pub struct Packed {
    pub first_state: usize,
    pub terminals: usize,
    pub starts: Vec<u8>,
    pub actions: Vec<u8>,
    pub rows: Vec<u8>,
    pub goto_columns: Vec<u8>,
    pub gotos: Vec<u8>,
    pub reductions: Vec<u8>,
    pub states: Vec<u8>,
    pub gambles: Vec<u8>,
    pub questions: Vec<u8>,
    /// Empty if there is no fork.
    pub fork_starts: Vec<u8>,
    pub fork_cells: Vec<u8>,
    /// The automaton's states that each packed state stands for.
    pub members: Vec<Vec<StateId>>,
    /// The number of states that can reduce an empty production.
    pub growing_states: usize,
}

impl Packed {
    pub fn byte_count(&self) -> usize {
        let Self { starts, actions, rows, goto_columns, gotos, reductions, states, .. } = self;
        let arrays = [starts, actions, rows, goto_columns, gotos, reductions, states];
        arrays.map(Vec::len).iter().sum::<usize>()
            + self.questions.len()
            + self.fork_starts.len()
            + self.fork_cells.len()
    }
}

pub struct Options<'a> {
    /// By production: whether it may be skipped. Such a one has a single nonterminal, and no effect.
    pub passes: &'a [bool],
    /// The states whose items must stay in the tables. One that only passes a value on is then
    /// combined with the next, not left out, which is as fast.
    pub is_needed: &'a dyn Fn(StateId) -> bool,
    /// The terminals that are tried and, if refused, read in another way. A state that looks ahead
    /// makes no default reduction on them, which under right recursion would walk the whole stack.
    pub tried: &'a [TerminalId],
    /// Whether the parser can fork even if no state does.
    pub has_forks: bool,
    /// The number of operations that the caller adds after those of the productions.
    pub extra_operations: usize,
    /// Which of the stack's value types a symbol has.
    pub value_type: &'a dyn Fn(Symbol) -> usize,
}

/// By production: whether it is fused. It is so in all states or none, so that its code stands once.
pub fn fused(grammar: &Grammar, automaton: &Automaton) -> Vec<bool> {
    let ends_in_token = |rhs: &[Symbol]| matches!(rhs.last(), Some(&Symbol::Terminal(last)) if Some(last) != grammar.error);
    let mut fused: Vec<bool> =
        grammar.productions.iter().map(|production| ends_in_token(&production.rhs)).collect();
    // A twin takes over after the shift, however little choice it has.
    let twins = automaton.states.iter().flat_map(|state| &state.question).flat_map(|it| it.twins);
    let twins = twins.map(|twin| &automaton.states[twin.index()]);
    for state in
        automaton.states.iter().filter(|state| lone_reduction(state).is_none()).chain(twins)
    {
        state
            .reduced()
            .chain(state.default_reduction)
            .for_each(|production| fused[production.index()] = false);
    }
    fused
}

/// By operation: a guess at how often it is made. A rule that many states await is common, and its
/// productions share that.
pub fn likelihoods(grammar: &Grammar, automaton: &Automaton) -> Vec<usize> {
    let (mut awaiting, mut sharing) =
        (vec![0; grammar.nonterminal_count], vec![0; grammar.nonterminal_count]);
    for (rule, _) in automaton.states.iter().flat_map(|state| &state.gotos) {
        awaiting[rule.index()] += 1 << 10;
    }
    grammar.productions.iter().for_each(|it| sharing[it.lhs.index()] += 1);
    let rules = grammar.productions.iter().map(|it| it.lhs.index());
    [0; FIRST_REDUCTION].into_iter().chain(rules.map(|it| awaiting[it] / sharing[it])).collect()
}

/// The reduction that a state makes on every lookahead, if there is one.
fn lone_reduction(state: &State) -> Option<ProductionId> {
    let has_choice =
        !state.shifts.is_empty() || !state.barred.is_empty() || state.reductions.len() > 1;
    state
        .default_reduction
        .filter(|_| !has_choice && state.question.is_none() && state.forks.is_empty())
}

/// Packs an automaton, unless that takes more than [`MAX_ENTRIES`] or a number does not fit its word.
pub fn pack(grammar: &Grammar, automaton: &Automaton, options: &Options<'_>) -> Option<Packed> {
    let fused = fused(grammar, automaton);
    // The last operation then stands for a question, and the one before it for a fork.
    let forks = options.has_forks || automaton.states.iter().any(|state| !state.forks.is_empty());
    let asks = automaton.states.iter().any(|state| state.question.is_some());
    let first_state = operation(ProductionId::new(grammar.productions.len()))
        + options.extra_operations
        + if forks { 2 } else { usize::from(asks) };
    let mut rows = states::explore(grammar, automaton, &fused, options, first_state);
    rows.iter_mut().for_each(|row| row.refuse_at_once(options.tried, automaton));
    let value_type = |row: &Row| row.symbol.map_or(0, options.value_type);
    let lengths = grammar.productions.iter().map(|production| production.rhs.len());
    let reaches_flag = lengths.chain(rows.iter().map(value_type)).any(|number| number >= FLAG);
    if first_state + rows.len() > MAX_ENTRIES || reaches_flag {
        return None;
    }
    let terminals = grammar.terminal_count();
    let (actions, sparse_rows) = if rows.len() * terminals <= DENSE_LIMIT {
        (dense_actions(&rows, terminals), Vec::new())
    } else {
        sparse_actions(&rows, terminals)
    };
    let (goto_columns, gotos) = gotos(&rows, grammar.nonterminal_count, first_state);
    let reductions = grammar.productions.iter().zip(&fused).flat_map(|(production, &is_fused)| {
        [production.rhs.len() + FLAG * usize::from(is_fused), production.lhs.index()]
    });
    let states =
        rows.iter().map(|row| value_type(row) + FLAG * usize::from(row.needs_no_lookahead()));
    let is_empty = |entry: usize| {
        let production =
            entry.checked_sub(FIRST_REDUCTION).and_then(|index| grammar.productions.get(index));
        production.is_some_and(|production| production.rhs.is_empty())
    };
    let grows = |row: &&Row| {
        is_empty(row.default)
            || !row.forks.is_empty()
            || row.entries.iter().any(|it| is_empty(it.1))
    };
    let ends = rows.iter().scan(0, |end, row| Some(std::mem::replace(end, *end + row.forks.len())));
    let fork_starts = words(ends.filter(|_| forks).flat_map(|start| [start, start >> 16]));
    Some(Packed {
        first_state,
        terminals,
        starts: words((0..automaton.starts.len()).map(|index| first_state + index)),
        actions: words(actions),
        rows: words(sparse_rows),
        goto_columns: words(goto_columns),
        gotos: words(gotos),
        reductions: words(reductions),
        states: words(states),
        gambles: gambles::gambles(&rows, grammar, &fused, first_state),
        questions: words(rows.iter().filter(|_| asks).flat_map(|row| row.question)),
        fork_starts,
        fork_cells: words(rows.iter().flat_map(|row| row.forks.iter().copied())),
        growing_states: rows.iter().filter(grows).count(),
        members: rows.into_iter().map(|row| row.members).collect(),
    })
}

/// Keeps the low 16 bits of each number.
pub fn words(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}

fn dense_actions(rows: &[Row], terminals: usize) -> Vec<usize> {
    let defaults: Vec<usize> = rows.iter().map(|row| row.default).collect();
    let mut actions = defaults.repeat(terminals);
    for (state, row) in rows.iter().enumerate() {
        for &(terminal, entry) in &row.entries {
            actions[terminal * rows.len() + state] = entry;
        }
    }
    actions
}

/// Row displacement (Tarjan and Yao, 1979). No two rows start alike, so a terminal checks an entry.
fn sparse_actions(rows: &[Row], terminals: usize) -> (Vec<usize>, Vec<usize>) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    sort_by_key(&mut order, |&state| {
        let entries = &rows[state].entries;
        let hash = entries.iter().fold(0, |hash: u64, entry| {
            (hash ^ entry.1 as u64).wrapping_mul(0x0100_0000_01B3).wrapping_add(entry.0 as u64)
        });
        (std::cmp::Reverse(entries.len()), hash)
    });
    let mut overlay = Overlay::new(terminals, true);
    let mut heads = vec![0; 3 * rows.len()];
    let mut previous: Option<(&Row, usize)> = None;
    for state in order {
        let row = &rows[state];
        let start = match previous {
            Some((twin, start)) if twin.entries == row.entries => start,
            _ => overlay.place(&row.entries),
        };
        previous = Some((row, start));
        heads[3 * state..][..3].copy_from_slice(&[start, start >> 16, row.default]);
    }
    let mut actions = Vec::with_capacity(2 * overlay.cells.len());
    for cell in overlay.cells {
        let (terminal, entry) = cell.unwrap_or((usize::MAX, ERROR));
        actions.extend([terminal, entry]);
    }
    (actions, heads)
}

/// A goto is asked only where it is defined, so the columns overlay with no check.
fn gotos(rows: &[Row], nonterminals: usize, first_state: usize) -> (Vec<usize>, Vec<usize>) {
    let mut columns = vec![Vec::new(); nonterminals];
    for (state, row) in rows.iter().enumerate() {
        for &(nonterminal, target) in &row.gotos {
            columns[nonterminal.index()].push((state, target));
        }
    }
    let mut overlay = Overlay::new(rows.len(), false);
    let mut heads = Vec::new();
    for column in &columns {
        let target = column.first().map_or(first_state, |entry| entry.1);
        let is_constant = column.iter().all(|entry| entry.1 == target);
        let head =
            if is_constant { target } else { overlay.place(column) + GOTO_BIAS - first_state };
        heads.extend([head, head >> 16]);
    }
    (heads, overlay.cells.into_iter().map(|cell| cell.map_or(0, |entry| entry.1)).collect())
}

//! Lays a lexer out as the tables that the runtime's scanner reads.
//!
//! The runtime's `lexer::tables` says what each field means. Here each state gets its outcome,
//! `keywords` takes keywords out, the automaton is minimised, `columns` merges equal classes, and
//! `runs` picks the loops that the fast path specialises.

mod columns;
mod keywords;
mod outcomes;
mod perfect;
mod runs;
mod twins;
mod wide;

use super::minimize::minimize;
use super::{Automaton, Dfa, Limit, StateId, TooLarge};
use columns::Columns;
pub use keywords::Keywords;
pub use outcomes::Candidate;
use outcomes::Outcomes;
pub use runs::Run;

/// The outcome of a match that is dropped.
pub const SKIP: usize = 0xFFFE;
const NONE: usize = 0xFFFF;
const LOOKS_BEHIND: usize = 0xFFFD;
const MAX_STATES: usize = 65_000;

/// What the caller makes of a rule's match.
pub struct Meaning {
    /// Below the `first_choice` given to [`pack`], or [`SKIP`].
    pub outcome: usize,
    /// The token that messages name. A skip has none.
    pub kind: Option<usize>,
}

pub struct Packed {
    pub states: usize,
    pub first_run_state: usize,
    pub first_plain_state: usize,
    pub targets: Vec<u8>,
    pub outcomes: Vec<u8>,
    pub unfinished: Vec<u8>,
    pub starts: Vec<u16>,
    pub behinds: usize,
    pub classes: [u8; 256],
    pub return_classes: Option<[u16; 2]>,
    pub wide_classes: Vec<u8>,
    pub first: Vec<u8>,
    pub runs: Vec<Run>,
    pub hot_runs: usize,
    pub stays: Vec<u8>,
    pub keywords: Option<Keywords>,
    pub first_choice: usize,
    pub choices: Vec<Vec<Candidate>>,
    pub settled: Vec<u8>,
    /// The words that a lexer needs to remember failed scans: none if backing up is bounded.
    pub failure_words: usize,
}

/// `meanings` has one entry for each rule.
pub fn pack(
    automaton: &Automaton,
    meanings: &[Meaning],
    first_choice: usize,
) -> Result<Packed, TooLarge> {
    let too_large = || automaton.nfa.too_large(Limit::TableStates(MAX_STATES));
    let mut outcomes = Outcomes::new(automaton, meanings, first_choice);
    let matches = outcomes::without_idle_anchors(automaton);
    let mut by_state: Vec<_> = matches.iter().map(|matches| outcomes.of(matches)).collect();
    let keywords = keywords::extract(automaton, &matches, &mut outcomes, &mut by_state);
    let (dfa, originals) = minimize(&automaton.dfa, &by_state);
    if dfa.states() >= MAX_STATES || first_choice + outcomes.choices.len() >= MAX_STATES {
        return Err(too_large());
    }
    let mut by_state: Vec<_> = originals.into_iter().map(|state| by_state[state]).collect();
    let mut unfinished = outcomes.nearest_kinds(&dfa, &by_state);
    let backs_up_far = backs_up_far(&dfa, |state| outcomes.is_certain(by_state[state.index()]));
    let host = keywords.as_ref().map(|keywords| keywords.host);
    let folds_wide = keywords.as_ref().is_some_and(|keywords| keywords.folds_wide);
    let needs_care = dfa.nearest(|state| folds_wide && Some(by_state[state]) == host);
    let columns = Columns::new(&dfa, &automaton.alphabet, |state| needs_care[state].is_some());
    // The state in which the fast path gives up.
    by_state.push(NONE);
    unfinished.push(SKIP);
    for &state in &columns.twins {
        by_state.push(by_state[state]);
        unfinished.push(unfinished[state]);
    }

    let starts = distinct_starts(&dfa);
    let behinds = starts.len() / dfa.starts.len();
    let mode_starts = &starts[..automaton.modes * behinds];
    let is_final = |state: usize| {
        let outcome = by_state[state];
        (outcome < first_choice || outcome == NONE)
            && Some(outcome) != host
            && columns.is_stuck(state)
    };
    let plan = runs::plan(&dfa, &columns, mode_starts, &by_state, is_final);
    let order = Order::new(by_state.len(), is_final, &plan.states);
    let first_step = |start: usize, byte: u8| {
        let target = columns.on_byte(start, byte);
        let hot = plan.states[..plan.hot].iter().position(|&state| state == target);
        match order.numbers[target] {
            number if number < order.first_run => [by_state[target], 0],
            number => [hot.map_or(0, |index| 1 << index), number],
        }
    };
    let mut first = Vec::new();
    for starts in mode_starts.chunks(behinds) {
        first.extend((0..=255).flat_map(|byte| {
            let step = first_step(starts[0], byte);
            let agree = starts[1..].iter().all(|&start| first_step(start, byte) == step);
            if agree { step } else { [LOOKS_BEHIND, 0] }
        }));
    }
    for &start in mode_starts.iter().filter(|_| behinds > 1) {
        first.extend((0..=255).flat_map(|byte| first_step(start, byte)));
    }

    Ok(Packed {
        states: order.states.len(),
        first_run_state: order.first_run,
        first_plain_state: order.first_run + plan.runs.len(),
        targets: order.targets(&columns),
        outcomes: words(order.states.iter().map(|&state| by_state[state])),
        unfinished: words(order.states.iter().map(|&state| unfinished[state])),
        starts: starts.iter().map(|&start| order.numbers[start] as u16).collect(),
        behinds,
        classes: columns.of_bytes,
        return_classes: columns.of_returns,
        wide_classes: words(wide::trie(&automaton.alphabet, &columns.of_classes)),
        first: words(first),
        runs: plan.runs,
        hot_runs: plan.hot,
        stays: words(plan.stays),
        keywords,
        first_choice,
        settled: words(outcomes.by_next_byte()),
        choices: outcomes.choices,
        failure_words: if backs_up_far { 3 * order.states.len().div_ceil(64) } else { 0 },
    })
}

/// Little-endian 16-bit integers.
fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for value in values {
        bytes.push(value as u8);
        bytes.push((value >> 8) as u8);
    }
    bytes
}

/// All the start states of each group, or just one each if what stands behind never matters.
fn distinct_starts(dfa: &Dfa) -> Vec<usize> {
    let looks_back = dfa.starts.iter().any(|row| row.iter().any(|&start| start != row[0]));
    let rows = dfa.starts.iter().flat_map(|row| if looks_back { &row[..] } else { &row[..1] });
    rows.map(|start| start.index()).collect()
}

/// Whether a scan can go on past a match for any distance without being sure of another.
fn backs_up_far(dfa: &Dfa, is_certain: impl Fn(StateId) -> bool) -> bool {
    let has_match = |state: &StateId| !dfa.matches[state.index()].is_empty();
    let mut doubtful = dfa.reachable((0..dfa.states()).map(StateId::new).filter(has_match));
    doubtful.retain(|&state| !is_certain(state));
    let exits = |state: StateId| {
        dfa.row(state).iter().filter(|&&target| target != StateId::DEAD && !is_certain(target))
    };
    // Peels off the states that nothing leads to. What is left lies on or behind a cycle.
    let mut entries = vec![0; dfa.states()];
    for target in doubtful.iter().flat_map(|&state| exits(state)) {
        entries[target.index()] += 1;
    }
    doubtful.retain(|state| entries[state.index()] == 0);
    while let Some(state) = doubtful.pop() {
        for &target in exits(state) {
            entries[target.index()] -= 1;
            if entries[target.index()] == 0 {
                doubtful.push(target);
            }
        }
    }
    entries.iter().any(|&count| count > 0)
}

/// The final numbering of states, by which the fast path knows their sort.
struct Order {
    states: Vec<usize>,
    numbers: Vec<usize>,
    first_run: usize,
}

impl Order {
    fn new(count: usize, is_final: impl Fn(usize) -> bool, runs: &[usize]) -> Self {
        let (mut states, rest): (Vec<_>, Vec<_>) = (0..count).partition(|&state| is_final(state));
        let first_run = states.len();
        states.extend(runs);
        states.extend(rest.into_iter().filter(|state| !runs.contains(state)));
        let mut numbers = vec![0; count];
        for (number, &state) in states.iter().enumerate() {
            numbers[state] = number;
        }
        Self { states, numbers, first_run }
    }

    fn targets(&self, columns: &Columns) -> Vec<u8> {
        let cell = |column: &[u32], state: usize| self.numbers[column[state] as usize];
        words(
            columns
                .all
                .iter()
                .flat_map(|column| self.states.iter().map(move |&state| cell(column, state))),
        )
    }
}

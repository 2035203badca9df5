//! Moves keywords from the automaton into a perfect hash.
//!
//! A keyword's state takes the outcome that it would have without the keyword, its *host*, which is
//! typically that of names. Minimising then melts the keywords' trie into the loop for names, and
//! the scanner looks up each lexeme that ends with the host's outcome.

use super::outcomes::Outcomes;
use super::{NONE, perfect, words};
use crate::lex::pattern::Case;
use crate::lex::{Alphabet, Automaton, Match, RuleId, StateId};
use crate::ordered::{Map, Set, sort, sort_by_key};

/// Longer keywords are searched for, not hashed.
const MAX_HASHED: usize = 16;
const MAX_LENGTH: usize = 62;

pub struct Keywords {
    pub host: usize,
    pub unused: Vec<u8>,
    pub multiplier: u64,
    pub displacements: Vec<u8>,
    pub words: usize,
    pub keys: Vec<u8>,
    pub outcomes: Vec<u8>,
    pub long: Vec<(Vec<u8>, usize)>,
    pub lengths: u64,
    pub folds_ascii: bool,
    pub folds_wide: bool,
}

/// What keywords must share to be looked up together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Family {
    host: usize,
    case: Case,
    /// By mode: a bit for each `Behind` after which the text is the host's, and no keyword.
    unused: Vec<u8>,
}

struct Keyword {
    /// In lower case, unless its case is exact.
    text: Vec<u8>,
    outcome: usize,
    /// The states in which it wins.
    states: Vec<StateId>,
}

impl Keyword {
    fn key(&self) -> [u8; MAX_HASHED] {
        std::array::from_fn(|index| self.text.get(index).copied().unwrap_or(0))
    }

    /// The key as one word, as the scanner folds it.
    fn folded(&self) -> u64 {
        let key = u128::from_le_bytes(self.key());
        key as u64 ^ ((key >> 64) as u64).rotate_left(4)
    }
}

/// Takes out the largest family of keywords, and changes `by_state` to match.
pub fn extract(
    automaton: &Automaton,
    matches: &[Vec<Match>],
    outcomes: &mut Outcomes<'_>,
    by_state: &mut [usize],
) -> Option<Keywords> {
    let mut finder = Finder { automaton, matches, outcomes, by_state };
    let mut families: Map<Family, Vec<Keyword>> = Map::new();
    for rule in (0..automaton.rules.len()).map(RuleId::new) {
        for (text, case) in spellings(rule, automaton) {
            if let Some((family, keyword)) = finder.keyword(rule, text, case) {
                families.get_or_default(family).push(keyword);
            }
        }
    }
    // Of equals the last wins, and an exact case is the quickest.
    let size =
        |(family, keywords): &(Family, Vec<_>)| (keywords.len(), std::cmp::Reverse(family.case));
    let (family, mut keywords) = families.into_iter().max_by_key(size)?;
    let (mut folded, mut texts) = (Set::new(), Set::new());
    keywords.retain(|it| match it.text.len() <= MAX_HASHED {
        true => folded.insert(it.folded()),
        false => texts.insert(it.text.clone()),
    });
    let table = table(family, &keywords)?;
    for state in keywords.iter().flat_map(|keyword| &keyword.states) {
        by_state[state.index()] = table.host;
    }
    Some(table)
}

/// The symbols that an ASCII character stands for, in order.
fn forms(byte: u8, case: Case) -> Vec<u32> {
    let (lower, upper) = (byte.to_ascii_lowercase().into(), byte.to_ascii_uppercase().into());
    match (case, byte.to_ascii_lowercase()) {
        (Case::Ignore, b's') => vec![upper, lower, 0x17F],
        (Case::Ignore, b'k') => vec![upper, lower, 0x212A],
        (Case::Ignore | Case::IgnoreAscii, b'a'..=b'z') => vec![upper, lower],
        _ => vec![byte.into()],
    }
}

/// Each text of visible ASCII, with a case, that is all that a rule matches.
fn spellings(rule: RuleId, automaton: &Automaton) -> Vec<(Vec<u8>, Case)> {
    let Alphabet { classes, reads_bytes, .. } = &automaton.alphabet;
    let sets = automaton.rules[rule.index()].pattern.row_of_sets(MAX_LENGTH).unwrap_or_default();
    let symbols = |&set| {
        let ranges = automaton.alphabet.members(set).iter().flat_map(|&class| &classes[class]);
        let mut symbols: Vec<u32> =
            ranges.flat_map(|&(first, last)| first..=last).take(4).collect();
        sort(&mut symbols);
        symbols
    };
    let row: Vec<Vec<u32>> = sets.iter().map(symbols).collect();
    let spelling = |&case: &Case| {
        let character = |symbols: &Vec<u32>| {
            let byte = u8::try_from(*symbols.first()?).ok().filter(u8::is_ascii_graphic)?;
            let byte = if case == Case::Exact { byte } else { byte.to_ascii_lowercase() };
            (forms(byte, case) == *symbols).then_some(byte)
        };
        let text = row.iter().map(character).collect::<Option<Vec<u8>>>()?;
        (!text.is_empty()).then_some((text, case))
    };
    let cases = [Case::Exact, Case::IgnoreAscii, Case::Ignore];
    cases[..if *reads_bytes { 2 } else { 3 }].iter().filter_map(spelling).collect()
}

struct Finder<'a, 'o> {
    automaton: &'a Automaton,
    matches: &'a [Vec<Match>],
    outcomes: &'a mut Outcomes<'o>,
    by_state: &'a [usize],
}

impl Finder<'_, '_> {
    /// `None` unless a lookup would be right wherever it is made, and the host can grow longer.
    fn keyword(&mut self, rule: RuleId, text: Vec<u8>, case: Case) -> Option<(Family, Keyword)> {
        let Automaton { dfa, alphabet, modes, .. } = self.automaton;
        let mut ends = Map::new();
        for &start in dfa.starts[..*modes].iter().flatten() {
            ends.get_or_insert_with(start, |_| self.ends(start, &text, case));
        }
        let wins = |state: &StateId| {
            let first = self.matches[state.index()].first();
            first.is_some_and(|found| found.rule == Some(rule) && self.automaton.is_certain(found))
        };
        let states: Vec<StateId> = ends.values().flatten().copied().filter(wins).collect();
        let mut host_of = |state: &StateId| self.outcomes.of(&self.matches[state.index()][1..]);
        let host = host_of(states.first()?);
        let is_hosted = |state: &StateId| self.by_state[state.index()] == host;
        // Keys are padded with zeros, so a keyword followed by one must never be looked up.
        let takes_zero = |state: &StateId| dfa.row(*state)[alphabet.class_of(0)] != StateId::DEAD;
        let is_right = host != NONE
            && states.iter().all(|state| host_of(state) == host)
            && dfa.row(states[0]).iter().any(is_hosted)
            && !ends.values().flatten().any(takes_zero);

        let is_unused = |start: &StateId| ends[start].iter().any(|it| is_hosted(it) && !wins(it));
        let is_mixed = |start: &StateId| is_unused(start) && ends[start].iter().any(wins);
        if !is_right || ends.keys().any(is_mixed) {
            return None;
        }
        let bits = |starts: &[StateId; 5]| {
            starts.iter().rfold(0, |bits, start| bits << 1 | u8::from(is_unused(start)))
        };
        let family = Family { host, case, unused: dfa.starts[..*modes].iter().map(bits).collect() };
        Some((family, Keyword { text, outcome: self.by_state[states[0].index()], states }))
    }

    /// The states that any form of `text` leads to.
    fn ends(&self, start: StateId, text: &[u8], case: Case) -> Vec<StateId> {
        let Automaton { dfa, alphabet, .. } = self.automaton;
        text.iter().fold(vec![start], |states, &byte| {
            let mut targets = Vec::new();
            for class in forms(byte, case).into_iter().map(|form| alphabet.class_of(form)) {
                targets.extend(states.iter().map(|&state| dfa.row(state)[class]));
            }
            sort(&mut targets);
            targets.dedup();
            targets
        })
    }
}

fn table(Family { host, case, mut unused }: Family, keywords: &[Keyword]) -> Option<Keywords> {
    let (hashed, mut long): (Vec<_>, Vec<_>) =
        keywords.iter().partition(|keyword| keyword.text.len() <= MAX_HASHED);
    sort_by_key(&mut long, |keyword| &keyword.text);
    let folded: Vec<_> = hashed.iter().map(|keyword| keyword.folded()).collect();
    let (multiplier, placement) = perfect::hash(&folded)?;
    let key_words = if hashed.iter().any(|keyword| keyword.text.len() > 8) { 2 } else { 1 };
    let occupants = || placement.occupants.iter().map(|index| index.map(|index| hashed[index]));
    if unused.iter().all(|&bits| bits == 0) {
        unused.clear();
    }
    Some(Keywords {
        host,
        unused,
        multiplier,
        displacements: words(placement.displacements.iter().copied()),
        words: key_words,
        keys: occupants()
            .flat_map(|it| it.map_or([0; 16], Keyword::key).into_iter().take(8 * key_words))
            .collect(),
        outcomes: words(
            occupants().map(|keyword| keyword.map_or(host, |it| it.outcome)).chain([host]),
        ),
        long: long.iter().map(|keyword| (keyword.text.clone(), keyword.outcome)).collect(),
        lengths: keywords.iter().fold(0, |bits, keyword| bits | 1 << keyword.text.len()),
        folds_ascii: case != Case::Exact,
        folds_wide: case == Case::Ignore,
    })
}

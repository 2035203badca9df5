//! Lists how every sentence of a grammar begins, and holds each token of a text against that list.

use std::collections::{BTreeMap, BTreeSet};

use super::{FLAGS, Gap, Kind, Run, Sample, Symbol};
use crate::random::Random;

/// The tokens that are kept of each sentence.
const LENGTH: usize = 6;

/// What is asked of the text at one place.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    gap: Gap,
    excluded: BTreeSet<Run>,
}

/// Tokens, with a demand before each and after the last.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Phrase {
    kinds: Vec<Kind>,
    demands: Vec<Demand>,
}

type Phrases = BTreeSet<Phrase>;
type Rules = BTreeMap<(usize, [bool; 2]), Phrases>;

#[derive(Clone, Copy)]
struct Taken {
    gap: Gap,
    lexed: Kind,
    read_as: Kind,
}

/// Success, or the offset of the first error and the tokens that it expects.
pub type Outcome = Result<(), (usize, Vec<Kind>)>;

pub struct Reference<'s> {
    sample: &'s Sample,
    sentences: Phrases,
}

fn empty(demand: Demand) -> Phrases {
    [Phrase { kinds: Vec::new(), demands: vec![demand] }].into()
}

fn single(kind: Kind) -> Phrases {
    [Phrase { kinds: vec![kind], demands: vec![Demand::default(); 2] }].into()
}

fn joined(left: &Phrases, right: &Phrases) -> Phrases {
    let join = |left: &Phrase, right: &Phrase| {
        let (mut phrase, seam) = (left.clone(), left.kinds.len());
        phrase.demands[seam].gap = left.demands[seam].gap.max(right.demands[0].gap);
        phrase.demands[seam].excluded.extend(right.demands[0].excluded.clone());
        phrase.kinds.extend(&right.kinds);
        phrase.demands.extend_from_slice(&right.demands[1..]);
        if phrase.kinds.len() >= LENGTH {
            phrase.kinds.truncate(LENGTH);
            phrase.demands.truncate(LENGTH);
            phrase.demands.push(Demand::default());
        }
        phrase
    };
    let with = |left: &Phrase| {
        let count = if left.kinds.len() == LENGTH { 1 } else { usize::MAX };
        right.iter().take(count).map(|right| join(left, right)).collect::<Vec<_>>()
    };
    left.iter().flat_map(with).collect()
}

impl Sample {
    fn phrases(&self, symbols: &[Symbol], flags: [bool; 2], rules: &Rules) -> Phrases {
        let mut rest = empty(Demand::default());
        for symbol in symbols.iter().rev() {
            let own = match symbol {
                Symbol::Token(kind) => single(*kind),
                &Symbol::Rule(rule, setting) => {
                    let mut flags = flags;
                    setting.into_iter().for_each(|(flag, value)| flags[flag] = value);
                    rules.get(&(rule, flags)).cloned().unwrap_or_default()
                }
                &Symbol::Gap(gap) => empty(Demand { gap, ..Demand::default() }),
                Symbol::Not(runs) => {
                    rest.retain(|phrase| !runs.iter().any(|run| self.must_begin(phrase, run)));
                    empty(Demand { excluded: runs.iter().cloned().collect(), ..Demand::default() })
                }
                Symbol::Optional(inner) => {
                    &self.phrases(inner, flags, rules) | &empty(Demand::default())
                }
                Symbol::Plus(inner) => {
                    let item = self.phrases(inner, flags, rules);
                    (0..LENGTH).fold(item.clone(), |list, _| &joined(&list, &item) | &item)
                }
            };
            rest = joined(&own, &rest);
        }
        rest
    }

    /// Whether every text of the phrase begins with the run.
    fn must_begin(&self, phrase: &Phrase, run: &Run) -> bool {
        run.iter().enumerate().all(|(at, &(gap, kind))| {
            phrase.kinds.get(at) == Some(&kind)
                && gap <= phrase.demands[at].gap
                && !(self.falls_back && kind == Kind::B)
        })
    }
}

impl<'s> Reference<'s> {
    /// `None` if the sentences begin in too many ways to list.
    pub fn new(sample: &'s Sample) -> Option<Self> {
        let settings = [FLAGS, [false; 2], [true; 2], [true, false]];
        let (settings, mut rules) =
            (&settings[..if sample.has_flags { 4 } else { 1 }], Rules::new());
        loop {
            let before = rules.clone();
            for (index, alternatives) in sample.rules.iter().enumerate() {
                for &flags in settings {
                    let kept = alternatives
                        .iter()
                        .filter(|it| it.condition.is_none_or(|(flag, value)| flags[flag] == value));
                    let phrases: Phrases =
                        kept.flat_map(|it| sample.phrases(&it.symbols, flags, &rules)).collect();
                    (phrases.len() < 60).then_some(())?;
                    rules.insert((index, flags), phrases);
                }
            }
            if rules == before {
                return Some(Self {
                    sample,
                    sentences: joined(&rules[&(0, FLAGS)], &single(Kind::End)),
                });
            }
        }
    }

    /// The beginning of a sentence, with any gaps, and at times a wrong token.
    pub fn text(&self, random: &mut Random) -> String {
        let sentence = self.sentences.iter().nth(random.below(self.sentences.len())).unwrap();
        let mut text = String::new();
        for (&kind, demand) in sentence.kinds.iter().zip(&sentence.demands) {
            let kind = if random.one_in(8) { *random.pick(&Kind::ALL) } else { kind };
            let lowest = if random.one_in(4) { 0 } else { demand.gap as usize };
            text += ["\n", " ", ""][random.between(lowest, 2)];
            text += match kind {
                Kind::B if self.sample.falls_back && random.one_in(2) => "k",
                _ => ["a", "b", "k", "/", "/a", "", ""][kind as usize],
            };
        }
        text
    }

    /// Whether some sentence begins so.
    fn allows(&self, before: &[Taken], more: &[Taken]) -> bool {
        let taken = [before, more].concat();
        let has_run = |at: usize, run: &Run| {
            let found = taken.get(at..at + run.len());
            found.is_some_and(|found| {
                found.iter().zip(run).all(|(it, &(gap, kind))| it.lexed == kind && it.gap >= gap)
            })
        };
        self.sentences.iter().any(|Phrase { kinds, demands }| {
            taken.iter().enumerate().all(|(at, it)| {
                kinds.get(at) == Some(&it.read_as)
                    && it.gap >= demands[at].gap
                    && !demands[at].excluded.iter().any(|run| has_run(at, run))
            })
        })
    }

    /// `None` if the text goes on past the tokens that are kept. Without `has_lexer`, nothing is lexed again.
    pub fn parse(&self, text: &str, has_lexer: bool) -> Option<Outcome> {
        let (sample, mut taken, mut rest) = (self.sample, Vec::new(), text);
        loop {
            (taken.len() + usize::from(sample.insertion.is_some()) < LENGTH).then_some(())?;
            let (blanks, from) = rest.split_at(rest.len() - rest.trim_start().len());
            let gap = match blanks {
                "" => Gap::Adjacent,
                _ if blanks.contains('\n') => Gap::Any,
                _ => Gap::SameLine,
            };
            let lexed =
                from.chars().next().map_or(Kind::End, |it| Kind::ALL["abk/".find(it).unwrap()]);
            let itself = |kind| Taken { gap, lexed: kind, read_as: kind };
            let mut readings = vec![itself(lexed)];
            if sample.falls_back && lexed == Kind::K {
                readings.push(Taken { read_as: Kind::B, ..itself(lexed) });
            } else if sample.relexes && has_lexer && from.starts_with("/a") {
                readings.push(itself(Kind::Long));
            }
            let ways = |readings: &[Taken]| {
                let is_listed = sample.insertion.as_ref().is_some_and(|(follows_break, listed)| {
                    (*follows_break && gap == Gap::Any) || listed.contains(&readings[0].lexed)
                });
                let after = readings
                    .iter()
                    .filter(|_| is_listed)
                    .map(|&it| vec![itself(Kind::Implied), it]);
                let all = readings.iter().map(|&it| vec![it]).chain(after);
                all.filter(|way| self.allows(&taken, way)).collect::<Vec<_>>()
            };
            let Some(way) = ways(&readings).into_iter().next() else {
                let is_expected = |&kind: &Kind| match kind {
                    Kind::End => !ways(&[itself(kind)]).is_empty(),
                    Kind::Implied if sample.insertion.is_some() => false,
                    _ => self.allows(&taken, &[itself(kind)]),
                };
                return Some(Err((
                    text.len() - from.len(),
                    Kind::ALL.into_iter().filter(is_expected).collect(),
                )));
            };
            match way[way.len() - 1].read_as {
                Kind::End => return Some(Ok(())),
                kind => rest = &from[1 + usize::from(kind == Kind::Long)..],
            }
            taken.extend(way);
        }
    }
}

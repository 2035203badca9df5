//! Makes ties go as they do in flex, where the earlier rule wins.
//!
//! Here a mode's own rules beat those that it inherits, a literal beats a pattern, skips come first,
//! and a variant's rules stand together. So flex's automaton is built, and wherever a loser in it
//! would win here, the winner becomes one of the loser's exceptions.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tablature_automata::lex::pattern::{Case, Patterns};
use tablature_automata::lex::{self, Automaton, StateId, TooLarge};

use super::action::Token;
use super::lower::Rule;
use super::regex::{Node, Pattern, Regex};
use super::spell::Speller;

/// A rule in those conditions where it can win and needs the same exceptions.
pub struct Settled {
    pub rule: Rule,
    /// If it is to be a `#[token]`.
    pub literal: Option<Vec<u8>>,
    pub exceptions: Vec<Pattern>,
}

/// Which of the rules is at fault, and why.
pub type Fault = (usize, String);

pub struct Analyst {
    speller: Speller,
    patterns: Patterns,
}

impl Analyst {
    pub fn new(speller: Speller, definitions: &[Regex]) -> Self {
        let spelled = definitions.iter().filter_map(|definition| match &*definition.node {
            Node::Named(name, body) => Some((name.clone(), speller.regex(body))),
            _ => None,
        });
        Self { speller, patterns: Patterns::new(speller.reads_bytes, spelled.collect()) }
    }

    /// The rules that can win, in order. Their variants must stand in the order of their first rules.
    /// Those of `INITIAL` are not listed again for a condition that `extends` it.
    pub fn settle(&mut self, rules: &[Rule], extends: &[bool]) -> Result<Vec<Settled>, Fault> {
        let conditions = extends.len();
        let patterns = rules.iter().map(|rule| (&rule.pattern, rule.conditions.clone()));
        let dfa = self.automaton(patterns.collect(), conditions)?.dfa;
        let ties = |condition: usize| {
            let states = dfa.reachable(dfa.starts[condition]).into_iter();
            let ties = states.map(|state| {
                dfa.matches[state.index()].iter().filter_map(|it| Some(it.rule?.index())).collect()
            });
            ties.filter(|tie: &Vec<usize>| !tie.is_empty()).collect::<BTreeSet<_>>()
        };
        let ties: Vec<_> = (0..conditions).map(ties).collect();

        let literal =
            |rule: &Rule| rule.token.as_ref().and_then(|_| self.speller.literal(&rule.pattern));
        let literals: Vec<_> = rules.iter().map(literal).collect();
        let mut firsts: HashMap<&Token, usize> = HashMap::new();
        for winner in ties.iter().flatten().map(|tie| tie[0]).collect::<BTreeSet<_>>() {
            rules[winner].token.iter().for_each(|token| _ = firsts.entry(token).or_insert(winner));
        }

        let mut groups: BTreeMap<(usize, BTreeSet<usize>), Vec<usize>> = BTreeMap::new();
        for (condition, ties) in ties.iter().enumerate() {
            let is_inherited =
                |index: usize| extends[condition] && rules[index].conditions.contains(&0);
            let rank = |index: usize| {
                let variant = rules[index].token.as_ref().and_then(|token| firsts.get(token));
                (is_inherited(index), literals[index].is_none(), variant, index)
            };
            let own = ties.iter().map(|tie| tie[0]).filter(|&winner| !is_inherited(winner));
            let mut exceptions: BTreeMap<_, _> = own.map(|it| (it, BTreeSet::new())).collect();
            for tie in ties {
                for loser in tie[1..].iter().filter(|&&loser| rank(loser) < rank(tie[0])) {
                    exceptions.get_mut(loser).into_iter().for_each(|it| _ = it.insert(tie[0]));
                }
            }
            exceptions.into_iter().for_each(|key| groups.entry(key).or_default().push(condition));
        }
        let settled = groups.into_iter().map(|((index, winners), conditions)| {
            let rule = Rule { conditions, ..rules[index].clone() };
            let exceptions = winners.iter().map(|&winner| rules[winner].pattern.clone()).collect();
            narrowed(Settled { rule, literal: literals[index].clone(), exceptions })
        });
        Ok(settled.collect())
    }

    /// Whether some text could be split between the head and the context in two ways.
    pub fn is_split_unclear(&mut self, pattern: &Pattern) -> bool {
        let Pattern { head, context: Some(context), .. } = pattern else { return false };
        if head.width.or(context.width).is_some() {
            return false;
        }
        let alone = Pattern { starts_line: false, head: head.clone(), context: None };
        let Ok(Automaton { dfa, alphabet, .. }) = self.automaton(vec![(&alone, vec![0])], 1) else {
            return true;
        };
        let goes_on = |state| {
            context
                .firsts
                .iter()
                .any(|byte| dfa.row(state)[alphabet.class_of(byte.into())] != StateId::DEAD)
        };
        dfa.reachable(dfa.starts[0])
            .into_iter()
            .any(|state| !dfa.matches[state.index()].is_empty() && goes_on(state))
    }

    fn automaton(
        &mut self,
        rules: Vec<(&Pattern, Vec<usize>)>,
        conditions: usize,
    ) -> Result<Automaton, Fault> {
        let case = if self.speller.ignores_case { Case::IgnoreAscii } else { Case::Exact };
        let rule = |(index, (pattern, modes))| {
            let pattern = self.patterns.regex(&self.speller.pattern(pattern, false), case);
            let pattern = pattern.map_err(|_| {
                (index, "this pattern is past the limits of a lexer's patterns".to_owned())
            })?;
            Ok(lex::Rule {
                pattern,
                is_literal: false,
                modes,
                followed_by: None,
                not_followed_by: None,
                except: None,
            })
        };
        let rules = rules.into_iter().enumerate().map(rule).collect::<Result<_, Fault>>()?;
        Automaton::build(&self.patterns, rules, &vec![None; conditions]).map_err(
            |TooLarge { rule, limit }| {
                (rule.index(), format!("this rule makes the lexer too large: the limit is {limit}"))
            },
        )
    }
}

/// A rule of one byte reads better as a smaller class than with exceptions.
fn narrowed(mut settled: Settled) -> Settled {
    let Settled { rule: Rule { pattern, .. }, exceptions, .. } = &mut settled;
    let is_simple = |pattern: &Pattern| !pattern.starts_line && pattern.context.is_none();
    if pattern.context.is_none() && pattern.head.width == Some(1) {
        for exception in exceptions.extract_if(.., |it| is_simple(it)) {
            pattern.head = Regex::set(pattern.head.singles & !exception.head.singles);
        }
    }
    settled
}

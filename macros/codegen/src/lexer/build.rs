//! From a declaration to its automata and tables, with the checks that need them.

use tablature_automata::lex::captures::Captures;
use tablature_automata::lex::pack::{self, Meaning, Packed, SKIP};
use tablature_automata::lex::pattern::{self, Case, Fault, Pattern, Patterns};
use tablature_automata::lex::{self, Automaton};
use tablature_automata::ordered::{Map, Set};

use super::{Declaration, Rule, Text, explain, groups};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// A lexer that has passed every check.
pub struct Built {
    pub automaton: Automaton,
    pub packed: Packed,
    /// For each action of the tables, a rule that has it.
    pub actions: Vec<usize>,
    pub captures: Captures,
    /// By rule: a short text that it wins.
    pub samples: Vec<Option<Vec<u8>>>,
}

pub fn build(declaration: &Declaration, diagnostics: &mut Diagnostics) -> Option<Built> {
    // A definition that could not be read would make false errors of its uses.
    let reports_unknown_names = !diagnostics.has_errors();
    let definitions = declaration.definitions.iter().map(|it| (it.name.clone(), it.text.shown()));
    let patterns = Patterns::new(declaration.options.reads_bytes, definitions.collect());
    let mut reader = Reader {
        declaration,
        diagnostics,
        patterns,
        reports_unknown_names,
        faulty: Set::new(),
        is_exhausted: false,
    };
    reader.check_definitions();
    let rules: Vec<_> = declaration.rules.iter().map(|rule| reader.rule(rule)).collect();
    let patterns = reader.patterns;
    let rules = rules.into_iter().collect::<Option<_>>().filter(|_| !diagnostics.has_errors())?;

    let parents: Vec<_> = declaration.modes.iter().map(|mode| mode.extends).collect();
    let built = Automaton::build(&patterns, rules, &parents).and_then(|automaton| {
        let (meanings, actions) = meanings(declaration);
        let packed = pack::pack(&automaton, &meanings, declaration.variants.len() + actions.len())?;
        Ok((automaton, packed, actions))
    });
    let (automaton, packed, actions) =
        built.map_err(|error| diagnostics.push(explain::too_large(error, declaration))).ok()?;

    let captures = groups::build(declaration, &patterns, &automaton, diagnostics);
    let samples = automaton.samples();
    for loser in automaton.losers(&samples) {
        diagnostics.push(explain::loser(&loser, declaration));
    }
    let samples = samples.of_rules();
    (!diagnostics.has_errors()).then_some(Built { automaton, packed, actions, captures, samples })
}

/// The meaning of each rule, and a rule for each action. Rules that do the same share an action.
fn meanings(declaration: &Declaration) -> (Vec<Meaning>, Vec<usize>) {
    let mut actions = Vec::new();
    let mut numbers = Map::new();
    let meaning = |(index, rule): (usize, &Rule)| {
        let outcome = if declaration.needs_action(rule) {
            let is_own = rule.callback.is_some() || rule.grouping.is_some();
            let key = (rule.kind, rule.change, is_own.then_some(index));
            *numbers.get_or_insert_with(key, |_| {
                actions.push(index);
                declaration.variants.len() + actions.len() - 1
            })
        } else {
            rule.kind.unwrap_or(SKIP)
        };
        Meaning { outcome, kind: rule.kind }
    };
    (declaration.rules.iter().enumerate().map(meaning).collect(), actions)
}

struct Reader<'a> {
    declaration: &'a Declaration,
    diagnostics: &'a mut Diagnostics,
    patterns: Patterns,
    reports_unknown_names: bool,
    /// The definitions whose fault has been reported.
    faulty: Set<String>,
    /// Whether a limit on all patterns together has been reported.
    is_exhausted: bool,
}

impl Reader<'_> {
    fn check_definitions(&mut self) {
        for definition in &self.declaration.definitions {
            if let Err(error) = self.patterns.check_definition(&definition.name) {
                self.report(&error, &definition.text);
            }
        }
    }

    fn rule(&mut self, rule: &Rule) -> Option<lex::Rule> {
        let pattern = match rule.is_literal {
            true => Some(self.patterns.literal(&rule.text.bytes, rule.case)),
            false => self.regex(&rule.text, rule.case),
        };
        let texts = [&rule.followed_by, &rule.not_followed_by, &rule.except];
        let [followed_by, not_followed_by, except] = texts.map(|text| {
            text.as_ref().map_or(Some(None), |text| self.regex(text, rule.case).map(Some))
        });
        let built = lex::Rule {
            pattern: pattern?,
            is_literal: rule.is_literal,
            modes: rule.modes.clone(),
            followed_by: followed_by?,
            not_followed_by: not_followed_by?,
            except: except?,
        };
        let Some(mistake) = mistake(rule, &built) else { return Some(built) };
        self.diagnostics.push(mistake);
        None
    }

    fn regex(&mut self, text: &Text, case: Case) -> Option<Pattern> {
        self.patterns.regex(&text.shown(), case).map_err(|error| self.report(&error, text)).ok()
    }

    /// Reports a fault where it is written, once however many patterns lead to it.
    fn report(&mut self, error: &pattern::Error, text: &Text) {
        let is_home = |name: &String| Some(name) == error.definition.as_ref();
        let home = self.declaration.definitions.iter().find(|definition| is_home(&definition.name));
        let mut is_new = home.is_none_or(|home| self.faulty.insert(home.name.clone()));
        match &error.fault {
            Fault::UnknownName(_) => is_new &= self.reports_unknown_names,
            // Each pattern of a cycle finds it at the one before.
            Fault::Recursion(name) => is_new &= self.faulty.insert(name.clone()) || is_home(name),
            Fault::TooManyClasses(_) => is_new &= !std::mem::replace(&mut self.is_exhausted, true),
            Fault::TooDeep if home.is_some() => {
                is_new &= !std::mem::replace(&mut self.is_exhausted, true)
            }
            _ => {}
        }
        if is_new {
            let text = home.map_or(text, |home| &home.text);
            self.diagnostics.push(explain::fault(error, text, self.declaration));
        }
    }
}

/// What is wrong with a rule whose patterns all parse.
fn mistake(rule: &Rule, built: &lex::Rule) -> Option<Diagnostic> {
    if built.pattern.may_be_empty() {
        let error = Diagnostic::error(rule.text.span, "this pattern matches the empty string");
        return Some(
            error
                .help("a match must hold at least one character, or the lexer would never advance"),
        );
    }
    let contexts = [
        ("followed_by", &rule.followed_by, &built.followed_by),
        ("not_followed_by", &rule.not_followed_by, &built.not_followed_by),
    ];
    if built.pattern.is_lazy() {
        let options =
            contexts.iter().map(|&(name, text, _)| (name, text)).chain([("except", &rule.except)]);
        if let Some((name, text)) =
            options.filter_map(|(name, text)| Some((name, text.as_ref()?))).next()
        {
            let error = Diagnostic::error(
                text.span,
                format!("a pattern with a lazy repeat cannot take `{name}`"),
            );
            return Some(error.help("write the repeat with a negated class, as in `\"[^\"]*\"`"));
        }
    }
    contexts.into_iter().find_map(|(name, text, pattern)| {
        pattern.as_ref().filter(|pattern| pattern.always_matches_empty())?;
        let effect = if name == "followed_by" { "always holds" } else { "never holds" };
        let title = format!("this context matches the empty string, so `{name}` {effect}");
        Some(Diagnostic::error(text.as_ref()?.span, title))
    })
}

//! A text that is lost because a `fallback` keyword fits as itself, and then leads nowhere.

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::StateId;
use tablature_automata::lr::explain::{Derivation, Explainer, Step};
use tablature_automata::ordered::Map;

use crate::diagnostic::Diagnostics;
use crate::grammar::conflict::Subject;
use crate::grammar::conflict::wording::listed;
use crate::grammar::resolve::Conversion;
use crate::grammar::syntax::{Name, Rewrite, Spelling};

/// The steps of all searches for examples together.
const SEARCH_STEPS: usize = 1_000_000;
/// The most states that are looked into for one keyword.
const MAX_STATES: usize = 16;
/// The steps for reading one example.
const READING_STEPS: usize = 5_000;

pub fn check(subject: &Subject, notes: &mut Diagnostics) {
    let declarations = subject.fallbacks(false);
    if declarations.is_empty() {
        return;
    }
    let mut explainer = Explainer::favouring(subject.tables, subject.plain_tokens());
    let mut examples = Map::new();
    for (&Conversion { target, place, .. }, keywords) in declarations {
        let mut loss = |keyword| {
            subject.states_with(keyword, target).take(MAX_STATES).find_map(|state| {
                let example = examples.get_or_insert_with((state, target), |_| {
                    (explainer.steps() < SEARCH_STEPS).then(|| explainer.example(state, target))?
                });
                Some((keyword, lost_text(subject, example.as_ref()?, keyword)?))
            })
        };
        let losses: Vec<_> = keywords.into_iter().filter_map(&mut loss).collect();
        let Some(((keyword, text), others)) = losses.split_first() else { continue };
        let (keyword, target) = (subject.token(*keyword), subject.token(target));
        let title = format!(
            "this `fallback` loses a text, as {keyword} is never {target} where it fits as itself"
        );
        let mut note = super::note(place, title)
            .note(format!("example:  {}", subject.spelt(text)))
            .note(format!("this is valid with {keyword} as {target}, but the parser refuses it"));
        if !others.is_empty() {
            let others = listed(others.iter().map(|it| subject.token(it.0)));
            note = note.note(format!("the same goes for {others}"));
        }
        notes.push(note.help("to try both readings, put #[fork] on the `fallback`"));
    }
}

/// The example with `keyword` in place of the token after its dot, if the parser refuses that.
fn lost_text(subject: &Subject, example: &Derivation, keyword: TerminalId) -> Option<Derivation> {
    let (grammar, rewrites) = (subject.grammar(), &subject.model.resolved.rewrites);
    let start = grammar.starts.iter().position(|&it| it == example.start)?;
    let mut lost = example.clone();
    *lost.steps[example.fork..].iter_mut().find(|it| matches!(it, Step::Shift(_)))? =
        Step::Shift(keyword);
    let (mut text, mut budget) = (lost.tokens(), READING_STEPS);
    if text.iter().any(|&token| Some(token) == grammar.error) {
        return None;
    }
    loop {
        let reach = subject.tables.reach(start, &text, &mut budget)?;
        match text.get(reach) {
            Some(token) if rewrites.keyword_of(*token).is_some() => {
                // What any other declaration makes of the token is not known here.
                text[reach] = rewrites.fallbacks.get(token)?.target;
            }
            _ => return (example.dot() < reach && reach <= text.len()).then_some(lost),
        }
    }
}

impl<'a> Subject<'a> {
    /// Each `fallback` with `#[fork]`, or each without, and its tokens.
    pub fn fallbacks(&self, with_fork: bool) -> Vec<(&'a Conversion, Vec<TerminalId>)> {
        let rewrites = &self.model.resolved.rewrites;
        let declared = self.model.syntax.rewrites.iter().filter_map(|rewrite| match rewrite {
            Rewrite::Fallback { tokens, is_fork, .. } if *is_fork == with_fork => Some(tokens),
            _ => None,
        });
        let words = &self.model.vocabulary.words;
        let terminal = |name: &Name| {
            rewrites.fallbacks.keys().copied().find(|id| match &name.spelling {
                Spelling::Word(variant) => words[id.index()].variant == *variant,
                Spelling::Literal(text) => words[id.index()].literals.contains(text),
            })
        };
        let declaration = |names: &Vec<Name>| {
            let tokens: Vec<_> = names.iter().filter_map(terminal).collect();
            Some((rewrites.fallbacks.get(tokens.first()?)?, tokens))
        };
        declared.filter_map(declaration).collect()
    }

    /// The states that can act on both tokens.
    pub fn states_with(&self, one: TerminalId, other: TerminalId) -> impl Iterator<Item = StateId> {
        let states = self.tables.automaton.states.iter().enumerate();
        states
            .filter(move |(_, state)| state.action(one).is_some() && state.action(other).is_some())
            .map(|(index, _)| StateId::new(index))
    }
}

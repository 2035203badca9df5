//! All of a parser that is data, as plain values. `cargo tablature` runs these too.

mod messages;
mod pairs;
pub(super) mod questions;

use tablature_automata::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use tablature_automata::lr::Tables;
use tablature_automata::pack::{self, MAX_ENTRIES, Notes, Options, Packed};

pub use self::messages::Messages;
use self::messages::bits;
use self::pairs::Pairs;
use super::types::{Types, UNIT};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Model;
use crate::grammar::lower::{Reduction, Value};
use crate::grammar::resolve::{Conversion, Guard};
use crate::vocabulary::Shape;

pub struct Program {
    /// Makes every reduction.
    pub plain: Table,
    /// Skips those that only pass a value on, if there are any.
    pub fast: Option<Table>,
    pub messages: Messages,
    pub pairs: Vec<u8>,
    /// For each kind, or empty if no token has another reading.
    pub rewrites: Vec<Rewrite>,
    /// A bit for each token whose fallback is a fork.
    pub forked: Vec<u8>,
    pub insertions: Vec<Insertion>,
    pub tests: Vec<questions::Test>,
    /// By production: whether it only passes a value on.
    pub(super) passes: Vec<bool>,
    /// By operation, up to the last production: how often it may be made, next to the others.
    pub(super) likelihoods: Vec<usize>,
    /// The operations after those of the productions.
    pub(super) extras: Vec<Extra>,
}

pub struct Table {
    pub packed: Packed,
    pub predictions: Vec<u8>,
    pub brackets: Vec<u8>,
    pub kernel_starts: Vec<u8>,
    pub kernels: Vec<u8>,
    pub kernel_notes: Vec<u8>,
}

/// The runtime's `Rewrite`. A conversion is the kind that it gives, and its operation. A fallback
/// also says whether its payload is converted from the token's text, which may fail.
pub enum Rewrite {
    None,
    Fallback((u16, u16), bool),
    Split(Vec<(u16, u16)>),
    Guards(u16, Vec<(u16, u16)>),
    /// Each mode, with a bit for each of its kinds.
    Relex(Vec<(u8, Vec<u8>)>),
}

/// The runtime's `Insertion`.
pub struct Insertion {
    pub terminal: usize,
    pub follows_break: bool,
    pub before: Vec<u8>,
    pub is_hidden: bool,
}

pub(super) enum Extra {
    Guards(TerminalId, Vec<Guard>),
    /// With the token whose payload it takes, if it takes one.
    Conversion(Option<TerminalId>, Conversion),
}

impl Program {
    /// `None` if the tables pass the packer's limit, which is reported.
    pub fn new(
        model: &Model,
        tables: &Tables,
        types: &Types,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let program = Self::within_limit(model, tables, types);
        if program.is_none() {
            let title = format!(
                "the grammar needs more than the limit of {MAX_ENTRIES} states and alternatives together"
            );
            diagnostics.push(Diagnostic::error(model.syntax.header.name.span(), title));
        }
        program
    }

    fn within_limit(model: &Model, tables: &Tables, types: &Types) -> Option<Self> {
        let grammar = &model.lowered.grammar;
        let passes: Vec<bool> = (0..grammar.productions.len())
            .map(|index| is_pass(ProductionId::new(index), model, types))
            .collect();
        let (rewrites, extras) = rewrites(model);
        let (messages, pairs) = (Messages::new(model), Pairs::new(model));
        let declared = &model.resolved.rewrites;
        let listed = declared.insertions.iter().flat_map(|it| &it.before);
        let tried =
            declared.fallbacks.keys().chain(declared.splits.keys()).chain(declared.relexes.keys());
        let tried: Vec<TerminalId> = tried.chain(listed).copied().collect();
        let noted: Vec<_> = model.lowered.recipes.iter().map(|recipe| &*recipe.notes).collect();
        let notes = (!messages.notes.is_empty()).then(|| Notes::new(grammar, &noted));
        let table = |passes: &[bool]| {
            let options = Options {
                passes,
                is_needed: &|state| notes.as_ref().is_some_and(|notes| notes.needs(state, tables)),
                tried: &tried,
                has_forks: !declared.forked.is_empty(),
                extra_operations: extras.len(),
                value_type: &|symbol| types.of(symbol),
            };
            let packed = pack::pack(grammar, &tables.automaton, &options)?;
            let predictions = predictions(&messages.nonterminals, &packed, model, tables);
            let brackets = pack::words(packed.members.iter().map(|it| pairs.bracket(it, tables)));
            let [kernel_starts, kernels, kernel_notes] =
                pack::kernels(&packed.members, grammar, tables, notes.as_ref());
            Some(Table { packed, predictions, brackets, kernel_starts, kernels, kernel_notes })
        };
        let skips = passes.contains(&true) && tables.endless.is_none();
        let (plain, fast) =
            (table(&vec![false; passes.len()])?, skips.then(|| table(&passes)).flatten());
        let pairs = pack::words(pairs.pairs.iter().flat_map(|it| [it.0.index(), it.1.index()]));
        let (insertions, tests) = (insertions(model), questions::tests(model));
        let forked = bits(messages.terminals.len() + 2, |kind| {
            declared.forked.contains(&TerminalId::new(kind))
        });
        Some(Self {
            plain,
            fast,
            messages,
            pairs,
            rewrites,
            forked,
            insertions,
            tests,
            passes,
            likelihoods: pack::likelihoods(grammar, &tables.automaton),
            extras,
        })
    }

    /// The tables that a parse without a trace uses.
    pub fn fastest(&self) -> &Table {
        self.fast.as_ref().unwrap_or(&self.plain)
    }

    pub fn has_forks(&self) -> bool {
        !self.plain.packed.fork_starts.is_empty()
    }

    /// The words that a simulation of one token may push.
    pub fn scratch_length(&self, model: &Model) -> usize {
        let growth = self.plain.packed.growing_states.max(self.fastest().packed.growing_states);
        (growth + 2) * model.resolved.rewrites.most_parts().max(1 + usize::from(self.has_forks()))
    }

    /// The bytes of a set of expected terminals and named rules, with the word for a note if there are any.
    pub fn set_length(&self) -> usize {
        let Messages { terminals, rules, notes, .. } = &self.messages;
        (terminals.len() + rules.len()).div_ceil(8) + if notes.is_empty() { 0 } else { 2 }
    }
}

fn is_pass(id: ProductionId, model: &Model, types: &Types) -> bool {
    let production = model.lowered.grammar.production(id);
    let ([only @ Symbol::Nonterminal(_)], Reduction::Value(value)) =
        (&production.rhs[..], &model.lowered.recipes[id.index()].reduction)
    else {
        return false;
    };
    let keeps_value = match value {
        Value::Unit => types.of(*only) == UNIT,
        Value::Checked { value, .. } => matches!(**value, Value::Slot(0)),
        Value::Action(call) => {
            matches!(&call.parts[..], [part] if matches!(part.value, Value::Slot(0)))
                && model
                    .resolved
                    .alternative_syntax(call.alternative, &model.syntax)
                    .gives_its_binding()
        }
        _ => false,
    };
    let recipe = &model.lowered.recipes[id.index()];
    let is_plain = recipe.marks.runs.is_empty() && recipe.checks.is_empty();
    keeps_value && is_plain && types.of(*only) == types.of(production.lhs.into())
}

fn insertions(model: &Model) -> Vec<Insertion> {
    let (words, modes) = (&model.vocabulary.words, &model.vocabulary.modes);
    let insertions = model.resolved.rewrites.insertions.iter().map(|it| Insertion {
        terminal: it.token.index(),
        follows_break: it.follows_break,
        before: bits(words.len() + 2, |kind| it.before.contains(&TerminalId::new(kind))),
        is_hidden: modes.iter().all(|mode| !mode.kinds.contains(&it.token.index())),
    });
    insertions.collect()
}

/// For each of `rules`, a bit for each state in which it can start. With no nonterminal, that is all.
fn predictions(
    rules: &[Option<NonterminalId>],
    packed: &Packed,
    model: &Model,
    tables: &Tables,
) -> Vec<u8> {
    let (states, mut bytes) = (packed.members.len(), Vec::new());
    let mut rows = vec![Vec::new(); model.lowered.nonterminals.len()];
    for rule in rules {
        match rule {
            Some(rule) => {
                rows[rule.index()].push(bytes.len());
                bytes.extend(vec![0; states.div_ceil(8)]);
            }
            None => bytes.extend(bits(states, |_| true)),
        }
    }
    for (state, members) in packed.members.iter().enumerate() {
        for member in members {
            for (rule, _) in &tables.automaton.states[member.index()].gotos {
                for row in &rows[rule.index()] {
                    bytes[row + state / 8] |= 1 << (state % 8);
                }
            }
        }
    }
    bytes
}

fn rewrites(model: &Model) -> (Vec<Rewrite>, Vec<Extra>) {
    let declared = &model.resolved.rewrites;
    let first = pack::operation(ProductionId::new(model.lowered.grammar.productions.len()));
    let mut extras = Vec::new();
    let mut add = |extra: Extra| {
        extras.push(extra);
        (first + extras.len() - 1) as u16
    };
    let tokens = (0..model.vocabulary.words.len()).map(TerminalId::new);
    let has_any = tokens.clone().any(|token| declared.keyword_of(token).is_some());
    let rewrites = tokens.filter(|_| has_any).map(|token| {
        let source = (model.vocabulary.words[token.index()].shape != Shape::Bare).then_some(token);
        let mut convert = |to: &Conversion| {
            (to.target.index() as u16, add(Extra::Conversion(source, to.clone())))
        };
        if let Some(conversion) = declared.fallbacks.get(&token) {
            let has_payload =
                model.vocabulary.words[conversion.target.index()].shape == Shape::Value;
            let may_fail = has_payload && source.is_none() && conversion.payload.is_none();
            Rewrite::Fallback(convert(conversion), may_fail)
        } else if let Some(split) = declared.splits.get(&token) {
            Rewrite::Split(
                split.parts.iter().map(|&(part, share)| (part.index() as u16, share)).collect(),
            )
        } else if let Some(guards) = declared.guards.get(&token) {
            let conversions = guards.iter().map(|guard| convert(&guard.conversion)).collect();
            Rewrite::Guards(add(Extra::Guards(token, guards.clone())), conversions)
        } else if let Some(modes) = declared.relexes.get(&token) {
            let kinds = |mode: usize| {
                let own = &model.vocabulary.modes[mode].kinds;
                bits(model.vocabulary.words.len(), |kind| {
                    kind != token.index() && own.binary_search(&kind).is_ok()
                })
            };
            Rewrite::Relex(modes.iter().map(|&(mode, _)| (mode as u8, kinds(mode))).collect())
        } else {
            Rewrite::None
        }
    });
    (rewrites.collect(), extras)
}

//! All of a parser that is data, as plain values. `cargo tablature` runs these too.

use quote::{ToTokens, quote};
use tablature_automata::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use tablature_automata::lr::Tables;
use tablature_automata::pack::{self, Options, Packed};

use super::Signature;
use super::messages::{Messages, bits};
use super::types::{Types, UNIT};
use crate::grammar::Model;
use crate::grammar::lower::{Reduction, Value};
use crate::grammar::resolve::{Conversion, Guard};
use crate::vocabulary::Shape;

/// In a larger automaton, a second set of tables would cost more build time than it saves later.
const SKIPPING_LIMIT: usize = 3_000;

pub struct Program {
    /// Makes every reduction.
    pub plain: Table,
    /// Skips those that only pass a value on, if there are any.
    pub fast: Option<Table>,
    pub messages: Messages,
    /// For each kind, or empty if no token has another reading.
    pub readings: Vec<Reading>,
    /// By production: whether it only passes a value on.
    pub(super) passes: Vec<bool>,
    /// The operations after those of the productions.
    pub(super) extras: Vec<Extra>,
}

pub struct Table {
    pub packed: Packed,
    pub predictions: Vec<u8>,
}

/// The runtime's `Rewrite`. A conversion is the kind that it gives, and its operation.
pub enum Reading {
    Plain,
    Fallback((u16, u16)),
    Split(Vec<(u16, u16)>),
    Guards(u16, Vec<(u16, u16)>),
}

pub(super) enum Extra {
    Guards(TerminalId, Vec<Guard>),
    /// With the token whose payload it takes, if it takes one.
    Conversion(Option<TerminalId>, Conversion),
}

impl Program {
    /// `None` if the tables pass the packer's limit.
    pub fn new(model: &Model, tables: &Tables) -> Option<Self> {
        let signature = Signature::new(&model.syntax, &model.vocabulary, &quote!(::tablature));
        Self::with_types(model, tables, &Types::new(model, &tables.automaton, &signature))
    }

    pub(super) fn with_types(model: &Model, tables: &Tables, types: &Types) -> Option<Self> {
        let grammar = &model.lowered.grammar;
        let passes: Vec<bool> = (0..grammar.productions.len())
            .map(|index| is_pass(ProductionId::new(index), model, types))
            .collect();
        let (readings, extras) = readings(model);
        let messages = Messages::new(model);
        let table = |passes: &[bool]| {
            let options = Options {
                passes,
                extra_operations: extras.len(),
                value_type: &|symbol| types.of(symbol),
            };
            let packed = pack::pack(grammar, &tables.automaton, &options)?;
            let predicts = |rule: Option<NonterminalId>, state: usize| {
                let mut members = packed.members[state]
                    .iter()
                    .map(|member| &tables.automaton.states[member.index()]);
                rule.is_none_or(|rule| members.any(|member| member.goto(rule).is_some()))
            };
            let predictions = messages
                .nonterminals
                .iter()
                .flat_map(|&rule| bits(packed.members.len(), |state| predicts(rule, state)))
                .collect();
            Some(Table { packed, predictions })
        };
        let skips = passes.contains(&true)
            && tables.endless.is_none()
            && tables.automaton.states.len() <= SKIPPING_LIMIT;
        let (plain, fast) =
            (table(&vec![false; passes.len()])?, skips.then(|| table(&passes)).flatten());
        Some(Self { plain, fast, messages, readings, passes, extras })
    }

    /// The tables that a parse without a trace uses.
    pub fn fastest(&self) -> &Table {
        self.fast.as_ref().unwrap_or(&self.plain)
    }

    /// The words that a simulation of one token may push.
    pub fn scratch_length(&self, model: &Model) -> usize {
        let growth = self.plain.packed.growing_states.max(self.fastest().packed.growing_states);
        (growth + 2) * model.resolved.rewrites.most_parts()
    }

    /// The bytes of a set of expected terminals and named rules.
    pub fn set_length(&self) -> usize {
        (self.messages.terminals.len() + self.messages.rules.len()).div_ceil(8)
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
        // `e:expr => e`
        Value::Action(call) => {
            let written = model.resolved.alternative_syntax(call.alternative, &model.syntax);
            let action = written.action.as_ref().and_then(|action| action.tokens.as_ref());
            matches!((&call.parts[..], &written.elements[0].binding, action), ([part], Some(pattern), Some(action))
                if matches!(part.value, Value::Slot(0)) && pattern.is_plain() && pattern.to_token_stream().to_string() == action.to_string())
        }
        _ => false,
    };
    keeps_value && types.of(*only) == types.of(production.lhs.into())
}

fn readings(model: &Model) -> (Vec<Reading>, Vec<Extra>) {
    let rewrites = &model.resolved.rewrites;
    let first = pack::operation(ProductionId::new(model.lowered.grammar.productions.len()));
    let mut extras = Vec::new();
    let mut add = |extra: Extra| {
        extras.push(extra);
        (first + extras.len() - 1) as u16
    };
    let kinds = if rewrites.is_empty() { 0 } else { model.vocabulary.words.len() };
    let readings = (0..kinds).map(TerminalId::new).map(|token| {
        let source = (model.vocabulary.words[token.index()].shape != Shape::Bare).then_some(token);
        let mut convert = |to: &Conversion| {
            (to.target.index() as u16, add(Extra::Conversion(source, to.clone())))
        };
        if let Some(conversion) = rewrites.fallbacks.get(&token) {
            Reading::Fallback(convert(conversion))
        } else if let Some(split) = rewrites.splits.get(&token) {
            Reading::Split(
                split
                    .parts
                    .iter()
                    .map(|&(part, share)| (part.index() as u16, share.min(u16::MAX.into()) as u16))
                    .collect(),
            )
        } else if let Some(guards) = rewrites.guards.get(&token) {
            let conversions = guards.iter().map(|guard| convert(&guard.conversion)).collect();
            Reading::Guards(add(Extra::Guards(token, guards.clone())), conversions)
        } else {
            Reading::Plain
        }
    });
    (readings.collect(), extras)
}

//! A plain grammar, where each of its parts came from, and how its values are made.

use std::ops::Range;

use tablature_automata::grammar::{Grammar, NonterminalId, Symbol};
use tablature_automata::pack::Noted;

use crate::diagnostic::Place;
use crate::grammar::resolve::{AlternativeId, Check, List, RuleId, Run, TermId, ValueType};

pub struct Lowered {
    pub grammar: Grammar,
    /// By [`NonterminalId`].
    pub nonterminals: Vec<Nonterminal>,
    /// By production. One that makes an inferred value stands before all that use the value.
    pub recipes: Vec<Recipe>,
    /// What each `#[inline]` rule was written out as.
    pub inline_forms: Vec<(RuleId, Vec<Vec<Symbol>>)>,
    /// The texts of the `#[note]`s, each once.
    pub notes: Vec<String>,
}

pub struct Nonterminal {
    pub origin: Origin,
    pub holding: Holding,
}

#[derive(Clone)]
pub enum Origin {
    Rule(RuleId),
    /// One or more items, left-recursive.
    List(List),
    /// Derives nothing, and runs the action that is this element of the alternative.
    MidRule {
        alternative: AlternativeId,
        element: usize,
    },
    /// A run of an alternative's elements, set apart so that their forms do not multiply with the
    /// others', or so that a mid-rule action finds their values in one place.
    Bundle,
}

/// What a symbol keeps on the parser's stack.
#[derive(Clone)]
pub enum Holding {
    Nothing,
    Typed(ValueType),
    Count,
    /// Whatever the given nonterminal's productions make. The compiler infers the type.
    Inferred(NonterminalId),
}

#[derive(Clone)]
pub struct Recipe {
    /// The alternative that the production is a form or a part of. A list's has none.
    pub host: Option<AlternativeId>,
    /// The alternatives that end with or within it, inline ones first. Their `#[prefer]`s apply.
    pub alternatives: Vec<AlternativeId>,
    /// Inner ones first.
    pub notes: Vec<Noted>,
    pub marks: Marks,
    /// Each with the number of symbols before it.
    pub checks: Vec<(usize, Check)>,
    /// The runs of a `!` that may end with the symbol at a position, as only the text can tell.
    pub runs: Vec<(usize, Run)>,
    pub reduction: Reduction,
}

#[derive(Clone)]
pub enum Reduction {
    Value(Value),
    /// Runs the action after `call.parts`, which lie in `left` on the stack and are only borrowed.
    MidRule {
        call: Call,
        left: Vec<Symbol>,
    },
}

/// An expression over the symbols of a production, which it numbers from 0.
#[derive(Clone)]
pub enum Value {
    Unit,
    Slot(usize),
    /// A field of a bundle, which is a tuple with a value and a span for each element.
    Field {
        slot: usize,
        index: usize,
    },
    Span(Stretch),
    Flag(bool),
    Present(Box<Value>),
    Absent(ValueType),
    NoItems(ValueType),
    Push {
        list: Box<Value>,
        item: Box<Value>,
    },
    Zero,
    Increment(Box<Value>),
    /// Evaluates all in order, and gives those marked as kept: one as it is, others as a tuple.
    Select(Vec<(Value, bool)>),
    /// A value that must have a type, or the compiler points at `place`.
    Checked {
        value: Box<Value>,
        ty: ValueType,
        place: Place,
    },
    Action(Call),
}

/// Runs code of an alternative.
#[derive(Clone)]
pub struct Call {
    pub alternative: AlternativeId,
    /// One for each element to the left of the code.
    pub parts: Vec<Part>,
    pub whole: Range<usize>,
}

/// What one element of an alternative comes to.
#[derive(Clone)]
pub struct Part {
    pub value: Value,
    pub stretch: Stretch,
}

/// Where a span comes from.
#[derive(Clone)]
pub enum Stretch {
    Slots(Range<usize>),
    Field { slot: usize, index: usize },
}

impl Value {
    /// A [`Value::Select`], or something simpler that means the same.
    pub(super) fn select(mut values: Vec<(Value, bool)>) -> Self {
        values.retain(|(value, is_kept)| *is_kept || !matches!(value, Value::Unit));
        match values.as_slice() {
            [] => Value::Unit,
            [(_, true)] => values.remove(0).0,
            _ => Value::Select(values),
        }
    }

    /// Renumbers the slots for a production that has `offset` more symbols in front.
    fn shift(&mut self, offset: usize) {
        match self {
            Value::Unit | Value::Flag(_) | Value::Absent(_) | Value::NoItems(_) | Value::Zero => {}
            Value::Slot(slot) | Value::Field { slot, .. } => *slot += offset,
            Value::Span(stretch) => stretch.shift(offset),
            Value::Present(value) | Value::Increment(value) | Value::Checked { value, .. } => {
                value.shift(offset)
            }
            Value::Push { list, item } => {
                [list, item].into_iter().for_each(|value| value.shift(offset))
            }
            Value::Select(values) => values.iter_mut().for_each(|(value, _)| value.shift(offset)),
            Value::Action(call) => {
                call.whole = call.whole.start + offset..call.whole.end + offset;
                call.parts.iter_mut().for_each(|part| part.shift(offset));
            }
        }
    }
}

impl Part {
    pub(super) fn shift(&mut self, offset: usize) {
        self.value.shift(offset);
        self.stretch.shift(offset);
    }
}

impl Stretch {
    fn shift(&mut self, offset: usize) {
        match self {
            Stretch::Slots(slots) => *slots = slots.start + offset..slots.end + offset,
            Stretch::Field { slot, .. } => *slot += offset,
        }
    }
}

#[derive(Clone)]
pub enum Marked {
    /// With the symbol that it stands on.
    Label(String, TermId),
    Node(String),
}

/// A form has a *place* for each symbol, and for each empty node of an `#[inline]` rule.
#[derive(Clone, Default)]
pub struct Marks {
    /// The places of those nodes, in order.
    pub gaps: Vec<usize>,
    /// Inner ones first.
    pub runs: Vec<(Marked, Range<usize>)>,
}

//! One way to write out a run of symbols.

use tablature_automata::grammar::{LevelId, Symbol};
use tablature_automata::pack::Noted;

use super::{Fallible, Lowerer, Marks, Part, Stretch, Value};
use crate::grammar::resolve::{AlternativeId, Check};

/// The most forms of one alternative or symbol.
const FORM_LIMIT: usize = 4_096;
/// Bounds the work on forms that are few but huge.
const STEP_LIMIT: usize = 5_000_000;

/// Each cut and each mid-rule action handles all the values on one side of it, so the code of a long
/// alternative grows with the square of its length. This bounds the compiler's time on that.
const CARRY_LIMIT: usize = 60_000;
/// So many values at once are usual, and do not count.
const FEW_VALUES: usize = 16;

/// The level of a form's last token, which may have none. `None` if the form has no token.
pub type Ending = Option<Option<LevelId>>;

#[derive(Clone, Default)]
pub struct Form {
    pub symbols: Vec<Symbol>,
    /// One for each element that the form covers.
    pub parts: Vec<Part>,
    pub ending: Ending,
    /// The alternatives that are written out in it.
    pub alternatives: Vec<AlternativeId>,
    /// The notes of those, inner ones first.
    pub notes: Vec<Noted>,
    pub marks: Marks,
    pub checks: Vec<(usize, Check)>,
    /// Whether its values run actions, so that they cannot be left out or reordered.
    pub has_code: bool,
    /// Roughly the number of nodes in its values.
    pub weight: usize,
    /// Roughly how deeply they nest.
    pub height: usize,
}

impl Form {
    /// The form of one element.
    pub fn single(symbol: Option<Symbol>, value: Value) -> Self {
        Self { symbols: symbol.into_iter().collect(), ..Self::default() }.merge(|_| value)
    }

    /// Makes one part of all.
    pub fn merge(mut self, combine: impl FnOnce(Vec<Part>) -> Value) -> Self {
        let value = combine(std::mem::take(&mut self.parts));
        self.parts.push(Part { value, stretch: Stretch::Slots(0..self.symbols.len()) });
        self.weight += 1;
        self.height += 1;
        self
    }

    /// Makes one part of the values for which `is_kept` holds. The others only run their actions.
    pub fn select(self, is_kept: impl Fn(usize) -> bool) -> Self {
        self.merge(|parts| {
            Value::select(
                parts
                    .into_iter()
                    .enumerate()
                    .map(|(index, part)| (part.value, is_kept(index)))
                    .collect(),
            )
        })
    }

    /// Changes the value of a form with one part.
    pub fn map(self, change: impl FnOnce(Value) -> Value) -> Self {
        self.merge(|mut parts| change(parts.remove(0).value))
    }

    pub fn append(&mut self, next: &Form) {
        for part in &next.parts {
            let mut part = part.clone();
            part.shift(self.symbols.len());
            self.parts.push(part);
        }
        let offset = self.symbols.len();
        self.notes.extend(next.notes.iter().map(|Noted { note, symbols }| Noted {
            note: *note,
            symbols: symbols.start + offset..symbols.end + offset,
        }));
        self.checks.extend(next.checks.iter().map(|(at, check)| (at + offset, check.clone())));
        self.append_marks(&next.marks);
        self.symbols.extend(&next.symbols);
        self.ending = next.ending.or(self.ending);
        self.alternatives.extend(&next.alternatives);
        self.has_code |= next.has_code;
        self.weight += next.weight;
        self.height = self.height.max(next.height);
    }
}

impl Lowerer<'_> {
    /// Each way to pick one form of each piece, in order.
    pub(super) fn product(&mut self, pieces: &[Vec<Form>]) -> Fallible<Vec<Form>> {
        let mut forms = vec![Form::default()];
        for piece in pieces {
            self.check_count(forms.len() * piece.len())?;
            let mut longer = Vec::with_capacity(forms.len() * piece.len());
            for form in forms {
                self.spend(
                    (piece.len() - 1) * form.weight
                        + piece.iter().map(|next| next.weight).sum::<usize>(),
                )?;
                for (mut form, next) in std::iter::repeat_n(form, piece.len()).zip(piece) {
                    form.append(next);
                    longer.push(form);
                }
            }
            forms = longer;
        }
        Ok(forms)
    }

    pub(super) fn check_count(&self, forms: usize) -> Fallible<()> {
        if forms > FORM_LIMIT {
            Err(self.too_large(&format!("{FORM_LIMIT} forms")))
        } else {
            Ok(())
        }
    }

    pub(super) fn carry(&mut self, values: usize) -> Fallible<()> {
        self.carried += values.saturating_sub(FEW_VALUES);
        if self.carried > CARRY_LIMIT {
            Err(self.too_large(&format!("{CARRY_LIMIT} values carried past optionals and actions")))
        } else {
            Ok(())
        }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Fallible<()> {
        self.steps += steps;
        if self.steps > STEP_LIMIT {
            Err(self.too_large(&format!("{STEP_LIMIT} symbols in a grammar")))
        } else {
            Ok(())
        }
    }
}

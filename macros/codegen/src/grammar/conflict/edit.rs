//! Changes to a grammar's source, and the remedies that are made of them.

use tablature_automata::lr::explain::Derivation;

use crate::grammar::Model;
use crate::grammar::conflict::site::written;
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::{Alternative, Fork, Level, Name, Preference, Syntax};

#[derive(Clone)]
pub enum Edit {
    /// Removes `#[tables(lalr)]`.
    AllowSplitting,
    /// Replaces the lines of `precedence`. Each is marked if it is new or changed.
    Precedence(Vec<(Level, bool)>),
    /// Adds `#[prec]`.
    Level(AlternativeId, Name),
    /// Adds `#[prefer]`.
    Prefer { alternative: AlternativeId, reduce: bool, on: Option<Name> },
    /// Adds `#[fork]`. `reduce` tells whether reducing wins, if there is a winner.
    Fork { alternative: AlternativeId, reduce: Option<bool>, on: Option<Name> },
    /// Writes `#[tables(glr)]`.
    ForkAll,
    /// Adds `#[inline]` to the rule at this position in [`Syntax::rules`].
    Inline(usize),
    /// Moves a mid-rule action to the right, so that it becomes element `to`.
    Move { alternative: AlternativeId, from: usize, to: usize },
}

impl Edit {
    /// Changes a copy of the model's syntax.
    pub fn apply(&self, model: &Model, syntax: &mut Syntax) {
        match self.clone() {
            Self::AllowSplitting => syntax.header.lalr_only = None,
            Self::Precedence(lines) => syntax.levels = lines.into_iter().map(|it| it.0).collect(),
            Self::Level(id, name) => alternative_in(syntax, model, id).level = Some(name),
            Self::Prefer { alternative, reduce, on } => {
                let alternative = alternative_in(syntax, model, alternative);
                alternative.preferences.push(Preference { reduce, on, place: alternative.place });
            }
            Self::Fork { alternative, reduce, on } => {
                let alternative = alternative_in(syntax, model, alternative);
                alternative.forks.push(Fork { reduce, on, place: alternative.place });
            }
            Self::ForkAll => (syntax.header.lalr_only, syntax.header.forks_all) = (None, true),
            Self::Inline(rule) => syntax.rules[rule].is_inline = true,
            Self::Move { alternative, from, to } => {
                alternative_in(syntax, model, alternative).elements[from..=to].rotate_left(1);
            }
        }
    }
}

fn alternative_in<'s>(
    syntax: &'s mut Syntax,
    model: &Model,
    id: AlternativeId,
) -> &'s mut Alternative {
    let (rule, position) = written(model, id);
    &mut syntax.rules[rule].alternatives[position]
}

/// What can be done about a cause.
pub enum Remedy {
    Fix(Fix),
    /// Nothing that was tried works.
    Restructure,
    /// The budget for trials went on earlier causes.
    Untried,
}

/// Edits that end all conflicts of a cause, and add none.
pub struct Fix {
    pub edits: Vec<Edit>,
    /// Alternatives that are never reduced afterwards.
    pub orphans: Vec<AlternativeId>,
    /// A text that the rules derive, and that is known to be an error afterwards.
    pub casualty: Option<Derivation>,
}

impl Fix {
    pub(super) fn is_harmless(&self) -> bool {
        self.orphans.is_empty() && self.casualty.is_none()
    }
}

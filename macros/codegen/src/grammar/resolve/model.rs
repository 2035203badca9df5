//! A grammar with its names resolved and its templates written out.

use std::rc::Rc;

use tablature_automata::grammar::{Associativity, LevelId, Preference, TerminalId};

use super::flags::Bits;
use super::{Check, Rewrites};
use crate::diagnostic::Place;
use crate::grammar::syntax::{self, Syntax};

tablature_automata::id!(
    /// A symbol. Symbols that mean the same have one ID, wherever they stand.
    pub TermId
);
tablature_automata::id!(
    /// A rule, with its arguments and the values of its flags.
    pub RuleId
);
tablature_automata::id!(
    /// An alternative of a [`Rule`]. Each use of a template has its own.
    pub AlternativeId
);

pub struct Resolved {
    pub terms: Vec<Term>,
    pub rules: Vec<Rule>,
    pub alternatives: Vec<Alternative>,
    /// The `pub` rules, in order.
    pub entries: Vec<RuleId>,
    /// The terminals are the lexer's kinds, then the end of input, then `error`.
    pub terminal_levels: Vec<Option<LevelId>>,
    /// In the order of [`Syntax::levels`].
    pub levels: Vec<Associativity>,
    pub rewrites: Rewrites,
}

pub struct Term {
    pub kind: TermKind,
    /// As the user would write it.
    pub text: String,
    /// The type of its value where it is not bound, if it has one there.
    pub ty: Option<ValueType>,
    /// Its first use.
    pub place: Place,
    /// One for each symbol of a group, or each argument of a template.
    pub uses: Vec<Use>,
}

impl Term {
    pub fn check(&self) -> Option<&Check> {
        if let TermKind::Check(check) = &self.kind { Some(check) } else { None }
    }

    /// Those of a group.
    pub fn choices(&self) -> impl Iterator<Item = Vec<(TermId, &Use)>> {
        self.kind.choices(&self.uses)
    }
}

impl TermKind {
    pub(super) fn choices<'a>(
        &'a self,
        uses: &'a [Use],
    ) -> impl Iterator<Item = Vec<(TermId, &'a Use)>> {
        let choices = if let Self::Group(choices) = self { &choices[..] } else { &[] };
        let mut uses = uses.iter();
        choices.iter().map(move |choice| choice.iter().copied().zip(&mut uses).collect())
    }
}

/// How a symbol is written.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    /// Only in a named alternative.
    pub label: Option<String>,
    /// Only under `#[tree]`.
    pub is_quoted: bool,
    /// Whether `_:` leaves a value out of a group.
    pub is_dropped: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    /// A token or `error`.
    Terminal(TerminalId),
    Rule(RuleId),
    Group(Vec<Vec<TermId>>),
    Optional(TermId),
    Check(Check),
    List {
        list: List,
        may_be_empty: bool,
        may_trail: bool,
    },
}

/// One or more items: what `x+`, `x*` and the list forms of one item and separator share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct List {
    pub item: TermId,
    pub separator: Option<TermId>,
}

pub struct Rule {
    /// An index into [`Syntax::rules`].
    pub declaration: usize,
    pub arguments: Vec<TermId>,
    /// The symbol that stands for the rule.
    pub term: TermId,
    /// The values of the flags that can matter to it.
    pub flags: Bits,
    /// False for a rule that is only an argument which its template never uses.
    pub is_used: bool,
    /// Those that the flags keep.
    pub alternatives: Vec<AlternativeId>,
}

pub struct Alternative {
    pub rule: RuleId,
    /// Its index among the alternatives of the declaration.
    pub position: usize,
    /// Parallel to the elements in the syntax.
    pub elements: Vec<Element>,
    /// From `#[prec]`, which may say `none`.
    pub level: Option<Option<LevelId>>,
    /// Parallel to the preferences in the syntax.
    pub preferences: Vec<Preference>,
    /// Likewise.
    pub forks: Vec<Fork>,
}

pub struct Fork {
    /// Whether reducing wins, if there is a winner.
    pub reduce: Option<bool>,
    pub on: Option<TerminalId>,
}

pub struct Element {
    /// `None` for a mid-rule action.
    pub term: Option<TermId>,
    pub usage: Use,
    /// Whether a variable names it.
    pub is_bound: bool,
    /// Whether a binding or the default action takes its value.
    pub is_taken: bool,
    /// Whether it is a part of the alternative's default value.
    pub is_default: bool,
}

impl Resolved {
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn alternative(&self, id: AlternativeId) -> &Alternative {
        &self.alternatives[id.index()]
    }

    pub fn rule_syntax<'a>(&self, id: RuleId, syntax: &'a Syntax) -> &'a syntax::Rule {
        &syntax.rules[self.rule(id).declaration]
    }

    pub fn alternative_syntax<'a>(
        &self,
        id: AlternativeId,
        syntax: &'a Syntax,
    ) -> &'a syntax::Alternative {
        let alternative = self.alternative(id);
        &self.rule_syntax(alternative.rule, syntax).alternatives[alternative.position]
    }

    /// The indices of its rule and of itself in the syntax, which all its copies share.
    pub fn declared(&self, id: AlternativeId) -> (usize, usize) {
        let alternative = self.alternative(id);
        (self.rule(alternative.rule).declaration, alternative.position)
    }

    /// Whether two alternatives differ in no more than their flags.
    pub fn are_copies(&self, left: AlternativeId, right: AlternativeId) -> bool {
        let text = |id| &self.rule_term(self.alternative(id).rule).text;
        left == right || (self.declared(left) == self.declared(right) && text(left) == text(right))
    }

    pub fn check_term(&self, check: &Check) -> &Term {
        self.terms.iter().find(|it| it.check() == Some(check)).expect("each check has a term")
    }

    /// The term of the rule itself, which has its name and type.
    pub fn rule_term(&self, id: RuleId) -> &Term {
        self.term(self.rule(id).term)
    }

    /// Whether some rule is left out, as nothing uses it.
    pub fn omits_rules(&self, syntax: &Syntax) -> bool {
        let mut is_kept = vec![false; syntax.rules.len()];
        self.rules.iter().for_each(|rule| is_kept[rule.declaration] = true);
        is_kept.contains(&false)
    }

    pub fn end_of_input(&self) -> TerminalId {
        TerminalId::new(self.terminal_levels.len() - 2)
    }

    pub fn error_terminal(&self) -> TerminalId {
        TerminalId::new(self.terminal_levels.len() - 1)
    }

    /// The alternative's symbols, without bindings.
    pub fn alternative_text(&self, id: AlternativeId) -> String {
        let elements = self.alternative(id).elements.iter();
        let texts =
            elements.map(|element| element.term.map_or("{..}", |term| &self.term(term).text));
        texts.collect::<Vec<_>>().join(" ")
    }
}

/// The type of a symbol's value.
#[derive(Clone)]
pub enum ValueType {
    Payload(TerminalId),
    /// What the rule declares, with the types of its arguments put in.
    Rule(RuleId),
    Option(Rc<ValueType>),
    Vec(Rc<ValueType>),
    Tuple(Rc<[ValueType]>),
}

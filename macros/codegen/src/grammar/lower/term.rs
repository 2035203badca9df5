//! The forms of one symbol.

use tablature_automata::grammar::{NonterminalId, Symbol};

use super::alternative::Owner;
use super::form::Form;
use super::marks::labelled;
use super::{Fallible, Holding, Lowerer, Origin, Value};
use crate::diagnostic::Diagnostic;
use crate::grammar::resolve::{List, RuleId, TermId, TermKind, Use, ValueType};

/// How deeply groups, optionals and inline rules may lie in one another.
const DEPTH_LIMIT: usize = 100;

impl Lowerer<'_> {
    /// Each form has one part, whose value is `()` or may be dropped unless `is_taken`.
    pub(super) fn term(&mut self, term: TermId, is_taken: bool) -> Fallible<Vec<Form>> {
        self.depth += 1;
        let forms = if self.depth > DEPTH_LIMIT {
            Vec::new()
        } else {
            self.term_within_depth(term, is_taken)?
        };
        self.depth -= 1;
        // Writing a symbol out wraps its values at most three times.
        if forms.is_empty() || forms.iter().any(|form| form.height > 3 * DEPTH_LIMIT) {
            return Err(self.too_large(&format!("{DEPTH_LIMIT} levels of nesting")));
        }
        self.check_count(forms.len())?;
        Ok(forms)
    }

    fn term_within_depth(&mut self, id: TermId, is_taken: bool) -> Fallible<Vec<Form>> {
        let term = self.resolved.term(id);
        let ty = term.ty.as_ref().filter(|_| is_taken);
        let slot =
            |has_value: bool| if is_taken && has_value { Value::Slot(0) } else { Value::Unit };
        Ok(match &term.kind {
            &TermKind::Terminal(terminal) => {
                let has_value = ty.is_some() || terminal == self.resolved.error_terminal();
                let ending = Some(self.resolved.terminal_levels[terminal.index()]);
                vec![Form {
                    ending,
                    ..Form::single(Some(Symbol::Terminal(terminal)), slot(has_value))
                }]
            }
            TermKind::Check(check) => {
                vec![Form { checks: vec![(0, check.clone())], ..Form::single(None, Value::Unit) }]
            }
            &TermKind::Rule(rule) if self.is_inline(rule) => self.inline(rule)?,
            TermKind::Rule(rule) => {
                vec![Form::single(Some(Symbol::Nonterminal(self.rules[rule])), slot(ty.is_some()))]
            }
            TermKind::Group(_) => {
                let mut forms = Vec::new();
                for choice in term.choices() {
                    forms.extend(self.choice(&choice, ty.is_some())?);
                    self.check_count(forms.len())?;
                }
                let Some(ty) = ty else { return Ok(forms) };
                let check = |value| Value::Checked {
                    value: Box::new(value),
                    ty: ty.clone(),
                    place: term.place,
                };
                forms.into_iter().map(|form| form.map(check)).collect()
            }
            &TermKind::Optional(inner) => {
                let present = |form: Form| match ty {
                    Some(_) => form.map(|value| Value::Present(Box::new(value))),
                    None if is_taken => form.map(|value| {
                        Value::select(vec![(value, false), (Value::Flag(true), true)])
                    }),
                    None => form.select(|_| false),
                };
                let absent = match &self.resolved.term(inner).ty {
                    _ if !is_taken => Value::Unit,
                    Some(ty) => Value::Absent(ty.clone()),
                    None => Value::Flag(false),
                };
                let forms = self.term(inner, ty.is_some())?.into_iter().map(present);
                forms.chain([Form::single(None, absent)]).collect()
            }
            &TermKind::List { list, may_be_empty, may_trail } => {
                let mut forms =
                    vec![Form::single(Some(Symbol::Nonterminal(self.list(list))), slot(true))];
                if let Some(separator) = list.separator.filter(|_| may_trail) {
                    let pieces = [forms.clone(), self.term(separator, false)?];
                    forms.extend(
                        self.product(&pieces)?
                            .into_iter()
                            .map(|form| form.select(|index| index == 0)),
                    );
                }
                let empty = if is_taken { self.empty_list(list) } else { Value::Unit };
                forms.extend(may_be_empty.then(|| Form::single(None, empty)));
                forms
            }
        })
    }

    fn choice(&mut self, terms: &[(TermId, &Use)], is_taken: bool) -> Fallible<Vec<Form>> {
        let resolved = self.resolved;
        let is_kept = |index: usize| {
            is_taken && !terms[index].1.is_dropped && resolved.term(terms[index].0).ty.is_some()
        };
        let pieces = (terms.iter().enumerate())
            .map(|(index, &(term, usage))| {
                Ok(labelled(self.term(term, is_kept(index))?, term, usage))
            })
            .collect::<Fallible<_>>()?;
        let forms = self.sequence(pieces, Owner::Group)?;
        Ok(forms.into_iter().map(|form| form.select(is_kept)).collect())
    }

    /// A copy that the flags leave empty is a nonterminal, so that its uses are pruned with it.
    pub(super) fn is_inline(&self, rule: RuleId) -> bool {
        self.resolved.rule_syntax(rule, self.syntax).is_inline
            && !self.resolved.rule(rule).alternatives.is_empty()
    }

    /// All uses share these forms, and so the nonterminals of the rule's mid-rule actions.
    fn inline(&mut self, rule: RuleId) -> Fallible<Vec<Form>> {
        match self.inline_forms.get(&rule) {
            Some(Some(forms)) => {
                let forms = forms.clone();
                self.spend(forms.iter().map(|form| form.weight).sum())?;
                return Ok(forms);
            }
            Some(None) => {
                let title = format!(
                    "the `#[inline]` rule `{}` contains itself",
                    self.resolved.rule_term(rule).text
                );
                let error = Diagnostic::error(
                    self.resolved.rule_syntax(rule, self.syntax).name.span(),
                    title,
                );
                return Err(Box::new(
                    error.help("it would be written out for ever: remove `#[inline]`"),
                ));
            }
            None => self.inline_forms.insert(rule, None),
        };
        let mut forms = Vec::new();
        for &alternative in &self.resolved.rule(rule).alternatives {
            forms.extend(self.alternative(alternative, false)?);
            self.check_count(forms.len())?;
        }
        self.lowered
            .inline_forms
            .push((rule, forms.iter().map(|form| form.symbols.clone()).collect()));
        self.inline_forms.insert(rule, Some(forms.clone()));
        Ok(forms)
    }

    fn item_type(&self, list: List) -> Option<ValueType> {
        self.resolved.term(list.item).ty.clone()
    }

    fn empty_list(&self, list: List) -> Value {
        self.item_type(list).map_or(Value::Zero, Value::NoItems)
    }

    fn list(&mut self, list: List) -> NonterminalId {
        if let Some(&nonterminal) = self.lists.get(&list) {
            return nonterminal;
        }
        let holding = match self.item_type(list) {
            _ if !self.taken_lists.contains(&list) => Holding::Nothing,
            Some(item) => Holding::Typed(ValueType::Vec(item.into())),
            None => Holding::Count,
        };
        let nonterminal = self.nonterminal(Origin::List(list), holding);
        self.lists.insert(list, nonterminal);
        self.pending_lists.push((list, nonterminal));
        nonterminal
    }

    /// `list = item | list separator item`.
    pub(super) fn list_productions(
        &mut self,
        list: List,
        nonterminal: NonterminalId,
    ) -> Fallible<()> {
        let is_taken = self.taken_lists.contains(&list);
        let collects = is_taken && self.item_type(list).is_some();
        let items = self.term(list.item, collects)?;
        let separators = match list.separator {
            Some(separator) => self.term(separator, false)?,
            None => vec![Form::single(None, Value::Unit)],
        };
        let nothing = vec![Form::single(None, Value::Unit)];
        let empty = vec![Form::single(None, self.empty_list(list))];
        let earlier = vec![Form::single(Some(Symbol::Nonterminal(nonterminal)), Value::Slot(0))];
        for pieces in [[empty, nothing, items.clone()], [earlier, separators, items]] {
            for form in self.product(&pieces)? {
                let form = form.merge(|mut parts| {
                    let (item, separator, so_far) =
                        (parts.remove(2).value, parts.remove(1).value, parts.remove(0).value);
                    let mut values = vec![(separator, false), (item, collects)];
                    if collects {
                        return Value::Push {
                            list: Box::new(so_far),
                            item: Box::new(Value::select(values)),
                        };
                    }
                    values.extend(is_taken.then(|| (Value::Increment(Box::new(so_far)), true)));
                    Value::select(values)
                });
                self.production(nonterminal, None, form)?;
            }
        }
        Ok(())
    }
}

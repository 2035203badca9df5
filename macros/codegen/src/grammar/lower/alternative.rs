//! The forms of one alternative.
//!
//! Forms multiply, so a long run of optionals is cut: `p x? rest` becomes `p x T | p T`, with a
//! private `T = rest`. `T` is reduced just where the alternative would be, with the level that the
//! whole form would have, so the cut adds no conflict.

use tablature_automata::grammar::{NonterminalId, Symbol};
use tablature_automata::ordered::{Map, sort};

use super::form::{Ending, Form};
use super::marks::labelled;
use super::{Call, Fallible, Holding, Lowerer, Origin, Part, Reduction, Stretch, Value};
use crate::grammar::resolve::{AlternativeId, TermKind};
use crate::grammar::syntax::word;

/// Whose elements a run of pieces is.
#[derive(Clone, Copy)]
pub enum Owner {
    /// A whole alternative, and a production ends where it does.
    Production(AlternativeId),
    /// The elements of an alternative from `first` up to a mid-rule action.
    Prefix {
        alternative: AlternativeId,
        first: usize,
    },
    Inline(AlternativeId),
    Group,
}

impl Owner {
    /// The number of forms past which the run is cut. A cut in mid-production could add conflicts.
    fn most_forms(self) -> usize {
        match self {
            Owner::Production(_) | Owner::Prefix { .. } => 16,
            Owner::Inline(_) | Owner::Group => 256,
        }
    }

    /// The alternative, and the index in it of the run's first element.
    fn position(self) -> Option<(AlternativeId, usize)> {
        match self {
            Owner::Production(alternative) | Owner::Inline(alternative) => Some((alternative, 0)),
            Owner::Prefix { alternative, first } => Some((alternative, first)),
            Owner::Group => None,
        }
    }
}

impl Lowerer<'_> {
    /// Each form has one part: the alternative's value.
    pub(super) fn alternative(
        &mut self,
        id: AlternativeId,
        is_production: bool,
    ) -> Fallible<Vec<Form>> {
        let (alternative, written) =
            (self.resolved.alternative(id), self.resolved.alternative_syntax(id, self.syntax));
        let mut pieces = Vec::new();
        for (index, element) in alternative.elements.iter().enumerate() {
            let piece = match element.term {
                Some(term) => labelled(self.term(term, element.is_taken)?, term, &element.usage),
                None => self.mid_rule(id, index, &mut pieces)?,
            };
            pieces.push(piece);
        }
        let owner = if is_production { Owner::Production(id) } else { Owner::Inline(id) };
        let ty = &self.resolved.rule_term(alternative.rule).ty;
        let finish = |mut form: Form| {
            form.ending = alternative.level.or(form.ending);
            form.alternatives.push(id);
            written.node.iter().for_each(|name| form.mark_node(word(name), !is_production));
            form.has_code |= written.action.is_some();
            let whole = 0..form.symbols.len();
            if written.action.is_some() {
                return form.merge(|parts| Value::Action(Call { alternative: id, parts, whole }));
            }
            let form = form.select(|index| alternative.elements[index].is_default);
            match ty {
                Some(ty) => form.map(|value| Value::Checked {
                    value: Box::new(value),
                    ty: ty.clone(),
                    place: written.place,
                }),
                None => form,
            }
        };
        let mut forms: Vec<Form> = self.sequence(pieces, owner)?.into_iter().map(finish).collect();
        self.add_notes(id, &mut forms)?;
        Ok(forms)
    }

    /// The product of `pieces`, cut where it would grow too large.
    pub(super) fn sequence(&mut self, pieces: Vec<Vec<Form>>, owner: Owner) -> Fallible<Vec<Form>> {
        let mut segments = Vec::new();
        let mut end = pieces.len();
        for start in cuts(&pieces, owner.most_forms()) {
            segments.push(self.product(&pieces[start..end])?);
            end = start;
        }
        let mut forms = self.product(&pieces[..end])?;
        if segments.is_empty() {
            return Ok(forms);
        }
        segments.reverse();
        let tails = self.tails(&forms, segments, owner)?;
        forms.iter_mut().for_each(|form| form.append(&tails[&self.inherited(form.ending, owner)]));
        Ok(forms)
    }

    /// The level that a tail's forms have if they hold no token.
    fn inherited(&self, ending: Ending, owner: Owner) -> Ending {
        match owner {
            Owner::Production(id) if self.resolved.alternative(id).level.is_none() => {
                Some(ending.flatten())
            }
            _ => Some(None),
        }
    }

    /// Chains a bundle for each segment, with one copy for each level that it may inherit.
    fn tails(
        &mut self,
        front: &[Form],
        segments: Vec<Vec<Form>>,
        owner: Owner,
    ) -> Fallible<Map<Ending, Form>> {
        let mut endings: Vec<Ending> =
            front.iter().map(|form| self.inherited(form.ending, owner)).collect();
        let mut first = front[0].parts.len();
        let mut plans = Vec::new();
        for segment in segments {
            sort(&mut endings);
            endings.dedup();
            let later = segment
                .iter()
                .flat_map(|form| endings.iter().map(|&ending| form.ending.or(ending)));
            let later = later.map(|ending| self.inherited(ending, owner)).collect();
            let length = segment[0].parts.len();
            plans.push((segment, first, std::mem::replace(&mut endings, later)));
            first += length;
        }
        let mut tails = Map::<Ending, Form>::new();
        for (segment, first, endings) in plans.into_iter().rev() {
            let later = std::mem::take(&mut tails);
            for inherited in endings {
                let mut forms = segment.clone();
                for form in &mut forms {
                    let ending = form.ending.or(inherited);
                    later.get(&self.inherited(ending, owner)).inspect(|tail| form.append(tail));
                    form.ending = None;
                    if let Owner::Production(id) = owner {
                        form.ending = self.resolved.alternative(id).level.or(ending);
                        form.alternatives.push(id);
                    }
                }
                tails.insert(
                    inherited,
                    Form { ending: Some(None), ..self.bundle(forms, owner, first, None)? },
                );
            }
        }
        Ok(tails)
    }

    /// Makes a nonterminal of `forms`, whose first part is part `first` of the owner's run.
    fn bundle(
        &mut self,
        forms: Vec<Form>,
        owner: Owner,
        first: usize,
        twin: Option<NonterminalId>,
    ) -> Fallible<Form> {
        let id = NonterminalId::new(self.lowered.nonterminals.len());
        self.nonterminal(Origin::Bundle, Holding::Inferred(twin.unwrap_or(id)));
        let length = forms[0].parts.len();
        let is_asked = |index: usize| {
            owner.position().is_some_and(|(alternative, offset)| {
                self.resolved
                    .alternative_syntax(alternative, self.syntax)
                    .asks_span_of(offset + index)
            })
        };
        let needs_span: Vec<bool> = (first..first + length).map(is_asked).collect();
        for form in forms {
            self.spend(form.weight)?;
            self.carry(length)?;
            let form = form.merge(|parts| {
                let fields = parts.into_iter().zip(&needs_span).flat_map(|(part, &needs_span)| {
                    [
                        (part.value, true),
                        (if needs_span { Value::Span(part.stretch) } else { Value::Unit }, true),
                    ]
                });
                Value::Select(fields.collect())
            });
            self.production(id, owner.position().map(|(alternative, _)| alternative), form)?;
        }
        let part = |index: usize| Part {
            value: Value::Field { slot: 0, index: 2 * index },
            stretch: Stretch::Field { slot: 0, index: 2 * index + 1 },
        };
        let parts = (0..length).map(part).collect();
        Ok(Form {
            symbols: vec![Symbol::Nonterminal(id)],
            parts,
            weight: length,
            height: 1,
            ..Form::default()
        })
    }

    /// The form of the mid-rule action that is element `index`, after `pieces`.
    fn mid_rule(
        &mut self,
        alternative: AlternativeId,
        index: usize,
        pieces: &mut Vec<Vec<Form>>,
    ) -> Fallible<Vec<Form>> {
        self.settle_prefix(alternative, index, pieces)?;
        let mut left = Form::default();
        pieces.iter().for_each(|piece| left.append(&piece[0]));
        self.spend(left.weight)?;
        self.carry(left.parts.len())?;

        let id = NonterminalId::new(self.lowered.nonterminals.len());
        let is_bound = self.resolved.alternative(alternative).elements[index].is_bound;
        let (holding, value) = if is_bound {
            (Holding::Inferred(id), Value::Slot(0))
        } else {
            (Holding::Nothing, Value::Unit)
        };
        self.nonterminal(Origin::MidRule { alternative, element: index }, holding);
        let call = Call { alternative, parts: left.parts, whole: 0..left.symbols.len() };
        self.add(
            id,
            Some(alternative),
            Form::default(),
            Reduction::MidRule { call, left: left.symbols },
        )?;
        Ok(vec![Form::single(Some(Symbol::Nonterminal(id)), value)])
    }

    /// Bundles the last pieces, if need be, so that each value to the left has one place on the stack.
    /// The bundle is reduced just where the action runs, so it adds no conflict.
    fn settle_prefix(
        &mut self,
        alternative: AlternativeId,
        end: usize,
        pieces: &mut Vec<Vec<Form>>,
    ) -> Fallible<()> {
        let is_settled = |form: &Form| {
            form.parts.iter().all(|part| {
                matches!(part.value, Value::Unit | Value::Slot(_) | Value::Field { .. })
            })
        };
        let is_bundle = |piece: &[Form]| matches!(piece[0].parts[0].value, Value::Field { .. });
        let Some(start) = pieces
            .iter()
            .position(|piece| !is_bundle(piece) && (piece.len() > 1 || !is_settled(&piece[0])))
        else {
            return Ok(());
        };
        let owner = Owner::Prefix { alternative, first: end - (pieces.len() - start) };
        let decides_level = self.may_end_before(alternative, end);
        let mut groups = Map::<Ending, Vec<Form>>::new();
        for form in self.sequence(pieces.split_off(start), owner)? {
            groups
                .get_or_default(form.ending.filter(|_| decides_level))
                .push(Form { ending: None, ..form });
        }
        let mut twin = None;
        let mut piece = Vec::new();
        for (ending, forms) in groups {
            let id = NonterminalId::new(self.lowered.nonterminals.len());
            piece.push(Form { ending, ..self.bundle(forms, owner, 0, twin)? });
            twin = twin.or(Some(id));
        }
        pieces.push(piece);
        Ok(())
    }

    /// Whether a token before element `index` could give the alternative its level.
    fn may_end_before(&self, id: AlternativeId, index: usize) -> bool {
        let alternative = self.resolved.alternative(id);
        let mut later = alternative.elements[index..].iter().filter_map(|element| element.term);
        !self.resolved.levels.is_empty()
            && alternative.level.is_none()
            && !later.any(|term| matches!(self.resolved.term(term).kind, TermKind::Terminal(_)))
    }
}

/// Where tails start, last first. No cut parts two inline actions, as a tail's would run too early.
fn cuts(pieces: &[Vec<Form>], most_forms: usize) -> Vec<usize> {
    let has_code = |piece: &Vec<Form>| piece.iter().any(|form| form.has_code);
    let with_code = pieces.iter().position(has_code).zip(pieces.iter().rposition(has_code));
    let mut cuts = Vec::new();
    let mut forms: usize = 1;
    for (index, piece) in pieces.iter().enumerate().rev() {
        let parts_code = with_code.is_some_and(|(first, last)| (first..last).contains(&index));
        if forms > 1
            && piece.len() > 1
            && forms.saturating_mul(piece.len()) > most_forms
            && !parts_code
        {
            cuts.push(index + 1);
            forms = 1;
        }
        forms = forms.saturating_mul(piece.len());
    }
    cuts
}

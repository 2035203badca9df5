//! Where a form has labels and nodes, so that they survive being written out.

use std::ops::Range;

use super::form::Form;
use super::{Marked, Marks};
use crate::grammar::resolve::{TermId, Use};

impl Form {
    pub fn places(&self) -> usize {
        self.symbols.len() + self.marks.gaps.len()
    }

    /// Comes before the symbols of `next` are appended.
    pub fn append_marks(&mut self, Marks { gaps, runs }: &Marks) {
        let offset = self.places();
        self.marks.gaps.extend(gaps.iter().map(|place| place + offset));
        let moved = |(marked, run): &(Marked, Range<usize>)| {
            (marked.clone(), run.start + offset..run.end + offset)
        };
        self.marks.runs.extend(runs.iter().map(moved));
    }

    pub fn mark_node(&mut self, name: String, is_inline: bool) {
        if is_inline && self.places() == 0 {
            self.marks.gaps.push(0);
        }
        self.marks.runs.push((Marked::Node(name), 0..self.places()));
    }
}

/// Puts the label of a use of `term`, if it has one, on that term's forms.
pub fn labelled(mut forms: Vec<Form>, term: TermId, usage: &Use) -> Vec<Form> {
    if let Some(label) = &usage.label {
        for form in forms.iter_mut().filter(|form| form.places() > 0) {
            form.marks.runs.push((Marked::Label(label.clone(), term), 0..form.places()));
        }
    }
    forms
}

//! Marks the symbols that each `#[note]` covers, so that it survives being written out.

use tablature_automata::pack::Noted;

use super::form::Form;
use super::{Fallible, Lowerer};
use crate::diagnostic::Diagnostic;
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::{Alternative, Note, Spelling, Symbol, SymbolKind};

/// The most different notes. Each has a number in 16 bits.
const NOTE_LIMIT: usize = 60_000;

impl Lowerer<'_> {
    /// Puts the forms of an alternative in its note, and then in its rule's.
    pub(super) fn add_notes(&mut self, id: AlternativeId, forms: &mut [Form]) -> Fallible<()> {
        let written = self.resolved.alternative_syntax(id, self.syntax);
        let rule = self.resolved.rule_syntax(self.resolved.alternative(id).rule, self.syntax);
        for (note, covered) in
            [(&written.note, std::slice::from_ref(written)), (&rule.note, &rule.alternatives)]
        {
            let Some(note) = note else { continue };
            let note = self.number(note, covered)?;
            for form in &mut *forms {
                form.notes.push(Noted { note, symbols: 0..form.symbols.len() });
            }
        }
        Ok(())
    }

    /// Notes with the same text are one, which so can hold for several alternatives at once.
    fn number(&mut self, note: &Note, covered: &[Alternative]) -> Fallible<u16> {
        let refuse = |title: String| Err(Box::new(Diagnostic::error(note.place, title)));
        if covered.iter().flat_map(Alternative::symbols).all(is_nothing) {
            return refuse("this note would never be shown, as it covers no token".into());
        }
        let texts = &mut self.lowered.notes;
        let number = *self.notes.get_or_insert_with(note.text.clone(), |text| {
            texts.push(text.clone());
            texts.len() - 1
        });
        if number >= NOTE_LIMIT {
            return refuse(format!("the grammar has more than the limit of {NOTE_LIMIT} notes"));
        }
        Ok(number as u16)
    }
}

fn is_nothing(symbol: &Symbol) -> bool {
    match &symbol.kind {
        SymbolKind::Group(choices) => choices.iter().flatten().all(is_nothing),
        SymbolKind::Named(name, _) => {
            matches!(&name.spelling, Spelling::Word(word) if word == "error")
        }
        SymbolKind::Not(_) => true,
        _ => false,
    }
}

//! The labels of an alternative, and where they may stand.

use proc_macro2::Ident;

use super::{Alternative, Content, Symbol, SymbolKind};
use crate::diagnostic::{Diagnostic, printable};

impl Symbol {
    /// Those on it and in it.
    fn labels(&self) -> Vec<&Ident> {
        self.label.iter().chain(self.parts().into_iter().flat_map(Self::labels)).collect()
    }

    fn misplaced_label(&self, is_labelled: bool) -> Option<Diagnostic> {
        let parts = self.parts();
        let inner = *parts.iter().flat_map(|it| it.labels()).collect::<Vec<_>>().first()?;
        let (title, help) = match self.kind {
            SymbolKind::Group(_) | SymbolKind::Optional(_) if is_labelled => (
                "a child has one label, and this stands within another",
                "remove one of the two, or make the group a named rule",
            ),
            SymbolKind::Group(_) | SymbolKind::Optional(_) => {
                return parts.iter().find_map(|it| it.misplaced_label(it.label.is_some()));
            }
            _ => (
                "a label cannot stand inside a repetition or an argument",
                "label the whole, or make the item a named rule",
            ),
        };
        Some(Diagnostic::error(inner.span(), title).help(help))
    }

    /// Without its flags, as messages show one rule for all their values.
    pub fn text(&self) -> String {
        let join = |symbols: &[Self], between: &str| {
            symbols.iter().map(Self::text).collect::<Vec<_>>().join(between)
        };
        let text = match &self.kind {
            SymbolKind::Named(name, arguments) if arguments.is_empty() => name.spelling.to_string(),
            SymbolKind::Named(name, arguments) => {
                format!("{}<{}>", name.spelling, join(arguments, ", "))
            }
            SymbolKind::Group(choices) => {
                format!(
                    "({})",
                    choices.iter().map(|it| join(it, " ")).collect::<Vec<_>>().join(" | ")
                )
            }
            SymbolKind::Optional(inner) => inner.text() + "?",
            SymbolKind::Star(inner) => inner.text() + "*",
            SymbolKind::Plus(inner) => inner.text() + "+",
            SymbolKind::Not(inner) => format!("!{}", inner.text()),
        };
        match &self.label {
            Some(label) => format!("{label}:{text}"),
            None if self.is_dropped => format!("_:{text}"),
            None => text,
        }
    }
}

impl Alternative {
    /// Each symbol, with its label.
    fn labelled_symbols(&self) -> impl Iterator<Item = (Option<&Ident>, &Symbol)> {
        self.elements.iter().filter_map(|element| match &element.content {
            Content::Symbol(symbol) => Some((element.label(), symbol)),
            Content::MidRule(_) => None,
        })
    }

    pub fn labels(&self) -> Vec<&Ident> {
        self.labelled_symbols()
            .flat_map(|(label, it)| label.into_iter().chain(it.labels()))
            .collect()
    }

    /// Its symbols and labels, without its code.
    pub fn labelled_text(&self) -> String {
        let text = |(label, symbol): (Option<&Ident>, &Symbol)| {
            label.map_or_else(|| symbol.text(), |label| format!("{label}:{}", symbol.text()))
        };
        printable(&self.labelled_symbols().map(text).collect::<Vec<_>>().join(" "))
    }

    /// A label may stand in a group only in a tree, and only if there is no code to bind it for.
    pub(super) fn misplaced_label(&self, is_in_tree: bool) -> Option<Diagnostic> {
        if is_in_tree && self.codes().next().is_none() {
            return self
                .labelled_symbols()
                .find_map(|(label, it)| it.misplaced_label(label.is_some()));
        }
        let inner = self.symbols().flat_map(Symbol::labels).next()?;
        Some(Diagnostic::error(inner.span(), super::rule::GROUP_USAGE))
    }
}

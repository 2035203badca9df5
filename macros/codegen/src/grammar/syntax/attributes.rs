//! Sorts the attributes of an item, so that none is accepted and ignored.

use proc_macro2::{Ident, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// Each attribute of the grammar language, and where it belongs.
const HOMES: [(&str, &str); 18] = [
    ("tree", "the header"),
    ("error", "the header"),
    ("tables", "the header"),
    ("stack", "the header"),
    ("expect_conflicts", "the header"),
    ("allow", "the header; a rule takes only `#[allow(dead_code)]`"),
    ("expect", "the header"),
    ("warn", "the header"),
    ("deny", "the header"),
    ("inline", "a rule"),
    ("name", "a rule or a `token`"),
    ("placeholder", "a `token`"),
    ("trivia", "a `token`"),
    ("note", "a rule or an alternative"),
    ("prec", "an alternative"),
    ("prefer", "an alternative"),
    ("fork", "an alternative or a `fallback`"),
    ("when", "an alternative"),
];

/// The attributes that nobody has taken yet.
pub(super) struct Attributes(Vec<Attribute>);

impl Attributes {
    pub fn read(input: ParseStream<'_>) -> syn::Result<Self> {
        Attribute::parse_outer(input).map(Self)
    }

    pub fn take_all(&mut self, name: &str) -> Vec<Attribute> {
        self.0.extract_if(.., |attribute| attribute.path().is_ident(name)).collect()
    }

    /// Takes an attribute that may stand once, and reads its arguments.
    pub fn take<T>(
        &mut self,
        name: &str,
        diagnostics: &mut Diagnostics,
        read: impl FnOnce(&Attribute) -> syn::Result<T>,
    ) -> Option<T> {
        let found = self.take_all(name);
        if let Some(second) = found.get(1) {
            diagnostics
                .push(Diagnostic::error(Place::of(second), format!("`#[{name}]` is given twice")));
        }
        read(found.first()?).map_err(|error| diagnostics.push_syntax_error(error)).ok()
    }

    /// Takes the predicates of the `#[cfg]` attributes.
    pub fn take_conditions(&mut self, diagnostics: &mut Diagnostics) -> Vec<TokenStream> {
        let mut conditions = Vec::new();
        for attribute in self.take_all("cfg") {
            match attribute.meta.require_list() {
                Ok(list) => conditions.push(list.tokens.clone()),
                Err(error) => diagnostics.push_syntax_error(error),
            }
        }
        conditions
    }

    /// Takes each `#[allow(dead_code)]`. One that names other lints too is left, to be reported.
    pub fn take_dead_code_allowance(&mut self) -> bool {
        let is_allowance = |attribute: &mut Attribute| {
            let lints = dead_code_lints(attribute);
            !lints.is_empty() && !lints.contains(&false)
        };
        self.0.extract_if(.., is_allowance).count() > 0
    }

    /// Reports the attributes that are left.
    pub fn finish(self, owner: &str, diagnostics: &mut Diagnostics) {
        for attribute in self.0.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
            let name = attribute.path().segments.last().map(|last| last.ident.to_string());
            let name = name.unwrap_or_default();
            let error = Diagnostic::error(
                Place::of(attribute),
                format!("`#[{name}]` has no meaning on {owner}"),
            );
            diagnostics.push(match HOMES.iter().find(|(known, _)| *known == name) {
                Some((_, home)) => error.help(format!("it belongs on {home}")),
                None if name == "precedence" || name == "assoc" => error.help(
                    "levels stand in one block, lowest first, as in `precedence { left \"+\" \"-\"; left \"*\"; }`",
                ),
                None => error.suggest(&name, HOMES.iter().map(|(known, _)| *known)),
            });
        }
    }
}

/// Reads the arguments of an attribute. On any mistake, the error shows `usage`.
pub(super) fn arguments<T>(
    attribute: &Attribute,
    usage: &str,
    read: impl Parser<Output = T>,
) -> syn::Result<T> {
    attribute
        .parse_args_with(read)
        .map_err(|_| syn::Error::new_spanned(attribute, format!("expected {usage}")))
}

/// For each lint that an `#[allow]` names, whether it covers an unused rule.
pub(super) fn dead_code_lints(attribute: &Attribute) -> Vec<bool> {
    let list = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    let list = list.ok().filter(|_| attribute.path().is_ident("allow"));
    let lints = list.iter().flatten().filter_map(|it| it.require_path_only().ok());
    lints.map(|lint| lint.is_ident("dead_code") || lint.is_ident("unused")).collect()
}

/// Reads one of `words`, and gives its index.
pub(super) fn one_of(input: ParseStream<'_>, words: &[&str]) -> syn::Result<usize> {
    let found: Ident = input.parse()?;
    words.iter().position(|word| found == word).ok_or_else(|| input.error("unknown word"))
}

//! Evaluates `#[cfg]` and `#[cfg_attr]` as a debug build for this machine would.

use std::collections::BTreeSet;
use std::env::consts;

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Meta, Token, ext::IdentExt, parenthesized};

/// The options that are set, such as `unix` and `feature="std"`.
#[derive(Clone, Debug)]
pub struct Cfg(BTreeSet<String>);

impl Cfg {
    pub fn new<'o>(
        features: impl IntoIterator<Item = String>,
        options: impl Iterator<Item = &'o String>,
    ) -> Self {
        let endian = if cfg!(target_endian = "big") { "big" } else { "little" };
        let width = usize::BITS.to_string();
        let host = [
            ("target_os", consts::OS),
            ("target_arch", consts::ARCH),
            ("target_family", consts::FAMILY),
            ("target_endian", endian),
            ("target_pointer_width", &width),
        ];
        let mut set: BTreeSet<String> = host.iter().map(|(key, value)| pair(key, value)).collect();
        set.extend([consts::FAMILY, "debug_assertions", "true"].map(str::to_owned));
        set.extend(features.into_iter().map(|feature| pair("feature", &feature)));
        set.extend(options.map(|option| match option.split_once('=') {
            Some((key, value)) => pair(key.trim(), value.trim().trim_matches('"')),
            None => option.clone(),
        }));
        Self(set)
    }

    /// Whether what stands inside `cfg(..)` is true. What is malformed is rustc's to report.
    pub fn holds(&self, predicate: &proc_macro2::TokenStream) -> bool {
        let all = |input: ParseStream| self.list(input);
        all.parse2(predicate.clone()).is_ok_and(|values| values == [true])
    }

    /// The attributes with each `cfg_attr` written out and no `cfg`, or `None` if one is false.
    pub fn apply(&self, attributes: &[Attribute]) -> Option<Vec<Attribute>> {
        let mut kept = Vec::new();
        for attribute in attributes {
            match &attribute.meta {
                Meta::List(list) if list.path.is_ident("cfg") => {
                    self.holds(&list.tokens).then_some(())?
                }
                Meta::List(list) if list.path.is_ident("cfg_attr") => {
                    let metas = list.parse_args_with(|input: ParseStream| self.conditional(input));
                    let inner = metas
                        .into_iter()
                        .flatten()
                        .map(|meta| Attribute { meta, ..attribute.clone() });
                    kept.extend(self.apply(&inner.collect::<Vec<_>>())?);
                }
                _ => kept.push(attribute.clone()),
            }
        }
        Some(kept)
    }

    fn conditional(&self, input: ParseStream) -> syn::Result<Vec<Meta>> {
        let holds = self.predicate(input)?;
        input.parse::<Token![,]>()?;
        let metas = Punctuated::<Meta, Token![,]>::parse_terminated(input)?;
        Ok(metas.into_iter().filter(|_| holds).collect())
    }

    fn list(&self, input: ParseStream) -> syn::Result<Vec<bool>> {
        let mut values = Vec::new();
        while !input.is_empty() {
            values.push(self.predicate(input)?);
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(values)
    }

    fn predicate(&self, input: ParseStream) -> syn::Result<bool> {
        let name = syn::Ident::parse_any(input)?.to_string();
        if input.parse::<Option<Token![=]>>()?.is_some() {
            return Ok(self.0.contains(&pair(&name, &input.parse::<LitStr>()?.value())));
        }
        if !input.peek(syn::token::Paren) {
            return Ok(self.0.contains(&name));
        }
        let operands;
        parenthesized!(operands in input);
        let values = self.list(&operands)?;
        Ok(match name.as_str() {
            "all" => !values.contains(&false),
            "any" => values.contains(&true),
            "not" => values == [false],
            _ => false,
        })
    }
}

fn pair(key: &str, value: &str) -> String {
    format!("{key}={value:?}")
}

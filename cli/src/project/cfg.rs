//! Evaluates `#[cfg]` and `#[cfg_attr]`, with the values that Cargo and rustc give.

use std::rc::Rc;

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Meta, Token, ext::IdentExt, parenthesized};

use super::cargo::Workspace;
use super::package::Package;
use super::tools::Tools;

/// The options that are set for one crate, such as `unix` and `feature="std"`.
pub struct Cfg {
    pub(super) tools: Rc<Tools>,
    /// `None` outside any package.
    pub(super) workspace: Option<Rc<Workspace>>,
    pub(super) package: Rc<Package>,
    pub(super) is_test: bool,
    /// Whether it is built for a test, an example or a build script.
    pub(super) is_auxiliary: bool,
}

impl Cfg {
    /// As in `std`, or `dependency/std`. Without a manifest, any name may be a feature.
    pub fn has_feature(&self, name: &str) -> bool {
        let Some(workspace) = &self.workspace else {
            return self.tools.build.features().any(|it| it == name);
        };
        let has = |package: &Package, name: &str| {
            workspace.features(package, self.is_auxiliary).iter().any(|it| it == name)
        };
        match name.split_once('/') {
            Some((owner, name)) => workspace
                .dependency(&self.package, &owner.replace('-', "_"))
                .is_some_and(|owner| has(&owner, name)),
            None => has(&self.package, name),
        }
    }

    pub fn is_set(&self, name: &str, value: Option<&str>) -> bool {
        let is_given = |option: &String| match option.split_once('=') {
            Some((key, text)) => key.trim() == name && Some(text.trim().trim_matches('"')) == value,
            None => option == name && value.is_none(),
        };
        self.tools.build.cfg.iter().any(is_given)
            || match (name, value) {
                ("true" | "false", None) => name == "true",
                ("test", None) => self.is_test,
                ("feature", Some(feature)) => self.has_feature(feature),
                (_, Some(value)) => self.tools.sets(&format!("{name}=\"{value}\"")),
                (_, None) => self.tools.sets(name),
            }
    }

    /// Whether what stands inside `cfg(..)` is true. What is malformed is rustc's to report.
    pub fn holds(&self, predicate: &proc_macro2::TokenStream) -> bool {
        let all = |input: ParseStream| self.list(input);
        all.parse2(predicate.clone()).is_ok_and(|values| values == [true])
    }

    /// The attributes with each `cfg_attr` written out and no `cfg`, or `None` if they switch
    /// their item off.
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
                Meta::Path(path) if path.is_ident("test") || path.is_ident("bench") => {
                    self.is_set("test", None).then_some(())?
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
        let name = syn::Ident::parse_any(input)?.unraw().to_string();
        if input.parse::<Option<Token![=]>>()?.is_some() {
            return Ok(self.is_set(&name, Some(&input.parse::<LitStr>()?.value())));
        }
        if !input.peek(syn::token::Paren) {
            return Ok(self.is_set(&name, None));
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

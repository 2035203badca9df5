//! Tells our macros from others, once all of a crate's imports are known.

use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::syntax;

use super::cfg::Cfg;
use super::scopes::{Binding, Macro, Namespace, ScopeId};
use super::{GrammarSite, LexerSite, Project};

/// Code that a macro may make a declaration of.
pub struct Candidate {
    pub form: Form,
    pub scope: ScopeId,
    pub files: Vec<PathBuf>,
}

pub enum Form {
    /// With `cfg` applied.
    Enum(syn::ItemEnum),
    Call(syn::Macro),
}

impl Project {
    pub(super) fn declare(&mut self, Candidate { form, scope, files }: Candidate, cfg: &Rc<Cfg>) {
        let lexer = match form {
            Form::Enum(item) => self.as_lexer(item, scope),
            Form::Call(call) => {
                let header = syntax::read_header(call.tokens.clone(), &mut Diagnostics::default());
                if !self.means(&call.path, scope, Macro::Grammar, header.is_some()) {
                    return;
                }
                let declares_tokens = header.is_some_and(|header| {
                    header.declares_tokens && header.conditions.iter().all(|it| cfg.holds(it))
                });
                let lexer = declares_tokens.then(|| own_lexer(&call.tokens, cfg)).flatten();
                let span = call.path.segments[call.path.segments.len() - 1].ident.span();
                let (tokens, cfg, files) = (call.tokens, Rc::clone(cfg), files.clone());
                self.grammars.push(GrammarSite { tokens, span, cfg, scope, files });
                lexer
            }
        };
        if let Some(item) = lexer {
            let is_private = matches!(item.vis, syn::Visibility::Inherited);
            let binding = Binding::Lexer(self.lexers.len());
            self.scopes.bind(scope, item.ident.unraw().to_string(), binding, is_private);
            self.lexers.push(LexerSite { item, files });
        }
    }

    /// The enum with our attribute under its own name, if it has that attribute.
    fn as_lexer(&mut self, mut item: syn::ItemEnum, scope: ScopeId) -> Option<syn::ItemEnum> {
        let has_rules = item.variants.iter().flat_map(|variant| &variant.attrs).any(|attribute| {
            ["token", "regex", "external"].iter().any(|name| attribute.path().is_ident(name))
        });
        let paths = item.attrs.iter_mut().map(|attribute| match &mut attribute.meta {
            syn::Meta::Path(path) => path,
            syn::Meta::List(list) => &mut list.path,
            syn::Meta::NameValue(pair) => &mut pair.path,
        });
        let ours =
            paths.into_iter().find(|path| self.means(path, scope, Macro::Lexer, has_rules))?;
        let name = &mut ours.segments.last_mut()?.ident;
        *name = syn::Ident::new(Macro::Lexer.name(), name.span());
        Some(item)
    }

    /// Whether a path leads to one of our macros. `fits` says that its input looks like ours.
    fn means(&mut self, path: &syn::Path, scope: ScopeId, ours: Macro, fits: bool) -> bool {
        let path: Vec<String> = path.segments.iter().map(|it| syntax::word(&it.ident)).collect();
        let Some(name) = path.last() else { return false };
        // To follow every `println!` and `#[serde]` would be to read every dependency.
        if !(fits || name == ours.name() || self.macro_aliases.contains(name)) {
            return false;
        }
        let resolution = self.resolve(scope, &path, Namespace::Macro);
        match resolution.found {
            Some(found) => matches!(found, Binding::Macro(found) if found == ours),
            // A file that is read alone may lack its imports, or name a crate that is not at hand.
            None => name == ours.name() && (fits || !resolution.left_crate),
        }
    }
}

/// The enum of a grammar with no `for`, unless a part of that cannot be read.
fn own_lexer(grammar: &TokenStream, cfg: &Cfg) -> Option<syn::ItemEnum> {
    let syntax =
        syntax::read(grammar.clone(), &mut |it| cfg.holds(it), &mut Diagnostics::default());
    syntax.filter(|it| !it.has_gaps)?.own_lexer
}

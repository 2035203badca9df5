//! Finds the lexers and grammars of a Rust file, a package or a workspace.

mod cargo;
pub mod cfg;
mod macros;
mod open;
mod package;
mod scopes;
pub mod sources;
mod tools;
mod walk;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};

use self::cargo::Workspace;
use self::cfg::Cfg;
use self::package::{Crate, Package};
use self::scopes::{Binding, Crates, Namespace, Resolution, ScopeId, Scopes};
use self::sources::Sources;
use self::tools::Tools;
use crate::console::message::Message;

/// A `#[lexer]` enum, with `cfg` applied.
pub struct LexerSite {
    pub item: syn::ItemEnum,
    /// The files from the crate's root to this one.
    files: Vec<PathBuf>,
}

/// A call of `grammar!`.
#[derive(Clone)]
pub struct GrammarSite {
    pub tokens: TokenStream,
    pub span: Span,
    pub cfg: Rc<Cfg>,
    scope: ScopeId,
    files: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Project {
    pub sources: Sources,
    /// All that have been read, also outside what the user asked about.
    pub lexers: Vec<LexerSite>,
    grammars: Vec<GrammarSite>,
    problems: Vec<(Vec<PathBuf>, Message)>,
    files: HashSet<PathBuf>,
    scopes: Scopes,
    crates: Crates,
    /// The names that imports give to anything called `grammar` or `lexer`.
    macro_aliases: HashSet<String>,
    /// The scope and the options of each crate that has been read, by its root file.
    roots: HashMap<PathBuf, (ScopeId, Rc<Cfg>)>,
    /// The files or the directory that the user asked about. Their modules count too.
    focus: Vec<PathBuf>,
    tools: Rc<Tools>,
    workspace: Option<Rc<Workspace>>,
}

impl Project {
    fn cfg(&self, unit: &Crate, package: &Rc<Package>, is_auxiliary: bool) -> Rc<Cfg> {
        Rc::new(Cfg {
            tools: Rc::clone(&self.tools),
            workspace: self.workspace.clone().filter(|_| !package.id.is_empty()),
            package: Rc::clone(package),
            is_test: unit.is_test,
            is_auxiliary,
        })
    }

    fn read_crate(&mut self, unit: &Crate, package: &Rc<Package>, is_auxiliary: bool) -> ScopeId {
        if let Some(&(scope, _)) = self.roots.get(&unit.root) {
            return scope;
        }
        let (scope, cfg) = (self.scopes.add_crate(), self.cfg(unit, package, is_auxiliary));
        self.roots.insert(unit.root.clone(), (scope, Rc::clone(&cfg)));
        for candidate in walk::walk_crate(self, &unit.root, scope, &cfg) {
            self.declare(candidate, &cfg);
        }
        scope
    }

    /// Reads the library that the crate at `user` knows as `name`.
    fn read_library(&mut self, user: ScopeId, name: &str) -> Option<ScopeId> {
        let cfg = Rc::clone(&self.roots.values().find(|(scope, _)| *scope == user)?.1);
        let own = &cfg.package;
        if name == own.our_name.as_deref().unwrap_or("tablature") {
            return Some(self.scopes.add_our_crate());
        }
        let package = match own.library().is_some_and(|it| it.library.as_deref() == Some(name)) {
            true => Rc::clone(own),
            false => cfg.workspace.as_ref()?.dependency(own, name)?,
        };
        Some(self.read_crate(package.library()?, &package, cfg.is_auxiliary))
    }

    /// Follows a path, and reads the libraries that it needs.
    fn resolve(&mut self, scope: ScopeId, path: &[String], namespace: Namespace) -> Resolution {
        loop {
            let resolution = self.scopes.resolve(scope, path, namespace, &self.crates);
            // Ours costs nothing to read, and most often settles the matter.
            let unread = resolution.unread.iter().min_by_key(|(_, name)| name != "tablature");
            let Some(key) = unread.filter(|_| resolution.found.is_none()).cloned() else {
                return resolution;
            };
            let library = self.read_library(key.0, &key.1);
            self.crates.insert(key, library);
        }
    }

    /// The index of the lexer that a path in a grammar's header leads to.
    pub fn find_lexer(&mut self, site: &GrammarSite, path: &[String]) -> Option<usize> {
        match self.resolve(site.scope, path, Namespace::Lexer).found? {
            Binding::Lexer(lexer) => Some(lexer),
            _ => None,
        }
    }

    fn is_in_focus(&self, files: &[PathBuf]) -> bool {
        files.is_empty()
            || files.iter().any(|file| self.focus.iter().any(|it| file.starts_with(it)))
    }

    /// Keeps what the user asked about, and once only if several crates share its file.
    fn once_in_focus(&self) -> impl FnMut(&[PathBuf], Span) -> bool {
        let mut seen = HashSet::new();
        move |files, span| {
            self.is_in_focus(files) && seen.insert((files.last().cloned(), span.start()))
        }
    }

    pub fn own_grammars(&self) -> Vec<GrammarSite> {
        let mut keep = self.once_in_focus();
        self.grammars.iter().filter(|site| keep(&site.files, site.span)).cloned().collect()
    }

    pub fn own_lexers(&self) -> Vec<usize> {
        let mut keep = self.once_in_focus();
        let is_own =
            |&index: &usize| keep(&self.lexers[index].files, self.lexers[index].item.ident.span());
        (0..self.lexers.len()).filter(is_own).collect()
    }

    /// What Cargo and rustc left unanswered, and unreadable files: those asked about, or all.
    pub fn take_problems(&mut self, all: bool) -> Vec<Message> {
        let problems = std::mem::take(&mut self.problems).into_iter();
        let (taken, left): (Vec<_>, _) =
            problems.partition(|(files, _)| all || self.is_in_focus(files));
        self.problems = left;
        let taken = taken.into_iter().map(|(_, message)| message);
        self.tools.warnings.take().into_iter().chain(taken).collect()
    }
}

/// The string of `#[name = ".."]`.
pub fn string_value(attribute: &syn::Attribute, name: &str) -> Option<String> {
    let meta = attribute.meta.require_name_value().ok().filter(|meta| meta.path.is_ident(name))?;
    match &meta.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

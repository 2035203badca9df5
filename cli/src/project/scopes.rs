//! Enough of Rust's name resolution to follow a path to a lexer.

use std::collections::{HashMap, HashSet};

tablature_automata::id!(
    /// A module or a block.
    pub ScopeId
);

#[derive(Clone, Debug)]
pub enum Binding {
    Module(ScopeId),
    /// An index into the project's lexers.
    Lexer(usize),
    Import(Vec<String>),
}

#[derive(Debug)]
struct Scope {
    parent: Option<ScopeId>,
    is_block: bool,
    /// Each with whether it is private. A name may stand once in each of Rust's namespaces.
    names: HashMap<String, Vec<(Binding, bool)>>,
    globs: Vec<(Vec<String>, bool)>,
}

#[derive(Debug, Default)]
pub struct Scopes(Vec<Scope>);

/// How far a path could be followed.
pub enum Resolution {
    Lexer(usize),
    /// The names that may be crates, each with the root of the crate that uses it.
    Missing(Vec<(ScopeId, String)>),
}

impl Scopes {
    pub fn add(&mut self, parent: Option<ScopeId>, is_block: bool) -> ScopeId {
        self.0.push(Scope { parent, is_block, names: HashMap::new(), globs: Vec::new() });
        ScopeId::new(self.0.len() - 1)
    }

    pub fn bind(&mut self, scope: ScopeId, name: String, binding: Binding, is_private: bool) {
        self.0[scope.index()].names.entry(name).or_default().push((binding, is_private));
    }

    pub fn add_glob(&mut self, scope: ScopeId, path: Vec<String>, is_private: bool) {
        self.0[scope.index()].globs.push((path, is_private));
    }

    /// The scope itself and those around it, from the inside out.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self.0[scope.index()].parent)
    }

    pub fn root(&self, scope: ScopeId) -> ScopeId {
        self.enclosing(scope).last().unwrap_or(scope)
    }

    fn modules(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        self.enclosing(scope).filter(|scope| !self.0[scope.index()].is_block)
    }

    /// `crates` gives the root of each crate that has been read, by its user's root and its name.
    pub fn resolve(&self, scope: ScopeId, path: &[String], crates: &Crates) -> Resolution {
        let mut search =
            Search { scopes: self, crates, active: HashSet::new(), missing: Vec::new(), steps: 0 };
        match search.path(scope, path, true) {
            Some(Binding::Lexer(lexer)) => Resolution::Lexer(lexer),
            _ => Resolution::Missing(search.missing),
        }
    }
}

pub type Crates = HashMap<(ScopeId, String), Option<ScopeId>>;

struct Search<'s> {
    scopes: &'s Scopes,
    crates: &'s Crates,
    /// The look-ups under way, since imports may form cycles.
    active: HashSet<(ScopeId, &'s str)>,
    missing: Vec<(ScopeId, String)>,
    steps: usize,
}

/// Modules that all import one another's names could take exponential time.
const MAX_STEPS: usize = 1_000_000;

impl<'s> Search<'s> {
    /// Follows a path to a lexer if `wants_lexer`, and else to a module.
    fn path(&mut self, scope: ScopeId, path: &'s [String], wants_lexer: bool) -> Option<Binding> {
        let (last, leading) = path.split_last()?;
        if leading.is_empty() {
            return self.first_segment(scope, last, wants_lexer);
        }
        let Binding::Module(module) = self.path(scope, leading, false)? else { return None };
        match last.as_str() {
            "super" => self.scopes.modules(module).nth(1).map(Binding::Module),
            "self" => Some(Binding::Module(module)),
            _ => self.member(module, last, scope, wants_lexer),
        }
    }

    fn first_segment(
        &mut self,
        scope: ScopeId,
        name: &'s str,
        wants_lexer: bool,
    ) -> Option<Binding> {
        let (scopes, root) = (self.scopes, self.scopes.root(scope));
        match name {
            "crate" => return Some(Binding::Module(root)),
            "self" => return scopes.modules(scope).next().map(Binding::Module),
            "super" => return scopes.modules(scope).nth(1).map(Binding::Module),
            _ => {}
        }
        let blocks = scopes.enclosing(scope).take_while(|scope| scopes.0[scope.index()].is_block);
        let mut visible = blocks.chain(scopes.modules(scope).take(1));
        if let Some(found) = visible.find_map(|owner| self.member(owner, name, scope, wants_lexer))
        {
            return Some(found);
        }
        let key = (root, name.to_owned());
        match self.crates.get(&key) {
            _ if wants_lexer => {}
            Some(library) => return library.map(Binding::Module),
            None => self.missing.push(key),
        }
        None
    }

    fn member(
        &mut self,
        owner: ScopeId,
        name: &'s str,
        viewer: ScopeId,
        wants_lexer: bool,
    ) -> Option<Binding> {
        self.steps += 1;
        if self.steps > MAX_STEPS || !self.active.insert((owner, name)) {
            return None;
        }
        let scope = &self.scopes.0[owner.index()];
        let sees_private = self.scopes.enclosing(viewer).any(|scope| scope == owner);
        let mut named = scope
            .names
            .get(name)
            .into_iter()
            .flatten()
            .filter(|(_, private)| sees_private || !private);
        let mut globs = scope.globs.iter().filter(|(_, private)| sees_private || !private);
        let found = named.find_map(|(binding, _)| match binding {
            Binding::Import(path) => self.path(owner, path, wants_lexer),
            _ => (matches!(binding, Binding::Lexer(_)) == wants_lexer).then(|| binding.clone()),
        });
        let found = found.or_else(|| {
            globs.find_map(|(path, _)| match self.path(owner, path, false)? {
                Binding::Module(module) => self.member(module, name, owner, wants_lexer),
                _ => None,
            })
        });
        self.active.remove(&(owner, name));
        found
    }
}

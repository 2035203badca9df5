//! Enough of Rust's name resolution to follow a path to a lexer or a macro.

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
    Macro(Macro),
    Import(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    Grammar,
    Lexer,
    Foreign,
}

impl Macro {
    pub const OURS: [Self; 2] = [Self::Grammar, Self::Lexer];

    pub fn name(self) -> &'static str {
        match self {
            Self::Grammar => "grammar",
            Self::Lexer => "lexer",
            Self::Foreign => "",
        }
    }
}

/// What a path should lead to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Module,
    Lexer,
    Macro,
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
pub struct Resolution {
    pub found: Option<Binding>,
    /// The names that may be crates, each with the root of the crate that uses it.
    pub unread: Vec<(ScopeId, String)>,
    /// Whether the search led out of the crate, perhaps to what cannot be read.
    pub left_crate: bool,
}

impl Scopes {
    /// Gives its root, which its prelude follows.
    pub fn add_crate(&mut self) -> ScopeId {
        let root = self.add(None, false);
        self.add(Some(root), true);
        root
    }

    /// All that matters here of the crate `tablature`.
    pub fn add_our_crate(&mut self) -> ScopeId {
        let root = self.add_crate();
        for ours in Macro::OURS {
            self.bind(root, ours.name().to_owned(), Binding::Macro(ours), false);
        }
        root
    }

    /// Holds what `extern crate` gives to every module of the crate.
    pub fn prelude(&self, scope: ScopeId) -> ScopeId {
        ScopeId::new(self.root(scope).index() + 1)
    }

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
    pub fn resolve(
        &self,
        scope: ScopeId,
        path: &[String],
        namespace: Namespace,
        crates: &Crates,
    ) -> Resolution {
        let result = Resolution { found: None, unread: Vec::new(), left_crate: false };
        let mut search = Search {
            scopes: self,
            crates,
            active: HashSet::new(),
            open_globs: Vec::new(),
            result,
            steps: 0,
        };
        let found = search.path(scope, path, namespace);
        Resolution { found, ..search.result }
    }
}

pub type Crates = HashMap<(ScopeId, String), Option<ScopeId>>;

struct Search<'s> {
    scopes: &'s Scopes,
    crates: &'s Crates,
    /// The look-ups under way, since imports may form cycles.
    active: HashSet<(ScopeId, &'s str, Namespace)>,
    /// The owners of the globs whose own paths are being followed.
    open_globs: Vec<ScopeId>,
    result: Resolution,
    steps: usize,
}

/// Modules that all import one another's names could take exponential time.
const MAX_STEPS: usize = 1_000_000;

/// A glob's path may begin with a name from the next glob. Unbounded, that tries them in every order.
const MAX_GLOB_CHAIN: usize = 2;

impl<'s> Search<'s> {
    fn path(
        &mut self,
        scope: ScopeId,
        path: &'s [String],
        namespace: Namespace,
    ) -> Option<Binding> {
        let (last, leading) = path.split_last()?;
        if leading.is_empty() {
            return self.first_segment(scope, last, namespace);
        }
        let Binding::Module(module) = self.path(scope, leading, Namespace::Module)? else {
            return None;
        };
        match last.as_str() {
            "super" => self.scopes.modules(module).nth(1).map(Binding::Module),
            "self" => Some(Binding::Module(module)),
            _ => self.member(module, last, scope, namespace),
        }
    }

    fn first_segment(
        &mut self,
        scope: ScopeId,
        name: &'s str,
        namespace: Namespace,
    ) -> Option<Binding> {
        let (scopes, root) = (self.scopes, self.scopes.root(scope));
        match name {
            "crate" => return Some(Binding::Module(root)),
            "self" => return scopes.modules(scope).next().map(Binding::Module),
            "super" => return scopes.modules(scope).nth(1).map(Binding::Module),
            _ => {}
        }
        let blocks = scopes.enclosing(scope).take_while(|scope| scopes.0[scope.index()].is_block);
        let mut visible =
            blocks.chain(scopes.modules(scope).take(1)).chain([scopes.prelude(scope)]);
        if let Some(found) = visible.find_map(|owner| self.member(owner, name, scope, namespace)) {
            return Some(found);
        }
        let key = (root, name.to_owned());
        match self.crates.get(&key) {
            _ if namespace != Namespace::Module => {}
            Some(library) => {
                self.result.left_crate = true;
                return library.map(Binding::Module);
            }
            None => self.result.unread.push(key),
        }
        None
    }

    /// Looks in `owner`, and then once in each module that its globs lead to.
    fn member(
        &mut self,
        owner: ScopeId,
        name: &'s str,
        viewer: ScopeId,
        namespace: Namespace,
    ) -> Option<Binding> {
        if !self.active.insert((owner, name, namespace)) {
            return None;
        }
        let (mut pending, mut seen, mut found) = (vec![(owner, viewer)], HashSet::new(), None);
        while let Some((owner, viewer)) =
            pending.pop().filter(|_| found.is_none() && self.steps < MAX_STEPS)
        {
            self.steps += 1;
            let sees_private = self.scopes.enclosing(viewer).any(|scope| scope == owner);
            if !seen.insert((owner, sees_private)) {
                continue;
            }
            let (scope, unread) = (&self.scopes.0[owner.index()], self.result.unread.len());
            let named = scope.names.get(name).into_iter().flatten();
            found =
                named.filter(|(_, private)| sees_private || !private).find_map(|(binding, _)| {
                    let own = match binding {
                        Binding::Import(path) => return self.path(owner, path, namespace),
                        Binding::Module(_) => Namespace::Module,
                        Binding::Lexer(_) => Namespace::Lexer,
                        Binding::Macro(_) => Namespace::Macro,
                    };
                    (own == namespace).then(|| binding.clone())
                });
            // An import by name hides the globs, so its crate must be read first.
            if found.is_none() && self.result.unread.len() == unread {
                let modules = self.globbed(owner, sees_private);
                pending.extend(modules.into_iter().rev().map(|module| (module, owner)));
            }
        }
        self.active.remove(&(owner, name, namespace));
        found
    }

    fn globbed(&mut self, owner: ScopeId, sees_private: bool) -> Vec<ScopeId> {
        if self.open_globs.iter().filter(|&&open| open == owner).count() >= MAX_GLOB_CHAIN {
            return Vec::new();
        }
        self.open_globs.push(owner);
        let globs = self.scopes.0[owner.index()].globs.iter();
        let modules = globs.filter(|(_, private)| sees_private || !private).filter_map(
            |(path, _)| match self.path(owner, path, Namespace::Module)? {
                Binding::Module(module) => Some(module),
                _ => None,
            },
        );
        let modules = modules.collect();
        self.open_globs.pop();
        modules
    }
}

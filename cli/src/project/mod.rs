//! Finds the lexers and grammars of a Rust file, a package or a workspace.

pub mod cfg;
mod package;
mod scopes;
pub mod sources;
mod walk;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};

use self::cfg::Cfg;
use self::package::{Package, canonical};
use self::scopes::{Crates, Resolution, ScopeId, Scopes};
use self::sources::Sources;
use crate::args::Build;
use crate::console;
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
    /// The scope and the package of each crate that has been read, by its root file.
    roots: HashMap<PathBuf, (ScopeId, Rc<Package>)>,
    /// The file or directory that the user asked about. Its modules count too.
    focus: PathBuf,
    build: Build,
}

impl Project {
    /// Reads a file, or a directory with its manifest. The default is the enclosing package.
    pub fn open(path: Option<&Path>, build: &Build) -> Result<Self, Message> {
        let mut project = Self { build: build.clone(), ..Self::default() };
        let path = match path {
            Some(path) => path.to_owned(),
            None => manifest_directory(&canonical(Path::new("."))).unwrap_or_else(|| ".".into()),
        };
        if path.is_dir() {
            project.open_directory(&canonical(&path))?;
        } else if path.ends_with("Cargo.toml") && path.is_file() {
            project.open_directory(canonical(&path).parent().unwrap_or(&path))?;
        } else {
            expect_rust_file(&path)?;
            project.open_file(&canonical(&path));
        }
        project.warn_of_unknown_features();
        Ok(project)
    }

    fn open_directory(&mut self, directory: &Path) -> Result<(), Message> {
        self.focus = directory.to_owned();
        let home = manifest_directory(directory).unwrap_or_else(|| directory.to_owned());
        for package in self.packages(&home).into_iter().map(Rc::new) {
            for root in package
                .roots
                .iter()
                .filter(|root| root.starts_with(directory) || lies_below(directory, root))
            {
                self.read_own_crate(root, &package);
            }
        }
        if !self.files.iter().any(|file| file.starts_with(directory)) {
            let loose = Rc::new(Package::loose(directory));
            if loose.roots.is_empty() {
                let error =
                    Message::error(format!("found no Rust crate in `{}`", directory.display()));
                return Err(error
                    .help("give the path of a `.rs` file, or of a directory with a `Cargo.toml`"));
            }
            loose.roots.iter().for_each(|root| self.read_own_crate(root, &loose));
        }
        Ok(())
    }

    /// Reads the file as a part of its crate, so that `crate::` and `super::` mean what they should.
    fn open_file(&mut self, file: &Path) {
        self.focus = file.to_owned();
        let directory = file.parent().unwrap_or(file);
        let package = manifest_directory(directory).and_then(|home| self.package(&home));
        let package = Rc::new(package.unwrap_or_else(|| Package::conventional(directory)));
        // Cargo's complaints do not matter to one file.
        self.problems.clear();

        let mut roots: Vec<&PathBuf> = package.roots.iter().collect();
        roots.retain(|root| lies_below(file, root));
        roots.sort_by_key(|root| *root != file);
        for root in roots.into_iter().map(PathBuf::as_path).chain([file]) {
            if !self.files.contains(file) {
                self.read_own_crate(root, &package);
            }
        }
    }

    /// Without a manifest, any name may be a feature.
    fn warn_of_unknown_features(&mut self) {
        let packages: Vec<_> = self.roots.values().map(|(_, package)| package).collect();
        for feature in self.build.features() {
            if packages.iter().all(|package| package.lacks_feature(feature)) {
                let warning =
                    Message::warning(format!("no package here has the feature `{feature}`"));
                self.problems.push((Vec::new(), warning.help("see `[features]` in `Cargo.toml`")));
            }
        }
    }

    fn packages(&mut self, home: &Path) -> Vec<Package> {
        match home.join("Cargo.toml").is_file().then(|| package::workspace(home)) {
            Some(Ok(packages)) => return packages,
            Some(Err(complaint)) => {
                let warning = Message::warning(
                    "Cargo cannot read the manifest, so only `src/lib.rs` and `src/main.rs` are read",
                );
                self.problems.push((Vec::new(), complaint.lines().fold(warning, Message::note)));
            }
            None => {}
        }
        vec![Package::conventional(home)]
    }

    fn package(&mut self, home: &Path) -> Option<Package> {
        self.packages(home).into_iter().find(|package| package.directory == home)
    }

    /// Reads a crate with the features that the call asks for.
    fn read_own_crate(&mut self, root: &Path, package: &Rc<Package>) {
        self.read_crate(root, package, &package.requested(&self.build));
    }

    fn read_crate(&mut self, root: &Path, package: &Rc<Package>, features: &[String]) -> ScopeId {
        if let Some(&(scope, _)) = self.roots.get(root) {
            return scope;
        }
        let test = package.test_roots.iter().any(|it| it == root).then(|| "test".to_owned());
        let cfg = Cfg::new(package.enabled(features), self.build.cfg.iter().chain(&test));
        let scope = walk::walk_crate(self, root, cfg);
        self.roots.insert(root.to_owned(), (scope, Rc::clone(package)));
        scope
    }

    /// Reads the library that the crate at `user` knows as `name`.
    fn read_library(&mut self, user: ScopeId, name: &str) -> Option<ScopeId> {
        let own = Rc::clone(&self.roots.values().find(|(scope, _)| *scope == user)?.1);
        if let Some((_, root)) = own.library.as_ref().filter(|(library, _)| library == name) {
            return Some(self.read_crate(root, &own, &["default".to_owned()]));
        }
        own.dependencies.iter().find_map(|dependency| {
            let package = Rc::new(self.package(&dependency.directory)?);
            let (library, root) = package.library.as_ref()?;
            let is_meant = dependency.rename.as_ref().unwrap_or(library) == name;
            is_meant.then(|| self.read_crate(root, &package, &dependency.features))
        })
    }

    /// The index of the lexer that a path in a grammar's header leads to.
    pub fn find_lexer(&mut self, site: &GrammarSite, path: &[String]) -> Option<usize> {
        loop {
            match self.scopes.resolve(site.scope, path, &self.crates) {
                Resolution::Lexer(lexer) => return Some(lexer),
                Resolution::Missing(crates) => {
                    let (user, name) = crates.into_iter().next()?;
                    let library = self.read_library(user, &name);
                    self.crates.insert((user, name), library);
                }
            }
        }
    }

    fn is_in_focus(&self, files: &[PathBuf]) -> bool {
        files.is_empty() || files.iter().any(|file| file.starts_with(&self.focus))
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

    /// Files that could not be read: those asked about, or all.
    pub fn take_problems(&mut self, all: bool) -> Vec<Message> {
        let problems = std::mem::take(&mut self.problems).into_iter();
        let (taken, left): (Vec<_>, _) =
            problems.partition(|(files, _)| all || self.is_in_focus(files));
        self.problems = left;
        taken.into_iter().map(|(_, message)| message).collect()
    }
}

/// Reads nothing that is there, as a pipe gives its content only once.
fn expect_rust_file(path: &Path) -> Result<(), Message> {
    if !path.exists() && path != Path::new("-") {
        console::read(path)?;
    }
    if path.extension().is_some_and(|it| it == "y" || it == "yy" || it == "ypp") {
        let file = path.display();
        return Err(Message::error(format!(
            "`{file}` is a yacc grammar, and this command reads Rust"
        ))
        .help(format!("convert it first, with `cargo tablature import {file} > parser.rs`")));
    }
    Ok(())
}

fn manifest_directory(start: &Path) -> Option<PathBuf> {
    start.ancestors().find(|directory| directory.join("Cargo.toml").is_file()).map(Path::to_owned)
}

/// The string of `#[name = ".."]`.
pub fn string_value(attribute: &syn::Attribute, name: &str) -> Option<String> {
    let meta = attribute.meta.require_name_value().ok().filter(|meta| meta.path.is_ident(name))?;
    match &meta.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

/// Whether the crate with this root file may have modules at `path`.
fn lies_below(path: &Path, root: &Path) -> bool {
    root.parent().is_some_and(|home| path.starts_with(home))
}

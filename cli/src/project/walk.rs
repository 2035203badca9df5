//! Walks the modules of one crate, and notes its lexers, grammars and imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Attribute, UseTree, Visibility};
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::syntax;

use super::cfg::Cfg;
use super::package::canonical;
use super::scopes::{Binding, ScopeId};
use super::{GrammarSite, LexerSite, Project, string_value};
use crate::console::message::Message;

/// Gives the crate's root scope.
pub fn walk_crate(project: &mut Project, root: &Path, cfg: Cfg) -> ScopeId {
    let scope = project.scopes.add(None, false);
    let here = Position { scope, files: Vec::new(), children: parent(root), base: parent(root) };
    Walker { project, cfg: Rc::new(cfg), here }.file(root);
    scope
}

#[derive(Clone)]
struct Position {
    scope: ScopeId,
    /// The files that are open, the innermost last.
    files: Vec<PathBuf>,
    /// Where `mod name;` looks.
    children: PathBuf,
    /// What `#[path]` is relative to.
    base: PathBuf,
}

struct Walker<'p> {
    project: &'p mut Project,
    cfg: Rc<Cfg>,
    here: Position,
}

impl Walker<'_> {
    fn file(&mut self, path: &Path) {
        let path = canonical(path);
        // A module that includes itself is rustc's to report.
        if self.here.files.contains(&path) {
            return;
        }
        self.project.files.insert(path.clone());
        self.here.files.push(path.clone());
        match self.project.sources.parse(&path) {
            Ok(file) if self.cfg.apply(&file.attrs).is_some() => self.visit_file(&file),
            Ok(_) => {}
            Err(message) => self.complain(message),
        }
        self.here.files.pop();
    }

    fn complain(&mut self, message: Message) {
        self.project.problems.push((self.here.files.clone(), message));
    }

    fn bind(&mut self, name: &syn::Ident, binding: Binding, visibility: &Visibility) {
        let name = name.unraw().to_string();
        self.project.scopes.bind(self.here.scope, name, binding, is_private(visibility));
    }

    fn module_file(&mut self, module: &syn::ItemMod, given: Option<String>) {
        let name = module.ident.unraw().to_string();
        let directory = self.here.children.join(&name);
        let candidates = match &given {
            Some(path) => vec![self.here.base.join(path)],
            None => vec![self.here.children.join(format!("{name}.rs")), directory.join("mod.rs")],
        };
        let Some(path) = candidates.iter().find(|path| path.is_file()) else {
            let mut warning = Message::warning(format!("found no file for the module `{name}`"));
            warning.labels.extend(
                self.project.sources.locate(module.ident.span()).map(|at| (at, String::new())),
            );
            return self.complain(warning.help(format!("create `{}`", candidates[0].display())));
        };
        self.here.base = parent(path);
        self.here.children = if given.is_some() { parent(path) } else { directory };
        self.file(path);
    }

    fn import(&mut self, prefix: &[String], tree: &UseTree, visibility: &Visibility) {
        let with = |segment: &syn::Ident| [prefix, &[segment.unraw().to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.import(&with(&path.ident), &path.tree, visibility),
            UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.import(prefix, tree, visibility))
            }
            UseTree::Glob(_) => self.project.scopes.add_glob(
                self.here.scope,
                prefix.to_vec(),
                is_private(visibility),
            ),
            UseTree::Rename(rename) => {
                self.bind(&rename.rename, Binding::Import(with(&rename.ident)), visibility)
            }
            UseTree::Name(name) if name.ident == "self" => {
                let (name, import) =
                    (prefix.last().cloned().unwrap_or_default(), Binding::Import(prefix.to_vec()));
                self.project.scopes.bind(self.here.scope, name, import, is_private(visibility));
            }
            UseTree::Name(name) => {
                self.bind(&name.ident, Binding::Import(with(&name.ident)), visibility)
            }
        }
    }

    fn lexer(&mut self, item: syn::ItemEnum) {
        self.bind(&item.ident, Binding::Lexer(self.project.lexers.len()), &item.vis);
        self.project.lexers.push(LexerSite { item, files: self.here.files.clone() });
    }

    /// Notes the enum of a grammar with no `for`, unless a part of that cannot be read.
    fn own_lexer(&mut self, grammar: &TokenStream) {
        let (cfg, ignored) = (Rc::clone(&self.cfg), &mut Diagnostics::default());
        let declares = syntax::read_header(grammar.clone(), ignored).is_some_and(|header| {
            header.declares_tokens && header.conditions.iter().all(|it| cfg.holds(it))
        });
        let syntax =
            declares.then(|| syntax::read(grammar.clone(), &mut |it| cfg.holds(it), ignored));
        if let Some(item) = syntax.flatten().filter(|it| !it.has_gaps).and_then(|it| it.own_lexer) {
            self.lexer(item);
        }
    }

    fn call(&mut self, attributes: &[Attribute], call: &syn::Macro) {
        let Some(name) = call.path.segments.last().map(|segment| &segment.ident) else { return };
        if self.cfg.apply(attributes).is_none() {
            return;
        }
        if name == "grammar" {
            let Position { scope, files, .. } = self.here.clone();
            let (tokens, cfg) = (call.tokens.clone(), Rc::clone(&self.cfg));
            self.project.grammars.push(GrammarSite {
                tokens,
                span: name.span(),
                cfg,
                scope,
                files,
            });
            self.own_lexer(&call.tokens);
        } else if name == "include"
            && let (Ok(path), Some(file)) =
                (call.parse_body::<syn::LitStr>(), self.here.files.last())
        {
            // The file may hold an expression, and then no declaration.
            let path = parent(file).join(path.value());
            if self.project.sources.parse(&path).is_ok() {
                self.file(&path);
            }
        }
    }
}

impl Visit<'_> for Walker<'_> {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let Some(attributes) = self.cfg.apply(&module.attrs) else { return };
        let given = attributes.iter().find_map(|attribute| string_value(attribute, "path"));
        let scope = self.project.scopes.add(Some(self.here.scope), false);
        self.bind(&module.ident, Binding::Module(scope), &module.vis);
        let outer = self.here.clone();
        self.here.scope = scope;
        if module.content.is_some() {
            self.here.children = match given {
                Some(path) => outer.base.join(path),
                None => outer.children.join(module.ident.unraw().to_string()),
            };
            self.here.base = self.here.children.clone();
            visit::visit_item_mod(self, module);
        } else {
            self.module_file(module, given);
        }
        self.here = outer;
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let outer = self.here.scope;
        self.here.scope = self.project.scopes.add(Some(outer), true);
        visit::visit_block(self, block);
        self.here.scope = outer;
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        if self.cfg.apply(&function.attrs).is_some() {
            self.visit_block(&function.block);
        }
    }

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        if self.cfg.apply(&block.attrs).is_some() {
            visit::visit_item_impl(self, block);
        }
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        if self.cfg.apply(&import.attrs).is_some() {
            self.import(&[], &import.tree, &import.vis);
        }
    }

    fn visit_item_extern_crate(&mut self, item: &syn::ItemExternCrate) {
        if let Some((_, name)) = &item.rename {
            self.bind(name, Binding::Import(vec![item.ident.to_string()]), &item.vis);
        }
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        let is_lexer = |attribute: &Attribute| {
            attribute.path().segments.last().is_some_and(|s| s.ident == "lexer")
        };
        let Some(attrs) = self.cfg.apply(&item.attrs).filter(|attrs| attrs.iter().any(is_lexer))
        else {
            return;
        };
        let variants = item.variants.iter().filter_map(|variant| {
            Some(syn::Variant { attrs: self.cfg.apply(&variant.attrs)?, ..variant.clone() })
        });
        let variants = variants.collect();
        self.lexer(syn::ItemEnum { attrs, variants, ..item.clone() });
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        self.call(&item.attrs, &item.mac);
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.call(&statement.attrs, &statement.mac);
    }
}

fn is_private(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Inherited)
}

fn parent(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

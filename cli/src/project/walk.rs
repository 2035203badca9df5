//! Walks the modules of one crate, and notes its names and what may declare a lexer or a grammar.

use std::path::{Path, PathBuf};

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Attribute, UseTree, Visibility};

use super::cfg::Cfg;
use super::macros::{Candidate, Form};
use super::package::canonical;
use super::scopes::{Binding, Macro, ScopeId};
use super::{Project, string_value};
use crate::console::message::Message;

pub fn walk_crate(project: &mut Project, root: &Path, scope: ScopeId, cfg: &Cfg) -> Vec<Candidate> {
    let here = Position { scope, files: Vec::new(), children: parent(root), base: parent(root) };
    let (candidates, macro_rules) = Default::default();
    let mut walker = Walker { project, cfg, here, candidates, macro_rules, is_off: false };
    walker.file(root);
    walker.candidates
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
    cfg: &'p Cfg,
    here: Position,
    candidates: Vec<Candidate>,
    /// The names of those in scope, which goes by the order of the text.
    macro_rules: Vec<syn::Ident>,
    /// Whether an attribute has switched off the node that is being visited.
    is_off: bool,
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
        let target = |name: &syn::Ident| match prefix.is_empty() && self.macro_rules.contains(name)
        {
            true => Binding::Macro(Macro::Foreign),
            false => Binding::Import(with(name)),
        };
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
                let target = target(&rename.ident);
                if Macro::OURS.iter().any(|ours| rename.ident == ours.name()) {
                    self.project.macro_aliases.insert(rename.rename.unraw().to_string());
                }
                self.bind(&rename.rename, target, visibility)
            }
            UseTree::Name(name) if name.ident == "self" => {
                let (name, import) =
                    (prefix.last().cloned().unwrap_or_default(), Binding::Import(prefix.to_vec()));
                self.project.scopes.bind(self.here.scope, name, import, is_private(visibility));
            }
            UseTree::Name(name) => self.bind(&name.ident, target(&name.ident), visibility),
        }
    }

    fn note(&mut self, form: Form) {
        let (scope, files) = (self.here.scope, self.here.files.clone());
        self.candidates.push(Candidate { form, scope, files });
    }

    /// Notes a macro that other crates can use.
    fn export(&mut self, name: &syn::Ident) {
        let root = self.project.scopes.root(self.here.scope);
        let name = name.unraw().to_string();
        self.project.scopes.bind(root, name, Binding::Macro(Macro::Foreign), false);
    }

    fn call(&mut self, attributes: &[Attribute], call: &syn::Macro) {
        let Some(name) = call.path.segments.last().map(|segment| &segment.ident) else { return };
        let is_local = call.path.get_ident().is_some_and(|name| self.macro_rules.contains(name));
        if is_local || self.cfg.apply(attributes).is_none() {
            return;
        }
        if name != "include" {
            self.note(Form::Call(call.clone()));
        } else if let (Ok(path), Some(file)) =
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

/// syn visits a node's attributes first, so they can switch off the rest of it.
macro_rules! switchable {
    ($($visit:ident: $node:ident),*) => {$(
        fn $visit(&mut self, node: &syn::$node) {
            if !self.is_off {
                visit::$visit(self, node);
                self.is_off = false;
            }
        }
    )*};
}

impl Visit<'_> for Walker<'_> {
    switchable!(
        visit_item: Item, visit_impl_item: ImplItem, visit_trait_item: TraitItem,
        visit_foreign_item: ForeignItem, visit_stmt: Stmt, visit_expr: Expr, visit_arm: Arm,
        visit_field: Field, visit_field_value: FieldValue, visit_variant: Variant, visit_pat: Pat,
        visit_fn_arg: FnArg, visit_generic_param: GenericParam, visit_type: Type
    );

    fn visit_attribute(&mut self, attribute: &Attribute) {
        self.is_off = self.is_off || self.cfg.apply(std::slice::from_ref(attribute)).is_none();
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let Some(attributes) = self.cfg.apply(&module.attrs) else { return };
        let given = attributes.iter().find_map(|attribute| string_value(attribute, "path"));
        let scope = self.project.scopes.add(Some(self.here.scope), false);
        self.bind(&module.ident, Binding::Module(scope), &module.vis);
        let (outer, outer_macros) = (self.here.clone(), self.macro_rules.len());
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
        if !has(&attributes, "macro_use") {
            self.macro_rules.truncate(outer_macros);
        }
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let (outer, outer_macros) = (self.here.scope, self.macro_rules.len());
        self.here.scope = self.project.scopes.add(Some(outer), true);
        visit::visit_block(self, block);
        self.here.scope = outer;
        self.macro_rules.truncate(outer_macros);
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        if has(&function.attrs, "proc_macro") || has(&function.attrs, "proc_macro_attribute") {
            self.export(&function.sig.ident);
        }
        visit::visit_item_fn(self, function);
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        if self.cfg.apply(&import.attrs).is_some() {
            self.import(&[], &import.tree, &import.vis);
        }
    }

    fn visit_item_extern_crate(&mut self, item: &syn::ItemExternCrate) {
        let Some(attributes) = self.cfg.apply(&item.attrs) else { return };
        let (path, prelude) =
            (vec![item.ident.unraw().to_string()], self.project.scopes.prelude(self.here.scope));
        let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name);
        self.bind(name, Binding::Import(path.clone()), &item.vis);
        if has(&attributes, "macro_use") {
            self.project.scopes.add_glob(prelude, path.clone(), false);
        }
        self.project.scopes.bind(prelude, name.unraw().to_string(), Binding::Import(path), false);
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        let Some(attrs) = self.cfg.apply(&item.attrs) else { return };
        let variants = item.variants.iter().filter_map(|variant| {
            Some(syn::Variant { attrs: self.cfg.apply(&variant.attrs)?, ..variant.clone() })
        });
        let variants = variants.collect();
        self.note(Form::Enum(syn::ItemEnum { attrs, variants, ..item.clone() }));
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        let Some(name) = &item.ident else { return self.call(&item.attrs, &item.mac) };
        let Some(attributes) = self.cfg.apply(&item.attrs) else { return };
        self.macro_rules.push(name.clone());
        if has(&attributes, "macro_export") {
            self.export(name);
        }
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.call(&statement.attrs, &statement.mac);
    }
}

fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn is_private(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Inherited)
}

fn parent(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

//! Decides which crates a call asks about, and reads them.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Project;
use super::cargo::{Workspace, refusal};
use super::package::{Crate, Package, canonical};
use super::tools::Tools;
use crate::args::Build;
use crate::console;
use crate::console::message::Message;

impl Project {
    /// Reads a file, the crates in a directory, or the packages that Cargo would build.
    pub fn open(path: Option<&Path>, build: &Build) -> Result<Self, Message> {
        let mut project = Self { tools: Rc::new(Tools::new(build)?), ..Self::default() };
        let selects = build.workspace || !build.package.is_empty();
        let is_manifest = |path: &Path| path.ends_with("Cargo.toml") && path.is_file();
        match (path, &build.manifest_path) {
            (Some(path), Some(_)) => return Err(two_choices(path, "`--manifest-path`")),
            (None, Some(manifest)) => project.open_packages(manifest)?,
            (Some(path), None) if path.is_dir() || is_manifest(path) => {
                let mut directory = canonical(path);
                if is_manifest(path) {
                    directory.pop();
                }
                match selects {
                    true => project.open_packages(&expect_manifest(&directory)?)?,
                    false => project.open_directory(&directory)?,
                }
            }
            (Some(path), None) if selects => {
                return Err(two_choices(path, "`-p` or `--workspace`"));
            }
            (Some(path), None) => {
                expect_rust_file(path)?;
                project.open_file(&canonical(path))?;
            }
            (None, None) => {
                let here = canonical(Path::new("."));
                match expect_manifest(&here) {
                    Ok(manifest) => project.open_packages(&manifest)?,
                    Err(error) if selects => return Err(error),
                    Err(_) => project.open_directory(&here)?,
                }
            }
        }
        Ok(project)
    }

    fn open_packages(&mut self, manifest: &Path) -> Result<(), Message> {
        let workspace = Workspace::open(manifest, &self.tools)
            .map_err(|complaint| refusal("read the manifest", &complaint))?;
        let packages = workspace.asked_for()?;
        self.select(workspace, &packages)?;
        for package in &packages {
            self.focus.extend(package.crates.iter().map(|it| it.root.clone()));
            self.read_built(package, |_| true);
        }
        Ok(())
    }

    fn open_directory(&mut self, directory: &Path) -> Result<(), Message> {
        self.focus = vec![directory.to_owned()];
        let is_near = |it: &Crate| it.root.starts_with(directory) || it.may_hold(directory);
        let packages = self.packages(directory, |it| it.crates.iter().any(is_near))?;
        packages.iter().for_each(|package| self.read_built(package, is_near));
        if !self.files.iter().any(|file| file.starts_with(directory)) {
            let loose = Rc::new(Package::loose(directory));
            if loose.crates.is_empty() {
                let error =
                    Message::error(format!("found no Rust crate in `{}`", directory.display()));
                return Err(error
                    .help("give the path of a `.rs` file, or of a directory with a `Cargo.toml`"));
            }
            self.read_built(&loose, |_| true);
        }
        Ok(())
    }

    /// Reads the file as a part of its crate, so that `crate::` and `super::` mean what they should.
    fn open_file(&mut self, file: &Path) -> Result<(), Message> {
        self.focus = vec![file.to_owned()];
        let directory = file.parent().unwrap_or(file);
        let manifest = manifest(directory);
        let home = manifest.as_deref().and_then(Path::parent);
        let package = match file.is_file() {
            true => self.packages(directory, |it| Some(&*it.directory) == home)?.pop(),
            false => Some(Rc::default()),
        };
        let package = package.unwrap_or_else(|| Rc::new(Package::conventional(directory)));
        // Cargo's complaints do not matter to one file.
        self.problems.clear();

        let mut crates: Vec<&Crate> =
            package.crates.iter().filter(|it| it.may_hold(file)).collect();
        crates.sort_by_key(|it| it.root != file);
        for candidate in crates.into_iter().chain([&Crate::at(file.to_owned())]) {
            if !self.files.contains(file) {
                self.read_crate(candidate, &package, candidate.is_auxiliary);
            }
        }
        Ok(())
    }

    /// Selects among the members of the workspace around a directory.
    fn packages(
        &mut self,
        directory: &Path,
        is_wanted: impl Fn(&Package) -> bool,
    ) -> Result<Vec<Rc<Package>>, Message> {
        let manifest = manifest(directory);
        match manifest.as_ref().map(|manifest| Workspace::open(manifest, &self.tools)) {
            Some(Ok(workspace)) => {
                let packages: Vec<_> =
                    workspace.members.iter().filter(|it| is_wanted(it)).cloned().collect();
                if !packages.is_empty() {
                    self.select(workspace, &packages)?;
                }
                return Ok(packages);
            }
            Some(Err(complaint)) => {
                let warning = Message::warning(
                    "Cargo cannot read the manifest, so only `src/lib.rs` and `src/main.rs` are read",
                );
                self.problems.push((Vec::new(), warning.quoting(&complaint)));
            }
            None => {}
        }
        let home = manifest.as_deref().and_then(Path::parent).unwrap_or(directory);
        Ok(vec![Rc::new(Package::conventional(home))])
    }

    fn select(
        &mut self,
        mut workspace: Workspace,
        packages: &[Rc<Package>],
    ) -> Result<(), Message> {
        workspace.select(packages)?;
        self.workspace = Some(Rc::new(workspace));
        Ok(())
    }

    /// Leaves out, as Cargo does, the crates that require a feature which is off.
    fn read_built(&mut self, package: &Rc<Package>, is_wanted: impl Fn(&Crate) -> bool) {
        for candidate in package.crates.iter().filter(|it| is_wanted(it)) {
            let cfg = self.cfg(candidate, package, candidate.is_auxiliary);
            if candidate.required_features.iter().all(|name| cfg.has_feature(name)) {
                self.read_crate(candidate, package, candidate.is_auxiliary);
            }
        }
    }
}

fn two_choices(path: &Path, flags: &str) -> Message {
    Message::error(format!("both `{}` and {flags} say where the code is", path.display()))
        .help("leave one of them out")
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

fn manifest(start: &Path) -> Option<PathBuf> {
    start.ancestors().map(|directory| directory.join("Cargo.toml")).find(|path| path.is_file())
}

fn expect_manifest(start: &Path) -> Result<PathBuf, Message> {
    manifest(start).ok_or_else(|| {
        Message::error(format!("found no `Cargo.toml` in `{}` or above it", start.display()))
            .help("give its path with `--manifest-path`")
    })
}

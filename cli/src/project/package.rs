//! A package and its crates, as `cargo metadata` describes them.

use std::path::{Path, PathBuf};

use serde_json::Value;

#[derive(Debug, Default)]
pub struct Package {
    /// Cargo's. It is empty without a manifest.
    pub id: String,
    /// As in `name@1.0.0`.
    pub spec: String,
    pub directory: PathBuf,
    pub crates: Vec<Crate>,
    pub has_dependencies: bool,
    /// What its code calls the crate `tablature`, if the manifest renames that.
    pub our_name: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Crate {
    pub root: PathBuf,
    /// Its name, if it is the library.
    pub library: Option<String>,
    /// A test or a benchmark, which Cargo builds only with `cfg(test)`.
    pub is_test: bool,
    /// Whether it has more dependencies than the library, as those, examples and build scripts do.
    pub is_auxiliary: bool,
    pub required_features: Vec<String>,
}

impl Package {
    pub fn new(metadata: &Value) -> Self {
        let dependencies = || members(&metadata["dependencies"]);
        let ours = dependencies().find(|dependency| dependency["name"] == "tablature");
        let manifest = canonical(Path::new(text(&metadata["manifest_path"])));
        Self {
            id: text(&metadata["id"]).to_owned(),
            spec: format!("{}@{}", text(&metadata["name"]), text(&metadata["version"])),
            directory: manifest.parent().map(Path::to_owned).unwrap_or_default(),
            crates: members(&metadata["targets"]).map(Crate::new).collect(),
            has_dependencies: dependencies().next().is_some(),
            our_name: ours.and_then(|it| it["rename"].as_str()).map(|it| it.replace('-', "_")),
        }
    }

    /// A package in the usual layout, for when Cargo cannot tell.
    pub fn conventional(directory: &Path) -> Self {
        let roots =
            ["src/lib.rs", "src/main.rs", "lib.rs", "main.rs"].map(|root| directory.join(root));
        Self::of_roots(directory, roots.into_iter().filter(|root| root.is_file()).collect())
    }

    /// A directory whose Rust files are each a crate.
    pub fn loose(directory: &Path) -> Self {
        let files = directory.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut roots: Vec<PathBuf> =
            files.filter(|file| file.extension().is_some_and(|it| it == "rs")).collect();
        roots.sort();
        Self::of_roots(directory, roots)
    }

    fn of_roots(directory: &Path, roots: Vec<PathBuf>) -> Self {
        let crates = roots.into_iter().map(Crate::at).collect();
        Self { directory: directory.to_owned(), crates, ..Self::default() }
    }

    pub fn library(&self) -> Option<&Crate> {
        self.crates.iter().find(|it| it.library.is_some())
    }
}

impl Crate {
    pub fn at(root: PathBuf) -> Self {
        Self { root, ..Self::default() }
    }

    fn new(target: &Value) -> Self {
        let kind = text(&target["kind"][0]);
        let is_library = kind.ends_with("lib") || kind == "proc-macro";
        let required = members(&target["required-features"]);
        Self {
            root: canonical(Path::new(text(&target["src_path"]))),
            library: is_library.then(|| text(&target["name"]).replace('-', "_")),
            is_test: kind == "test" || kind == "bench",
            is_auxiliary: !is_library && kind != "bin",
            required_features: required.map(|it| text(it).to_owned()).collect(),
        }
    }

    /// Whether it may have modules at `path`.
    pub fn may_hold(&self, path: &Path) -> bool {
        self.root.parent().is_some_and(|home| path.starts_with(home))
    }
}

pub fn members(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The one spelling of a path, so that paths can be compared.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

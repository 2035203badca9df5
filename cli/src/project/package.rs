//! What Cargo knows of a package. Asking it touches neither the network nor `Cargo.lock`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::args::Build;

#[derive(Clone, Debug, Default)]
pub struct Package {
    pub directory: PathBuf,
    /// The root file of each crate.
    pub roots: Vec<PathBuf>,
    /// Those of its tests and benchmarks, which Cargo builds only with `cfg(test)`.
    pub test_roots: Vec<PathBuf>,
    /// The name and root file of its library.
    pub library: Option<(String, PathBuf)>,
    /// What each feature turns on. `None` without a manifest.
    features: Option<BTreeMap<String, Vec<String>>>,
    pub dependencies: Vec<Dependency>,
}

/// A dependency by path.
#[derive(Clone, Debug)]
pub struct Dependency {
    /// The name that the code knows it by, if that is not its library's own.
    pub rename: Option<String>,
    pub directory: PathBuf,
    pub features: Vec<String>,
}

impl Package {
    /// A package in the usual layout, for when Cargo cannot tell.
    pub fn conventional(directory: &Path) -> Self {
        let roots =
            ["src/lib.rs", "src/main.rs", "lib.rs", "main.rs"].map(|root| directory.join(root));
        let roots = roots.into_iter().filter(|root| root.is_file()).collect();
        Self { directory: directory.to_owned(), roots, ..Self::default() }
    }

    /// A directory whose Rust files are each a crate.
    pub fn loose(directory: &Path) -> Self {
        let files = directory.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut roots: Vec<PathBuf> =
            files.filter(|file| file.extension().is_some_and(|it| it == "rs")).collect();
        roots.sort();
        Self { directory: directory.to_owned(), roots, ..Self::default() }
    }

    pub fn lacks_feature(&self, name: &str) -> bool {
        self.features.as_ref().is_some_and(|features| !features.contains_key(name))
    }

    /// The features that a call asks for.
    pub fn requested(&self, build: &Build) -> Vec<String> {
        let all = self.features.iter().flat_map(BTreeMap::keys).filter(|_| build.all_features);
        let default = (!build.no_default_features).then_some("default");
        build.features().chain(default).chain(all.map(String::as_str)).map(str::to_owned).collect()
    }

    /// These features and all that they turn on.
    pub fn enabled(&self, requested: &[String]) -> BTreeSet<String> {
        let (mut enabled, mut pending) = (BTreeSet::new(), requested.to_vec());
        while let Some(feature) = pending.pop() {
            if enabled.insert(feature.clone()) {
                pending.extend(
                    self.features.iter().filter_map(|all| all.get(&feature)).flatten().cloned(),
                );
            }
        }
        enabled
    }
}

/// The members of the workspace that the package in `directory` belongs to, or Cargo's complaint.
pub fn workspace(directory: &Path) -> Result<Vec<Package>, String> {
    let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let output = Command::new(cargo)
        .args(["metadata", "--format-version=1", "--no-deps", "--offline", "--manifest-path"])
        .arg(directory.join("Cargo.toml"))
        .output()
        .map_err(|error| format!("cannot run cargo: {error}"))?;
    let metadata: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?;
    Ok(members(&metadata["packages"]).map(package).collect())
}

fn package(metadata: &Value) -> Package {
    let is_library =
        |target: &&Value| strings(&target["kind"]).iter().any(|kind| kind.ends_with("lib"));
    let is_test = |target: &&Value| target["kind"][0] == "test" || target["kind"][0] == "bench";
    let root = |target: &Value| path(&target["src_path"]);
    let library = members(&metadata["targets"]).find(is_library);
    let features = metadata["features"].as_object().into_iter().flatten();
    let by_path =
        members(&metadata["dependencies"]).filter(|dependency| dependency["path"].is_string());
    Package {
        directory: path(&metadata["manifest_path"])
            .parent()
            .map(Path::to_owned)
            .unwrap_or_default(),
        roots: members(&metadata["targets"]).map(root).collect(),
        test_roots: members(&metadata["targets"]).filter(is_test).map(root).collect(),
        library: library.and_then(|target| Some((crate_name(&target["name"])?, root(target)))),
        features: Some(features.map(|(name, implied)| (name.clone(), strings(implied))).collect()),
        dependencies: by_path.map(dependency).collect(),
    }
}

fn dependency(metadata: &Value) -> Dependency {
    let mut features = strings(&metadata["features"]);
    features.extend((metadata["uses_default_features"] == true).then(|| "default".to_owned()));
    Dependency {
        rename: crate_name(&metadata["rename"]),
        directory: path(&metadata["path"]),
        features,
    }
}

fn members(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

fn strings(array: &Value) -> Vec<String> {
    members(array).filter_map(Value::as_str).map(str::to_owned).collect()
}

fn crate_name(name: &Value) -> Option<String> {
    Some(name.as_str()?.replace('-', "_"))
}

fn path(text: &Value) -> PathBuf {
    canonical(Path::new(text.as_str().unwrap_or_default()))
}

/// The one spelling of a path, so that paths can be compared.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

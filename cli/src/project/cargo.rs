//! What Cargo knows of a workspace.
//!
//! Listing its members is quick. Features and dependencies need the resolver, and perhaps the
//! network, so they are asked for only once the code depends on them.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value;

use super::package::{Package, members};
use super::tools::{Tools, answer};
use crate::console::message::Message;

pub struct Workspace {
    manifest: PathBuf,
    tools: Rc<Tools>,
    pub members: Vec<Rc<Package>>,
    /// The IDs of those that `cargo build` would take.
    default_members: Value,
    /// Those that are built together, which decides the features.
    selected: Vec<Rc<Package>>,
    /// Without and with the dependencies of tests and build scripts.
    trees: [OnceCell<Vec<Built>>; 2],
    graph: OnceCell<Value>,
}

/// A line of `cargo tree`.
struct Built {
    spec: String,
    features: Vec<String>,
}

impl Workspace {
    pub fn open(manifest: &Path, tools: &Rc<Tools>) -> Result<Self, String> {
        let metadata = metadata(tools, manifest, &["--no-deps"])?;
        Ok(Self {
            manifest: manifest.to_owned(),
            tools: Rc::clone(tools),
            members: members(&metadata["packages"]).map(Package::new).map(Rc::new).collect(),
            default_members: metadata["workspace_default_members"].clone(),
            selected: Vec::new(),
            trees: Default::default(),
            graph: OnceCell::new(),
        })
    }

    /// The packages that `-p`, `--workspace` and `--exclude` name, or else Cargo's default.
    pub fn asked_for(&self) -> Result<Vec<Rc<Package>>, Message> {
        let build = &self.tools.build;
        if build.package.is_empty() && build.exclude.is_empty() {
            let is_default = |it: &Package| members(&self.default_members).any(|id| *id == *it.id);
            let members = self.members.iter().filter(|it| build.workspace || is_default(it));
            return Ok(members.cloned().collect());
        }
        let mut arguments = vec!["--depth=0".to_owned()];
        arguments.extend(build.workspace.then(|| "--workspace".to_owned()));
        arguments.extend(build.package.iter().map(|spec| format!("--package={spec}")));
        arguments.extend(build.exclude.iter().map(|spec| format!("--exclude={spec}")));
        let named = self.tree(&arguments).map_err(|it| refusal("select the packages", &it))?;
        let package = |built: &Built| {
            let member = self.members.iter().find(|it| it.spec == built.spec).cloned();
            member.or_else(|| self.packages().find(|it| it.spec == built.spec).map(Rc::new))
        };
        Ok(named.iter().filter_map(package).collect())
    }

    /// A feature that none of them has is a wrong call, whether or not the code tests any.
    pub fn select(&mut self, packages: &[Rc<Package>]) -> Result<(), Message> {
        self.selected = packages.to_vec();
        if self.tools.build.features().next().is_some() {
            let built = self.built(false).map_err(|it| refusal("resolve the features", &it))?;
            self.trees[0] = built.into();
        }
        Ok(())
    }

    /// Those that Cargo turns on when it builds the selected packages.
    pub fn features(&self, package: &Package, is_auxiliary: bool) -> &[String] {
        let tree = self.trees[usize::from(is_auxiliary)].get_or_init(|| {
            let built = self.built(is_auxiliary);
            self.tools.or_warn(built, "Cargo cannot resolve the features, so all are off")
        });
        tree.iter().find(|built| built.spec == package.spec).map_or(&[], |built| &built.features)
    }

    /// `cargo metadata` would give each package the features that any member or test wants of it.
    fn built(&self, is_auxiliary: bool) -> Result<Vec<Built>, String> {
        let edges = if is_auxiliary { "normal,build,dev" } else { "normal" };
        let mut arguments = vec![format!("--edges={edges}")];
        arguments.extend(self.selected.iter().map(|it| format!("--package={}", it.id)));
        arguments.extend(self.tools.target().map(|target| format!("--target={target}")));
        let build = &self.tools.build;
        arguments.extend(build.features().map(|name| format!("--features={name}")));
        arguments.extend(build.all_features.then(|| "--all-features".to_owned()));
        arguments.extend(build.no_default_features.then(|| "--no-default-features".to_owned()));
        self.tree(&arguments)
    }

    fn tree(&self, arguments: &[String]) -> Result<Vec<Built>, String> {
        let mut cargo = self.tools.cargo("tree", &self.manifest);
        let tree = answer(cargo.args(["--prefix=none", "--format={f} {p}"]).args(arguments))?;
        let built = |line: &str| {
            let mut words = line.split(' ');
            let features = words.next()?.split_terminator(',').map(str::to_owned).collect();
            let spec = format!("{}@{}", words.next()?, words.next()?.strip_prefix('v')?);
            Some(Built { spec, features })
        };
        Ok(tree.lines().filter_map(built).collect())
    }

    /// The dependency that the code of `user` knows as `name`, wherever it comes from.
    pub fn dependency(&self, user: &Package, name: &str) -> Option<Rc<Package>> {
        if !user.has_dependencies || ["std", "core", "alloc"].contains(&name) {
            return None;
        }
        let node = members(&self.graph()["resolve"]["nodes"]).find(|it| it["id"] == *user.id)?;
        let id = &members(&node["deps"]).find(|it| it["name"] == name)?["pkg"];
        self.packages().find(|package| *id == *package.id).map(Rc::new)
    }

    fn packages(&self) -> impl Iterator<Item = Package> {
        members(&self.graph()["packages"]).map(Package::new)
    }

    /// With every optional dependency, but none that only another platform would download.
    fn graph(&self) -> &Value {
        self.graph.get_or_init(|| {
            let graph = self.tools.platform().and_then(|platform| {
                let arguments = ["--all-features", "--filter-platform", &platform];
                metadata(&self.tools, &self.manifest, &arguments)
            });
            self.tools.or_warn(graph, "Cargo cannot resolve the dependencies, so none is read")
        })
    }
}

fn metadata(tools: &Tools, manifest: &Path, arguments: &[&str]) -> Result<Value, String> {
    let mut cargo = tools.cargo("metadata", manifest);
    let json = answer(cargo.arg("--format-version=1").args(arguments))?;
    serde_json::from_str(&json).map_err(|error| error.to_string())
}

pub fn refusal(task: &str, complaint: &str) -> Message {
    Message::error(format!("Cargo cannot {task}")).quoting(complaint)
}

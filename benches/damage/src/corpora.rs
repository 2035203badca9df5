//! Files of the size that a person edits. Those of C and JSON are cut from huge ones.

use std::collections::BTreeSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use support::lua_files;
use tablature::Span;
use tablature_examples::c11::{C11, Scopes};

use crate::{C, File, Json, Language, Lua, Token};

/// About the size of the average Lua file.
const C_BYTES: usize = 8000;
const JSON_BYTES: RangeInclusive<usize> = 1000..=16_000;

pub struct Corpora {
    corpus: PathBuf,
    json: PathBuf,
}

impl Corpora {
    /// Takes the two directories from a program's arguments.
    pub fn new(arguments: &mut impl Iterator<Item = String>) -> Self {
        let mut directory = || arguments.next().expect("start this through `benches/run`").into();
        Self { corpus: directory(), json: directory() }
    }

    pub fn lua(&self) -> Vec<File> {
        let texts = lua_files(&self.corpus.join("lua"));
        texts.iter().filter_map(|text| File::new::<Lua>("", text)).collect()
    }

    /// Every file of one of the corpus's directories, in the order of their names.
    pub fn texts(&self, directory: &str) -> Vec<String> {
        let entries = fs::read_dir(self.corpus.join(directory)).expect("a fetched directory");
        let paths: BTreeSet<_> = entries.map(|it| it.expect("a readable entry").path()).collect();
        paths.iter().map(|path| read(path)).collect()
    }

    /// Runs of whole declarations, each after a `typedef` for every type name that it uses.
    pub fn c(&self) -> Vec<File> {
        let text = read(&self.corpus.join("sqlite3-preprocessed.c"));
        let mut types = type_names(&text).into_iter().peekable();
        let (mut files, mut start) = (Vec::new(), 0);
        for end in declaration_ends(&text) {
            if end - start >= C_BYTES {
                let used = std::iter::from_fn(|| types.next_if(|span| span.end <= end));
                let names: BTreeSet<_> = used.map(|span| &text[span]).collect();
                let prelude: String =
                    names.iter().map(|name| format!("typedef struct {name} {name};\n")).collect();
                files.push(File::new::<C>(&prelude, &text[start..end]).expect("a valid piece"));
                start = end;
            }
        }
        files
    }

    /// The largest objects and arrays that are small enough, from the two files that are indented.
    pub fn json(&self) -> Vec<File> {
        let mut files = Vec::new();
        for name in ["citm_catalog.json", "twitter.json"] {
            let text = read(&self.json.join(name));
            let pieces = containers(&text).into_iter().map(|span| dedented(&text[span]));
            files.extend(pieces.filter_map(|piece| File::new::<Json>("", &piece)));
        }
        files
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The ends of the lines on which a declaration or a function ends, outside all braces.
fn declaration_ends(text: &str) -> Vec<usize> {
    let (mut depth, mut ends) = (0, Vec::new());
    for Token { span, .. } in C::tokens(text).expect("valid C") {
        let spelling = &text[span];
        depth += i32::from(spelling == "{") - i32::from(spelling == "}");
        if depth == 0 && matches!(spelling, ";" | "}") && text[span.end..].starts_with('\n') {
            ends.push(span.end + 1);
        }
    }
    ends
}

/// Only the parser knows which names stand for types.
fn type_names(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    C11::translation_unit(&mut Scopes::default())
        .trace(|step| {
            if step.is_shift() && step.name() == "a type name" {
                spans.extend(step.span());
            }
        })
        .parse(text)
        .expect("valid C");
    spans
}

fn containers(text: &str) -> Vec<Span> {
    let (mut open, mut found) = (Vec::new(), Vec::<Span>::new());
    for token in Json::tokens(text).expect("valid JSON") {
        match &text[token.span] {
            "{" | "[" => open.push(token.span.start),
            "}" | "]" => {
                let span = Span::new(open.pop().expect("valid JSON"), token.span.end);
                if JSON_BYTES.contains(&span.len()) {
                    found.truncate(found.partition_point(|inner| inner.start < span.start));
                    found.push(span);
                }
            }
            _ => {}
        }
    }
    found
}

/// Moves a container left, until its closer begins a line as its opener does.
fn dedented(container: &str) -> String {
    let last = container.lines().next_back().unwrap_or_default();
    let margin = &last[..last.len() - last.trim_start().len()];
    container.lines().flat_map(|line| [line.strip_prefix(margin).unwrap_or(line), "\n"]).collect()
}

//! Lossless syntax trees against tree-sitter's: on valid text, and on text as it is while being typed.

mod heap;
mod js;
mod lua;
mod subject;
mod typing;
mod valid;

use damage::{Corpora, File};

use subject::Subject;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let corpora = Corpora::new(&mut arguments);
    let filters: Vec<_> = arguments.collect();
    run::<lua::Lua>(&corpora, &filters);
    run::<js::JavaScript>(&corpora, &filters);
}

fn agreed<S: Subject>(mut files: Vec<File>) -> Vec<File> {
    let (name, count) = (S::NAME, files.len());
    files.retain(|file| valid::is_agreed::<S>(&file.text));
    eprintln!("syntax: all contenders agree on {} of {count} files in {name}", files.len());
    assert!(files.len() * 10 >= count * 9, "too few files are left");
    files
}

fn run<S: Subject>(corpora: &Corpora, filters: &[String]) {
    let chosen = |row: String| filters.iter().any(|it| row.starts_with(it)).then_some(row);
    let (name, files) = (S::NAME, agreed::<S>(S::files(corpora)));
    let texts: Vec<_> = files.iter().map(|file| file.text.as_str()).collect();
    if let Some(row) = chosen(format!("syntax/build/{name}")) {
        valid::build::<S>(&row, &texts);
    }
    if let Some(row) = chosen(format!("syntax/offset/{name}")) {
        valid::offset::<S>(&row, &texts);
    }
    if let Some(row) = chosen(format!("syntax/memory/{name}")) {
        valid::memory::<S>(&row, &texts);
    }
    for (size, bytes) in [("small", 100_000), ("large", 1_000_000)] {
        if let Some(row) = chosen(format!("syntax/linear/{name}/{size}")) {
            valid::linear::<S>(&row, &texts, bytes);
        }
    }
    let mut edited = None;
    for (kind, damage) in typing::KINDS {
        if let Some(row) = chosen(format!("syntax/typing/{name}/{kind}")) {
            let files = edited.get_or_insert_with(|| agreed::<S>(S::edited_files(corpora)));
            typing::measure::<S>(&row, files, damage);
        }
    }
}

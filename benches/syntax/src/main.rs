//! Lossless syntax trees against tree-sitter's: on valid text, and on text as it is while being typed.

mod heap;
mod lua;
mod subject;
mod typing;
mod valid;

use damage::Corpora;

use subject::Subject;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let corpora = Corpora::new(&mut arguments);
    let filters: Vec<_> = arguments.collect();
    run::<lua::Lua>(&corpora, &filters);
}

fn run<S: Subject>(corpora: &Corpora, filters: &[String]) {
    let chosen = |row: String| filters.iter().any(|it| row.starts_with(it)).then_some(row);
    let (name, mut files) = (S::NAME, S::files(corpora));
    let count = files.len();
    files.retain(|file| valid::is_agreed::<S>(&file.text));
    eprintln!("syntax: all contenders agree on {} of {count} files in {name}", files.len());
    assert!(files.len() * 10 >= count * 9, "too few files are left");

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
    for (kind, damage) in typing::KINDS {
        if let Some(row) = chosen(format!("syntax/typing/{name}/{kind}")) {
            typing::measure::<S>(&row, &files, damage);
        }
    }
}

//! The workloads.

use std::fs;
use std::path::{Path, PathBuf};

use support::{Document, Random, lua_files};

pub struct Inputs {
    pub corpus: PathBuf,
    pub json: PathBuf,
}

impl Inputs {
    pub fn sqlite(&self) -> Vec<Document> {
        read(&self.corpus.join("sqlite3.c"))
    }

    pub fn bare_sqlite(&self) -> Vec<Document> {
        read(&self.corpus.join("sqlite3-no-comments.c"))
    }

    pub fn preprocessed_sqlite(&self) -> Vec<Document> {
        read(&self.corpus.join("sqlite3-preprocessed.c"))
    }

    pub fn canada(&self) -> Vec<Document> {
        read(&self.json.join("canada.json"))
    }

    pub fn citm(&self) -> Vec<Document> {
        read(&self.json.join("citm_catalog.json"))
    }

    pub fn twitter(&self) -> Vec<Document> {
        read(&self.json.join("twitter.json"))
    }

    pub fn lua(&self) -> Vec<Document> {
        lua_files(&self.corpus.join("lua")).into_iter().map(Document::new).collect()
    }

    pub fn layered(&self) -> Vec<Document> {
        vec![Document::new(layered_program(1 << 20))]
    }

    pub fn tiny(&self) -> Vec<Document> {
        vec![Document::new("let area = (width + 2) * scale - 1;")]
    }
}

fn read(path: &Path) -> Vec<Document> {
    let text = fs::read_to_string(path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    vec![Document::new(text)]
}

/// A seeded random program of at least `size` bytes.
pub fn layered_program(size: usize) -> String {
    let (mut random, mut program) = (Random(1), String::new());
    while program.len() < size {
        program += &statement(&mut random, 0);
    }
    program
}

const NAMES: [&str; 12] = [
    "i",
    "n",
    "x",
    "len",
    "left",
    "item",
    "index",
    "count",
    "width",
    "result",
    "buffer",
    "max_depth",
];
/// Arithmetic and comparisons are listed more than once, as they are the most common in programs.
const OPERATORS: [&str; 24] = [
    "||", "&&", "&&", "|", "^", "&", "==", "==", "!=", "<", "<", ">", "<<", ">>", "+", "+", "+",
    "+", "-", "-", "-", "*", "*", "/",
];

fn statement(random: &mut Random, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let block = |random: &mut Random| {
        let body: String = (0..=random.below(4)).map(|_| statement(random, depth + 1)).collect();
        format!("{{\n{body}{indent}}}")
    };
    let value = expression(random, 0);
    match random.below(if depth < 3 { 12 } else { 9 }) {
        0..6 => format!("{indent}let {} = {value};\n", random.pick(&NAMES)),
        6..8 => format!("{indent}{}({value});\n", random.pick(&NAMES)),
        8 => format!("{indent}return {value};\n"),
        9 => format!("{indent}if {value} {}\n", block(random)),
        10 => format!("{indent}if {value} {} else {}\n", block(random), block(random)),
        _ => format!("{indent}while {value} {}\n", block(random)),
    }
}

fn expression(random: &mut Random, depth: usize) -> String {
    let mut text = operand(random, depth);
    while random.below(2) == 0 {
        text += &format!(" {} {}", random.pick(&OPERATORS), operand(random, depth));
    }
    text
}

fn operand(random: &mut Random, depth: usize) -> String {
    let name = random.pick(&NAMES);
    match random.below(if depth < 3 { 16 } else { 12 }) {
        0..8 => name.to_string(),
        8..11 => random.below(200).to_string(),
        11 => format!("{}{name}", random.pick(&["-", "!"])),
        12 => format!("({})", expression(random, depth + 1)),
        13 => format!("{name}()"),
        14 => format!("{name}({})", expression(random, depth + 1)),
        _ => {
            format!("{name}({}, {})", expression(random, depth + 1), expression(random, depth + 1))
        }
    }
}

//! Inputs.

use std::fs;
use std::path::Path;

/// A text followed by the two NULs that flex and re2c want, so that nobody has to copy it.
pub struct Document(String);

impl Document {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into() + "\0\0")
    }

    #[inline]
    pub fn text(&self) -> &str {
        &self.0[..self.0.len() - 2]
    }

    /// The text with its NULs.
    #[inline]
    pub fn padded(&mut self) -> &mut str {
        &mut self.0
    }
}

/// The files of a directory that a `&str` lexer can read, in order of name and without `#!` lines.
pub fn lua_files(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).expect("the Lua files, which `benches/run` fetches");
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let texts = paths.iter().filter_map(|path| fs::read_to_string(path).ok());
    texts.map(|text| if text.starts_with('#') { format!("--{text}") } else { text }).collect()
}

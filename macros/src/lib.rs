//! The procedural macros of Tablature. Use them through the `tablature` crate.

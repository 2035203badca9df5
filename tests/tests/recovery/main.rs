//! `errors`, `recover` and `try_recover`, through the public API.

#![forbid(unsafe_code)]

mod finishing;
#[path = "../../languages/mod.rs"]
mod languages;
mod mending;
mod properties;
mod scripts;

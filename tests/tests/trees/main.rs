//! `#[tree]`, through the public API.

#![forbid(unsafe_code)]

mod calculator;
mod direct;

//! `grammar!` and the parsers that it makes, through the public API.

#![forbid(unsafe_code)]

mod calculator;
mod conditions;
mod headers;
mod memory;
mod mid_rule;
mod readings;
mod shorthand;
mod spans;
mod support;
mod templates;

//! `grammar!` and the parsers that it makes, through the public API.

#![forbid(unsafe_code)]

mod accepts;
mod agreement;
mod allocations;
mod calculator;
mod conditions;
mod declared;
mod deep_errors;
mod error_alternatives;
mod expansion;
mod fail;
mod failed_actions;
mod found;
mod frames;
mod headers;
#[path = "../../languages/mod.rs"]
mod languages;
mod large_stacks;
mod memory;
mod mid_rule;
mod mistakes;
mod notes;
mod push;
mod readings;
mod repair;
mod right_recursion;
mod shorthand;
mod spans;
mod support;
mod surroundings;
mod templates;
mod written_out;

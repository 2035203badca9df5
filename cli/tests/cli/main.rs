//! The command, run as users run it.

mod against_flex;
mod agreement;
mod browser;
mod check;
mod context;
mod earley;
mod finding;
mod flex;
mod forks;
mod forks_against_earley;
mod generate;
mod import;
mod lalrpop;
mod manual;
mod migration;
mod notes;
mod parse;
mod report;
mod support;
mod trees;

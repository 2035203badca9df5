//! The command, run as users run it.

mod import;
mod support;

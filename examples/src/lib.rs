//! Example languages, one module each. The programs in `examples/` run them.
//!
//! None of them recurses over its input, so no text can overflow the stack.

pub mod arrows;
pub mod c11;
pub mod calc;
mod comment;
pub mod infer;
pub mod js;
pub mod json;
pub mod json_lines;
pub mod lua;
pub mod minijava;
pub mod python;
pub mod shell;
pub mod straight_line;

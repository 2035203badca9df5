//! The syntax of ECMAScript 2022 (ECMA-262, 13th edition), with the additions of its annex B.
//!
//! The grammar builds the tree, and [`early_errors`] finds what the standard leaves to checks
//! after its grammar. These checks are left out:
//!
//! - All that need scopes: a variable, parameter, private name or export that is declared twice,
//!   and a private name or export that is not declared.
//! - The pattern of a regular expression. Its flags are checked.
//! - That a string which names an import or export has no lone surrogate.
//!
//! Scripts and modules share one lexer, so `a <!--b` is refused in a module, as an HTML comment.

mod checks;
mod grammar;
mod spelling;
mod token;

use tablature::tree::Tree;

pub use checks::{EarlyError, early_errors};
pub use grammar::*;
pub use token::Token;

/// What a text is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Script,
    Module,
}

impl Goal {
    pub fn of_file(name: &str) -> Self {
        let is_module = name.ends_with(".mjs") || name.ends_with(".module.js");
        if is_module { Self::Module } else { Self::Script }
    }
}

/// The tree of any text, with its syntax errors.
pub fn parse(source: &str, goal: Goal) -> Tree<Js> {
    match goal {
        Goal::Script => Js::script().tree(source),
        Goal::Module => Js::module().tree(source),
    }
}

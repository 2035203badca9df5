//! Runs lexers and parsers from their declarations: on the runtime's own scanner and tables, or
//! by Earley's algorithm.

pub mod borrowed;
pub mod builder;
pub mod checker;
pub mod earley;
pub mod external;
mod fault;
pub mod scanner;
pub mod tree;

pub use fault::Fault;

//! Errors in rustc's style, written straight to a formatter so that nothing allocates.
//!
//! Every program that shows an error links this code, and none runs it often. So what has several
//! callers is `#[inline(never)]`.

#[cfg(feature = "alloc")]
mod lines;
mod position;
mod rendered;
mod report;
mod snippet;
#[cfg(feature = "alloc")]
mod tally;
mod terminal;
mod text;
mod underline;
mod widths;
mod window;

#[cfg(feature = "alloc")]
pub use lines::Lines;
pub use position::Position;
pub use rendered::Rendered;
pub use report::Report;
#[cfg(feature = "alloc")]
pub(crate) use tally::Tally;
pub(crate) use terminal::Excerpt;

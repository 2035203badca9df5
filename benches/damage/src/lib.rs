//! What `advice` and `recovery` share: real files, their parsers, and seeded damage.

mod corpora;
mod file;
mod languages;
mod trials;

pub use corpora::Corpora;
pub use file::{Change, Class, File, Token};
pub use languages::{C, Json, Language, Lua, Recovered};
pub use trials::{invalid_copies, record_share, record_times, timed};

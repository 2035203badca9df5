//! Support shared by the test programs in `tests/`.

pub mod allocations;
pub mod bnf;
pub mod random;

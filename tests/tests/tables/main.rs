//! The LR tables, and what the macro says about their conflicts.

mod against_canonical;
mod cases;

//! The LR tables, and what the macro says about their conflicts.

mod against_bison;
mod against_canonical;
mod analysis;
mod cases;
mod cured;
mod endless;
mod examples;
mod fixes;
mod limits;
mod messages;
mod support;

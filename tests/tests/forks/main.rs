//! Conflicts that later text settles.

#![forbid(unsafe_code)]

mod entries;
mod readings;

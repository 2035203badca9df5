//! Patterns to minimal DFAs.

//! Example languages, one module each. The programs in `examples/` run them.

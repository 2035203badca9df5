//! One small program for each mistake, with the compile error that it gets.

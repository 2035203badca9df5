//! Support shared by the test programs in `tests/`.

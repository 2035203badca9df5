//! The mode that a lexer is in.

/// What a change of mode alters, apart from the stack itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Modes {
    pub current: u8,
    pub pushes: u8,
    /// Whether `push_mode` failed, and that is yet to be reported.
    pub has_overflowed: bool,
}

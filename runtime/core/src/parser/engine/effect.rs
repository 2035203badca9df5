//! What comes of an operation, or of a step.

use crate::parser::automaton::Terminal;
use crate::parser::error::grammar::Grammar;

/// What an operation gives. Actions cannot make an `Ok`, so they can only return early to fail.
pub type Performed<G> = Result<Done, <G as Grammar>::ActionError>;

pub struct Done(pub(super) Effect);

#[derive(Clone, Copy)]
pub(super) enum Effect {
    Reduced,
    /// An empty production was reduced, which may have filled the stack.
    Grown,
    /// A fused operation took the lookahead.
    Consumed,
    /// The index of the first guard that held, if any did.
    Guarded(Option<usize>),
    Converted,
    /// The lookahead's text is no payload for a token of this kind.
    Inconvertible(Terminal),
}

/// The parse is over: it was accepted, or cannot go on. The engine's `ending` says which.
pub struct Ended;

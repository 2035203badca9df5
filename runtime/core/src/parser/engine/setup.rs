//! What an entry point hands to a parse.

use super::actions::Actions;
use super::driver::{Driver, Tracer};
use super::stack::Stack;
use super::values::Marker;
use crate::parser::automaton::Tables;

const DEFAULT_MAX_DEPTH: usize = 10_000;

/// Invariant: the value of the entry point's rule, under these actions, is an `O`.
pub struct Setup<A, O, W> {
    actions: A,
    pub(super) entry_point: usize,
    output: Marker<O>,
    tracer: W,
    pub(crate) max_depth: usize,
}

impl<A, O> Setup<A, O, ()> {
    /// # Safety
    /// The actions must give the entry point's rule the type that `output` stands for.
    #[inline(always)]
    pub unsafe fn new(actions: A, entry_point: usize, output: Marker<O>) -> Self {
        Self { actions, entry_point, output, tracer: (), max_depth: DEFAULT_MAX_DEPTH }
    }
}

impl<'s, A: Actions<'s>, O, W: Tracer<'s>> Setup<A, O, W> {
    #[inline(always)]
    pub(crate) fn with_tracer<T>(self, tracer: T) -> Setup<A, O, T> {
        let Self { actions, entry_point, output, max_depth, .. } = self;
        Setup { actions, entry_point, output, tracer, max_depth }
    }

    #[inline(always)]
    pub(super) fn stack(&self, tables: &'static Tables<'static>) -> Stack<A::Grammar, A::Values> {
        Stack::new(tables, self.entry_point, self.max_depth)
    }

    #[inline(always)]
    pub(super) fn driver(self, recovers: bool) -> (Driver<A, W>, Marker<O>) {
        let Self { actions, tracer, output, .. } = self;
        (Driver { actions, tracer, is_acting: true, awaits_guards: recovers, recovers }, output)
    }
}

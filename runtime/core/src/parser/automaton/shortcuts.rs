//! Keeps questions about a deep stack from each costing a walk down it.
//!
//! Trying a token makes the reductions that it would cause, and under right recursion those reach
//! the bottom. So each walk leaves links between some of the spots that it passes, and the next one
//! for that terminal follows them, with path compression. A link holds until the stack changes
//! below the spot that it starts from.

#[cfg(feature = "alloc")]
use {
    alloc::collections::BTreeMap,
    core::cell::{Cell, RefCell},
};

use super::id::{Nonterminal, Terminal};

/// A point in the walk of a terminal, just after a reduction that left only real symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub depth: usize,
    pub last: Nonterminal,
    pub terminal: Terminal,
    /// What the tables' questions could ask of.
    pub answers: u64,
}

/// [`Shortcuts`] as a trait, so that a program that keeps none links none of their code.
pub trait Leap {
    /// Starts to remember walks. Until then nothing is allocated.
    fn wake(&self);

    /// Learns that `previous` leads to `here`, and gives the furthest spot that this is known to lead to.
    fn leap(&self, previous: Option<Spot>, here: Spot) -> Spot;
}

/// Without an allocator it remembers nothing, as the stack cannot outgrow its inline room.
#[derive(Default)]
pub struct Shortcuts {
    #[cfg(feature = "alloc")]
    is_awake: Cell<bool>,
    #[cfg(feature = "alloc")]
    links: RefCell<BTreeMap<Spot, Spot>>,
}

#[cfg(feature = "alloc")]
impl Shortcuts {
    #[inline]
    pub fn get(&self) -> Option<&dyn Leap> {
        Some(self)
    }

    #[inline(always)]
    pub fn is_empty(&mut self) -> bool {
        self.links.get_mut().is_empty()
    }

    /// Notes that only the lowest `depth` symbols of the stack are as they were.
    #[cold]
    pub fn keep_to(&mut self, depth: usize) {
        let links = self.links.get_mut();
        while let Some(last) = links.last_entry().filter(|last| last.key().depth > depth) {
            last.remove();
        }
    }
}

#[cfg(feature = "alloc")]
impl Leap for Shortcuts {
    fn wake(&self) {
        self.is_awake.set(true);
    }

    fn leap(&self, previous: Option<Spot>, here: Spot) -> Spot {
        let mut links = self.links.borrow_mut();
        let mut end = here;
        while let Some(&next) = links.get(&end) {
            end = next;
        }
        let mut passed = here;
        while passed != end {
            passed = links.insert(passed, end).unwrap_or(end);
        }
        if let Some(previous) = previous.filter(|_| self.is_awake.get()) {
            links.insert(previous, end);
        }
        end
    }
}

#[cfg(not(feature = "alloc"))]
impl Shortcuts {
    pub fn get(&self) -> Option<&dyn Leap> {
        None
    }

    #[inline(always)]
    pub fn is_empty(&mut self) -> bool {
        true
    }

    pub fn keep_to(&mut self, _: usize) {}
}

//! Keeps errors on a deep stack from each costing a walk down it.
//!
//! Trying a token makes the reductions that it would cause, and under right recursion those reach
//! the bottom. So each walk leaves links between some of the spots that it passes, and the next one
//! for that terminal follows them, with path compression. A link holds until the stack changes
//! below the spot that it starts from.

#![allow(missing_docs)]

#[cfg(feature = "alloc")]
use {alloc::collections::BTreeMap, core::cell::RefCell};

use crate::parser::simulate::Leap;
#[cfg(feature = "alloc")]
use crate::parser::simulate::Spot;

/// Without an allocator it remembers nothing, as the inline stack is short.
#[derive(Default)]
pub struct Shortcuts {
    is_on: bool,
    #[cfg(feature = "alloc")]
    links: RefCell<BTreeMap<Spot, Spot>>,
}

impl Shortcuts {
    /// Called at an error, so that valid input allocates nothing.
    #[inline]
    pub fn turn_on(&mut self) {
        self.is_on = true;
    }
}

#[cfg(feature = "alloc")]
impl Shortcuts {
    #[inline]
    pub fn get(&self) -> Option<&dyn Leap> {
        self.is_on.then_some(self)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.links.borrow().is_empty()
    }

    /// Notes that only the lowest `depth` symbols of the stack are as they were.
    #[inline]
    pub fn keep_to(&mut self, depth: usize) {
        let links = self.links.get_mut();
        while let Some(last) = links.last_entry().filter(|last| last.key().depth > depth) {
            last.remove();
        }
    }
}

#[cfg(feature = "alloc")]
impl Leap for Shortcuts {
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
        if let Some(previous) = previous {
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

    pub fn is_empty(&self) -> bool {
        true
    }

    pub fn keep_to(&mut self, _: usize) {}
}

//! Counts what Rust code allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Usage {
    pub allocations: usize,
    /// The most bytes that were held at once.
    pub peak: usize,
    held: usize,
}

thread_local! {
    /// `None` while nothing is measured.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

fn count(freed: usize, taken: usize) {
    USAGE.set(USAGE.get().map(|Usage { allocations, peak, held }| {
        let held = held + taken - freed;
        Usage { allocations: allocations + usize::from(taken > 0), peak: peak.max(held), held }
    }));
}

struct Counting;

// SAFETY: every call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// `job` must free nothing that it did not allocate.
pub fn usage<T>(job: impl FnOnce() -> T) -> Usage {
    USAGE.set(Some(Usage { allocations: 0, peak: 0, held: 0 }));
    drop(std::hint::black_box(job()));
    USAGE.take().expect("no measure within another")
}

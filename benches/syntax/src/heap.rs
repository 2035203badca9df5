//! The heap that a value holds, in Rust or in tree-sitter. Blocks count as `malloc` sizes them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;

thread_local! {
    /// `None` while nothing is measured, so that timings pay only for one test.
    static HELD: Cell<Option<isize>> = const { Cell::new(None) };
}

/// # Safety
/// The block must be null or a live one from `malloc`.
#[inline]
unsafe fn count<T>(block: *mut T, sign: isize) -> *mut T {
    if let Some(held) = HELD.get() {
        // SAFETY: the caller vouches for the block.
        HELD.set(Some(held + sign * unsafe { libc::malloc_usable_size(block.cast()) } as isize));
    }
    block
}

struct Counting;

// SAFETY: every call goes on to `System` unchanged, whose blocks are those of `malloc`.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { count(System.alloc(layout), 1) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { count(System.alloc_zeroed(layout), 1) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { count(System.realloc(count(block, -1), layout, size), 1) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(count(block, -1), layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
    unsafe { count(libc::malloc(size), 1) }
}

unsafe extern "C" fn calloc(items: usize, size: usize) -> *mut c_void {
    unsafe { count(libc::calloc(items, size), 1) }
}

unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    unsafe { count(libc::realloc(count(block, -1), size), 1) }
}

unsafe extern "C" fn free(block: *mut c_void) {
    unsafe { libc::free(count(block, -1)) }
}

/// The bytes that `make` leaves allocated, until its result is dropped.
pub fn held_by<T>(make: impl FnOnce() -> T) -> f64 {
    // SAFETY: there is one thread, and both the hooks and the defaults are the C library's allocator.
    unsafe {
        tree_sitter::set_allocator(Some(tree_sitter::Allocator { malloc, calloc, realloc, free }));
    }
    HELD.set(Some(0));
    let value = std::hint::black_box(make());
    let held = HELD.get();
    drop(value);
    assert_eq!(HELD.take(), Some(0), "the count misses some calls");
    // SAFETY: as above.
    unsafe { tree_sitter::set_allocator(None) };
    held.unwrap_or(0) as f64
}

//! What ten times the input costs, also where a lexer that backs up would be quadratic.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use race::{Race, Sum, best_times, layered_program};
use support::{Document, record};
use with_tablature::{backing_up, json, layered};

const SMALL: usize = 1_000_000;

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + size);
        unsafe { System.realloc(pointer, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn run(race: &Race) {
    let row = |name, job, text: fn(usize) -> String| {
        if race.is_chosen(name) {
            measure(name, job, text);
        }
    };
    row("linear/comments", backing_up::count, |size| "/* ".repeat(size / 3));
    row("linear/pairs", backing_up::count, |size| "x".repeat(size));
    row("linear/json", json::parse, |size| {
        format!("[{}0]", r#"{"a": [1, null]}, "#.repeat(size / 18))
    });
    row("linear/layered", layered::parse, |size| layered_program(SMALL).repeat(size / SMALL));
}

fn measure(row: &str, job: Sum, text: fn(usize) -> String) {
    let mut documents = [SMALL, 10 * SMALL].map(|size| Document::new(text(size)));
    let before = ALLOCATED.get();
    for document in &mut documents {
        job(document).expect("a valid input");
    }
    record(row, "allocated", (ALLOCATED.get() - before) as f64);
    let times = best_times(2, |index| job(&mut documents[index]));
    record(row, "growth", times[1] / times[0]);
}

//! What ten times the input costs, also where a lexer that backs up would be quadratic.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use race::{Contender, best_times, layered_program};
use support::Document;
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

pub fn run() {
    println!("\nTablature on {SMALL} bytes, and on ten times as many.");
    println!("{:<32}{:>12}{:>24}", "", "time ratio", "bytes allocated");
    row("lex `/* /* /* ...`", backing_up::count, |size| "/* ".repeat(size / 3));
    row("lex `xxxx...`", backing_up::count, |size| "x".repeat(size));
    row("parse JSON", json::parse, |size| {
        format!("[{}0]", r#"{"a": [1, null]}, "#.repeat(size / 18))
    });
    row("parse the layered language", layered::parse, |size| {
        layered_program(SMALL).repeat(size / SMALL)
    });
}

fn row(name: &str, contender: Contender, text: fn(usize) -> String) {
    let mut documents = [SMALL, 10 * SMALL].map(|size| Document::new(text(size)));
    let [small, large] = documents.each_mut().map(|document| {
        let before = ALLOCATED.get();
        contender(document).expect("a valid input");
        ALLOCATED.get() - before
    });
    let times = best_times(2, |index| contender(&mut documents[index]));
    println!("{name:<32}{:>12.1}{:>24}", times[1] / times[0], format!("{small} and {large}"));
}

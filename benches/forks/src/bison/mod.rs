//! The grammars of `entries` and `script` under Bison's `%glr-parser`.

use std::ffi::c_int;

use support::Document;

unsafe extern "C" {
    fn entries_glr(text: *const u8, sum: &mut u64) -> c_int;
    fn script_glr(text: *const u8, sum: &mut u64) -> c_int;
}

pub fn entries(document: &mut Document) -> Option<u64> {
    let mut sum = 0;
    // SAFETY: the text ends in a NUL, at which the scanner stops.
    (unsafe { entries_glr(document.padded().as_ptr(), &mut sum) } != 0).then_some(sum)
}

pub fn script(document: &mut Document) -> Option<u64> {
    let mut sum = 0;
    // SAFETY: as above.
    (unsafe { script_glr(document.padded().as_ptr(), &mut sum) } != 0).then_some(sum)
}

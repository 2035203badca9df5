//! Adds to a rule's list.

use alloc::vec::Vec;

/// As `Vec::push`, but by value. That takes the list's address, so the list would be copied out of
/// its slot and back for each item.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    let length = list.len();
    if length == list.capacity() {
        // Four is what `Vec` itself begins with, by a longer way.
        list =
            if length == 0 && size_of::<T>() <= 1024 { Vec::with_capacity(4) } else { grown(list) };
    }
    // SAFETY: there is room for one more item, which is written before it is counted.
    unsafe {
        list.as_mut_ptr().add(length).write(item);
        list.set_len(length + 1);
    }
    list
}

#[inline(never)]
fn grown<T>(mut list: Vec<T>) -> Vec<T> {
    list.reserve(1);
    list
}

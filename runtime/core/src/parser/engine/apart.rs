//! Runs a share of a large grammar's actions in a function of its own, which compiles faster.

use core::mem::ManuallyDrop;
use core::ptr;

#[inline(never)]
pub fn apart<R>(actions: impl FnOnce() -> R) -> R {
    actions()
}

/// Gives `actions` copies, so that the hot loop can keep the originals in registers.
#[inline(always)]
pub fn apart_on_copies<M, L, R>(
    machine: &mut M,
    lookahead: &mut L,
    actions: impl FnOnce(&mut M, &mut L) -> R,
) -> R {
    with_copy(
        machine,
        #[inline(always)]
        |machine| {
            with_copy(
                lookahead,
                #[inline(always)]
                |lookahead| apart(|| actions(machine, lookahead)),
            )
        },
    )
}

#[inline(always)]
fn with_copy<T, R>(home: &mut T, work: impl FnOnce(&mut T) -> R) -> R {
    struct Loan<'a, T> {
        home: &'a mut T,
        copy: &'a mut T,
    }

    impl<T> Drop for Loan<'_, T> {
        #[inline(always)]
        fn drop(&mut self) {
            // SAFETY: the value was moved out of `home`, and the copy is never used or dropped again.
            unsafe { ptr::write(self.home, ptr::read(self.copy)) }
        }
    }

    // SAFETY: `home` stays borrowed, and is filled again on return and on a panic.
    let mut copy = ManuallyDrop::new(unsafe { ptr::read(home) });
    let loan = Loan { home, copy: &mut *copy };
    work(loan.copy)
}

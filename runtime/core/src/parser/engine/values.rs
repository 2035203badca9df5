//! The union of all the types that a parser's stack holds.
//!
//! Generated code makes one [`Marker`] for each type, and moves values only through markers. So the
//! compiler sees that a slot is read as it was written, inferred types and lifetimes included.

use core::marker::PhantomData;
use core::mem::{ManuallyDrop, needs_drop};

/// Stands for exactly the type `T`.
pub struct Marker<T>(PhantomData<fn(T) -> T>);

impl<T> Marker<T> {
    pub const NEW: Self = Self(PhantomData);

    /// That of a type which cannot be spelt. The closure is never called.
    #[inline(always)]
    pub fn like(_: impl FnOnce() -> T) -> Self {
        Self::NEW
    }

    /// For the closure of [`like`](Self::like).
    pub fn witness(self) -> T {
        unreachable!()
    }

    #[inline(always)]
    pub fn checked(self, value: T) -> T {
        value
    }

    #[inline(always)]
    pub fn one(self) -> Marker<One<T>> {
        Marker::NEW
    }

    #[inline(always)]
    pub fn or<U>(self, _: Marker<U>) -> Marker<Or<T, U>> {
        Marker::NEW
    }
}

impl<T> Clone for Marker<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Marker<T> {}

#[repr(transparent)]
pub struct One<T>(T);

/// `repr(C)` puts every type of the tree at offset 0.
#[repr(C)]
pub union Or<A, B> {
    _first: ManuallyDrop<A>,
    _second: ManuallyDrop<B>,
}

/// A tree of types, numbered from left to right.
pub trait Values {
    const COUNT: usize;
    const NEEDS_DROP: bool;

    /// # Safety
    /// `value` must hold a value of type number `index`, which nobody uses afterwards.
    unsafe fn drop(index: usize, value: *mut Self);
}

impl<T> Values for One<T> {
    const COUNT: usize = 1;
    const NEEDS_DROP: bool = needs_drop::<T>();

    #[inline]
    unsafe fn drop(_: usize, value: *mut Self) {
        // SAFETY: the caller gives up a `T`, and `One` is transparent.
        unsafe { value.drop_in_place() }
    }
}

impl<A: Values, B: Values> Values for Or<A, B> {
    const COUNT: usize = A::COUNT + B::COUNT;
    const NEEDS_DROP: bool = A::NEEDS_DROP || B::NEEDS_DROP;

    #[inline]
    unsafe fn drop(index: usize, value: *mut Self) {
        // SAFETY: both halves are at offset 0, and the index picks the one that is live.
        unsafe {
            match index.checked_sub(A::COUNT) {
                None => A::drop(index, value.cast()),
                Some(index) => B::drop(index, value.cast()),
            }
        }
    }
}

//! A growing array that starts inline.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// Forks have passed a limit: that of their work or, without an allocator, the inline room.
pub struct Exhausted;

pub struct Pile<T, const N: usize> {
    inline: [T; N],
    length: usize,
    #[cfg(feature = "alloc")]
    rest: Vec<T>,
}

impl<T: Default, const N: usize> Default for Pile<T, N> {
    #[inline]
    fn default() -> Self {
        Self {
            inline: core::array::from_fn(|_| T::default()),
            length: 0,
            #[cfg(feature = "alloc")]
            rest: Vec::new(),
        }
    }
}

impl<T: Default, const N: usize> Pile<T, N> {
    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Gives the index of `item`.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<u32, Exhausted> {
        match self.inline.get_mut(self.length) {
            Some(place) => *place = item,
            #[cfg(feature = "alloc")]
            None if self.length < i32::MAX as usize => self.rest.push(item),
            None => return Err(Exhausted),
        }
        self.length += 1;
        Ok(self.length as u32 - 1)
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.length = self.length.checked_sub(1)?;
        let inline = self.inline.get_mut(self.length).map(core::mem::take);
        #[cfg(feature = "alloc")]
        let inline = inline.or_else(|| self.rest.pop());
        inline
    }

    /// Inline items beyond `length` stay until they are overwritten.
    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
        #[cfg(feature = "alloc")]
        self.rest.truncate(length.saturating_sub(N));
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        (0..self.length as u32).map(|index| &self[index])
    }
}

impl<T, const N: usize> Index<u32> for Pile<T, N> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        #[cfg(feature = "alloc")]
        if let Some(beyond) = (index as usize).checked_sub(N) {
            return &self.rest[beyond];
        }
        &self.inline[index as usize]
    }
}

impl<T, const N: usize> IndexMut<u32> for Pile<T, N> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        #[cfg(feature = "alloc")]
        if let Some(beyond) = (index as usize).checked_sub(N) {
            return &mut self.rest[beyond];
        }
        &mut self.inline[index as usize]
    }
}

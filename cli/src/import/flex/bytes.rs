//! Sets of bytes.

use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bytes([u128; 2]);

impl Bytes {
    pub const NONE: Self = Self([0; 2]);
    /// Those beyond ASCII.
    pub const WIDE: Self = Self([0, u128::MAX]);

    pub fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::NONE;
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte >> 7)] |= 1 << (byte & 127));
        set
    }

    pub fn holds(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 127) & 1 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.holds(byte))
    }

    pub fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The one member, if there is just one.
    pub fn only(self) -> Option<u8> {
        (self.len() == 1).then(|| self.iter().next())?
    }

    /// With both cases of each letter.
    pub fn folded(self) -> Self {
        self | Self::of(self.iter().filter(u8::is_ascii_alphabetic).map(|letter| letter ^ 0x20))
    }
}

impl BitOr for Bytes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitAnd for Bytes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        !(!self | !other)
    }
}

impl Not for Bytes {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(u128::not))
    }
}

//! Checksums that depend on every token and on the shape of the tree, yet cost next to nothing.
//! `contenders/c/src/checksum.h` has the same in C.

use std::hash::{Hash, Hasher};

#[inline(always)]
pub fn mix(first: u64, second: u64) -> u64 {
    first.rotate_left(5).wrapping_add(second)
}

#[inline(always)]
pub fn binary(left: u64, operator: u64, right: u64) -> u64 {
    mix(mix(left, operator), right)
}

/// Adds a token's kind, its end and the length of its payload to `sum`.
#[inline(always)]
pub fn sum_token(sum: u64, kind: u64, end: usize, payload: usize) -> u64 {
    mix(sum, kind + (end + payload) as u64)
}

/// The index of a token's variant. It compiles to one read of the tag.
#[inline(always)]
pub fn kind<T>(token: &T) -> u64 {
    let mut index = Index(0);
    std::mem::discriminant(token).hash(&mut index);
    index.finish()
}

struct Index(u64);

impl Hasher for Index {
    #[inline(always)]
    fn write_isize(&mut self, index: isize) {
        self.0 = index as u64;
    }

    fn write(&mut self, _: &[u8]) {
        unreachable!("a discriminant is an `isize`")
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// The checksum of all that a lexer yields. One loop serves logos and Tablature.
#[macro_export]
macro_rules! sum_tokens {
    ($lexer:expr) => {{
        let (mut lexer, mut sum) = ($lexer, 0);
        while let Some(token) = lexer.next() {
            let token = token.ok()?;
            let payload = token.text(&lexer).len();
            sum = $crate::sum_token(sum, $crate::kind(&token), lexer.span().end, payload);
        }
        Some(sum)
    }};
}

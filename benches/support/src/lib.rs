//! What the contenders and the measuring programs share.

mod checksum;
mod document;

use std::io::BufRead;

pub use checksum::{binary, kind, mix, sum_token};
pub use document::{Document, lua_files};

/// The CPU time that this thread has used, which other processes disturb less than a wall clock.
#[cfg(feature = "clock")]
pub fn cpu_time() -> std::time::Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is valid for a write.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0, "no CPU clock");
    std::time::Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Hands one figure to `benches/run`.
pub fn record(row: &str, measure: &str, value: f64) {
    println!("{row}\t{measure}\t{value}");
}

/// Seeded random numbers, from a linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}

/// The place just after the first `]==]` with `level` signs. Every Rust lexer for Lua calls this.
#[inline]
pub fn long_bracket_end(text: impl AsRef<[u8]>, level: usize) -> Option<usize> {
    let mut rest = text.as_ref();
    // This is the standard library's one way to `memchr` in bytes.
    while rest.skip_until(b']').ok()? > 0 {
        let signs = rest.iter().take_while(|&&byte| byte == b'=').count();
        if signs == level && rest.get(level) == Some(&b']') {
            return Some(text.as_ref().len() - rest.len() + level + 1);
        }
    }
    None
}

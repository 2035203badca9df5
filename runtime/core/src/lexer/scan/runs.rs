//! Skips the bytes over which a state loops, sixteen at a time where the machine can.

use super::near_the_end;
use crate::lexer::tables::Tables;

/// The first position from `position` on at which `tables.runs[index]` does not go on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip(tables: &Tables, index: usize, input: &[u8], mut position: usize) -> usize {
    let run = &tables.runs[index];
    if !matches!(run.ranges, []) {
        let stays = |byte: u8| stays(tables, index, byte);
        if run.is_often_empty {
            match input.get(position) {
                Some(&byte) if stays(byte) => position += 1,
                _ => return position,
            }
        }
        // Most runs end in the first vector, so it is kept clear of the loop's set-up.
        if let Some((bytes, mut rest)) = input.get(position..).and_then(<[u8]>::split_first_chunk) {
            if let Some(offset) = vector::first_outside(bytes, run.ranges, stays) {
                return position + offset;
            }
            position += bytes.len();
            while let Some((bytes, after)) = rest.split_first_chunk() {
                if let Some(offset) = vector::first_outside(bytes, run.ranges, stays) {
                    return position + offset;
                }
                (rest, position) = (after, position + bytes.len());
            }
        }
        near_the_end();
    }
    while position < input.len() && stays(tables, index, input[position]) {
        position += 1;
    }
    position
}

#[inline(always)]
fn stays(tables: &Tables, index: usize, byte: u8) -> bool {
    tables.stays[byte as usize][index >> 3] >> (index & 7) & 1 != 0
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8,
    };

    #[inline(always)]
    pub fn first_outside(
        bytes: &[u8; 16],
        ranges: &[(u8, u8, u8)],
        _: impl Fn(u8) -> bool,
    ) -> Option<usize> {
        // SAFETY: SSE2 is enabled, and the load reads the 16 bytes of `bytes`.
        let exits = unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            let mut outside = _mm_set1_epi8(-1);
            for &(bit, first, extent) in ranges {
                let bytes = _mm_or_si128(bytes, _mm_set1_epi8(bit as i8));
                // SSE2 compares signed bytes, so each range is moved to start at -128.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(128u8.wrapping_sub(first) as i8));
                let beyond = _mm_cmpgt_epi8(moved, _mm_set1_epi8((extent ^ 128) as i8));
                outside = _mm_and_si128(outside, beyond);
            }
            _mm_movemask_epi8(outside)
        };
        (exits != 0).then(|| exits.trailing_zeros() as usize)
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod vector {
    use core::arch::aarch64::{
        vandq_u8, vcgtq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
        vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
    };

    #[inline(always)]
    pub fn first_outside(
        bytes: &[u8; 16],
        ranges: &[(u8, u8, u8)],
        _: impl Fn(u8) -> bool,
    ) -> Option<usize> {
        // SAFETY: NEON is enabled, and the load reads the 16 bytes of `bytes`.
        let exits = unsafe {
            let bytes = vld1q_u8(bytes.as_ptr());
            let mut outside = vdupq_n_u8(u8::MAX);
            for &(bit, first, extent) in ranges {
                let bytes = vorrq_u8(bytes, vdupq_n_u8(bit));
                let beyond = vcgtq_u8(vsubq_u8(bytes, vdupq_n_u8(first)), vdupq_n_u8(extent));
                outside = vandq_u8(outside, beyond);
            }
            // Narrowing leaves four bits for each byte.
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(outside))))
        };
        (exits != 0).then(|| exits.trailing_zeros() as usize / 4)
    }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
)))]
mod vector {
    /// By table, which still saves testing each byte for the end of the input.
    #[inline(always)]
    pub fn first_outside(
        bytes: &[u8; 8],
        _: &[(u8, u8, u8)],
        stays: impl Fn(u8) -> bool,
    ) -> Option<usize> {
        bytes.iter().position(|&byte| !stays(byte))
    }
}

#[cfg(test)]
mod tests {
    use super::vector::first_outside;

    /// Whichever version the target has must find every byte, in every lane, as the definition does.
    #[test]
    fn vectors_agree_with_single_bytes() {
        let sets: [&[(u8, u8, u8)]; 4] = [
            &[(0, b'0', 9), (0, b'_', 0), (0x20, b'a', 25)],
            &[(0, b'#', 0xFE), (0, b'0', 0)],
            &[(0, b'0', 0x4F), (0, 0x90, 0x70)],
            &[(0, 0, 0xFF)],
        ];
        for ranges in sets {
            let stays = |byte: u8| {
                ranges
                    .iter()
                    .any(|&(bit, first, extent)| (byte | bit).wrapping_sub(first) <= extent)
            };
            for (byte, lane) in (0..=255).flat_map(|byte| (0..16).map(move |lane| (byte, lane))) {
                let bytes =
                    core::array::from_fn(
                        |at| if at == lane || at == lane + 2 { byte } else { b'0' },
                    );
                assert_eq!(
                    first_outside(&bytes, ranges, stays),
                    bytes.iter().position(|&byte| !stays(byte))
                );
            }
        }
    }
}

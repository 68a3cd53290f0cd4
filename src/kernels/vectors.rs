//! What the kernels with a word in each byte lane share.

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

/// Words in flight, one in each byte of a vector.
pub(crate) const LANES: usize = 32;
/// Words are read this many letters at a time, so their lengths are multiples of it.
pub(crate) const GROUP: usize = 16;

pub(super) type Lanes = [u8; LANES];

/// 255 in the lanes where `a` equals `b`, and 0 elsewhere.
#[inline(always)]
pub(super) fn equal<S: Simd>(simd: S, a: u8x32<S>, b: u8x32<S>) -> u8x32<S> {
    bytemuck::cast::<_, Lanes>(simd.as_array_mask8x32(simd.simd_eq_u8x32(a, b))).simd_into(simd)
}

/// The array of `$item` for each `$i` of the list. A loop would go through memory.
macro_rules! unrolled {
    ($i:ident in [$($k:literal)*] => $item:expr) => {
        [$({ let $i = $k; $item }),*]
    };
}
pub(super) use unrolled;

/// Lane l of vector t is `rows[l * stride + t]`.
#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, rows: &[u8], stride: usize) -> [u8x32<S>; GROUP] {
    // With these in hand, the compiler needs no check for each row.
    let stride = stride as u32 as usize;
    let rows = &rows[..(LANES - 1) * stride + GROUP];
    let row = |l: usize| *rows[l * stride..].first_chunk::<GROUP>().expect("each lane has a group");
    interleave(
        simd,
        #[inline(always)]
        |i| simd.combine_u8x16(row(i).simd_into(simd), row(i + GROUP).simd_into(simd)),
    )
}

/// Two 16 × 16 transpositions side by side. Interleaving row i with row i + 8 rotates the eight
/// bits of a byte's (row, column) address by one, so four rounds swap row and column. After the
/// first round each half goes on alone, and fits the registers.
#[inline(always)]
pub(super) fn interleave<S: Simd>(simd: S, row: impl Fn(usize) -> u8x32<S>) -> [u8x32<S>; GROUP] {
    let rows = unrolled!(i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => row(i));
    let halves = unrolled!(half in [0 1] => {
        let v = unrolled!(i in [0 1 2 3 4 5 6 7] => zip(simd, rows[i], rows[i + 8], half));
        round(simd, round(simd, round(simd, v)))
    });
    unrolled!(i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => halves[i / 8][i % 8])
}

#[inline(always)]
fn round<S: Simd>(simd: S, v: [u8x32<S>; 8]) -> [u8x32<S>; 8] {
    unrolled!(i in [0 1 2 3 4 5 6 7] => zip(simd, v[i / 2], v[i / 2 + 4], i % 2))
}

/// In each 16 bytes, the low (0) or the high (1) `half` of `a` and `b`, byte by byte in turn.
#[inline(always)]
fn zip<S: Simd>(simd: S, a: u8x32<S>, b: u8x32<S>, half: usize) -> u8x32<S> {
    let (a, b) = (simd.split_u8x32(a), simd.split_u8x32(b));
    if half == 0 {
        simd.combine_u8x16(simd.zip_low_u8x16(a.0, b.0), simd.zip_low_u8x16(a.1, b.1))
    } else {
        simd.combine_u8x16(simd.zip_high_u8x16(a.0, b.0), simd.zip_high_u8x16(a.1, b.1))
    }
}

/// Fetches what will be read next, a little at each step of a loop that has other work.
pub(super) struct Ahead<'a> {
    bytes: &'a [u8],
    at: usize,
    step: usize,
}

impl<'a> Ahead<'a> {
    /// The loop has about that many `steps`.
    #[inline(always)]
    pub fn new(bytes: &'a [u8], steps: usize) -> Self {
        Self { bytes, at: 0, step: (bytes.len() >> steps.max(1).ilog2()).min(128) }
    }

    #[inline(always)]
    pub fn fetch(&mut self) {
        prefetch(self.bytes, self.at);
        prefetch(self.bytes, self.at + 64);
        self.at += self.step;
    }
}

/// Hints that `bytes[i]` will be read soon. It need not exist.
#[inline(always)]
#[allow(unsafe_code, unused_variables, reason = "only x86-64 has a stable way to say this")]
pub(super) fn prefetch(bytes: &[u8], i: usize) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address reads nothing.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(i).cast());
    }
}

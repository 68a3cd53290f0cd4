//! From a word as it is stored to its letters, a byte each. Compilers make slow code of this.

use super::{Integer, Kernel, vectorised};

/// Writes the letters of `word`, which numbers the `n` generators from `first`, to `out`, and 0 for
/// each `pad`. It says no if there is another integer, and also where it has no quick way.
#[inline]
pub(crate) fn letters<T: Integer>(word: &[T], first: u8, n: u8, pad: Option<u8>, out: &mut [u8]) -> bool {
    let stored = bytemuck::cast_slice(word);
    let are_bytes = match (size_of::<T>(), Kernel::current()) {
        (1, _) if T::wrap(255).wide() == 255 => {
            out.copy_from_slice(stored);
            true
        }
        #[cfg(target_arch = "x86_64")]
        (size @ 2.., Kernel::Avx2(cpu)) if word.len() >= 32 => low_bytes(cpu, stored, size, out),
        _ => false,
    };
    are_bytes && renumber(out, first, n, pad)
}

fn renumber(bytes: &mut [u8], first: u8, n: u8, pad: Option<u8>) -> bool {
    let (has_pad, pad) = (pad.is_some(), pad.unwrap_or(0));
    if first == 1 && !has_pad {
        return are_letters(bytes, n.into());
    }
    n > vectorised(
        #[inline(always)]
        || {
            let mut highest = 0;
            for byte in bytes {
                let kept = u8::from(has_pad & (*byte == pad)).wrapping_sub(1);
                let index = byte.wrapping_sub(first);
                (*byte, highest) = (index.wrapping_add(1) & kept, highest.max(index & kept));
            }
            highest
        },
    )
}

/// Whether all of `word`, which is of `u8` or `u16`, is in 1…n.
#[inline]
pub(crate) fn are_letters<L: Integer>(word: &[L], n: u32) -> bool {
    let highest = vectorised(
        #[inline(always)]
        || word.iter().fold(L::default(), |highest, c| highest.max(L::wrap(c.low().wrapping_sub(1)))),
    );
    highest.low() < n || word.is_empty()
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// Writes the low byte of each of at least 32 integers, and says whether the others are all 0.
    fn low_bytes(cpu: Avx2, stored: &[u8], size: usize, out: &mut [u8]) -> bool {
        use std::arch::x86_64::*;

        use bytemuck::{cast, pod_read_unaligned};

        use super::vectors::prefetch;
        /// The bytes that are fetched before they are needed.
        const AHEAD: usize = 2048;
        let (mut seen, last) = (_mm256_setzero_si256(), out.len() - 32);
        // A pack works in each half of a vector, so the results need putting in order.
        let quads = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
        let pairs = cast([[0u8, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15]; 2]);
        let (half, join) = (|a, b| _mm256_packs_epi32(a, b), |a, b| _mm256_packus_epi16(a, b));
        macro_rules! each_32 {
            ($size:literal, $v:ident => $bytes:expr) => {
                for i in (0..out.len()).step_by(32).map(|i| i.min(last)) {
                    let part = &stored[$size * i..][..$size * 32];
                    (0..$size / 2).for_each(|line| prefetch(part, 64 * line + AHEAD));
                    let $v: [__m256i; $size] = pod_read_unaligned(part);
                    seen = $v.iter().fold(seen, |seen, &v| _mm256_or_si256(seen, v));
                    out[i..i + 32].copy_from_slice(&cast::<__m256i, [u8; 32]>($bytes));
                }
            };
        }
        match size {
            2 => each_32!(2, v => _mm256_permute4x64_epi64::<0xd8>(join(v[0], v[1]))),
            4 => {
                each_32!(4, v => _mm256_permutevar8x32_epi32(join(half(v[0], v[1]), half(v[2], v[3])), quads))
            }
            _ => each_32!(8, v => {
                let low = half(half(v[0], v[1]), half(v[2], v[3]));
                let high = half(half(v[4], v[5]), half(v[6], v[7]));
                _mm256_shuffle_epi8(_mm256_permute4x64_epi64::<0xd8>(join(low, high)), pairs)
            }),
        }
        let high_bytes: u64 = match size {
            2 => 0xff00_ff00_ff00_ff00,
            4 => 0xffff_ff00_ffff_ff00,
            _ => !0xff,
        };
        _mm256_testz_si256(seen, cast([high_bytes; 4])) == 1
    }
);

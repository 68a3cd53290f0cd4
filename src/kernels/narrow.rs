//! From a word as it is stored to its letters, in one or two bytes each. Compilers make slow code of this.

use super::{Integer, Kernel, vectorised};

/// Writes the letters of `word`, which numbers the `n` generators from `first`, to `out`, and 0 for
/// each `pad`. It says no if there is another integer, and also where it has no quick way.
#[inline]
pub(crate) fn letters<T: Integer, L: Integer>(
    word: &[T],
    first: u32,
    n: u32,
    pad: Option<T>,
    out: &mut [L],
) -> bool {
    let (stored, greatest) = (bytemuck::cast_slice(word), L::wrap(u32::MAX).wide());
    if size_of::<L>() > 2 || pad.is_some_and(|pad| pad.wide() > greatest) {
        return false;
    }
    let fit = match (size_of::<T>(), Kernel::current()) {
        (size, _) if size == size_of::<L>() && T::wrap(u32::MAX).wide() == greatest => {
            bytemuck::cast_slice_mut::<L, u8>(out).copy_from_slice(stored);
            true
        }
        #[cfg(target_arch = "x86_64")]
        (size, Kernel::Avx2(cpu)) if size > size_of::<L>() && size_of_val(out) >= 32 => {
            low_parts(cpu, stored, (size, size_of::<L>()), bytemuck::cast_slice_mut(out))
        }
        _ => false,
    };
    fit && renumber(out, first, n, pad.map(|pad| L::wrap(pad.low())))
}

fn renumber<L: Integer>(word: &mut [L], first: u32, n: u32, pad: Option<L>) -> bool {
    let (has_pad, pad) = (pad.is_some(), pad.unwrap_or_default());
    if first == 1 && !has_pad {
        return are_letters(word, n);
    }
    let highest = vectorised(
        #[inline(always)]
        || {
            let mut highest = L::default();
            for c in word {
                let kept = u32::from(has_pad & (*c == pad)).wrapping_sub(1);
                let index = c.low().wrapping_sub(first);
                (*c, highest) = (L::wrap(index.wrapping_add(1) & kept), highest.max(L::wrap(index & kept)));
            }
            highest
        },
    );
    highest.low() < n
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
    /// Writes the low part of each integer, at least 32 bytes in all, and says whether the rest are
    /// all 0. `sizes` are the bytes of an integer and of a part.
    fn low_parts(cpu: Avx2, stored: &[u8], sizes: (usize, usize), out: &mut [u8]) -> bool {
        use std::arch::x86_64::*;

        use bytemuck::{cast, pod_read_unaligned};

        use super::vectors::prefetch;
        /// The bytes that are fetched before they are needed.
        const AHEAD: usize = 2048;
        let (mut seen, last) = (_mm256_setzero_si256(), out.len() - 32);
        let (half, join) = (|a, b| _mm256_packus_epi32(a, b), |a, b| _mm256_packus_epi16(a, b));
        // A pack works in each half of a vector, so the results need putting in order.
        let eights = |v| _mm256_permute4x64_epi64::<0xd8>(v);
        let fours = |v| _mm256_permutevar8x32_epi32(v, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
        let twos = cast([[0u8, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15]; 2]);
        macro_rules! each_vector {
            ($v:ident[$count:literal] => $packed:expr) => {
                for i in (0..out.len()).step_by(32).map(|i| i.min(last)) {
                    let part = &stored[$count * i..][..$count * 32];
                    (0..$count / 2).for_each(|line| prefetch(part, 64 * line + AHEAD));
                    let $v: [__m256i; $count] = pod_read_unaligned(part);
                    seen = $v.iter().fold(seen, |seen, &v| _mm256_or_si256(seen, v));
                    out[i..i + 32].copy_from_slice(&cast::<__m256i, [u8; 32]>($packed));
                }
            };
        }
        match sizes {
            (2, _) => each_vector!(v[2] => eights(join(v[0], v[1]))),
            (4, 2) => each_vector!(v[2] => eights(half(v[0], v[1]))),
            (4, _) => each_vector!(v[4] => fours(join(half(v[0], v[1]), half(v[2], v[3])))),
            (_, 2) => each_vector!(v[4] => fours(half(half(v[0], v[1]), half(v[2], v[3])))),
            _ => each_vector!(v[8] => {
                let low = half(half(v[0], v[1]), half(v[2], v[3]));
                let high = half(half(v[4], v[5]), half(v[6], v[7]));
                _mm256_shuffle_epi8(eights(join(low, high)), twos)
            }),
        }
        let high_bytes = match sizes.0 {
            2 => _mm256_set1_epi16(-1 << 8),
            4 => _mm256_set1_epi32(-1 << (8 * sizes.1)),
            _ => _mm256_set1_epi64x(-1 << (8 * sizes.1)),
        };
        _mm256_testz_si256(seen, high_bytes) == 1
    }
);

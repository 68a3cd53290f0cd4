//! The action on many strands, when the state has few [boundaries](super::boundaries) left.
//!
//! A boundary waits for one letter, and then for the next, so following it is a byte search.

use fearless_simd::prelude::*;
use smallvec::SmallVec;

use super::boundaries::spread;
use super::vectors::prefetch;
use super::{Kernel, with_simd};

/// Letters looked at in one step, and what a step costs in letters of the other kernels.
const WINDOW: usize = 128;
const STEP: usize = 12;

/// The letters that move the boundaries of `f`.
pub(super) fn boundaries(f: &[i32]) -> impl Iterator<Item = usize> {
    let m = f.len();
    (1..=m).filter(move |&c| f[c - 1] != if c == m { f[0] + m as i32 } else { f[c] })
}

/// Whether `f` has so few boundaries that a search is the quickest way through a random word.
pub(crate) fn suits(kernel: Kernel, f: &[i32]) -> bool {
    let (m, count) = (f.len(), 1 + f.iter().zip(&f[1..]).filter(|(a, b)| a != b).count());
    let count = count - usize::from(f[m - 1] == f[0] + m as i32);
    // In a random word a boundary moves once in m letters.
    kernel.lane_capacity() > 0 && count * STEP * (m + WINDOW) <= m * WINDOW
}

/// Applies the letters of `word` to `f`, which [`suits`], and says so. If the boundaries move so
/// often that going letter by letter would be quicker, `f` stays as it was.
pub(crate) fn act(kernel: Kernel, f: &mut [i32], word: &[u8]) -> bool {
    let mut moved: SmallVec<[(usize, usize); 32]> = boundaries(f).map(|c| (c, c)).collect();
    let is_done = with_simd!(kernel, simd => follow(simd, f.len(), word, &mut moved));
    if is_done {
        spread(f, moved.into_iter());
    }
    is_done
}

/// Takes the boundaries through the word, unless they move too often.
#[inline(always)]
fn follow<S: Simd>(simd: S, m: usize, word: &[u8], moved: &mut [(usize, usize)]) -> bool {
    let mut search = Search { m, word, steps: word.len() / STEP };
    for boundaries in moved.chunks_mut(3) {
        let mut cursors = [Cursor::default(); 3];
        let cursors = &mut cursors[..boundaries.len()];
        cursors.iter_mut().zip(&*boundaries).for_each(|(cursor, boundary)| cursor.letter = boundary.0);
        // A step waits for the one before, so several boundaries take little longer than one.
        match cursors.len() {
            3 => search.together::<S, 3>(simd, cursors),
            2 => search.together::<S, 2>(simd, cursors),
            _ => {}
        }
        for (cursor, (_, place)) in cursors.chunks_mut(1).zip(boundaries) {
            search.together::<S, 1>(simd, cursor);
            if search.steps == 0 {
                return false;
            }
            let Cursor { mut letter, at, moves } = cursor[0];
            *place += moves;
            for &c in &word[at..] {
                if usize::from(c) == letter {
                    (letter, *place) = (search.after(letter), *place + 1);
                }
            }
        }
    }
    true
}

/// The letter that a boundary waits for, how far it has read, and how often it has moved.
#[derive(Clone, Copy, Default)]
struct Cursor {
    letter: usize,
    at: usize,
    moves: usize,
}

struct Search<'a> {
    m: usize,
    word: &'a [u8],
    /// The steps that the search may still take.
    steps: usize,
}

impl Search<'_> {
    #[inline(always)]
    fn after(&self, letter: usize) -> usize {
        if letter == self.m { 1 } else { letter + 1 }
    }

    /// Advances K cursors until one is near the end. No branch depends on where a letter is found.
    #[inline(always)]
    fn together<S: Simd, const K: usize>(&mut self, simd: S, cursors: &mut [Cursor]) {
        let mut own: [Cursor; K] = cursors.try_into().expect("K of them");
        'word: while self.steps > 0 {
            self.steps = self.steps.saturating_sub(K);
            for Cursor { letter, at, moves } in &mut own {
                let Some(window) = self.word.get(*at..).and_then(<[u8]>::first_chunk::<WINDOW>) else {
                    break 'word;
                };
                // The next piece of the word is fetched meanwhile.
                prefetch(window, self.word.len());
                prefetch(window, self.word.len() + 64);
                let (awaited, mut found) = (simd.splat_u8x32(*letter as u8), 0u128);
                for (k, &part) in window.as_chunks::<32>().0.iter().enumerate() {
                    let hits = simd.simd_eq_u8x32(part.simd_into(simd), awaited);
                    found |= u128::from(simd.to_bitmask_mask8x32(hits)) << (32 * k);
                }
                *at += (found.trailing_zeros() as usize + 1).min(WINDOW);
                *letter = std::hint::select_unpredictable(found != 0, self.after(*letter), *letter);
                *moves += usize::from(found != 0);
            }
        }
        cursors.copy_from_slice(&own);
    }
}

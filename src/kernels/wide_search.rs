//! The [search](super::search) for letters of 16 bits.
//!
//! With so many strands, a boundary moves only once in several hundred letters. So each boundary goes through
//! the word at a fixed stride, in which no step waits for the one before, and a move is a rare branch.

use smallvec::SmallVec;

use super::boundaries::spread;
use super::search::boundaries;
use super::vectors::prefetch;
use super::{Kernel, vectorised};

/// Letters looked at in one step.
const WINDOW: usize = 128;
/// The letters that all boundaries go through before any goes further. They fit the first cache.
const CHUNK: usize = 1 << 13;
/// In letters of the other kernels, what a step costs, and what a move does.
const STEP: usize = 8;
const MOVE: usize = 64;

/// Whether `f` has so few boundaries that a search is the quickest way through a random word.
pub(crate) fn suits(kernel: Kernel, f: &[i32]) -> bool {
    let m = f.len();
    // In a random word a boundary moves once in m letters.
    let most = m * WINDOW / (STEP * m + MOVE * WINDOW);
    // Most states have far more, and then only their first entries are looked at.
    kernel.lane_capacity() > 0 && boundaries(f).nth(most).is_none()
}

/// Applies the letters of `word` to `f`, which [`suits`], and says so. `f` stays as it was if the boundaries
/// move so often that going letter by letter would be quicker, or if a letter is not from 1 to `n`.
pub(crate) fn act(f: &mut [i32], n: u16, word: &[u16]) -> bool {
    let m = f.len();
    let mut moved: SmallVec<[(usize, usize); 32]> = boundaries(f).map(|c| (c, c)).collect();
    // A load that lies in two cache lines takes twice as long, so the windows start where a line does.
    let (head, rest) = word.split_at((word.as_ptr().addr().wrapping_neg() % 64 / 2).min(word.len()));
    // Each boundary fetches its share of the next chunk, so that the memory is never idle.
    let share = (2 * WINDOW).div_ceil(moved.len());
    for chunk in [head].into_iter().chain(rest.chunks(CHUNK)) {
        if !super::narrow::are_letters(chunk, n.into()) {
            return false;
        }
        let mut moves_left = 2 * CHUNK / MOVE;
        for (k, (_, place)) in moved.iter_mut().enumerate() {
            let (letter, fetched) = (((*place - 1) % m + 1) as u16, 2 * CHUNK + k * share * (CHUNK / WINDOW));
            let moves = vectorised(
                #[inline(always)]
                || follow(chunk, (letter, m), moves_left, (fetched, share)),
            );
            let Some(moves) = moves else { return false };
            (*place, moves_left) = (*place + moves, moves_left.saturating_sub(moves));
        }
    }
    spread(f, moved.into_iter());
    true
}

/// How often the boundary that waits for `letter` moves in `chunk`, unless that is more than about `most`. At each
/// step it fetches `share` bytes, from byte `fetched` of the chunk on.
#[inline(always)]
fn follow(
    chunk: &[u16],
    (mut letter, m): (u16, usize),
    most: usize,
    (mut fetched, share): (usize, usize),
) -> Option<usize> {
    let after = |letter: u16| if usize::from(letter) == m { 1 } else { letter.wrapping_add(1) };
    let ((windows, rest), mut moves) = (chunk.as_chunks::<WINDOW>(), 0);
    let has = |window: &[u16; WINDOW], letter| window.iter().fold(false, |found, &c| found | (c == letter));
    let mut windows = windows.iter();
    while let Some(window) = windows.find(
        #[inline(always)]
        |window| {
            prefetch(bytemuck::cast_slice(chunk), fetched);
            if share > 64 {
                (1..4).for_each(|line| prefetch(bytemuck::cast_slice(chunk), fetched + 64 * line));
            }
            fetched += share;
            has(window, letter)
        },
    ) {
        let mut from = 0;
        loop {
            // The places before `from` wrap round, and so count as far away.
            let distances =
                window.iter().zip(0u16..).map(|(&c, i)| if c == letter { i.wrapping_sub(from) } else { !0 });
            let distance = distances.fold(!0, u16::min);
            if usize::from(distance) >= WINDOW {
                break;
            }
            (letter, from, moves) = (after(letter), from + distance + 1, moves + 1);
            if !has(window, letter) {
                break;
            }
        }
        if moves > most {
            return None;
        }
    }
    for &c in rest {
        if c == letter {
            (letter, moves) = (after(letter), moves + 1);
        }
    }
    Some(moves)
}

//! The action of a long word, by following the boundaries of its state.
//!
//! The letter c changes the state only if the entries c − 1 and c differ, and then moves that
//! boundary one place to the right. Boundaries merge and never split, and a random word soon leaves
//! few. The word is cut into 32 pieces, one in each byte lane. A step is four operations for each
//! boundary that is left, whatever the letters are.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u8x32;
use smallvec::SmallVec;

use super::vectors::{GROUP, LANES, Lanes, equal, prefetch, transpose, unrolled};
use super::{Kernel, with_simd};

/// Letters of a lane that are transposed at a time. A boundary's moves in them fit a byte.
pub(crate) const BLOCK: usize = 192;
/// How far ahead each lane is fetched.
const AHEAD: usize = 4 * BLOCK;

/// One boundary of each lane.
#[derive(Clone, Copy)]
struct Slot {
    /// The letter that moves it next.
    letters: Lanes,
    /// Where it started, from 1 to m; the last such place, if several have merged.
    starts: Lanes,
    /// Where it is, on the universal cover.
    places: [u32; LANES],
}

pub(crate) struct Boundaries {
    m: u8,
    n: u8,
    slots: Vec<Slot>,
    /// The number of slots that each lane uses. The rest hold nothing of meaning.
    counts: Lanes,
}

impl Boundaries {
    /// The empty word in each lane, on `m` strands with the letters 1…n.
    pub fn new(m: u8, n: u8) -> Self {
        let slot = |b: u8| Slot { letters: [b; LANES], starts: [b; LANES], places: [b.into(); LANES] };
        Self { m, n, slots: (1..=m).map(slot).collect(), counts: [m; LANES] }
    }

    /// The boundaries of the lane that has the most, which decides the cost of a letter.
    pub fn most(&self) -> usize {
        self.slots.len()
    }

    /// Reads `length` letters in each lane, a multiple of [`GROUP`]; lane l starts at
    /// `rows[l * stride]`. Says whether all were letters. `kernel` must have vectors.
    pub fn advance(&mut self, kernel: Kernel, rows: &[u8], stride: usize, length: usize) -> bool {
        with_simd!(kernel, simd => self.advance_with(simd, rows, stride, length))
    }

    #[inline(always)]
    fn advance_with<S: Simd>(&mut self, simd: S, rows: &[u8], stride: usize, length: usize) -> bool {
        let mut pieces = Pieces { simd, rows, stride, m: self.m, highest: simd.splat_u8x32(0) };
        let blocks = (0..length).step_by(BLOCK).map(|start| start..length.min(start + BLOCK));
        // Each step of a boundary waits for the step before, which leaves the processor idle if the
        // boundaries are few. So those are followed during the transposition, which fills the gaps.
        match &mut self.slots[..] {
            slots @ [_] => pieces.follow::<1>(blocks, slots),
            slots @ [_, _] => pieces.follow::<2>(blocks, slots),
            slots @ [_, _, _] => pieces.follow::<3>(blocks, slots),
            slots => {
                let mut columns = [[pieces.highest; 2]; BLOCK];
                for block in blocks {
                    let columns = &mut columns[..block.len()];
                    for (at, group) in block.step_by(GROUP).zip(columns.as_chunks_mut::<GROUP>().0) {
                        *group = pieces.columns(at);
                    }
                    let (fours, rest) = slots.as_chunks_mut::<4>();
                    for slots in fours {
                        follow::<S, 4>(simd, columns, slots);
                    }
                    match rest.len() {
                        0 => {}
                        1 => follow::<S, 1>(simd, columns, rest),
                        2 => follow::<S, 2>(simd, columns, rest),
                        _ => follow::<S, 3>(simd, columns, rest),
                    }
                }
            }
        }
        Lanes::from(pieces.highest).iter().all(|&index| index < self.n)
    }

    /// Keeps one of each set of boundaries that have met.
    pub fn merge(&mut self) {
        for (l, count) in self.counts.iter_mut().enumerate() {
            let (slots, mut kept) = (&mut self.slots[..usize::from(*count)], 0);
            let round = slots[0].places[l] + u32::from(self.m);
            for s in 0..slots.len() {
                let (letter, start, place) = (slots[s].letters[l], slots[s].starts[l], slots[s].places[l]);
                let next = slots.get(s + 1).map_or(round, |next| next.places[l]);
                let slot = &mut slots[kept];
                (slot.letters[l], slot.starts[l], slot.places[l]) = (letter, start, place);
                kept += usize::from(place != next);
            }
            *count = kept as u8;
        }
        self.slots.truncate(self.counts.iter().copied().max().unwrap_or(0).into());
    }

    /// Applies what lane `l` has read to the map `f`.
    pub fn apply(&self, l: usize, f: &mut [i32]) {
        let slots = &self.slots[..usize::from(self.counts[l])];
        spread(f, slots.iter().map(|slot| (slot.starts[l].into(), slot.places[l] as usize)));
    }
}

/// Updates the map `f` from where its boundaries started and are now, in
/// order. Each has brought the value on its right along, and that reaches to the next one.
#[inline]
pub(super) fn spread(f: &mut [i32], moved: impl Iterator<Item = (usize, usize)>) {
    let (m, mut moved) = (f.len(), moved.peekable());
    let mut before = SmallVec::<[i32; 64]>::from_slice(f);
    before.push(f[0] + m as i32);
    let first = moved.peek().expect("a map has a boundary").1;
    let rest = (first as u32 % m as u32) as usize;
    let (mut j, mut shift) = (rest, (first - rest) as i32);
    while let Some((start, place)) = moved.next() {
        for _ in place..moved.peek().map_or(first + m, |next| next.1) {
            f[j] = before[start] - shift;
            (j, shift) = if j + 1 == m { (0, shift + m as i32) } else { (j + 1, shift) };
        }
    }
}

/// One letter of each lane, and the step from that letter to the next, which is back to 1 after m.
type Column<S> = [u8x32<S>; 2];

/// The pieces of the word, one for each lane.
struct Pieces<'a, S: Simd> {
    simd: S,
    rows: &'a [u8],
    stride: usize,
    m: u8,
    /// The greatest letter that each lane has met, less one.
    highest: u8x32<S>,
}

impl<S: Simd> Pieces<'_, S> {
    /// The [`GROUP`] columns from letter `at` of each piece on.
    #[inline(always)]
    fn columns(&mut self, at: usize) -> [Column<S>; GROUP] {
        let simd = self.simd;
        let (one, last, back) =
            (simd.splat_u8x32(1), simd.splat_u8x32(self.m), simd.splat_u8x32(self.m.wrapping_neg()));
        // A cache line lasts four groups, so each group fetches for a quarter of the lanes.
        for l in 0..LANES / 4 {
            prefetch(self.rows, (4 * l + at / GROUP % 4) * self.stride + at + AHEAD);
        }
        let letters = transpose(simd, &self.rows[at..], self.stride);
        unrolled!(t in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => {
            self.highest = simd.max_u8x32(self.highest, letters[t] - one);
            [letters[t], one + (equal(simd, letters[t], last) & back)]
        })
    }

    /// Takes K boundaries of each lane through the `blocks`, while these are transposed.
    #[inline(always)]
    fn follow<const K: usize>(&mut self, blocks: impl Iterator<Item = Range<usize>>, slots: &mut [Slot]) {
        for block in blocks {
            let mut moving = Moving::<S, K>::new(self.simd, slots);
            for at in block.step_by(GROUP) {
                let columns = self.columns(at);
                unrolled!(t in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => moving.step(columns[t]));
            }
            moving.finish(slots);
        }
    }
}

/// Takes K boundaries of each lane through a block that has been transposed.
#[inline(always)]
fn follow<S: Simd, const K: usize>(simd: S, columns: &[Column<S>], slots: &mut [Slot]) {
    let mut moving = Moving::<S, K>::new(simd, slots);
    for &column in columns {
        moving.step(column);
    }
    moving.finish(slots);
}

/// K boundaries of each lane, held in registers on their way through one block.
struct Moving<S: Simd, const K: usize> {
    simd: S,
    awaited: [u8x32<S>; K],
    moves: [u8x32<S>; K],
}

impl<S: Simd, const K: usize> Moving<S, K> {
    #[inline(always)]
    fn new(simd: S, slots: &[Slot]) -> Self {
        let (mut awaited, moves) = ([simd.splat_u8x32(0); K], [simd.splat_u8x32(0); K]);
        for k in 0..K {
            awaited[k] = slots[k].letters.simd_into(simd);
        }
        Self { simd, awaited, moves }
    }

    #[inline(always)]
    fn step(&mut self, [letters, steps]: Column<S>) {
        for k in 0..K {
            let hit = equal(self.simd, self.awaited[k], letters);
            (self.awaited[k], self.moves[k]) = (self.awaited[k] + (hit & steps), self.moves[k] - hit);
        }
    }

    #[inline(always)]
    fn finish(self, slots: &mut [Slot]) {
        for (k, slot) in slots[..K].iter_mut().enumerate() {
            slot.letters = self.awaited[k].into();
            for (place, moved) in slot.places.iter_mut().zip(Lanes::from(self.moves[k])) {
                *place += u32::from(moved);
            }
        }
    }
}

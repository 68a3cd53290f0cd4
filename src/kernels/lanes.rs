//! The action on 32 short words at once, one in each byte lane of a vector.
//!
//! The words are transposed, so that a vector holds one letter of each. f(i) is found by going
//! through the word backwards from the place i: the letter c takes the place c to the one before.
//! No strand waits for another, and a step is a comparison and one more operation for each.

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

use super::vectors::{Ahead, GROUP, LANES, Lanes, equal, interleave, transpose, unrolled};
use super::{Kernel, with_simd};

/// The longest words. The division that finds their turns is exact up to here.
pub(crate) const WIDEST: usize = 1 << 15;
/// Letters of each word that are transposed at a time. A strand's moves in them fit a byte.
const BLOCK: usize = 8 * GROUP;
/// The most strands.
pub(crate) const STRANDS: usize = 96;

#[derive(Clone, Copy)]
#[repr(align(32))]
struct StoredLanes(Lanes);

impl StoredLanes {
    const ZERO: Self = Self([0; LANES]);

    #[inline(always)]
    fn get<S: Simd>(&self, simd: S) -> u8x32<S> {
        self.0.simd_into(simd)
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, lanes: u8x32<S>) {
        self.0 = lanes.into();
    }
}

/// [`LANES`] words of `width` letters each, with [`GROUP`] bytes after them.
#[derive(Clone, Copy)]
pub(crate) struct WordLanes<'a> {
    pub letters: &'a [u8],
    pub width: usize,
    pub reversed: bool,
    /// Whether there may be a 0, which does nothing.
    pub has_gaps: bool,
}

/// The elements of [`LANES`] words, and the room to find them in.
pub(crate) struct Batch {
    m: usize,
    is_circular: bool,
    /// 2^16 / m, rounded up.
    reciprocal: u32,
    /// For each strand, the letter that moves it next, and on the cylinder its moves modulo 256.
    places: [StoredLanes; STRANDS + GROUP],
    moves: [StoredLanes; STRANDS + GROUP],
    /// Each letter, and on the cylinder the place before it.
    columns: [[StoredLanes; 2]; BLOCK],
    /// For the last rows of an array, where a store must not run on.
    windows: [u8; LANES * STRANDS + GROUP],
    pub turns: [u32; LANES],
}

impl Batch {
    pub fn new(m: usize, is_circular: bool) -> Self {
        assert!(m <= STRANDS);
        let (places, columns) = ([StoredLanes::ZERO; STRANDS + GROUP], [[StoredLanes::ZERO; 2]; BLOCK]);
        let (windows, turns) = ([0; LANES * STRANDS + GROUP], [0; LANES]);
        let reciprocal = (1u32 << 16).div_ceil(m as u32);
        Self { m, is_circular, reciprocal, places, moves: places, columns, windows, turns }
    }

    /// Writes as many windows as fit to `out`, end to end, and may overwrite what follows them.
    /// It fetches what is `next` meanwhile. `kernel` must have vectors.
    pub fn read(&mut self, kernel: Kernel, words: WordLanes, next: &[u8], out: &mut [u8]) {
        let size = LANES * self.m;
        with_simd!(kernel, simd => {
            if self.is_circular {
                self.follow::<_, true>(simd, words, next);
                self.unwind(simd);
            } else {
                self.follow::<_, false>(simd, words, next);
            }
            let has_room = out.len() >= size + GROUP;
            write(simd, &self.places, self.m, if has_room { out } else { &mut self.windows });
            if !has_room {
                let size = size.min(out.len());
                out[..size].copy_from_slice(&self.windows[..size]);
            }
        });
    }

    #[inline(always)]
    fn follow<S: Simd, const CIRCULAR: bool>(&mut self, simd: S, words: WordLanes, next: &[u8]) {
        let WordLanes { letters, width, reversed, has_gaps } = words;
        let (m, zero, one) = (self.m, simd.splat_u8x32(0), simd.splat_u8x32(1));
        let (mut place, around) = (zero, simd.splat_u8x32(m as u8));
        for strand in &mut self.places[..m] {
            strand.set(place);
            place += one;
        }
        // On the cylinder the letter m moves the place 0. On the strip nothing does.
        if CIRCULAR {
            self.places[0].set(around);
            self.moves[..m].fill(StoredLanes::ZERO);
            self.turns = [0; LANES];
        }
        let (first, blocks) = (usize::from(!CIRCULAR), width.div_ceil(BLOCK));
        let mut ahead = Ahead::new(next, width * (m - first).div_ceil(8));
        for k in 0..blocks {
            let start = BLOCK * if reversed { k } else { blocks - 1 - k };
            let length = BLOCK.min(width - start);
            for (g, group) in
                self.columns.as_chunks_mut::<GROUP>().0[..length.div_ceil(GROUP)].iter_mut().enumerate()
            {
                for (column, letters) in
                    group.iter_mut().zip(transpose(simd, &letters[start + g * GROUP..], width))
                {
                    column[0].set(letters);
                    if CIRCULAR {
                        column[1].set(simd.select_u8x32(
                            simd.simd_eq_u8x32(letters, one),
                            around,
                            letters - one,
                        ));
                    }
                }
            }
            if has_gaps && !CIRCULAR {
                for [letters, _] in &mut self.columns[..length] {
                    letters.set(letters.get(simd) | equal(simd, letters.get(simd), zero));
                }
            }
            if reversed {
                self.columns[..length].reverse();
            }
            let (before, mut i) = (self.moves[0].get(simd), first);
            while i < m {
                i += match (CIRCULAR && m <= 12, m - i > 4) {
                    (true, _) => self.go_back::<S, 4, CIRCULAR, true>(simd, i, length, &mut ahead),
                    (_, true) => self.go_back::<S, 8, CIRCULAR, false>(simd, i, length, &mut ahead),
                    _ => self.go_back::<S, 4, CIRCULAR, false>(simd, i, length, &mut ahead),
                };
            }
            if CIRCULAR {
                for (total, moved) in self.turns.iter_mut().zip(Lanes::from(self.moves[0].get(simd) - before))
                {
                    *total += u32::from(moved);
                }
            }
        }
    }

    /// Takes K strands from the `first` back through `length` columns, and gives K. Their moves are
    /// `COUNTED` one by one, or else read off their places before they can have gone round.
    #[inline(always)]
    fn go_back<S: Simd, const K: usize, const CIRCULAR: bool, const COUNTED: bool>(
        &mut self,
        simd: S,
        first: usize,
        length: usize,
        ahead: &mut Ahead,
    ) -> usize {
        let (places, moves) = (&mut self.places[first..][..K], &mut self.moves[first..][..K]);
        let (mut at, around) = ([simd.splat_u8x32(0); K], simd.splat_u8x32(self.m as u8));
        for k in 0..K {
            at[k] = places[k].get(simd);
        }
        for part in self.columns[..length].rchunks(if CIRCULAR && !COUNTED { self.m - 1 } else { BLOCK }) {
            let mut moved = [simd.splat_u8x32(0); K];
            for [letters, before] in part.iter().rev() {
                ahead.fetch();
                for k in 0..K {
                    let letters = letters.get(simd);
                    if COUNTED {
                        moved[k] -= equal(simd, at[k], letters);
                    }
                    at[k] = if CIRCULAR {
                        simd.select_u8x32(simd.simd_eq_u8x32(at[k], letters), before.get(simd), at[k])
                    } else {
                        at[k] + equal(simd, at[k], letters)
                    };
                }
            }
            for k in 0..K {
                if CIRCULAR {
                    let apart = places[k].get(simd) - at[k];
                    let moved = if COUNTED { moved[k] } else { simd.min_u8x32(apart, apart + around) };
                    moves[k].set(moves[k].get(simd) + moved);
                }
                places[k].set(at[k]);
            }
        }
        K
    }

    /// On the cylinder, makes windows of the places, and turns of the moves of the place 0.
    #[inline(always)]
    fn unwind<S: Simd>(&mut self, simd: S) {
        let first = self.places[0].get(simd);
        let first = simd.min_u8x32(first, first - simd.splat_u8x32(self.m as u8));
        for (turns, first) in self.turns.iter_mut().zip(Lanes::from(first)) {
            *turns = ((*turns + u32::from(first)) * self.reciprocal) >> 16;
        }
        let mut unmoved = first + self.moves[0].get(simd);
        for (place, moves) in self.places[..self.m].iter_mut().zip(&self.moves) {
            place.set(unmoved - moves.get(simd));
            unmoved += simd.splat_u8x32(1);
        }
    }
}

/// Writes the first `m` of `strands` lane by lane.
#[inline(always)]
fn write<S: Simd>(simd: S, strands: &[StoredLanes], m: usize, out: &mut [u8]) {
    let m = usize::from(m as u8);
    // One strand past a whole group is not worth a transposition.
    let whole = if m > GROUP && m % GROUP == 1 { m / GROUP } else { m.div_ceil(GROUP) };
    // A store may run on into the next window, which a later one then puts right.
    for (g, group) in strands.as_chunks::<GROUP>().0[..whole].iter().enumerate().rev() {
        let rows = interleave(
            simd,
            #[inline(always)]
            |i| group[i].get(simd),
        );
        let out = &mut out[g * GROUP..][..(LANES - 1) * m + GROUP];
        unrolled!(half in [0 1] => unrolled!(l in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => {
            let row: [u8; GROUP] = <[_; 2]>::from(simd.split_u8x32(rows[l]))[half].into();
            out[(half * GROUP + l) * m..][..GROUP].copy_from_slice(&row);
        }));
    }
    if whole * GROUP < m {
        let out = &mut out[..LANES * m];
        (0..LANES).for_each(|l| out[l * m + m - 1] = strands[m - 1].0[l]);
    }
}

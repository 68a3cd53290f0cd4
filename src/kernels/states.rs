//! One word on many states, through a chain of maps on at most 256 values.
//!
//! The states are transposed, so that each position is a row of bytes with one byte for each state. A letter
//! then maps two rows to two rows, and no step waits for the one before. With at most four values, a pair of
//! values is an index below 16, and so a map is two byte shuffles.

use fearless_simd::prelude::*;

use super::vectors::{interleave, transpose};
use super::{GROUP, Kernel, LANES, vectorised, with_simd};

/// The most values of a chain that has [`ByteMaps`].
pub(crate) const BYTE_VALUES: usize = 256;
/// The most values for which a pair is an index of a byte shuffle.
const SHUFFLED_VALUES: usize = 4;
/// The states of a block. The two rows that a letter changes stay in the first cache.
pub(crate) const BLOCK: usize = 8 * LANES;

/// The entries that the states of a block have at one position.
type Column = [u8; BLOCK];

/// The maps σ_i of a chain on bytes: one for every i, or one for each.
pub(crate) struct ByteMaps {
    size: usize,
    /// In each table, entry a · size + b is σ(a, b), with the first value in the low byte.
    tables: Vec<Vec<u16>>,
    /// For each table, if the values are few: the first and the second value of σ(a, b), at 4a + b.
    shuffles: Vec<[[u8; 16]; 2]>,
}

impl ByteMaps {
    /// Each of the `tables` lists σ(0, 0), σ(0, 1), …, σ(size − 1, size − 1).
    pub fn new(size: usize, tables: &[Vec<[u32; 2]>]) -> Self {
        debug_assert!((1..=BYTE_VALUES).contains(&size));
        let shuffles = tables.iter().filter(|_| size <= SHUFFLED_VALUES).map(|table| {
            let pair = |index: usize| table.get(index / 4 * size + index % 4).copied().unwrap_or_default();
            [0, 1].map(|k| std::array::from_fn(|index| pair(index)[k] as u8))
        });
        let pairs = tables.iter().map(|table| table.iter().map(|&[a, b]| (a | b << 8) as u16).collect());
        Self { size, tables: pairs.collect(), shuffles: shuffles.collect() }
    }
}

/// Up to [`BLOCK`] states of `m` entries each.
pub(crate) struct Block {
    kernel: Kernel,
    m: usize,
    /// The states one after another, and room for the last store of a group.
    plain: Vec<u8>,
    columns: Vec<Column>,
}

impl Block {
    pub fn new(kernel: Kernel, m: usize) -> Self {
        Self { kernel, m, plain: vec![0; BLOCK * m + GROUP], columns: vec![[0; BLOCK]; m] }
    }

    /// The states, one after another. Each entry must be a value of the chain.
    pub fn states(&mut self) -> &mut [u8] {
        &mut self.plain[..BLOCK * self.m]
    }

    /// Turns the states into columns, on which [`Self::act`] works.
    pub fn enter(&mut self) {
        let (m, plain, columns) = (self.m, &self.plain[..], &mut self.columns[..]);
        if self.kernel.lane_capacity() == 0 {
            for (s, state) in plain.chunks_exact(m).take(BLOCK).enumerate() {
                columns.iter_mut().zip(state).for_each(|(column, &entry)| column[s] = entry);
            }
            return;
        }
        with_simd!(self.kernel, simd => for (first, group) in (0..).step_by(GROUP).zip(columns.chunks_mut(GROUP)) {
            for s in (0..BLOCK).step_by(LANES) {
                for (column, entries) in group.iter_mut().zip(transpose(simd, &plain[s * m + first..], m)) {
                    column[s..s + LANES].copy_from_slice(&<[u8; LANES]>::from(entries));
                }
            }
        });
    }

    /// Turns the columns back into states.
    pub fn leave(&mut self) {
        let (m, plain, columns) = (self.m, &mut self.plain[..], &self.columns[..]);
        if self.kernel.lane_capacity() == 0 {
            for (s, state) in plain.chunks_exact_mut(m).take(BLOCK).enumerate() {
                state.iter_mut().zip(columns).for_each(|(entry, column)| *entry = column[s]);
            }
            return;
        }
        // The last group of a state may reach into the next state. So that group goes first, and the states
        // go in order: whatever is overwritten is written again afterwards.
        with_simd!(self.kernel, simd => for (g, group) in columns.chunks(GROUP).enumerate().rev() {
            for s in (0..BLOCK).step_by(LANES) {
                let pairs = interleave(simd, #[inline(always)] |t| {
                    let entries = group[t.min(group.len() - 1)][s..].first_chunk::<LANES>();
                    (*entries.expect("a block is whole vectors")).simd_into(simd)
                });
                let (pairs, rows) = (pairs.map(<[u8; LANES]>::from), &mut plain[s * m + g * GROUP..]);
                for lane in 0..LANES {
                    let entries = &pairs[lane % GROUP][lane / GROUP * GROUP..][..GROUP];
                    rows[lane * m..][..GROUP].copy_from_slice(entries);
                }
            }
        });
    }

    /// Applies the letters of `word`, which are from 1 to `m`, to each state.
    pub fn act(&mut self, maps: &ByteMaps, word: &[u32]) {
        let columns = &mut self.columns[..];
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if let Some(cpu) = self.kernel.narrow().filter(|_| !maps.shuffles.is_empty()) {
            use super::shuffle::look_up;
            return cpu.vectorize(
                #[inline(always)]
                || {
                    for &letter in word {
                        let ([first, second], [a, b]) = (*of(&maps.shuffles, letter), pair(columns, letter));
                        for (a, b) in a.as_chunks_mut::<16>().0.iter_mut().zip(b.as_chunks_mut::<16>().0) {
                            let twice = cpu.add_u8x16((*a).simd_into(cpu), (*a).simd_into(cpu));
                            let index = (twice + twice + fearless_simd::u8x16::simd_from(cpu, *b)).into();
                            (*a, *b) = (look_up(cpu, first, index), look_up(cpu, second, index));
                        }
                    }
                },
            );
        }
        vectorised(
            #[inline(always)]
            || {
                for &letter in word {
                    let (table, [a, b]) = (&of(&maps.tables, letter)[..], pair(columns, letter));
                    let (size, mut pairs) = (maps.size as u16, [0; BLOCK]);
                    (0..BLOCK).for_each(|s| pairs[s] = u16::from(a[s]) * size + u16::from(b[s]));
                    pairs.iter_mut().for_each(|pair| *pair = table[usize::from(*pair)]);
                    (0..BLOCK).for_each(|s| (a[s], b[s]) = (pairs[s] as u8, (pairs[s] >> 8) as u8));
                }
            },
        );
    }
}

/// The map of `letter`.
#[inline(always)]
fn of<T>(maps: &[T], letter: u32) -> &T {
    &maps[(letter as usize).min(maps.len()) - 1]
}

/// The two columns that `letter` changes.
#[inline(always)]
fn pair(columns: &mut [Column], letter: u32) -> [&mut Column; 2] {
    let right = if letter as usize == columns.len() { 0 } else { letter as usize };
    columns.get_disjoint_mut([letter as usize - 1, right]).expect("a letter has two strands")
}

//! The product of two permutations in which no two strands cross twice, by Tiskin's steady ant: O(m log m)
//! time and O(m) memory. And the number of inversions, in the same time.

use std::hint::select_unpredictable;

use crate::runtime::{Result, interrupt, memory};

/// Up to here, sorting one factor by neighbours is quicker.
const SMALL: usize = 32;
/// Marks a strand that passes through the upper half of the places between the factors.
const HIGH: u32 = 1 << 31;

/// `starts` says at which place between the factors each strand arrives, and `ends` from which place
/// each end is reached. Afterwards `starts` says where each strand ends in the product.
pub(super) fn multiply(starts: &mut [u32], ends: &mut [u32]) -> Result<()> {
    let room = if starts.len() <= SMALL { 0 } else { 4 * starts.len() + 128 };
    halve(starts, ends, &mut memory::zeros("the product", room, 1)?)
}

fn halve(starts: &mut [u32], ends: &mut [u32], scratch: &mut [u32]) -> Result<()> {
    let m = starts.len();
    if m <= SMALL {
        by_neighbours(starts, ends);
        return Ok(());
    }
    let (half, (rows, scratch)) = (m as u32 / 2, scratch.split_at_mut(m));
    let (columns, scratch) = scratch.split_at_mut(m);
    for (whole, halves) in [(&*starts, &mut *rows), (ends, columns)] {
        each_in_halves(whole, half, |_, slot, place| halves[slot] = place);
    }
    for part in [0..half as usize, half as usize..m] {
        halve(&mut rows[part.clone()], &mut columns[part], scratch)?;
    }
    interrupt::tick(4 * m)?;
    each_in_halves(ends, half, |column, slot, _| columns[slot] = column as u32);
    let mut highs = 0;
    for (row, entry) in starts.iter_mut().enumerate() {
        let high = u32::from(*entry >= half);
        let slot = select_unpredictable(high == 1, half as usize + highs, row - highs);
        let column = columns[(rows[slot] + high * half) as usize];
        highs += high as usize;
        (*entry, ends[column as usize]) = (column | (high * HIGH), row as u32 | (high * HIGH));
    }
    // The low half's product holds above and to the left of a staircase, and the high half's below
    // and to the right. Each strand on the wrong side moves to a corner of the staircase.
    let mut edge = m;
    for (row, entry) in starts.iter_mut().enumerate() {
        let column = *entry & !HIGH;
        *entry = if (*entry >= HIGH) == ((column as usize) < edge) {
            let is_corner = |&end: &u32| (end >= HIGH) == (end & !HIGH <= row as u32);
            edge = ends[..edge].iter().rposition(is_corner).expect("each row has a strand");
            edge as u32
        } else {
            column
        };
    }
    Ok(())
}

/// Gives each index of `places`, its slot when those below `half` go first, and its place in its half.
#[inline(always)]
fn each_in_halves(places: &[u32], half: u32, mut visit: impl FnMut(usize, usize, u32)) {
    let mut highs = 0;
    for (i, &place) in places.iter().enumerate() {
        let high = place >= half;
        let slot = select_unpredictable(high, half as usize + highs, i - highs);
        visit(i, slot, place - u32::from(high) * half);
        highs += usize::from(high);
    }
}

fn by_neighbours(starts: &mut [u32], ends: &[u32]) {
    let mut pairs = [[0u32; 2]; SMALL];
    let pairs = &mut pairs[..starts.len()];
    for (i, (&arrives, &leaves)) in (0..).zip(starts.iter().zip(ends)) {
        (pairs[arrives as usize][0], pairs[leaves as usize][1]) = (i, i);
    }
    for i in 1..pairs.len() {
        let ([mut strand, end], mut at) = (pairs[i], i);
        while at > 0 && pairs[at - 1][1] > end {
            let [other, its_end] = pairs[at - 1];
            (pairs[at], strand, at) = ([strand.min(other), its_end], strand.max(other), at - 1);
        }
        pairs[at] = [strand, end];
    }
    pairs.iter().for_each(|&[strand, end]| starts[strand as usize] = end);
}

/// The inversions of a permutation of 0…`m` − 1: a bit for each value seen, and a Fenwick tree on
/// their words.
pub(super) fn inversions(m: usize, values: impl DoubleEndedIterator<Item = usize>) -> Result<u64> {
    let mut words: smallvec::SmallVec<[(u64, u32); 4]> = smallvec::smallvec![(0, 0); m.div_ceil(64)];
    let (words, mut count) = (&mut words[..], 0);
    for (i, value) in values.rev().enumerate() {
        interrupt::tick_at(i)?;
        let (mut before, mut after, bit) = (value / 64, value / 64, 1u64 << (value % 64));
        count += u64::from((words[before].0 & (bit - 1)).count_ones());
        words[before].0 |= bit;
        while before > 0 {
            count += u64::from(words[before - 1].1);
            before &= before - 1;
        }
        while let Some(word) = words.get_mut(after) {
            word.1 += 1;
            after |= after + 1;
        }
    }
    Ok(count)
}

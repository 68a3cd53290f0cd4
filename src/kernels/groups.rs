//! The action on a table of strands, with no branch for each letter.
//!
//! The table holds f(0), …, f(m − 1) from its entry 1 on, and has an entry for every value of the
//! letters' type. So the letter c copies entry c to entry c + 1, and no index needs a check. Only
//! the letter m of a cycle is different, and there are two ways round it: [`lagging`] and
//! [`in_groups`].

use std::cell::Cell;
use std::hint::black_box;

use super::vectors::Ahead;
use super::{Integer, vectorised};

const GROUP: usize = 16;
/// From this many strands on, few groups have both the letters 1 and m.
const SPARSE: usize = 44;

/// The entries of a table for letters of `u8`, and of `u16`.
pub(crate) const NARROW: usize = (1 << 8) + 1;
pub(crate) const WIDE: usize = (1 << 16) + 1;

thread_local! {
    /// A wide table is kept, as clearing it would take longer than most words.
    static KEPT: Cell<Vec<i32>> = const { Cell::new(Vec::new()) };
}

/// Runs `work` on a table that holds the identity on `m` strands.
#[inline]
pub(crate) fn with_table<const SIZE: usize, R>(m: usize, work: impl FnOnce(&mut [i32; SIZE]) -> R) -> R {
    if SIZE == NARROW {
        return work(&mut const { identity() });
    }
    let mut table = Some(KEPT.take()).filter(|table| table.len() == SIZE).unwrap_or_else(|| vec![0; SIZE]);
    table[1..=m].iter_mut().zip(0..).for_each(|(value, i)| *value = i);
    let result = work((&mut table[..]).try_into().expect("of that size"));
    KEPT.set(table);
    result
}

const fn identity<const SIZE: usize>() -> [i32; SIZE] {
    let (mut table, mut i) = ([0; SIZE], 1);
    while i < NARROW {
        (table[i], i) = (i as i32 - 1, i + 1);
    }
    table
}

/// Applies the letters 1…n of `word` to the `m` values from `table[1]` on, and fetches what is
/// `next`. Other integers give values of no meaning. `is_chained` says that a letter is likely to
/// copy what the one before has written.
#[inline(never)]
pub(crate) fn act<L: Integer, const SIZE: usize>(
    table: &mut [i32; SIZE],
    (m, n): (usize, u32),
    word: &[L],
    next: &[u8],
    is_chained: bool,
) {
    vectorised(
        #[inline(always)]
        || {
            let (ahead, is_narrow) = (&mut Ahead::new(next, word.len() / GROUP), size_of::<L>() == 1);
            match (m > n as usize, is_narrow && !is_chained) {
                (true, _) => copy_each(table, word, ahead, is_narrow),
                _ if is_narrow && m < SPARSE => lagging(table, m, bytemuck::cast_slice(word), ahead),
                (_, true) if m < 4 * SPARSE => {
                    in_groups::<L, SIZE, GROUP, false>(table, m, word, ahead, true)
                }
                (_, true) => in_groups::<L, SIZE, { 2 * GROUP }, false>(table, m, word, ahead, true),
                _ if !is_narrow && may_have_runs(word) => {
                    in_groups::<L, SIZE, { 2 * GROUP }, true>(table, m, word, ahead, false)
                }
                _ => in_groups::<L, SIZE, { 2 * GROUP }, false>(table, m, word, ahead, false),
            }
        },
    );
}

/// With `by_fours`, one load serves for four bytes. That is quicker unless the letters are chained.
#[inline(always)]
fn copy_each<L: Integer, const SIZE: usize>(
    table: &mut [i32; SIZE],
    word: &[L],
    ahead: &mut Ahead,
    by_fours: bool,
) {
    let (groups, rest) = word.as_chunks::<GROUP>();
    let mut copy = |c: u32| table[c as usize + 1] = table[c as usize];
    for group in groups {
        ahead.fetch();
        if by_fours {
            for &four in bytemuck::cast_slice::<L, [u8; 4]>(group) {
                (0..4).for_each(|k| copy(u32::from_le_bytes(four) >> (8 * k) & 0xff));
            }
        } else {
            group.iter().for_each(|c| copy(c.low()));
        }
    }
    rest.iter().for_each(|c| copy(c.low()));
}

/// In terms of the lags f(i) − i, every letter c sets that of c mod m to one less than that of c − 1.
#[inline(always)]
fn lagging<const SIZE: usize>(table: &mut [i32; SIZE], m: usize, word: &[u8], ahead: &mut Ahead) {
    let reduced = |c: u8| if c == m as u8 { 0 } else { c };
    (0..).zip(&mut table[1..=m]).for_each(|(i, value)| *value -= i);
    let mut step = |c: u8, to: u8| table[usize::from(to) + 1] = table[usize::from(c)].wrapping_sub(1);
    let mut targets = [0; 256];
    for part in word.chunks(targets.len()) {
        targets.iter_mut().zip(part).for_each(|(to, &c)| *to = reduced(c));
        let (groups, rest) = part.as_chunks::<GROUP>();
        for (group, targets) in groups.iter().zip(targets.as_chunks::<GROUP>().0) {
            ahead.fetch();
            (0..GROUP).for_each(|i| step(group[i], targets[i]));
        }
        rest.iter().for_each(|&c| step(c, reduced(c)));
    }
    (0..).zip(&mut table[1..=m]).for_each(|(i, value)| *value += i);
}

/// The letter m writes to a spare entry f(m). That is copied down to f(0) after each group, which
/// is soon enough unless the group also has the letter 1. One vector test finds such groups. With
/// `FILLS`, each group is first tested for being a run.
#[inline(always)]
fn in_groups<L: Integer, const SIZE: usize, const G: usize, const FILLS: bool>(
    table: &mut [i32; SIZE],
    m: usize,
    word: &[L],
    ahead: &mut Ahead,
    by_fours: bool,
) {
    let (one, last, m) = (L::wrap(1), L::wrap(m as u32), L::wrap(m as u32).low() as usize);
    let one_by_one = |table: &mut [i32; SIZE], letters: &[L]| {
        for &c in letters {
            // Without a branch, the letter m writes to both of its entries.
            let (from, value) = (c.low() as usize, table[c.low() as usize]);
            table[from + 1] = value;
            table[usize::from(c == last)] = value - m as i32;
        }
    };
    let (groups, rest) = word.as_chunks::<G>();
    table[m + 1] = table[1] + m as i32;
    for group in groups {
        // The test and the steps must each load the letters: it is slow to share them.
        let tested = black_box(group);
        if FILLS && fills(table, tested) {
            (0..G / GROUP).for_each(|_| ahead.fetch());
            table[1] = table[m + 1] - m as i32;
        } else if has(tested, one) & has(tested, last) {
            (0..G / GROUP).for_each(|_| ahead.fetch());
            one_by_one(table, group);
        } else {
            copy_each(table, group, ahead, by_fours);
            table[1] = table[m + 1] - m as i32;
        }
    }
    one_by_one(table, rest);
}

/// Whether the first or the middle letter of `word` is followed by the next higher one. To test each group for
/// being a run would slow a random word by a fifth.
#[inline(always)]
fn may_have_runs<L: Integer>(word: &[L]) -> bool {
    let rises = |i: usize| word[i + 1].low() == word[i].low() + 1;
    word.len() >= 2 * GROUP && (rises(0) || rises(word.len() / 2))
}

/// Applies `group` if it is a run c, c + 1, c + 2, …, and says whether it was. Each letter of a run copies
/// what the one before has written, so the run is one fill.
#[inline(always)]
fn fills<L: Integer, const SIZE: usize, const G: usize>(table: &mut [i32; SIZE], group: &[L; G]) -> bool {
    let first = group[0].low();
    let is_run = group[G - 1].low() == first + G as u32 - 1
        && (0..).zip(group).fold(true, |is_run, (i, &c)| is_run & (c == L::wrap(first + i)));
    if is_run {
        let value = table[first as usize];
        table[first as usize + 1..][..G].fill(value);
    }
    is_run
}

#[inline(always)]
fn has<L: Integer, const G: usize>(group: &[L; G], letter: L) -> bool {
    group.iter().fold(false, |found, &c| found | (c == letter))
}

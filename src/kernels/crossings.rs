//! Crossing strands that have not crossed yet, with no check of an index and no branch on the strands.
//!
//! The table holds where the strands end, from its entry 1 on. The letter m of a cycle acts across the
//! cut, and gets a branch where it is rare. Elsewhere the table holds how far each strand has moved, so
//! that this letter differs from the others only in which entry is next to its own.

use std::hint::select_unpredictable;

use super::groups::WIDE;
use super::vectorised;
use super::vectors::Ahead;

pub(crate) const BLOCK: usize = 1 << 9;
const GROUP: usize = 8;

/// Whether the table for `m` strands holds their moves, and not their ends.
pub(crate) fn holds_moves(m: usize, is_cycle: bool) -> bool {
    is_cycle && m < 96
}

#[inline(always)]
fn sorted(left: i32, right: i32) -> (i32, i32) {
    (select_unpredictable(left < right, right, left), select_unpredictable(left < right, left, right))
}

/// Applies at most [`BLOCK`] `gaps`, each from 1 to `m`, and fetches what is `next`.
#[inline(never)]
pub(crate) fn act(table: &mut [i32; WIDE], (m, is_cycle): (u16, bool), gaps: &[u16], next: &[u8]) {
    let ((groups, rest), mut ahead) = (gaps.as_chunks::<GROUP>(), Ahead::new(next, gaps.len() / GROUP));
    if !holds_moves(m.into(), is_cycle) {
        let mut cross = |&gap: &u16| {
            let i = usize::from(gap);
            if gap == m {
                across_the_cut(table, m);
            } else {
                (table[i], table[i + 1]) = sorted(table[i], table[i + 1]);
            }
        };
        for group in groups {
            ahead.fetch();
            group.iter().for_each(&mut cross);
        }
        return rest.iter().for_each(cross);
    }
    let mut others = [0; BLOCK];
    vectorised(
        #[inline(always)]
        || others.iter_mut().zip(gaps).for_each(|(other, &gap)| *other = if gap == m { 0 } else { gap }),
    );
    let mut cross = |gap: u16, other: u16| {
        let (i, j) = (usize::from(gap), usize::from(other) + 1);
        let (left, right) = sorted(table[i], table[j] + 1);
        (table[i], table[j]) = (left, right - 1);
    };
    for (group, others) in groups.iter().zip(others.as_chunks::<GROUP>().0) {
        ahead.fetch();
        (0..GROUP).for_each(|k| cross(group[k], others[k]));
    }
    rest.iter().zip(&others[GROUP * groups.len()..]).for_each(|(&gap, &other)| cross(gap, other));
}

#[cold]
#[inline]
fn across_the_cut(table: &mut [i32; WIDE], m: u16) {
    let (left, right) = sorted(table[usize::from(m)], table[1] + i32::from(m));
    (table[usize::from(m)], table[1]) = (left, right - i32::from(m));
}

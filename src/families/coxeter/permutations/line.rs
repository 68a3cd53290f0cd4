//! A path or a cycle of edges, as strands side by side. Each letter crosses the two strands at its
//! gap, unless they have crossed.
//!
//! A permutation is held as its *shifts*: how far each strand of one period moves. So the gap across
//! the cut of a cycle is like any other.

use super::sticky;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory, refuse};
use crate::words::Letter;

/// The greatest shift. The rest of the 64 bits is room for 2^31 more letters and a few periods.
pub(super) const FARTHEST: u64 = (1 << 63) - (1 << 32);

pub(crate) struct Line {
    pub is_cycle: bool,
    pub strands: usize,
    /// The gap of each letter and the letter of each gap, from 1, unless they are the same.
    numbering: Option<[Vec<Letter>; 2]>,
}

/// Crosses the strands at `gap`, and says whether they had not crossed.
#[inline(always)]
pub(super) fn cross(shifts: &mut [i64], gap: usize) -> bool {
    let next = if gap == shifts.len() { 0 } else { gap };
    let (left, right) = (shifts[gap - 1], shifts[next] + 1);
    (shifts[gap - 1], shifts[next]) = (left.max(right), left.min(right) - 1);
    left < right
}

/// Where in its period the strand from `i` ends.
#[inline]
pub(super) fn place(i: usize, shift: i64, m: usize) -> usize {
    let end = i as i64 + shift;
    (if (end as u64) < m as u64 { end } else { end.rem_euclid(m as i64) }) as usize
}

#[cold]
pub(super) fn too_far<T>() -> Result<T> {
    refuse!(Limit, "an entry of the affine permutation would not fit in 64 bits")
}

pub(super) fn check_shifts(shifts: &[i64]) -> Result<()> {
    if shifts.iter().all(|shift| shift.unsigned_abs() <= FARTHEST) { Ok(()) } else { too_far() }
}

pub(super) fn inverse(shifts: &[i64]) -> Result<Vec<i64>> {
    let mut inverse = memory::zeros("the permutation", shifts.len(), 1)?;
    shifts.iter().enumerate().for_each(|(i, &shift)| inverse[place(i, shift, shifts.len())] = -shift);
    interrupt::tick(2 * shifts.len()).map(|()| inverse)
}

impl Line {
    /// `None` unless the graph is one path or one cycle of edges. A path starts at its lesser end. A
    /// cycle starts at 1, and goes on to its lesser neighbour.
    pub fn of(graph: &Graph) -> Option<Self> {
        let (n, around) = (graph.n(), |a| graph.successors(a));
        if n == 0 || (1..=n).any(|a| around(a).len() > 2 || around(a) != graph.predecessors(a)) {
            return None;
        }
        let end = (1..=n).find(|&a| around(a).len() < 2);
        let first = end.unwrap_or(1);
        let onward = |&(from, at): &(Letter, Letter)| {
            Some((at, *around(at).iter().find(|&&b| b != from).filter(|&&b| b != first)?))
        };
        let walk = || std::iter::successors(Some((0, first)), onward).map(|(_, a)| a);
        if walk().count() != n as usize {
            return None;
        }
        let numbering = (!walk().eq(1..=n)).then(|| {
            let (mut gaps, letters) =
                (vec![0; n as usize + 1], Vec::from_iter([0].into_iter().chain(walk())));
            (0..).zip(&letters).for_each(|(gap, &a)| gaps[a as usize] = gap);
            [gaps, letters]
        });
        Some(Self { is_cycle: end.is_none(), strands: n as usize + usize::from(end.is_some()), numbering })
    }

    pub fn n(&self) -> usize {
        self.strands - usize::from(!self.is_cycle)
    }

    /// Whether the letters are 1, 2, … along the line.
    pub fn is_in_order(&self) -> bool {
        self.numbering.is_none()
    }

    #[inline]
    pub(super) fn gap(&self, a: Letter) -> usize {
        self.numbering.as_ref().map_or(a, |[gaps, _]| gaps[a as usize]) as usize
    }

    #[inline]
    pub(super) fn letter(&self, gap: usize) -> Letter {
        self.numbering.as_ref().map_or(gap as Letter, |[_, letters]| letters[gap])
    }

    pub(super) fn straight(&self) -> Result<Vec<i64>> {
        memory::zeros("the permutation", self.strands, 1)
    }

    /// The shifts of the product of the monoid, from those of the first factor and of the second.
    pub(super) fn product(&self, x: &[i64], y: &[i64]) -> Result<Vec<i64>> {
        let m = self.strands;
        memory::afford("the product", m as f64 * if self.is_cycle { 130.0 } else { 32.0 })?;
        if !self.is_cycle {
            let mut starts: Vec<u32> = (0..).zip(x).map(|(i, shift)| (i + shift) as u32).collect();
            let mut ends = vec![0; m];
            (0..).zip(y).for_each(|(j, shift)| ends[(j + shift) as usize] = j as u32);
            sticky::multiply(&mut starts, &mut ends)?;
            return Ok((0..).zip(starts).map(|(i, end)| i64::from(end) - i).collect());
        }
        // Of the strands through three periods between the factors, those of the middle one come out
        // right (Gaevoy, Zolotov and Tiskin, CPM 2025).
        let back = inverse(x)?;
        let (from, to) = (three_periods(&back)?, three_periods(y)?);
        let mut ranks = from.clone();
        sticky::multiply(&mut ranks, &mut to.clone())?;
        let mut shifts = self.straight()?;
        for (&j, &rank) in from.iter().zip(&ranks) {
            if let Some(i) = (j as usize).checked_sub(m).filter(|&i| i < m) {
                let k = to[rank as usize];
                let (start, end) = (i64::from(j) + back[i], i64::from(k) + y[(k % m as u32) as usize]);
                let Some(shift) = end.checked_sub(start) else { return too_far() };
                shifts[place(i, back[i], m)] = shift;
            }
        }
        check_shifts(&shifts).map(|()| shifts)
    }

    /// The number of crossings.
    pub(super) fn length(&self, shifts: &[i64]) -> Result<u128> {
        let (m, ends) = (self.strands, (0..shifts.len()).zip(shifts).map(|(i, shift)| i as i64 + shift));
        if !self.is_cycle {
            return Ok(sticky::inversions(m, ends.map(|end| end as usize))?.into());
        }
        // Two strands cross once for each whole period between their ends, and once more if the
        // window has them in the wrong order.
        let sorted = sorted_ends(shifts, m)?;
        let turns = sorted.iter().map(|&(end, _)| i128::from(end.div_euclid(m as i64)));
        let apart: i128 = (1 - m as i128..).step_by(2).zip(turns).map(|(times, turns)| times * turns).sum();
        let short = sticky::inversions(m, sorted.iter().map(|&(end, _)| place(0, end, m)))?;
        let wrong = sticky::inversions(m, sorted.iter().map(|&(_, i)| i as usize))?;
        Ok((apart - i128::from(short) + i128::from(wrong)) as u128)
    }
}

/// Each end with its start, in order, in a vector with this `room`.
fn sorted_ends(shifts: &[i64], room: usize) -> Result<Vec<(i64, u32)>> {
    let mut ends = memory::room("the permutation", room)?;
    ends.extend((0u32..).zip(shifts).map(|(i, shift)| (i64::from(i) + shift, i)));
    ends.sort_unstable_by_key(|&(end, _)| end);
    interrupt::tick(16 * shifts.len()).map(|()| ends)
}

/// The places of three periods, in the order in which their strands end.
fn three_periods(shifts: &[i64]) -> Result<Vec<u32>> {
    let (m, mut ends) = (shifts.len(), sorted_ends(shifts, 3 * shifts.len())?);
    for k in 0..2 * m {
        ends.push((ends[k].0 + m as i64, ends[k].1 + m as u32));
    }
    ends.sort_by_key(|&(end, _)| end);
    interrupt::tick(16 * m)?;
    Ok(ends.iter().map(|&(_, i)| i).collect())
}

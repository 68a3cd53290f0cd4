//! The completion map κ and its inverse ρ (section 5), between a [window](super::Web) and a permutation
//! in machine integers. One element and the rows of an array use the same loops, in which no branch
//! depends on an entry.
//!
//! A right or trivial strand starts at each value of the window, and ends at the last place that has this
//! value. The left strands never cross each other, so they join the remaining starts to the remaining
//! ends, in order.

use smallvec::{SmallVec, smallvec};

use crate::kernels::Integer;

/// Places of strands, counted from 0. Up to 64 need no allocation.
pub(super) type Places = SmallVec<[u32; 64]>;

/// The places at which the left strands of `window` end, in order, and how many they are. The list is
/// longer than that, and its further entries mean nothing.
#[inline(always)]
pub(super) fn ends_of_left_strands<C: Integer>(window: &[C]) -> (Places, usize) {
    let m = window.len();
    let (mut places, mut count): (Places, _) = (smallvec![0; m], 0);
    let list = &mut places[..];
    for (j, (value, next)) in (0..).zip(window.iter().zip(&window[1..])) {
        list[count] = j;
        count += usize::from(value == next);
    }
    list[count] = m as u32 - 1;
    (places, count + usize::from(window[m - 1].low() == window[0].low() + m as u32))
}

/// Writes where the strands from 1, 2, … end to `ends`, which holds zeros. The result is `None` if an end does
/// not fit 64 bits. The number of strands times `turns` + 2 must fit them.
#[inline]
pub(super) fn write_permutation<C: Integer>(window: &[C], turns: i64, ends: &mut [i64]) -> Option<()> {
    let m = window.len();
    debug_assert!(ends.len() == m && ends.iter().all(|&end| end == 0));
    let (mut left_ends, left) = ends_of_left_strands(window);
    // The values from this place on lie in the second period.
    let lifted = if turns == 0 { m } else { window.partition_point(|value| (value.low() as usize) < m) };
    // Of the places that have one value, the last is written last.
    for (end, value) in ((turns - 1) * m as i64 + 1 + lifted as i64..).zip(&window[lifted..]) {
        ends[value.low() as usize - m] = end;
    }
    for (end, value) in (turns * m as i64 + 1..).zip(&window[..lifted]) {
        ends[value.low() as usize] = end;
    }
    let mut shift = 1;
    if turns > 0 {
        // The left strands together cross the cut of the cylinder as often as the others do.
        let lifted_left = left - left_ends[..left].partition_point(|&j| (j as usize) < lifted);
        let winding = (m - left) as i64 * turns - (m - lifted - lifted_left) as i64;
        let (whole, part) = ((-winding).div_euclid(left as i64), (-winding).rem_euclid(left as i64) as usize);
        left_ends[..part].iter_mut().for_each(|j| *j += m as u32);
        left_ends[..left].rotate_left(part);
        shift += whole.checked_mul(m as i64)?;
    }
    let (left_ends, mut next) = (&left_ends[..], 0);
    for end in ends {
        let is_left = *end == 0;
        *end = std::hint::select_unpredictable(is_left, shift + i64::from(left_ends[next]), *end);
        next += usize::from(is_left);
    }
    Some(())
}

/// Writes the window of the element of L_n whose strands have these `ends` to `window`, which holds zeros.
/// The result is `None` unless `ends` is a permutation that avoids the pattern 321.
#[inline]
pub(super) fn write_linear_window<C: Integer>(ends: &[i64], window: &mut [C]) -> Option<()> {
    debug_assert_eq!(ends.len(), window.len());
    for (start, &end) in (1..).zip(ends) {
        *window.get_mut(usize::try_from(end.wrapping_sub(1) as u64).ok()?)? = C::wrap(start);
    }
    // Each value of the window is the least start of the strands that end there or further right. The
    // strands that have no such least start are the left ones, and two of them must not cross.
    let (mut least, mut last_left, mut is_in_order) = (u32::MAX, u32::MAX, true);
    for cell in window.iter_mut().rev() {
        let start = cell.low();
        is_in_order &= start < last_left;
        last_left = std::hint::select_unpredictable(start < least, last_left, start);
        least = least.min(start);
        *cell = C::wrap(least.wrapping_sub(1));
    }
    // An end that occurs twice leaves a place at which no strand ends, and that place still holds 0.
    (is_in_order && least == 1).then_some(())
}

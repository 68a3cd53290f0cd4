//! A sort that hears Ctrl-C, and whose comparison may fail. Those of the standard library do neither.

use std::cmp::Ordering;

use super::{Result, interrupt, memory};

/// The items that the standard library sorts between two ticks.
const RUN: usize = 1 << 14;

/// Sorts `items`. Equal ones may change places.
pub(crate) fn sorted<T: Copy>(mut items: Vec<T>, compare: impl Fn(&T, &T) -> Ordering) -> Result<Vec<T>> {
    for run in items.chunks_mut(RUN) {
        run.sort_unstable_by(&compare);
        interrupt::tick(16 * run.len())?;
    }
    merged(items, RUN, |x, y| Ok(compare(x, y)))
}

/// Sorts `items`, of which each `run` in turn is sorted already. Equal items keep their order.
pub(crate) fn merged<T: Copy>(
    mut items: Vec<T>,
    mut run: usize,
    mut compare: impl FnMut(&T, &T) -> Result<Ordering>,
) -> Result<Vec<T>> {
    let mut spare = memory::room("the sort", if run < items.len() { items.len() } else { 0 })?;
    while run < items.len() {
        for pair in items.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let ([x, after_x @ ..], [y, after_y @ ..]) = (left, right) {
                interrupt::tick_at(spare.len())?;
                let is_left = compare(x, y)?.is_le();
                spare.push(if is_left { *x } else { *y });
                (left, right) = if is_left { (after_x, right) } else { (left, after_y) };
            }
            spare.extend_from_slice(left);
            spare.extend_from_slice(right);
        }
        std::mem::swap(&mut items, &mut spare);
        spare.clear();
        run *= 2;
    }
    Ok(items)
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_stable_sort_of_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (length, run) in [(0, 1), (1, 1), (37, 1), (100, 8), (100, 200)] {
            let mut items: Vec<(u8, usize)> = (0..length).map(|i| (rng.u8(..9), i)).collect();
            items.chunks_mut(run).for_each(|run| run.sort_by_key(|item| item.0));
            let merged = super::merged(items.clone(), run, |x, y| Ok(x.0.cmp(&y.0))).unwrap();
            let sorted = super::sorted(items.clone(), Ord::cmp).unwrap();
            items.sort_by_key(|item| item.0);
            assert_eq!(merged, items);
            items.sort();
            assert_eq!(sorted, items);
        }
    }
}

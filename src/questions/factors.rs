//! Whether y = u x v for some u and v, without listing the monoid.
//!
//! A shortest such u is a prefix of a shortest word for y. So the search goes through those
//! prefixes, and asks of each whether u x divides y on the left. With edges alone, u and v can be
//! chosen so that the lengths add, so a long prefix is of no use.

use rustc_hash::FxHashSet;

use crate::graph::Structured;
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Side;

pub(crate) fn is_factor<M: Structured>(monoid: &M, x: &M::Element, y: &M::Element) -> Result<bool> {
    let letters = monoid.content(y);
    if monoid.content(x).iter().any(|a| letters.binary_search(a).is_err()) {
        return Ok(false);
    }
    let Some([x, y]) = &monoid.searchable(x, y)? else { return Ok(false) };
    if monoid.divide(y, x, Side::Right)?.is_some() {
        return Ok(true);
    }
    let has_room =
        |u: &M::Element| monoid.has_arrow() || monoid.length(u) + monoid.length(x) <= monoid.length(y);
    if !has_room(&monoid.identity()) {
        return Ok(false);
    }
    if !monoid.has_arrow() && monoid.written_letters(y) < 1 << 20 && !monoid.bruhat_le(x, y)? {
        return Ok(false);
    }
    let cost = 256 + 4 * (monoid.weight(x) + monoid.weight(y));
    let most = limits::PREFIXES.min((limits::SEARCH_STEPS / cost as f64) as usize);
    let (mut seen, mut waiting) = (FxHashSet::default(), vec![monoid.identity()]);
    while let Some(u) = waiting.pop() {
        if monoid.divide(y, &monoid.multiply(&u, x)?, Side::Left)?.is_some() {
            return Ok(true);
        }
        let rest = monoid.divide(y, &u, Side::Left)?.expect("a prefix divides");
        for a in monoid.descents(&rest, Side::Left)? {
            interrupt::tick(cost)?;
            let longer = monoid.multiply(&u, &monoid.evaluate(&[a])?)?;
            if seen.len() == seen.capacity() {
                memory::afford("the search", (4 * size_of::<M::Element>() * seen.len()) as f64)?;
            }
            if has_room(&longer) && !monoid.is_needless_prefix(&longer) && seen.insert(longer.clone()) {
                waiting.push(longer);
            }
        }
        if seen.len() > most {
            refuse!(
                Limit,
                "the search for a two-sided divisor was stopped after {most} prefixes, with no answer"
            );
        }
    }
    Ok(false)
}

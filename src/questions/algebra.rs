//! The Cartan matrix and the quiver of a finite J-trivial monoid's algebra, after Denton, Hivert,
//! Schilling and Thiéry. Each set of letters has one idempotent, whose number is that set in binary.

use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::finite_size;
use crate::counting::{Census, Counted, cayley_graph};
use crate::graph::Structured;
use crate::runtime::{Result, brief, interrupt, limits, memory, parallel, refuse};
use crate::tables::loops;
use crate::words::{Letter, Side};

fn members(set: usize) -> impl Iterator<Item = Letter> {
    (1..=usize::BITS - set.leading_zeros()).filter(move |a| set >> (a - 1) & 1 == 1)
}

fn square<M: Structured>(monoid: &M, what: &str) -> Result<Vec<i64>> {
    memory::afford(what, 8.0 * 4f64.powf(monoid.n().into()))?;
    monoid.check_j_trivial()?;
    memory::zeros(what, 1 << monoid.n(), 1 << monoid.n())
}

/// Refuses a monoid that is not known to be finite and J-trivial, as `what` needs it to be, or is too large to list.
pub(crate) fn check_finite_and_j_trivial<M: Counted + Structured>(
    monoid: &M,
    census: &M::OwnCensus,
    what: &str,
) -> Result<()> {
    // Each set of letters has an element of its own, and the size of so large a monoid may take long to find.
    if monoid.n() >= u32::BITS && census.decide_finite()? {
        refuse!(Limit, "{what} needs a list of the elements, and {monoid} has more than 2^32");
    }
    let size = finite_size(monoid, census, what)?.to_f64().unwrap_or(f64::MAX);
    memory::afford(&format!("the table for {what}"), 12.0 * size * f64::from(monoid.n()))?;
    monoid.check_j_trivial()
}

/// The symbol of each element on the side of a Cayley graph with `n` letters: the set of its loops.
pub(crate) fn symbols(table: &[i32], n: usize) -> Result<Vec<u32>> {
    let mut symbols = memory::zeros::<u32>("the symbols", (table.len() / n.max(1)).max(1), 1)?;
    for (i, (symbol, row)) in symbols.iter_mut().zip(table.chunks(n.max(1))).enumerate() {
        interrupt::tick_at(i)?;
        *symbol = loops(bytemuck::cast_slice(row), i);
    }
    Ok(symbols)
}

/// The elements by their two symbols.
pub(crate) fn cartan_matrix<M: Counted + Structured>(monoid: &M, census: &M::OwnCensus) -> Result<Vec<i64>> {
    finite_size(monoid, census, "the Cartan matrix")?;
    let (mut matrix, n) = (square(monoid, "the Cartan matrix")?, monoid.n() as usize);
    let symbols = |side| symbols(&cayley_graph(monoid, census, side, None)?, n);
    for (i, (left, right)) in symbols(Side::Left)?.into_iter().zip(symbols(Side::Right)?).enumerate() {
        interrupt::tick_at(i)?;
        matrix[(left as usize) << n | right as usize] += 1;
    }
    Ok(matrix)
}

/// Let x have the symbols e and f, with the letters L and R. Then x is a product that the definition
/// forbids exactly if some word for it has a letter outside L before a letter outside R: cut the
/// word between them, and let each half take on the other's symbol until both agree. As a letter may
/// be doubled, an x that is counted has only words in L* R*, so it is e f. That leaves one candidate
/// for each entry.
pub(crate) fn quiver<M: Counted + Structured>(monoid: &M, census: &M::OwnCensus) -> Result<Vec<i64>> {
    let size = finite_size(monoid, census, "the quiver")?;
    if monoid.n() > limits::QUIVER_GENERATORS
        || (!monoid.is_ordered() && size > limits::QUIVER_ELEMENTS.into())
    {
        refuse!(
            Limit,
            "the quiver is computed for up to {} generators and {} elements, and {monoid} has {} and {}",
            limits::QUIVER_GENERATORS,
            limits::QUIVER_ELEMENTS,
            monoid.n(),
            brief(&size)
        );
    }
    let (mut matrix, sets) = (square(monoid, "the quiver")?, 1 << monoid.n());
    let idempotent = |set| {
        let power = monoid.idempotent_power(&monoid.evaluate(&members(set).collect::<Vec<_>>())?)?;
        Ok(power.expect("the monoid is finite"))
    };
    let idempotents = (0..sets).map(idempotent).collect::<Result<Vec<_>>>()?;
    const ENTRIES: usize = 16;
    parallel::map(matrix.chunks_mut(ENTRIES).enumerate(), |(t, entries)| {
        for (k, entry) in (t * ENTRIES..).zip(entries) {
            if is_arrow(monoid, &idempotents, k / sets, k % sets)? {
                *entry = 1;
            }
        }
        Ok(())
    })?;
    Ok(matrix)
}

fn is_arrow<M: Structured>(
    monoid: &M,
    idempotents: &[M::Element],
    left: usize,
    right: usize,
) -> Result<bool> {
    if left & !right == 0 || right & !left == 0 {
        return Ok(false);
    }
    let x = monoid.multiply(&idempotents[left], &idempotents[right])?;
    for (side, set) in [(Side::Left, left), (Side::Right, right)] {
        if !monoid.absorbed(&x, side)?.into_iter().eq(members(set)) {
            return Ok(false);
        }
    }
    let times = |z: &M::Element, a: Letter| monoid.multiply(z, &idempotents[1 << (a - 1)]);
    // Look for a left divisor e a … b of x, with a outside L and b outside R. In an ordered monoid,
    // e a b f lies between e f and any such word for x, so e a b will do.
    let mut waiting =
        members(right & !left).map(|a| times(&idempotents[left], a)).collect::<Result<Vec<_>>>()?;
    let mut seen = FxHashSet::default();
    while let Some(z) = waiting.pop() {
        interrupt::tick(1024)?;
        for b in members(left & !right) {
            if monoid.divide(&x, &times(&z, b)?, Side::Left)?.is_some() {
                return Ok(false);
            }
        }
        for a in members(right).filter(|_| !monoid.is_ordered()) {
            let next = times(&z, a)?;
            if seen.len() == seen.capacity() {
                memory::afford("the quiver", (4 * size_of::<M::Element>() * seen.len()) as f64)?;
            }
            if seen.insert(next.clone()) {
                waiting.push(next);
            }
        }
    }
    Ok(true)
}

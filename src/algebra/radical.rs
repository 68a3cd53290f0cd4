//! The powers of the radical of the algebra of a finite J-trivial monoid, over the integers.
//!
//! The radical is the ideal of the commutators ab − ba of the generators. The projective module of an idempotent has
//! as its basis the elements with that left symbol, and a letter sends x to x a, or to 0 if that has another symbol.
//! Each element comes before its right multiples, so the leading terms of a submodule in echelon form are its
//! composition factors. The *depth* of an element is the last power of the radical in which it leads a vector.
//!
//! If V is a submodule, V rad is the closure under the letters of all v (ab − ba). A basis vector v whose leading
//! term that closure has already is left out: up to later basis vectors it lies in the closure, and so does its image.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{CheckedAdd, CheckedMul, Signed};
use smallvec::SmallVec;

use super::Progress;
use crate::counting::{Counted, cayley_graph};
use crate::graph::{Structured, graph_of};
use crate::questions::algebra::{check_finite_and_j_trivial, symbols};
use crate::runtime::{Error, Result, interrupt, memory, parallel};
use crate::words::Side;

const WHAT: &str = "the powers of the radical";
/// The place of a product that has left the module.
const OUTSIDE: u32 = u32::MAX;
/// The elements whose depths are found between two reports of progress.
const REPORTED: usize = 1 << 8;

/// An element's two symbols, as sets of letters, and its depth.
struct Factor {
    left: u32,
    right: u32,
    depth: u32,
}

/// The dimension of each layer rad^k / rad^(k+1), or if it is `graded` its Cartan matrix, row after row.
pub(crate) fn layers<M: Counted + Structured>(
    monoid: &M,
    census: &M::OwnCensus,
    graded: bool,
    progress: Progress,
) -> Result<Vec<i64>> {
    check_finite_and_j_trivial(monoid, census, "the radical")?;
    let what = "the graded Cartan matrix";
    memory::afford(what, if graded { 8.0 * 4f64.powf(monoid.n().into()) } else { 0.0 })?;
    let factors = factors(monoid, census, progress)?;
    let (depth, n) = (factors.iter().map(|factor| factor.depth).max().unwrap_or(0), monoid.n());
    let mut counts = memory::zeros(what, depth as usize + 1, if graded { 1 << (2 * n) } else { 1 })?;
    for (i, &Factor { left, right, depth }) in factors.iter().enumerate() {
        interrupt::tick_at(i)?;
        let [left, right, depth] = [left, right, depth].map(|number| number as usize);
        counts[if graded { (depth << n | left) << n | right } else { depth }] += 1;
    }
    Ok(counts)
}

fn factors<M: Counted + Structured>(
    monoid: &M,
    census: &M::OwnCensus,
    progress: Progress,
) -> Result<Vec<Factor>> {
    let n = monoid.n() as usize;
    let left = symbols(&cayley_graph(monoid, census, Side::Left, None)?, n)?;
    let table = cayley_graph(monoid, census, Side::Right, None)?;
    let graph = graph_of(monoid)?;
    let joined = graph.arrows().filter(|&(a, b)| a < b || !graph.has_arrow(b, a));
    let pairs: Vec<_> = joined.map(|(a, b)| (a as usize - 1, b as usize - 1)).collect();
    let (mut bases, places) = bases(&table, n, &left)?;
    // The largest modules go first, so that the threads end together.
    bases.sort_by_key(|basis| std::cmp::Reverse(basis.len()));
    let done = AtomicUsize::new(0);
    let report = |more| progress(done.fetch_add(more, Relaxed) + more);
    let depths = parallel::map(bases.iter(), |basis| {
        let mut next = memory::room(WHAT, basis.len() * n)?;
        for &x in basis {
            interrupt::tick(4 * n)?;
            let place =
                |&y: &i32| if left[y as usize] == left[x as usize] { places[y as usize] } else { OUTSIDE };
            next.extend(table[x as usize * n..][..n].iter().map(place));
        }
        Module { n, dimension: basis.len(), next, pairs: &pairs }.exact_depths::<i32>(&report)
    })?;
    let right = symbols(&table, n)?;
    drop((table, places));
    let factor =
        |(&x, depth): (&u32, u32)| Factor { left: left[x as usize], right: right[x as usize], depth };
    let mut factors = memory::room(WHAT, left.len())?;
    factors.extend(bases.iter().flatten().zip(depths.into_iter().flatten()).map(factor));
    Ok(factors)
}

/// The elements with each `left` symbol, each before its right multiples, and the place of each among them.
fn bases(table: &[i32], n: usize, left: &[u32]) -> Result<(Vec<Vec<u32>>, Vec<u32>)> {
    let onward = |x: usize| table[x * n..][..n].iter().map(|&y| y as usize).filter(move |&y| y != x);
    // An element's entry counts the products that lead to it, until it gets its place.
    let mut places = memory::zeros::<u32>(WHAT, left.len(), 1)?;
    for x in 0..left.len() {
        interrupt::tick(4 * n)?;
        onward(x).for_each(|y| places[y] += 1);
    }
    let (mut bases, mut order) = (vec![Vec::new(); 1 << n], memory::room::<u32>(WHAT, left.len())?);
    order.push(0);
    for k in 0..left.len() {
        interrupt::tick(4 * n)?;
        let (x, basis) = (order[k] as usize, &mut bases[left[order[k] as usize] as usize]);
        places[x] = basis.len() as u32;
        memory::push(WHAT, basis, x as u32)?;
        for y in onward(x) {
            places[y] -= 1;
            order.extend((places[y] == 0).then_some(y as u32));
        }
    }
    Ok((bases, places))
}

/// Integers whose operations say when they overflow.
trait Exact: Integer + Signed + CheckedAdd + CheckedMul + Clone {}
impl<C: Integer + Signed + CheckedAdd + CheckedMul + Clone> Exact for C {}

enum Stop {
    Overflow,
    Failure(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failure(error)
    }
}

type Outcome<T> = std::result::Result<T, Stop>;

/// The result of an operation, unless it or its negative does not fit.
#[inline(always)]
fn fitting<C: Exact>(value: Option<C>) -> Outcome<C> {
    value
        .filter(|value| !value.is_negative() || value.checked_mul(&-C::one()).is_some())
        .ok_or(Stop::Overflow)
}

/// A place in the basis, with its coefficient. A vector has its terms in the order of their places.
type Term<C> = (u32, C);
type Row<C> = SmallVec<[Term<C>; 2]>;

struct Module<'a> {
    n: usize,
    dimension: usize,
    /// For each place and letter, the place of the product.
    next: Vec<u32>,
    /// The letters that do not commute.
    pairs: &'a [(usize, usize)],
}

/// Adds up the terms with one place, and drops those that are 0.
#[inline]
fn tidy<C: Exact>(terms: &mut Vec<Term<C>>) -> Outcome<()> {
    terms.sort_unstable_by_key(|term| term.0);
    let mut kept = 0;
    for k in 0..terms.len() {
        if kept > 0 && terms[kept - 1].0 == terms[k].0 {
            terms[kept - 1].1 = fitting(terms[kept - 1].1.checked_add(&terms[k].1))?;
            kept -= usize::from(terms[kept - 1].1.is_zero());
        } else {
            terms.swap(kept, k);
            kept += 1;
        }
    }
    terms.truncate(kept);
    Ok(())
}

/// A subspace in echelon form: at most one row for each leading place.
struct Echelon<C> {
    rows: Vec<Row<C>>,
    /// The leading places of the rows whose images under the letters have yet to be added.
    fresh: Vec<u32>,
    spare: Vec<Term<C>>,
}

impl<C: Exact> Echelon<C> {
    /// Adds the vector of the `terms`, which it uses up.
    fn add(&mut self, terms: &mut Vec<Term<C>>) -> Outcome<()> {
        tidy(terms)?;
        let mut steps = 4 + terms.len();
        while let Some(row) = terms.first().map(|lead| &mut self.rows[lead.0 as usize]) {
            if row.is_empty() {
                self.fresh.push(terms[0].0);
                *row = primitive(terms);
                break;
            }
            // The sparser of the two stays, or the rows would fill up.
            if terms.len() < row.len() {
                let denser = std::mem::replace(row, primitive(terms));
                terms.clear();
                terms.extend(denser);
            }
            steps += terms.len() + row.len();
            eliminate(terms, row, &mut self.spare)?;
            std::mem::swap(terms, &mut self.spare);
        }
        terms.clear();
        Ok(interrupt::tick(steps)?)
    }
}

/// The vector, divided by the common factor of its coefficients.
#[inline]
fn primitive<C: Exact>(terms: &[Term<C>]) -> Row<C> {
    let common = terms
        .iter()
        .fold(C::zero(), |common, term| if common.is_one() { common } else { common.gcd(&term.1) });
    let mut row = Row::with_capacity(terms.len());
    if common.is_one() {
        row.extend(terms.iter().cloned());
    } else {
        row.extend(terms.iter().map(|(place, c)| (*place, c.clone() / common.clone())));
    }
    row
}

/// Writes to `out` the combination of two vectors in which their common leading term cancels.
#[inline]
fn eliminate<C: Exact>(mut u: &[Term<C>], mut v: &[Term<C>], out: &mut Vec<Term<C>>) -> Outcome<()> {
    let (p, q) = if v[0].1.abs().is_one() {
        (v[0].1.clone(), -u[0].1.clone())
    } else {
        let common = u[0].1.gcd(&v[0].1);
        (v[0].1.clone() / common.clone(), -u[0].1.clone() / common)
    };
    (u, v) = (&u[1..], &v[1..]);
    out.clear();
    loop {
        let (i, j) = (u.first().map_or(OUTSIDE, |term| term.0), v.first().map_or(OUTSIDE, |term| term.0));
        let (place, mut c) = (i.min(j), C::zero());
        if place == OUTSIDE {
            return Ok(());
        }
        if i == place {
            (c, u) = (fitting(p.checked_mul(&u[0].1))?, &u[1..]);
        }
        if j == place {
            (c, v) = (fitting(q.checked_mul(&v[0].1).and_then(|more| more.checked_add(&c)))?, &v[1..]);
        }
        if !c.is_zero() {
            out.push((place, c));
        }
    }
}

impl Module<'_> {
    #[inline(always)]
    fn times(&self, place: u32, a: usize) -> u32 {
        if place == OUTSIDE { OUTSIDE } else { self.next[place as usize * self.n + a] }
    }

    /// The depths, in the integers `C` if they are wide enough.
    fn exact_depths<C: Exact>(&self, progress: Progress) -> Result<Vec<u32>> {
        let outcome = match self.depths::<C>(progress) {
            Err(Stop::Overflow) => self.depths::<BigInt>(&|_| progress(0)),
            outcome => outcome,
        };
        outcome.map_err(|stop| {
            if let Stop::Failure(error) = stop { error } else { unreachable!("a BigInt does not overflow") }
        })
    }

    fn depths<C: Exact>(&self, progress: Progress) -> Outcome<Vec<u32>> {
        memory::afford(WHAT, (2 * size_of::<Row<C>>() * self.dimension) as f64)?;
        let mut power: Vec<Row<C>> =
            (0..self.dimension as u32).map(|x| Row::from_iter([(x, C::one())])).collect();
        let mut below =
            Echelon { rows: vec![Row::new(); self.dimension], fresh: Vec::new(), spare: Vec::new() };
        let (mut depths, mut left, mut terms) =
            (memory::zeros(WHAT, self.dimension, 1)?, self.dimension, Vec::new());
        for depth in 0.. {
            for x in 0..self.dimension {
                let vector = std::mem::take(&mut power[x]);
                // A vector's products lead at later places, so by now it is known whether one leads here.
                if !vector.is_empty() && below.rows[x].is_empty() {
                    self.add_commutators(&vector, &mut below, &mut terms)?;
                    (depths[x], left) = (depth, left - 1);
                    if left % REPORTED == 0 {
                        progress(REPORTED.min(self.dimension - left))?;
                    }
                }
            }
            if left == 0 {
                break;
            }
            std::mem::swap(&mut power, &mut below.rows);
        }
        Ok(depths)
    }

    /// Adds the products of a `vector` with the commutators, and closes under the letters.
    fn add_commutators<C: Exact>(
        &self,
        vector: &[Term<C>],
        below: &mut Echelon<C>,
        terms: &mut Vec<Term<C>>,
    ) -> Outcome<()> {
        for &(a, b) in self.pairs {
            for (place, c) in vector {
                let (ab, ba) = (self.times(self.times(*place, a), b), self.times(self.times(*place, b), a));
                if ab != ba {
                    terms.extend((ab != OUTSIDE).then(|| (ab, c.clone())));
                    terms.extend((ba != OUTSIDE).then(|| (ba, -c.clone())));
                }
            }
            below.add(terms)?;
        }
        while let Some(lead) = below.fresh.pop() {
            for a in 0..self.n {
                let (row, mut is_moved) = (&below.rows[lead as usize], false);
                for (place, c) in row {
                    let image = self.times(*place, a);
                    is_moved |= image != *place;
                    terms.extend((image != OUTSIDE).then(|| (image, c.clone())));
                }
                if is_moved && !terms.is_empty() { below.add(terms)? } else { terms.clear() }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overflow_is_noticed_and_wider_integers_go_on() {
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        assert!(matches!(
            eliminate(&[(0, 11i8), (1, 1)], &[(0, 1), (1, 12)], &mut narrow),
            Err(Stop::Overflow)
        ));
        assert!(matches!(tidy(&mut vec![(3, -64i8), (3, -64)]), Err(Stop::Overflow)));
        assert!(eliminate(&[(0, 11), (1, 1)], &[(0, 1), (1, 12)], &mut wide).is_ok() && wide == [(1, -131)]);
    }
}

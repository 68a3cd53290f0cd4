//! The algebra of a monoid over the rationals, which sees only the traits, the rows of arrays and the tables.
//!
//! | File | Has |
//! |---|---|
//! | `sum` | the public interface |
//! | `mod` | the terms of a sum, and their arithmetic in any family |
//! | `numbers`, `gcd` | their coefficients |
//! | `dense` | the product of large sums, on the monoid's table |
//! | `idempotents`, `radical` | the structure of the algebra of a finite J-trivial monoid |

mod dense;
mod gcd;
mod idempotents;
mod numbers;
mod radical;
mod sum;

use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hashbrown::HashTable;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};
use rustc_hash::FxBuildHasher;

use gcd::gcd;
pub(crate) use numbers::Numbers;
use numbers::{Bound, Ring, WHAT, with_ring};
pub use sum::Sum;

use crate::questions::batch::{Batch, OwnedRows, RowsView};
use crate::questions::subsets::Subset;
use crate::questions::{Family, Structure};
use crate::runtime::{Result, interrupt, limits, memory};
use crate::tables::{CayleyTable, Work};

/// The pairs of terms that are multiplied at once, unless the product already has more terms.
const PAIRS_AT_ONCE: usize = 1 << 20;
/// A product goes down the tree of `dense` if it has more pairs of terms than this part of the monoid's size.
const DENSE_SHARE: usize = 4;
/// An index of a sum's terms costs about as much as this many passes through them.
const PASSES_BEFORE_AN_INDEX: usize = 8;

/// Hears how much of some long work is done, and may be called on any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize) -> Result<()> + Sync);

/// A finite sum of distinct elements, in no particular order, with fractions other than 0 as coefficients.
pub(crate) struct Terms {
    rows: OwnedRows,
    numerators: Numbers,
    /// Positive, and as small as can be.
    denominator: BigInt,
}

impl Terms {
    pub fn len(&self) -> usize {
        self.numerators.len()
    }

    pub fn rows(&self) -> RowsView<'_> {
        self.rows.view()
    }

    pub fn numerators(&self) -> &Numbers {
        &self.numerators
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }
}

/// Where the elements of one [`Terms`] stand among its rows.
#[derive(Default)]
pub(crate) struct Places {
    asked: AtomicUsize,
    /// The rows, by the hashes of their elements.
    rows: OnceLock<HashTable<usize>>,
}

/// The arithmetic of [`Terms`] in one monoid.
pub(crate) struct Algebra<'a, M: Family>(pub &'a Structure<M>);

impl<M: Family> Algebra<'_, M> {
    /// Runs `work` on the `rows` of each array, which has the shape that goes with them.
    fn with_batches<T, const N: usize>(
        &self,
        arrays: [(RowsView, &[usize]); N],
        work: impl FnOnce([Batch<M>; N]) -> Result<T>,
    ) -> Result<T> {
        let indexed = [const { OnceLock::new() }; N];
        work(std::array::from_fn(|k| self.0.batch(arrays[k].1, arrays[k].0, &indexed[k])))
    }

    /// The sum of the `rows`, which may repeat, with these `numerators` over a positive `denominator`.
    pub fn sum(&self, rows: RowsView, numerators: &Numbers, denominator: BigInt) -> Result<Terms> {
        let bound = Bound::of(&numerators.norm())?;
        with_ring!(bound, C => self.collected(rows, numerators.scaled::<C>(&BigInt::one(), bound)?, denominator, bound))
    }

    /// [`Self::sum`] in a ring in which no sum of the `values` overflows.
    fn collected<C: Ring>(
        &self,
        rows: RowsView,
        values: Vec<C>,
        denominator: BigInt,
        bound: Bound,
    ) -> Result<Terms> {
        let [firsts, inverse, _] = self.with_batches([(rows, &[rows.len()])], |[x]| x.unique())?;
        let (kept, totals) = totals(firsts, &inverse, &values, bound)?;
        let (numerators, denominator) = totals.in_lowest_terms(denominator)?;
        Ok(Terms { rows: self.0.compact(rows.gathered(&kept)?)?, numerators, denominator })
    }

    pub fn one(&self) -> Result<Terms> {
        let rows = self
            .0
            .of_elements::<crate::runtime::Error>(&mut std::iter::once(Ok(self.0.monoid.identity())))?;
        Ok(Terms {
            rows: self.0.compact(rows)?,
            numerators: Numbers::Small(vec![1]),
            denominator: BigInt::one(),
        })
    }

    /// `f` times the fraction `numerator / denominator`, whose denominator is positive.
    pub fn scale(&self, f: &Terms, numerator: &BigInt, denominator: &BigInt) -> Result<Terms> {
        let bound = Bound::of(&(f.numerators.norm() * numerator.abs().max(BigInt::one())))?;
        with_ring!(bound, C => {
            self.collected(f.rows(), f.numerators.scaled::<C>(numerator, bound)?, &f.denominator * denominator, bound)
        })
    }

    /// p f + q g, for small p and q that are not 0.
    pub fn combine(&self, (p, f): (i8, &Terms), (q, g): (i8, &Terms)) -> Result<Terms> {
        let common = gcd(f.denominator.clone(), g.denominator.clone())?;
        let (p, q) = (&g.denominator / &common * p, &f.denominator / &common * q);
        let bound = Bound::of(&(f.numerators.norm() * p.abs() + g.numerators.norm() * q.abs()))?;
        let rows =
            self.with_batches([(f.rows(), &[f.len()]), (g.rows(), &[g.len()])], |both| Batch::joined(&both))?;
        with_ring!(bound, C => {
            let (mut values, more) = (f.numerators.scaled::<C>(&p, bound)?, g.numerators.scaled::<C>(&q, bound)?);
            memory::reserve(WHAT, &mut values, more.len())?;
            values.extend(more);
            self.collected(rows.view(), values, &f.denominator / common * &g.denominator, bound)
        })
    }

    /// The numerator of the coefficient of `x`. The first questions go through all the terms, and later ones use an
    /// index of them.
    pub fn numerator(&self, f: &Terms, places: &Places, x: &M::Element) -> Result<BigInt> {
        let row = if places.asked.fetch_add(1, Relaxed) < PASSES_BEFORE_AN_INDEX {
            let row = self.0.of_element(x, f.rows())?;
            let equal =
                self.with_batches([(f.rows(), &[f.len()]), (row.view(), &[])], |[all, x]| all.equal(&x))?;
            equal.iter().position(|&is_equal| is_equal)
        } else {
            let is_its_row = |&row: &usize| self.0.element(f.rows(), row) == *x;
            self.index(f, places)?.find(FxBuildHasher.hash_one(x), is_its_row).copied()
        };
        Ok(row.map_or(BigInt::ZERO, |row| f.numerators.get(row)))
    }

    fn index<'a>(&self, f: &Terms, places: &'a Places) -> Result<&'a HashTable<usize>> {
        if let Some(rows) = places.rows.get() {
            return Ok(rows);
        }
        memory::afford("the index of the terms", 24.0 * f.len() as f64)?;
        let (mut rows, hash) = (HashTable::with_capacity(f.len()), |&row: &usize| {
            FxBuildHasher.hash_one(self.0.element(f.rows(), row))
        });
        for row in 0..f.len() {
            interrupt::tick(32 + f.rows().width())?;
            rows.insert_unique(hash(&row), row, hash);
        }
        Ok(places.rows.get_or_init(|| rows))
    }

    pub fn equal(&self, f: &Terms, g: &Terms) -> Result<bool> {
        Ok((f.len(), &f.denominator) == (g.len(), &g.denominator)
            && self.combine((1, f), (-1, g))?.len() == 0)
    }

    pub fn multiply(&self, f: &Terms, g: &Terms) -> Result<Terms> {
        if f.len() == 0 || g.len() == 0 {
            return self.scale(f, &BigInt::ZERO, &BigInt::one());
        }
        let (bound, denominator) =
            (Bound::of(&(f.numerators.norm() * g.numerators.norm()))?, &f.denominator * &g.denominator);
        let (pairs, work) =
            (f.len().saturating_mul(g.len()), Work::Product(f.rows().width() + g.rows().width()));
        let table = self.0.table_for_work((work, pairs))?;
        let Some(table) = table.filter(|table| pairs > table.len() / DENSE_SHARE) else {
            let product = with_ring!(bound, C => self.by_pairs::<C>(f, g, bound))?;
            let (numerators, denominator) = product.numerators.in_lowest_terms(denominator)?;
            return Ok(Terms { numerators, denominator, ..product });
        };
        let (x, y) =
            ((&self.indices(f, table)?[..], &f.numerators), (&self.indices(g, table)?[..], &g.numerators));
        let (indices, numerators) = with_ring!(bound, C => dense::multiply::<C>(table, x, y, bound))?;
        let (numerators, denominator) = numerators.in_lowest_terms(denominator)?;
        Ok(Terms {
            rows: self.0.of_subset(Subset::Indices(table.clone(), indices))?,
            numerators,
            denominator,
        })
    }

    fn indices(&self, f: &Terms, table: &CayleyTable) -> Result<Vec<u32>> {
        if let RowsView::Indices(_, indices) = f.rows() {
            return memory::copy("the array", indices);
        }
        let wide = self.with_batches([(f.rows(), &[f.len()])], |[x]| x.index())?;
        table.take(&crate::arrays::Indices::List(bytemuck::cast_slice(&wide)))
    }

    /// The product of the numerators alone, from all pairs of terms, some terms of `f` at a time.
    fn by_pairs<C: Ring>(&self, f: &Terms, g: &Terms, bound: Bound) -> Result<Terms> {
        let one = BigInt::one();
        let (left, right) = (f.numerators.scaled::<C>(&one, bound)?, g.numerators.scaled::<C>(&one, bound)?);
        let (mut product, mut done) = (None::<Terms>, 0);
        while done < f.len() {
            let pairs = PAIRS_AT_ONCE.max(product.as_ref().map_or(0, Terms::len));
            let terms = done..f.len().min(done + pairs.div_ceil(g.len()));
            let arrays = [(f.rows().part(terms.clone()), &[terms.len(), 1][..]), (g.rows(), &[g.len()])];
            let rows = self.with_batches(arrays, |[x, y]| x.multiply(&y))?;
            bound.afford(rows.view().len())?;
            let mut values = memory::room(WHAT, rows.view().len())?;
            for (c, some) in
                left[terms.clone()].iter().flat_map(|c| right.chunks(1 << 6).map(move |some| (c, some)))
            {
                interrupt::tick(some.len() * bound.cost())?;
                values.extend(some.iter().map(|d| c.times(d)));
            }
            let part = self.collected(rows.view(), values, BigInt::one(), bound)?;
            product = Some(
                product
                    .map_or(Ok(None), |so_far| self.combine((1, &so_far), (1, &part)).map(Some))?
                    .unwrap_or(part),
            );
            done = terms.end;
        }
        Ok(product.expect("there is a term"))
    }

    /// By squaring, which stops early once the powers have stopped changing.
    pub fn power(&self, f: &Terms, k: &BigUint) -> Result<Terms> {
        limits::exponent(k)?;
        let mut power = self.one()?;
        for bit in (0..k.bits()).rev() {
            let square = self.multiply(&power, &power)?;
            if self.equal(&square, &power)? && self.equal(&self.multiply(&power, f)?, &power)? {
                break;
            }
            power = if k.bit(bit) { self.multiply(&square, f)? } else { square };
        }
        Ok(power)
    }
}

/// For each distinct row whose `values` do not add up to 0, where it first occurs, and that total.
fn totals<C: Ring>(
    mut firsts: Vec<i64>,
    inverse: &[i64],
    values: &[C],
    bound: Bound,
) -> Result<(Vec<i64>, Numbers)> {
    bound.afford(firsts.len())?;
    let mut totals = vec![C::zero(); firsts.len()];
    for (groups, values) in inverse.chunks(1 << 10).zip(values.chunks(1 << 10)) {
        interrupt::tick(values.len() * bound.cost().isqrt())?;
        groups.iter().zip(values).for_each(|(&group, value)| totals[group as usize] += value);
    }
    let mut are_kept = totals.iter().map(|total| !total.is_zero());
    firsts.retain(|_| are_kept.next() == Some(true));
    totals.retain(|total| !total.is_zero());
    Ok((firsts, Numbers::of(totals)?))
}

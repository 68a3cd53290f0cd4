//! Many elements at once, packed in rows. A row is some cells and one number, whose meaning is the
//! family's own; equal elements have equal rows, but for zeros at the end.

mod rows;

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

pub(crate) use rows::{Packed, Row, Rows, TASK, in_row, rows_a_task};

use crate::counting::{Census, Counted};
use crate::kernels::{Integer, Integers};
use crate::runtime::{Result, brief, limits, refuse};
use crate::words::text::Spelling;

/// Which elements to take. All of them must exist.
pub(crate) enum Indices<'a> {
    Range { start: BigInt, step: BigInt, rows: usize },
    List(&'a [u64]),
}

impl Indices<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Range { rows, .. } => *rows,
            Self::List(list) => list.len(),
        }
    }

    pub fn get(&self, row: usize) -> BigUint {
        match self {
            Self::Range { start, step, .. } => (start + step * row).into_parts().1,
            Self::List(list) => list[row].into(),
        }
    }

    /// Whether each index is one more than the last.
    pub fn is_run(&self) -> bool {
        matches!(self, Self::Range { step, .. } if *step == 1.into())
    }

    /// Has `census` build its tables on this thread, where Ctrl-C is heard, and once.
    pub fn prepare(&self, census: &impl Census) -> Result<()> {
        let Some(last) = self.len().checked_sub(1) else { return Ok(()) };
        let (mut least, mut i) = match self {
            Self::Range { .. } => (self.get(0), self.get(last)),
            Self::List(list) => {
                (list.iter().min().map_or(0, |&i| i).into(), list.iter().max().map_or(0, |&i| i).into())
            }
        };
        if least > i {
            std::mem::swap(&mut least, &mut i);
        }
        // Short elements of an infinite monoid may have other tables than long ones.
        for _ in 0..64 {
            census.nth(&i)?;
            if i == least || census.decide_finite()? {
                break;
            }
            i = (i + &least) / 2u32;
        }
        Ok(())
    }
}

pub(crate) type Each<'a, T> = &'a (dyn Fn(usize) -> Result<T> + Sync);

/// A family with arrays. `C` is the type of the cells: `u8`, [`Self::Medium`] or `u32`, the first that
/// holds them.
pub(crate) trait Packing: Counted {
    /// `u16`, or `u32` where less memory is not worth compiling all once more.
    type Medium: Integer;

    /// No cell is greater.
    fn greatest_cell(&self) -> usize;

    /// The width of an array that has no rows.
    fn least_width(&self) -> usize;

    /// The cells and the number of `x`, which is to go in `row`.
    fn as_row<'a>(&self, x: &'a Self::Element, row: usize) -> Result<(Cow<'a, [u32]>, i64)>;

    fn unpack<C: Integer>(&self, row: Row<C>) -> Self::Element;

    /// The array of `element(0)`, `element(1)`, …, each of which takes about `cost` steps.
    fn pack_each<C: Integer>(
        &self,
        rows: usize,
        cost: usize,
        element: Each<Self::Element>,
    ) -> Result<Packed<C>>;

    /// The elements of `rows` words of equal width, in which `pad` stands for no letter.
    fn pack_words<C: Integer>(
        &self,
        words: Integers,
        rows: usize,
        pad: Option<i128>,
        spelling: &Spelling,
    ) -> Result<Packed<C>>;

    fn pack_indices<C: Integer>(&self, census: &Self::Census, indices: &Indices) -> Result<Packed<C>>;

    fn multiply_rows<C: Integer>(&self, x: Rows<C>, y: Rows<C>) -> Result<Packed<C>>;

    fn lengths<C: Integer>(&self, x: Rows<C>) -> Result<Vec<i64>>;

    /// Writes the preferred or the shortlex word of each row to `out`, which is as long.
    fn write_word<C: Integer, L: Integer>(&self, row: Row<C>, shortlex: bool, out: &mut [L]) -> Result<()>;

    fn index_rows<C: Integer>(&self, census: &Self::Census, x: Rows<C>) -> Result<Vec<i64>> {
        index_each(self, census, x)
    }

    fn power_rows<C: Integer>(&self, x: Rows<C>, k: &BigUint) -> Result<Packed<C>> {
        limits::exponent(k)?;
        let cost = 16 * (x.width + self.n() as usize) + k.bits() as usize;
        self.pack_each(x.len(), cost, &|row| self.power(&self.unpack(x.row(row)), k))
    }

    /// The words, padded with zeros at the end, and their common width.
    fn words<C: Integer, L: Integer>(
        &self,
        x: Rows<C>,
        shortlex: bool,
        right_to_left: bool,
    ) -> Result<(Vec<L>, usize)> {
        let lengths = self.lengths(x)?;
        let longest = lengths.iter().copied().max().unwrap_or(0);
        let in_its_row =
            |error| in_row(lengths.iter().position(|&length| length == longest).unwrap_or(0))(error);
        let width = limits::letters(longest as u64).map_err(in_its_row)?;
        let table = x.tabulate(x.len(), width, |row, out| {
            let word = &mut out[..lengths[row] as usize];
            self.write_word(x.row(row), shortlex, word)?;
            if right_to_left {
                word.reverse();
            }
            Ok(())
        })?;
        Ok((table, width))
    }
}

/// [`Packing::index_rows`] by the census alone.
pub(crate) fn index_each<M: Packing, C: Integer>(
    monoid: &M,
    census: &M::Census,
    x: Rows<C>,
) -> Result<Vec<i64>> {
    let index = |row| {
        let index = census.index(&monoid.unpack(x.row(row)))?;
        let Some(index) = index.to_i64() else {
            refuse!(
                Limit,
                "the index {} does not fit the 64 bits of an array; single elements have no such limit",
                brief(&index)
            );
        };
        Ok(index)
    };
    // The longest goes first and on this thread, so that the tables are built once.
    let lengths = monoid.lengths(x)?;
    if let Some(row) = (0..x.len()).max_by_key(|&row| lengths[row]) {
        index(row).map_err(in_row(row))?;
    }
    Rows { width: 32 * x.width, ..x }.tabulate(x.len(), 1, |row, out| index(row).map(|index| out[0] = index))
}

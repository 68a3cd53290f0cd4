//! The storage of an array, and what needs no family: tables, equality, distinct rows.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Matrix;
use crate::kernels::{Integer, LANES, pages};
use crate::runtime::{Error, Result, interrupt, memory, parallel};

/// About the work of one task, in cells or letters.
pub(crate) const TASK: usize = 1 << 17;

/// Rows that are owned.
pub(crate) struct Packed<C> {
    pub cells: Vec<C>,
    pub numbers: Vec<i64>,
    pub width: usize,
}

/// Rows that are borrowed.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a, C> {
    pub cells: &'a [C],
    pub numbers: &'a [i64],
    pub width: usize,
}

pub(crate) type Row<'a, C> = (&'a [C], i64);

pub(crate) fn rows_a_task(cost: usize) -> usize {
    match TASK / cost.max(1) {
        rows if rows < LANES => rows.max(1),
        rows => rows.next_multiple_of(LANES),
    }
}

pub(crate) fn in_row(row: usize) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("row {row}"))
}

impl<C: Integer> Packed<C> {
    pub fn empty(width: usize) -> Self {
        Self { cells: Vec::new(), numbers: Vec::new(), width }
    }

    /// `fill` gets the index of a first row, and the zeroed cells and numbers from there. A row
    /// takes about `cost` steps, and `width` is not 0.
    pub fn build(
        width: usize,
        rows: usize,
        cost: usize,
        fill: impl Fn(usize, &mut [C], &mut [i64]) -> Result<()> + Sync,
    ) -> Result<Self> {
        memory::afford("the array", rows as f64 * (width * size_of::<C>() + 8) as f64)?;
        let (mut numbers, size) = (memory::zeros("the array", rows, 1)?, rows_a_task(cost));
        let run = size * pages::run(size * width * size_of::<C>(), rows * width * size_of::<C>()).min(size);
        let cells = pages::filled("the array", (rows * width, run * width), |parts| {
            let task = |(t, (cells, numbers)): (usize, (pages::Part<C>, &mut [i64]))| {
                let parts = cells.zeros().chunks_mut(size * width).zip(numbers.chunks_mut(size));
                (t * run..)
                    .step_by(size)
                    .zip(parts)
                    .try_for_each(|(first, (cells, numbers))| fill(first, cells, numbers))
            };
            parallel::map(parts.zip(numbers.chunks_mut(run)).enumerate(), task).map(drop)
        })?;
        Ok(Self { cells, numbers, width })
    }

    /// The rows that are the `words` as they stand, whose pads are all at their ends.
    pub fn of_words(words: Matrix) -> Result<Self> {
        Self::build(words.width.max(1), words.rows, words.width, |first, cells, lengths| {
            if words.width > 0 {
                words.decode(first, cells)?;
            }
            for (word, length) in cells.chunks(words.width.max(1)).zip(lengths) {
                *length = word.iter().take_while(|a| a.low() != 0).count() as i64;
            }
            Ok(())
        })
    }

    /// Adds a row, and widens the others if it needs that.
    pub fn push(&mut self, (cells, number): Row<u32>) -> Result<()> {
        if cells.len() > self.width {
            let width = cells.len().max(self.width + self.width / 4);
            let mut wider = memory::zeros("the array", self.numbers.len(), width)?;
            for (new, old) in wider.chunks_mut(width).zip(self.cells.chunks(self.width)) {
                new[..old.len()].copy_from_slice(old);
            }
            (self.cells, self.width) = (wider, width);
        }
        memory::reserve("the array", &mut self.cells, self.width)?;
        memory::push("the array", &mut self.numbers, number)?;
        self.cells.extend(cells.iter().map(|&cell| C::wrap(cell)));
        self.cells.resize(self.numbers.len() * self.width, C::default());
        Ok(())
    }
}

impl<'a, C: Integer> Rows<'a, C> {
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Row `i`; a single row serves for every `i`.
    #[inline]
    pub fn row(&self, i: usize) -> Row<'a, C> {
        let i = if self.len() == 1 { 0 } else { i };
        (&self.cells[i * self.width..][..self.width], self.numbers[i])
    }

    pub fn part(&self, rows: Range<usize>) -> Self {
        let cells = &self.cells[rows.start * self.width..rows.end * self.width];
        Self { cells, numbers: &self.numbers[rows], width: self.width }
    }

    /// The same rows, with zeros after them to this `width`.
    pub fn widened(&self, width: usize) -> Result<Packed<C>> {
        Packed::build(width, self.len(), width, |first, cells, numbers| {
            for (row, (cells, number)) in (first..).zip(cells.chunks_mut(width).zip(numbers)) {
                cells[..self.width].copy_from_slice(self.row(row).0);
                *number = self.numbers[row];
            }
            Ok(())
        })
    }

    /// The rows of an operation on both, which must be equally many unless one has a single row.
    pub fn common_len(&self, other: &Rows<C>) -> usize {
        if self.len() == 1 { other.len() } else { self.len() }
    }

    /// A table with `width` entries for each of `rows` rows.
    pub fn tabulate<T: bytemuck::Zeroable + Send>(
        &self,
        rows: usize,
        width: usize,
        fill: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        tabulate((rows, width), self.width, true, fill)
    }

    pub fn equal(&self, other: &Rows<C>) -> Result<Vec<bool>> {
        let width = self.width.min(other.width);
        self.tabulate(self.common_len(other), 1, |row, out| {
            let (x, y) = (self.row(row), other.row(row));
            out[0] = x.1 == y.1 && x.0[..width] == y.0[..width];
            Ok(())
        })
    }

    /// As [`distinct_rows`].
    pub fn unique(&self) -> Result<[Vec<i64>; 3]> {
        distinct_rows::<(&[u8], i64)>(self.len(), self.width, |row| {
            let (cells, number) = self.row(row);
            (bytemuck::cast_slice(cells), number)
        })
    }
}

/// A table with `width` entries for each of `rows` rows, each of which takes about `cost` steps.
#[inline]
pub(crate) fn tabulate<T: bytemuck::Zeroable + Send>(
    (rows, width): (usize, usize),
    cost: usize,
    may_share: bool,
    fill: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    let mut table = pages::zeros("the array", rows, width)?;
    let size = if may_share { rows_a_task(width.max(cost)) } else { rows.max(1) };
    let size = size * pages::run(size * width.max(1) * size_of::<T>(), size_of_val(&table[..]));
    parallel::map(table.chunks_mut(size * width.max(1)).enumerate(), |(t, part)| {
        (t * size..)
            .zip(part.chunks_mut(width))
            .try_for_each(|(row, out)| fill(row, out).map_err(in_row(row)))
    })?;
    Ok(table)
}

/// The row where each distinct `key` first occurs, which of those each row has, and how often each
/// occurs. A key has about `width` cells.
pub(crate) fn distinct_rows<K: Eq + Hash>(
    rows: usize,
    width: usize,
    key: impl Fn(usize) -> K,
) -> Result<[Vec<i64>; 3]> {
    memory::afford("the table of distinct elements", 60.0 * rows as f64)?;
    // Growing a large table would be slow, and deaf to an interrupt. An entry is a first row and its number.
    let mut seen = HashTable::<(usize, usize)>::with_capacity(rows);
    let hash = |row: usize| FxBuildHasher.hash_one(key(row));
    let period = (1usize << 12).div_ceil(8 + width).next_power_of_two();
    first_occurrences(rows, |row, fresh| {
        if row & (period - 1) == 0 {
            interrupt::tick(period * (8 + width))?;
        }
        let own = key(row);
        let entry =
            seen.entry(FxBuildHasher.hash_one(&own), |first| key(first.0) == own, |first| hash(first.0));
        Ok(entry.or_insert((row, fresh)).get().1)
    })
}

/// [`distinct_rows`], where `number` gives the number of a row's key, or else takes the fresh one.
pub(crate) fn first_occurrences(
    rows: usize,
    mut number: impl FnMut(usize, usize) -> Result<usize>,
) -> Result<[Vec<i64>; 3]> {
    const WHAT: &str = "the table of distinct elements";
    let (mut first, mut inverse, mut counts) = (Vec::new(), pages::room(WHAT, rows)?, Vec::new());
    for row in 0..rows {
        let number = number(row, first.len())?;
        if number == first.len() {
            memory::push(WHAT, &mut first, row as i64)?;
            memory::push(WHAT, &mut counts, 0)?;
        }
        inverse.push(number as i64);
        counts[number] += 1;
    }
    Ok([first, inverse, counts])
}

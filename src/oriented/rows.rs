//! Arrays of elements that are held as words. A row is the shortlex word, padded with zeros, and
//! its length.

use std::borrow::Cow;
use std::ops::Range;

use num_traits::ToPrimitive;

use super::{OrientedCensus, Word};
use crate::arrays::{Each, Indices, Packed, Packing, Row, Rows, in_row, index_each, rows_a_task};
use crate::counting::{Census, Counted};
use crate::kernels::{Integer, Integers};
use crate::runtime::{Result, memory, parallel};
use crate::words::text::Spelling;
use crate::words::{Letter, Monoid, Normalizer, decoder, read_padded};

/// A family whose elements are [`Word`]s, and which so has arrays.
pub(crate) trait WordFamily:
    Monoid<Element = Word> + Counted<Census = OrientedCensus> + Normalizer
{
    /// Whether workers may find the normal forms of about that many `letters`. They can neither hear
    /// Ctrl-C nor call Python, so each word must be short work.
    fn may_share(&self, _letters: usize) -> Result<bool> {
        Ok(true)
    }
}

type Emit<'a> = &'a mut dyn FnMut(&[Letter]) -> Result<()>;

/// The array of the words that `make` emits for each range of rows. Their width is only known at
/// the end, so each task first keeps its words end to end.
fn gather<C: Integer>(
    may_share: bool,
    rows: usize,
    cost: usize,
    make: &(dyn Fn(Range<usize>, Emit) -> Result<()> + Sync),
) -> Result<Packed<C>> {
    memory::afford("the array", 16.0 * rows as f64)?;
    let size = rows_a_task(cost);
    let task = |first: usize| {
        let (mut letters, mut lengths) = (Vec::new(), Vec::with_capacity(size.min(rows)));
        let made = make(first..rows.min(first + size), &mut |word| {
            memory::reserve("the array", &mut letters, word.len())?;
            letters.extend(word.iter().map(|&a| C::wrap(a)));
            lengths.push(word.len() as u32);
            Ok(())
        });
        made.map_err(in_row(first + lengths.len()))?;
        Ok((lengths.iter().max().map_or(0, |&longest| longest as usize), letters, lengths))
    };
    let firsts = (0..rows).step_by(size);
    let parts = if may_share { parallel::map(firsts, task) } else { firsts.map(task).collect() }?;
    let width = parts.iter().map(|part| part.0).max().unwrap_or(0).max(1);
    Packed::build(width, rows, cost, |first, cells, numbers| {
        let (_, letters, lengths) = &parts[first / size];
        let mut start = 0;
        for ((row, number), &length) in cells.chunks_mut(width).zip(numbers).zip(lengths) {
            row[..length as usize].copy_from_slice(&letters[start..][..length as usize]);
            (*number, start) = (length.into(), start + length as usize);
        }
        Ok(())
    })
}

fn letters<C: Integer>((cells, length): Row<C>) -> impl ExactSizeIterator<Item = Letter> {
    cells[..length as usize].iter().map(|a| a.low())
}

impl<M: WordFamily> Packing for M {
    type Medium = u32;

    fn greatest_cell(&self) -> usize {
        self.n() as usize
    }

    fn least_width(&self) -> usize {
        1
    }

    fn as_row<'a>(&self, x: &'a Word, _: usize) -> Result<(Cow<'a, [u32]>, i64)> {
        Ok((x.letters().into(), x.letters().len() as i64))
    }

    fn unpack<C: Integer>(&self, row: Row<C>) -> Word {
        Word::from_shortlex(letters(row).collect())
    }

    fn pack_each<C: Integer>(&self, rows: usize, cost: usize, element: Each<Word>) -> Result<Packed<C>> {
        gather(self.may_share(rows.saturating_mul(cost))?, rows, cost, &|mut rows, emit| {
            rows.try_for_each(|row| emit(element(row)?.letters()))
        })
    }

    fn pack_words<C: Integer>(
        &self,
        words: Integers,
        rows: usize,
        pad: Option<i128>,
        spelling: &Spelling,
    ) -> Result<Packed<C>> {
        let (width, decoder) = (words.len() / rows.max(1), decoder(self, spelling.numbering, 0));
        let given = |row: usize| words.part(row * width..(row + 1) * width);
        if width > 1 << 16 {
            return self.pack_each(rows, width, &|row| read_padded(self, given(row), pad, spelling));
        }
        gather(self.may_share(words.len())?, rows, width + self.n() as usize, &|rows, emit| {
            let mut word = Vec::new();
            for row in rows {
                word.resize(width, 0);
                decoder.decode_padded(given(row), pad, &mut word)?;
                if pad.is_some() {
                    word.retain(|&a| a != 0);
                }
                if spelling.right_to_left {
                    word.reverse();
                }
                self.normalize(&mut word)?;
                emit(&word)?;
            }
            Ok(())
        })
    }

    fn pack_indices<C: Integer>(&self, census: &OrientedCensus, indices: &Indices) -> Result<Packed<C>> {
        memory::afford("the array", indices.len() as f64 * 24.0)?;
        indices.prepare(census)?;
        let Some(ranking) = (indices.len() > 64).then(|| census.ranking()).transpose()?.flatten() else {
            return self.pack_each(indices.len(), 256 + 16 * self.n() as usize, &|row| {
                census.nth(&indices.get(row))
            });
        };
        let is_run = indices.is_run();
        gather(true, indices.len(), 16, &|rows, emit| {
            let mut cursor = ranking.cursor();
            for row in rows.clone() {
                if is_run && row > rows.start {
                    cursor.advance();
                } else {
                    cursor.seek(indices.get(row).to_u64().expect("below the size"));
                }
                emit(&cursor.word)?;
            }
            Ok(())
        })
    }

    fn multiply_rows<C: Integer>(&self, x: Rows<C>, y: Rows<C>) -> Result<Packed<C>> {
        let (rows, cost) = (x.common_len(&y), x.width + y.width + self.n() as usize);
        gather(self.may_share(rows * cost)?, rows, cost, &|rows, emit| {
            let mut word = memory::room("the word", x.width + y.width)?;
            for row in rows {
                word.clear();
                word.extend(letters(x.row(row)));
                word.extend(letters(y.row(row)));
                self.normalize(&mut word)?;
                emit(&word)?;
            }
            Ok(())
        })
    }

    fn lengths<C: Integer>(&self, x: Rows<C>) -> Result<Vec<i64>> {
        memory::copy("the array", x.numbers)
    }

    fn write_word<C: Integer, L: Integer>(&self, (cells, _): Row<C>, _: bool, out: &mut [L]) -> Result<()> {
        out.copy_from_slice(bytemuck::cast_slice(&cells[..out.len()]));
        Ok(())
    }

    fn index_rows<C: Integer>(&self, census: &OrientedCensus, x: Rows<C>) -> Result<Vec<i64>> {
        let Some(ranking) = census.ranking()? else { return index_each(self, census, x) };
        x.tabulate(x.len(), 1, |row, out| {
            out[0] = ranking.index(letters(x.row(row))) as i64;
            Ok(())
        })
    }
}

//! The shortlex order of rows. Each row gets an integer key that sorts as its element does, so that sorting,
//! ranking and comparing are the caller's work on integers.

use std::cmp::Ordering;
use std::sync::OnceLock;

use super::store::with_cells;
use super::{Batch, OwnedRows, RowsView};
use crate::kernels::Integer;
use crate::questions::Family;
use crate::runtime::{Error, Result, interrupt, memory, parallel, refuse, sort};

const WHAT: &str = "the order of the elements";
/// Rows that are no words are ordered by their words if those have at most so many letters in all.
const MOST_SPELLED: u128 = 1 << 30;
/// Past that length, writing a web's word costs more than the comparisons of a sort.
const LONGEST_SPELLED: i64 = 1 << 12;

impl<M: Family> Batch<'_, M> {
    /// The key of each row, and rows in which row k is the element whose key is k. Those are `None` for
    /// indices, whose table knows them.
    pub fn keys(&self) -> Result<(Vec<u32>, Option<OwnedRows>)> {
        let stored = self.chosen(None)?;
        if let RowsView::Indices(table, x) = stored {
            return Ok((table.shortlex_ranks(x)?, None));
        }
        if stored.len() > u32::MAX as usize {
            refuse!(Limit, "at most {} elements can be put in order", u32::MAX);
        }
        if M::HOLDS_WORDS {
            return self.ranked().map(|(keys, sorted)| (keys, Some(sorted)));
        }
        // The word of a web is costly, so it is written once for each different one.
        let [firsts, inverse, _] = self.unique()?;
        let (distinct, shape, indexed) = (stored.gathered(&firsts)?, [firsts.len()], OnceLock::new());
        let (ranks, sorted) = self.structure.batch(&shape, distinct.view(), &indexed).ranked()?;
        let mut keys = memory::room(WHAT, inverse.len())?;
        for rows in inverse.chunks(1 << 16) {
            interrupt::tick(rows.len())?;
            keys.extend(rows.iter().map(|&row| ranks[row as usize]));
        }
        Ok((keys, Some(sorted)))
    }

    /// [`Self::keys`] of packed rows, by sorting them all.
    fn ranked(&self) -> Result<(Vec<u32>, OwnedRows)> {
        let (mut order, mut ranks, mut distinct) =
            (self.order()?, memory::zeros(WHAT, self.stored.len(), 1)?, 0);
        with_cells!(&self.structure.monoid, C => {
            let rows = self.stored.rows::<C<M>>();
            for k in 0..order.len() {
                interrupt::tick(4 + rows.width / 16)?;
                let row = order[k] as usize;
                if distinct == 0 || rows.row(row) != rows.row(order[distinct - 1] as usize) {
                    (order[distinct], distinct) = (row as i64, distinct + 1);
                }
                ranks[row] = distinct as u32 - 1;
            }
        });
        Ok((ranks, self.stored.gathered(&order[..distinct])?))
    }

    /// The elements with these `keys`. This array is the one that [`Self::keys`] gave, or else was asked.
    pub fn with_keys(&self, keys: &[u32]) -> Result<OwnedRows> {
        match self.stored {
            RowsView::Indices(table, _) => {
                Ok(OwnedRows::Indices(table.clone(), table.of_shortlex_ranks(keys)?))
            }
            sorted => {
                let mut positions = memory::room(WHAT, keys.len())?;
                positions.extend(keys.iter().map(|&key| i64::from(key)));
                sorted.gathered(&positions)
            }
        }
    }

    /// The positions of the rows, from the least element to the greatest.
    fn order(&self) -> Result<Vec<i64>> {
        let lengths = match self.lengths() {
            Err(Error::Limit(_)) => return self.order_by_elements(),
            lengths => lengths?,
        };
        let longest = lengths.iter().copied().max().unwrap_or(0);
        if !M::HOLDS_WORDS
            && (longest > LONGEST_SPELLED || longest as u128 * lengths.len() as u128 > MOST_SPELLED)
        {
            return self.order_by_elements();
        }
        let (bits, (words, width)) = (self.structure.monoid.n().max(1).ilog2() + 1, self.words(true, false)?);
        match words {
            super::Cells::U8(words) => order_of_words(&words, width, &lengths, bits),
            super::Cells::U16(_) => unreachable!("letters are given in 8 or 32 bits"),
            super::Cells::U32(words) => order_of_words(&words, width, &lengths, bits),
        }
    }

    fn order_by_elements(&self) -> Result<Vec<i64>> {
        let (home, mut rows) = (&self.structure, memory::room(WHAT, self.stored.len())?);
        rows.extend(0..self.stored.len() as i64);
        sort::merged(rows, 1, |&i, &j| {
            let [x, y] = [i, j].map(|row| home.element(self.stored, row as usize));
            interrupt::tick(16 * home.monoid.weight(&x))?;
            home.monoid.compare(&x, &y)
        })
    }
}

/// [`Batch::order`] for shortlex `words` of this `width`, whose letters have that many `bits`.
fn order_of_words<L: Integer>(words: &[L], width: usize, lengths: &[i64], bits: u32) -> Result<Vec<i64>> {
    /// The rows that one thread sorts without hearing Ctrl-C.
    const RUN: usize = 1 << 19;
    let word = |row: u32| &words[row as usize * width..][..width];
    // The length and the first letters are kept with the row, and mostly decide.
    let compare = |x: &(u32, u64, u32), y: &(u32, u64, u32)| -> Ordering {
        (x.0, x.1).cmp(&(y.0, y.1)).then_with(|| word(x.2).cmp(word(y.2)))
    };
    let mut keyed = memory::zeros::<[u32; 4]>(WHAT, lengths.len(), 1)?;
    let unpacked =
        |&[length, high, low, row]: &[u32; 4]| (length, u64::from(high) << 32 | u64::from(low), row);
    parallel::map(keyed.chunks_mut(RUN).enumerate(), |(k, run)| {
        for (row, entry) in ((k * RUN) as u32..).zip(&mut *run) {
            let first = word(row).iter().take((u64::BITS / bits) as usize);
            let start = first.fold(0u64, |start, a| start << bits | u64::from(a.low()));
            *entry = [lengths[row as usize] as u32, (start >> 32) as u32, start as u32, row];
        }
        run.sort_unstable_by(|x, y| compare(&unpacked(x), &unpacked(y)));
        interrupt::tick(16 * run.len())
    })?;
    let sorted = sort::merged(keyed, RUN, |x, y| Ok(compare(&unpacked(x), &unpacked(y))))?;
    let mut order = memory::room(WHAT, sorted.len())?;
    order.extend(sorted.iter().map(|entry| i64::from(entry[3])));
    Ok(order)
}

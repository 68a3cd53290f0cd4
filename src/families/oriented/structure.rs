//! What the shared questions and the arrays need of an oriented graph.

use std::cmp::Ordering;

use super::{Oriented, Word, WordMonoid};
use crate::arrays::Prices;
use crate::graph::{HeckeKiselman, Structured, Sweep, bit};
use crate::runtime::Result;
use crate::words::{Letter, Monoid, Side};

impl Structured for Oriented {
    fn has_arrow(&self) -> bool {
        self.graph.arrow_count() > 0
    }

    fn weight(&self, x: &Word) -> usize {
        self.n() as usize + 16 * x.0.len()
    }

    fn divide(&self, y: &Word, x: &Word, side: Side) -> Result<Option<Word>> {
        self.quotient(y, x, side)
    }

    /// The absorbed letters are those that a sweep through `x` towards that side leaves spent.
    fn absorbed(&self, x: &Word, side: Side) -> Result<Vec<Letter>> {
        let (mut sweep, mut word) = (Sweep::new(&self.graph, side == Side::Left), self.word(x)?);
        if side == Side::Left {
            word.reverse();
        }
        sweep.filter(&mut word, 0)?;
        Ok((1..=self.n()).filter(|&a| sweep.is_spent(a)).collect())
    }

    fn is_ordered(&self) -> bool {
        self.webs.is_some()
    }

    fn compare(&self, x: &Word, y: &Word) -> Result<Ordering> {
        Ok(x.compare(y))
    }
}

impl Oriented {
    pub(crate) const PRICES: Prices = Prices { letter: 12.0, entry: 90.0, question: 250.0 };
}

impl WordMonoid for Oriented {
    fn own_prices(&self) -> Option<Prices> {
        Some(Self::PRICES)
    }

    /// A descent has no neighbour between it and the end, and an absorbed letter none that revives it.
    #[inline]
    fn end_mask(&self, letters: impl Iterator<Item = Letter>, side: Side, absorbed: bool) -> Option<u64> {
        let masks = self.graph.masks()?;
        let revived = if side == Side::Left { &masks.tails } else { &masks.heads };
        let lost = |i: usize| if absorbed { revived[i] } else { masks.heads[i] | masks.tails[i] };
        Some(letters.fold(0, |mask, a| mask & !lost(bit(a)) | 1 << bit(a)))
    }
}

impl Word {
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

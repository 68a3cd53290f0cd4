//! What `structure/` and the arrays need of a graph with edges.

use std::cmp::Ordering;

use super::component::{Component, unless_undecided};
use super::{Block, BlockKind, Mixed, SHARES};
use crate::arrays::Prices;
use crate::coxeter::descent_mask;
use crate::graph::{Division, HeckeKiselman, Structured, WordClass};
use crate::oriented::{Oriented, Word, WordFamily};
use crate::runtime::Result;
use crate::words::{Letter, Normalizer, Side};

impl Mixed {
    /// The block of `y` and its component, with `y` in the block's own letters, if that block has both arrows
    /// and edges. All the letters of `y` must lie in one block.
    fn component_of(&self, y: &Word) -> Result<Option<(&Block, &Component, Vec<Letter>)>> {
        let Some(k) = y.0.first().map(|&a| self.homes[a as usize].0) else { return Ok(None) };
        let BlockKind::Both(component) = &self.blocks[k].kind else { return Ok(None) };
        Ok(Some((&self.blocks[k], component, self.split(&y.0)?.swap_remove(k))))
    }
}

impl Structured for Mixed {
    fn compare(&self, x: &Word, y: &Word) -> Result<Ordering> {
        Ok(x.compare(y))
    }

    fn absorbed(&self, x: &Word, side: Side) -> Result<Vec<Letter>> {
        if self.has_edges_alone() {
            return self.descents(x, side);
        }
        let mut absorbed = Vec::new();
        for a in self.content(x) {
            let mut word = self.word(x)?;
            word.insert(if side == Side::Left { 0 } else { word.len() }, a);
            self.normalize(&mut word)?;
            absorbed.extend((*word == *x.0).then_some(a));
        }
        Ok(absorbed)
    }

    /// A monoid with edges alone is ordered, by the Bruhat order.
    fn is_ordered(&self) -> bool {
        self.has_edges_alone()
    }

    fn is_idempotent(&self, x: &Word) -> Result<bool> {
        Ok(self.multiply(x, x)? == *x)
    }

    fn class(&self, y: &Word, side: Side, longest: usize) -> Result<WordClass> {
        if let Some((block, component, own)) = self.component_of(y)? {
            return Ok(component.class(&own, side, longest)?.renamed(|a| block.vertices[a as usize - 1]));
        }
        WordClass::by_division(self, y, side, longest)
    }

    fn listed_divisors(&self, y: &Word, division: Division) -> Result<Option<Vec<Word>>> {
        // With the table of the whole component, a product is only a look-up.
        let found = self.component_of(y)?.filter(|(_, component, _)| component.table().is_none());
        let Some((block, component, own)) = found else { return Ok(None) };
        let element = |word: Vec<Letter>| Word::from_shortlex(block.outer(word).collect());
        Ok(component.list_divisors(&own, division)?.map(|words| words.into_iter().map(element).collect()))
    }

    /// Each product of the letters that `y` absorbs on a side divides `y` on that side. So `y` has
    /// infinitely many divisors if the absorbed letters generate an infinite submonoid.
    fn has_endless_divisors(&self, y: &Word, side: Side) -> Result<bool> {
        if self.components().all(|component| component.table().is_some()) {
            return Ok(false);
        }
        let absorbed = self.graph.restricted(&self.absorbed(y, side)?);
        Ok(unless_undecided(Self::of_graph(absorbed, self.budget.clone())?.is_finite())? == Some(false))
    }
}

impl WordFamily for Mixed {
    fn own_prices(&self) -> Option<Prices> {
        let mut prices = Prices { letter: 25.0, entry: 25.0, question: 400.0 };
        for block in self.blocks.iter() {
            match &block.kind {
                BlockKind::Arrows(_) => prices.entry = Oriented::PRICES.entry,
                BlockKind::Edges(_) => {}
                BlockKind::Both(component) if component.has_normal_forms() => {
                    // A question goes through a part of the component's own table.
                    prices.question += component.table().map_or(0, |table| table.len()) as f64 / 4.0;
                }
                BlockKind::Both(_) => return None,
            }
        }
        Some(prices)
    }

    fn expect(&self, letters: usize) -> Result<()> {
        self.spend_and_study(SHARES.array_letter * letters.min(SHARES.array_letters) as u64)
    }

    #[inline]
    fn end_mask(&self, letters: impl Iterator<Item = Letter>, _: Side, _: bool) -> Option<u64> {
        self.has_edges_alone().then(|| descent_mask(&self.graph, letters))?
    }

    fn serves_workers(&self) -> bool {
        self.has_normal_forms()
    }
}

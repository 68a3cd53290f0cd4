//! The census and the arrays of a [`Compact`] monoid, which are those of its words.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::{Compact, Compacted};
use crate::counting::{Automaton, Census, Counted, Series, SortKey};
use crate::families::mixed::Mixed;
use crate::families::oriented::{OrientedCensus, WIDEST_ROW, Word, WordFamily, WordMonoid};
use crate::runtime::Result;
use crate::words::Side;

/// The census of a [`Compact`] monoid.
#[derive(Debug)]
pub struct CompactCensus {
    monoid: Compact,
    words: OrientedCensus,
}

impl Census for CompactCensus {
    type Item = Compacted;

    fn is_finite(&self) -> bool {
        self.words.is_finite()
    }

    fn decide_finite(&self) -> Result<bool> {
        self.words.decide_finite()
    }

    fn size(&self) -> Result<Option<BigUint>> {
        self.words.size()
    }

    fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        self.words.counts(longest)
    }

    fn count(&self, length: &BigUint) -> Result<BigUint> {
        self.words.count(length)
    }

    fn series(&self) -> Result<Series> {
        self.words.series()
    }

    fn dimension(&self) -> Result<Option<usize>> {
        self.words.dimension()
    }

    fn nth(&self, i: &BigUint) -> Result<Compacted> {
        self.words.nth(i).map(|x| self.monoid.of_word(x))
    }

    fn index(&self, x: &Compacted) -> Result<BigUint> {
        self.words.index(&*self.monoid.spelled(x)?)
    }

    fn nth_of_length(&self, length: &BigUint, i: &BigUint) -> Result<Compacted> {
        self.words.nth_of_length(length, i).map(|x| self.monoid.of_word(x))
    }

    fn index_in_length(&self, x: &Compacted) -> Result<BigUint> {
        self.words.index_in_length(&*self.monoid.spelled(x)?)
    }

    fn sort_key(&self, x: &Compacted) -> Result<SortKey> {
        self.words.sort_key(&*self.monoid.spelled(x)?)
    }

    fn quick_cayley_graph(&self, side: Side) -> Option<Result<Vec<i32>>> {
        self.words.quick_cayley_graph(side)
    }
}

impl Counted for Compact {
    type OwnCensus = CompactCensus;

    fn new_census(&self) -> Result<CompactCensus> {
        Ok(CompactCensus { monoid: self.clone(), words: self.words.new_census()? })
    }

    fn own_automaton(&self) -> Result<Option<Automaton>> {
        self.words.own_automaton()
    }

    fn dimension(census: &CompactCensus) -> Result<Option<BigUint>> {
        Mixed::dimension(&census.words)
    }
}

impl WordFamily for Compact {
    fn on_words(&self) -> &impl WordMonoid {
        &self.words
    }

    fn census_of_words(census: &CompactCensus) -> &OrientedCensus {
        &census.words
    }

    fn as_word<'a>(&self, x: &'a Compacted) -> Result<Cow<'a, Word>> {
        self.spelled(x)
    }

    #[inline]
    fn of_word(&self, x: Word) -> Compacted {
        if x.0.len() <= self.short {
            Compacted::Word(x)
        } else {
            Compacted::Window(self.line().of_word(&x.0).into())
        }
    }

    fn widest_row(&self) -> usize {
        self.short.saturating_mul(8).min(WIDEST_ROW)
    }
}

//! How a connected oriented graph is counted, by its shape under any numbering.

use std::sync::Arc;

use num_bigint::BigUint;

use super::tree::Tree;
use super::{Oriented, automaton, dimension, kiselman};
use crate::counting::{Automaton, Census, Counted, Language, NormalWords, Part, Series};
use crate::families::webs::{WebCensus, WebMonoid};
use crate::graph::HeckeKiselman;
use crate::runtime::{Error, Result, limits};
use crate::words::{Letter, Monoid, Side};

impl Oriented {
    /// The census of the component on `vertices`, and those in the order of its own letters.
    pub(crate) fn part(&self, vertices: Vec<Letter>) -> (Vec<Letter>, Box<dyn Part>) {
        if let Some((webs, along)) = self.as_webs(&vertices) {
            return (along, Box::new(Webs(webs, WebCensus::new(webs))));
        }
        let own =
            Self { graph: self.graph.restricted(&vertices).into(), shortcuts: self.shortcuts, webs: None };
        (vertices, Box::new(NormalWords::new(Arc::new(own))))
    }

    /// What `count` makes of the graph if it is a tree. Past that method's limits, a small tree is
    /// left to its automaton.
    fn as_tree<T>(&self, count: impl FnOnce(Tree) -> Result<T>) -> Result<Option<T>> {
        match Tree::new(&self.graph)?.filter(|_| self.shortcuts).map(count).transpose() {
            Err(Error::Limit(_)) if self.n() <= limits::AUTOMATON_VERTICES => Ok(None),
            counted => counted,
        }
    }
}

impl Language for Oriented {
    fn letters(&self) -> usize {
        self.n() as usize
    }

    fn is_finite(&self) -> Result<bool> {
        Ok(self.graph.all_sorted()?.is_some())
    }

    fn automaton(&self) -> Result<Automaton> {
        automaton::build(&self.graph)
    }

    fn size(&self) -> Result<Option<BigUint>> {
        if self.shortcuts && self.graph.is_tournament() {
            return kiselman::size(self.n()).map(Some);
        }
        self.as_tree(|tree| tree.size())
    }

    fn counts(&self, longest: usize) -> Result<Option<Vec<BigUint>>> {
        self.as_tree(|tree| tree.counts(longest))
    }

    fn dimension(&self) -> Result<Option<Option<BigUint>>> {
        self.shortcuts.then(|| dimension::dimension(&self.graph)).transpose()
    }
}

/// A directed path or cycle.
struct Webs(WebMonoid, WebCensus);

impl Part for Webs {
    fn is_finite(&self) -> Result<bool> {
        Ok(self.1.is_finite())
    }

    fn size(&self) -> Result<BigUint> {
        Ok(self.1.size()?.unwrap_or_default())
    }

    fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        self.1.counts(longest)
    }

    fn series(&self) -> Result<Series> {
        self.1.series()
    }

    fn dimension(&self) -> Result<Option<BigUint>> {
        WebMonoid::dimension(&self.1)
    }

    fn nth(&self, length: Option<usize>, i: &BigUint) -> Result<Vec<Letter>> {
        self.0.word(&length.map_or_else(|| self.1.nth(i), |length| self.1.nth_of_length(&length.into(), i))?)
    }

    fn index(&self, in_length: bool, word: &[Letter]) -> Result<BigUint> {
        let x = self.0.evaluate(word)?;
        if in_length { self.1.index_in_length(&x) } else { self.1.index(&x) }
    }

    fn sort_key(&self, in_length: bool, word: &[Letter]) -> Result<Vec<u32>> {
        let x = self.0.evaluate(word)?;
        Ok(if in_length { self.1.key_in_length(&x) } else { self.1.sort_key(&x)?.1 })
    }

    fn cayley_graph(&self, side: Side) -> Result<Option<Vec<i32>>> {
        self.1.quick_cayley_graph(side).transpose()
    }
}

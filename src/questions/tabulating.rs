//! Moving a walker to its monoid's table.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Walker;
use crate::counting::Census;
use crate::graph::Structured;
use crate::questions::{Family, Structure};
use crate::runtime::Result;
use crate::tables::{CayleyTable, Work};
use crate::words::stepper::Tabulated;

/// A monoid with its table.
#[derive(Clone)]
struct OnTable<M>(Arc<CayleyTable>, M);

impl<M: Structured> Tabulated for OnTable<M> {
    type Element = M::Element;

    #[inline]
    fn products(&self, i: u32) -> &[u32] {
        self.0.products(i)
    }

    fn length(&self, i: u32) -> usize {
        self.0.word(i as usize).len()
    }

    fn element(&self, i: u32) -> Result<M::Element> {
        self.1.evaluate(self.0.word(i as usize))
    }
}

/// A walker moves to the monoid's table once that pays: if it is often asked for its index, or often reset.
impl<M: Family> Structure<M> {
    /// The index of the walker's element.
    pub(crate) fn index_of(&self, walker: &mut Walker<M::Element>) -> Result<BigUint> {
        self.tabulate(walker, (Work::Question, 1))?;
        walker.place().map_or_else(|| self.kept_census()?.index(&walker.element()?), |place| Ok(place.into()))
    }

    /// Counts the walks since the last offer towards the monoid's table.
    pub(crate) fn offer_table(&self, walker: &mut Walker<M::Element>) -> Result<()> {
        self.tabulate(walker, (Work::Walk, walker.recent_walks()))
    }

    fn tabulate(&self, walker: &mut Walker<M::Element>, work: (Work, usize)) -> Result<()> {
        if walker.place().is_some() {
            return Ok(());
        }
        let Some(table) = self.table_for_work(work)? else {
            return Ok(());
        };
        walker.move_to(OnTable(table.clone(), self.monoid.clone()), |x| self.index(table, x))
    }
}

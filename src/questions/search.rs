//! A search goes by elements, which costs only as much as it finds, until the table would be quicker.

use std::sync::Arc;

use crate::questions::{Family, Structure};
use crate::runtime::{Result, interrupt, limits, refuse};
use crate::tables::{CayleyTable, Work};

/// The steps of the first try by elements, and how they grow from try to try.
const FIRST_TRY: usize = 1 << 14;
const GROWTH: usize = 4;

impl<M: Family> Structure<M> {
    /// The index of `x` in the monoid's `table`.
    pub(super) fn index(&self, table: &CayleyTable, x: &M::Element) -> Result<u32> {
        Ok(table.index(&self.monoid.word(x)?))
    }

    /// The answer to `what`, by one of the two ways.
    pub(super) fn search<T>(
        &self,
        what: &str,
        by_elements: &dyn Fn() -> Result<T>,
        by_table: &dyn Fn(&Arc<CayleyTable>) -> Result<T>,
    ) -> Result<T> {
        let (most, mut steps) = (limits::SEARCH_STEPS as usize, FIRST_TRY);
        self.ledger.take_lack();
        loop {
            if let Some(answer) = interrupt::within(steps, by_elements)? {
                return Ok(answer);
            }
            let is_last = steps == most;
            steps = if self.ledger.is_hopeless() { most } else { most.min(GROWTH * steps) };
            match self.table_for_work((Work::Step, steps))? {
                Some(table) if is_last || table.search_steps() <= GROWTH * steps => return by_table(table),
                _ if is_last => return self.ledger.take_lack().map_or_else(|| too_long(what), Err),
                _ => {}
            }
        }
    }
}

pub(super) fn within_the_limit<T>(what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    interrupt::within(limits::SEARCH_STEPS as usize, work)?.map_or_else(|| too_long(what), Ok)
}

fn too_long<T>(what: &str) -> Result<T> {
    refuse!(Limit, "finding {what} would take more than {:.0e} steps", limits::SEARCH_STEPS)
}

/// Refuses at once a search that must take more than its limit.
pub(super) fn allow(what: &str, steps: f64) -> Result<()> {
    if steps > limits::SEARCH_STEPS { too_long(what) } else { Ok(()) }
}

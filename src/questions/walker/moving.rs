//! What the bindings do with a walker besides stepping: copy its state out, and move it to another element or
//! to a table.

use super::Walker;
use crate::runtime::{Result, interrupt};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Lookup, Tabulated};

/// From that many resets on, a walker's monoid may build its table for it. This is a hunch.
const MANY_RESETS: u64 = 1 << 8;

impl<E> Walker<E> {
    pub(crate) fn start(&self) -> &E {
        &self.start
    }

    /// The letters that have been pushed since the start, if the walker keeps a history.
    pub(crate) fn pushed(&self) -> Option<impl ExactSizeIterator<Item = Letter>> {
        self.keeps_history.then(|| self.history.iter().map(|entry| entry / 2))
    }

    /// Moves a walker that keeps no history to `x`. Its start stays.
    pub(crate) fn jump(&mut self, x: &E) -> Result<()> {
        debug_assert!(!self.keeps_history, "a jump cannot be undone");
        (self.stepper, self.has_jumped) = (self.monoid.stepper(x)?, true);
        Ok(())
    }

    /// The element's index, if the walker is on the monoid's table.
    #[inline]
    pub(crate) fn place(&self) -> Option<u32> {
        self.stepper.place()
    }

    /// Whether it is time for `Structure::offer_table`: the resets have just doubled, and are many.
    #[inline]
    pub(crate) fn wants_a_table(&self) -> bool {
        self.resets >= MANY_RESETS
            && self.resets.is_power_of_two()
            && self.place().is_none()
            && self.monoid.gains_from_a_table()
    }

    /// The number of walks since the walker last [wanted a table](Self::wants_a_table), which are half of all.
    pub(crate) fn recent_walks(&self) -> usize {
        (self.resets / 2).try_into().unwrap_or(usize::MAX)
    }

    /// Goes on in the monoid's `table`, in which `place` finds an element.
    pub(crate) fn move_to(
        &mut self,
        table: impl Tabulated<Element = E>,
        place: impl Fn(&E) -> Result<u32>,
    ) -> Result<()> {
        let lookup = Lookup::new(table, place(&self.start)?);
        let mut stepper: AnyStepper<E> =
            Box::new(if self.keeps_history { lookup } else { lookup.moved_to(place(&self.element()?)?) });
        for (i, letter) in self.pushed().into_iter().flatten().enumerate() {
            interrupt::tick_at(i)?;
            stepper.push(letter, true)?;
        }
        (self.stepper, self.has_jumped) = (stepper, false);
        Ok(())
    }
}

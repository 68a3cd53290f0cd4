//! Counting the steps of a search, so that what the search finds never depends on a clock.
//!
//! A step is one look at the relations of two letters at one state: some tens of nanoseconds.

use crate::runtime::{Result, interrupt};

/// The steps between two looks at Ctrl-C.
const STRIDE: u64 = 1 << 12;
/// The steps before progress is first shown, and the steps between two showings.
const SHOWN: (u64, u64) = (1 << 24, 1 << 21);

/// A display of how far a long search has come.
pub(crate) trait Progress {
    /// Shows the number of states of a growing table. `None` clears the display when the work has stopped.
    fn show(&self, states: Option<usize>) -> Result<()>;
}

/// Counts steps, lets Ctrl-C in, and shows progress.
#[derive(Default)]
pub(crate) struct Meter<'a> {
    pub steps: u64,
    /// The steps at the last look at Ctrl-C.
    reported: u64,
    shown: u64,
    progress: Option<&'a dyn Progress>,
}

impl<'a> Meter<'a> {
    pub fn new(progress: Option<&'a dyn Progress>) -> Self {
        Self { steps: 0, reported: 0, shown: 0, progress }
    }

    /// Counts `steps` more steps. `states` is the size of the table at work, for the display of progress.
    #[inline]
    pub fn add(&mut self, steps: usize, states: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps - self.reported < STRIDE { Ok(()) } else { self.report(states) }
    }

    fn report(&mut self, states: usize) -> Result<()> {
        let steps = self.steps - std::mem::replace(&mut self.reported, self.steps);
        interrupt::tick(8 * steps as usize)?;
        if let Some(progress) = self.progress.filter(|_| self.steps >= SHOWN.0.max(self.shown + SHOWN.1)) {
            self.shown = self.steps;
            progress.show(Some(states))?;
        }
        Ok(())
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        #[cfg(test)]
        METERED.set(METERED.get() + self.steps);
        if let Some(progress) = self.progress.filter(|_| self.shown > 0) {
            // Clearing a line has no failure that the caller could act on.
            let _ = progress.show(None);
        }
    }
}

#[cfg(test)]
thread_local! {
    /// The steps of all the meters that this thread has dropped, for the test that pins what questions cost.
    pub(crate) static METERED: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

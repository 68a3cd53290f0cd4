//! Stopping long work: loops report their progress, and now and then a hook is asked,
//! and the memory is checked.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::{Error, Result, memory, parallel};

const WORK_BETWEEN_CLOCK_READS: usize = 1 << 18;
const TIME_BETWEEN_QUESTIONS: Duration = Duration::from_millis(50);
const TIME_BETWEEN_LOOKS_AT_MEMORY: Duration = Duration::from_millis(4);

static HOOK: OnceLock<fn() -> bool> = OnceLock::new();

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
    static LAST_LOOKED: Cell<Option<Instant>> = const { Cell::new(None) };
    static LAST_ASKED: Cell<Option<Instant>> = const { Cell::new(None) };
    /// Inside [`within`], the steps that are left.
    static STEPS_LEFT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Has long work call `should_stop` about twenty times a second, on the thread that started it,
/// and end with [`Error::Interrupted`] when it says so. The first hook set stays.
pub fn set_interrupt_hook(should_stop: fn() -> bool) {
    HOOK.get_or_init(|| should_stop);
}

/// Reports `work` steps of a few nanoseconds each.
#[inline]
pub(crate) fn tick(work: usize) -> Result<()> {
    let total = WORK.with(|done| {
        let total = done.get().saturating_add(work);
        done.set(if total >= WORK_BETWEEN_CLOCK_READS { 0 } else { total });
        total
    });
    if total >= WORK_BETWEEN_CLOCK_READS { report(total) } else { Ok(()) }
}

/// [`tick`] for step `i` of a tight loop.
#[inline]
pub(crate) fn tick_at(i: usize) -> Result<()> {
    if i % 4096 == 4095 { tick(4096) } else { Ok(()) }
}

/// Runs `work`, but gives it up once it has reported that many `steps` on this thread.
pub(crate) fn within<T>(steps: usize, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    let ahead = WORK_BETWEEN_CLOCK_READS.saturating_sub(steps);
    WORK.set(ahead);
    let outer = STEPS_LEFT.replace(Some(steps.max(1) + ahead));
    let outcome = work();
    STEPS_LEFT.set(outer);
    match outcome {
        Err(Error::OutOfSteps) => Ok(None),
        outcome => outcome.map(Some),
    }
}

#[cold]
fn report(work: usize) -> Result<()> {
    STEPS_LEFT.set(STEPS_LEFT.get().map(|steps| steps.saturating_sub(work)));
    if STEPS_LEFT.get() == Some(0) {
        return Err(Error::OutOfSteps);
    }
    if parallel::is_called_off() { Err(Error::Interrupted) } else { ask() }
}

pub(super) fn ask() -> Result<()> {
    if LAST_LOOKED.get().is_none_or(|then| then.elapsed() >= TIME_BETWEEN_LOOKS_AT_MEMORY) {
        memory::check_spare()?;
        LAST_LOOKED.set(Some(Instant::now()));
    }
    // A worker must not ask: the hook may need a lock that the thread waiting for it holds.
    let Some(should_stop) = HOOK.get().filter(|_| !parallel::is_worker()) else {
        return Ok(());
    };
    if LAST_ASKED.get().is_some_and(|then| then.elapsed() < TIME_BETWEEN_QUESTIONS) {
        return Ok(());
    }
    let stop = should_stop();
    LAST_ASKED.set(Some(Instant::now()));
    if stop { Err(Error::Interrupted) } else { Ok(()) }
}

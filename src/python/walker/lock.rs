//! The lock of a walker. One atomic swap can take longer than a step, so the lock has a *favourite*.
//!
//! A thread that has taken the lock often becomes its favourite, and from then on only raises a flag of
//! its own. The first other thread to come ends that for good. It withdraws the favour, has the system
//! put a memory barrier on every core, and waits for the flag to fall: after the barrier, the favourite
//! either has a flag that can be seen, or will see that the favour is gone. Where the system has no such
//! barrier there is no favourite.
//!
//! To ask the system for that barrier can take many milliseconds, so a thread of its own does it, once.
//!
//! A raised flag holds the number of the process's *era*, which goes up in the child of a `fork`. A flag of an
//! earlier era belongs to a thread that does not exist here, and will never fall.
//!
//! Threads that share a walker take turns. To refuse one of them would not do, since Numba drops
//! the errors of a `prange`, and the walker would silently lack their letters.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize, compiler_fence};
use std::time::Duration;

use pyo3::prelude::*;

use crate::python::errors::is_calling_back;
use crate::runtime::{Result, interrupt, refuse};

/// How often a thread looks at a flag before it goes to sleep, and how long it then sleeps.
const SPINS: usize = 1 << 10;
const NAP: Duration = Duration::from_micros(100);
/// The thread that takes the lock for this time becomes its favourite. By then the swaps have cost more
/// than the barrier may.
const FAVOURED_TURN: u32 = 1 << 10;
/// In place of a thread's number: there is no favourite, or the favourite may still be inside.
const NOBODY: usize = 0;
const LEAVING: usize = 1;
/// A flag that is not raised. No era has this number.
const DOWN: u32 = 0;

static ERA: AtomicU32 = AtomicU32::new(1);

/// Whether the system's barrier is ready for use: `UNASKED`, `NOT_READY` (so far, or for good) or `READY`.
static BARRIER: AtomicU8 = AtomicU8::new(UNASKED);
const UNASKED: u8 = 0;
const NOT_READY: u8 = 1;
const READY: u8 = 2;

/// To be called in the child of a `fork`.
#[pyfunction]
pub fn begin_an_era() {
    ERA.store(ERA.load(Relaxed).wrapping_add(1).max(1), Relaxed);
    BARRIER.store(UNASKED, Relaxed);
}

/// Whether a thread may become a favourite. The first call has the barrier prepared, and does not wait for that.
fn barrier_is_ready() -> bool {
    if system::MAY_HAVE_A_BARRIER
        && BARRIER.load(Relaxed) == UNASKED
        && BARRIER.swap(NOT_READY, Relaxed) == UNASKED
    {
        let prepare = || BARRIER.store(if system::has_a_barrier() { READY } else { NOT_READY }, Release);
        drop(std::thread::Builder::new().stack_size(1 << 16).spawn(prepare));
    }
    BARRIER.load(Acquire) == READY
}

pub struct Lock<T> {
    /// The flag of all threads but the favourite. Whoever holds it may write to `favourite` and `turns`.
    is_held: AtomicU32,
    favourite: AtomicUsize,
    is_favourite_inside: AtomicU32,
    turns: AtomicU32,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only through a guard, and there is one guard at a time.
unsafe impl<T: Send> Sync for Lock<T> {}

/// A raised flag, which falls when this is dropped.
struct Raised<'a>(&'a AtomicU32);

impl Drop for Raised<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.store(DOWN, Release);
    }
}

pub struct Guard<'a, T> {
    lock: &'a Lock<T>,
    _flag: Raised<'a>,
    /// Threads that share a guard share the value, so the guard is `Sync` only if the value is.
    _value: PhantomData<&'a mut T>,
}

impl<T: Send> Lock<T> {
    pub fn new(value: T) -> Self {
        let (is_held, is_favourite_inside, turns) = Default::default();
        Self { is_held, favourite: NOBODY.into(), is_favourite_inside, turns, value: value.into() }
    }

    #[inline(always)]
    fn guard<'a>(&'a self, flag: Raised<'a>) -> Guard<'a, T> {
        Guard { lock: self, _flag: flag, _value: PhantomData }
    }

    /// The lock, if this thread is its favourite and is not inside already.
    #[inline(always)]
    pub fn as_favourite(&self) -> Option<Guard<'_, T>> {
        let thread = system::thread();
        if self.favourite.load(Relaxed) != thread || self.is_favourite_inside.load(Relaxed) != DOWN {
            return None;
        }
        self.is_favourite_inside.store(ERA.load(Relaxed), Relaxed);
        let flag = Raised(&self.is_favourite_inside);
        compiler_fence(SeqCst);
        (self.favourite.load(Relaxed) == thread).then_some(self.guard(flag))
    }

    /// The calling thread may hold the GIL or not.
    #[inline(always)]
    pub fn lock(&self) -> Result<Guard<'_, T>> {
        self.as_favourite().map_or_else(|| self.as_any_thread(), Ok)
    }

    #[inline(never)]
    fn as_any_thread(&self) -> Result<Guard<'_, T>> {
        let raise = || self.is_held.compare_exchange(DOWN, ERA.load(Relaxed), Acquire, Relaxed).is_ok();
        wait_until(&self.is_held, || self.is_held.load(Relaxed) == DOWN && raise())?;
        let flag = Raised(&self.is_held);
        if self.favourite.load(Relaxed) != NOBODY {
            self.favourite.store(LEAVING, SeqCst);
            if !system::barrier() {
                refuse!(Invalid, "the system does not let this walker pass to another thread");
            }
            wait_until(&self.is_favourite_inside, || self.is_favourite_inside.load(Acquire) == DOWN)?;
            self.favourite.store(NOBODY, Relaxed);
        }
        // The count waits just below the favoured turn until the barrier is ready.
        let turns = self.turns.load(Relaxed).saturating_add(1);
        let is_favoured = turns == FAVOURED_TURN && barrier_is_ready();
        self.turns.store(turns - u32::from(turns == FAVOURED_TURN && !is_favoured), Relaxed);
        if is_favoured {
            // The favourite's flag takes over first, so that the lock is never free.
            self.is_favourite_inside.store(ERA.load(Relaxed), Relaxed);
            self.favourite.store(system::thread(), Relaxed);
            return Ok(self.guard(Raised(&self.is_favourite_inside)));
        }
        Ok(self.guard(flag))
    }
}

/// Waits until `is_done`, which needs `flag` to fall.
#[inline]
fn wait_until(flag: &AtomicU32, is_done: impl Fn() -> bool + Sync) -> Result<()> {
    if is_done() { Ok(()) } else { wait_long(flag, &is_done) }
}

#[cold]
fn wait_long(flag: &AtomicU32, is_done: &(dyn Fn() -> bool + Sync)) -> Result<()> {
    if ![DOWN, ERA.load(Relaxed)].contains(&flag.load(Relaxed)) {
        refuse!(
            Invalid,
            "another thread was in the middle of a call on this walker when the process forked, so the walker cannot \
             be used in the child; make a new one there"
        );
    }
    let spin = || (0..SPINS).inspect(|_| std::hint::spin_loop()).any(|_| is_done());
    if spin() {
        return Ok(());
    }
    if is_calling_back() {
        refuse!(Invalid, "the walker is in the middle of a call, so a signal handler cannot use it");
    }
    let nap = || {
        while !spin() {
            interrupt::tick(NAP.as_nanos() as usize / 4)?;
            std::thread::sleep(NAP);
        }
        Ok(())
    };
    // The holder may need the GIL to finish, and whoever has the GIL may be waiting for this thread.
    Python::try_attach(|py| py.detach(nap)).unwrap_or_else(nap)
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: this guard is the only one.
        unsafe { &*self.lock.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this guard is the only one, and it is borrowed mutably.
        unsafe { &mut *self.lock.value.get() }
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod system {
    pub const MAY_HAVE_A_BARRIER: bool = true;

    /// The address of this thread's control block, which no other living thread has.
    #[inline(always)]
    pub fn thread() -> usize {
        let address;
        // SAFETY: the ABI of thread-local storage keeps that address at the start of the segment `fs`.
        unsafe {
            std::arch::asm!("mov {}, fs:0", out(reg) address, options(nostack, readonly, preserves_flags))
        };
        address
    }

    fn membarrier(command: libc::c_int) -> bool {
        // SAFETY: the call takes no pointer, and changes no memory.
        unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) == 0 }
    }

    pub fn has_a_barrier() -> bool {
        membarrier(libc::MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED)
    }

    /// Has each running thread of the process pass a full memory barrier, and says whether that worked.
    pub fn barrier() -> bool {
        has_a_barrier() && membarrier(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED)
    }
}

#[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
mod system {
    pub const MAY_HAVE_A_BARRIER: bool = false;

    /// No thread is ever the favourite.
    pub fn thread() -> usize {
        usize::MAX
    }

    pub fn has_a_barrier() -> bool {
        false
    }

    pub fn barrier() -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::sync::Barrier;

    use super::*;

    /// The first thread becomes the favourite, if the system allows one, and is still at work when the others
    /// come. Two threads inside at once would lose a step, or see the two counts differ.
    #[test]
    fn one_thread_at_a_time_is_inside() {
        const STEPS: u32 = 3 * FAVOURED_TURN;
        while system::has_a_barrier() && !barrier_is_ready() {
            std::thread::yield_now();
        }
        for _ in 0..100 {
            let (lock, start) = (Lock::new([0, 0]), Barrier::new(4));
            let work = || {
                for _ in 0..STEPS {
                    let mut counts = lock.lock().unwrap();
                    assert_eq!(counts[0], counts[1]);
                    counts[0] += 1;
                    (0..8).for_each(|_| std::hint::black_box(&mut *counts)[1] += 0);
                    counts[1] += 1;
                }
            };
            work();
            assert_eq!(lock.as_favourite().is_some(), system::has_a_barrier());
            std::thread::scope(|scope| {
                (0..3).for_each(|_| drop(scope.spawn(|| (start.wait(), work()))));
                (start.wait(), work())
            });
            assert!(lock.as_favourite().is_none());
            assert_eq!(*lock.lock().unwrap(), [5 * STEPS; 2]);
        }
    }

    /// An inherent constant is preferred to that of a trait, where its bound holds.
    #[test]
    fn a_guard_is_sync_only_if_its_value_is() {
        struct Probe<T>(PhantomData<T>);
        trait Otherwise {
            const IS_SYNC: bool = false;
        }
        impl<T> Otherwise for Probe<T> {}
        impl<T: Sync> Probe<T> {
            const IS_SYNC: bool = true;
        }
        assert_eq!([Probe::<Guard<u8>>::IS_SYNC, Probe::<Guard<Cell<u8>>>::IS_SYNC], [true, false]);
    }
}

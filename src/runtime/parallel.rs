//! A thread pool that survives `fork`, and an ordered parallel map on it.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::{Error, Result, interrupt, limits, refuse};

/// 0 until it is first needed.
static THREADS: AtomicUsize = AtomicUsize::new(0);
/// The workers, and the process in which they run.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// How long the calling thread waits for its workers before it listens for an interrupt.
const WAIT: Duration = Duration::from_millis(20);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
    /// On a worker, whether the thread that it works for has been interrupted.
    static CALLED_OFF: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// The number of threads that long work uses, the calling one included. A call from inside a rayon pool
/// uses the calling thread alone.
pub fn num_threads() -> usize {
    if THREADS.load(Relaxed) == 0 {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        THREADS.store(cores.min(limits::THREADS), Relaxed);
    }
    THREADS.load(Relaxed)
}

/// Sets [`num_threads`] for the whole process. The default is one for each core.
///
/// # Errors
///
/// [`Error::Invalid`] for 0, and [`Error::Limit`] past [`limits::THREADS`].
pub fn set_num_threads(threads: usize) -> Result<()> {
    if threads == 0 {
        refuse!(Invalid, "the number of threads must be at least 1");
    }
    if threads > limits::THREADS {
        refuse!(Limit, "the number of threads may be at most {}", limits::THREADS);
    }
    THREADS.store(threads, Relaxed);
    Ok(())
}

/// Whether this thread is in our own pool. A thread in a caller's pool is a caller like any other.
pub(crate) fn is_worker() -> bool {
    IS_WORKER.get()
}

/// A number for this thread, from 1 on. Threads that ask one after another get consecutive numbers.
pub(crate) fn thread_number() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(1);
    thread_local!(static NUMBER: usize = NEXT.fetch_add(1, Relaxed));
    NUMBER.with(|number| *number)
}

pub(super) fn is_called_off() -> bool {
    CALLED_OFF.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Relaxed)))
}

/// The workers of this process, or `None` when the caller had better work alone.
fn pool() -> Option<Arc<ThreadPool>> {
    let workers = num_threads() - 1;
    // A thread of any rayon pool works alone. While it waited for our workers, rayon would give it other jobs
    // of its own pool, and those would meet the thread-local state of the unfinished question.
    if workers == 0 || rayon_core::current_thread_index().is_some() {
        return None;
    }
    // Never wait here: after a fork, the thread that holds the lock may not exist.
    let mut slot = POOL.try_lock().ok()?;
    let process = std::process::id();
    let pool = match slot.take() {
        Some((owner, pool)) if owner == process && pool.current_num_threads() == workers => pool,
        stale => {
            // The parent's workers do not exist in a child, so they cannot be told to stop.
            std::mem::forget(stale.filter(|(owner, _)| *owner != process));
            let builder =
                ThreadPoolBuilder::new().num_threads(workers).start_handler(|_| IS_WORKER.set(true));
            Arc::new(builder.thread_name(|i| format!("hkmonoid-{i}")).build().ok()?)
        }
    };
    *slot = Some((process, pool.clone()));
    Some(pool)
}

/// Runs `work` on each task, and gives the results in order or the error of the earliest task.
///
/// The calling thread takes tasks too. It notices an interrupt, and the workers then stop at their
/// next [`interrupt::tick`].
pub(crate) fn map<T, R: Send>(
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let others = tasks.size_hint().1.map_or(usize::MAX, |count| count.saturating_sub(1));
    let (tasks, results) = (Mutex::new(tasks.enumerate()), Mutex::new(Vec::new()));
    drain(others, &|| {
        let (i, task) = locked(&tasks).next()?;
        let keep = |result| {
            let mut results = locked(&results);
            let known = results.len();
            results.resize_with(known.max(i + 1), || None);
            results[i] = Some(result);
        };
        Some((i, work(task).map(keep)))
    })?;
    Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect())
}

pub(crate) fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `step`, here and on up to `others` workers, until it has no task left or one fails. It
/// gives the task's number and outcome. This is not generic, so that it is compiled once.
fn drain(others: usize, step: &(dyn Fn() -> Option<(usize, Result<()>)> + Sync)) -> Result<()> {
    let failures = Mutex::new(Vec::new());
    let work = || {
        while locked(&failures).is_empty() {
            let Some((i, outcome)) = step() else { break };
            if let Err(error) = outcome.and_then(|()| interrupt::tick(1 << 16)) {
                locked(&failures).push((i, error));
            }
        }
    };
    match (others > 0).then(pool).flatten() {
        None => work(),
        Some(pool) => pool.in_place_scope(|scope| {
            // Nothing is sent: the channel closes when the last worker has finished.
            let (called_off, (working, finished)) = (Arc::new(AtomicBool::new(false)), channel::<()>());
            for _ in 0..pool.current_num_threads().min(others) {
                let (called_off, working, work) = (called_off.clone(), working.clone(), &work);
                scope.spawn(move |_| {
                    CALLED_OFF.set(Some(called_off));
                    work();
                    drop(working);
                });
            }
            drop(working);
            work();
            while !locked(&failures).iter().any(|(_, error)| error.is_a_stop()) {
                if finished.recv_timeout(WAIT) == Err(RecvTimeoutError::Disconnected) {
                    return;
                }
                if let Err(error) = interrupt::ask() {
                    locked(&failures).push((usize::MAX, error));
                }
            }
            called_off.store(true, Relaxed);
        }),
    }
    // A stop goes first, or an earlier task's error would swallow it. Running out of steps goes before the
    // interrupts that it causes in the workers.
    let failures = failures.into_inner().unwrap_or_else(PoisonError::into_inner);
    let first =
        failures.into_iter().min_by_key(|(i, error)| (!error.is_a_stop(), *error != Error::OutOfSteps, *i));
    first.map_or(Ok(()), |(_, error)| Err(error))
}

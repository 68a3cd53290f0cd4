//! Refusing what would not fit in memory, where a failed allocation would abort the process.
//!
//! There are three guards. Work that knows its size asks [`afford`] first. A vector whose length
//! the user decides is made or grown here. And long work that grows in small steps is stopped by
//! `interrupt::tick` while [`SPARE`] bytes are still free.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use bytemuck::Zeroable;

use super::{Error, Result, refuse};

/// What is kept free for the allocations that are too small to check.
const SPARE: usize = 40 << 20;
/// The size from which an allocation is checked.
const CHECKED: usize = 4 << 20;
/// The size from which a request may take only half of the memory.
const LARGE: f64 = 5e7;
/// For how long the system's limits are taken to stay as they were read.
const FRESH: Duration = Duration::from_secs(1);

/// How often some thread has found too little memory free.
static LACKS: AtomicUsize = AtomicUsize::new(0);

/// How a piece of work ended. To the user, both kinds of refusal are an [`Error::Limit`].
pub(crate) enum Attempt<T> {
    Done(T),
    /// The work is past a fixed limit, and would be refused again.
    PastALimit,
    /// The work was refused while the process had too little memory free. A lack may pass, so no cache may
    /// remember this error.
    LackOfMemory(Error),
}

/// Runs `work`, and tells the two causes of an [`Error::Limit`] apart. Any other error is passed on.
pub(crate) fn attempt<T>(work: impl FnOnce() -> Result<T>) -> Result<Attempt<T>> {
    let lacks = LACKS.load(Relaxed);
    match work() {
        Err(Error::Limit(_)) if LACKS.load(Relaxed) == lacks => Ok(Attempt::PastALimit),
        Err(error @ Error::Limit(_)) => Ok(Attempt::LackOfMemory(error)),
        outcome => outcome.map(Attempt::Done),
    }
}

fn lack(message: String) -> Error {
    LACKS.fetch_add(1, Relaxed);
    Error::Limit(message)
}

/// Refuses `bytes` more bytes unless they fit in half of the memory, and the process may have them.
#[inline]
pub(crate) fn afford(what: &str, bytes: f64) -> Result<()> {
    if bytes < CHECKED as f64 { Ok(()) } else { afford_much(what, bytes.min(f64::MAX)) }
}

fn afford_much(what: &str, bytes: f64) -> Result<()> {
    let total = total();
    if bytes >= LARGE && bytes > total / 2.0 {
        refuse!(
            Limit,
            "{what} would take {bytes:.1e} bytes, more than half of the {total:.1e} bytes of memory; \
             ask for a part at a time"
        );
    }
    if fits(bytes + resident(), total) && is_free((bytes as usize).saturating_add(SPARE)) {
        Ok(())
    } else {
        Err(too_much(what, bytes))
    }
}

/// A control group refuses no allocation: it kills the process that writes to one page too many.
fn fits(bytes: f64, total: f64) -> bool {
    bytes + (total / 8.0).min(SPARE as f64) <= total
}

fn too_much(what: &str, bytes: f64) -> Error {
    lack(format!(
        "{what} would take {bytes:.1e} bytes, more than this process has left of its memory; \
         ask for a part at a time"
    ))
}

/// Asks the allocator, which knows about `ulimit` and its kind on every system. The pages are
/// not touched, so this costs microseconds.
fn is_free(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let free = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut probe);
    free
}

pub(super) fn check_spare() -> Result<()> {
    if !is_free(SPARE) {
        return Err(lack(format!("this process has less than {} MB left of its memory", SPARE >> 20)));
    }
    if !fits(resident(), total()) {
        return Err(lack(format!(
            "this process has used nearly all of the {:.1e} bytes of its memory",
            total()
        )));
    }
    Ok(())
}

/// `rows` × `width` zeros. The system gives them memory only as they are written.
pub(crate) fn zeros<T: Zeroable>(what: &str, rows: usize, width: usize) -> Result<Vec<T>> {
    let bytes = rows as f64 * width as f64 * size_of::<T>() as f64;
    afford(what, bytes)?;
    bytemuck::try_zeroed_vec(rows * width).map_err(|()| too_much(what, bytes))
}

/// An empty vector with room for `capacity` items.
#[inline]
pub(crate) fn room<T>(what: &str, capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(what, &mut items, capacity)?;
    Ok(items)
}

pub(crate) fn copy<T: Clone>(what: &str, items: &[T]) -> Result<Vec<T>> {
    let mut copy = room(what, items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// `Vec::reserve`, or an error.
#[inline]
pub(crate) fn reserve<T>(what: &str, items: &mut Vec<T>, more: usize) -> Result<()> {
    if more <= items.capacity() - items.len() {
        return Ok(());
    }
    let bytes = more.max(items.capacity()) as f64 * size_of::<T>() as f64;
    afford(what, bytes)?;
    items.try_reserve(more).map_err(|_| too_much(what, bytes))
}

#[inline]
pub(crate) fn push<T>(what: &str, items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(what, items, 1)?;
    items.push(item);
    Ok(())
}

/// The machine's memory, or what the process's control groups leave of it.
fn total() -> f64 {
    thread_local!(static KNOWN: Cell<Option<(Instant, f64)>> = const { Cell::new(None) });
    let known = KNOWN.get().filter(|(then, _)| then.elapsed() < FRESH);
    let known = known.unwrap_or_else(|| (Instant::now(), read_total()));
    KNOWN.set(Some(known));
    known.1
}

fn read_total() -> f64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let machine = match system.total_memory() {
        0 => 8_000_000_000, // the platform does not say
        bytes => bytes,
    };
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    group_limit(&groups, Path::new("/sys/fs/cgroup")).map_or(machine, |limit| limit.min(machine)) as f64
}

/// The least limit on the way from the process's own group up to the `root`, in either version
/// of Linux's control groups. `groups` has lines `number:controllers:path`.
fn group_limit(groups: &str, root: &Path) -> Option<u64> {
    let limits = groups.lines().filter_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => ("", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (controllers, "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit =
            |group| fs::read_to_string(root.join(mount).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(limit).min()
    });
    limits.min()
}

/// What the process holds already, if the system says.
fn resident() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes =
        status.split_once("RssAnon:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    1024.0 * kilobytes.unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lack_of_memory_is_known_by_its_cause_and_not_by_its_words() {
        let past_a_limit = attempt::<()>(|| refuse!(Limit, "a tenth of its memory"));
        assert!(matches!(past_a_limit, Ok(Attempt::PastALimit)));
        let reworded = attempt::<()>(|| Err(too_much("a row", 8.0)).or_else(|_| refuse!(Limit, "no room")));
        assert!(matches!(reworded, Ok(Attempt::LackOfMemory(_))));
    }

    #[test]
    fn a_margin_is_kept_below_the_limit() {
        assert!(fits(950e6, 1e9) && !fits(970e6, 1e9));
        assert!(fits(85e6, 1e8) && !fits(90e6, 1e8));
    }

    #[test]
    fn a_limit_on_any_enclosing_group_counts() {
        let root = std::env::temp_dir().join(format!("hkmonoid-groups-{}", std::process::id()));
        for (file, limit) in [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job/memory.max", "2000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/job/memory.limit_in_bytes", "3000\n"),
        ] {
            fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            fs::write(root.join(file), limit).unwrap();
        }
        assert_eq!(group_limit("0::/slurm/job/step/task\n", &root), Some(2000));
        assert_eq!(group_limit("5:cpu:/slurm\n4:memory:/job/step\n0::/\n", &root), Some(3000));
        assert_eq!(group_limit("", &root), None);
        fs::remove_dir_all(root).unwrap();
    }
}

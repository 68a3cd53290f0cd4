//! Tables that start as zeros, and that several threads may fill.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bytemuck::Zeroable;

use super::{HUGE, ask_for_huge};
use crate::runtime::{Result, memory};

/// [`memory::zeros`], for a table that will be filled.
pub(crate) fn zeros<T: Zeroable>(what: &str, rows: usize, width: usize) -> Result<Vec<T>> {
    memory::zeros(what, rows, width).inspect(|table| ask_for_huge(table))
}

/// A part of a table that [`filled`] makes.
pub(crate) struct Part<'a, T>(Entries<'a, T>);

enum Entries<'a, T> {
    Clear(&'a mut [T]),
    /// Memory that has not been written to, and the count of the entries that have been cleared since.
    Fresh(&'a mut [MaybeUninit<T>], &'a AtomicUsize),
}

impl<'a, T: Zeroable + Copy> Part<'a, T> {
    #[allow(unsafe_code, reason = "to hand out memory that has just been cleared")]
    pub fn zeros(self) -> &'a mut [T] {
        match self.0 {
            Entries::Clear(entries) => entries,
            Entries::Fresh(entries, cleared) => {
                entries.fill(MaybeUninit::zeroed());
                cleared.fetch_add(entries.len(), Relaxed);
                // SAFETY: all the entries have just been set to zeros, which a `T` may be.
                unsafe { std::slice::from_raw_parts_mut(entries.as_mut_ptr().cast(), entries.len()) }
            }
        }
    }
}

/// A table of `len` entries. `fill` gets it in parts of `size`, and must take the zeros of each.
#[allow(unsafe_code, reason = "each thread clears what it fills")]
pub(crate) fn filled<T: Zeroable + Copy + Send>(
    what: &str,
    (len, size): (usize, usize),
    fill: impl FnOnce(&mut (dyn Iterator<Item = Part<T>> + Send)) -> Result<()>,
) -> Result<Vec<T>> {
    // The allocator takes so large a table straight from the system, which clears it anyway.
    if len * size_of::<T>() >= 16 * HUGE {
        let mut table = zeros(what, len, 1)?;
        return fill(&mut table.chunks_mut(size).map(|entries| Part(Entries::Clear(entries))))
            .map(|()| table);
    }
    let mut table = memory::room(what, len)?;
    let (entries, cleared) = (&mut table.spare_capacity_mut()[..len], &AtomicUsize::new(0));
    ask_for_huge(entries);
    fill(&mut entries.chunks_mut(size).map(|entries| Part(Entries::Fresh(entries, cleared))))?;
    assert_eq!(cleared.load(Relaxed), len, "each part is filled");
    // SAFETY: the parts do not overlap, each is cleared at most once, and they add up to `len`.
    unsafe { table.set_len(len) };
    Ok(table)
}

/// How many neighbouring parts of a table one thread should fill in a row, given their sizes in
/// bytes. Two threads that fault on the same huge page both clear it.
pub(crate) fn run(part: usize, table: usize) -> usize {
    if table < 8 * HUGE { 1 } else { (HUGE * 3 / 2).div_ceil(part).min(16) }
}

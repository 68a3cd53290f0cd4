//! The memory of large tables. Faulting it in 4 kB at a time, or clearing it on one thread, can cost
//! more than filling the table.

mod filling;

pub(crate) use filling::{Part, filled, run, zeros};

use crate::runtime::{Result, memory};

/// The size of a huge page on most systems.
const HUGE: usize = 2 << 20;

/// [`memory::room`], for a table that will be filled.
pub(crate) fn room<T>(what: &str, capacity: usize) -> Result<Vec<T>> {
    let mut table = memory::room(what, capacity)?;
    ask_for_huge(table.spare_capacity_mut());
    Ok(table)
}

#[allow(unsafe_code, unused_variables, reason = "a system call that only Linux has")]
fn ask_for_huge<T>(table: &[T]) {
    let (start, size) = (table.as_ptr().cast::<u8>(), size_of_val(table));
    if size >= 2 * HUGE {
        let skipped = start.addr().wrapping_neg() % HUGE;
        // SAFETY: the range lies inside the table, and this advice changes no byte of it.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(
                start.add(skipped).cast_mut().cast(),
                (size - skipped) / HUGE * HUGE,
                libc::MADV_HUGEPAGE,
            );
        }
    }
}

//! What is computed from rows.

use num_traits::ToPrimitive;

use super::set_turns;
use crate::arrays::{Packed, Packing, Rows, TASK};
use crate::kernels::products::compose_rows;
use crate::kernels::{Integer, Kernel, pages};
use crate::runtime::{Result, brief, parallel, refuse};
use crate::webs::WebMonoid;
use crate::webs::map::{compose, span};
use crate::webs::state::entry;
use crate::words::Monoid;

fn cast_bytes<C: Integer>(cells: &[C]) -> Option<&[u8]> {
    (size_of::<C>() == 1).then(|| bytemuck::cast_slice(cells))
}

pub(super) fn multiply<C: Integer>(monoid: WebMonoid, left: Rows<C>, right: Rows<C>) -> Result<Packed<C>> {
    let (m, kernel) = (monoid.strands(), Kernel::current());
    Packed::build(m, left.common_len(&right), m, |first, windows, turns| {
        let mut carries = vec![false; turns.len()];
        let from = |rows: Rows<C>| if rows.len() == 1 { (0, 0) } else { (first * m, m) };
        let [x, y] = [left, right]
            .map(|rows| cast_bytes(rows.cells).map(|bytes| (&bytes[from(rows).0..], from(rows).1)));
        let done = match x.zip(y) {
            Some((x, y)) => compose_rows(kernel, m, x, y, bytemuck::cast_slice_mut(windows), &mut carries),
            None => 0,
        };
        for (i, window) in windows.chunks_mut(m).enumerate().skip(done) {
            window.copy_from_slice(right.row(first + i).0);
            carries[i] = compose(left.row(first + i).0, window);
        }
        for (row, (slot, carry)) in
            (first..).zip(turns.iter_mut().zip(carries)).filter(|_| monoid.is_circular())
        {
            set_turns(slot, left.row(row).1.checked_add(right.row(row).1 - i64::from(carry)), m, row)?;
        }
        Ok(())
    })
}

pub(super) fn lengths<C: Integer>(x: Rows<C>) -> Result<Vec<i64>> {
    x.tabulate(x.len(), 1, |row, out| {
        let (window, turns) = x.row(row);
        let (strands, excess) = span(window);
        let length = i128::from(turns) * i128::from(strands * window.len() as u64) + i128::from(excess);
        let Ok(length) = length.try_into() else {
            refuse!(Limit, "the length {} does not fit the 64 bits of an array", brief(&length));
        };
        out[0] = length;
        Ok(())
    })
}

/// The states of L_n, whose entries fit `S`.
pub(crate) fn linear_states<C: Integer, S: Integer>(x: Rows<C>) -> Result<Vec<S>> {
    let mut states = pages::zeros::<S>("the array", x.cells.len(), 1)?;
    parallel::map(states.chunks_mut(4 * TASK).zip(x.cells.chunks(4 * TASK)), |(states, windows)| {
        states.iter_mut().zip(windows).for_each(|(s, w)| *s = S::wrap(w.low() + 1));
        Ok(())
    })?;
    Ok(states)
}

pub(crate) fn circular_states<C: Integer>(x: Rows<C>) -> Result<Vec<i64>> {
    let m = x.width as i64;
    x.tabulate(x.len(), m as usize, |row, out| {
        let (window, turns) = x.row(row);
        out.iter_mut().zip(window).for_each(|(s, w)| *s = entry(w.low().into(), m) + m * turns);
        Ok(())
    })
}

/// For each row, n entries of a and n of b, padded with zeros.
pub(crate) fn couples<C: Integer>(monoid: WebMonoid, x: Rows<C>) -> Result<Vec<i64>> {
    let (n, m) = (monoid.n() as usize, monoid.strands() as i128);
    x.tabulate(x.len(), 2 * n, |row, out| {
        let (strands, turns) = monoid.unpack(x.row(row)).right_strands();
        for (t, (a, b)) in strands.into_iter().enumerate() {
            let end = turns.to_i128().and_then(|turns| (turns * m + i128::from(b) + 1).try_into().ok());
            let Some(end) = end else { refuse!(Limit, "the couple does not fit the 64 bits of an array") };
            (out[t], out[n + t]) = (a + 1, end);
        }
        Ok(())
    })
}

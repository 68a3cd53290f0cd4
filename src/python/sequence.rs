//! Reading the integers of a list, a tuple or an array in place. Under the stable ABI every
//! reference count is a function call, so borrowing the items is several times as fast as the safe
//! iterator, and the safe way to borrow an array takes as long as a short word.
#![allow(unsafe_code)]

use numpy::{PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::sync::critical_section::with_critical_section;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::kernels::{Integer, Integers};

/// CPython has one object for each small integer, this many bytes apart. So the address of an
/// item suggests its value, and comparing it with the object that we hold for that value is proof.
const SPACING: usize = size_of::<ffi::PyObject>() + 2 * size_of::<usize>();
static SMALL: PyOnceLock<[Py<PyInt>; 256]> = PyOnceLock::new();

/// Copies items from index `start` on to `out`, for as long as they are plain `int`s that fit, and
/// gives their number. Anything but a list or a tuple gives 0.
pub(crate) fn small_integers<T: From<u8> + TryFrom<i64>>(
    sequence: &Bound<PyAny>,
    start: usize,
    out: &mut [T],
) -> usize {
    let py = sequence.py();
    let small = SMALL.get_or_init(py, || std::array::from_fn(|value| PyInt::new(py, value).unbind()));
    with_critical_section(sequence, || {
        let (length, get): (_, unsafe extern "C" fn(_, _) -> _) = if let Ok(list) = sequence.cast::<PyList>()
        {
            (list.len(), ffi::PyList_GetItem)
        } else if let Ok(tuple) = sequence.cast::<PyTuple>() {
            (tuple.len(), ffi::PyTuple_GetItem)
        } else {
            return 0;
        };
        let mut copied = 0;
        for (slot, i) in out.iter_mut().zip(start..length) {
            // SAFETY: `get` matches the type of the sequence, and checks the index.
            let item: *mut ffi::PyObject = unsafe { get(sequence.as_ptr(), i as ffi::Py_ssize_t) };
            let guess = (item.addr().wrapping_sub(small[0].as_ptr().addr()) / SPACING) as u8;
            *slot = if small[usize::from(guess)].as_ptr() == item {
                guess.into()
            } else {
                let mut overflow = 0;
                // SAFETY: the borrowed item stays alive: other threads are locked out, and
                // converting an exact `int` runs no Python code.
                let value = unsafe {
                    if item.is_null() || ffi::PyLong_CheckExact(item) == 0 {
                        break;
                    }
                    ffi::PyLong_AsLongLongAndOverflow(item, &mut overflow)
                };
                let (Ok(value), 0) = (T::try_from(value), overflow) else { break };
                value
            };
            copied += 1;
        }
        copied
    })
}

/// The items of `array`, if they are integers that lie in order, aligned and in the machine's byte order.
///
/// # The contract for all borrowed arrays
///
/// Python cannot keep another thread from writing to an array while we read it, and the manual asks users not to.
/// If one does, the answer may be wrong or an error, but no access may go out of bounds. So the slice goes only to
/// safe code, which checks each index, and no `unsafe` block may rely on a value that was read from it. A check of
/// the slice says nothing about a later read, so an index into a table is checked as it is copied.
#[inline]
pub(crate) fn lend<'a>(array: &'a Bound<PyUntypedArray>) -> Option<Integers<'a>> {
    fn typed<'a, T: Integer + numpy::Element>(array: &'a Bound<PyUntypedArray>) -> Option<Integers<'a>> {
        // SAFETY: the items are of this type.
        let data = unsafe { array.cast_unchecked::<PyArrayDyn<T>>() }.data();
        // SAFETY: the array is contiguous, has that many items of this size, and outlives the
        // slice, since NumPy does not resize an array to which we hold a reference. Any bits are a `T`, so
        // a thread that writes meanwhile can change the values, but cannot make one invalid.
        (!data.is_null() && data.is_aligned())
            .then(|| unsafe { std::slice::from_raw_parts(data, array.len()) }.into())
    }
    let dtype = array.dtype();
    if !array.is_c_contiguous() || dtype.is_native_byteorder() == Some(false) {
        return None;
    }
    match (dtype.kind(), dtype.itemsize()) {
        (b'u', 1) => typed::<u8>(array),
        (b'u', 2) => typed::<u16>(array),
        (b'u', 4) => typed::<u32>(array),
        (b'u', 8) => typed::<u64>(array),
        (b'i', 1) => typed::<i8>(array),
        (b'i', 2) => typed::<i16>(array),
        (b'i', 4) => typed::<i32>(array),
        (b'i', 8) => typed::<i64>(array),
        _ => None,
    }
}

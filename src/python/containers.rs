//! Which Python containers may be read item by item. Going through a set gives no order, a
//! mapping gives its keys, and a table its columns or their names: none is what a user means. Nor are the
//! coefficients of a number or of a sum. [`letters_of`] alone decides what else counts as a word.

use numpy::PyUntypedArray;
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    PyBytes, PyDict, PyIterator, PyList, PyMapping, PyRange, PySequence, PyString, PyTuple, PyType,
};

use super::errors::wrong_type;

/// Whether `value` is a table of pandas, Polars, Arrow or their like.
#[pyfunction]
pub fn is_table(value: &Bound<PyAny>) -> PyResult<bool> {
    value.get_type().hasattr(intern!(value.py(), "columns"))
}

pub fn refuse_table(values: &Bound<PyAny>, expected: impl std::fmt::Display) -> PyResult<()> {
    if is_table(values)? {
        return Err(PyTypeError::new_err(format!(
            "{expected}, not a table ({}); numpy.asarray gives its rows",
            values.get_type().name()?
        )));
    }
    Ok(())
}

/// The sets of Python, Sage and SymPy share no base class but this name.
fn is_set(values: &Bound<PyAny>) -> PyResult<bool> {
    let class = values.get_type();
    let mut named = false;
    for base in class.mro() {
        let name = base.getattr(intern!(values.py(), "__name__"))?;
        match name.extract::<&str>()? {
            "KeysView" | "ItemsView" => return Ok(false), // these keep the order of their mapping
            "set" | "frozenset" | "Set" | "Set_object" => named = true,
            _ => {}
        }
    }
    Ok(named && values.cast::<PySequence>().is_err())
}

/// What `pick` makes of the first class of `values` that it knows, by the top package and the name of the class.
/// So no library need be imported.
fn by_class<T>(values: &Bound<PyAny>, pick: impl Fn(&str, &str) -> Option<T>) -> PyResult<Option<T>> {
    let py = values.py();
    for base in values.get_type().mro() {
        let Ok(module) = base.getattr(intern!(py, "__module__")) else { continue };
        let (package, name) = (
            module.extract::<&str>().unwrap_or_default().split('.').next(),
            base.getattr(intern!(py, "__name__"))?,
        );
        if let Some(found) = pick(package.unwrap_or_default(), name.extract()?) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Whether `values` is a number, a polynomial or a sum. Going through one gives its coefficients or its terms.
fn is_arithmetic(values: &Bound<PyAny>) -> PyResult<bool> {
    static NUMBER: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if values.is_instance_of::<PyUntypedArray>() || values.is_instance_of::<PyBytes>() {
        return Ok(false);
    }
    let known = by_class(values, |package, name| match (package, name) {
        ("sage", "Vector" | "Matrix" | "ClonableArray" | "CombinatorialObject") => Some(false),
        ("sage", "ModuleElement") | ("numpy", "poly1d" | "ABCPolyBase") | ("sympy", "Poly") => Some(true),
        _ => None,
    })?;
    known.map_or_else(|| values.is_instance(NUMBER.import(values.py(), "numbers", "Number")?), Ok)
}

/// The items of something that has an order and is not text.
pub fn in_order<'py>(
    values: &Bound<'py, PyAny>,
    expected: impl std::fmt::Display,
) -> PyResult<Bound<'py, PyIterator>> {
    let plain = values.is_instance_of::<PyList>()
        || values.is_instance_of::<PyTuple>()
        || values.is_instance_of::<PyRange>()
        || values.is_instance_of::<PyIterator>();
    if !plain {
        refuse_table(values, &expected)?;
        let mapping = values.is_instance_of::<PyDict>() || values.cast::<PyMapping>().is_ok();
        if mapping || values.is_instance_of::<PyString>() || is_set(values)? || is_arithmetic(values)? {
            return Err(wrong_type(expected, values));
        }
    }
    let is_refusal = |error: &PyErr| error.is_instance_of::<PyTypeError>(values.py());
    let items = values.try_iter().or_else(|error| {
        match is_refusal(&error).then(|| only_array(values)).transpose()? {
            Some(Some(array)) => array.try_iter(),
            _ => Err(error),
        }
    });
    items.map_err(|error| if is_refusal(&error) { wrong_type(expected, values) } else { error })
}

/// The NumPy array of something that cannot be gone through, but has `__array__`.
#[pyfunction]
pub fn only_array<'py>(values: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (py, class) = (values.py(), values.get_type());
    if class.hasattr(intern!(py, "__iter__"))? || !class.hasattr(intern!(py, "__array__"))? {
        return Ok(None);
    }
    py.import("numpy")?.call_method1("asarray", (values,)).map(Some)
}

/// [`in_order`] for the Python side.
#[pyfunction]
pub fn items<'py>(values: &Bound<'py, PyAny>, expected: &str) -> PyResult<Bound<'py, PyIterator>> {
    in_order(values, expected)
}

/// The refusal of several elements in place of a word.
pub fn not_one_word() -> PyErr {
    PyTypeError::new_err(
        "expected one word or one element, not a sequence of elements; a word is text or integer letters. \
         Give the elements one at a time, or their product, which is M.product(elements)",
    )
}

/// Refuses what would pass for a word though it is none: a permutation for its entries, a graph for its vertices,
/// and a collection of elements, if it is empty, for the empty word.
fn refuse_other_kinds(values: &Bound<PyAny>, expected: &str) -> PyResult<()> {
    let other = |what, advice| {
        let class = values.get_type().name().map_or_else(|_| "?".into(), |name| name.to_string());
        Some(PyTypeError::new_err(format!("{expected}, not {what} ({class}); {advice}")))
    };
    let refusal = by_class(values, |package, name| match (package, name) {
        ("sage" | "sympy" | "permuta", "Perm" | "PermutationGroupElement" | "WeylGroupElement")
        | ("sage" | "sympy", "Permutation" | "AffinePermutation" | "ColoredPermutation") => other(
            "a permutation",
            "M.from_permutation(p) gives its element; only if its entries are letters, pass list(p)",
        ),
        ("libsemigroups_pybind11", "Transf" | "Perm" | "PPerm") => other(
            "a transformation",
            "interop.from_transf(M, t) undoes to_transf; only if its images are letters, pass list(t.images())",
        ),
        ("sage", "GenericGraph") | ("networkx", "Graph") => other("a graph", "from_graph gives its monoid"),
        ("hkmonoid", "ElementArray" | "Elements") => Some(not_one_word()),
        _ => None,
    })?;
    refusal.map_or(Ok(()), Err)
}

/// The element inside an element of one of our parents in Sage.
pub fn wrapped_element<'py>(word: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    if word.is_instance_of::<PyList>()
        || word.is_instance_of::<PyTuple>()
        || word.get_type().hasattr(intern!(word.py(), "__iter__"))?
    {
        return Ok(None);
    }
    let is_wrapper =
        by_class(word, |package, name| ((package, name) == ("hkmonoid", "SageElement")).then_some(()))?;
    is_wrapper.map(|()| word.getattr(intern!(word.py(), "value"))).transpose()
}

/// [`in_order`] for the letters of a word.
#[pyfunction]
pub fn letters_of<'py>(word: &Bound<'py, PyAny>, expected: &str) -> PyResult<Bound<'py, PyIterator>> {
    let is_builtin = word.is_exact_instance_of::<PyList>()
        || word.is_exact_instance_of::<PyTuple>()
        || word.is_instance_of::<PyRange>()
        || word.is_instance_of::<PyBytes>();
    // An iterator is looked at too: Sage's permutations have `__next__`.
    if !is_builtin {
        refuse_other_kinds(word, expected)?;
    }
    in_order(word, expected)
}

//! Words as Python has them: text, NumPy arrays, lists and other iterables.

use num_traits::ToPrimitive;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyUserWarning, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyIterator, PyList, PySlice, PyString, PyTuple};
use smallvec::{SmallVec, smallvec};

use super::containers::in_order;
use super::element::Element;
use super::errors::{WordError, run};
use super::numbers::integer;
use super::sequence::{lend, small_integers};
use crate::kernels::Integers;
use crate::runtime::{Error, brief};
use crate::words::text::{Alphabet, Spelling};
use crate::words::{Decoder, Monoid, Numbering, Reader, Sink, decoder, text};

/// Letters taken from an iterable at a time.
const BATCH: usize = 1 << 13;
/// Letters copied at a time out of an array that cannot be borrowed.
const COPIED: usize = 1 << 21;

pub fn spelling(n: u32, right_to_left: bool, letters: &str, alphabet: Option<&str>) -> PyResult<Spelling> {
    let numbering = match letters {
        "one-based" => Numbering::OneBased,
        "zero-based" => Numbering::ZeroBased,
        "mod-n" => Numbering::ModN,
        _ => {
            return Err(PyValueError::new_err(format!(
                "letters must be \"one-based\", \"zero-based\" or \"mod-n\", got {letters:?}"
            )));
        }
    };
    let alphabet = alphabet.map(|symbols| Alphabet::new(symbols, n)).transpose()?;
    Ok(Spelling { right_to_left, numbering, alphabet, ..Spelling::default() })
}

/// [`lend`] for an array that must allow it.
pub fn lent<'a>(array: &'a Bound<PyUntypedArray>) -> PyResult<Integers<'a>> {
    lend(array).ok_or_else(|| not_integers(array))
}

fn not_integers(array: &Bound<PyUntypedArray>) -> PyErr {
    PyTypeError::new_err(format!("letters must be integers, not an array of {}", array.dtype()))
}

/// How one call reads its words.
pub struct Words<'a, M: Monoid> {
    pub monoid: &'a M,
    pub spelling: &'a Spelling,
    /// The position of an array's first letter, when it is a piece of a longer word.
    pub start: u64,
    /// See `Family::overhead`.
    pub overhead: usize,
    /// The value of an element that is given in place of a word.
    pub adopt: &'a dyn Fn(&Bound<Element>) -> PyResult<M::Element>,
}

impl<M: Monoid> Words<'_, M> {
    pub fn read(&self, word: &Bound<PyAny>) -> PyResult<M::Element> {
        if let Ok(text) = word.cast::<PyString>() {
            return self.parse(text);
        }
        let array = word.cast_exact::<PyUntypedArray>().ok().filter(|array| array.ndim() == 1);
        if let Some(letters) = array.and_then(lend) {
            let (monoid, spelling) = (self.monoid, self.spelling);
            return run(word.py(), self.weight(letters.len()), || {
                let mut reader = monoid.reader(spelling.right_to_left);
                reader.take(letters, spelling.numbering, 0).and_then(|()| reader.finish())
            });
        }
        let mut reader = self.monoid.reader(self.spelling.right_to_left);
        let letters = self.feed(&mut reader, word)?;
        run(word.py(), self.weight(letters), || reader.finish())
    }

    fn weight(&self, letters: usize) -> usize {
        letters + self.monoid.n() as usize + self.overhead
    }

    fn parse(&self, text: &Bound<PyString>) -> PyResult<M::Element> {
        let (monoid, spelling, word) = (self.monoid, self.spelling, text.to_string_lossy());
        // With a power, short text can be long work.
        let size =
            if word.is_ascii() && !word.contains(['^', '*']) { self.weight(word.len()) } else { usize::MAX };
        run(text.py(), size, || text::parse(monoid, &word, spelling))
    }

    /// Reads one word into `reader`, and gives the number of integers in it.
    pub fn feed(
        &self,
        reader: &mut impl Reader<Element = M::Element>,
        word: &Bound<PyAny>,
    ) -> PyResult<usize> {
        let whole = match (word.cast::<PyString>(), word.cast::<Element>()) {
            (Ok(text), _) => self.parse(text)?,
            (_, Ok(element)) => (self.adopt)(element)?,
            _ => {
                let count =
                    Feeder(decoder(self.monoid, self.spelling.numbering, self.start)).feed(reader, word)?;
                return self.warn_of_text(word).map(|()| count);
            }
        };
        run(word.py(), self.weight(0), || reader.push_element(&whole)).map(|()| 0)
    }

    /// Bytes are integers, but those that spell a word were most likely meant as text.
    #[inline]
    fn warn_of_text(&self, word: &Bound<PyAny>) -> PyResult<()> {
        if !word.is_instance_of::<PyBytes>() && !word.is_instance_of::<PyByteArray>() {
            return Ok(());
        }
        let bytes: PyBackedBytes = word.extract()?;
        let Some(text) = std::str::from_utf8(&bytes).ok().filter(|text| text.contains(char::is_alphanumeric))
        else {
            return Ok(());
        };
        match text::parse(self.monoid, text, self.spelling) {
            Ok(_) => {
                let message =
                    c"these bytes are read as integers, one letter each, but they also spell a word; \
                                if they are text, call .decode() first";
                PyErr::warn(word.py(), &word.py().get_type::<PyUserWarning>(), message, 1)
            }
            Err(Error::Interrupted) => Err(Error::Interrupted.into()),
            Err(_) => Ok(()),
        }
    }
}

/// Passes on the integers of an array, a list or any iterable.
struct Feeder<'a>(Decoder<'a>);

impl Feeder<'_> {
    fn feed(&self, reader: &mut dyn Sink, word: &Bound<PyAny>) -> PyResult<usize> {
        if word.is_exact_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>() {
            return self.feed_sequence(reader, word);
        }
        if let Ok(array) = word.cast::<PyUntypedArray>() {
            if array.ndim() != 1 {
                return Err(WordError::new_err(format!(
                    "a word is a 1-D array, got {} dimensions; M.array takes many words at once",
                    array.ndim()
                )));
            }
            // A masked array goes item by item, so that a masked letter is refused.
            if array.dtype().kind() != b'O'
                && !array.is_empty()
                && (word.is_exact_instance_of::<PyUntypedArray>()
                    || !array.hasattr(intern!(word.py(), "mask"))?)
            {
                return self.feed_array(reader, array);
            }
        }
        self.feed_items(reader, in_order(word, "a word must be text or a sequence of integers")?)
    }

    fn feed_array(&self, reader: &mut dyn Sink, array: &Bound<PyUntypedArray>) -> PyResult<usize> {
        let (py, Decoder { n, numbering, start: offset, .. }) = (array.py(), self.0);
        let mut push = |letters: Integers, start: usize| {
            run(py, letters.len() + n as usize, || reader.take(letters, numbering, offset + start as u64))
        };
        if let Some(whole) = lend(array) {
            push(whole, 0)?;
        } else if matches!(array.dtype().kind(), b'i' | b'u') {
            let native = array.dtype().call_method1("newbyteorder", ("=",))?;
            for start in (0..array.len()).step_by(COPIED) {
                py.check_signals()?;
                let part = array.get_item(PySlice::new(py, start as isize, (start + COPIED) as isize, 1))?;
                push(lent(part.call_method1("astype", (&native, "C"))?.cast()?)?, start)?;
            }
        } else {
            return Err(not_integers(array));
        }
        Ok(array.len())
    }

    fn feed_sequence(&self, reader: &mut dyn Sink, word: &Bound<PyAny>) -> PyResult<usize> {
        self.feed_batches(word.py(), reader, word.len()?, |read, batch, filled| {
            loop {
                *filled += small_integers(word, read + *filled, &mut batch[*filled..]);
                let position = read + *filled;
                if *filled == batch.len() || position >= word.len()? {
                    return Ok(());
                }
                batch[*filled] = self.letter(&word.get_item(position)?, position)?;
                *filled += 1;
            }
        })
    }

    fn feed_items(&self, reader: &mut dyn Sink, mut items: Bound<PyIterator>) -> PyResult<usize> {
        self.feed_batches(items.py(), reader, 1000, |read, batch, filled| {
            for (slot, item) in batch.iter_mut().zip(&mut items) {
                *slot = self.letter(&item?, read + *filled)?;
                *filled += 1;
            }
            Ok(())
        })
    }

    /// Reads batch after batch until one is not full. `fill` gets the number of letters read so
    /// far, the batch, and a count to advance.
    fn feed_batches(
        &self,
        py: Python,
        reader: &mut dyn Sink,
        expected: usize,
        mut fill: impl FnMut(usize, &mut [i32], &mut usize) -> PyResult<()>,
    ) -> PyResult<usize> {
        let mut batch: SmallVec<[i32; 64]> = smallvec![0; BATCH.min(expected + 1)];
        let Decoder { n, numbering, .. } = self.0;
        let mut read = 0;
        loop {
            let mut filled = 0;
            let outcome = fill(read, &mut batch, &mut filled);
            // A bad letter earlier in the batch is reported first.
            run(py, n as usize, || reader.take(batch[..filled].into(), numbering, read as u64))?;
            outcome?;
            read += filled;
            if filled < batch.len() {
                return Ok(read);
            }
            py.check_signals()?;
        }
    }

    #[inline]
    fn letter(&self, item: &Bound<PyAny>, position: usize) -> PyResult<i32> {
        let small = if item.is_exact_instance_of::<PyInt>() { item.extract().ok() } else { None };
        small.map_or_else(|| self.unusual_letter(item, position), Ok)
    }

    /// An item that is no small `int`, as an `i32` that names the same generator.
    #[cold]
    fn unusual_letter(&self, item: &Bound<PyAny>, position: usize) -> PyResult<i32> {
        let value = integer(item, format_args!("the letter at position {position}"))?;
        let decoder = Decoder { start: position as u64, ..self.0 };
        let reduced = if decoder.numbering == Numbering::ModN && decoder.n > 0 {
            &value % decoder.n
        } else {
            value.clone()
        };
        reduced.to_i32().ok_or_else(|| decoder.refusal(&brief(&value), "").into())
    }
}

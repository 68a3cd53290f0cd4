//! Words as Python has them: text, NumPy arrays, lists and other iterables.

use num_traits::ToPrimitive;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyIterator, PyList, PySlice, PyString, PyTuple};
use smallvec::{SmallVec, smallvec};

use super::array::Array;
use super::containers::{letters_of, not_one_word, wrapped_element};
use super::element::Element;
use super::errors::{WordError, run};
use super::numbers::integer;
use super::sequence::{lend, small_integers};
use super::spelling::{Vertices, warn, with_advice};
use crate::kernels::Integers;
use crate::runtime::{Error, brief};
use crate::words::text::Spelling;
use crate::words::text::doubts::doubt;
use crate::words::text::renumbering::{Given, Padding, Trial};
use crate::words::{Decoder, Monoid, Numbering, Reader, Sink, decoder, text};

/// Letters taken from an iterable at a time.
const BATCH: usize = 1 << 13;
/// Letters copied at a time out of an array that cannot be borrowed.
const COPIED: usize = 1 << 21;

/// [`lend`] for an array that must allow it.
pub fn lent<'a>(array: &'a Bound<PyUntypedArray>) -> PyResult<Integers<'a>> {
    lend(array).ok_or_else(|| not_integers(array))
}

fn not_integers(array: &Bound<PyUntypedArray>) -> PyErr {
    PyTypeError::new_err(format!("letters must be integers, not an array of {}", array.dtype()))
}

/// How one call reads its words.
pub struct WordInput<'a, M: Monoid> {
    pub monoid: &'a M,
    pub spelling: &'a Spelling,
    pub vertices: Option<&'a Vertices>,
    /// The position of an array's first letter, when it is a piece of a longer word.
    pub start: u64,
    /// See `PyFamily::overhead`.
    pub overhead: usize,
    /// The value of an element that is given in place of a word.
    pub adopt: &'a dyn Fn(&Bound<Element>) -> PyResult<M::Element>,
}

impl<M: Monoid> WordInput<'_, M> {
    pub fn read(&self, word: &Bound<PyAny>) -> PyResult<M::Element> {
        if let Ok(text) = word.cast::<PyString>() {
            return self.parse(text);
        }
        let array = word.cast_exact::<PyUntypedArray>().ok().filter(|array| array.ndim() == 1);
        if let Some(letters) = array.filter(|_| !self.spelling.is_in_labels).and_then(lend) {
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
        let x = run(text.py(), size, || text::parse(monoid, &word, spelling))?;
        if let Some(doubt) = doubt(&word, spelling, decoder(monoid, spelling.numbering, 0)) {
            warn(text.py(), doubt.message())?;
        }
        Ok(x)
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
                if let Some(element) = wrapped_element(word)? {
                    return self.feed(reader, &element);
                }
                let feeder = Feeder {
                    decoder: decoder(self.monoid, self.spelling.numbering, self.start),
                    spelling: self.spelling,
                    vertices: self.vertices.filter(|_| self.spelling.is_in_labels),
                };
                let count = feeder.feed(reader, word)?;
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
            Ok(_) => warn(
                word.py(),
                "these bytes are read as integers, one letter each, but they also spell a word; \
                 if they are text, call .decode() first",
            ),
            Err(Error::Interrupted) => Err(Error::Interrupted.into()),
            Err(_) => Ok(()),
        }
    }
}

/// Passes on the integers of an array, a list or any iterable.
struct Feeder<'a> {
    decoder: Decoder<'a>,
    spelling: &'a Spelling,
    /// If the word is written in their names.
    vertices: Option<&'a Vertices>,
}

impl Feeder<'_> {
    fn feed(&self, reader: &mut dyn Sink, word: &Bound<PyAny>) -> PyResult<usize> {
        let is_listed = word.is_exact_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>();
        if is_listed && self.vertices.is_none() {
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
                && self.vertices.is_none()
                && (word.is_exact_instance_of::<PyUntypedArray>()
                    || !array.hasattr(intern!(word.py(), "mask"))?)
            {
                return self.feed_array(reader, array);
            }
        }
        self.feed_items(reader, letters_of(word, "a word must be text or a sequence of integers")?)
    }

    fn feed_array(&self, reader: &mut dyn Sink, array: &Bound<PyUntypedArray>) -> PyResult<usize> {
        let (py, Decoder { n, numbering, start: offset, .. }) = (array.py(), self.decoder);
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
        self.feed_batches(word.py(), reader, Some(word.len()?), |read, batch, filled| {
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
        self.feed_batches(items.py(), reader, None, |read, batch, filled| {
            for (slot, item) in batch.iter_mut().zip(&mut items) {
                *slot = match self.vertices {
                    Some(own) => own.letter(&item?, self.decoder.start + (read + *filled) as u64)? as i32,
                    None => self.letter(&item?, read + *filled)?,
                };
                *filled += 1;
            }
            Ok(())
        })
    }

    /// Reads batch after batch until one is not full. `fill` gets the number of letters read so
    /// far, the batch, and a count to advance. A word with no `length` may not be there to look at
    /// again, so its advice comes from the batch.
    fn feed_batches(
        &self,
        py: Python,
        reader: &mut dyn Sink,
        length: Option<usize>,
        mut fill: impl FnMut(usize, &mut [i32], &mut usize) -> PyResult<()>,
    ) -> PyResult<usize> {
        let mut batch: SmallVec<[i32; 64]> = smallvec![0; BATCH.min(length.unwrap_or(1000) + 1)];
        let Decoder { n, numbering, .. } = self.decoder;
        let mut read = 0;
        loop {
            let mut filled = 0;
            let outcome = fill(read, &mut batch, &mut filled);
            // A bad letter earlier in the batch is reported first.
            let letters = batch[..filled].into();
            if let Err(error) = run(py, n as usize, || reader.take(letters, numbering, read as u64)) {
                let (words, spelling, decoder) =
                    (&[Given::Rows(letters, filled)], self.spelling, self.decoder);
                let trial = Trial { words, spelling, decoder, padding: Padding::Unlikely };
                return Err(if length.is_some() { error } else { with_advice(py, error, trial) });
            }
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
        if item.is_instance_of::<Element>() || item.is_instance_of::<Array>() {
            return Err(not_one_word());
        }
        let value = integer(item, format_args!("the letter at position {position}"))?;
        let decoder = Decoder { start: position as u64, ..self.decoder };
        let reduced = if decoder.numbering == Numbering::ModN && decoder.n > 0 {
            &value % decoder.n
        } else {
            value.clone()
        };
        reduced.to_i32().ok_or_else(|| decoder.refusal(&brief(&value), "").into())
    }
}

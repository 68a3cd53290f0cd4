//! The answers of `reduce` and `equal` to the ordinary lines of a file, many at a time.
//!
//! A line is ordinary if the parser accepts it and no rule of files could apply to it. Work stops
//! at the first other line, which Python then reads. So comments, headers, wrapped lines and the
//! places of errors are known to Python alone.

use std::fmt::Write;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::families::{Kind, PyFamily, with_monoid};
use super::monoid::Monoid;
use super::spelling::warn;
use crate::runtime::{Error, Result, interrupt, parallel};
use crate::words::text::doubts::{Doubt, doubt};
use crate::words::text::{self, Spelling};
use crate::words::{Letter, decoder};

/// The bytes of a task, in a monoid with few generators.
const TASK: usize = 1 << 13;
/// With more generators, one line is too much work and memory to give to a worker.
const MOST_SHARED_GENERATORS: usize = 1 << 14;
/// A longer line gains nothing from a batch.
const LONGEST_LINE: usize = 1 << 14;
/// Answers are handed over once they have this many bytes, or have waited this long.
const MOST_HELD: (usize, Duration) = (1 << 20, Duration::from_millis(50));

/// The answers to the first lines of a text.
#[derive(Default)]
struct Answers {
    text: String,
    lines: usize,
    /// The bytes of those lines.
    bytes: usize,
    /// What the next line failed with, if it did.
    failure: Option<Error>,
    /// The first about any of those lines.
    doubt: Option<Doubt>,
}

/// Answers the lines of one run of a command.
#[pyclass(frozen, module = "hkmonoid._native")]
pub(crate) struct Answerer {
    monoid: Py<Monoid>,
    pairs: bool,
    /// What stands around the text, the letters and the length in a JSON record, and the most
    /// letters that it lists.
    record: Option<([String; 4], usize)>,
    /// For the start of a line, and for what follows its `=`.
    spellings: [Spelling; 2],
}

#[pymethods]
impl Answerer {
    #[new]
    fn new(
        py: Python,
        monoid: Py<Monoid>,
        pairs: bool,
        record: Option<([String; 4], usize)>,
        right_to_left: bool,
        letters: &str,
        alphabet: Option<&str>,
    ) -> PyResult<Self> {
        let first = Spelling { cells: true, ..monoid.get().spelling(py, right_to_left, letters, alphabet)? };
        let second = Spelling { indent: 1, ..first.clone() };
        Ok(Self { monoid, pairs, record, spellings: [first, second] })
    }

    /// The answers to some first lines of `text`, and the numbers of those lines and of their
    /// characters. A word gets a line, the last without its line break, and a pair the character 1
    /// if it is equal or else 0.
    ///
    /// With `wary`, a line that GAP may have wrapped with no mark is not ordinary.
    fn answer(&self, py: Python, text: &Bound<PyString>, wary: bool) -> PyResult<(String, usize, usize)> {
        // Some encodings let in a lone surrogate, which is a fault of its line.
        let text = text.to_str().unwrap_or_default();
        let mut answers = py.detach(|| self.batch(text, wary))?;
        if let Some(Error::Interrupted) = answers.failure {
            // What failed in Python will fail again for its line, but Ctrl-C comes only once.
            let error = PyErr::from(Error::Interrupted);
            if !error.is_instance_of::<PyException>(py) {
                return Err(error);
            }
        }
        answers.doubt.map_or(Ok(()), |doubt| warn(py, doubt.message()))?;
        if !self.pairs {
            answers.text.pop();
        }
        Ok((answers.text, answers.lines, text[..answers.bytes].chars().count()))
    }
}

impl Answerer {
    fn batch(&self, text: &str, wary: bool) -> Result<Answers> {
        let n = self.monoid.get().n() as usize;
        // A worker can neither start a completion nor hear Ctrl-C, so it gets only short work.
        let is_mixed = matches!(self.monoid.get().kind, Kind::Mixed(_));
        if is_mixed || n > MOST_SHARED_GENERATORS || text::may_have_power(text) {
            return Ok(self.in_turn(text, wary, Some(Instant::now())));
        }
        let (mut tasks, mut rest, size) = (Vec::new(), text, TASK / n.div_ceil(128).max(1));
        while !rest.is_empty() {
            let more = rest.bytes().skip(size).position(|byte| byte == b'\n');
            let (task, after) = rest.split_at(more.map_or(rest.len(), |more| size + more + 1));
            tasks.push(task);
            rest = after;
        }
        let answer = |task| match self.in_turn(task, wary, None) {
            Answers { failure: Some(Error::Interrupted), .. } => Err(Error::Interrupted),
            answers => Ok(answers),
        };
        let parts = match parallel::map(tasks.iter().copied(), answer) {
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            parts => parts.unwrap_or_default(), // short of memory, one line at a time may still do
        };
        let mut all = Answers::default();
        all.text.reserve(parts.iter().map(|part| part.text.len()).sum());
        for (part, task) in parts.iter().zip(tasks) {
            all.text.push_str(&part.text);
            all.lines += part.lines;
            all.doubt = all.doubt.or(part.doubt);
            all.bytes += part.bytes;
            if part.bytes < task.len() {
                break;
            }
        }
        Ok(all)
    }

    /// Answers lines on this thread. Work that may be long gives the time of its `start`.
    fn in_turn(&self, text: &str, wary: bool, start: Option<Instant>) -> Answers {
        let mut answers = Answers { text: String::with_capacity(text.len().min(TASK)), ..Answers::default() };
        // `<identity ...>` may hide a comment from the parser, and `<web ...>` be long work.
        let text = text.split('<').next().unwrap_or_default();
        for line in text.split_inclusive('\n') {
            if !is_whole(line) || wary && looks_full(line) {
                break;
            }
            let (out, doubted) = (&mut answers.text, &mut answers.doubt);
            let answered = interrupt::tick(8 * line.len())
                .and_then(|()| with_monoid!(self.monoid.get(), m => self.line(m, line, out, doubted)));
            if answered != Ok(true) {
                answers.failure = answered.err();
                break;
            }
            answers.lines += 1;
            answers.bytes += line.len();
            if out.len() >= MOST_HELD.0 || start.is_some_and(|start| start.elapsed() >= MOST_HELD.1) {
                break;
            }
        }
        answers
    }

    /// Writes the answer to `line`, or nothing if that is better left to Python, and says which.
    fn line<M: PyFamily>(
        &self,
        m: &M,
        line: &str,
        out: &mut String,
        doubted: &mut Option<Doubt>,
    ) -> Result<bool> {
        let [first, second] = &self.spellings;
        let drafts = m.drafts().filter(|_| self.pairs);
        let mut parse = |word, spelling: &Spelling| {
            let x = text::parse(drafts.as_ref().unwrap_or(m), word, spelling)?;
            *doubted = doubted.or_else(|| doubt(word, spelling, decoder(m, spelling.numbering, 0)));
            Ok::<_, Error>(x)
        };
        if self.pairs {
            let Some((u, v)) = line.split_once('=').filter(|(u, v)| says_something(u) && says_something(v))
            else {
                return Ok(false);
            };
            let (x, y) = (parse(u, first)?, parse(v, second)?);
            out.push(if x == y || drafts.is_some() && m.are_equal(&x, &y)? { '1' } else { '0' });
            return Ok(true);
        }
        if !says_something(line) {
            return Ok(false);
        }
        let x = parse(line, first)?;
        let word = match &self.record {
            Some((_, most)) if m.letters(&x) > *most => return Ok(false),
            Some(_) => m.word(&x)?,
            None => Vec::new(),
        };
        self.print(&m.text(&x)?, word, out);
        Ok(true)
    }

    fn print(&self, text: &str, mut word: Vec<Letter>, out: &mut String) {
        let backwards = self.spellings[0].right_to_left;
        if let Some((around, _)) = &self.record {
            out.push_str(&around[0]);
        }
        if backwards && !text::is_literal(text) {
            push_reversed(text, out);
            word.reverse();
        } else {
            out.push_str(text);
        }
        if let Some((around, _)) = &self.record {
            out.push_str(&around[1]);
            for (i, &letter) in word.iter().enumerate() {
                out.push_str(if i == 0 { "" } else { ", " });
                match char::from_digit(letter, 10) {
                    Some(digit) => out.push(digit),
                    None => write!(out, "{letter}").expect("a string takes any text"),
                }
            }
            write!(out, "{}{}{}", around[2], word.len(), around[3]).expect("a string takes any text");
        }
        out.push('\n');
    }
}

/// Whether `line` is short, and has its line break with no backslash before it.
fn is_whole(line: &str) -> bool {
    line.len() <= LONGEST_LINE && line.ends_with('\n') && !line.trim_end().ends_with('\\')
}

/// Whether `line` is numbers up to a separator near column 78.
fn looks_full(line: &str) -> bool {
    (75..=79).contains(&line.len())
        && matches!(
            line.as_bytes(),
            [b'0'..=b'9', .., b'0'..=b'9', b' ' | b',' | b';', b'\n'] | [b'0'..=b'9', .., b',', b' ', b'\n']
        )
}

/// Whether `text` is neither blank nor a fence of Markdown, which could pass for the identity.
fn says_something(text: &str) -> bool {
    text.chars().find(|&c| c.is_alphanumeric() || matches!(c, '`' | '~')).is_some_and(char::is_alphanumeric)
}

/// Writes a printed word, which has at most one power, from right to left.
fn push_reversed(text: &str, out: &mut String) {
    let mut exponent = "";
    for (i, factor) in text.rsplit(' ').enumerate() {
        out.push_str(if i == 0 { "" } else { " " });
        let (letter, power) = factor.split_at(factor.bytes().position(|c| c == b')').unwrap_or(factor.len()));
        if !power.is_empty() {
            exponent = power;
            out.push('(');
        }
        out.push_str(letter.trim_start_matches('('));
        if letter.starts_with('(') {
            out.push_str(exponent);
        }
    }
}

//! Words as text: the one parser, and the printer that it inverts.

mod advice;
pub(crate) mod doubts;
mod groups;
mod lexer;
mod names;
mod numbers;
mod parser;
pub(crate) mod print;
pub(crate) mod renumbering;
mod shortcut;

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use self::parser::Parse;
use super::{Labels, Letter, Monoid, Numbering};
use crate::runtime::{Error, Result, interrupt, limits, memory, refuse};
use crate::words::Reader;

/// How an element printed as its couple begins.
pub(crate) const WEB: &str = "<web";
/// How one printed as its permutation begins.
pub(crate) const PERMUTATION: &str = "<permutation";
/// No token that is within the limits is longer: an exponent in superscripts has 3 bytes a digit.
const LONGEST_TOKEN: usize = 3 * limits::EXPONENT_DIGITS + 1000;

/// One character for each generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet(FxHashMap<char, Letter>);

impl Hash for Alphabet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().collect::<BTreeMap<_, _>>().hash(state);
    }
}

impl Alphabet {
    /// The characters of `symbols` name x_1, …, x_n in order.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless there are `n` different characters, none of which is part of the syntax of
    /// words.
    pub fn new(symbols: &str, n: u32) -> Result<Self> {
        let mut letters = FxHashMap::default();
        for (c, letter) in symbols.chars().zip(1..) {
            if lexer::is_syntax(c) {
                refuse!(Invalid, "the alphabet cannot contain {c:?}, which is part of the syntax of words");
            }
            if letters.insert(c, letter).is_some() {
                refuse!(Invalid, "the alphabet contains {c:?} twice");
            }
        }
        if letters.len() != n as usize {
            refuse!(
                Invalid,
                "the alphabet needs one character for each of the {n} generators, got {}",
                letters.len()
            );
        }
        Ok(Self(letters))
    }

    fn letter(&self, c: char) -> Option<Letter> {
        self.0.get(&c).copied()
    }
}

/// How to read a word. Start from the default and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Spelling {
    /// The last letter acts first.
    pub right_to_left: bool,
    /// How indices name the generators.
    pub numbering: Numbering,
    /// Characters that name the generators, instead of indices.
    pub alphabet: Option<Alphabet>,
    /// The text is a row of a file: allow semicolons, quotes, empty cells at its end, and whole
    /// numbers written as `2.0` or `2e+00`.
    pub cells: bool,
    /// The characters on the line before the text, for error messages.
    pub indent: u64,
    /// The names of the vertices, unless they are 1 to n.
    pub(crate) labels: Option<Arc<Labels>>,
    /// The word is written in the `labels`.
    pub(crate) is_in_labels: bool,
}

impl Spelling {
    /// The labels, if the word is written in them.
    pub(crate) fn spelled_labels(&self) -> Option<&Labels> {
        self.labels.as_deref().filter(|_| self.is_in_labels)
    }
}

/// The value of a word. Powers are evaluated without expanding them.
///
/// # Errors
///
/// [`Error::Word`] if the text is no word of the monoid, [`Error::Limit`] past [`limits::NESTING`], and those
/// of [`Monoid::power`] and [`Monoid::with_couple`].
pub fn parse<M: Monoid>(monoid: &M, text: &str, spelling: &Spelling) -> Result<M::Element> {
    // No token has a backslash before a line break, so only refused text can need joining.
    match parse_joined(monoid, text, spelling) {
        Err(error @ Error::Word(_)) => parse_joined(monoid, &joined(text).ok_or(error)?, spelling),
        outcome => outcome,
    }
}

/// `text` without the backslash and line break by which GAP wraps, if it has any.
#[cold]
fn joined(text: &str) -> Option<String> {
    let has = |mark: &str| text.contains(&format!("{mark}\n")) || text.contains(&format!("{mark}\r\n"));
    // Two backslashes are LaTeX's, and end a line of a formula. One at the end means a cut copy.
    let is_wrapped = has("\\") && !has("\\\\") && !text.trim_end().ends_with('\\');
    is_wrapped.then(|| text.replace("\\\r\n", "").replace("\\\n", ""))
}

fn parse_joined<M: Monoid>(monoid: &M, text: &str, spelling: &Spelling) -> Result<M::Element> {
    if let Some(strands) = web_literal(text) {
        return parse_web(monoid, strands);
    }
    if let Some(ends) = text.trim_start().strip_prefix(PERMUTATION) {
        return parse_permutation(monoid, ends);
    }
    let drafts = monoid.drafts();
    let mut parser = parser::new(drafts.as_ref().unwrap_or(monoid), spelling);
    parser.read(text, text.len())?;
    let x = parser.finish()?;
    if drafts.is_some() { of_draft(monoid, &x) } else { Ok(x) }
}

fn of_draft<M: Monoid>(monoid: &M, draft: &M::Element) -> Result<M::Element> {
    let mut reader = monoid.reader(false);
    reader.push_element(draft)?;
    reader.finish()
}

/// [`parse`] for text that comes in pieces, cut anywhere. It holds about one piece at a time.
///
/// # Errors
///
/// The first error among the `pieces`, and those of [`parse`].
pub fn parse_pieces<M: Monoid, E: From<Error>>(
    monoid: &M,
    pieces: impl Iterator<Item = std::result::Result<impl AsRef<str>, E>>,
    spelling: &Spelling,
) -> std::result::Result<M::Element, E> {
    let drafts = monoid.drafts();
    let mut parser = parser::new(drafts.as_ref().unwrap_or(monoid), spelling);
    let (mut held, mut started) = (String::new(), false);
    for piece in pieces {
        held.push_str(piece?.as_ref());
        if held.len() > 2 * LONGEST_TOKEN && (started || !is_literal(&held)) {
            let read = parser.read(&held, held.len() - LONGEST_TOKEN)?;
            held.drain(..read);
            started = true;
        }
    }
    if !started {
        return Ok(parse(monoid, &held, spelling)?);
    }
    parser.read(&held, held.len())?;
    let x = parser.finish()?;
    Ok(if drafts.is_some() { of_draft(monoid, &x)? } else { x })
}

/// Whether `text` may hold a power, with which a short word can be long work.
pub(crate) fn may_have_power(text: &str) -> bool {
    let raised = |c: char| !c.is_ascii() && numbers::SUPERSCRIPTS.contains(c);
    text.contains('^') || text.contains("**") || !text.is_ascii() && text.contains(raised)
}

/// Whether `text` is an element that is not written in letters.
pub(crate) fn is_literal(text: &str) -> bool {
    [WEB, PERMUTATION].iter().any(|mark| text.trim_start().starts_with(mark))
}

/// What stands before the `>` that ends a literal.
fn inside(text: &str) -> Option<&str> {
    text.trim_end_matches(|c: char| c.is_whitespace() || ".,;".contains(c)).strip_suffix('>')
}

fn parse_permutation<M: Monoid>(monoid: &M, ends: &str) -> Result<M::Element> {
    let malformed = || {
        Error::Word(
            "a permutation is written <permutation a b ...>, in 64-bit integers and with nothing after it"
                .into(),
        )
    };
    let mut numbers = Vec::new();
    for end in inside(ends).ok_or_else(malformed)?.split_whitespace() {
        interrupt::tick(16)?;
        memory::push("the permutation", &mut numbers, end.parse::<i64>().map_err(|_| malformed())?.into())?;
    }
    monoid.with_ends(&numbers)
}

fn web_literal(text: &str) -> Option<&str> {
    text.trim_start().strip_prefix(WEB)
}

fn parse_web<M: Monoid>(monoid: &M, strands: &str) -> Result<M::Element> {
    let malformed = || Error::Word("a web is written <web a:b a:b ...>, with nothing after it".into());
    let number = |digits: &str| {
        if digits.len() > limits::EXPONENT_DIGITS + 10 {
            refuse!(Limit, "an endpoint of a strand has more than {} digits", limits::EXPONENT_DIGITS);
        }
        interrupt::tick(8 * digits.len())?;
        digits.parse::<BigInt>().map_err(|_| malformed())
    };
    let (mut a, mut b) = (Vec::new(), Vec::new());
    for strand in inside(strands).ok_or_else(malformed)?.split_whitespace() {
        let (start, end) = strand.split_once(':').ok_or_else(malformed)?;
        a.push(number(start)?);
        b.push(number(end)?);
    }
    monoid.with_couple(&a, &b)
}

//! Reading words of any type for any monoid, without code for each type and monoid.

use std::fmt;

use num_bigint::BigUint;

use super::free::{Writer, repeat};
use super::text::Spelling;
use super::{Decoder, Letter, Monoid, Numbering, Reader};
use crate::kernels::{Integers, with_integers};
use crate::runtime::Result;

/// What a [`Reader`] does with integers, in a form that is compiled once for all monoids.
pub(crate) trait Sink: Send {
    fn take(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()>;
}

impl<R: Reader> Sink for R {
    fn take(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()> {
        with_integers!(word, word => self.push(word, numbering, position))
    }
}

/// The value of a word in which `pad` stands for no letter.
pub(crate) fn read_padded<M: Monoid>(
    monoid: &M,
    word: Integers,
    pad: Option<i128>,
    spelling: &Spelling,
) -> Result<M::Element> {
    let (mut reader, mut start) = (monoid.reader(spelling.right_to_left), 0);
    while start < word.len() {
        let rest = word.part(start..word.len());
        let end =
            pad.and_then(|pad| with_integers!(rest, rest => rest.iter().position(|&c| i128::from(c) == pad)));
        let letters = rest.part(0..end.unwrap_or(rest.len()));
        if letters.len() > 0 {
            reader.take(letters, spelling.numbering, start as u64)?;
        }
        start += letters.len() + 1;
    }
    reader.finish()
}

/// [`Free`](super::Free) for any monoid that has this decoder, so that the parser is compiled once for
/// them all.
pub(crate) struct AnyFree<'a>(pub Decoder<'a>);

impl fmt::Display for AnyFree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.monoid.fmt(f)
    }
}

impl Monoid for AnyFree<'_> {
    type Element = Vec<Letter>;

    fn n(&self) -> u32 {
        self.0.n
    }

    fn reader(&self, right_to_left: bool) -> impl Reader<Element = Vec<Letter>> {
        Writer::new(self.0, right_to_left)
    }

    fn is_affine(&self) -> bool {
        self.0.monoid.has_node_zero_last()
    }

    fn power(&self, x: &Vec<Letter>, k: &BigUint) -> Result<Vec<Letter>> {
        repeat(x, k)
    }
}

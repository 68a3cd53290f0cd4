//! Words as they are written, for the calls that look at the word and not only at its element.

use std::fmt;

use num_bigint::BigUint;

use super::{Decoder, Letter, Monoid, Numbering, Reader, decoder};
use crate::kernels::Integer;
use crate::runtime::{Result, interrupt, limits, memory};

/// The free monoid on the generators of another: reading a word here expands its powers.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Free<'a, M>(pub &'a M);

impl<M: Monoid> fmt::Display for Free<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<M: Monoid> Monoid for Free<'_, M> {
    type Element = Vec<Letter>;

    fn n(&self) -> u32 {
        self.0.n()
    }

    fn reader(&self, right_to_left: bool) -> impl Reader<Element = Vec<Letter>> {
        Writer::new(decoder(self.0, Numbering::OneBased, 0), right_to_left)
    }

    fn is_affine(&self) -> bool {
        self.0.is_affine()
    }

    fn power(&self, x: &Vec<Letter>, k: &BigUint) -> Result<Vec<Letter>> {
        decoder(self.0, Numbering::OneBased, 0).check(x[..].into())?;
        repeat(x, k)
    }
}

pub(super) fn repeat(word: &[Letter], k: &BigUint) -> Result<Vec<Letter>> {
    let length = limits::letters(k * word.len())?;
    memory::afford("the word", 4.0 * length as f64)?;
    Ok(word.repeat(length / word.len().max(1)))
}

pub(super) struct Writer<'a> {
    decoder: Decoder<'a>,
    right_to_left: bool,
    letters: Vec<Letter>,
}

impl<'a> Writer<'a> {
    pub fn new(decoder: Decoder<'a>, right_to_left: bool) -> Self {
        Self { decoder, right_to_left, letters: Vec::new() }
    }
}

impl Reader for Writer<'_> {
    type Element = Vec<Letter>;

    fn push<T: Integer>(&mut self, word: &[T], numbering: Numbering, position: u64) -> Result<()> {
        limits::letters(self.letters.len() + word.len())?;
        Decoder { numbering, start: position, ..self.decoder }.append(word.into(), &mut self.letters)?;
        interrupt::tick(word.len())
    }

    fn push_element(&mut self, x: &Vec<Letter>) -> Result<()> {
        let before = self.letters.len();
        self.push(x, Numbering::OneBased, 0)?;
        if self.right_to_left {
            self.letters[before..].reverse();
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Letter>> {
        if self.right_to_left {
            self.letters.reverse();
        }
        Ok(self.letters)
    }
}

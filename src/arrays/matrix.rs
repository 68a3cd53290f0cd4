//! Words of equal width, as a user stores them.

use super::in_row;
use crate::kernels::{Integer, Integers};
use crate::runtime::Result;
use crate::words::text::Spelling;
use crate::words::{Decoder, Monoid, decoder, read_padded};

#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a> {
    pub words: Integers<'a>,
    pub rows: usize,
    pub width: usize,
    /// The entry that stands for no letter.
    pub pad: Option<i128>,
    pub decoder: Decoder<'a>,
    pub reversed: bool,
    spelling: &'a Spelling,
}

impl<'a> Matrix<'a> {
    pub fn new(
        monoid: &'a impl Monoid,
        (words, rows): (Integers<'a>, usize),
        pad: Option<i128>,
        spelling: &'a Spelling,
    ) -> Self {
        let (width, decoder) = (words.len() / rows.max(1), decoder(monoid, spelling.numbering, 0));
        Self { words, rows, width, pad, decoder, reversed: spelling.right_to_left, spelling }
    }

    pub fn row(&self, row: usize) -> Integers<'a> {
        self.words.part(row * self.width..(row + 1) * self.width)
    }

    /// The element of one row, by the monoid's reader of long words.
    pub fn read<M: Monoid>(&self, monoid: &M, row: usize) -> Result<M::Element> {
        read_padded(monoid, self.row(row), self.pad, self.spelling)
    }

    /// Where `count` rows from `first` on are stored.
    pub fn memory(&self, first: usize, count: usize) -> &[u8] {
        self.words.bytes(first * self.width..(first + count) * self.width)
    }

    /// Fills `out` with the letters of whole rows from `first` on, and 0 for each pad.
    pub fn decode<L: Integer>(&self, first: usize, out: &mut [L]) -> Result<()> {
        let start = first * self.width;
        self.decoder.decode_padded(self.words.part(start..start + out.len()), self.pad, out).or_else(|_| {
            (first..).zip(out.chunks_mut(self.width)).try_for_each(|(row, out)| {
                self.decoder.decode_padded(self.row(row), self.pad, out).map_err(in_row(row))
            })
        })
    }
}

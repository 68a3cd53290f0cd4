//! The census and the arrays of a [`Compact`] monoid, which are those of its words.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::{Compact, Form};
use crate::arrays::{Each, Indices, Matrix, Packed, Packing, Prices, Row, Rows, in_row};
use crate::counting::{Automaton, Census, Counted, Series, SortKey};
use crate::families::mixed::Mixed;
use crate::families::oriented::OrientedCensus;
use crate::graph::LetterSet;
use crate::kernels::Integer;
use crate::runtime::Result;
use crate::words::Side;

pub struct CompactCensus {
    monoid: Compact,
    words: OrientedCensus,
}

impl Census for CompactCensus {
    type Item = Form;

    fn is_finite(&self) -> bool {
        self.words.is_finite()
    }

    fn decide_finite(&self) -> Result<bool> {
        self.words.decide_finite()
    }

    fn size(&self) -> Result<Option<BigUint>> {
        self.words.size()
    }

    fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        self.words.counts(longest)
    }

    fn count(&self, length: &BigUint) -> Result<BigUint> {
        self.words.count(length)
    }

    fn series(&self) -> Result<Series> {
        self.words.series()
    }

    fn dimension(&self) -> Result<Option<usize>> {
        self.words.dimension()
    }

    fn nth(&self, i: &BigUint) -> Result<Form> {
        self.words.nth(i).map(|x| self.monoid.of_word(x))
    }

    fn index(&self, x: &Form) -> Result<BigUint> {
        self.words.index(&*self.monoid.spelled(x)?)
    }

    fn nth_of_length(&self, length: &BigUint, i: &BigUint) -> Result<Form> {
        self.words.nth_of_length(length, i).map(|x| self.monoid.of_word(x))
    }

    fn index_in_length(&self, x: &Form) -> Result<BigUint> {
        self.words.index_in_length(&*self.monoid.spelled(x)?)
    }

    fn sort_key(&self, x: &Form) -> Result<SortKey> {
        self.words.sort_key(&*self.monoid.spelled(x)?)
    }

    fn quick_cayley_graph(&self, side: Side) -> Option<Result<Vec<i32>>> {
        self.words.quick_cayley_graph(side)
    }
}

impl Counted for Compact {
    type Census = CompactCensus;

    fn new_census(&self) -> Result<CompactCensus> {
        Ok(CompactCensus { monoid: self.clone(), words: self.words.new_census()? })
    }

    fn own_automaton(&self) -> Result<Option<Automaton>> {
        self.words.own_automaton()
    }

    fn dimension(census: &CompactCensus) -> Result<Option<BigUint>> {
        Mixed::dimension(&census.words)
    }
}

impl Packing for Compact {
    type Medium = u32;

    fn prices(&self) -> Option<Prices> {
        self.words.prices()
    }

    fn expect_letters(&self, letters: usize) -> Result<()> {
        self.words.expect_letters(letters)
    }

    fn may_share(&self) -> bool {
        self.words.may_share()
    }

    fn greatest_cell(&self) -> usize {
        self.words.greatest_cell()
    }

    fn least_width(&self) -> usize {
        self.words.least_width()
    }

    fn as_row<'a>(&self, x: &'a Form, row: usize) -> Result<(Cow<'a, [u32]>, i64)> {
        match x {
            Form::Word(x) => self.words.as_row(x, row),
            Form::Window(x) => Ok((self.line().spell(x).map_err(in_row(row))?.into(), x.length as i64)),
        }
    }

    fn unpack<C: Integer>(&self, row: Row<C>) -> Form {
        self.of_word(self.words.unpack(row))
    }

    fn letter_mask<C: Integer>(&self, row: Row<C>, set: LetterSet) -> Option<u64> {
        self.words.letter_mask(row, set)
    }

    fn pack_each<C: Integer>(&self, rows: usize, cost: usize, element: Each<Form>) -> Result<Packed<C>> {
        self.words.pack_each(rows, cost, &|row| match element(row)? {
            Form::Word(x) => Ok(x),
            x => self.spelled(&x).map(Cow::into_owned),
        })
    }

    fn pack_words<C: Integer>(&self, matrix: Matrix) -> Result<Packed<C>> {
        if matrix.width / 8 <= self.short {
            return self.words.pack_words(matrix);
        }
        self.pack_each(matrix.rows, matrix.width, &|row| matrix.read(self, row))
    }

    fn pack_indices<C: Integer>(&self, census: &CompactCensus, indices: &Indices) -> Result<Packed<C>> {
        self.words.pack_indices(&census.words, indices)
    }

    fn multiply_rows<C: Integer>(&self, x: Rows<C>, y: Rows<C>) -> Result<Packed<C>> {
        self.words.multiply_rows(x, y)
    }

    fn lengths<C: Integer>(&self, x: Rows<C>) -> Result<Vec<i64>> {
        self.words.lengths(x)
    }

    fn write_word<C: Integer, L: Integer>(&self, row: Row<C>, shortlex: bool, out: &mut [L]) -> Result<()> {
        self.words.write_word(row, shortlex, out)
    }

    fn index_rows<C: Integer>(&self, census: &CompactCensus, x: Rows<C>) -> Result<Vec<i64>> {
        self.words.index_rows(&census.words, x)
    }
}

//! What `structure/` needs of a family.

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::{Divisible, WordClass};
use crate::runtime::Result;
use crate::words::{Letter, Side};

/// Where a divisor stands in its multiple.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Division {
    On(Side),
    /// The divisor x stands inside its multiple u x v, with a factor on each side.
    Within,
}

/// Which set of letters of an element is asked for.
#[derive(Clone, Copy)]
pub(crate) enum LetterSet {
    Content,
    Descents(Side),
    Absorbed(Side),
}

/// The further operations that each family implements in its own way, and on which `structure/` builds.
pub(crate) trait Structured: Divisible {
    /// Compares `x` and `y` by their shortlex words: by length, and then in dictionary order.
    fn compare(&self, x: &Self::Element, y: &Self::Element) -> Result<Ordering>;

    /// The letters a with a x = x (for the left `side`) or x a = x (for the right), in increasing order.
    fn absorbed(&self, x: &Self::Element, side: Side) -> Result<Vec<Letter>>;

    /// Words and their exponents, whose product is `x`. A huge power stays a power.
    fn factors(&self, x: &Self::Element) -> Result<Vec<(Vec<Letter>, BigUint)>> {
        Ok(vec![(self.word(x)?, 1u32.into())])
    }

    /// Whether the monoid is known to have a partial order that multiplication preserves, in which the
    /// identity is the greatest element.
    fn is_ordered(&self) -> bool {
        false
    }

    /// The product of `x` and `factor`, with `factor` on the given `side`.
    fn multiply_on(&self, side: Side, x: &Self::Element, factor: &Self::Element) -> Result<Self::Element> {
        if side == Side::Right { self.multiply(x, factor) } else { self.multiply(factor, x) }
    }

    fn letter_set(&self, x: &Self::Element, set: LetterSet) -> Result<Vec<Letter>> {
        match set {
            LetterSet::Content => Ok(self.content(x)),
            LetterSet::Descents(side) => self.descents(x, side),
            LetterSet::Absorbed(side) => self.absorbed(x, side),
        }
    }

    /// Whether `x x = x`. The default is for a graph with arrows alone, where a shortest word for an
    /// idempotent has each of its letters once.
    fn is_idempotent(&self, x: &Self::Element) -> Result<bool> {
        Ok(self.length(x) == self.content(x).len().into() && self.multiply(x, x)? == *x)
    }

    /// An automaton that reads the words for `y` from the given `side`. The subgraph on the letters of `y`
    /// must be connected. A `longest` below `usize::MAX` is for counting the words of up to that many
    /// letters, and must be at least the length of `y`. The automaton may then lack the longer words, and
    /// may read from either side.
    fn class(&self, y: &Self::Element, side: Side, longest: usize) -> Result<WordClass> {
        WordClass::by_division(self, y, side, longest)
    }

    /// The divisors of `y` in any order, if the family can list them more quickly than by multiplying along
    /// the [class](Self::class) of `y`. The graph on the letters of `y` must be connected.
    fn listed_divisors(&self, _y: &Self::Element, _division: Division) -> Result<Option<Vec<Self::Element>>> {
        Ok(None)
    }

    /// Whether `y` is known to have infinitely many divisors on this side.
    fn has_endless_divisors(&self, _y: &Self::Element, _side: Side) -> Result<bool> {
        Ok(false)
    }
}

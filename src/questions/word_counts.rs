//! The number of words of one length that are equal to an element.
//!
//! They are the paths of that many steps in its class. Where its letters fall into several
//! components, a word is any shuffle of a word for each part.

use num_bigint::BigUint;
use num_integer::binomial;
use num_traits::ToPrimitive;

use super::search::{allow, within_the_limit};
use super::subsets::connected_parts;
use crate::graph::Structured;
use crate::questions::{Family, Structure};
use crate::runtime::{Result, interrupt, memory};
use crate::words::Side;

const WHAT: &str = "the number of words";
/// The fewest steps that one more letter costs.
const LETTER: f64 = 32.0;

/// The numbers of words of `shortest` letters, of one more, and so on.
struct Counts {
    shortest: usize,
    counts: Vec<BigUint>,
}

impl<M: Family> Structure<M> {
    /// The number of words with `length` letters that are equal to `x`.
    ///
    /// # Errors
    ///
    /// `Error::Limit` if the count would take too long, and `Error::Undecided` past the budget of a mixed graph.
    pub fn count_words(&self, x: &M::Element, length: &BigUint) -> Result<BigUint> {
        let shortest = self.monoid.length(x);
        if *length < shortest || shortest <= 1u32.into() {
            return Ok(u32::from(*length == shortest || *length > shortest && shortest == 1u32.into()).into());
        }
        allow(WHAT, LETTER * length.to_f64().unwrap_or(f64::MAX))?;
        let [length, shortest] = [length, &shortest].map(|k| k.to_usize().expect("within the limit"));
        let counts = self.search(WHAT, &|| by_parts(&self.monoid, x, length - shortest), &|table| {
            let class = table.class(self.index(table, x)?)?;
            within_the_limit(WHAT, || class.counts(length, false))
        })?;
        Ok(counts.into_iter().next_back().expect("the length is no less than the shortest"))
    }
}

/// Counts of words for `x`, the last of which is the number of words that have `spare` letters more than the shortest.
fn by_parts<M: Structured>(monoid: &M, x: &M::Element, spare: usize) -> Result<Vec<BigUint>> {
    let parts = connected_parts(monoid, x)?;
    let mut so_far: Option<Counts> = None;
    for (k, part) in parts.iter().enumerate() {
        let shortest = monoid.length(part).to_usize().expect("no longer than the word");
        let class = monoid.class(part, Side::Left, shortest + spare)?;
        let own = Counts { shortest, counts: class.counts(shortest + spare, parts.len() > 1)? };
        let first = if k + 1 == parts.len() { spare } else { 0 };
        so_far = Some(match so_far {
            Some(earlier) => earlier.shuffled(&own, first..=spare)?,
            None => own,
        });
    }
    Ok(so_far.expect("the element has a letter").counts)
}

impl Counts {
    /// The shuffles that have these numbers of `spare` letters.
    fn shuffled(&self, other: &Self, spare: std::ops::RangeInclusive<usize>) -> Result<Self> {
        let (shortest, mut counts) = (self.shortest + other.shortest, Vec::new());
        for spare in spare {
            let (length, mut sum) = (shortest + spare, BigUint::ZERO);
            interrupt::tick(self.shortest.min(other.shortest + spare) * (8 + length / 64))?;
            let mut places = binomial(BigUint::from(length), self.shortest.into());
            for (own, (ours, theirs)) in
                (self.shortest..).zip(self.counts.iter().zip(other.counts[..=spare].iter().rev()))
            {
                interrupt::tick(
                    32 + ((ours.bits() + theirs.bits()) / 64 * (1 + places.bits() / 256)) as usize,
                )?;
                sum += ours * theirs * &places;
                places = places * (length - own) / (own + 1);
            }
            memory::push("the counts", &mut counts, sum)?;
        }
        Ok(Self { shortest, counts })
    }
}

//! Maps given by the images of the generators.

use num_bigint::BigUint;
use num_traits::One;

use crate::graph::{Graph, Relation};
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Monoid, Reader};

/// The value of `word` when each letter stands for its image.
pub(crate) fn substitute<M: Monoid>(
    target: &M,
    images: &[&M::Element],
    word: impl Iterator<Item = Letter>,
) -> Result<M::Element> {
    let mut reader = target.reader(false);
    for a in word {
        interrupt::tick(16)?;
        reader.push_element(images[a as usize - 1])?;
    }
    reader.finish()
}

/// The image of the element with these [factors](crate::graph::Structured::factors).
pub(crate) fn image<M: Monoid>(
    target: &M,
    images: &[&M::Element],
    factors: &[(Vec<Letter>, BigUint)],
) -> Result<M::Element> {
    let mut reader = target.reader(false);
    for (word, k) in factors {
        let base = substitute(target, images, word.iter().copied())?;
        reader.push_element(&if k.is_one() { base } else { target.power(&base, k)? })?;
    }
    reader.finish()
}

/// The first defining relation of `source` that the `images` break.
pub(crate) fn broken_relation<M: Monoid>(
    source: &Graph,
    target: &M,
    images: &[&M::Element],
) -> Result<Option<Relation>> {
    for (left, right) in source.relations()? {
        if substitute(target, images, left.iter().copied())?
            != substitute(target, images, right.iter().copied())?
        {
            return Ok(Some((left, right)));
        }
    }
    Ok(None)
}

//! An element held as its shortlex word.

use crate::runtime::{Result, memory};
use crate::words::{Letter, Normalizer};

/// An element of an [`Oriented`](super::Oriented) or a [`Mixed`](crate::Mixed) monoid.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word(pub(crate) Box<[Letter]>);

impl Word {
    pub(crate) fn from_shortlex(letters: Vec<Letter>) -> Self {
        Self(letters.into())
    }

    /// The element's shortlex word.
    pub fn letters(&self) -> &[Letter] {
        &self.0
    }

    pub(crate) fn times(&self, other: &Self, monoid: &impl Normalizer) -> Result<Self> {
        let mut word = memory::room("the word", self.0.len() + other.0.len())?;
        word.extend_from_slice(&self.0);
        word.extend_from_slice(&other.0);
        monoid.normalize(&mut word)?;
        Ok(Self::from_shortlex(word))
    }
}

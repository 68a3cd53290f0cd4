//! The public interface of the algebra: [`Sum`], and the methods of [`Structure`] that make sums or need the radical.
#![allow(clippy::missing_errors_doc, reason = "the documentation of Structure lists the errors once")]

use std::fmt;

use num_bigint::{BigInt, BigUint};

use super::{Algebra, Numbers, Progress, Terms, radical};
use crate::questions::{Family, Structure};
use crate::runtime::{Error, Result, interrupt, memory, refuse};

/// An element of a monoid's algebra over the rationals: a finite sum of elements with fractions as coefficients.
///
/// Two sums can be combined only if one [`Structure`] made both; other pairs give `Error::Invalid`.
///
/// ```
/// use hkmonoid::{Family, HeckeKiselman, Oriented, Structure};
///
/// let k2 = Structure::new(Oriented::kiselman(2)?);
/// let x1 = k2.monoid().generators()?.remove(0);
/// let f = k2.sum(&[(k2.monoid().identity(), 1.into()), (x1, (-1).into())])?;
/// assert!(f.multiply(&f)?.equals(&f)?);
/// # Ok::<(), hkmonoid::Error>(())
/// ```
pub struct Sum<'a, M: Family>(&'a Structure<M>, Terms);

impl<M: Family> Structure<M> {
    /// The sum of these elements with these integer coefficients. An element may repeat.
    pub fn sum(&self, terms: &[(M::Element, BigInt)]) -> Result<Sum<'_, M>> {
        let rows = self.of_elements::<Error>(&mut terms.iter().map(|term| Ok(term.0.clone())))?;
        let numerators = Numbers::of_any_size(terms.iter().map(|term| term.1.clone()).collect())?;
        Ok(Sum(self, Algebra(self).sum(rows.view(), &numerators, 1.into())?))
    }

    /// Primitive orthogonal idempotents that add up to 1 in a finite monoid's algebra: one for each row of the
    /// [Cartan matrix](Self::cartan_matrix).
    pub fn orthogonal_idempotents(&self) -> Result<Vec<Sum<'_, M>>> {
        Ok(Algebra(self).idempotents(&|_| Ok(()))?.into_iter().map(|terms| Sum(self, terms)).collect())
    }

    /// The dimension of each layer rad^k / rad^(k+1) of the radical of a finite monoid's algebra, from k = 0.
    pub fn radical_layers(&self) -> Result<Vec<i64>> {
        self.layers(false, &|_| Ok(()))
    }

    /// A [Cartan matrix](Self::cartan_matrix) for each of the [`Self::radical_layers`], end to end.
    pub fn graded_cartan_matrix(&self) -> Result<Vec<i64>> {
        self.layers(true, &|_| Ok(()))
    }

    pub(crate) fn layers(&self, graded: bool, progress: Progress) -> Result<Vec<i64>> {
        radical::layers(&self.monoid, self.kept_census()?, graded, progress)
    }
}

impl<M: Family> Sum<'_, M> {
    /// The elements whose coefficients are not 0, in no particular order, each with its coefficient times the
    /// [`Self::denominator`].
    pub fn terms(&self) -> Result<Vec<(M::Element, BigInt)>> {
        let mut terms = memory::room("the terms", self.1.len())?;
        for row in 0..self.1.len() {
            interrupt::tick(64 + self.1.rows().width())?;
            terms.push((self.0.element(self.1.rows(), row), self.1.numerators.get(row)));
        }
        Ok(terms)
    }

    /// The least common denominator of the coefficients, which is positive.
    pub fn denominator(&self) -> &BigInt {
        &self.1.denominator
    }

    /// This sum plus the `other`.
    pub fn add(&self, other: &Self) -> Result<Self> {
        Ok(Self(self.0, self.algebra_with(other)?.combine((1, &self.1), (1, &other.1))?))
    }

    /// This sum times the fraction `numerator / denominator`. A denominator below 1 gives `Error::Invalid`.
    pub fn scale(&self, numerator: &BigInt, denominator: &BigInt) -> Result<Self> {
        if *denominator <= BigInt::ZERO {
            refuse!(Invalid, "the denominator must be positive");
        }
        Ok(Self(self.0, Algebra(self.0).scale(&self.1, numerator, denominator)?))
    }

    /// The product, with this sum on the left.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        Ok(Self(self.0, self.algebra_with(other)?.multiply(&self.1, &other.1)?))
    }

    /// This sum to the power `k`.
    pub fn power(&self, k: &BigUint) -> Result<Self> {
        Ok(Self(self.0, Algebra(self.0).power(&self.1, k)?))
    }

    /// Whether each element has the same coefficient in both sums.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.algebra_with(other)?.equal(&self.1, &other.1)
    }

    fn algebra_with(&self, other: &Self) -> Result<Algebra<'_, M>> {
        if !std::ptr::eq(self.0, other.0) {
            refuse!(Invalid, "the two sums were made by different values of Structure");
        }
        Ok(Algebra(self.0))
    }
}

impl<M: Family> fmt::Debug for Sum<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sum").field("terms", &self.terms()).field("denominator", self.denominator()).finish()
    }
}

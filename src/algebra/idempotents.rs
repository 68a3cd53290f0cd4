//! A decomposition of 1 into primitive orthogonal idempotents, after Denton, Hivert, Schilling and Thiéry.
//!
//! Modulo the radical, Möbius inversion on the sets of letters gives such idempotents. Each is cut down to what
//! the earlier ones leave of 1, and then lifted: f ↦ 3f² − 2f³ doubles the power of the radical in which f² − f lies.

use num_bigint::BigInt;
use num_traits::One;

use super::{Algebra, Numbers, Progress, Terms};
use crate::questions::Family;
use crate::questions::algebra::check_finite_and_j_trivial;
use crate::runtime::{Error, Result, bits, memory};
use crate::words::Letter;

impl<M: Family> Algebra<'_, M> {
    /// One for each set of letters, in the order of those sets as binary numbers.
    pub fn idempotents(&self, progress: Progress) -> Result<Vec<Terms>> {
        let (monoid, census) = (&self.0.monoid, self.0.kept_census()?);
        check_finite_and_j_trivial(monoid, census, "a set of orthogonal idempotents")?;
        // The idempotent of a set has a term for each set that contains it.
        memory::afford("the orthogonal idempotents", 12.0 * 3f64.powf(monoid.n().into()))?;
        let sets = 1u64 << monoid.n();
        let zero_of = |set: u64| {
            let letters: Vec<Letter> = bits(set).map(|bit| bit as Letter + 1).collect();
            Ok::<_, Error>(monoid.zero_of(&letters)?.expect("the monoid is finite"))
        };
        let zeros = self.0.of_elements(&mut (0..sets).map(zero_of))?;
        let (mut rest, mut found) = (self.one()?, Vec::new());
        for set in 0..sets {
            let larger: Vec<i64> =
                (set..sets).filter(|other| other & set == set).map(|other| other as i64).collect();
            let signs =
                larger.iter().map(|&other| if (other as u64 ^ set).count_ones() & 1 == 0 { 1 } else { -1 });
            let guess = self.sum(
                zeros.view().gathered(&larger)?.view(),
                &Numbers::Small(signs.collect()),
                BigInt::one(),
            )?;
            let mut f = self.multiply(&self.multiply(&rest, &guess)?, &rest)?;
            loop {
                progress(found.len())?;
                let square = self.multiply(&f, &f)?;
                if self.equal(&square, &f)? {
                    break;
                }
                f = self.combine((3, &square), (-2, &self.multiply(&square, &f)?))?;
            }
            rest = self.combine((1, &rest), (-1, &f))?;
            found.push(f);
        }
        debug_assert_eq!(rest.len(), 0, "the idempotents add up to 1");
        Ok(found)
    }
}

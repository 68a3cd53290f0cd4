//! The permutation of a web: the completion map κ, its inverse ρ, and the left couple (section 5).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use smallvec::{SmallVec, smallvec};

use super::{Couple, Web, WebMonoid};
use crate::runtime::{Result, brief, interrupt, refuse};
use crate::words::Side;

/// The strands (i, s(i)) of a window that `keep` accepts.
fn strands_where(window: &[BigInt], keep: fn(&BigInt, &BigInt) -> bool) -> Result<Couple> {
    let mut couple = Couple::default();
    for (i, s) in (1..).map(BigInt::from).zip(window) {
        interrupt::tick(16)?;
        if keep(&i, s) {
            couple.a.push(i);
            couple.b.push(s.clone());
        }
    }
    Ok(couple)
}

impl WebMonoid {
    /// Where the strands from 1, 2, … end: a 321-avoiding permutation, or on the cylinder the
    /// window of an affine one. O(n).
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    pub fn permutation(&self, x: &Web) -> Result<Vec<BigInt>> {
        x.afford_integers()?;
        let (shifts, ends) = self.ends(x);
        let end = |(side, place)| {
            interrupt::tick(8 + x.turns.bits() as usize / 64).map(|()| &shifts[side as usize] + place)
        };
        ends.map(end).collect()
    }

    /// For each strand, the side to which it winds and its end without that side's shift; and the shifts.
    pub(super) fn ends(&self, x: &Web) -> ([BigInt; 2], impl Iterator<Item = (Side, i64)>) {
        let m = self.strands();
        let (strands, turns) = x.right_strands();
        let turns = BigInt::from(turns);
        let mut taken: SmallVec<[bool; 64]> = smallvec![false; m];
        strands.iter().for_each(|&(_, b)| taken[b as usize % m] = true);
        let free: SmallVec<[usize; 16]> = (0..m).filter(|&j| !taken[j]).collect();
        // The other strands keep their order, and wind left as often as these wind right.
        let winding = &turns * strands.len() + strands.iter().map(|&(_, b)| b / m as i64).sum::<i64>();
        let (whole, part) = (-winding).div_mod_floor(&free.len().into());
        let mut next = part.to_usize().expect("below the number of strands");
        let mut right = strands.into_iter().peekable();
        let ends = (0..m as i64).map(move |i| {
            if let Some((_, b)) = right.next_if(|&(a, _)| a == i) {
                return (Side::Right, b);
            }
            next += 1;
            (Side::Left, (free[(next - 1) % free.len()] + (next - 1) / free.len() * m) as i64)
        });
        ([whole * m + 1, turns * m + 1], ends)
    }

    /// The endpoints of the left strands. O(n).
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    pub fn left_couple(&self, x: &Web) -> Result<Couple> {
        strands_where(&self.permutation(x)?, |i, s| s < i)
    }

    /// The element with this permutation or window, or the 321 pattern that forbids one. O(n).
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if `window` is no permutation of the strands, or has a net twist or a 321 pattern,
    /// and `Error::Limit` if the element winds too often.
    pub fn with_permutation(&self, window: &[BigInt]) -> Result<Web> {
        let checked = self.check_bijective(window).and_then(|()| self.check_avoids_321(window));
        checked.map_err(|error| error.within(format_args!("not the permutation of an element of {self}")))?;
        let Couple { a, b } = strands_where(window, |i, s| s > i)?;
        self.web_of_couple(&a, &b)
    }

    pub(crate) fn check_bijective(&self, window: &[BigInt]) -> Result<()> {
        let m = self.strands();
        if window.len() != m {
            refuse!(Invalid, "expected {m} entries, got {}", window.len());
        }
        let strands = BigInt::from(m);
        let mut seen = vec![0; m];
        for (i, s) in (1..).zip(window) {
            interrupt::tick(16)?;
            if !self.circular && (!s.is_positive() || *s > strands) {
                refuse!(Invalid, "1 <= s({i}) <= {m} fails, as s({i}) = {}", brief(s));
            }
            let earlier =
                std::mem::replace(&mut seen[s.mod_floor(&strands).to_usize().expect("a residue")], i);
            if earlier != 0 {
                let modulo = if self.circular { format!(" modulo {m}") } else { String::new() };
                refuse!(Invalid, "s({earlier}) and s({i}) are equal{modulo}");
            }
        }
        let (sum, expected) = (window.iter().sum::<BigInt>(), &strands * (m + 1) / 2);
        if sum != expected {
            refuse!(Invalid, "the window must sum to {expected}, got {}; it has a net twist", brief(&sum));
        }
        Ok(())
    }

    fn check_avoids_321(&self, window: &[BigInt]) -> Result<()> {
        let m = window.len() as i64;
        let value = |i: i64| &window[i.rem_euclid(m) as usize] + (i - i.rem_euclid(m));
        // A neighbouring period holds the extremes of everything beyond it.
        let reach = if self.circular { m } else { 0 };
        let mut least_after = vec![0; m as usize];
        let mut least = (value(m - 1 + reach), m - 1 + reach);
        for i in (0..m + reach).rev() {
            interrupt::tick(16)?;
            least = least.min((value(i), i));
            least_after[(i % m) as usize] = least.1;
        }
        let mut greatest = (value(-reach), -reach);
        for j in -reach..m {
            interrupt::tick(16)?;
            greatest = greatest.max((value(j), j));
            if j >= 0 && greatest.1 != j && least_after[j as usize] != j {
                let [i, j, k] = [greatest.1, j, least_after[j as usize]]
                    .map(|i| format!("s({}) = {}", i + 1, brief(&value(i))));
                refuse!(Invalid, "it has the 321 pattern {i} > {j} > {k}");
            }
        }
        Ok(())
    }
}

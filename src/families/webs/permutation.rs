//! The permutation of a web and its left couple (section 5), with entries of any size, and the reasons for
//! which a permutation is refused. The completion map itself is in `completion`.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};
use smallvec::{SmallVec, smallvec};

use super::completion::{write_linear_window, write_permutation};
use super::map::{MANY_TURNS, span};
use super::{Couple, Web, WebMonoid};
use crate::kernels::Integer;
use crate::runtime::{Result, brief, interrupt, refuse};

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

/// Machine integers, one for each strand. Up to 32 need no allocation.
type Entries = SmallVec<[i64; 32]>;

impl Web {
    /// [`WebMonoid::permutation`], if its entries fit 64 bits and the turns 32.
    #[inline]
    pub(crate) fn small_permutation(&self) -> Option<Entries> {
        let mut ends: Entries = smallvec![0; self.window.len()];
        write_permutation(&self.window, self.turns.to_u32()?.into(), &mut ends).map(|()| ends)
    }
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
        let (m, right) = (self.strands(), span(&x.window).0);
        // One more turn for each left strand moves the end of a right strand that many turns right, and the
        // end of a left strand one turn left for each right strand.
        let (left, kept) = (m as u64 - right, (&x.turns).min(&MANY_TURNS.into()).clone());
        let (rounds, rest) = (&x.turns - &kept).div_rem(&left.max(1).into());
        let near = Web { window: x.window.clone(), turns: kept + rest };
        let ends = near.small_permutation().expect("the turns are about as few as the strands");
        let period = BigInt::from(rounds) * m;
        let (to_the_right, to_the_left) = (&period * left, -(period * right));
        let shifted = |(start, end): (i64, i64)| {
            interrupt::tick(8 + x.turns.bits() as usize / 64)?;
            Ok(if end > start { &to_the_right } else { &to_the_left } + end)
        };
        (1..).zip(ends).map(shifted).collect()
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
        let small: Option<Vec<i64>> = window.iter().map(ToPrimitive::to_i64).collect();
        if let Some(x) = small.and_then(|ends| self.web_of_small_permutation(&ends)) {
            return Ok(x);
        }
        let checked = self.check_bijective(window).and_then(|()| self.check_avoids_321(window));
        checked.map_err(|error| error.within(format_args!("not the permutation of an element of {self}")))?;
        let Couple { a, b } = strands_where(window, |i, s| s > i)?;
        self.web_of_couple(&a, &b)
    }

    /// The element of a permutation in machine integers, or `None` if [`Self::with_permutation`] must decide.
    #[inline]
    pub(crate) fn web_of_small_permutation(&self, ends: &[i64]) -> Option<Web> {
        Web::written(self.strands(), |window| self.write_window_of_permutation(ends, window))
    }

    /// Writes the window of the permutation's element to `window`, which holds zeros, and gives its turns.
    /// The result is `None` if no element has this permutation, and may if an entry is near the end of 64 bits.
    #[inline]
    pub(super) fn write_window_of_permutation<C: Integer>(
        &self,
        ends: &[i64],
        window: &mut [C],
    ) -> Option<i64> {
        let m = window.len();
        if ends.len() != m {
            return None;
        }
        if !self.circular {
            return write_linear_window(ends, window).map(|()| 0);
        }
        // A permutation belongs to an element exactly when it is the completion of its own right strands.
        let (mut scratch, mut count): (Entries, _) = (smallvec![0; 2 * m], 0);
        let (a, b) = scratch.split_at_mut(m);
        for (start, &end) in (1..).zip(ends) {
            (a[count], b[count]) = (start, end);
            count += usize::from(end > start);
        }
        let turns = self.write_window_of_couple(&a[..count], &b[..count], window)?;
        turns.checked_add(2)?.checked_mul(m as i64)?;
        a.fill(0);
        write_permutation(window, turns, a)?;
        (a == ends).then_some(turns)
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

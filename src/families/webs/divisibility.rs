//! Symmetries, divisibility and descents of webs, each in O(n).

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::{Web, WebMonoid};
use crate::runtime::{Result, refuse};
use crate::words::{Letter, Side};

/// The adjoint of a window, g(a) = max {j : f(j) ≤ a}, for any integer a.
fn adjoint(window: &[u32]) -> impl Fn(i64) -> i64 {
    let m = window.len() as i64;
    let f = |j: i64| i64::from(window[j.rem_euclid(m) as usize]) + j - j.rem_euclid(m);
    let mut j = -m;
    let mut last_at_most = |a| {
        while f(j + 1) <= a {
            j += 1;
        }
        j
    };
    let g: Vec<i64> = (0..m).map(&mut last_at_most).collect();
    move |a| g[a.rem_euclid(m) as usize] + a - a.rem_euclid(m)
}

impl WebMonoid {
    /// The image under the anti-automorphism that reverses words and sends x_i to x_{n+1−i}.
    pub fn mirror(&self, x: &Web) -> Web {
        let (n, m, g) = (i64::from(self.n), self.strands() as i64, adjoint(&x.window));
        // The map is j ↦ n − g(n − j), and the turns of `x` lower it as they lower f.
        let mut turns = x.turns.clone();
        let lent = turns.to_u32().map_or(2, |turns| turns.min(2));
        turns -= lent;
        Web::from_values(&(0..m).map(|j| n - g(n - j) - m * i64::from(lent)).collect::<Vec<_>>(), turns)
    }

    /// The image under the automorphism of C_n that sends x_i to x_{i+steps}.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the monoid is L_n, and `Error::Limit` if the image winds too often.
    pub fn rotate(&self, x: &Web, steps: i64) -> Result<Web> {
        if !self.circular {
            refuse!(Invalid, "only the cycle can be rotated, and {self} is a chain");
        }
        let (mut f, turns) = x.near();
        let (m, steps) = (f.len() as i64, steps.rem_euclid(f.len() as i64));
        f.rotate_right(steps as usize);
        (0..).zip(&mut f).for_each(|(j, value)| *value += if j < steps { steps - m } else { steps });
        Web::from_values(&f, turns).within_limits()
    }

    /// A shortest z with x z = y if `x` is to stand on the left, or z x = y on the right, if there
    /// is one.
    pub fn quotient(&self, y: &Web, x: &Web, side: Side) -> Option<Web> {
        if side == Side::Right {
            return Some(self.mirror(&self.quotient(&self.mirror(y), &self.mirror(x), Side::Left)?));
        }
        // The greatest map with f_x ∘ f_z ≤ f_y is j ↦ min(j, g_x(f_y(j))); if any works, it does.
        let (m, g) = (self.strands() as i64, adjoint(&x.window));
        let ahead = BigInt::from(y.turns.clone()) - BigInt::from(x.turns.clone());
        let near = ahead.clone().clamp((-4).into(), 4.into());
        let (shift, turns) = (m * near.to_i64()?, (ahead - near).to_biguint().unwrap_or(BigUint::ZERO));
        let f: Vec<i64> = (0..).zip(&y.window).map(|(j, &w)| (g(w.into()) - shift).min(j)).collect();
        Some(Web::from_values(&f, turns)).filter(|z| x.then(z) == *y)
    }

    /// At the bottom, a right strand next to a strand that is not; at the top, the reverse.
    pub(super) fn web_descents(&self, x: &Web, side: Side) -> Vec<Letter> {
        let m = self.strands();
        let mut goes_right = vec![false; m];
        for (a, b) in x.right_strands().0 {
            goes_right[if side == Side::Left { a } else { b } as usize % m] = true;
        }
        let wanted = (side == Side::Left, side == Side::Right);
        (1..=self.n).filter(|&c| (goes_right[c as usize - 1], goes_right[c as usize % m]) == wanted).collect()
    }

    /// The lattice path of an element of L_n, `true` for a step up (Remark 5.2): the i-th step to
    /// the right is at the height f(i) − 1.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the monoid is C_n.
    pub fn lattice_path(&self, x: &Web) -> Result<Vec<bool>> {
        self.needs_strip()?;
        let mut path = vec![true; 2 * self.strands()];
        x.window.iter().enumerate().for_each(|(i, &height)| path[i + height as usize] = false);
        Ok(path)
    }

    /// The inverse of [`Self::lattice_path`].
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the monoid is C_n, or if the path has the wrong number of steps or passes above
    /// the diagonal.
    pub fn with_lattice_path(&self, path: &[bool]) -> Result<Web> {
        self.needs_strip()?;
        let rights = path.iter().enumerate().filter(|&(_, &up)| !up);
        let f: Vec<i64> = rights.enumerate().map(|(i, (step, _))| (step - i) as i64).collect();
        let m = self.strands();
        if (f.len(), path.len()) != (m, 2 * m) {
            refuse!(
                Invalid,
                "a lattice path of {self} has {m} steps of each kind, got {} right and {} up",
                f.len(),
                path.len() - f.len()
            );
        }
        if let Some((i, height)) = (0..).zip(&f).find(|&(i, &height)| height > i) {
            refuse!(Invalid, "the lattice path passes above the diagonal, at ({i}, {height})");
        }
        Ok(Web::from_values(&f, BigUint::ZERO))
    }

    fn needs_strip(&self) -> Result<()> {
        if self.circular {
            refuse!(Invalid, "only the elements of a chain have lattice paths, and {self} is a cycle");
        }
        Ok(())
    }
}

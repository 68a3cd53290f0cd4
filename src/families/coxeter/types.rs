//! The finite and affine types of a connected graph of edges, and the counts that they give.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use crate::counting::Series;
use crate::counting::integers::allow_steps;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// A simply laced Coxeter group that is finite, or affine over one that is.
pub(crate) struct Type {
    /// The degrees of the invariants of the finite group.
    pub degrees: Vec<usize>,
    pub is_affine: bool,
}

impl Type {
    /// `None` if the type is indefinite. `graph` must be connected, and have edges alone.
    pub fn of(graph: &Graph) -> Option<Self> {
        let (n, edges) = (graph.n() as usize, graph.arrow_count() / 2);
        let degree = |a: Letter| graph.successors(a).len();
        let forks: Vec<Letter> = (1..=graph.n()).filter(|&a| degree(a) > 2).take(3).collect();
        let a = |n: usize| (2..=n + 1).collect();
        let d = |n: usize| (1..n).map(|k| 2 * k).chain([n]).collect();
        let e = |n: usize| match n {
            6 => vec![2, 5, 6, 8, 9, 12],
            7 => vec![2, 6, 8, 10, 12, 14, 18],
            _ => vec![2, 8, 12, 14, 18, 20, 24, 30],
        };
        let leaves = |fork: Letter| graph.successors(fork).iter().filter(|&&b| degree(b) == 1).count();
        let (degrees, is_affine) = match forks[..] {
            [] if edges == n => (a(n - 1), true),
            _ if edges >= n => return None,
            [] => (a(n), false),
            [fork] => {
                let onward = |&(from, at): &(Letter, Letter)| {
                    Some((at, *graph.successors(at).iter().find(|&&b| b != from)?))
                };
                let arm = |&first: &Letter| std::iter::successors(Some((fork, first)), onward).count();
                let mut arms: Vec<usize> = graph.successors(fork).iter().map(arm).collect();
                arms.sort_unstable();
                match arms[..] {
                    [1, 1, _] => (d(n), false),
                    [1, 2, 2..=4] => (e(n), false),
                    [2, 2, 2] | [1, 3, 3] | [1, 2, 5] => (e(n - 1), true),
                    [1, 1, 1, 1] => (d(4), true),
                    _ => return None,
                }
            }
            [_, _] if forks.iter().all(|&fork| (degree(fork), leaves(fork)) == (3, 2)) => (d(n - 1), true),
            _ => return None,
        };
        Some(Self { degrees, is_affine })
    }

    /// The length of the finite group's longest element.
    fn longest(&self) -> usize {
        self.degrees.iter().map(|d| d - 1).sum()
    }

    /// The series is the product of 1 − tᵏ over the first list, divided by that over the second:
    /// Poincaré's polynomial, and Bott's formula.
    fn factors(&self) -> [Vec<usize>; 2] {
        let mut above = self.degrees.clone();
        let mut below = vec![1; above.len()];
        for d in self.degrees.iter().filter(|_| self.is_affine) {
            match above.iter().position(|&k| k == d - 1) {
                Some(same) => drop(above.swap_remove(same)),
                None => below.push(d - 1),
            }
        }
        [above, below]
    }

    pub fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        let longest = if self.is_affine { longest } else { longest.min(self.longest()) };
        let rank = self.degrees.len() as f64;
        let words = 1.0 + rank.min(longest as f64) * (rank + longest as f64).log2() / 64.0;
        allow_steps(rank * (rank * f64::from(self.is_affine) + (longest + 1) as f64 * (24.0 + 3.0 * words)))?;
        memory::afford("the counts", longest as f64 * (96.0 + 8.0 * words))?;
        let mut terms = vec![BigInt::ZERO; longest + 1];
        terms[0] = BigInt::one();
        let [above, below] = self.factors();
        for (k, divides) in below.into_iter().map(|k| (k, true)).chain(above.into_iter().map(|k| (k, false)))
        {
            interrupt::tick(longest * (8 + words as usize))?;
            scale(&mut terms, k, divides);
        }
        Ok(terms.into_iter().map(|term| term.into_parts().1).collect())
    }

    /// In lowest terms. 1 − tᵏ is the product of the cyclotomic polynomials of the divisors of k,
    /// which are irreducible, so it is those that cancel.
    pub fn series(&self) -> Result<Series> {
        allow_steps((self.degrees.len() as f64).powi(2))?;
        let [above, below] = self.factors();
        let greatest = above.iter().chain(&below).copied().max().unwrap_or(0);
        let mut powers = vec![0_i64; greatest + 1];
        above.iter().for_each(|&k| powers[k] += 1);
        below.iter().for_each(|&k| powers[k] -= 1);
        // From the power of each 1 − tᵏ to that of each cyclotomic polynomial.
        for d in 1..=greatest {
            powers[d] = (d..=greatest).step_by(d).map(|k| powers[k]).sum();
        }
        let part = |sign: i64| cyclotomic_product(powers.iter().map(|power| (sign * power).max(0)).collect());
        Ok(Series { numerator: part(1)?, denominator: part(-1)? })
    }
}

/// The product of the cyclotomic polynomials to these `powers`, with the constant term 1.
fn cyclotomic_product(mut powers: Vec<i64>) -> Result<Vec<BigInt>> {
    // Back to the power of each 1 − tᵏ, by Möbius inversion.
    for d in (1..powers.len()).rev() {
        powers[d] -= (2 * d..powers.len()).step_by(d).map(|k| powers[k]).sum::<i64>();
    }
    let degree = powers.iter().zip(0..).map(|(power, k)| power * k).sum::<i64>() as usize;
    let factors = powers.iter().map(|power| power.unsigned_abs() as usize).sum::<usize>();
    allow_steps(factors as f64 * degree as f64 * (24.0 + factors as f64 / 20.0))?;
    memory::afford("the series", degree as f64 * (96.0 + factors as f64))?;
    let mut terms = vec![BigInt::ZERO; degree + 1];
    terms[0] = BigInt::one();
    for (k, &power) in powers.iter().enumerate() {
        for _ in 0..power.abs() {
            interrupt::tick(degree * (8 + factors / 64))?;
            scale(&mut terms, k, power < 0);
        }
    }
    Ok(terms)
}

/// Multiplies a series by 1 − tᵏ, or `divides` it by that.
pub(super) fn scale(terms: &mut [BigInt], k: usize, divides: bool) {
    let length = terms.len();
    for step in k..length {
        let (earlier, rest) = terms.split_at_mut(if divides { step } else { length - 1 + k - step });
        let term = &earlier[earlier.len() - k];
        if divides { rest[0] += term } else { rest[0] -= term }
    }
}

/// Whether each component of a graph of edges is of a finite type. If so, the length of the
/// longest element.
pub(crate) fn longest_length(graph: &Graph) -> Option<usize> {
    let finite =
        |vertices: Vec<Letter>| Type::of(&graph.restricted(&vertices)).filter(|found| !found.is_affine);
    graph.components().map(|vertices| finite(vertices).map(|found| found.longest())).sum()
}

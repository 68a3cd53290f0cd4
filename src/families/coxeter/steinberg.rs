//! The growth series W of any graph of edges, by Steinberg's formula:
//! 1 / W(t) = Σ (−1)^|J| t^ℓ(J) / W_J(t), over the sets J of a finite type, whose longest element has
//! ℓ(J) letters.
//!
//! The sets are not listed. A term is a product over the components of J, so the sum is split by the
//! component that holds one vertex. What is left is the same sum for a smaller graph.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::types::Type;
use crate::counting::Series;
use crate::counting::series::multiply;
use crate::families::oriented::automaton::{Set, members};
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, limits};
use crate::words::Letter;

/// The most terms of a plan, and the most operations on integers to carry it out.
const TERMS: usize = 200_000;
const OPERATIONS: usize = 100_000_000;

/// ± t^`shift` times the sums at `factors`, over the Poincaré polynomial of these `degrees`.
#[derive(Clone, Default)]
struct Term {
    is_negative: bool,
    shift: usize,
    degrees: Vec<usize>,
    factors: Vec<usize>,
}

struct Plan<'a> {
    graph: &'a Graph,
    around: Vec<Set>,
    /// Terms with a greater shift are left out.
    longest: usize,
    /// The degrees of connected sets, if they are of a finite type.
    types: FxHashMap<Set, Option<Vec<usize>>>,
    /// Each after its factors, and the whole graph's last.
    sums: Vec<Vec<Term>>,
    numbers: FxHashMap<Set, usize>,
    terms: usize,
}

impl<'a> Plan<'a> {
    /// For a connected graph that is not of a finite type. `None` if the plan is too large.
    fn new(graph: &'a Graph, longest: usize) -> Option<Self> {
        if graph.n() > limits::AUTOMATON_VERTICES {
            return None;
        }
        let around =
            (1..=graph.n()).map(|a| graph.successors(a).iter().map(|b| 1 << (b - 1)).sum()).collect();
        let (types, sums, numbers, terms) = Default::default();
        let mut plan = Self { graph, around, longest, types, sums, numbers, terms };
        plan.sum(Set::MAX >> (128 - graph.n())).map(|_| plan)
    }

    fn beside(&self, set: Set) -> Set {
        members(set).fold(set, |all, v| all | self.around[v])
    }

    fn degrees(&mut self, connected: Set) -> Option<Vec<usize>> {
        let find = || {
            let vertices: Vec<Letter> = members(connected).map(|v| v as Letter + 1).collect();
            Type::of(&self.graph.restricted(&vertices))
                .filter(|found| !found.is_affine)
                .map(|found| found.degrees)
        };
        self.types.entry(connected).or_insert_with(find).clone()
    }

    /// `term` times the sum for `set`. For a component of a finite type that is 1 / W.
    fn times(&mut self, mut term: Term, mut set: Set) -> Option<Term> {
        self.terms = Some(self.terms + 1 + set.count_ones() as usize / 8).filter(|&terms| terms <= TERMS)?;
        while set != 0 {
            let (mut component, mut fresh) = (0, set & set.wrapping_neg());
            while fresh != 0 {
                component |= fresh;
                fresh = self.beside(fresh) & set & !component;
            }
            set &= !component;
            match self.degrees(component) {
                Some(degrees) => term.degrees.extend(degrees),
                None => term.factors.push(self.sum(component)?),
            }
        }
        Some(term)
    }

    fn sum(&mut self, set: Set) -> Option<usize> {
        if let Some(&number) = self.numbers.get(&set) {
            return Some(number);
        }
        let pivot = 1 << members(set).max_by_key(|&v| (self.around[v] & set).count_ones())?;
        let mut terms = vec![self.times(Term::default(), set & !pivot)?];
        // Each connected set with the pivot, and the vertices that may not join it.
        let mut waiting: Vec<(Set, Set)> = vec![(pivot, !set)];
        while let Some((own, mut barred)) = waiting.pop() {
            let Some(degrees) = self.degrees(own) else { continue };
            let shift = degrees.iter().map(|d| d - 1).sum();
            if shift <= self.longest {
                let term = Term { is_negative: degrees.len() % 2 == 1, shift, degrees, factors: Vec::new() };
                terms.push(self.times(term, set & !self.beside(own))?);
                for v in members(self.beside(own) & !own & !barred) {
                    self.terms += 1;
                    waiting.push((own | 1 << v, barred));
                    barred |= 1 << v;
                }
            }
        }
        self.sums.push(terms);
        self.numbers.insert(set, self.sums.len() - 1);
        Some(self.sums.len() - 1)
    }

    /// The degree of a common denominator, which bounds that of the numerator too. It has the
    /// cyclotomic polynomial Φ_k as often as k divides the degrees of any one term.
    fn order(&self) -> usize {
        let greatest = self.sums.iter().flatten().flat_map(|term| &term.degrees).max().map_or(0, |&d| d);
        let mut times: Vec<Vec<usize>> = Vec::new();
        for sum in &self.sums {
            let of = |term: &Term, k: usize| {
                term.degrees.iter().filter(|&d| d % k == 0).count()
                    + term.factors.iter().map(|&factor| times[factor][k - 2]).sum::<usize>()
            };
            let most = (2..=greatest).map(|k| sum.iter().map(|term| of(term, k)).max().unwrap_or(0));
            times.push(most.collect());
        }
        let totient = |k: usize| (1..k).filter(|j| j.gcd(&k) == 1).count();
        (2..).zip(times.pop().unwrap_or_default()).map(|(k, times)| times * totient(k)).sum()
    }

    /// The first `length` terms of 1 / W, unless they are too much work.
    fn evaluate(&self, length: usize) -> Result<Option<Vec<BigInt>>> {
        let cost = |term: &Term| 1 + 2 * term.degrees.len() + term.factors.len().saturating_sub(1) * length;
        if self.sums.iter().flatten().map(cost).sum::<usize>().saturating_mul(length) > OPERATIONS {
            return Ok(None);
        }
        let mut values: Vec<Vec<BigInt>> = Vec::new();
        for sum in &self.sums {
            let mut total = vec![BigInt::ZERO; length];
            for term in sum.iter().filter(|term| term.shift < length) {
                let (length, mut value) = (length - term.shift, vec![BigInt::one()]);
                for &factor in &term.factors {
                    value = multiply(&value, &values[factor][..length], length)?;
                }
                value.resize(length, BigInt::ZERO);
                for &d in &term.degrees {
                    interrupt::tick(16 * length)?;
                    super::types::scale(&mut value, 1, false);
                    super::types::scale(&mut value, d, true);
                }
                for (slot, part) in total[term.shift..].iter_mut().zip(value) {
                    if term.is_negative { *slot -= part } else { *slot += part }
                }
            }
            values.push(total);
        }
        Ok(values.pop())
    }
}

/// In the next two functions the graph is connected and infinite. Each gives `None` if the graph is too large.
pub(super) fn series(graph: &Graph) -> Result<Option<Series>> {
    let Some(plan) = Plan::new(graph, usize::MAX) else { return Ok(None) };
    let Some(terms) = plan.evaluate(2 * plan.order() + 2)? else { return Ok(None) };
    let Series { numerator, denominator } = Series::from_terms(&terms, 0)?;
    Ok(Some(Series { numerator: denominator, denominator: numerator }))
}

/// The counts up to a short length, for which few sets matter.
pub(super) fn counts(graph: &Graph, longest: usize) -> Result<Option<Vec<BigUint>>> {
    let Some(plan) = Plan::new(graph, longest) else { return Ok(None) };
    let inverse = |denominator| Series { numerator: vec![BigInt::one()], denominator }.counts(longest);
    plan.evaluate(longest + 1)?.map(inverse).transpose()
}

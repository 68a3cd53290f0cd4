//! The *class* of an element, which is the set of its words, as an automaton.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::{Numbered, Structured};
use crate::runtime::{Result, interrupt, memory};
use crate::words::{Letter, Side};

const WHAT: &str = "the divisors";
/// No state, and the distance of a state from which the end cannot be reached.
const NONE: u32 = u32::MAX;

/// An automaton that reads the words of one element from one side, starting at state 0. Equal words lead to one state, so a state
/// stands for some of the element's divisors on that side.
pub(crate) struct WordClass {
    /// The letters that have a column, in order.
    letters: Vec<Letter>,
    rows: Vec<u32>,
    /// The length of a shortest word from each state to the `end`.
    distances: Vec<u32>,
    end: u32,
}

impl WordClass {
    /// The part of a graph of `size` vertices that leads from 0 to `end`. `next` gives the vertex for
    /// a letter's column.
    pub fn within(
        letters: Vec<Letter>,
        size: usize,
        end: u32,
        next: impl Fn(u32, usize) -> Option<u32>,
    ) -> Result<Self> {
        // One more than the number of each vertex that has been reached.
        let (mut numbers, mut vertices, mut rows) =
            (memory::zeros::<u32>(WHAT, size, 1)?, vec![0], Vec::new());
        numbers[0] = 1;
        for state in 0.. {
            let Some(&vertex) = vertices.get(state) else { break };
            interrupt::tick(4 * letters.len())?;
            memory::reserve(WHAT, &mut rows, letters.len())?;
            for column in 0..letters.len() {
                let target = next(vertex, column);
                if let Some(fresh) = target.filter(|&target| numbers[target as usize] == 0) {
                    memory::push(WHAT, &mut vertices, fresh)?;
                    numbers[fresh as usize] = vertices.len() as u32;
                }
                rows.push(target.map_or(NONE, |target| numbers[target as usize] - 1));
            }
        }
        debug_assert!(numbers[end as usize] != 0, "the element has a word");
        Self::new(letters, rows, vertices.len(), numbers[end as usize] - 1)
    }

    /// The class of `y`, whose states are the divisors of `y` on this `side`. The class may lack the words of
    /// more than `longest` letters.
    pub fn by_division<M: Structured>(
        monoid: &M,
        y: &M::Element,
        side: Side,
        longest: usize,
    ) -> Result<Self> {
        let (letters, cost) = (monoid.content(y), 64 + 2 * monoid.weight(y));
        let generators = letters.iter().map(|&a| monoid.evaluate(&[a])).collect::<Result<Vec<_>>>()?;
        let (mut divisors, mut rows) = (Numbered::starting_with(monoid.identity()), Vec::new());
        for state in 0.. {
            let Some(u) = divisors.values.get(state).cloned() else { break };
            for generator in &generators {
                interrupt::tick(cost)?;
                let longer = monoid.multiply_on(side.opposite(), &u, generator)?;
                let fits = |rest| monoid.length(&longer) + monoid.length(&rest) <= longest.into();
                let target = match divisors.get(&longer) {
                    Some(known) => known,
                    None if monoid.divide(y, &longer, side)?.is_some_and(fits) => divisors.number(longer)?,
                    None => NONE,
                };
                memory::push(WHAT, &mut rows, target)?;
            }
        }
        Self::new(letters, rows, divisors.values.len(), divisors.get(y).expect("an element divides itself"))
    }

    /// Finds the distances, breadth first along the edges turned round.
    fn new(letters: Vec<Letter>, rows: Vec<u32>, states: usize, end: u32) -> Result<Self> {
        let width = letters.len();
        memory::afford(WHAT, 8.0 * (rows.len() + 2 * states) as f64)?;
        // The entries that lead to each state, as linked lists.
        let (mut firsts, mut later) = (vec![usize::MAX; states], vec![usize::MAX; rows.len()]);
        for (entry, &target) in rows.iter().enumerate().filter(|&(_, &target)| target != NONE) {
            interrupt::tick(4)?;
            later[entry] = std::mem::replace(&mut firsts[target as usize], entry);
        }
        let (mut distances, mut reached) = (vec![NONE; states], vec![end as usize]);
        distances[end as usize] = 0;
        for k in 0.. {
            let Some(&state) = reached.get(k) else { break };
            interrupt::tick(8 * width)?;
            let mut entry = firsts[state];
            while entry != usize::MAX {
                if distances[entry / width] == NONE {
                    distances[entry / width] = distances[state] + 1;
                    reached.push(entry / width);
                }
                entry = later[entry];
            }
        }
        Ok(Self { letters, rows, distances, end })
    }

    /// The same with other names for the letters, in the same order.
    pub fn renamed(mut self, name: impl Fn(Letter) -> Letter) -> Self {
        self.letters.iter_mut().for_each(|a| *a = name(*a));
        self
    }

    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    /// The states that lie on some word.
    pub fn states(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.distances).filter(|&(_, &distance)| distance != NONE).map(|(state, _)| state)
    }

    /// Where the letter of this column leads, if some word goes on from there.
    #[inline]
    pub fn step(&self, state: u32, column: usize) -> Option<u32> {
        let target = self.rows[state as usize * self.letters.len() + column];
        self.distances.get(target as usize).is_some_and(|&distance| distance != NONE).then_some(target)
    }

    /// The numbers of words of each length from the shortest up to `longest`, or only the last of
    /// them unless it `keeps_all`.
    pub fn counts(&self, longest: usize, keeps_all: bool) -> Result<Vec<BigUint>> {
        memory::afford("the counts", 64.0 * self.distances.len() as f64)?;
        let (mut paths, mut counts) = (vec![(0, BigUint::one())], Vec::new());
        let mut sums = vec![BigUint::ZERO; self.distances.len()];
        for length in 0..=longest {
            if length >= self.distances[0] as usize && (keeps_all || length == longest) {
                let ending = paths.iter().find(|(state, _)| *state == self.end);
                memory::push(
                    "the counts",
                    &mut counts,
                    ending.map_or(BigUint::ZERO, |(_, count)| count.clone()),
                )?;
            }
            let mut reached = Vec::new();
            for (state, count) in &paths {
                interrupt::tick(self.letters.len() * (8 + count.bits() as usize / 256))?;
                for target in (0..self.letters.len()).filter_map(|column| self.step(*state, column)) {
                    if (self.distances[target as usize] as usize) < longest - length {
                        reached.extend(sums[target as usize].is_zero().then_some(target));
                        sums[target as usize] += count;
                    }
                }
            }
            paths =
                reached.into_iter().map(|state| (state, std::mem::take(&mut sums[state as usize]))).collect();
        }
        Ok(counts)
    }
}

//! The reduced shortlex rewriting system, read off the automaton of the normal forms.
//!
//! The left side of a rule is not normal, but is so without its first letter, and without its last.
//! A second automaton follows a word and the same word without its first letter, and ends where
//! only the second can go on.

use num_bigint::BigUint;

use crate::counting::{Automaton, Counted};
use crate::families::oriented::automaton::{ADVICE, build};
use crate::graph::graph_of;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// The smallest automaton of the shortlex words of the whole monoid.
pub(crate) fn automaton(monoid: &impl Counted) -> Result<Automaton> {
    monoid.own_automaton()?.map_or_else(|| build(&*graph_of(monoid)?), Ok)?.minimal()
}

/// The number of rules, or `None` if there are infinitely many.
pub(crate) fn count_rules(monoid: &impl Counted) -> Result<Option<BigUint>> {
    match monoid.rules_by_formula() {
        None => LeftSides::new(&automaton(monoid)?, usize::MAX)?.total(),
        count => Ok(count),
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Pair {
    Start,
    Both(u32, u32),
    /// The word is a left side. A loop on the letter 0 marks this state.
    Rule,
}

/// The left sides, in shortlex order.
pub(crate) struct LeftSides {
    pairs: Automaton,
    longest: usize,
    /// For each number of letters up to the length in hand, the states that it can take to a rule.
    finishing: Vec<Vec<bool>>,
    /// The states along the word in hand, each with the number of its edges that have been tried.
    path: Vec<(u32, usize)>,
}

impl LeftSides {
    pub fn new(words: &Automaton, longest: usize) -> Result<Self> {
        let pairs = Automaton::explore(Pair::Start, ADVICE, |pair, edges| {
            match *pair {
                Pair::Start => {
                    edges.extend(words.edges(0).iter().map(|&(a, whole)| (a, Pair::Both(whole, 0))))
                }
                Pair::Both(whole, tail) => {
                    edges.extend(words.edges(tail).iter().filter_map(
                        |&(a, tail)| match words.step(whole, a) {
                            None => Some((a, Pair::Rule)),
                            Some(whole) => (whole != tail).then_some((a, Pair::Both(whole, tail))),
                        },
                    ))
                }
                Pair::Rule => edges.push((0, Pair::Rule)),
            }
            Ok(())
        })?;
        let ends = (0..pairs.len() as u32).map(|state| pairs.step(state, 0).is_some()).collect();
        Ok(Self { pairs, longest, finishing: vec![ends], path: Vec::new() })
    }

    /// The number of all the left sides, or `None` if there are infinitely many. They are the paths
    /// to a rule, among the states that lead to one.
    fn total(&self) -> Result<Option<BigUint>> {
        let (back, states) = (self.pairs.reversed(), self.pairs.len());
        memory::afford("the automaton", 64.0 * states as f64)?;
        let sources = |state: usize| {
            back.edges(state as u32).iter().filter(|edge| edge.0 != 0).map(|edge| edge.1 as usize)
        };
        let Some(rule) = self.finishing[0].iter().position(|&is_rule| is_rule) else {
            return Ok(Some(BigUint::ZERO));
        };
        // For each state, its edges that lead on to a rule and are not yet counted.
        let (mut open, mut waiting) = (vec![0u32; states], vec![rule]);
        while let Some(state) = waiting.pop() {
            for source in sources(state) {
                interrupt::tick(8)?;
                waiting.extend((open[source] == 0).then_some(source));
                open[source] += 1;
            }
        }
        let mut paths = vec![BigUint::ZERO; states];
        (paths[rule], waiting) = (1u32.into(), vec![rule]);
        while let Some(state) = waiting.pop().filter(|&state| state != 0) {
            let own = std::mem::take(&mut paths[state]);
            for source in sources(state) {
                interrupt::tick(16)?;
                paths[source] += &own;
                open[source] -= 1;
                waiting.extend((open[source] == 0).then_some(source));
            }
        }
        // A cycle on the way leaves an edge of the start open.
        Ok((open[0] == 0).then(|| paths.swap_remove(0)))
    }

    fn advance(&mut self) -> Result<Option<Vec<Letter>>> {
        loop {
            interrupt::tick(8)?;
            let (length, read) = (self.finishing.len() - 1, self.path.len().saturating_sub(1));
            let Some((state, tried)) = self.path.last_mut() else {
                let last = &self.finishing[length];
                if length >= self.longest || !last.contains(&true) {
                    return Ok(None);
                }
                interrupt::tick(self.pairs.edge_count())?;
                let leads =
                    |state| self.pairs.edges(state).iter().any(|&(a, to)| a != 0 && last[to as usize]);
                self.finishing.push((0..self.pairs.len() as u32).map(leads).collect());
                self.path.push((0, 0));
                continue;
            };
            if read == length {
                self.path.pop();
                return Ok(Some(
                    self.path.iter().map(|&(state, tried)| self.pairs.edges(state)[tried - 1].0).collect(),
                ));
            }
            *tried += 1;
            match self.pairs.edges(*state).get(*tried - 1) {
                Some(&(a, to)) if a != 0 && self.finishing[length - read - 1][to as usize] => {
                    self.path.push((to, 0))
                }
                Some(_) => {}
                None => drop(self.path.pop()),
            }
        }
    }
}

impl Iterator for LeftSides {
    /// An interrupt is an item, after which the iteration can go on.
    type Item = Result<Vec<Letter>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

//! Derivations of u = v from the defining relations, one relation a step.

use super::{Graph, Sweep};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// One use of a defining relation: `before`, at `position` of the word, becomes `after`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// The index of the first letter replaced.
    pub position: usize,
    /// One side of the relation.
    pub before: Vec<Letter>,
    /// The other side.
    pub after: Vec<Letter>,
}

impl Step {
    pub(crate) fn reversed(self) -> Self {
        Self { position: self.position, before: self.after, after: self.before }
    }
}

/// A word, and the steps that led to it.
pub(crate) struct Derivation<'a> {
    pub graph: &'a Graph,
    pub word: Vec<Letter>,
    pub steps: Vec<Step>,
    /// The letters of all the words so far.
    size: usize,
}

impl<'a> Derivation<'a> {
    pub fn new(graph: &'a Graph, word: &[Letter]) -> Result<Self> {
        memory::afford("the proof", 12.0 * word.len() as f64)?;
        Ok(Self { graph, word: word.into(), steps: Vec::new(), size: 0 })
    }

    /// A derivation from another word, for the same proof.
    pub fn beside(&self, word: &[Letter]) -> Result<Self> {
        Ok(Self { size: self.size, ..Self::new(self.graph, word)? })
    }

    /// This derivation's steps, and then those of `other` backwards. Both must have come to the same word.
    pub fn join(self, other: Self) -> Result<Vec<Step>> {
        let back = other.steps.into_iter().rev().map(Step::reversed);
        let mut steps = memory::room("the proof", self.steps.len() + back.len())?;
        for step in self.steps.into_iter().chain(back) {
            let undoes = |last: &mut Step| {
                (last.position, &last.before, &last.after) == (step.position, &step.after, &step.before)
            };
            if steps.pop_if(undoes).is_none() {
                steps.push(step);
            }
        }
        Ok(steps)
    }

    pub fn replace(&mut self, position: usize, count: usize, after: &[Letter]) -> Result<()> {
        self.size += self.word.len();
        if self.size > limits::PROOF_LETTERS {
            refuse!(
                Limit,
                "the words are equal, but the words of the proof would have more than {} letters in all",
                limits::PROOF_LETTERS
            );
        }
        let before = self.word.splice(position..position + count, after.iter().copied()).collect();
        memory::push("the proof", &mut self.steps, Step { position, before, after: after.into() })?;
        interrupt::tick(32)
    }

    pub fn swap(&mut self, position: usize) -> Result<()> {
        debug_assert!(self.graph.commute(self.word[position], self.word[position + 1]));
        self.replace(position, 2, &[self.word[position + 1], self.word[position]])
    }

    /// Removes the letter at `gone`, which one of the two cancellations allows because of the
    /// same letter at `stays`. A copy of that one travels across, and is taken back afterwards.
    pub fn cancel(&mut self, stays: usize, mut gone: usize) -> Result<()> {
        let (a, rightwards) = (self.word[stays], stays < gone);
        let ahead = |i: usize| if rightwards { i + 1 } else { i - 1 };
        let behind = |i: usize| if rightwards { i - 1 } else { i + 1 };
        while self.graph.commute(a, self.word[behind(gone)]) {
            self.swap(gone.min(behind(gone)))?;
            gone = behind(gone);
        }
        let (mut at, start) = (stays, self.steps.len());
        for _ in 2..stays.abs_diff(gone) {
            let (left, b) = (at.min(ahead(at)), self.word[ahead(at)]);
            if self.graph.commute(a, b) {
                self.swap(left)?;
                at = ahead(at);
            } else {
                self.replace(left, 2, &[a, b, a])?;
                at = if rightwards { left + 2 } else { left };
            }
        }
        let there = self.steps[start..].to_vec();
        let (left, b) = (at.min(ahead(at)), self.word[ahead(at)]);
        match (a == b, rightwards) {
            (true, _) => self.replace(left, 2, &[a])?,
            (false, true) => self.replace(left, 3, &[a, b])?,
            (false, false) => self.replace(left - 1, 3, &[b, a])?,
        }
        for step in there.iter().rev() {
            self.replace(step.position - usize::from(!rightwards), step.after.len(), &step.before)?;
        }
        Ok(())
    }

    /// Makes the word the `goal`, from which it must differ by commutations alone.
    pub fn commute_to(&mut self, goal: &[Letter]) -> Result<()> {
        for (i, a) in goal.iter().enumerate() {
            let distance =
                self.word[i..].iter().position(|b| b == a).expect("the words have the same letters");
            (i..i + distance).rev().try_for_each(|j| self.swap(j))?;
        }
        Ok(())
    }

    /// Makes all the cancellations, which in a graph with no edge leaves a shortest word.
    pub fn shorten(&mut self) -> Result<()> {
        let (mut sweep, mut i) = (Sweep::new(self.graph, false), 0);
        while let Some(&a) = self.word.get(i) {
            interrupt::tick_at(i)?;
            if sweep.keeps(a) {
                i += 1;
            } else {
                self.cancel(self.word[..i].iter().rposition(|&b| b == a).expect("it was spent"), i)?;
            }
        }
        let mut sweep = Sweep::new(self.graph, true);
        for i in (0..self.word.len()).rev() {
            interrupt::tick_at(i)?;
            let a = self.word[i];
            if !sweep.keeps(a) {
                self.cancel(
                    i + 1 + self.word[i + 1..].iter().position(|&b| b == a).expect("it was spent"),
                    i,
                )?;
            }
        }
        Ok(())
    }
}

/// Steps that lead from `u` to `v`, which must be equal words in the monoid of `graph`.
///
/// Both are shortened by cancellations, and then differ by commutations alone.
pub(crate) fn derive(graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<Vec<Step>> {
    if u == v {
        return Ok(Vec::new());
    }
    let mut from_v = Derivation::new(graph, v)?;
    from_v.shorten()?;
    let mut from_u = from_v.beside(u)?;
    from_u.shorten()?;
    from_u.commute_to(&from_v.word)?;
    from_u.join(from_v)
}

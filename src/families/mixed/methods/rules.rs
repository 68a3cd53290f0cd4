//! A complete shortlex rewriting system, compiled to the automaton of Aho and Corasick (1975).

use std::collections::VecDeque;

use crate::counting::Automaton;
use crate::graph::Relation;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// A complete rewriting system, with an automaton that finds the left sides of its rules in a word.
pub(crate) struct Rules {
    n: usize,
    rules: Vec<Relation>,
    /// The automaton's transitions, a row for each state. A state stands for the longest suffix of the word
    /// so far that is a prefix of some rule's left side.
    next: Vec<u32>,
    /// For each state, the index of a rule whose left side is a suffix of the state's word, if there is
    /// such a rule.
    matches: Vec<Option<u32>>,
}

impl Rules {
    pub fn new(n: usize, rules: Vec<Relation>) -> Result<Self> {
        let states = 1 + rules.iter().map(|rule| rule.0.len()).sum::<usize>();
        let (mut next, mut matches) = (memory::zeros::<u32>("the rules", states, n)?, vec![None]);
        for (k, (left, _)) in (0..).zip(&rules) {
            let mut state = 0;
            for &a in left {
                let slot = &mut next[state * n + a as usize - 1];
                if *slot == 0 {
                    *slot = matches.len() as u32;
                    matches.push(None);
                }
                state = *slot as usize;
            }
            matches[state] = Some(k);
        }
        // Each state is queued with the state of its longest proper suffix that has one. From that suffix
        // it takes the transitions and the match that it lacks.
        let mut waiting: VecDeque<_> =
            next[..n].iter().filter(|&&to| to != 0).map(|&to| (to as usize, 0)).collect();
        while let Some((state, end)) = waiting.pop_front() {
            interrupt::tick(n)?;
            matches[state] = matches[state].or(matches[end]);
            for k in 0..n {
                match next[state * n + k] {
                    0 => next[state * n + k] = next[end * n + k],
                    to => waiting.push_back((to as usize, next[end * n + k] as usize)),
                }
            }
        }
        Ok(Self { n, rules, next, matches })
    }

    /// The state of the automaton after reading `a` in `state`. The automaton starts at state 0.
    #[inline]
    pub fn next(&self, state: u32, a: Letter) -> u32 {
        self.next[state as usize * self.n + a as usize - 1]
    }

    /// A rule whose left side is a suffix of each word that leads to `state`, if there is such a rule.
    #[inline]
    pub fn ending_at(&self, state: u32) -> Option<&Relation> {
        self.matches[state as usize].map(|k| &self.rules[k as usize])
    }

    /// Rewrites `word` to its normal form, in place. The front of `word` holds the part that is already
    /// normal, and the right side of each rule that applies is put back before the unread letters.
    pub fn normalize(&self, word: &mut Vec<Letter>) -> Result<()> {
        let (mut states, mut read) = (memory::room("the word", word.len() + 1)?, 0);
        states.push(0);
        for step in 0.. {
            let Some(&a) = word.get(read) else { break };
            interrupt::tick_at(step)?;
            let done = states.len() - 1;
            let state = self.next(states[done], a);
            (word[done], read) = (a, read + 1);
            states.push(state);
            if let Some((left, right)) = self.ending_at(state) {
                states.truncate(states.len() - left.len());
                read -= right.len();
                word[read..][..right.len()].copy_from_slice(right);
            }
        }
        word.truncate(states.len() - 1);
        Ok(())
    }

    pub fn automaton(&self) -> Result<Automaton> {
        Automaton::explore(0, "The word problem needs no automaton", |&state, edges| {
            let row = &self.next[state as usize * self.n..][..self.n];
            edges.extend(
                (1..).zip(row.iter().copied()).filter(|&(_, to)| self.matches[to as usize].is_none()),
            );
            Ok(())
        })
    }
}

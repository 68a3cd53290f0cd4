//! Automata that accept the normal forms of a monoid.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::hash::Hash;

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// A graph of states with edges in order. State 0 is the start, and every state accepts.
#[derive(Default)]
pub(crate) struct Automaton {
    ends: Vec<u32>,
    edges: Vec<(Letter, u32)>,
}

impl Automaton {
    /// The automaton of all that can be reached from `start`. `onward` lists the edges from a
    /// state, by increasing letter. `advice` ends the message if there are too many states.
    pub fn explore<S: Clone + Eq + Hash>(
        start: S,
        advice: &str,
        mut onward: impl FnMut(&S, &mut Vec<(Letter, S)>) -> Result<()>,
    ) -> Result<Self> {
        let (mut automaton, mut edges) = (Self::default(), Vec::new());
        let (mut numbers, mut waiting) =
            (FxHashMap::from_iter([(start.clone(), 0)]), VecDeque::from([start]));
        while let Some(state) = waiting.pop_front() {
            onward(&state, &mut edges)?;
            interrupt::tick(16 + 64 * edges.len())?;
            memory::reserve("the automaton", &mut automaton.edges, edges.len())?;
            if numbers.len() + edges.len() > numbers.capacity() {
                memory::afford("the automaton", (3 * (size_of::<S>() + 16) * numbers.capacity()) as f64)?;
                numbers.reserve(edges.len());
                waiting.reserve(numbers.capacity() / 4);
            }
            for (a, next) in edges.drain(..) {
                let fresh = numbers.len() as u32;
                let number = *numbers.entry(next).or_insert_with_key(|next| {
                    waiting.push_back(next.clone());
                    fresh
                });
                automaton.edges.push((a, number));
            }
            automaton.ends.push(automaton.edges.len() as u32);
            Self::allow_states(numbers.len() as f64, advice)?;
        }
        Ok(automaton)
    }

    pub fn allow_states(states: f64, advice: &str) -> Result<()> {
        if states > limits::AUTOMATON_STATES as f64 {
            refuse!(
                Limit,
                "this needs an automaton of more than {} states. {advice}",
                limits::AUTOMATON_STATES
            );
        }
        Ok(())
    }

    pub fn allow_steps(steps: usize, most: usize, advice: &str) -> Result<()> {
        if steps > most {
            refuse!(Limit, "this needs an automaton that takes more than {most} steps to build. {advice}");
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edges(&self, state: u32) -> &[(Letter, u32)] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.edges[start as usize..self.ends[state as usize] as usize]
    }

    /// Whether it has finitely many words.
    pub fn is_finite(&self) -> bool {
        let edges = (0..self.len() as u32)
            .flat_map(|state| self.edges(state).iter().map(move |&(_, to)| (state, to)));
        toposort(&DiGraph::<(), ()>::from_edges(edges), None).is_ok()
    }

    /// The smallest quotient that has as many paths of each length from each state, and the class
    /// of each state. Its letters mean nothing.
    pub fn lumped(&self) -> Result<(Self, Vec<u32>)> {
        self.quotient(|_| 0)
    }

    fn quotient(&self, name: fn(Letter) -> Letter) -> Result<(Self, Vec<u32>)> {
        memory::afford("the automaton", 64.0 * self.len() as f64 + 24.0 * self.edges.len() as f64)?;
        let mut classes = self.classes(name)?;
        // Classes are numbered as they first appear.
        let (mut numbers, mut firsts) = (vec![u32::MAX; self.len()], Vec::new());
        for (state, class) in (0..).zip(&mut classes) {
            if numbers[*class as usize] == u32::MAX {
                numbers[*class as usize] = firsts.len() as u32;
                firsts.push(state);
            }
            *class = numbers[*class as usize];
        }
        let mut quotient = Self::default();
        firsts.into_iter().for_each(|state| quotient.push_renamed(self.edges(state), name, &classes));
        Ok((quotient, classes))
    }

    /// Adds a state with these `edges`, sorted, and with classes for their ends.
    fn push_renamed(&mut self, edges: &[(Letter, u32)], name: fn(Letter) -> Letter, classes: &[u32]) {
        let start = self.edges.len();
        self.edges.extend(edges.iter().map(|&(a, to)| (name(a), classes[to as usize])));
        self.edges[start..].sort_unstable();
        self.ends.push(self.edges.len() as u32);
    }

    /// The same states, with each edge turned round.
    pub fn reversed(&self) -> Self {
        let (mut ends, mut edges) = (vec![0u32; self.len()], vec![(0, 0); self.edges.len()]);
        self.edges.iter().for_each(|&(_, to)| ends[to as usize] += 1);
        ends.iter_mut().fold(0, |total, count| total + std::mem::replace(count, total));
        for state in 0..self.len() as u32 {
            for &(a, to) in self.edges(state) {
                edges[ends[to as usize] as usize] = (a, state);
                ends[to as usize] += 1;
            }
        }
        Self { ends, edges }
    }

    /// Splits classes until their states have the same edges to classes. A round looks only at the
    /// states with an edge to one that has moved, which can no longer be like the rest of their class.
    fn classes(&self, name: fn(Letter) -> Letter) -> Result<Vec<u32>> {
        let (back, mut classes, mut sizes) = (self.reversed(), vec![0u32; self.len()], vec![self.len()]);
        let (mut waiting, mut is_waiting) = (Vec::from_iter(0..self.len() as u32), vec![false; self.len()]);
        let (mut onward, mut steps) = (Self::default(), 0);
        while !waiting.is_empty() {
            onward.ends.clear();
            onward.edges.clear();
            for &state in &waiting {
                interrupt::tick(32)?;
                onward.push_renamed(self.edges(state), name, &classes);
                is_waiting[state as usize] = false;
            }
            steps += 32 * waiting.len() + 4 * onward.edges.len();
            Self::allow_steps(steps, limits::AUTOMATON_STEPS, "Try a subgraph")?;
            // The states that are still alike: their old class and their number.
            let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<(u32, usize)>::new());
            let group_of = |(k, &state): (u32, &u32)| {
                let class = classes[state as usize];
                let group = *numbers.entry((class, onward.edges(k))).or_insert(groups.len());
                groups.resize(groups.len().max(group + 1), (class, 0));
                groups[group].1 += 1;
                interrupt::tick(32).map(|()| group)
            };
            let found = (0..).zip(&waiting).map(group_of).collect::<Result<Vec<_>>>()?;
            // If no state is left behind, the largest group stays.
            groups.iter().for_each(|&(class, size)| sizes[class as usize] -= size);
            let mut order = Vec::from_iter(0..groups.len());
            order.sort_unstable_by_key(|&group| Reverse(groups[group].1));
            for group in order {
                let (class, size) = &mut groups[group];
                if sizes[*class as usize] > 0 {
                    *class = sizes.len() as u32;
                    sizes.push(0);
                }
                sizes[*class as usize] = *size;
            }
            for (state, group) in std::mem::take(&mut waiting).into_iter().zip(found) {
                if std::mem::replace(&mut classes[state as usize], groups[group].0) != groups[group].0 {
                    let earlier = back.edges(state).iter().map(|&(_, from)| from);
                    waiting.extend(
                        earlier.filter(|&from| !std::mem::replace(&mut is_waiting[from as usize], true)),
                    );
                }
            }
        }
        Ok(classes)
    }
}

impl Automaton {
    pub fn step(&self, state: u32, a: Letter) -> Option<u32> {
        let edges = self.edges(state);
        edges.binary_search_by_key(&a, |edge| edge.0).ok().map(|k| edges[k].1)
    }

    /// A row of `n` states for each state, with −1 where there is no edge.
    pub fn table(&self, n: usize) -> Result<Vec<i32>> {
        let mut table = memory::zeros("the automaton", self.len(), n)?;
        table.fill(-1);
        for state in 0..self.len() {
            self.edges(state as u32)
                .iter()
                .for_each(|&(a, to)| table[state * n + a as usize - 1] = to as i32);
        }
        Ok(table)
    }

    /// The smallest automaton with the same words. Its states are in the shortlex order of the
    /// least words that reach them, so it depends on those words alone.
    pub fn minimal(&self) -> Result<Self> {
        Ok(self.quotient(|a| a)?.0)
    }
}

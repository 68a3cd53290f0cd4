//! Whether u = v holds for all values of the variables, which are the letters of u and v.
//!
//! It holds in L_n and in K_n exactly if u and v have the same scattered subwords of up to n letters
//! (Volkov; Ashikhmin, Volkov and Zhang). The monoid of a connected graph on n vertices with no cycle is a
//! quotient of K_n, and a directed path of k vertices in it gives L_k as a quotient of a submonoid.
//! What those two bounds leave open is searched. On a cycle that search ends, as `cycle` explains. In
//! another infinite monoid it can only find a counterexample.

mod cycle;
mod program;

use std::hash::BuildHasher;

use num_traits::ToPrimitive;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxBuildHasher;

use crate::counting::{Census, Counted, cayley_graph};
use crate::graph::{Graph, Numbered, graph_of};
use crate::runtime::{Result, brief, interrupt, limits, memory, parallel, refuse};
use crate::words::{Letter, Monoid, Numbering, Reader, Side};

/// The steps for which the short elements of an infinite monoid are tried in order.
const SHORT_STEPS: usize = 50_000_000;
/// Where a search will decide, they get these steps, and one more for so many of its products.
const FEW_STEPS: f64 = 2e4;
const PRODUCTS_A_STEP: f64 = 64.0;

/// A word of the monoid for each variable.
type Values = Vec<Vec<Letter>>;

#[derive(Clone, Copy)]
pub(crate) struct Identity<'a> {
    pub sides: [&'a [Letter]; 2],
    pub variables: usize,
}

/// A longest directed path, given the vertices in the order of the arrows.
fn longest_path(graph: &Graph, sorted: &[Letter]) -> Vec<Letter> {
    let mut onward = vec![(0, 0); graph.n() as usize + 1];
    for &a in sorted.iter().rev() {
        onward[a as usize] =
            graph.successors(a).iter().map(|&b| (onward[b as usize].0 + 1, b)).max().unwrap_or((0, 0));
    }
    let first = sorted.iter().copied().max_by_key(|&a| onward[a as usize].0);
    std::iter::successors(first, |&a| Some(onward[a as usize].1).filter(|&b| b != 0)).collect()
}

impl Identity<'_> {
    fn letters(&self) -> f64 {
        (self.sides[0].len() + self.sides[1].len()) as f64
    }

    /// A shortest word of up to `longest` letters that is a scattered subword of one side alone.
    /// This is Hopcroft and Karp's test, breadth first, on the two automata of subwords.
    fn separating_subword(&self, longest: usize) -> Result<Option<Vec<Letter>>> {
        if 16.0 * self.letters() * self.variables as f64 > limits::SEARCH_STEPS {
            refuse!(Limit, "the identity has too many letters and variables to compare their subwords");
        }
        memory::afford("the identity", 64.0 * self.letters())?;
        let places = self.sides.map(|side| {
            let mut places = vec![Vec::new(); self.variables];
            side.iter().enumerate().for_each(|(i, &z)| places[z as usize - 1].push(i + 1));
            places
        });
        // A node has the letters used up on each side, its parent, its last letter and its length.
        let (mut joined, mut nodes) = (UnionFind::new(self.letters() as usize + 2), vec![([0, 0], 0, 0, 0)]);
        for k in 0.. {
            let Some(&(used, _, _, length)) = nodes.get(k).filter(|node| node.3 < longest) else { break };
            for (z, places) in places[0].iter().zip(&places[1]).map(<[_; 2]>::from).enumerate() {
                interrupt::tick(16)?;
                let next = |side: usize| {
                    places[side].get(places[side].partition_point(|&i| i <= used[side])).copied()
                };
                match (next(0), next(1)) {
                    (None, None) => {}
                    (Some(i), Some(j)) => {
                        nodes.extend(joined.union(i, self.sides[0].len() + 1 + j).then_some((
                            [i, j],
                            k,
                            z,
                            length + 1,
                        )));
                    }
                    _ => {
                        let back = std::iter::successors(Some(k), |&k| Some(nodes[k].1)).take(length);
                        let mut word: Vec<_> = [z]
                            .into_iter()
                            .chain(back.map(|k| nodes[k].2))
                            .map(|z| z as Letter + 1)
                            .collect();
                        word.reverse();
                        return Ok(Some(word));
                    }
                }
            }
        }
        Ok(None)
    }

    fn fails<M: Monoid>(&self, monoid: &M, values: &Values) -> Result<bool> {
        let value = |side: &[Letter]| {
            let mut reader = monoid.reader(false);
            for &z in side {
                interrupt::tick(32)?;
                reader.push(&values[z as usize - 1], Numbering::OneBased, 0)?;
            }
            reader.finish()
        };
        Ok(value(self.sides[0])? != value(self.sides[1])?)
    }

    /// `Some` if the subwords decide.
    fn by_subwords(&self, graph: &Graph) -> Result<Option<Option<Values>>> {
        let Some(sorted) = graph.all_sorted()? else { return Ok(None) };
        let largest = graph.components().map(|vertices| vertices.len()).max().unwrap_or(0);
        let Some(subword) = self.separating_subword(largest)? else { return Ok(Some(None)) };
        let path = longest_path(graph, &sorted);
        // A value goes from the first strand of L_k to the last only if the subword is there. Each
        // variable has its letters in decreasing order, so that it takes the value one step at most.
        let mut values = vec![Vec::new(); self.variables];
        subword.iter().zip(&path).rev().for_each(|(&z, &a)| values[z as usize - 1].push(a));
        Ok((subword.len() <= path.len()).then_some(Some(values)))
    }

    /// Tries a fixed list of scattered values, short ones first.
    fn by_trial<M: Monoid>(&self, monoid: &M) -> Result<Option<Values>> {
        let n = u64::from(monoid.n());
        let trials = (1e7 / (self.letters() * (n + 16) as f64)).min(400.0) as u64;
        for trial in 0..trials {
            let letter = |z: usize, i: u64| (FxBuildHasher.hash_one((trial, z, i)) % n) as Letter + 1;
            let values =
                (0..self.variables).map(|z| (0..=trial * n / 100).map(|i| letter(z, i)).collect()).collect();
            if self.fails(monoid, &values)? {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// Tries the short elements in order: first all values among the first k, for each k in turn.
    fn by_short_elements<M: Counted>(&self, monoid: &M) -> Result<Option<Values>> {
        let (n, mut elements, mut extended) =
            (monoid.n() as usize, Numbered::starting_with(monoid.identity()), 0);
        let mut words = vec![Vec::new()];
        for newest in 1.. {
            while elements.values.len() <= newest {
                let generator = monoid.evaluate(&[(extended % n) as Letter + 1])?;
                elements.number(monoid.multiply(&elements.values[extended / n], &generator)?)?;
                extended += 1;
            }
            words.push(monoid.word(&elements.values[newest])?);
            // Each choice of places for the newest, and of older elements for the others.
            let mut digits = vec![0; self.variables];
            while let Some(place) = digits.iter().position(|&digit| digit < newest) {
                interrupt::tick(self.variables)?;
                digits[..place].fill(0);
                digits[place] += 1;
                if !digits.contains(&newest) {
                    digits[0] = newest;
                }
                let values = digits.iter().map(|&digit| words[digit].clone()).collect();
                if self.fails(monoid, &values)? {
                    return Ok(Some(values));
                }
            }
        }
        Ok(None)
    }

    /// Tries all values, on the right Cayley graph `table`.
    fn by_search(&self, table: &[i32], n: usize) -> Result<Option<Values>> {
        let size = table.len() / n;
        memory::afford("the search", 160.0 * size as f64)?;
        let (mut words, mut order) = (vec![Vec::new(); size], vec![0]);
        for k in 0..size {
            interrupt::tick(16 * n)?;
            for (a, &j) in (1..).zip(&table[order[k] * n..][..n]) {
                if j != 0 && words[j as usize].is_empty() {
                    words[j as usize] = [&words[order[k]][..], &[a]].concat();
                    order.push(j as usize);
                }
            }
        }
        let (total, task) = (size.pow(self.variables as u32), 1 + (1 << 16) / self.letters() as usize);
        for round in (0..total).step_by(64 * task) {
            let failures = parallel::map((round..total.min(round + 64 * task)).step_by(task), |first| {
                let mut values: Vec<&[Letter]> = vec![&[]; self.variables];
                for mut digits in first..total.min(first + task) {
                    for value in &mut values {
                        (*value, digits) = (&words[order[digits % size]], digits / size);
                    }
                    let times = |i: usize, &a: &Letter| table[i * n + a as usize - 1] as usize;
                    let [u, v] = self.sides.map(|side| {
                        side.iter().fold(0, |i, &z| values[z as usize - 1].iter().fold(i, times))
                    });
                    if u != v {
                        return Ok(Some(values.into_iter().map(Vec::from).collect()));
                    }
                }
                Ok(None)
            })?;
            if let Some(values) = failures.into_iter().flatten().next() {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// Values at which the sides differ, or `None` if it is proved that there are none.
    pub fn counterexample<M: Counted>(&self, monoid: &M, census: &M::OwnCensus) -> Result<Option<Values>> {
        if self.sides[0] == self.sides[1] {
            return Ok(None);
        }
        let graph = graph_of(monoid)?;
        let found = match (self.by_subwords(&graph)?, graph.as_cycle()) {
            (Some(found), _) => found,
            (_, Some(along)) => self.on_a_cycle(monoid, along)?,
            _ => self.search(monoid, census)?,
        };
        if let Some(values) = &found {
            assert!(self.fails(monoid, values)?, "a counterexample tells the sides apart");
        }
        Ok(found)
    }

    fn among_short_elements<M: Counted>(&self, monoid: &M, steps: f64) -> Result<Option<Values>> {
        interrupt::within(SHORT_STEPS.min(steps as usize), || self.by_short_elements(monoid))
            .map(Option::flatten)
    }

    /// Decides in the monoid of the cycle whose vertices are `along`.
    fn on_a_cycle<M: Counted>(&self, monoid: &M, along: Vec<Letter>) -> Result<Option<Values>> {
        let balanced = cycle::Balanced::new(*self, along.len())?;
        let products = balanced.as_ref().map_or(0.0, cycle::Balanced::products);
        if let Some(values) = self.among_short_elements(monoid, FEW_STEPS + products / PRODUCTS_A_STEP)? {
            return Ok(Some(values));
        }
        let balanced = match balanced {
            Ok(balanced) => balanced,
            Err(z) => {
                // The sides are then different powers of an element of infinite order.
                let mut values = vec![Vec::new(); self.variables];
                values[z] = along;
                return Ok(Some(values));
            }
        };
        if products > SHORT_STEPS as f64
            && let Some(values) = self.by_trial(monoid)?
        {
            return Ok(Some(values));
        }
        let mut found = balanced.counterexample()?;
        found.iter_mut().flatten().flatten().for_each(|a| *a = along[*a as usize - 1]);
        Ok(found)
    }

    fn search<M: Counted>(&self, monoid: &M, census: &M::OwnCensus) -> Result<Option<Values>> {
        let found = if census.decide_finite()? { None } else { self.among_short_elements(monoid, f64::MAX)? };
        if let Some(values) = found.map_or_else(|| self.by_trial(monoid), |values| Ok(Some(values)))? {
            return Ok(Some(values));
        }
        let Some(size) = census.size()? else {
            refuse!(
                Infinite,
                "no counterexample was found among short elements, and {monoid} is infinite, so that proves nothing"
            );
        };
        let steps = size.to_f64().unwrap_or(f64::MAX).powf(self.variables as f64)
            * self.letters()
            * f64::from(monoid.n());
        if steps > limits::SEARCH_STEPS {
            refuse!(
                Limit,
                "a few trials gave no counterexample, and {} variables in {} elements are too many values to try",
                self.variables,
                brief(&size)
            );
        }
        self.by_search(&cayley_graph(monoid, census, Side::Right, None)?, monoid.n() as usize)
    }
}

//! A part of the right Cayley graph, with its elements numbered in shortlex order: a finite monoid,
//! a ball, or the left divisors of a word.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::classes::ROOT;
use crate::counting::graded::Cache;
use crate::counting::{Automaton, DictionaryOrder};
use crate::graph::WordClass;
use crate::kernels::pages;
use crate::runtime::{Error, Result, interrupt, memory};
use crate::words::{Letter, Side};

/// Marks a product that the table lacks.
const NONE: u32 = u32::MAX;

/// The products of elements with letters on the right, where the elements are numbered from 0 in shortlex
/// order. The states of another automaton, such as a class's, may stand in for elements.
pub(crate) struct ShortlexTable {
    n: usize,
    right: Vec<u32>,
    /// The products with each letter on the left, made on demand. Only the table of a whole monoid has
    /// them.
    left: Cache<Vec<u32>>,
    /// For each element, its parent: the element of its shortlex word without the last letter.
    parents: Vec<u32>,
    /// For each element, the last letter of its shortlex word.
    lasts: Vec<u16>,
    /// The first element of each length, and at the end the number of all elements.
    starts: Vec<u32>,
}

impl ShortlexTable {
    /// Builds the table of an automaton with about `size` states, breadth first from the [`ROOT`] and up to
    /// the length `radius`. `next` gives the state after a state and a letter's index, or 0 for none. The
    /// second result has, for each state, one more than its number in the table, or 0 if it was not
    /// reached.
    pub fn new(
        n: usize,
        size: usize,
        radius: usize,
        mut next: impl FnMut(u32, usize) -> u32,
    ) -> Result<(Self, Vec<u32>)> {
        Self::try_new(n, size, radius, |p, a| Ok(next(p, a)))
    }

    /// [`Self::new`], where finding the next state may fail.
    pub fn try_new<E: From<Error>>(
        n: usize,
        size: usize,
        radius: usize,
        mut next: impl FnMut(u32, usize) -> std::result::Result<u32, E>,
    ) -> std::result::Result<(Self, Vec<u32>), E> {
        let what = "the table";
        let (mut right, mut parents, mut lasts) =
            (pages::room(what, size * n)?, memory::room(what, size)?, memory::room(what, size)?);
        let (mut numbers, mut waiting) =
            (memory::zeros(what, size + size / 4 + 2, 1)?, VecDeque::from([ROOT]));
        let mut starts = vec![0, 1];
        numbers[ROOT as usize] = 1;
        parents.push(0);
        lasts.push(0);
        for i in 0.. {
            let Some(p) = waiting.pop_front() else { break };
            interrupt::tick(4 * n)?;
            if i == starts[starts.len() - 1] {
                starts.push(parents.len() as u32);
            }
            memory::reserve(what, &mut right, n)?;
            for a in 0..n {
                let q = if starts.len() - 2 < radius { next(p, a)? as usize } else { 0 };
                if q >= numbers.len() {
                    let more = q + 1 - numbers.len() + q / 8;
                    memory::reserve(what, &mut numbers, more)?;
                    numbers.resize(numbers.len() + more, 0);
                }
                if q != 0 && numbers[q] == 0 {
                    memory::push(what, &mut parents, i)?;
                    memory::push(what, &mut lasts, a as u16 + 1)?;
                    numbers[q] = parents.len() as u32;
                    waiting.push_back(q as u32);
                }
                right.push(numbers[q].wrapping_sub(1));
            }
        }
        Ok((Self { n, right, left: Cache::default(), parents, lasts, starts }, numbers))
    }

    pub fn len(&self) -> usize {
        self.parents.len()
    }

    /// One more than the greatest length of an element in the table.
    pub fn lengths(&self) -> usize {
        self.starts.len() - 1
    }

    /// The elements of this length.
    pub fn level(&self, length: usize) -> Range<u32> {
        let start = |length: usize| self.starts[length.min(self.lengths())];
        start(length)..start(length + 1)
    }

    pub fn length(&self, i: u32) -> usize {
        self.starts.partition_point(|&start| start <= i) - 1
    }

    pub fn row(&self, i: u32) -> &[u32] {
        &self.right[i as usize * self.n..][..self.n]
    }

    /// The product of element `i` with the letter `a`, or `None` if the table lacks it.
    #[inline]
    pub fn step(&self, i: u32, a: Letter) -> Option<u32> {
        Some(self.right[i as usize * self.n + a as usize - 1]).filter(|&j| j != NONE)
    }

    /// Whether the shortlex word of element `j` is the shortlex word of element `i` followed by `a`.
    #[inline]
    pub fn continues(&self, i: u32, a: Letter, j: u32) -> bool {
        self.parents[j as usize] == i && Letter::from(self.lasts[j as usize]) == a
    }

    /// The product of element `i` with `word`, or `None` if the table lacks a product on the way.
    pub fn walk(&self, mut i: u32, word: &[Letter]) -> Result<Option<u32>> {
        for part in word.chunks(4096) {
            interrupt::tick(part.len())?;
            let Some(j) = part.iter().try_fold(i, |i, &a| self.step(i, a)) else { return Ok(None) };
            i = j;
        }
        Ok(Some(i))
    }

    pub fn spell(&self, mut i: u32, word: &mut Vec<Letter>) {
        word.resize(self.length(i), 0);
        for slot in word.iter_mut().rev() {
            (i, *slot) = (self.parents[i as usize], self.lasts[i as usize].into());
        }
    }

    /// The shortlex word of each element. With the `side` right, the table is one of the opposite monoid,
    /// and the words are those of the monoid itself.
    pub fn words(&self, side: Side) -> Result<Vec<Vec<Letter>>> {
        let letters: usize = (0..self.lengths()).map(|length| length * self.level(length).len()).sum();
        memory::afford("the divisors", 4.0 * letters as f64 + 48.0 * self.len() as f64)?;
        let mut words = vec![Vec::new(); self.len()];
        for (length, i) in (0..self.lengths()).flat_map(|length| self.level(length).map(move |i| (length, i)))
        {
            interrupt::tick(self.n * (8 + length / 4))?;
            let (shorter, longer) = words.split_at_mut(self.level(length).end as usize);
            let word = &shorter[i as usize][..];
            for a in 1..=self.n as Letter {
                let Some(j) = self.step(i, a).filter(|&j| j as usize >= shorter.len()) else { continue };
                let best = &mut longer[j as usize - shorter.len()];
                match side {
                    Side::Left if self.continues(i, a, j) => *best = [word, &[a]].concat(),
                    Side::Right if best.split_first().is_none_or(|best| (&a, word) < best) => {
                        *best = [&[a], word].concat();
                    }
                    _ => {}
                }
            }
        }
        Ok(words)
    }

    /// The least of the reversals of the shortest words for element `x`.
    pub fn spell_backwards(&self, x: u32) -> Result<Vec<Letter>> {
        let (mut word, mut reached) = (Vec::new(), vec![x]);
        for length in (0..self.length(x)).rev() {
            interrupt::tick(4 * self.n * self.level(length).len())?;
            let sources = |a: Letter| {
                let leads_there =
                    |&i: &u32| self.step(i, a).is_some_and(|j| reached.binary_search(&j).is_ok());
                Some((a, self.level(length).filter(leads_there).collect::<Vec<_>>()))
                    .filter(|found| !found.1.is_empty())
            };
            let (a, before) = (1..=self.n as Letter).find_map(sources).expect("an element has a parent");
            word.push(a);
            reached = before;
        }
        Ok(word)
    }

    /// For each element numbered up to `x`, whether a prefix of some shortest word for `x` spells it.
    pub fn on_the_way_to(&self, x: u32) -> Result<Vec<bool>> {
        let mut marks = memory::zeros::<bool>("the search", x as usize + 1, 1)?;
        marks[x as usize] = true;
        for length in (0..self.length(x)).rev() {
            let level = self.level(length);
            for i in level.clone() {
                interrupt::tick(self.n)?;
                marks[i as usize] =
                    self.row(i).iter().any(|&j| (level.end..=x).contains(&j) && marks[j as usize]);
            }
        }
        Ok(marks)
    }

    /// The descents of element `x` on this `side`: the letters whose product on that side with some element
    /// one letter shorter is `x`.
    pub fn descents(&self, x: u32, side: Side) -> Result<Vec<Letter>> {
        let shorter = self.length(x).checked_sub(1).map_or(0..0, |length| self.level(length));
        let is_descent = |rows: &[u32], a: Letter| {
            shorter.clone().any(|i| rows[i as usize * self.n + a as usize - 1] == x)
        };
        self.with_rows(side, |rows| Ok((1..=self.n as Letter).filter(|&a| is_descent(rows, a)).collect()))
    }

    /// Runs `work` on the rows of products of each element with each letter on this `side`.
    fn with_rows<T>(&self, side: Side, work: impl FnOnce(&[u32]) -> Result<T>) -> Result<T> {
        if side == Side::Right { work(&self.right) } else { work(&self.left()?) }
    }

    fn left(&self) -> Result<Arc<Vec<u32>>> {
        self.left.get(|| {
            let (n, mut left) = (self.n, memory::copy("the table", &self.right)?);
            for (i, (&parent, &last)) in self.parents.iter().zip(&self.lasts).enumerate().skip(1) {
                interrupt::tick(n)?;
                for k in 0..n {
                    left[i * n + k] = self.row(left[parent as usize * n + k])[usize::from(last) - 1];
                }
            }
            Ok(left)
        })
    }

    /// The least of the shortest words whose letters, multiplied one by one on this `side`, take element
    /// `x` to element `y`. `None` if there is no such word.
    pub fn path(&self, x: u32, y: u32, side: Side) -> Result<Option<Vec<Letter>>> {
        self.with_rows(side, |rows| {
            shortest_path((x, y), self.n, self.len(), |i, a| {
                Ok(Some(rows[i as usize * self.n + a]).filter(|&j| j != NONE))
            })
        })
    }

    /// The automaton of the words whose letters, multiplied one by one on this `side`, make element `x`.
    /// `letters` has the names of the table's letters 1, 2, ….
    pub fn class(&self, letters: Vec<Letter>, x: u32, side: Side) -> Result<WordClass> {
        self.with_rows(side, |rows| {
            WordClass::within(letters, self.len(), x, |i, a| {
                Some(rows[i as usize * self.n + a]).filter(|&j| j != NONE)
            })
        })
    }

    /// The Cayley graph on this `side`, with the elements renumbered in the dictionary order of their
    /// shortlex words. The table must be a whole monoid's.
    pub fn cayley_graph(&self, side: Side) -> Result<Vec<i32>> {
        let order = DictionaryOrder::new(self.len(), |i| self.parents[i])?;
        self.with_rows(side, |rows| order.renumber(rows, self.n, |_, j| j))
    }

    /// The smallest automaton of a whole monoid's shortlex words.
    pub fn automaton(&self) -> Result<Automaton> {
        const ADVICE: &str = "The word problem needs no automaton";
        let mut classes = memory::zeros::<u32>("the automaton", self.len(), 1)?;
        let (mut numbers, mut edges) = (FxHashMap::<Vec<(Letter, u32)>, u32>::default(), Vec::new());
        // The elements with the same parent have consecutive numbers, all greater than the parent's.
        let mut end = self.len();
        for i in (0..self.len()).rev() {
            interrupt::tick(32)?;
            let children =
                self.parents[1..end].iter().rev().take_while(|&&parent| parent as usize == i).count();
            edges.clear();
            edges.extend((end - children..end).map(|j| (Letter::from(self.lasts[j]), classes[j])));
            let fresh = numbers.len() as u32;
            classes[i] = numbers
                .get(&edges)
                .copied()
                .unwrap_or_else(|| *numbers.entry(edges.clone()).or_insert(fresh));
            Automaton::allow_states(fresh.into(), ADVICE)?;
            end -= children;
        }
        let mut onward = vec![Vec::new(); numbers.len()];
        numbers.into_iter().for_each(|(edges, class)| onward[class as usize] = edges);
        Automaton::explore(classes[0], ADVICE, |&class, edges| {
            edges.extend(&onward[class as usize]);
            Ok(())
        })
    }

    /// Whether y = u x v for some elements u and v. The table must be a whole monoid's.
    pub fn has_factor(&self, y: u32, x: u32) -> Result<bool> {
        let left = self.left()?;
        let (mut seen, mut waiting) = (memory::zeros::<bool>("the search", self.len(), 1)?, vec![x]);
        while let Some(i) = waiting.pop().filter(|_| !seen[y as usize]) {
            interrupt::tick(4 * self.n)?;
            if !std::mem::replace(&mut seen[i as usize], true) {
                waiting.extend(self.onward(&left, i));
            }
        }
        Ok(seen[y as usize])
    }

    /// The products of element `i` with a letter on either side, except for `i` itself.
    fn onward<'a>(&'a self, left: &'a [u32], i: u32) -> impl Iterator<Item = u32> + 'a {
        left[i as usize * self.n..][..self.n].iter().chain(self.row(i)).copied().filter(move |&j| j != i)
    }

    /// Whether the monoid is J-trivial: whether its left and right Cayley graphs together have no cycle but
    /// loops. The table must be a whole monoid's.
    pub fn is_j_trivial(&self) -> Result<bool> {
        let (left, mut waiting) = (self.left()?, memory::zeros::<u32>("the table", self.len(), 1)?);
        for i in 0..waiting.len() as u32 {
            interrupt::tick(4 * self.n)?;
            self.onward(&left, i).for_each(|j| waiting[j as usize] += 1);
        }
        let (mut free, mut done) = (vec![0], 0);
        while let Some(i) = free.pop() {
            interrupt::tick(4 * self.n)?;
            done += 1;
            for j in self.onward(&left, i) {
                waiting[j as usize] -= 1;
                free.extend((waiting[j as usize] == 0).then_some(j));
            }
        }
        Ok(done == waiting.len())
    }
}

/// The least of the shortest words that lead from vertex `x` to vertex `y`, in a graph with about `size`
/// vertices and `n` letters. `next` gives the vertex after a vertex and a letter's index, if there is one.
pub(crate) fn shortest_path<E: From<Error>>(
    (x, y): (u32, u32),
    n: usize,
    size: usize,
    mut next: impl FnMut(u32, usize) -> std::result::Result<Option<u32>, E>,
) -> std::result::Result<Option<Vec<Letter>>, E> {
    let (mut steps, mut waiting) = (memory::zeros::<[u32; 2]>("the search", size, 1)?, VecDeque::from([x]));
    while let Some(mut i) = waiting.pop_front() {
        interrupt::tick(4 * n)?;
        if i == y {
            let mut word = Vec::new();
            while i != x {
                word.push(steps[i as usize][1]);
                i = steps[i as usize][0];
            }
            word.reverse();
            return Ok(Some(word));
        }
        for a in 0..n {
            let Some(j) = next(i, a)? else { continue };
            steps.resize(steps.len().max(j as usize + 1), [0; 2]);
            if j != x && steps[j as usize][1] == 0 {
                steps[j as usize] = [i, a as u32 + 1];
                waiting.push_back(j);
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::ShortlexTable;

    #[test]
    fn a_group_inside_is_not_j_trivial() {
        let counter = |period: u32| {
            ShortlexTable::new(1, 4, usize::MAX, |p, _| if p == 4 { 5 - period } else { p + 1 }).unwrap().0
        };
        assert!(counter(1).is_j_trivial().unwrap() && !counter(2).is_j_trivial().unwrap());
    }
}

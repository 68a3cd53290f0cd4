//! Submonoids, multiples and divisors, by going through the table. A set is a mark for each element.

use super::{CayleyTable, choice, common_len, row};
use crate::graph::{Division, WordClass};
use crate::runtime::{Result, bits, interrupt, memory, refuse};
use crate::words::{Letter, Side};

const WHAT: &str = "the search";
/// The elements that take a step together.
const TOGETHER: usize = 256;

/// What the search for divisors knows of an element.
mod mark {
    pub const UNSEEN: u8 = 0;
    pub const OPEN: u8 = 1;
    pub const DIVISOR: u8 = 2;
    pub const OTHER: u8 = 3;
}

impl CayleyTable {
    /// The index of the element of a word.
    pub fn index(&self, word: &[Letter]) -> u32 {
        word.iter().fold(0, |i, &a| self.right[i as usize * self.stride() + a as usize])
    }

    /// The marked elements, in order.
    pub fn marked(marks: &[bool]) -> Result<Vec<u32>> {
        let mut indices = memory::room("the array", marks.iter().filter(|&&mark| mark).count())?;
        indices.extend((0..).zip(marks).filter(|(_, mark)| **mark).map(|(i, _)| i));
        Ok(indices)
    }

    /// Runs `work` on the products that lead from a divisor to its multiples.
    fn with_steps<T>(&self, division: Division, work: impl FnOnce(&[&[u32]]) -> Result<T>) -> Result<T> {
        match division {
            Division::On(side) => self.with_rows(side.opposite(), |rows| work(&[rows])),
            Division::Within => work(&[&self.right, &self.left()?]),
        }
    }

    /// All that can be reached from `start`. `onward` lists where some elements lead.
    fn reach(&self, start: u32, onward: impl Fn(&[u32], &mut Vec<u32>) -> Result<()>) -> Result<Vec<bool>> {
        let (mut marks, mut waiting, mut found) =
            (memory::zeros(WHAT, self.len(), 1)?, vec![start], Vec::new());
        marks[start as usize] = true;
        while !waiting.is_empty() {
            let rest = waiting.len().saturating_sub(TOGETHER);
            onward(&waiting[rest..], &mut found)?;
            waiting.truncate(rest);
            interrupt::tick(4 * found.len())?;
            memory::reserve(WHAT, &mut waiting, found.len())?;
            waiting.extend(found.drain(..).filter(|&j| !std::mem::replace(&mut marks[j as usize], true)));
        }
        Ok(marks)
    }

    /// A generator that the earlier ones give is passed over, so the short ones should come first.
    /// `allow` is told the steps so far, beyond those of a search through the whole table.
    pub fn submonoid(&self, generators: &[u32], allow: impl Fn(f64) -> Result<()>) -> Result<Vec<bool>> {
        let (mut marks, mut found) = (memory::zeros(WHAT, self.len(), 1)?, vec![0]);
        let (mut kept, mut steps) = (Vec::new(), -(self.search_steps() as f64));
        marks[0] = true;
        for &generator in generators {
            if marks[generator as usize] {
                continue;
            }
            kept.push(generator);
            // The elements found so far lack only their products with the new generator.
            let (old, mut done) = (found.len(), 0);
            while done < found.len() {
                let (factors, end) =
                    if done < old { (&kept[kept.len() - 1..], old) } else { (&kept[..], found.len()) };
                let part = done..end.min(done + TOGETHER);
                for &factor in factors {
                    let cost = part.len() * (4 + self.word(factor as usize).len());
                    steps += cost as f64;
                    allow(steps).and_then(|()| interrupt::tick(cost))?;
                    let products = self.multiply(&found[part.clone()], &[factor])?;
                    memory::reserve(WHAT, &mut found, products.len())?;
                    found.extend(
                        products.into_iter().filter(|&j| !std::mem::replace(&mut marks[j as usize], true)),
                    );
                }
                done = part.end;
            }
        }
        Ok(marks)
    }

    pub fn multiples(&self, x: u32, division: Division) -> Result<Vec<bool>> {
        self.with_steps(division, |tables| {
            self.reach(x, |elements, found| {
                for rows in tables {
                    elements
                        .iter()
                        .for_each(|&i| found.extend(&rows[i as usize * self.stride() + 1..][..self.n]));
                }
                Ok(())
            })
        })
    }

    /// Depth first from the identity: an element is a divisor if a letter takes it to one.
    pub fn divisors(&self, y: u32, division: Division) -> Result<Vec<bool>> {
        let letters: Vec<usize> = bits(self.content(y as usize)).map(|bit| bit + 1).collect();
        self.with_steps(division, |tables| {
            let steps: Vec<&[u32]> =
                tables.iter().flat_map(|rows| letters.iter().map(|&a| &rows[a..])).collect();
            let mut marks = memory::zeros::<u8>(WHAT, self.len(), 1)?;
            // For each open element, the steps that are done, and whether one of them led to a divisor.
            let mut path = vec![(0, 0, y == 0)];
            marks[0] = mark::OPEN;
            while let Some((i, done, divides)) = path.last_mut() {
                let Some(step) = steps.get(*done) else {
                    marks[*i as usize] = if *divides { mark::DIVISOR } else { mark::OTHER };
                    interrupt::tick(4 * steps.len())?;
                    path.pop();
                    continue;
                };
                let j = step[*i as usize * self.stride()];
                match marks[j as usize] {
                    mark::UNSEEN => {
                        marks[j as usize] = mark::OPEN;
                        path.push((j, 0, j == y));
                    }
                    mark::OPEN if j != *i => {
                        refuse!(Invalid, "the monoid is not J-trivial, which this needs")
                    }
                    known => (*done, *divides) = (*done + 1, *divides || known == mark::DIVISOR),
                }
            }
            Ok(marks.into_iter().map(|known| known == mark::DIVISOR).collect())
        })
    }

    /// The words of element `y`.
    pub fn class(&self, y: u32) -> Result<WordClass> {
        let (marks, letters) =
            (self.divisors(y, Division::On(Side::Left))?, (1..=self.n as Letter).collect());
        WordClass::within(letters, self.len(), y, |i, k| {
            Some(self.right[i as usize * self.stride() + k + 1]).filter(|&j| marks[j as usize])
        })
    }
}

/// A way to tell whether each row of one array divides that of another: a search of the table from each
/// distinct element of the array that has fewer.
pub(crate) struct Searches<'a> {
    table: &'a CayleyTable,
    rows: usize,
    /// Whether the searches start from the divisors, and so look for multiples.
    are_upward: bool,
    /// The distinct elements from which the searches start.
    starts: Vec<u32>,
    /// For each row, which search answers it, and which element that search must reach. A single entry
    /// serves for every row.
    groups: Vec<i64>,
    goals: Vec<u32>,
}

impl<'a> Searches<'a> {
    /// The searches that tell whether each row of `x` divides that of `y`.
    pub fn new(table: &'a CayleyTable, x: &[u32], y: &[u32]) -> Result<Self> {
        let (rows, by_x) = (common_len(x, y), table.unique(x)?);
        // Nothing beats a single search, so the other array is then not gone through.
        let by_y = (by_x[0].len() > 1).then(|| table.unique(y)).transpose()?;
        let (are_upward, (from, to), [firsts, groups, _]) = match by_y {
            Some(by_y) if by_y[0].len() < by_x[0].len() => (false, (y, x), by_y),
            _ => (true, (x, y), by_x),
        };
        let mut starts = memory::room(WHAT, firsts.len())?;
        starts.extend(firsts.into_iter().map(|first| from[first as usize]));
        Ok(Self { table, rows, are_upward, starts, groups, goals: memory::copy(WHAT, to)? })
    }

    /// Whether the searches are quicker than asking pair by pair, which takes at least that many `steps`.
    pub fn pay_for(&self, steps: usize) -> bool {
        choice::searches_pay(self.table, self.starts.len(), self.rows, steps)
    }

    pub fn run(&self, division: Division) -> Result<Vec<bool>> {
        let Self { table, rows, starts, groups, .. } = self;
        // The rows of each search are chained: an entry is one more than the next row, or 0 at the end.
        let (mut heads, mut next) =
            (memory::zeros::<usize>(WHAT, starts.len(), 1)?, memory::room(WHAT, *rows)?);
        for i in 0..*rows {
            interrupt::tick_at(i)?;
            next.push(std::mem::replace(&mut heads[groups[i.min(groups.len() - 1)] as usize], i + 1));
        }
        let mut answers = memory::zeros("the array", *rows, 1)?;
        for (&start, head) in starts.iter().zip(heads) {
            let marks = if self.are_upward {
                table.multiples(start, division)
            } else {
                table.divisors(start, division)
            }?;
            for i in std::iter::successors(head.checked_sub(1), |&i| next[i].checked_sub(1)) {
                interrupt::tick(4)?;
                answers[i] = marks[row(&self.goals, i) as usize];
            }
        }
        Ok(answers)
    }
}

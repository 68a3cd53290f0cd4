//! The identities of C_n, which are decided by finitely many cases.
//!
//! An element is a monotone periodic map of the integers. The shift by n, a *full turn*, commutes with all such maps
//! and can be cancelled, and up to full turns there are finitely many elements: one *class* for each window. If each
//! variable occurs equally often on both sides, then more turns in its value give both sides the same turns more. So
//! the identity holds exactly if it holds for the windows alone, taken as maps. The sides are compared as maps, and not
//! up to a turn. Rotating all values at once is an automorphism, so one variable needs only a class of each orbit.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::program::Program;
use super::{Identity, Values};
use crate::families::webs::packed::compose_all;
use crate::families::webs::{Web, WebMonoid};
use crate::graph::HeckeKiselman;
use crate::kernels::Kernel;
use crate::runtime::{Result, brief, interrupt, limits, memory, parallel, refuse};
use crate::words::{Letter, Monoid};

const WHAT: &str = "the classes of the cycle";
/// The longest cycle whose windows fit the key of a class. Long before that, the cases are too many.
const LONGEST: usize = 16;
/// The classes that the last variable takes at once. Their values stay in the first cache.
const BLOCK: usize = 1 << 8;
/// About the products of one task, and the tasks between two looks for a counterexample.
const TASK: usize = 1 << 17;
const ROUND: usize = 64;

/// n C(2n − 1, n − 1) − n + 1.
fn class_count(n: usize) -> BigUint {
    num_integer::binomial(BigUint::from(2 * n - 1), (n - 1).into()) * n - n + 1u32
}

/// The window of each class, from the shortest elements on.
struct Classes {
    n: usize,
    /// With room after the last for a kernel to read past it.
    windows: Vec<u8>,
    /// For each class, an earlier one and the letter that leads from there.
    parents: Vec<(u32, Letter)>,
    /// The first class of each orbit of the rotations.
    orbits: Vec<u32>,
}

impl Classes {
    /// By closure under the generators, so no bound on the lengths is needed.
    fn new(n: usize) -> Result<Self> {
        let (monoid, count) =
            (WebMonoid::circular(n as u64)?, class_count(n).to_usize().unwrap_or(usize::MAX));
        memory::afford(WHAT, count as f64 * (80 + size_of::<Web>()) as f64)?;
        let key = |x: &Web| x.window().iter().fold(0u128, |key, &entry| key << 8 | u128::from(entry));
        let generators = (1..=n as Letter).map(|a| monoid.evaluate(&[a])).collect::<Result<Vec<_>>>()?;
        let (mut elements, mut parents) = (memory::room(WHAT, count)?, memory::room(WHAT, count)?);
        let mut numbers = FxHashMap::with_capacity_and_hasher(count, Default::default());
        numbers.insert(key(&monoid.identity()), 0);
        elements.push(monoid.identity());
        parents.push((0, 0));
        for i in 0.. {
            let Some(x) = elements.get(i).cloned() else { break };
            interrupt::tick(32 * n)?;
            for (a, generator) in (1..).zip(&generators) {
                let y = monoid.multiply(&x, generator)?;
                numbers.entry(key(&y)).or_insert_with(|| {
                    elements.push(y);
                    parents.push((i as u32, a));
                    parents.len() - 1
                });
            }
        }
        assert_eq!(elements.len(), count, "the closure has as many classes as the formula says");
        let (mut orbits, mut is_seen) = (Vec::new(), vec![false; count]);
        let mut windows = memory::room(WHAT, count * n + LONGEST)?;
        for (i, x) in elements.iter().enumerate() {
            interrupt::tick(4 * n)?;
            windows.extend(x.window().iter().map(|&entry| entry as u8));
            if !is_seen[i] {
                interrupt::tick(64 * n)?;
                orbits.push(i as u32);
                for steps in 1..n as i64 {
                    is_seen[numbers[&key(&monoid.rotate(x, steps)?)]] = true;
                }
            }
        }
        windows.resize(count * n + LONGEST, 0);
        Ok(Self { n, windows, parents, orbits })
    }

    fn len(&self) -> usize {
        self.parents.len()
    }

    fn word(&self, class: usize) -> Vec<Letter> {
        let back =
            std::iter::successors(Some(self.parents[class]), |step| Some(self.parents[step.0 as usize]));
        let mut word: Vec<Letter> = back.map(|step| step.1).take_while(|&a| a != 0).collect();
        word.reverse();
        word
    }
}

/// A map for each case of a block, or one for them all: its window, and the turns that its products have lost.
#[derive(Clone)]
struct Maps {
    rows: usize,
    windows: Vec<u8>,
    carries: Vec<u32>,
}

impl Maps {
    fn new(n: usize) -> Self {
        Self { rows: 1, windows: vec![0; BLOCK * n + LONGEST], carries: vec![0; BLOCK] }
    }

    fn set(&mut self, classes: &Classes, first: usize, rows: usize) {
        let bytes = rows * classes.n;
        self.windows[..bytes].copy_from_slice(&classes.windows[first * classes.n..][..bytes]);
        self.rows = rows;
    }

    fn row(&self, n: usize, row: usize) -> (&[u8], u32) {
        let row = row.min(self.rows - 1);
        (&self.windows[row * n..][..n], self.carries[row])
    }

    fn set_to_product(&mut self, n: usize, x: &Self, y: &Self) {
        let (rows, mut carries) = (x.rows.max(y.rows), [false; BLOCK]);
        let [left, right] = [x, y].map(|z| (&z.windows[..], if z.rows == 1 { 0 } else { n }));
        compose_all(Kernel::current(), n, [left, right], &mut self.windows, &mut carries[..rows]);
        self.carries.iter_mut().zip(&carries[..rows]).for_each(|(own, &carry)| *own = carry.into());
        for z in [x, y] {
            match z.carries[..z.rows] {
                [all] => self.carries[..rows].iter_mut().for_each(|own| *own += all),
                ref each => self.carries.iter_mut().zip(each).for_each(|(own, more)| *own += more),
            }
        }
        self.rows = rows;
    }
}

/// The search of one thread.
struct Search<'a> {
    classes: &'a Classes,
    program: &'a Program,
    values: Vec<Maps>,
    /// The product of each side so far, and room for the next.
    sides: [Maps; 3],
}

impl Search<'_> {
    /// The first row of the variables' values at which the sides differ.
    fn difference(&mut self) -> Result<Option<usize>> {
        let n = self.classes.n;
        let Self { program, values, sides: [u, v, spare], .. } = &mut *self;
        for (k, &[x, y]) in (values.len() - program.products.len()..).zip(&program.products) {
            let (earlier, product) = values.split_at_mut(k);
            product[0].set_to_product(n, &earlier[x], &earlier[y]);
        }
        interrupt::tick(BLOCK * program.products.len())?;
        for (side, product) in program.sides.iter().zip([&mut *u, v]).filter(|(side, _)| side.len() > 1) {
            product.set_to_product(n, &values[side[0]], &values[side[1]]);
            for &factor in &side[2..] {
                interrupt::tick(BLOCK)?;
                spare.set_to_product(n, product, &values[factor]);
                std::mem::swap(product, spare);
            }
        }
        let [u, v] = [0, 1].map(|k| {
            if let [value] = self.program.sides[k][..] { &self.values[value] } else { &self.sides[k] }
        });
        let rows = u.rows;
        debug_assert_eq!(rows, v.rows, "both sides have the last variable");
        let are_equal =
            u.windows[..rows * n] == v.windows[..rows * n] && u.carries[..rows] == v.carries[..rows];
        Ok(if are_equal { None } else { (0..rows).find(|&row| u.row(n, row) != v.row(n, row)) })
    }
}

/// An identity in C_n in which each variable occurs equally often on both sides.
pub(super) struct Balanced {
    n: usize,
    variables: usize,
    /// The variables that occur, from the most frequent. There are at least two, as the sides differ.
    used: Vec<usize>,
    program: Program,
}

impl Balanced {
    /// Or else a variable that occurs more often on one side.
    pub fn new(identity: Identity, n: usize) -> Result<std::result::Result<Self, usize>> {
        let [left, right] = identity.sides.map(|side| {
            let mut counts = vec![0usize; identity.variables];
            side.iter().for_each(|&z| counts[z as usize - 1] += 1);
            counts
        });
        if let Some(z) = (0..identity.variables).find(|&z| left[z] != right[z]) {
            return Ok(Err(z));
        }
        let mut used: Vec<usize> = (0..identity.variables).filter(|&z| left[z] > 0).collect();
        used.sort_by_key(|&z| std::cmp::Reverse(left[z]));
        Ok(Ok(Self {
            n,
            variables: identity.variables,
            used,
            program: Program::new(identity.sides, identity.variables)?,
        }))
    }

    /// About the products of the whole search.
    pub fn products(&self) -> f64 {
        let classes =
            if self.n > LONGEST { f64::MAX } else { class_count(self.n).to_f64().unwrap_or(f64::MAX) };
        classes.powf(self.used.len() as f64) / self.n as f64 * self.program.cost() as f64
    }

    fn refuse<T>(&self) -> Result<T> {
        // The number of classes is about 4ⁿ √(n / 4π), which is all that a message needs of a long cycle.
        let (n, variables) = (self.n as f64, self.used.len());
        let digits = (n * 4f64.log10() + (n / 4.0 / std::f64::consts::PI).log10() / 2.0) * variables as f64;
        let cases = if digits < 1000.0 {
            brief(&class_count(self.n).pow(variables as u32))
        } else {
            format!("about 10^{digits:.0}")
        };
        refuse!(
            Limit,
            "short elements gave no counterexample, and {variables} variables on a cycle of {n} have {cases} cases, \
             which would take more than {:.0e} products",
            limits::CYCLE_PRODUCTS
        )
    }

    /// Values in the letters of C_n at which the sides differ, or `None` if there are none.
    pub fn counterexample(&self) -> Result<Option<Values>> {
        if self.products() > limits::CYCLE_PRODUCTS {
            return self.refuse();
        }
        let classes = &Classes::new(self.n)?;
        let (&last, outer) = self.used.split_last().expect("there are variables");
        // The classes of all variables but the last, of which the first takes only one of each orbit.
        let choice = |mut digits: usize| {
            outer.iter().enumerate().map(move |(k, &z)| {
                let base = if k == 0 { classes.orbits.len() } else { classes.len() };
                let digit = digits % base;
                digits /= base;
                (z, if k == 0 { classes.orbits[digit] as usize } else { digit })
            })
        };
        let total = classes.orbits.len() * classes.len().pow(outer.len() as u32 - 1);
        let task = TASK.div_ceil(classes.len() * self.program.cost());
        let search_from = |first: usize| {
            let values = vec![Maps::new(self.n); self.variables + self.program.products.len()];
            let sides = std::array::from_fn(|_| Maps::new(self.n));
            let mut search = Search { classes, program: &self.program, values, sides };
            for digits in first..total.min(first + task) {
                choice(digits).for_each(|(z, class)| search.values[z].set(classes, class, 1));
                for start in (0..classes.len()).step_by(BLOCK) {
                    search.values[last].set(classes, start, BLOCK.min(classes.len() - start));
                    if let Some(row) = search.difference()? {
                        let mut values = vec![Vec::new(); self.variables];
                        choice(digits)
                            .chain([(last, start + row)])
                            .for_each(|(z, class)| values[z] = classes.word(class));
                        return Ok(Some(values));
                    }
                }
            }
            Ok(None)
        };
        memory::afford(
            "the identity",
            (parallel::num_threads() * self.variables * BLOCK * (self.n + 4)) as f64,
        )?;
        for round in (0..total).step_by(ROUND * task) {
            let firsts = (round..total.min(round + ROUND * task)).step_by(task);
            if let Some(values) = parallel::map(firsts, search_from)?.into_iter().flatten().next() {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }
}

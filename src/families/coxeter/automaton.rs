//! The automaton of the shortlex words of a simply laced Coxeter group, after Brink and Howlett.
//!
//! A state is a set of positive roots that the rest of the word must not make negative, so the letter
//! a is barred when α_a is in it. Reading a adds the α_b with b < a, reflects them all, and adds α_a.
//! A root that stops being minimal can never come back, and is dropped; that keeps the states finite.
//! A sum of other roots of the set says nothing new, and is dropped too; that keeps them few.

use std::hash::{Hash, Hasher};

use super::roots::Roots;
use crate::counting::Automaton;
use crate::families::oriented::automaton::{ADVICE, allow_vertices};
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, limits};
use crate::words::Letter;

#[derive(Clone, Default)]
struct State {
    /// The simple roots as bits, and the numbers of the others, in order.
    roots: (u128, Box<[u32]>),
    /// The length of the first word that led here. This length does not tell states apart.
    depth: usize,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.roots == other.roots
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.roots.hash(hasher);
    }
}

/// A root's coordinates bit by bit: for each of 1, 2 and 4, the letters whose coordinate has it.
#[derive(Clone, Copy)]
struct Planes([u128; 3]);

impl Planes {
    fn support(self) -> u128 {
        self.0[0] | self.0[1] | self.0[2]
    }

    fn minus(self, other: Self) -> Option<Self> {
        let mut borrow = 0;
        let planes = std::array::from_fn(|k| {
            let (x, y, owed) = (self.0[k], other.0[k], borrow);
            borrow = !x & (y | owed) | y & owed;
            x ^ y ^ owed
        });
        (borrow == 0).then_some(Self(planes))
    }
}

struct Builder<'a> {
    roots: Roots<&'a Graph>,
    /// By the number of the root.
    planes: Vec<Planes>,
    /// The steps that are allowed.
    most: usize,
}

impl Builder<'_> {
    fn spend(&mut self, steps: usize) -> Result<()> {
        self.roots.steps += steps;
        Automaton::allow_steps(self.roots.steps, self.most, ADVICE)?;
        interrupt::tick(steps)
    }

    /// Whether `rest` is a sum of the `simple` roots and some of `others`.
    fn is_sum(&mut self, rest: Planes, simple: u128, others: &[Planes]) -> Result<bool> {
        let needed = rest.support() & !simple;
        if needed == 0 {
            return Ok(true);
        }
        self.spend(2 + others.len() / 2)?;
        // Some root of the sum must have the first letter that the simple ones lack.
        let first = needed & needed.wrapping_neg();
        for other in others.iter().filter(|other| other.support() & first != 0) {
            if let Some(less) = rest.minus(*other)
                && self.is_sum(less, simple, others)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn after(&mut self, State { roots: (simple, others), depth }: &State, a: Letter) -> Result<State> {
        let (graph, own) = (self.roots.graph, 1 << (a - 1));
        let (mut simple, mut moved) = (simple | (own - 1), others.to_vec());
        for &b in graph.successors(a) {
            moved.extend((simple >> (b - 1) & 1 == 1).then_some(b - 1));
            simple &= !(1 << (b - 1));
        }
        self.spend(48 + 4 * moved.len())?;
        let (mut simple, mut others) = (simple | own, Vec::with_capacity(moved.len()));
        for image in moved.into_iter().filter_map(|number| self.roots.reflect(number, a)) {
            if image < graph.n() { simple |= 1 << image } else { others.push(image) }
        }
        for root in (self.planes.len()..self.roots.len()).map(|number| self.roots.get(number as u32)) {
            let plane = |k: u8| root.iter().fold(0, |set, &(b, c)| set | u128::from(c >> k & 1) << (b - 1));
            self.planes.push(Planes([0, 1, 2].map(plane)));
        }
        Automaton::allow_states(self.planes.len() as f64, ADVICE)?;
        others.sort_unstable();
        let mut planes: Vec<Planes> = others.iter().map(|&number| self.planes[number as usize]).collect();
        let mut kept = Vec::new();
        for (k, &number) in others.iter().enumerate() {
            planes.swap(0, k);
            kept.extend((!self.is_sum(planes[0], simple, &planes[1..])?).then_some(number));
        }
        Ok(State { roots: (simple, kept.into()), depth: depth + 1 })
    }
}

pub(super) fn whole(graph: &Graph) -> Result<Automaton> {
    within(graph, usize::MAX, limits::AUTOMATON_STEPS)
}

/// An automaton that is right for the words of up to `longest` letters, if `most` steps build it.
pub(super) fn within(graph: &Graph, longest: usize, most: usize) -> Result<Automaton> {
    allow_vertices(graph)?;
    let mut builder = Builder { roots: Roots::new(graph), planes: Vec::new(), most };
    Automaton::explore(State::default(), ADVICE, |state, edges| {
        for a in (1..=graph.n()).filter(|a| state.depth < longest && state.roots.0 >> (a - 1) & 1 == 0) {
            edges.push((a, builder.after(state, a)?));
        }
        Ok(())
    })
}

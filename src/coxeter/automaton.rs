//! The automaton of the shortlex words of a simply laced Coxeter group, after Brink and Howlett.
//!
//! A state is a set of positive roots that the rest of the word must not make negative, so the letter
//! a is barred when α_a is in it. Reading a adds the α_b with b < a, reflects them all, and adds α_a.
//! A root that stops being minimal can never come back, and is dropped; that keeps the states finite.
//! A sum of other roots of the set says nothing new, and is dropped too; that keeps them few.

use rustc_hash::FxHashMap;

use crate::counting::Automaton;
use crate::graph::Graph;
use crate::oriented::automaton::{ADVICE, allow_vertices};
use crate::runtime::{Result, interrupt};
use crate::words::Letter;

/// Its coordinates, the letter a at a − 1. Those of a minimal root are at most 6.
type Root = Box<[u8]>;

/// The simple roots as bits, and the numbers of the others, in order.
type State = (u128, Box<[u32]>);

struct Roots<'a> {
    graph: &'a Graph,
    /// Each with its support. The simple ones come first.
    all: Vec<(Root, u128)>,
    numbers: FxHashMap<Root, u32>,
    reflected: FxHashMap<(u32, Letter), Option<u32>>,
}

fn support(root: &[u8]) -> u128 {
    root.iter().rev().fold(0, |set, &c| set << 1 | u128::from(c > 0))
}

impl Roots<'_> {
    fn number(&mut self, root: Root) -> u32 {
        *self.numbers.entry(root).or_insert_with_key(|root| {
            self.all.push((root.clone(), support(root)));
            self.all.len() as u32 - 1
        })
    }

    /// The reflection of a root other than α_a, if it is minimal.
    fn reflect(&mut self, number: u32, a: Letter) -> Option<u32> {
        if let Some(&known) = self.reflected.get(&(number, a)) {
            return known;
        }
        let mut root = self.all[number as usize].0.clone();
        let around: u32 = self.graph.successors(a).iter().map(|&b| u32::from(root[b as usize - 1])).sum();
        let own = u32::from(root[a as usize - 1]);
        root[a as usize - 1] = (around - own) as u8;
        let image = (around <= 2 * own + 1).then(|| self.number(root));
        self.reflected.insert((number, a), image);
        image
    }

    /// Whether `rest` is a sum of the `simple` roots and some of `others`, but for root `own`.
    fn is_sum(&self, rest: (&[u8], u128), simple: u128, others: &[u32], own: u32) -> Result<bool> {
        interrupt::tick(others.len())?;
        let needed = rest.1 & !simple;
        if needed == 0 {
            return Ok(true);
        }
        // Some root of the sum must have the first letter that the simple ones lack.
        for &other in others.iter().filter(|&&other| other != own) {
            let (root, letters) = &self.all[other as usize];
            if letters & !rest.1 == 0 && letters >> needed.trailing_zeros() & 1 == 1 {
                let less: Option<Vec<u8>> =
                    rest.0.iter().zip(root).map(|(&r, &c)| r.checked_sub(c)).collect();
                if let Some(less) = less
                    && self.is_sum((&less, support(&less)), simple, others, own)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn after(&mut self, (simple, others): &State, a: Letter) -> Result<State> {
        let own = 1 << (a - 1);
        let (mut simple, mut moved) = (simple | (own - 1), others.to_vec());
        for &b in self.graph.successors(a) {
            moved.extend((simple >> (b - 1) & 1 == 1).then_some(b - 1));
            simple &= !(1 << (b - 1));
        }
        let (mut simple, mut others) = (simple | own, Vec::new());
        for image in moved.into_iter().filter_map(|number| self.reflect(number, a)).collect::<Vec<_>>() {
            if image < self.graph.n() { simple |= 1 << image } else { others.push(image) }
        }
        others.sort_unstable();
        let mut kept = Vec::new();
        for &number in &others {
            let (root, letters) = &self.all[number as usize];
            kept.extend((!self.is_sum((root, *letters), simple, &others, number)?).then_some(number));
        }
        Ok((simple, kept.into()))
    }
}

pub(super) fn automaton(graph: &Graph) -> Result<Automaton> {
    allow_vertices(graph)?;
    let mut roots =
        Roots { graph, all: Vec::new(), numbers: FxHashMap::default(), reflected: FxHashMap::default() };
    for a in 0..graph.n() {
        roots.number((0..graph.n()).map(|b| u8::from(a == b)).collect());
    }
    Automaton::explore(State::default(), ADVICE, |state, edges| {
        Automaton::allow_states(roots.reflected.len() as f64 / 8.0, ADVICE)?;
        for a in (1..=graph.n()).filter(|a| state.0 >> (a - 1) & 1 == 0) {
            edges.push((a, roots.after(state, a)?));
        }
        Ok(())
    })
}

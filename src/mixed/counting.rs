//! Counting in a graph with edges: component by component, as in an oriented graph.

use num_bigint::BigUint;

use super::component::{Budget, ByBalls, Goal};
use super::{BlockKind, Mixed, SHARES, all_hold, has_infinite_quotient, oriented};
use crate::arrays::Prices;
use crate::counting::{Automaton, Census, Counted, Language, Part};
use crate::coxeter::{Hecke, HeckeCensus, descent_mask};
use crate::graph::Graph;
use crate::oriented::automaton::{ADVICE, allow_vertices};
use crate::oriented::{Oriented, OrientedCensus, WordFamily};
use crate::runtime::Result;
use crate::words::{Letter, Side};

impl Mixed {
    /// Whether the monoid has finitely many elements.
    ///
    /// # Errors
    ///
    /// `Error::Undecided` past the budget.
    pub fn is_finite(&self) -> Result<bool> {
        if has_infinite_quotient(&self.graph)? {
            return Ok(false);
        }
        // A quick test of each component comes first, so that a plainly infinite component does not wait
        // for a hard one.
        for component in self.components().filter(|_| self.components().nth(1).is_some()) {
            if component.study_aside(Goal::Finiteness, SHARES.quick_finiteness)? && !component.is_finite()? {
                return Ok(false);
            }
        }
        all_hold(self.components().map(|component| component.is_finite()))
    }

    /// The census of the monoid, which counts its elements and puts them in order. Making the census
    /// decides whether the monoid is finite.
    ///
    /// # Errors
    ///
    /// Those of [`Self::is_finite`].
    pub fn census(&self) -> Result<OrientedCensus> {
        self.decided_census()
    }

    fn part(&self, vertices: Vec<Letter>) -> Result<(Vec<Letter>, Box<dyn Part>)> {
        let own = || self.graph.restricted(&vertices);
        let part: Box<dyn Part> = match &self.blocks[self.homes[vertices[0] as usize].0].kind {
            BlockKind::Both(component) => Box::new(ByBalls::new(component)),
            BlockKind::Edges(_) if vertices.len() > 1 => Box::new(HeckeCensus::new(Hecke::new(own()))),
            _ => {
                let (order, part) = oriented(&own())?.part((1..=vertices.len() as Letter).collect());
                return Ok((order.into_iter().map(|a| vertices[a as usize - 1]).collect(), part));
            }
        };
        Ok((vertices, part))
    }
}

impl Counted for Mixed {
    type Census = OrientedCensus;

    fn new_census(&self) -> Result<OrientedCensus> {
        let monoid = self.clone();
        OrientedCensus::of_parts(
            self.graph.clone(),
            |vertices| self.part(vertices),
            Box::new(move || monoid.is_finite()),
        )
    }

    fn dimension(census: &OrientedCensus) -> Result<Option<BigUint>> {
        census.exact_dimension()
    }

    /// The automaton of shortlex words, as a product of the blocks' automata. A word is shortlex if its
    /// part in each block is shortlex, and no letter commutes back past a greater letter.
    fn own_automaton(&self) -> Result<Option<Automaton>> {
        if let [block] = &*self.blocks {
            return block.solver().automaton().map(Some);
        }
        allow_vertices(&self.graph)?;
        let own = self
            .blocks
            .iter()
            .map(|block| block.solver().automaton()?.minimal())
            .collect::<Result<Vec<_>>>()?;
        let product = Automaton::explore((vec![0; own.len()], 0u128), ADVICE, |(states, unsorted), edges| {
            for a in (1..=self.graph.n()).filter(|a| unsorted >> (a - 1) & 1 == 0) {
                let (k, letter) = self.homes[a as usize];
                if let Some(next) = own[k].step(states[k], letter) {
                    let mut states = states.clone();
                    states[k] = next;
                    let around = self.graph.neighbours(a).fold(0, |set, b| set | 1 << (b - 1));
                    edges.push((a, (states, (unsorted | ((1 << (a - 1)) - 1)) & !around)));
                }
            }
            Ok(())
        });
        product.map(Some)
    }
}

impl WordFamily for Mixed {
    fn own_prices(&self) -> Option<Prices> {
        let mut prices = Prices { letter: 25.0, entry: 25.0, question: 400.0 };
        for block in self.blocks.iter() {
            match &block.kind {
                BlockKind::Arrows(_) => prices.entry = Oriented::PRICES.entry,
                BlockKind::Edges(_) => {}
                BlockKind::Both(component) if component.has_normal_forms() => {
                    // A question goes through a part of the component's own table.
                    prices.question += component.table().map_or(0, |table| table.len()) as f64 / 4.0;
                }
                BlockKind::Both(_) => return None,
            }
        }
        Some(prices)
    }

    fn expect(&self, letters: usize) -> Result<()> {
        self.spend_and_study(SHARES.array_letter * letters.min(SHARES.array_letters) as u64)
    }

    #[inline]
    fn end_mask(&self, letters: impl Iterator<Item = Letter>, _: Side, _: bool) -> Option<u64> {
        self.has_edges_alone().then(|| descent_mask(&self.graph, letters))?
    }

    fn serves_workers(&self) -> bool {
        self.has_normal_forms()
    }
}

/// The number of elements of the monoid of `graph`, found within `budget`, or `None` if the monoid is
/// infinite.
pub(crate) fn size_within(graph: Graph, budget: u64) -> Result<Option<BigUint>> {
    if has_infinite_quotient(&graph)? {
        return Ok(None);
    }
    let monoid = Mixed::of_graph(graph, Budget::new(None).into())?;
    monoid.set_budget(budget);
    monoid.census()?.size()
}

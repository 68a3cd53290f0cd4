//! Counting in a graph with edges: by components, as in an oriented one.

use num_bigint::BigUint;

use super::{Method, Mixed, has_infinite_quotient, oriented};
use crate::counting::{Automaton, Counted, Language, NormalWords, Part};
use crate::coxeter::Hecke;
use crate::oriented::automaton::{ADVICE, allow_vertices};
use crate::oriented::{OrientedCensus, WordFamily};
use crate::runtime::Result;
use crate::words::Letter;

impl Mixed {
    fn part(&self, vertices: Vec<Letter>) -> Result<(Vec<Letter>, Box<dyn Part>)> {
        let own = || self.graph.restricted(&vertices);
        let language: Box<dyn Language> = match &self.blocks[self.homes[vertices[0] as usize].0].method {
            Method::Both(completed) => Box::new(completed.clone()),
            Method::Edges(_) if vertices.len() > 1 => Box::new(Hecke(own().into())),
            _ => {
                let (order, part) = oriented(&own())?.part((1..=vertices.len() as Letter).collect());
                return Ok((order.into_iter().map(|a| vertices[a as usize - 1]).collect(), part));
            }
        };
        Ok((vertices, Box::new(NormalWords::new(language))))
    }
}

impl Counted for Mixed {
    type Census = OrientedCensus;

    fn new_census(&self) -> Result<OrientedCensus> {
        OrientedCensus::of_parts(
            self.graph.clone(),
            |vertices| self.part(vertices),
            |graph| Ok(!has_infinite_quotient(graph)?),
        )
    }

    fn dimension(census: &OrientedCensus) -> Result<Option<BigUint>> {
        census.exact_dimension()
    }

    /// A word is shortlex if its part in each block is, and no letter commutes back past a greater one.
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
    fn prepare(&self) -> Result<()> {
        self.blocks.iter().try_for_each(|block| block.solver().prepare())
    }
}

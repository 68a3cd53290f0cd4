//! Counting in a graph with edges: component by component, as in an oriented graph.

use num_bigint::BigUint;

use super::methods::ball::ByBalls;
use super::scheduler::whole::Goal;
use super::{BlockKind, Mixed, all_hold, has_infinite_quotient, oriented};
use crate::counting::{Counted, Language, Part};
use crate::families::coxeter::{Hecke, HeckeCensus};
use crate::families::oriented::OrientedCensus;
use crate::runtime::Result;
use crate::words::Letter;

/// The steps that each of several components gets for a first, quick test of finiteness.
const QUICK_FINITENESS: u64 = 1 << 20;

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
            if component.study_aside(Goal::Finiteness, QUICK_FINITENESS)? && !component.is_finite()? {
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
    type OwnCensus = OrientedCensus;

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

    fn own_automaton(&self) -> Result<Option<crate::counting::Automaton>> {
        self.automaton()
    }
}

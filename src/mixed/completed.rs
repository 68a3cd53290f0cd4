//! A connected graph with both arrows and edges. No solution of its word problem is known, so a
//! completion is asked for on first use, and what it finds is compiled.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;

use super::block::{Solver, normal};
use super::rules::Rules;
use super::search::{Moves, derive};
use super::table::Table;
use crate::counting::graded::Cache;
use crate::counting::{Automaton, Language};
use crate::coxeter::longest_length;
use crate::graph::proof::Derivation;
use crate::graph::{Graph, Relation, Step};
use crate::runtime::{Error, Result, refuse};
use crate::words::{Letter, Normalizer, Side};

/// What a completion finds.
pub(crate) enum Found {
    /// A right Cayley graph, row after row, whose vertex 0 is the identity.
    Table(Vec<u32>),
    /// A complete shortlex rewriting system.
    Rules(Vec<Relation>),
}

/// Completes a graph's presentation. It is told whether the monoid may be finite.
pub(crate) type Completion = Arc<dyn Fn(&Graph, bool) -> Result<Found> + Send + Sync + RefUnwindSafe>;

enum Compiled {
    Finite(Table),
    /// With whether the monoid is finite, and only too large for a table.
    Rules(Rules, bool),
}

#[derive(Clone)]
pub(super) struct Completed {
    graph: Arc<Graph>,
    completion: Completion,
    compiled: Arc<Cache<Compiled>>,
    is_j_trivial: Arc<Cache<bool>>,
}

/// Whether a quotient shows that the monoid is infinite, and that it has no idempotent with all
/// the letters: some way to orient the edges makes a cycle, or the edges alone are not of finite type.
pub(super) fn has_infinite_quotient(graph: &Graph) -> Result<bool> {
    let (homes, _) = graph.strong_components()?;
    let edges = Graph::from_sorted(graph.n(), graph.arrows().filter(|&(a, b)| graph.has_arrow(b, a)));
    let mut arrows = graph.arrows().filter(|&(a, b)| !graph.has_arrow(b, a));
    Ok(arrows.any(|(a, b)| homes[a as usize] == homes[b as usize]) || longest_length(&edges).is_none())
}

impl Completed {
    pub fn new(graph: Graph, completion: Completion) -> Self {
        Self { graph: graph.into(), completion, compiled: Arc::default(), is_j_trivial: Arc::default() }
    }

    fn compiled(&self) -> Result<Arc<Compiled>> {
        let n = self.letters();
        self.compiled.get(|| match (self.completion)(&self.graph, !has_infinite_quotient(&self.graph)?)? {
            Found::Table(next) => {
                Table::new(n, 0, |&i, a| Ok(next[i as usize * n + a as usize - 1])).map(Compiled::Finite)
            }
            Found::Rules(rules) => {
                let rules = Rules::new(n, rules)?;
                if !rules.automaton()?.is_finite() {
                    return Ok(Compiled::Rules(rules, false));
                }
                let times = |word: &Vec<Letter>, a| {
                    let mut word = [&word[..], &[a]].concat();
                    rules.normalize(&mut word).map(|()| word)
                };
                match Table::new(n, Vec::new(), times) {
                    Err(Error::Limit(_)) => Ok(Compiled::Rules(rules, true)),
                    table => table.map(Compiled::Finite),
                }
            }
        })
    }

    /// Whether y = u x v for some u and v.
    pub fn has_factor(&self, y: &[Letter], x: &[Letter]) -> Result<bool> {
        self.with_table("divisibility needs", |table| table.has_factor(table.index(y)?, table.index(x)?))
    }

    fn with_table<T>(&self, what: &str, work: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
        match &*self.compiled()? {
            Compiled::Finite(table) => work(table),
            Compiled::Rules(_, true) => {
                refuse!(Limit, "{what} a table of the monoid, which would be too large")
            }
            Compiled::Rules(_, false) => {
                refuse!(
                    Infinite,
                    "where a component has both arrows and edges, {what} its monoid to be finite"
                )
            }
        }
    }
}

impl Normalizer for Completed {
    fn normalize(&self, word: &mut Vec<Letter>) -> Result<()> {
        // The identity and the generators need no completion.
        if word.len() <= 1 {
            return Ok(());
        }
        match &*self.compiled()? {
            Compiled::Finite(table) => table.index(word).map(|i| table.spell(i, word)),
            Compiled::Rules(rules, _) => rules.normalize(word),
        }
    }
}

impl Language for Completed {
    fn letters(&self) -> usize {
        self.graph.n() as usize
    }

    fn is_finite(&self) -> Result<bool> {
        if has_infinite_quotient(&self.graph)? {
            return Ok(false);
        }
        // The monoid is a quotient of the one in which each arrow is an edge.
        let both_ways = self.graph.arrows().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        let cover = Graph::checked(self.graph.n().into(), both_ways, "edge", "-")?;
        Ok(longest_length(&cover).is_some() || !matches!(*self.compiled()?, Compiled::Rules(_, false)))
    }

    fn automaton(&self) -> Result<Automaton> {
        match &*self.compiled()? {
            Compiled::Finite(table) => table.automaton(),
            Compiled::Rules(rules, _) => rules.automaton(),
        }
    }

    fn size(&self) -> Result<Option<BigUint>> {
        Ok(if let Compiled::Finite(table) = &*self.compiled()? { Some(table.len().into()) } else { None })
    }
}

impl Solver for Completed {
    fn prepare(&self) -> Result<()> {
        self.compiled().map(drop)
    }

    fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>> {
        self.with_table("a quotient needs", |table| table.quotient(table.index(y)?, table.index(x)?, side))
    }

    fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>> {
        self.with_table("descents need", |table| Ok(table.descents(table.index(x)?, side)))
    }

    /// If the powers of a word come to absorb each of its letters on both sides, that is the zero of
    /// their submonoid.
    fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>> {
        if has_infinite_quotient(&self.graph.restricted(letters))? {
            return Ok(None);
        }
        let mut power = letters.to_vec();
        for _ in 0..12 {
            power = normal(self, &power.repeat(2))?;
            let products =
                letters.iter().flat_map(|&a| [[&power[..], &[a]].concat(), [&[a], &power[..]].concat()]);
            if products
                .map(|word| Ok(normal(self, &word)? == power))
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .all(|same| same)
            {
                return Ok(Some(power));
            }
        }
        refuse!(
            Undecided,
            "no quotient rules out an idempotent with these letters, and their product's first 4096 powers are none"
        )
    }

    fn steps(&self, word: &[Letter]) -> Result<Vec<Step>> {
        let (mut moves, mut proof, mut done) = (Moves::default(), Derivation::new(&self.graph, word)?, 0);
        for (left, right) in self.graph.relations()? {
            moves.entry(left.clone()).or_default().push(right.clone());
            moves.entry(right).or_default().push(left);
        }
        // A letter at a time, so that each search is small.
        while done < proof.word.len() {
            let goal = normal(self, &proof.word[..=done])?;
            for step in derive(&moves, [&proof.word[..=done], &goal])? {
                proof.replace(step.position, step.before.len(), &step.after)?;
            }
            done = goal.len();
        }
        Ok(proof.steps)
    }

    fn is_j_trivial(&self) -> Result<bool> {
        Ok(*self
            .is_j_trivial
            .get(|| self.with_table("the check that it is J-trivial needs", Table::is_j_trivial))?)
    }
}

//! Isomorphisms of graphs, which are those of their monoids: the generators are the only elements
//! that are no product of others. Components are matched first. Within two of them petgraph searches,
//! among vertices that look alike.

use std::hash::BuildHasher;
use std::sync::Arc;

use petgraph::algo::subgraph_isomorphisms_iter;
use petgraph::graph::DiGraph;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::graph::Graph;
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// The image of each vertex, in order.
type Map = Vec<Letter>;

/// For each vertex, a hash of what it sees round it. An isomorphism that keeps the list `pinned`
/// keeps these.
fn colours(graph: &Graph, pinned: &[Letter], steps: &mut f64) -> Result<Vec<u64>> {
    if graph.n() > limits::ISOMORPHISM_VERTICES {
        refuse!(Limit, "isomorphisms are sought for up to {} generators", limits::ISOMORPHISM_VERTICES);
    }
    let mut colours = vec![0; graph.n() as usize];
    (1..).zip(pinned).for_each(|(k, &a)| colours[a as usize - 1] = k);
    let mut distinct = 0;
    loop {
        spend(steps, 4 * (colours.len() + graph.arrow_count()))?;
        let mix = |&b: &Letter| FxBuildHasher.hash_one(colours[b as usize - 1] ^ 0x9e37_79b9);
        let seen = |side: &[Letter]| side.iter().map(mix).fold(0, u64::wrapping_add);
        let refined =
            |a| FxBuildHasher.hash_one((mix(&a), seen(graph.successors(a)), seen(graph.predecessors(a))));
        colours = (1..=graph.n()).map(refined).collect();
        let now = colours.iter().collect::<FxHashSet<_>>().len();
        if now <= std::mem::replace(&mut distinct, now) {
            return Ok(colours);
        }
    }
}

/// A vertex's colour, and its place among the pinned ones, which must not depend on a hash.
type Look = (u64, usize);

/// The components of a graph, and how each vertex looks.
struct Parts<'a> {
    graph: &'a Graph,
    looks: Vec<Look>,
    /// The components, by the sorted looks of their vertices.
    alike: FxHashMap<Vec<Look>, Vec<Vec<Letter>>>,
}

impl<'a> Parts<'a> {
    fn new((graph, pinned): (&'a Graph, &[Letter]), steps: &mut f64) -> Result<Self> {
        let mut looks: Vec<Look> =
            colours(graph, pinned, steps)?.into_iter().map(|colour| (colour, 0)).collect();
        (1..).zip(pinned).for_each(|(k, &a)| looks[a as usize - 1].1 = k);
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        for component in graph.components() {
            let mut own: Vec<Look> = component.iter().map(|&a| looks[a as usize - 1]).collect();
            own.sort_unstable();
            alike.entry(own).or_default().push(component);
        }
        Ok(Self { graph, looks, alike })
    }

    fn coloured(&self, component: &[Letter]) -> Result<DiGraph<Look, ()>> {
        let (own, mut coloured) = (self.graph.restricted(component), DiGraph::new());
        memory::afford("the graph", 64.0 * own.arrow_count() as f64 + f64::from(own.n()).powi(2) / 4.0)?;
        component.iter().for_each(|&a| _ = coloured.add_node(self.looks[a as usize - 1]));
        coloured.extend_with_edges(own.arrows().map(|(a, b)| (a - 1, b - 1)));
        Ok(coloured)
    }
}

fn spend(steps: &mut f64, more: usize) -> Result<()> {
    *steps += more as f64;
    if *steps > limits::SEARCH_STEPS {
        refuse!(
            Limit,
            "the search for an isomorphism was stopped after {:.0e} steps, with no answer",
            limits::SEARCH_STEPS
        );
    }
    interrupt::tick(more)
}

fn search_connected(
    ours: &DiGraph<Look, ()>,
    theirs: &DiGraph<Look, ()>,
    steps: &mut f64,
) -> Result<Option<Vec<usize>>> {
    if ours.edge_count() != theirs.edge_count() {
        return Ok(None);
    }
    // After an error nothing matches, which ends the search.
    let (mut outcome, cost) = (Ok(()), 512 + ours.node_count() + 4 * ours.edge_count() / ours.node_count());
    let mut alike = |a: &Look, b: &Look| {
        outcome = outcome.clone().and_then(|()| spend(steps, if a == b { cost } else { 64 }));
        a == b && outcome.is_ok()
    };
    let found = subgraph_isomorphisms_iter(&ours, &theirs, &mut alike, &mut |(), ()| true)
        .and_then(|mut all| all.next());
    outcome.map(|()| found)
}

/// An isomorphism that takes the pinned vertices of one graph to those of the other.
fn search([from, to]: [(&Graph, &[Letter]); 2], steps: &mut f64) -> Result<Option<Map>> {
    if (from.0.n(), from.0.arrow_count()) != (to.0.n(), to.0.arrow_count()) {
        return Ok(None);
    }
    let (from, to) = (Parts::new(from, steps)?, Parts::new(to, steps)?);
    if !from
        .alike
        .iter()
        .all(|(looks, ours)| to.alike.get(looks).is_some_and(|theirs| theirs.len() == ours.len()))
    {
        return Ok(None);
    }
    let mut map = vec![0; from.looks.len()];
    // Being isomorphic is an equivalence, so no match is ever taken back.
    for (looks, components) in &from.alike {
        let free = &to.alike[looks];
        let mut free =
            free.iter().rev().map(|own| Ok((own, to.coloured(own)?))).collect::<Result<Vec<_>>>()?;
        'components: for component in components {
            let ours = from.coloured(component)?;
            for k in (0..free.len()).rev() {
                if let Some(images) = search_connected(&ours, &free[k].1, steps)? {
                    let vertices = free.remove(k).0;
                    component.iter().zip(images).for_each(|(&a, i)| map[a as usize - 1] = vertices[i]);
                    continue 'components;
                }
            }
            return Ok(None);
        }
    }
    Ok(Some(map))
}

pub(crate) fn isomorphism(from: &Graph, to: &Graph) -> Result<Option<Map>> {
    if from == to { Ok(Some((1..=from.n()).collect())) } else { search([(from, &[]), (to, &[])], &mut 0.0) }
}

/// The automorphisms that fix the earlier vertices of the base, one for each place that this
/// level's vertex can go to. They are found as they are needed.
#[derive(Default)]
struct Level {
    untried: Option<Vec<Letter>>,
    /// All but the identity.
    found: Vec<Map>,
    /// The one in use, counting the identity as 0.
    at: usize,
}

/// Every automorphism, the identity first. Each is a product with one factor from each level.
pub(crate) struct Automorphisms {
    graph: Arc<Graph>,
    /// Vertices that only the identity fixes all of.
    base: Vec<Letter>,
    levels: Vec<Level>,
    started: bool,
}

impl Automorphisms {
    pub fn new(graph: Arc<Graph>) -> Result<Self> {
        let mut base = Vec::new();
        loop {
            let (colours, mut firsts) = (colours(&graph, &base, &mut 0.0)?, FxHashMap::default());
            let Some(twin) = (1..).zip(colours).find_map(|(a, colour)| firsts.insert(colour, a)) else {
                break;
            };
            base.push(twin);
        }
        Ok(Self { levels: base.iter().map(|_| Level::default()).collect(), graph, base, started: false })
    }

    /// Whether level `k` has another automorphism.
    fn extend(&mut self, k: usize, steps: &mut f64) -> Result<bool> {
        let (level, own) = (&mut self.levels[k], self.base[k]);
        if level.untried.is_none() {
            let colours = colours(&self.graph, &self.base[..k], steps)?;
            let alike = |&a: &Letter| a != own && colours[a as usize - 1] == colours[own as usize - 1];
            level.untried = Some((1..=self.graph.n()).rev().filter(alike).collect());
        }
        let untried = level.untried.as_mut().expect("just made");
        while let Some(&image) = untried.last().filter(|_| level.at == level.found.len()) {
            let images = [&self.base[..k], &[image]].concat();
            level.found.extend(search([(&self.graph, &self.base[..=k]), (&self.graph, &images)], steps)?);
            untried.pop();
        }
        Ok(level.at < level.found.len())
    }

    fn advance(&mut self) -> Result<bool> {
        let mut steps = 0.0;
        for k in (0..self.levels.len()).rev() {
            if self.extend(k, &mut steps)? {
                self.levels[k].at += 1;
                self.levels[k + 1..].iter_mut().for_each(|level| level.at = 0);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Iterator for Automorphisms {
    /// An interrupt is an item, after which the iteration can go on.
    type Item = Result<Map>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.started, true) {
            match self.advance() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => return Some(Err(error)),
            }
        }
        let mut map: Map = (1..=self.graph.n()).collect();
        for level in self.levels.iter().rev().filter(|level| level.at > 0) {
            map.iter_mut().for_each(|a| *a = level.found[level.at - 1][*a as usize - 1]);
        }
        Some(Ok(map))
    }
}

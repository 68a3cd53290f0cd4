//! The automaton that accepts the shortlex words of an oriented graph.

use crate::counting::Automaton;
use crate::graph::Graph;
use crate::runtime::{Result, limits, refuse};
use crate::words::Letter;

/// A set of letters: bit a − 1 is the letter a.
pub(crate) type Set = u128;

pub(crate) const ADVICE: &str = "Equality, products and normal forms need no automaton; try a subgraph, \
                      or number the vertices so that neighbours are close";

/// Why a letter may not come next.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    /// The letters a for which no letter since the last a has an arrow into a.
    no_in: Set,
    /// The letters a that have an arrow to no letter since the last a.
    no_out: Set,
    /// The letters that would commute back past a greater letter.
    unsorted: Set,
}

pub(crate) fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

struct Sets {
    all: Set,
    heads: Vec<Set>,
    tails: Vec<Set>,
}

impl Sets {
    fn allowed(&self, state: State) -> Set {
        self.all & !(state.no_in | state.no_out | state.unsorted)
    }

    fn after(&self, state: State, a: usize) -> State {
        let own = 1 << a;
        let commuting = self.all & !(self.heads[a] | self.tails[a] | own);
        self.merged(State {
            no_in: state.no_in & !self.heads[a] | own,
            no_out: state.no_out & !self.tails[a] | own,
            unsorted: commuting & (state.unsorted | (own - 1)),
        })
    }

    /// One form for states that have the same future. A letter that can never come again is
    /// barred for both of the first reasons. Whatever lifts one of those lifts the third too.
    fn merged(&self, state: State) -> State {
        let (mut live, mut fed, mut feeding) = (0, 0, 0);
        loop {
            let hopeful = State {
                no_in: state.no_in & !fed,
                no_out: state.no_out & !feeding,
                unsorted: state.unsorted & !(fed | feeding),
            };
            let new = self.allowed(hopeful) & !live;
            if new == 0 {
                break;
            }
            live |= new;
            members(new).for_each(|a| (fed, feeding) = (fed | self.heads[a], feeding | self.tails[a]));
        }
        let (no_in, no_out) = (state.no_in | self.all & !live, state.no_out | self.all & !live);
        State { no_in, no_out, unsorted: state.unsorted & !(no_in | no_out) }
    }
}

/// K_n has too many states from this n on, however it is numbered.
const KISELMAN_TOO_LARGE: u32 = 18;

/// A number of states that the automaton surely has, to refuse it at once.
///
/// Take some neighbours of a vertex, once each and in the order of the arrows. All that were taken
/// are then barred, and the vertex can bring any other, so each subset has its own state. If no two
/// are joined, the same holds after the vertex itself.
fn least_states(graph: &Graph) -> Result<f64> {
    if graph.n() >= KISELMAN_TOO_LARGE && graph.is_tournament() && graph.all_sorted()?.is_some() {
        return Ok(f64::INFINITY);
    }
    let mut bits = 0;
    for a in 1..=graph.n() {
        let (mut around, mut apart): (Vec<_>, Vec<_>) = (graph.neighbours(a).collect(), Vec::new());
        around.sort_unstable();
        for &b in &around {
            apart.extend(apart.iter().all(|&c| graph.commute(b, c)).then_some(b));
        }
        bits = bits.max(apart.len() + 1).max(graph.sorted(&around)?.map_or(0, |all| all.len()));
    }
    Ok((bits as f64).exp2())
}

pub(crate) fn allow_vertices(graph: &Graph) -> Result<()> {
    if graph.n() > limits::AUTOMATON_VERTICES {
        refuse!(
            Limit,
            "this needs an automaton on {} vertices, and at most {} are allowed. {ADVICE}",
            graph.n(),
            limits::AUTOMATON_VERTICES
        );
    }
    Ok(())
}

pub(crate) fn build(graph: &Graph) -> Result<Automaton> {
    allow_vertices(graph)?;
    if graph.n() >= KISELMAN_TOO_LARGE {
        Automaton::allow_states(least_states(graph)?, ADVICE)?;
    }
    let set = |letters: &[Letter]| letters.iter().map(|b| 1 << (b - 1)).sum();
    let sets = Sets {
        all: (0..graph.n()).map(|a| 1 << a).sum(),
        heads: (1..=graph.n()).map(|a| set(graph.successors(a))).collect(),
        tails: (1..=graph.n()).map(|a| set(graph.predecessors(a))).collect(),
    };
    Automaton::explore(State::default(), ADVICE, |&state, edges| {
        edges.extend(members(sets.allowed(state)).map(|a| (a as Letter + 1, sets.after(state, a))));
        Ok(())
    })
}

//! A proof that two words differ: an action, in which the defining relations hold, where they lead
//! from state 0 to different places.
//!
//! The class automaton of either word is one. So is the *orbit* of any s with s u ≠ s v: the multiples
//! of s that divide s u on the left, with a sink for the rest. That is small if s is the zero of most
//! letters: in L_n and C_n it follows one strand, and in a 0-Hecke monoid one weight. And an action of
//! a quotient is one of the monoid. These take turns, as any of them may be exponential.

use crate::families::mixed::methods::classes::{ClassSearch, Meter, ROOT, Room, Stage};
use crate::families::mixed::{Mixed, unless_undecided};
use crate::graph::{Graph, Numbered, Structured, graph_of};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::{Letter, Side, content, renamed};

const WHAT: &str = "the action";
const SINK: i32 = -1;
/// The steps, of a few nanoseconds, that each method gets in each turn.
const TURNS: [usize; 5] = [1 << 18, 1 << 21, 1 << 24, 1 << 27, 1 << 30];

type Pair<'a> = [&'a [Letter]; 2];

/// An action on states, as a row for each state with a column for each of some increasing `letters`. The other
/// letters do nothing.
struct Action {
    letters: Vec<Letter>,
    rows: Vec<i32>,
}

impl Action {
    /// The part of a graph that is reached from `start`, unless it has over `most` states. `next`
    /// gets the states so far, the number of one of them, and a column.
    fn explore<T: Clone + Eq + std::hash::Hash>(
        letters: Vec<Letter>,
        start: T,
        most: usize,
        mut next: impl FnMut(&Numbered<T>, usize, usize) -> Result<Option<T>>,
    ) -> Result<Option<Self>> {
        let (mut states, mut rows) = (Numbered::starting_with(start), Vec::new());
        while rows.len() < states.values.len() * letters.len() {
            if states.values.len() > most {
                return Ok(None);
            }
            interrupt::tick(8)?;
            let target = next(&states, rows.len() / letters.len(), rows.len() % letters.len())?;
            memory::push(
                WHAT,
                &mut rows,
                target.map_or(Ok(SINK), |state| states.number(state).map(|q| q as i32))?,
            )?;
        }
        Ok(Some(Self { letters, rows }))
    }

    fn end(&self, word: &[Letter]) -> Option<usize> {
        renamed(word, &self.letters)
            .try_fold(0, |p, a| usize::try_from(self.rows[p * self.letters.len() + a as usize - 1]).ok())
    }

    /// The automaton that reads backwards what leads to `end`. Its states are sets of these states.
    fn reversed(&self, end: usize, most: usize) -> Result<Option<Self>> {
        let mut sources = Vec::new();
        memory::reserve(WHAT, &mut sources, self.rows.len())?;
        let width = self.letters.len();
        sources.extend((0..).zip(&self.rows).map(|(i, &q)| (q, (i % width) as u32, (i / width) as i32)));
        sources.sort_unstable();
        Self::explore(self.letters.clone(), vec![end as i32], most, |sets, k, a| {
            let of = |&q: &i32| {
                let later = &sources[sources.partition_point(|&entry| entry < (q, a as u32, 0))..];
                later.iter().take_while(move |entry| (entry.0, entry.1) == (q, a as u32)).map(|entry| entry.2)
            };
            let mut set: Vec<i32> = sets.values[k].iter().flat_map(of).collect();
            interrupt::tick(32 * sets.values[k].len() + 8 * set.len())?;
            set.sort_unstable();
            Ok((!set.is_empty()).then_some(set))
        })
    }

    /// The same for a graph of which these `vertices` are this one's letters.
    fn within(mut self, vertices: &[Letter]) -> Self {
        self.letters.iter_mut().for_each(|a| *a = vertices[*a as usize - 1]);
        self
    }

    fn table(&self, n: usize) -> Result<Vec<i32>> {
        let mut table = memory::zeros(WHAT, self.rows.len() / self.letters.len(), n)?;
        for ((p, row), own) in (0..).zip(table.chunks_mut(n)).zip(self.rows.chunks(self.letters.len())) {
            interrupt::tick(n)?;
            row.fill(p);
            self.letters.iter().zip(own).for_each(|(&a, &q)| row[a as usize - 1] = q);
        }
        Ok(table)
    }
}

/// The action for two words that differ, row after row, with −1 for the sink.
pub(crate) fn separate<M: Structured>(monoid: &M, u: &[Letter], v: &[Letter]) -> Result<Vec<i32>> {
    let (n, most) = (monoid.n() as usize, limits::ACTION_ENTRIES / monoid.n().max(1) as usize);
    let (letters, others) = (content(u, monoid.n()), content(v, monoid.n()));
    let lacking =
        |own: &[Letter], other: &[Letter]| own.iter().copied().find(|a| other.binary_search(a).is_err());
    if let Some(a) = lacking(&letters, &others).or(lacking(&others, &letters)) {
        return Action { letters: vec![a], rows: vec![SINK] }.table(n);
    }
    let (graph, mut quotient) = (graph_of(monoid)?, None);
    let words = if u.len() <= v.len() { [u, v] } else { [v, u] };
    for steps in TURNS {
        if let Some(action) = by_any_method(monoid, &graph, words, steps, most)? {
            return action.table(n);
        }
        if quotient.is_none() {
            quotient = interrupt::within(steps, || Mixed::separating_quotient(&graph, u, v))?;
        }
        if let Some(Some((vertices, smaller))) = &quotient {
            let [u, v] = words.map(|word| renamed(word, vertices).collect::<Vec<_>>());
            if let Some(action) = by_any_method(smaller, &*graph_of(smaller)?, [&u, &v], steps, most)? {
                return action.within(vertices).table(n);
            }
        }
    }
    refuse!(
        Limit,
        "the words differ, but no action that shows it was found within {} entries and {:.0e} steps for each method",
        limits::ACTION_ENTRIES,
        TURNS[TURNS.len() - 1] as f64
    )
}

fn by_any_method<M: Structured>(
    monoid: &M,
    graph: &Graph,
    [u, v]: Pair,
    steps: usize,
    most: usize,
) -> Result<Option<Action>> {
    // Where a normal form is a search of its own, an orbit would need too many.
    if monoid.drafts().is_none()
        && let Some(Some(Some(action))) =
            interrupt::within(steps, || unless_undecided(orbit(monoid, [u, v], most)))?
    {
        return Ok(Some(action));
    }
    for (word, side) in [(u, Side::Left), (v, Side::Left), (u, Side::Right), (v, Side::Right)] {
        if let Some(Some(action)) = interrupt::within(steps, || class(graph, word, side, most))? {
            debug_assert!(action.end(u) != action.end(v), "the words differ");
            return Ok(Some(action));
        }
    }
    Ok(None)
}

fn orbit<M: Structured>(monoid: &M, [u, v]: Pair, most: usize) -> Result<Option<Action>> {
    let (letters, x, y) = (content(u, monoid.n()), monoid.evaluate(u)?, monoid.evaluate(v)?);
    let (mut absorbed, mut start) = (Vec::new(), monoid.identity());
    for &a in &letters {
        absorbed.push(a);
        interrupt::tick(8 * monoid.weight(&x))?;
        match monoid.zero_of(&absorbed)? {
            Some(zero) if monoid.multiply(&zero, &x)? != monoid.multiply(&zero, &y)? => start = zero,
            _ => drop(absorbed.pop()),
        }
    }
    let end = monoid.multiply(&start, &x)?;
    let generators = letters.iter().map(|&a| monoid.evaluate(&[a])).collect::<Result<Vec<_>>>()?;
    Action::explore(letters, start, most, |states, k, a| {
        interrupt::tick(64 + monoid.weight(&states.values[k]))?;
        let product = monoid.multiply(&states.values[k], &generators[a])?;
        let stays = states.get(&product).is_some() || monoid.divide(&end, &product, Side::Left)?.is_some();
        Ok(stays.then_some(product))
    })
}

/// The class automaton of `word`, found from this `side`.
fn class(graph: &Graph, word: &[Letter], side: Side, most: usize) -> Result<Option<Action>> {
    let letters = content(word, graph.n());
    if letters.len() > ClassSearch::LETTERS {
        return Ok(None);
    }
    let mut own: Vec<Letter> = renamed(word, &letters).collect();
    if side == Side::Right {
        own.reverse();
    }
    interrupt::tick(letters.len().pow(2))?;
    let mut search = ClassSearch::new(&graph.restricted(&letters), own, side == Side::Right)?;
    let rows = limits::ACTION_ENTRIES / letters.len();
    if search.run(&mut Meter::default(), u64::MAX, Room { states: rows, rows: 4 * rows })? != Stage::Closed {
        return Ok(None);
    }
    let action = Action::explore(letters, ROOT, most, |states, k, a| {
        Ok(Some(search.next(states.values[k], a)).filter(|&q| q != 0))
    })?;
    let Some(action) = action.as_ref().filter(|_| side == Side::Right) else { return Ok(action) };
    let backwards: Vec<Letter> = word.iter().rev().copied().collect();
    action.reversed(action.end(&backwards).expect("a class has its word"), most)
}

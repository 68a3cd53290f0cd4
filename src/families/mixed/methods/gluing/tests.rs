//! Gluing alone, with no scheduler, against the table of the whole monoid and against the tables of divisors.

use super::super::search::{SearchKind, Searching};
use super::*;
use crate::families::mixed::scheduler::whole::Goal;
use crate::families::mixed::{Mixed, Pairs};

/// For each pair of vertices a < b: 0 for no link, 1 for a → b, 2 for b → a, and 3 for an edge.
fn monoid(n: u32, link: impl Fn(u32, u32) -> u32) -> Mixed {
    let (mut arrows, mut edges) = (Pairs::new(), Pairs::new());
    for (a, b) in (0..n).flat_map(|b| (0..b).map(move |a| (a, b))) {
        match link(a, b) {
            1 => arrows.push((a + 1, b + 1)),
            2 => arrows.push((b + 1, a + 1)),
            3 => edges.push((a + 1, b + 1)),
            _ => {}
        }
    }
    Mixed::new(n.into(), arrows, edges).unwrap()
}

/// The one component of a connected graph that has an edge and a bridge.
fn with_a_bridge(monoid: &Mixed) -> Option<&Component> {
    let component = monoid.components().next().filter(|component| component.graph.n() == monoid.n())?;
    component.pieces(Side::Left).unwrap().map(|_| &**component)
}

/// What a `method` answers within that many `turns`, which are short, so that it is paused anywhere.
fn alone<'a>(
    mut method: impl WordMethod<'a>,
    component: &Component,
    asked: Asked<'a>,
    turns: usize,
) -> Option<Answer> {
    let mut meter = Meter::default();
    let stages = (0..turns).map(|_| method.take_turn(component, &asked, &mut meter, 200).unwrap());
    let is_closed = stages.into_iter().find(|&stage| stage != Stage::Paused) == Some(Stage::Closed);
    is_closed.then(|| method.answer(&asked).unwrap())
}

fn glued(component: &Component, asked: Asked) -> Option<Answer> {
    alone(Gluing::new(component, asked).unwrap().unwrap(), component, asked, 2000)
}

fn permutations(n: u32) -> Vec<Vec<u32>> {
    let longer =
        |shorter: Vec<u32>| (0..n as usize).map(move |k| [&shorter[..k], &[n - 1], &shorter[k..]].concat());
    if n == 0 { vec![vec![]] } else { permutations(n - 1).into_iter().flat_map(longer).collect() }
}

#[test]
fn every_product_is_right_in_every_finite_graph_on_up_to_five_vertices() {
    let (mut rng, mut graphs) = (fastrand::Rng::with_seed(0), 0);
    for n in 3..=5 {
        let (orders, pairs) =
            (permutations(n), Vec::from_iter((0..n).flat_map(|b| (0..b).map(move |a| (a, b)))));
        for code in 0..1u32 << (n * (n - 1)) {
            let digit = |a: u32, b: u32| code >> (b * (b - 1) + 2 * a) & 3;
            let link = |order: &[u32], a: u32, b: u32| match (order[a as usize], order[b as usize]) {
                (a, b) if a < b => digit(a, b),
                (a, b) => [0, 2, 1, 3][digit(b, a) as usize],
            };
            // Of the isomorphic graphs only the least is taken, and is then numbered at random.
            let is_less = |order: &Vec<u32>| {
                pairs.iter().map(|&(a, b)| link(order, a, b)).lt(pairs.iter().map(|&(a, b)| digit(a, b)))
            };
            if orders.iter().any(is_less) {
                continue;
            }
            let order = &orders[rng.usize(..orders.len())];
            let monoid = monoid(n, |a, b| link(order, a, b));
            let Some(component) = with_a_bridge(&monoid).filter(|_| monoid.is_finite().unwrap()) else {
                continue;
            };
            component.reach(Goal::Table, "the table").unwrap();
            let (table, [mut word, mut product]) = (component.table().unwrap(), [Vec::new(), Vec::new()]);
            for (x, a) in (0..table.len() as u32).flat_map(|x| (1..=n).map(move |a| (x, a))) {
                table.spell(x, &mut word);
                word.push(a);
                table.spell(table.step(x, a).unwrap(), &mut product);
                let found = glued(component, Asked::NormalForm(&word)).and_then(Answer::letters);
                assert_eq!(found.as_ref(), Some(&product), "{word:?} in {monoid}");
            }
            graphs += 1;
        }
    }
    assert_eq!(graphs, 357);
}

#[test]
fn answers_are_those_of_the_tables_of_divisors_on_six_to_nine_vertices() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(1), [0; 4]);
    for _ in 0..600 {
        // A random tree, with a few more links.
        let n = rng.u32(6..=9);
        let (mut order, mut links) = (Vec::from_iter(0..n as usize), [[0; 9]; 9]);
        rng.shuffle(&mut order);
        for k in (1..n as usize).chain((0..rng.usize(..3)).map(|extra| n as usize - 1 - extra)) {
            let (a, b) = (order[rng.usize(..k)], order[k]);
            links[a.min(b)][a.max(b)] = rng.u32(1..=3);
        }
        let monoid = monoid(n, |a, b| links[a as usize][b as usize]);
        // With this budget no study makes the table of the whole monoid.
        monoid.set_budget(20_000);
        let Some(component) = with_a_bridge(&monoid) else { continue };
        let word = Vec::from_iter((0..rng.usize(5..40)).map(|_| rng.u32(1..=n)));
        let mut compare = |kind: usize, asked: Asked| {
            let table = Searching::new(SearchKind::Divisors, asked.starts()[0]);
            let (ours, theirs) = (glued(component, asked)?, alone(table, component, asked, 2000)?);
            compared[kind] += 1;
            let letters = |answer| {
                if let Answer::Truth(truth) = answer { truth.then(Vec::new) } else { answer.letters() }
            };
            let ours = letters(ours);
            assert_eq!(ours, letters(theirs), "question {kind} about {word:?} in {monoid}");
            ours
        };
        let Some(y) = compare(0, Asked::NormalForm(&word)) else { continue };
        for side in [Side::Left, Side::Right] {
            compare(1, Asked::Descents(&y, side));
            let (cut, mut other) = (rng.usize(1..word.len()), word.clone());
            other.swap(cut - 1, cut);
            compare(2, Asked::Equality([&y, &other]));
            for part in [&word[..cut], &word[cut..], &y[..cut.min(y.len())], &y[cut.min(y.len())..]] {
                if let Some(x) = glued(component, Asked::NormalForm(part)).and_then(Answer::letters) {
                    compare(3, Asked::Quotient { y: &y, x: &x, side });
                }
            }
        }
    }
    assert!(compared.iter().all(|&count| count > 400), "{compared:?}");
}

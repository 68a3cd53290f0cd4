//! Each method alone: against the others, and on graphs with one kind, where the answer is known.

use super::Component;
use crate::counting::Census;
use crate::families::mixed::block::normal;
use crate::families::mixed::methods::classes::{ClassSearch, Meter, ROOT, Room, Stage};
use crate::families::mixed::methods::enumeration::Enumeration;
use crate::families::mixed::methods::infinite_order::{Order, order, turned_round};
use crate::families::mixed::methods::search::{Search, SearchKind};
use crate::families::mixed::scheduler::asking::Turn;
use crate::families::mixed::scheduler::budget::Budget;
use crate::families::mixed::scheduler::turns::Moment;
use crate::families::mixed::scheduler::whole::Goal;
use crate::families::mixed::{Mixed, Pairs};
use crate::graph::{HeckeKiselman, Structured};
use crate::words::{Letter, Monoid, Side};

fn search(method: SearchKind, monoid: &Mixed, start: (&[Letter], Side), steps: u64) -> (Search, Stage) {
    let budget = Budget::new(None);
    let mut search = Search::new(method, &monoid.graph, start, &budget).unwrap().unwrap();
    // Short turns, so that it is paused anywhere.
    let mut meter = Meter::default();
    let stage = (0..steps / 100)
        .map(|_| search.run(&mut meter, 100, &budget).unwrap())
        .find(|&stage| stage != Stage::Paused);
    (search, stage.unwrap_or(Stage::Paused))
}

fn random_word(rng: &mut fastrand::Rng, n: u32, most: usize) -> Vec<Letter> {
    (0..rng.usize(1..most)).map(|_| rng.u32(1..=n)).collect()
}

/// Random graphs that may have both kinds.
fn mixtures(count: usize) -> impl Iterator<Item = Mixed> {
    let mut rng = fastrand::Rng::with_seed(2);
    (0..count).map(move |_| {
        let (n, mut arrows, mut edges) = (rng.u32(3..=5), Vec::new(), Vec::new());
        for (a, b) in (1..=n).flat_map(|a| (1..a).map(move |b| (a, b))) {
            match rng.u8(..4) {
                0 => arrows.push((a, b)),
                1 => arrows.push((b, a)),
                2 => edges.push((a, b)),
                _ => {}
            }
        }
        Mixed::new(n.into(), arrows, edges).unwrap()
    })
}

/// Random graphs with arrows alone, and with edges alone, in turn.
fn monoids(count: usize) -> impl Iterator<Item = Mixed> {
    let mut rng = fastrand::Rng::with_seed(0);
    (0..count).map(move |k| {
        let n = rng.u32(1..=5);
        let mut pairs: Pairs = (1..=n).flat_map(|a| (1..a).map(move |b| (a, b))).collect();
        pairs.retain(|_| rng.u8(..5) < 3 - k as u8 % 2);
        pairs.iter_mut().filter(|_| rng.bool()).for_each(|pair| *pair = (pair.1, pair.0));
        let (arrows, edges) = if k % 2 == 0 { (pairs, Vec::new()) } else { (Vec::new(), pairs) };
        Mixed::new(n.into(), arrows, edges).unwrap()
    })
}

#[test]
fn tables_and_class_automata_agree_with_oriented_and_hecke() {
    let mut rng = fastrand::Rng::with_seed(1);
    for monoid in monoids(400) {
        for (side, method) in [Side::Left, Side::Right]
            .into_iter()
            .flat_map(|side| SearchKind::ALL.repeat(2).into_iter().map(move |method| (side, method)))
        {
            let [word, factor] = [24, 4].map(|most| random_word(&mut rng, monoid.n(), most));
            let (y, x) = (monoid.evaluate(&word).unwrap(), monoid.evaluate(&factor).unwrap());
            let (found, stage) = search(method, &monoid, (&word, side), 1 << 26);
            assert_eq!(stage, Stage::Closed, "{monoid} {word:?} {method:?}");
            let divisors = found.divisors().unwrap();
            assert_eq!(divisors.least().unwrap(), y.letters(), "{monoid} {word:?} {side:?}");
            assert!(found.reads(y.letters()) && found.reads(&factor) == (x == y));
            for end in [Side::Left, Side::Right] {
                assert_eq!(divisors.descents(end).unwrap(), monoid.descents(&y, end).unwrap());
            }
            let quotient = monoid.divide(&y, &x, side).unwrap();
            assert_eq!(
                divisors.quotient(&factor).unwrap().map(|z| z.len()),
                quotient.map(|z| z.letters().len())
            );
        }
    }
}

#[test]
fn the_enumeration_and_the_weights_agree_with_oriented_and_hecke() {
    for monoid in monoids(300) {
        let (meter, size) = (&mut Meter::default(), monoid.census().unwrap().size().unwrap());
        let mut enumeration = Enumeration::new(&monoid.graph).unwrap();
        let is_closed = enumeration.run(meter, u64::MAX, 10_000).unwrap() == Stage::Closed;
        assert_eq!(is_closed.then(|| enumeration.table().unwrap().len().into()), size, "{monoid}");
        let word = monoid.explain_infinite().unwrap().map_or((1..=monoid.n()).collect(), |proof| proof.word);
        match order(&monoid.graph, &word, 10_000, meter).unwrap() {
            Order::Infinite(_) => assert!(size.is_none(), "{monoid}"),
            Order::Collapsed => assert!(size.is_some(), "{monoid}"),
            Order::Unknown => panic!("{monoid} {word:?}"),
        }
    }
}

#[test]
fn a_class_automaton_has_the_language_of_the_table() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(3), 0);
    for (monoid, side) in mixtures(600).zip([Side::Left, Side::Right].into_iter().cycle()) {
        let word = random_word(&mut rng, monoid.n(), 30);
        let [(table, Stage::Closed), (class, Stage::Closed)] =
            SearchKind::ALL.map(|method| search(method, &monoid, (&word, side), 1 << 18))
        else {
            continue;
        };
        // Side by side, both must stay alive together and end together.
        let [table, class] = [table, class].map(|search| search.divisors().unwrap().class(side).unwrap());
        let (mut seen, mut waiting) = (std::collections::HashMap::from([(0, 0)]), vec![(0, 0)]);
        while let Some((p, q)) = waiting.pop() {
            for column in 0..table.letters().len() {
                let (p, q) = (table.step(p, column), class.step(q, column));
                assert_eq!(p.is_some(), q.is_some(), "{monoid} {word:?}");
                let Some((p, q)) = p.zip(q) else { continue };
                match seen.insert(p, q) {
                    None => waiting.push((p, q)),
                    Some(other) => assert_eq!(other, q, "{monoid} {word:?}"),
                }
            }
        }
        assert_eq!(table.counts(word.len() + 2, true), class.counts(word.len() + 2, true));
        compared += 1;
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn freeing_garbage_changes_no_class() {
    let monoid = Mixed::new(4, vec![(1, 2), (2, 3), (3, 1)], vec![(3, 4)]).unwrap();
    let mut rng = fastrand::Rng::with_seed(4);
    let word: Vec<Letter> = (0..3000).map(|_| rng.u32(1..=4)).collect();
    let [tight, roomy] = [7000, 1 << 24].map(|rows| {
        let mut class = ClassSearch::new(&monoid.graph, word.clone(), false).unwrap();
        assert_eq!(
            class.run(&mut Meter::default(), u64::MAX, Room { states: 1 << 20, rows }),
            Ok(Stage::Closed)
        );
        class
    });
    assert!(tight.size() <= 7000 && roomy.size() > 8000, "{} {}", tight.size(), roomy.size());
    let table = |class: &ClassSearch| {
        let (table, _) = super::ShortlexTable::new(4, 1, usize::MAX, |p, a| class.next(p, a)).unwrap();
        (0..4 * table.len() as u32).map(|i| table.step(i / 4, i % 4 + 1)).collect::<Vec<_>>()
    };
    assert_eq!(table(&tight), table(&roomy));
    assert_eq!(word.iter().fold(ROOT, |p, &a| tight.next(p, a as usize - 1)), tight.end());
}

/// Tables that are cut short give poor bounds, so that each reason for an exclusion is needed.
#[test]
fn exclusion_finds_the_normal_form_or_nothing() {
    let (mut rng, mut found, mut bettered) = (fastrand::Rng::with_seed(5), 0, 0);
    for monoid in
        mixtures(1500).filter(|monoid| monoid.n() == 4 && monoid.components().any(|part| part.n() == 4))
    {
        let fresh = || {
            Component::new(monoid.graph.restricted(&[1, 2, 3, 4]), vec![1, 2, 3, 4], Budget::new(None).into())
        };
        let (whole, component) = (fresh(), fresh());
        if !whole.study_aside(Goal::Table, 1 << 16).unwrap() {
            continue;
        }
        for _ in 0..4 {
            let mut word = [random_word(&mut rng, 4, 5), vec![1, 2, 3, 4]].concat();
            rng.shuffle(&mut word);
            let table = search(SearchKind::Divisors, &monoid, (&word, Side::Left), 0).0;
            let turn = Turn { moment: Moment::Between, steps: 1 << rng.u32(12..20), searches: &[&table] };
            if let Some(least) = component.first_equal(&word, turn, &mut Meter::default()).unwrap() {
                assert_eq!(least, normal(&whole, &word).unwrap(), "{monoid} {word:?}");
                (found, bettered) = (found + 1, bettered + usize::from(least != word));
            }
        }
    }
    assert!(found > 100 && bettered > 50 && bettered < found, "{found} {bettered}");
}

#[test]
fn a_proof_for_the_opposite_monoid_turns_round() {
    let mut turned = 0;
    for monoid in mixtures(200) {
        let (n, Some(proof)) = (monoid.n() as usize, monoid.explain_infinite().unwrap()) else { continue };
        let Some(proof) = turned_round(&proof, n, 1000, &mut Meter::default()).unwrap() else { continue };
        let act = |p: usize, word: Vec<Letter>| {
            word.into_iter().try_fold((p, 0), |(p, k), a| {
                let entry = p * n + a as usize - 1;
                Some((usize::try_from(proof.targets[entry]).ok()?, k + proof.weights[entry]))
            })
        };
        assert_eq!(act(0, proof.word.clone()), Some((0, 1)), "{monoid}");
        for (left, right) in monoid.graph.relations().unwrap() {
            for p in 0..proof.targets.len() / n {
                assert_eq!(
                    act(p, left.iter().rev().copied().collect()),
                    act(p, right.iter().rev().copied().collect()),
                    "{monoid}"
                );
            }
        }
        turned += 1;
    }
    assert!(turned > 50, "{turned}");
}

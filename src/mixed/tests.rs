//! The closure and the enumeration on graphs with one kind, where other methods know the answer.

use super::closure::Stage;
use super::divisors::Attempt;
use super::effort::{Effort, Meter};
use super::enumeration::Enumeration;
use super::growth::{Order, order};
use super::*;
use crate::counting::Census;
use crate::graph::Structured;
use crate::words::Side;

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
fn the_divisors_of_a_word_agree_with_oriented_and_hecke() {
    let (mut rng, effort) = (fastrand::Rng::with_seed(1), Effort::new(None));
    for monoid in monoids(400) {
        for side in [Side::Left, Side::Right].repeat(4) {
            let mut random =
                |most| (0..rng.usize(1..most)).map(|_| rng.u32(1..=monoid.n())).collect::<Vec<_>>();
            let (word, factor) = (random(24), random(4));
            let (y, x) = (monoid.evaluate(&word).unwrap(), monoid.evaluate(&factor).unwrap());
            let mut attempt =
                Attempt::new(&monoid.graph, &word, side, |n| effort.for_words(n)).unwrap().unwrap();
            assert_eq!(
                attempt.run(&mut Meter::new(&effort), 1 << 26).unwrap(),
                Stage::Closed,
                "{monoid} {word:?}"
            );
            let divisors = attempt.divisors().unwrap();
            assert_eq!(divisors.least().unwrap(), y.letters(), "{monoid} {word:?} {side:?}");
            assert!(attempt.reads(y.letters()) && attempt.reads(&factor) == (x == y));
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
    let effort = Effort::new(None);
    for monoid in monoids(300) {
        let (meter, size) = (&mut Meter::new(&effort), monoid.census().unwrap().size().unwrap());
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

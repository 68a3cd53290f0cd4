//! The crate as an outsider uses it.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;

#[path = "api/structure.rs"]
mod structure;

use hkmonoid::*;

/// The message of an `outcome` that must be an error of this `kind`.
#[track_caller]
fn refusal<T: Debug>(kind: fn(String) -> Error, outcome: Result<T>) -> String {
    let error = outcome.unwrap_err();
    assert_eq!(error, kind(error.to_string()));
    error.to_string()
}

/// A monoid with 17 elements, whose graph is connected and has an arrow and an edge.
fn small_mixed() -> Result<Mixed> {
    Mixed::new(3, vec![(1, 3)], vec![(2, 3)])
}

fn numbers(values: &[u64]) -> Vec<BigUint> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn sizes_are_the_known_ones() -> Result<()> {
    // OEIS A125625.
    for (n, size) in (0..).zip(numbers(&[1, 2, 5, 18, 115, 1710, 83973, 22263378, 64146328635])) {
        assert_eq!(Oriented::kiselman(n)?.size()?, Some(size));
    }
    // Paths whose arrows alternate have Fibonacci numbers (Forsberg, arXiv:1205.0676).
    for (n, size) in (1..).zip(numbers(&[2, 5, 13, 34, 89, 233, 610])) {
        let arrows = (1..n).map(|a| if a % 2 == 1 { (a, a + 1) } else { (a + 1, a) }).collect();
        assert_eq!(Oriented::new(n.into(), arrows)?.size()?, Some(size));
    }
    // Computed with libsemigroups 1.4.4.
    assert_eq!(small_mixed()?.size()?, Some(17u32.into()));
    assert_eq!(Mixed::new(4, vec![(1, 4)], vec![(2, 4), (3, 4)])?.size()?, Some(85u32.into()));
    assert_eq!(WebMonoid::circular(3)?.size()?, None);
    Ok(())
}

#[test]
fn counts_by_length_are_the_known_ones() -> Result<()> {
    fn check(monoid: &impl Family, is_finite: bool, counts: &[u64]) -> Result<()> {
        let census = monoid.census()?;
        assert_eq!((census.is_finite(), census.counts(counts.len() - 1)?), (is_finite, numbers(counts)));
        Ok(())
    }
    // OEIS A140717.
    let (path, counts) = (vec![(1, 2), (2, 3), (3, 4)], [1, 4, 9, 12, 10, 4, 2]);
    check(&WebMonoid::linear(4)?, true, &counts)?;
    check(&Oriented::new(4, path.clone())?, true, &counts)?;
    check(&Mixed::new(4, path, vec![])?, true, &counts)?;
    // Not published: computed from normal words, and again from 321-avoiding affine permutations.
    check(&WebMonoid::circular(4)?, false, &[1, 4, 10, 16, 18, 16, 18, 16, 18])?;
    // Not published: computed from left divisors, and again from unfinished Knuth–Bendix rules.
    let tailed = Mixed::new(5, vec![(1, 2), (2, 3), (3, 1), (3, 4)], vec![(4, 5)])?;
    check(&tailed, false, &[1, 5, 15, 31, 50, 68, 84, 102, 120, 140])
}

#[test]
fn the_zero_of_a_path_of_edges_has_the_known_number_of_words() -> Result<()> {
    // OEIS A005118.
    for (n, count) in (1..).zip([1, 2, 16, 768]) {
        let monoid = Mixed::new(n.into(), vec![], (1..n).map(|a| (a, a + 1)).collect())?;
        assert_eq!(monoid.reduced_words(&monoid.zero()?.unwrap())?.count(), count);
    }
    assert_eq!(WebMonoid::circular(3)?.zero()?, None);
    assert_eq!(Mixed::new(3, vec![], vec![(1, 2), (2, 3), (1, 3)])?.zero()?, None);
    Ok(())
}

#[test]
fn every_family_agrees_with_its_own_products() -> Result<()> {
    fn check<M: Family>(monoid: &M) -> Result<()> {
        let (census, size) = (monoid.census()?, u32::try_from(monoid.size()?.unwrap()).unwrap());
        let all = (0..size).map(|i| census.nth(&i.into())).collect::<Result<Vec<_>>>()?;
        let times = |x: &M::Element, y: &M::Element| monoid.multiply(x, y).unwrap();
        let (zero, generators) = (monoid.zero()?.unwrap(), monoid.generators()?);
        assert_eq!(generators.len(), monoid.n() as usize);
        for x in &all {
            assert_eq!([&times(x, &zero), &times(&zero, x)], [&zero; 2]);
            let mut walker = monoid.walker(x, true)?;
            for (a, generator) in (1..).zip(&generators) {
                walker.push(a)?;
                assert_eq!((walker.element()?, walker.undo()?), (times(x, generator), a));
            }
            let ideal: HashSet<_> =
                all.iter().flat_map(|u| all.iter().map(|v| times(&times(u, x), v))).collect();
            for y in &all {
                assert_eq!(monoid.is_factor(x, y)?, ideal.contains(y));
                for side in [Side::Left, Side::Right] {
                    let fits =
                        |z: &&M::Element| *y == if side == Side::Left { times(x, z) } else { times(z, x) };
                    let shortest = all.iter().filter(fits).map(|z| monoid.length(z)).min();
                    let quotient = monoid.divide(y, x, side)?;
                    assert_eq!(quotient.as_ref().filter(fits), quotient.as_ref());
                    assert_eq!(quotient.map(|z| monoid.length(&z)), shortest);
                }
            }
        }
        Ok(())
    }
    check(&WebMonoid::linear(0)?)?;
    check(&WebMonoid::linear(3)?)?;
    check(&Oriented::kiselman(0)?)?;
    check(&Oriented::kiselman(3)?)?;
    check(&Mixed::new(0, vec![], vec![])?)?;
    check(&Mixed::new(3, vec![], vec![(1, 2), (2, 3)])?)?;
    check(&small_mixed()?)
}

#[test]
fn a_census_is_refused_until_finiteness_is_decided() -> Result<()> {
    let hard = Mixed::new(4, vec![(1, 4), (4, 2), (4, 3)], vec![(2, 3)])?;
    hard.set_budget(1);
    refusal(Error::Undecided, Family::census(&hard));
    hard.set_budget(limits::BUDGET);
    assert!(Family::census(&hard)?.is_finite());
    Ok(())
}

#[test]
fn too_many_generators_to_list_are_refused() -> Result<()> {
    let message = refusal(Error::Limit, WebMonoid::linear(limits::GENERATORS.into())?.generators());
    assert!(message.starts_with("the generators would take"), "{message}");
    Ok(())
}

/// A method of a family's own type goes before one of a trait, so each must mean the same as its namesake.
#[test]
fn the_methods_of_the_types_agree_with_the_trait() -> Result<()> {
    let (l3, k3, mixed) = (WebMonoid::linear(3)?, Oriented::kiselman(3)?, small_mixed()?);
    let (y, x) = (l3.parse("1 2 3")?, l3.parse("1")?);
    assert_eq!(l3.quotient(&y, &x, Side::Left), l3.divide(&y, &x, Side::Left)?);
    let (y, x) = (k3.parse("1 2 3")?, k3.parse("3")?);
    assert_eq!(k3.quotient(&y, &x, Side::Right)?, k3.divide(&y, &x, Side::Right)?);
    assert_eq!(k3.walker(&x, false)?.element()?, x);
    assert_eq!(WebCensus::new(l3).size()?, l3.size()?);
    assert_eq!(OrientedCensus::new(&k3)?.size()?, k3.size()?);
    assert_eq!(mixed.census()?.size()?, mixed.size()?);
    Ok(())
}

#[test]
fn a_neighbour_is_listed_once() -> Result<()> {
    let graph = Mixed::new(5, vec![(2, 4), (1, 2)], vec![(2, 3)])?.graph();
    assert_eq!(graph.neighbours(2).collect::<Vec<_>>(), [3, 4, 1]);
    assert_eq!(graph.neighbours(3).collect::<Vec<_>>(), [2]);
    Ok(())
}

const NO_LETTERS: [Letter; 4] = [0, 4, 99, Letter::MAX];

#[test]
fn a_letter_that_does_not_exist_is_refused() -> Result<()> {
    fn check(monoid: &impl HeckeKiselman, a: Letter) {
        let messages = [
            refusal(Error::Word, monoid.explain(&[a], &[a])),
            refusal(Error::Word, monoid.explain(&[1], &[a])),
            refusal(Error::Word, monoid.evaluate(&[a]).map(drop)),
            refusal(Error::Word, Free(monoid).evaluate(&[a])),
            refusal(Error::Word, Free(monoid).power(&vec![a], &2u32.into())),
        ];
        for message in messages {
            assert!(message.starts_with(&format!("letter {a} at position 0 ")), "{message}");
        }
        assert_eq!(monoid.explain(&[1, 2], &[1, 2]), Ok(Some(Vec::new())));
    }
    let (l3, mixed) = (WebMonoid::linear(3)?, small_mixed()?);
    for a in NO_LETTERS {
        check(&mixed, a);
        check(&l3, a);
        check(&Oriented::kiselman(3)?, a);
        refusal(Error::Word, mixed.equal(&[a], &[a]));
        refusal(Error::Word, mixed.walker(&mixed.identity(), false)?.push(a));
        refusal(Error::Word, Diagram::new(l3, vec![a], 0));
        refusal(Error::Word, TableChain::new(1, vec![vec![[0, 0]]])?.act(&l3, &[a], &mut [0; 4]));
    }
    Ok(())
}

#[test]
fn a_vertex_that_does_not_exist_has_no_arrows() -> Result<()> {
    let graph = small_mixed()?.graph();
    for a in NO_LETTERS {
        assert!(graph.successors(a).is_empty() && graph.predecessors(a).is_empty());
        assert_eq!(graph.neighbours(a).next(), None);
        assert!(!graph.has_arrow(a, 1) && !graph.commute(a, 1) && !graph.commute(1, a));
    }
    assert!(graph.commute(1, 2));
    Ok(())
}

#[test]
fn the_interrupt_hook_is_heard_in_a_pool_of_the_caller() -> Result<()> {
    // The hook serves the whole process, so it must not stop the threads of the other tests.
    thread_local!(static SHOULD_STOP: Cell<bool> = const { Cell::new(false) });
    set_interrupt_hook(|| SHOULD_STOP.get());
    let (k3, word) = (Oriented::kiselman(3)?, vec![1u8; 1 << 20]);
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let outcome = pool.install(|| {
        SHOULD_STOP.set(true);
        k3.evaluate(&word)
    });
    assert_eq!(outcome, Err(Error::Interrupted));
    Ok(())
}

#[test]
fn advice_is_written_in_rust() -> Result<()> {
    let hard = Mixed::new(4, vec![(1, 4), (4, 2), (4, 3)], vec![(2, 3)])?;
    hard.set_budget(1);
    let cycle = Oriented::new(3, vec![(1, 2), (2, 3), (3, 1)])?;
    let endings = [
        (refusal(Error::Undecided, hard.census().and_then(|census| census.size())), "call set_budget(10000)"),
        (refusal(Error::Invalid, Oriented::new(2, vec![(1, 2), (2, 1)])), "use Mixed"),
        (
            refusal(Error::Limit, cycle.power(&cycle.parse("1 2 3")?, &u64::MAX.into())),
            "WebMonoid::circular(3) holds any power: number these letters along their cycle, and read the word there",
        ),
        (refusal(Error::Word, cycle.parse("abc")), "a Spelling that has Alphabet::new(\"abc\", 3)."),
        (refusal(Error::Word, cycle.parse("stu")), "Alphabet::new(\"...\", 3) with all 3 in order."),
    ];
    let wrong: Vec<_> = endings.iter().filter(|(message, ending)| !message.ends_with(ending)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    Ok(())
}

#[test]
fn values_can_be_keys() -> Result<()> {
    /// `make` must give one value for each argument, and different values for 2 and 3.
    #[track_caller]
    fn check<T: Debug + Eq + Hash>(make: impl Fn(u32) -> Result<T>) {
        let set: HashSet<T> = [2, 3, 2, 3].map(|k| make(k).unwrap()).into();
        assert_eq!(set.len(), 2, "{set:?}");
    }
    let (l3, c3) = (WebMonoid::linear(3)?, WebMonoid::circular(3)?);
    check(|k| Oriented::kiselman(k.into()));
    check(|k| Mixed::new(3, vec![], vec![(1, k)]));
    check(|k| WebCensus::new(WebMonoid::linear(k.into())?).series());
    check(|k| WebMonoid::circular(u64::from(k) + 1)?.explain_infinite());
    check(|k| l3.explain(&[k, k], &[k]));
    check(|k| TableChain::new(1, vec![vec![[0, 0]]; k as usize]));
    check(|k| Diagram::new(c3, vec![k, k], 0)?.bigons());
    check(|k| Diagram::new(c3, vec![1; k as usize], 0)?.disentangle());
    check(|k| Diagram::new(c3, vec![k], 0)?.straight_crossings());
    check(|k| Ok(WebMonoid::circular(k.into())));
    check(|k| Ok(if k == 2 { Side::Left } else { Side::Right }));
    check(|k| {
        let mut spelling = text::Spelling::default();
        spelling.alphabet = Some(text::Alphabet::new(if k == 2 { "ab" } else { "ba" }, 2)?);
        Ok(spelling)
    });
    Ok(())
}

#[test]
fn debug_shows_the_graph_and_not_its_tables() -> Result<()> {
    assert_eq!(
        format!("{:?}", small_mixed()?),
        "Mixed { graph: Graph { n: 3, arrows: [(1, 3), (2, 3), (3, 2)] }, budget: 1000000, .. }"
    );
    Ok(())
}

#[test]
fn the_greatest_length_is_counted_or_refused() -> Result<()> {
    fn finite(monoid: &impl Family) -> Result<()> {
        let (census, size) = (monoid.census()?, monoid.size()?.unwrap());
        assert_eq!(census.counts(usize::MAX)?, monoid.census()?.counts(100)?);
        assert_eq!(census.count(&usize::MAX.into())?, BigUint::ZERO);
        let ball = cayley_graph(monoid, &census, Side::Right, Some(usize::MAX))?;
        assert_eq!(BigUint::from(ball.len()), size * monoid.n());
        Ok(())
    }
    fn infinite(monoid: &impl Family) -> Result<()> {
        let census = monoid.census()?;
        refusal(Error::Limit, census.counts(usize::MAX));
        refusal(Error::Limit, cayley_graph(monoid, &census, Side::Right, Some(usize::MAX)));
        Ok(())
    }
    finite(&Oriented::kiselman(3)?)?;
    finite(&WebMonoid::linear(3)?)?;
    finite(&Mixed::new(3, vec![], vec![(1, 2), (2, 3)])?)?;
    finite(&small_mixed()?)?;
    let cycle = vec![(1, 2), (2, 3), (3, 1)];
    infinite(&WebMonoid::circular(3)?)?;
    infinite(&Oriented::new(4, [&cycle[..], &[(3, 4)]].concat())?)?;
    infinite(&Mixed::new(3, vec![], cycle)?)
}

#[test]
fn a_position_in_a_message_does_not_wrap() -> Result<()> {
    let (k3, last) = (Oriented::kiselman(3)?, u64::MAX);
    let message = refusal(Error::Word, k3.reader(false).push(&[1u8, 9], Numbering::OneBased, last));
    assert!(message.starts_with(&format!("letter 9 at position {last} ")), "{message}");
    let mut spelling = text::Spelling::default();
    spelling.indent = last;
    assert_eq!(text::parse(&k3, "x1 x2", &spelling), k3.parse("x1 x2"));
    let message = refusal(Error::Word, text::parse(&k3, "x1 )", &spelling));
    assert!(message.starts_with(&format!("column {last}: ")), "{message}");
    Ok(())
}

//! The crate as an outsider uses it.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;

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

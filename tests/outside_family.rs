//! A family from outside the crate, which relies on the defaults of `HeckeKiselman`.

use std::fmt;
use std::sync::Arc;

use hkmonoid::*;

/// Takes only the required methods from the monoid inside.
struct Outside(Mixed);

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($argument: $kind),*) -> $result { self.0.$name($($argument),*) })*
    };
}

impl Monoid for Outside {
    type Element = Word;

    forward! {
        n() -> u32;
        reader(right_to_left: bool) -> impl Reader<Element = Word>;
        power(x: &Word, k: &BigUint) -> Result<Word>;
    }
}

impl HeckeKiselman for Outside {
    forward! {
        graph() -> Arc<Graph>;
        identity() -> Word;
        multiply(x: &Word, y: &Word) -> Result<Word>;
        length(x: &Word) -> BigUint;
        content(x: &Word) -> Vec<Letter>;
        word(x: &Word) -> Result<Vec<Letter>>;
        shortlex(x: &Word) -> Result<Vec<Letter>>;
        text(x: &Word) -> Result<String>;
        written_letters(x: &Word) -> usize;
        descents(x: &Word, side: Side) -> Result<Vec<Letter>>;
    }
}

/// Each default's name, and a count from its answer. The words 2 3 2 and 3 2 3 are equal in both graphs below.
fn counts(monoid: &Outside) -> [(&'static str, Result<usize>); 5] {
    let x = monoid.evaluate(&[1, 3]).unwrap();
    [
        ("reduced_words", monoid.reduced_words(&x).map(Iterator::count)),
        ("idempotents", monoid.idempotents().collect::<Result<Vec<_>>>().map(|words| words.len())),
        ("idempotent_power", monoid.idempotent_power(&x).map(|power| power.unwrap().letters().len())),
        ("explain_infinite", monoid.explain_infinite().map(|proof| proof.iter().count())),
        ("explain", monoid.explain(&[2, 3, 2], &[3, 2, 3]).map(|steps| steps.iter().count())),
    ]
}

#[test]
fn the_defaults_answer_for_arrows_alone() {
    let chain = Outside(Mixed::new(3, vec![(1, 2), (2, 3)], vec![]).unwrap());
    assert_eq!(counts(&chain).map(|(_, count)| count.unwrap()), [2, 8, 2, 0, 1]);
}

#[test]
fn the_defaults_refuse_a_graph_with_an_edge() {
    let monoid = Outside(Mixed::new(3, vec![(1, 2)], vec![(2, 3)]).unwrap());
    for (name, count) in counts(&monoid) {
        let Err(Error::Invalid(message)) = count else { panic!("{name} gave {count:?}") };
        assert!(message.contains(&format!("::{name} is")) && message.contains("edge 2 - 3"), "{message}");
    }
    assert_eq!(monoid.idempotents().count(), 1);
}

//! The steps that typical questions take in a new monoid. No clock counts them, so they change only
//! with the scheduler's policy or with a method. If a change is meant, put its figures in the table.

use crate::counting::{Census, Counted};
use crate::families::mixed::Mixed;
use crate::families::mixed::methods::classes::METERED;
use crate::graph::{HeckeKiselman, Structured};
use crate::runtime::{Error, Result};
use crate::words::stepper::Stepping;
use crate::words::{Letter, Monoid, Side};

/// A question may take this factor more or fewer steps than the table says.
const MARGIN: f64 = 1.2;

const CYCLE_WITH_A_LEAF: &str = "1>2 2>3 3>1 3-4";
const CYCLE_WITH_A_TAIL: &str = "1>2 2>3 3>1 3>4 4-5";
const FINITE: &str = "1>3 1-4 2-3 4>2 4>3";
const WITH_A_ZERO: &str = "1>3 1>4 2>3 2>4 1-2 3-4";
const SIX_VERTICES: &str = "1>4 1>6 2>6 4>6 5>3 5>6 1-5 2-5 3-6";
const TRIANGLE: &str = "1-2 2-3 1-3 1>4 2>4";

fn monoid(bonds: &str) -> Mixed {
    let vertex = |digit: u8| Letter::from(digit - b'0');
    let of = |mark: u8| {
        let bonds = bonds.split(' ').map(str::as_bytes).filter(|bond| bond[1] == mark);
        bonds.map(|bond| (vertex(bond[0]), vertex(bond[2]))).collect()
    };
    let n = bonds.bytes().filter(u8::is_ascii_digit).map(vertex).max().unwrap();
    Mixed::new(n.into(), of(b'>'), of(b'-')).unwrap()
}

fn random(monoid: &Mixed, letters: usize) -> Vec<Letter> {
    let mut rng = fastrand::Rng::with_seed(0);
    (0..letters).map(|_| rng.u32(1..=monoid.n())).collect()
}

fn word<const LETTERS: usize>(monoid: &Mixed) -> Result<()> {
    monoid.evaluate(&random(monoid, LETTERS)).map(drop)
}

fn many_words(monoid: &Mixed) -> Result<()> {
    random(monoid, 6000).chunks(20).try_for_each(|word| monoid.evaluate(word).map(drop))
}

fn equality(monoid: &Mixed) -> Result<()> {
    let u = random(monoid, 300);
    monoid.equal(&u, &[&u[150..], &u[..150]].concat()).map(drop)
}

fn quotient(monoid: &Mixed) -> Result<()> {
    let word = random(monoid, 60);
    monoid.divide(&monoid.evaluate(&word)?, &monoid.evaluate(&word[..20])?, Side::Left).map(drop)
}

fn walk(monoid: &Mixed) -> Result<()> {
    let mut stepper = monoid.stepper(&monoid.identity())?;
    random(monoid, 200).into_iter().try_for_each(|a| stepper.push(a, false).map(drop))
}

fn counts(monoid: &Mixed) -> Result<()> {
    monoid.new_census()?.counts(9).map(drop)
}

fn size(monoid: &Mixed) -> Result<()> {
    monoid.census()?.size().map(drop)
}

fn giving_up(monoid: &Mixed) -> Result<()> {
    monoid.set_budget(10_000);
    assert!(matches!(word::<3000>(monoid), Err(Error::Undecided(_))));
    Ok(())
}

type Asking = fn(&Mixed) -> Result<()>;

const PINNED: [(&str, &str, Asking, u64); 13] = [
    ("a short word", CYCLE_WITH_A_LEAF, word::<30>, 8_160),
    ("a long word", CYCLE_WITH_A_LEAF, word::<1000>, 1_290_000),
    ("a word on five vertices", CYCLE_WITH_A_TAIL, word::<200>, 5_730),
    ("a word near the zero of an infinite monoid", WITH_A_ZERO, word::<100>, 203_000),
    ("a word in a large finite monoid", SIX_VERTICES, word::<100>, 12_300_000),
    ("many words in a small finite monoid", FINITE, many_words, 66_100),
    ("equality", CYCLE_WITH_A_TAIL, equality, 16_300),
    ("a quotient", CYCLE_WITH_A_TAIL, quotient, 78_700),
    ("a walk", CYCLE_WITH_A_TAIL, walk, 281_000),
    ("counts by length", CYCLE_WITH_A_TAIL, counts, 49_000),
    ("the size", SIX_VERTICES, size, 5_460_000),
    ("a proof that a monoid is infinite", WITH_A_ZERO, size, 9_100),
    ("giving up", TRIANGLE, giving_up, 2_880_000),
];

#[test]
fn typical_questions_take_their_usual_steps() {
    let mut changed = Vec::new();
    for (name, graph, ask, usual) in PINNED {
        METERED.set(0);
        ask(&monoid(graph)).unwrap();
        let steps = METERED.get();
        if !(1.0 / MARGIN..=MARGIN).contains(&(steps as f64 / usual as f64)) {
            changed.push(format!("{name}: {steps} steps, and not {usual}"));
        }
    }
    assert!(changed.is_empty(), "{changed:#?}");
}

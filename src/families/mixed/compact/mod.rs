//! [`Mixed`], with each long element of a path or a cycle of edges held as a permutation.
//!
//! The length alone decides the form, so equal elements are equal values. A short element stays a word,
//! which takes less memory and time than n strands do.

mod reader;
mod whole;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::{Mixed, by_squaring};
use crate::families::coxeter::{Line, Window};
use crate::families::oriented::{Word, WordFamily};
use crate::graph::{
    Division, Graph, HeckeKiselman, Idempotents, InfiniteProof, Rearrangements, Step, Structured, WordClass,
};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::stepper::{AnyStepper, Stepping};
use crate::words::text::PERMUTATION;
use crate::words::{Letter, Monoid, Reader, Side};

#[derive(Clone)]
pub struct Compact {
    pub(crate) words: Mixed,
    pub(crate) line: Option<Arc<Line>>,
    /// The most letters of an element that is held as a word.
    short: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Word(Word),
    Window(Box<Window>),
}

impl Form {
    pub(crate) fn len(&self) -> u128 {
        match self {
            Self::Word(x) => x.0.len() as u128,
            Self::Window(x) => x.length,
        }
    }
}

impl Compact {
    pub(crate) fn new(words: Mixed) -> Self {
        let line = Line::of(&words.graph()).map(Arc::new);
        Self { short: line.as_ref().map_or(usize::MAX, |line| 2 * line.strands + 32), words, line }
    }

    fn line(&self) -> &Line {
        self.line.as_ref().expect("only a path or a cycle has permutations")
    }

    pub(crate) fn of_window(&self, x: Window) -> Result<Form> {
        if x.length > self.short as u128 {
            return Ok(Form::Window(x.into()));
        }
        self.line().spell(&x).map(Word::from_shortlex).map(Form::Word)
    }

    fn spelled<'a>(&self, x: &'a Form) -> Result<Cow<'a, Word>> {
        Ok(match x {
            Form::Word(x) => Cow::Borrowed(x),
            Form::Window(x) => Cow::Owned(Word::from_shortlex(self.line().spell(x)?)),
        })
    }

    pub(crate) fn window<'a>(&self, x: &'a Form) -> Result<Cow<'a, Window>> {
        memory::afford("the permutation", 8.0 * f64::from(self.n()))?;
        Ok(match x {
            Form::Word(x) => Cow::Owned(self.line().of_word(&x.0)),
            Form::Window(x) => Cow::Borrowed(x),
        })
    }

    fn longest(&self, letters: &[Letter]) -> Result<Option<Form>> {
        self.line().longest(letters)?.map(|x| self.of_window(x)).transpose()
    }
}

impl PartialEq for Compact {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Hash for Compact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words.hash(state);
    }
}

impl fmt::Display for Compact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.words.fmt(f)
    }
}

impl Monoid for Compact {
    type Element = Form;

    fn n(&self) -> u32 {
        self.words.n()
    }

    fn reader(&self, right_to_left: bool) -> impl Reader<Element = Form> {
        reader::Either::new(self, right_to_left)
    }

    fn power(&self, x: &Form, k: &BigUint) -> Result<Form> {
        if self.line.is_none() {
            return self.words.power(&*self.spelled(x)?, k).map(Form::Word);
        }
        limits::exponent(k)?;
        // On a cycle the entries soon pass their limit, unless the powers stop.
        by_squaring(self, x, k)
    }

    fn drafts(&self) -> Option<Self> {
        self.words.drafts().map(|words| Self { words, line: None, short: usize::MAX })
    }

    fn is_affine(&self) -> bool {
        self.words.is_affine()
    }

    fn with_ends(&self, ends: &[BigInt]) -> Result<Form> {
        let Some(line) = &self.line else {
            refuse!(Word, "a permutation is not a word of {self}; write the letters")
        };
        self.of_window(line.of_large_ends(ends)?)
    }
}

impl Stepping<Form> for Compact {
    fn bytes(&self, x: &Form) -> usize {
        match x {
            Form::Word(x) => size_of_val(x.letters()),
            Form::Window(_) => 16 * self.n() as usize,
        }
    }

    fn stepper(&self, start: &Form) -> Result<AnyStepper<Form>> {
        let Some(line) = &self.line else { return self.words.stepper_of(&*self.spelled(start)?, Form::Word) };
        let monoid = self.clone();
        line.stepper(&*self.window(start)?, move |x| monoid.of_window(x))
    }

    fn gains_from_a_table(&self) -> bool {
        self.line.is_none()
    }
}

impl HeckeKiselman for Compact {
    fn graph(&self) -> Arc<Graph> {
        self.words.graph()
    }

    fn identity(&self) -> Form {
        Form::Word(Word::default())
    }

    fn multiply(&self, x: &Form, y: &Form) -> Result<Form> {
        let product = match (x, y) {
            (Form::Word(x), Form::Word(y)) => return self.words.multiply(x, y).map(|z| self.of_word(z)),
            (Form::Word(x), Form::Window(y)) => self.line().extend(y, &x.0, Side::Left),
            (Form::Window(x), Form::Word(y)) => self.line().extend(x, &y.0, Side::Right),
            (Form::Window(x), Form::Window(y)) => self.line().multiply(x, y),
        };
        self.of_window(product?)
    }

    fn length(&self, x: &Form) -> BigUint {
        x.len().into()
    }

    fn content(&self, x: &Form) -> Vec<Letter> {
        match x {
            Form::Word(x) => self.words.content(x),
            Form::Window(x) => self.line().content(x),
        }
    }

    fn word(&self, x: &Form) -> Result<Vec<Letter>> {
        match x {
            Form::Word(x) => self.words.word(x),
            Form::Window(x) => self.line().spell(x),
        }
    }

    fn shortlex(&self, x: &Form) -> Result<Vec<Letter>> {
        self.word(x)
    }

    fn text(&self, x: &Form) -> Result<String> {
        match x {
            Form::Window(x) if x.length > limits::LETTERS as u128 => {
                memory::afford("the text", 64.0 * f64::from(self.n()))?;
                let mut text = String::from(PERMUTATION);
                for end in x.ends() {
                    interrupt::tick(8)?;
                    write!(text, " {end}").expect("a string takes any text");
                }
                Ok(text + ">")
            }
            _ => self.words.text(&*self.spelled(x)?),
        }
    }

    fn written_letters(&self, x: &Form) -> usize {
        if x.len() > limits::LETTERS as u128 { usize::MAX } else { x.len() as usize }
    }

    fn descents(&self, x: &Form, side: Side) -> Result<Vec<Letter>> {
        match x {
            Form::Word(x) => self.words.descents(x, side),
            Form::Window(x) => self.line().descents(x, side),
        }
    }

    fn reduced_words(&self, x: &Form) -> Result<Rearrangements> {
        self.words.reduced_words(&*self.spelled(x)?)
    }

    fn idempotents(&self) -> Idempotents {
        self.words.idempotents()
    }

    fn idempotent_power(&self, x: &Form) -> Result<Option<Form>> {
        if self.line.is_some() {
            return self.longest(&self.content(x));
        }
        Ok(self.words.idempotent_power(&*self.spelled(x)?)?.map(Form::Word))
    }

    fn explain_infinite(&self) -> Result<Option<InfiniteProof>> {
        self.words.explain_infinite()
    }

    fn explain(&self, u: &[Letter], v: &[Letter]) -> Result<Option<Vec<Step>>> {
        self.words.explain(u, v)
    }
}

impl Structured for Compact {
    fn weight(&self, x: &Form) -> usize {
        match x {
            Form::Word(x) => self.words.weight(x),
            Form::Window(_) => 32 * self.n() as usize,
        }
    }

    fn divide(&self, y: &Form, x: &Form, side: Side) -> Result<Option<Form>> {
        match (y, x) {
            (Form::Word(y), Form::Word(x)) => Ok(self.words.divide(y, x, side)?.map(Form::Word)),
            (Form::Word(_), Form::Window(_)) => Ok(None),
            (Form::Window(y), _) => {
                self.line().divide(y, &*self.window(x)?, side)?.map(|z| self.of_window(z)).transpose()
            }
        }
    }

    fn zero_of(&self, letters: &[Letter]) -> Result<Option<Form>> {
        if self.line.is_some() {
            self.longest(letters)
        } else {
            Ok(self.words.zero_of(letters)?.map(Form::Word))
        }
    }

    fn searchable(&self, x: &Form, y: &Form) -> Result<Option<[Form; 2]>> {
        match (x, y) {
            (Form::Word(x), Form::Word(y)) => {
                Ok(self.words.searchable(x, y)?.map(|pair| pair.map(Form::Word)))
            }
            _ => Ok(Some([x.clone(), y.clone()])),
        }
    }

    fn has_arrow(&self) -> bool {
        self.words.has_arrow()
    }

    fn bruhat_le(&self, x: &Form, y: &Form) -> Result<bool> {
        match y {
            _ if x.len() >= y.len() => Ok(x == y),
            Form::Window(y) if !self.line().is_cycle => self.line().is_below(&*self.window(x)?, y),
            _ => self.words.bruhat_le(&*self.spelled(x)?, &*self.spelled(y)?),
        }
    }

    fn is_j_trivial(&self) -> Result<bool> {
        self.words.is_j_trivial()
    }

    fn compare(&self, x: &Form, y: &Form) -> Result<Ordering> {
        match (x, y) {
            (Form::Word(x), Form::Word(y)) => Ok(x.compare(y)),
            (Form::Window(x), Form::Window(y)) => self.line().compare(x, y),
            _ => Ok(x.len().cmp(&y.len())),
        }
    }

    fn absorbed(&self, x: &Form, side: Side) -> Result<Vec<Letter>> {
        match x {
            Form::Word(x) => self.words.absorbed(x, side),
            Form::Window(x) => self.line().descents(x, side),
        }
    }

    fn is_ordered(&self) -> bool {
        self.words.is_ordered()
    }

    fn may_have_edges(&self) -> bool {
        true
    }

    fn class(&self, y: &Form, side: Side, longest: usize) -> Result<WordClass> {
        match y {
            Form::Word(y) => self.words.class(y, side, longest),
            Form::Window(_) => WordClass::by_division(self, y, side, longest),
        }
    }

    fn listed_divisors(&self, y: &Form, division: Division) -> Result<Option<Vec<Form>>> {
        // Only a graph with an arrow lists divisors, and there every element is held as a word.
        let Form::Word(y) = y else { return Ok(None) };
        Ok(self.words.listed_divisors(y, division)?.map(|words| words.into_iter().map(Form::Word).collect()))
    }

    fn has_endless_divisors(&self, y: &Form, side: Side) -> Result<bool> {
        if let Form::Word(y) = y { self.words.has_endless_divisors(y, side) } else { Ok(false) }
    }
}

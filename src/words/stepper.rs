//! An element that is multiplied on the right in place. Each family steps in its own way, and the
//! [`Walker`](crate::Walker) adds what they share: the check of the letter, and the history.

use std::fmt::Display;

use super::Letter;
use crate::runtime::{Result, memory};

/// What a message about memory calls the state of a stepper, and its notes for `undo`.
pub(crate) const WALKER: &str = "the walker";

pub(crate) type AnyStepper<E> = Box<dyn Stepper<Element = E>>;

/// Every letter that a method gets is a generator. A method that fails leaves the element, and what
/// can be undone, as they were.
pub(crate) trait Stepper: Send + Sync {
    type Element;

    /// Multiplies by `a`, and says whether the element changed. A change can be undone if it is to be
    /// `remembered`. No push goes unremembered while an earlier one can still be undone.
    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool>;

    /// A push that is not remembered. The quickest steppers inline `push` here, which makes this a leaf.
    fn step(&mut self, a: Letter) -> Result<bool> {
        self.push(a, false)
    }

    /// Takes back the last remembered change, whose letter was `a`.
    fn undo(&mut self, a: Letter);

    /// Drops the notes of the remembered changes, and keeps the element.
    fn forget(&mut self) {}

    /// Goes back to the element that the stepper was made with, and forgets all changes.
    fn reset(&mut self);

    /// Whether a push of `a` would change nothing.
    fn absorbs(&mut self, a: Letter) -> Result<bool>;

    /// The length of the element, if it fits.
    fn length(&self) -> Option<u64>;

    fn is_zero(&mut self) -> Result<bool>;

    fn element(&mut self) -> Result<Self::Element>;

    fn copy(&self) -> Result<AnyStepper<Self::Element>>;

    /// The element's number in the table that the stepper walks on, if it has one.
    fn place(&self) -> Option<u32> {
        None
    }

    /// A stepper in the same state that uses what the monoid has found out since this one was made.
    fn improved(&self) -> Result<Option<AnyStepper<Self::Element>>> {
        Ok(None)
    }
}

/// A monoid that has a [`Stepper`].
pub(crate) trait Stepping<E>: Display + Send + Sync {
    fn stepper(&self, start: &E) -> Result<AnyStepper<E>>;

    /// About the memory that `x` owns.
    fn bytes(&self, x: &E) -> usize;

    /// `x.clone()`, or an error where that would abort for a lack of memory.
    #[inline]
    fn copied(&self, x: &E) -> Result<E>
    where
        E: Clone,
    {
        memory::afford("an element", self.bytes(x) as f64).map(|()| x.clone())
    }

    /// Whether a look-up in a small table is quicker than the family's own step.
    fn gains_from_a_table(&self) -> bool {
        true
    }
}

/// [`Stepper::copy`] for a stepper that owns about that many `bytes`.
pub(crate) fn cloned<S: Stepper + Clone + 'static>(
    stepper: &S,
    bytes: usize,
) -> Result<AnyStepper<S::Element>> {
    memory::afford(WALKER, bytes as f64).map(|()| Box::new(stepper.clone()) as _)
}

/// The right Cayley graph of a finite monoid, whose elements are numbered.
pub(crate) trait Tabulated: Clone + Send + Sync + 'static {
    type Element;

    /// The products of element `i` with the letters 1 to n.
    fn products(&self, i: u32) -> &[u32];

    fn length(&self, i: u32) -> usize;

    fn element(&self, i: u32) -> Result<Self::Element>;
}

/// The stepper of any table: a step is one look-up.
#[derive(Clone)]
pub(crate) struct Lookup<T> {
    table: T,
    start: u32,
    place: u32,
    /// The place before each remembered change.
    trail: Vec<u32>,
}

impl<T> Lookup<T> {
    pub fn new(table: T, start: u32) -> Self {
        Self { table, start, place: start, trail: Vec::new() }
    }

    /// The same stepper at another `place`, with the start that it had.
    pub fn moved_to(self, place: u32) -> Self {
        Self { place, ..self }
    }
}

impl<T: Tabulated> Stepper for Lookup<T> {
    type Element = T::Element;

    #[inline(always)]
    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        let next = self.table.products(self.place)[a as usize - 1];
        if remembered && next != self.place {
            memory::push(WALKER, &mut self.trail, self.place)?;
        }
        Ok(std::mem::replace(&mut self.place, next) != next)
    }

    fn undo(&mut self, _: Letter) {
        self.place = self.trail.pop().expect("a change was remembered");
    }

    fn forget(&mut self) {
        self.trail = Vec::new();
    }

    fn reset(&mut self) {
        self.place = self.start;
        self.trail.clear();
    }

    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        Ok(self.table.products(self.place)[a as usize - 1] == self.place)
    }

    fn length(&self) -> Option<u64> {
        Some(self.table.length(self.place) as u64)
    }

    /// A finite monoid has a zero, so an element that absorbs every letter on one side is the zero.
    fn is_zero(&mut self) -> Result<bool> {
        Ok(self.table.products(self.place).iter().fold(0, |moves, next| moves | (next ^ self.place)) == 0)
    }

    fn element(&mut self) -> Result<T::Element> {
        self.table.element(self.place)
    }

    fn copy(&self) -> Result<AnyStepper<T::Element>> {
        cloned(self, 4 * self.trail.len())
    }

    fn place(&self) -> Option<u32> {
        Some(self.place)
    }
}

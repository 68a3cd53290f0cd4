//! A letter at a time, with edges alone. A letter is absorbed if it is a descent. Otherwise it is a step
//! in the Coxeter group, which adds 1 to the length and is undone by the same reflection.
//!
//! | Graph | State | A step costs |
//! |---|---|---|
//! | a path or a cycle | the permutation, in `permutations/` | a swap |
//! | finite and affine types | the numbers game | the letter's degree |
//! | other graphs of up to 64 vertices | the minimal roots that the element inverts | their number, which the graph bounds |
//! | larger ones | the numbers game | the degree times the digits of the numbers, which grow with the length |

use std::sync::Arc;

use super::Hecke;
use super::game::Game;
use super::roots::Roots;
use super::types::{Type, longest_length};
use crate::families::oriented::Word;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, limits, memory};
use crate::words::stepper::{AnyStepper, Stepper, WALKER, cloned};
use crate::words::{Letter, Normalizer};

impl Hecke {
    /// The stepper that starts from a `shortest` word.
    pub fn stepper(&self, shortest: &[Letter]) -> Result<AnyStepper<Word>> {
        let (graph, hecke) = (&self.0, self.clone());
        let is_indefinite = |vertices: Vec<Letter>| Type::of(&graph.restricted(&vertices)).is_none();
        if graph.n() <= u64::BITS && graph.components().any(is_indefinite) {
            let (word, inverted, start, trail) = Default::default();
            let roots = Roots::new(graph.clone());
            let mut stepper = Inverting { hecke, roots, word, inverted, descents: 0, start, trail };
            shortest.iter().try_for_each(|&a| stepper.push(a, false).map(drop))?;
            stepper.start = (shortest.len(), stepper.inverted.clone(), stepper.descents);
            return Ok(Box::new(stepper));
        }
        memory::afford(WALKER, 16.0 * f64::from(graph.n()))?;
        let (game, length) = (Game::of(graph.clone(), shortest.iter().copied())?, shortest.len() as u64);
        let longest = longest_length(graph).map(|length| length as u64);
        Ok(Box::new(Firing { hecke, start: (game.clone(), length), game, length, longest }))
    }

    fn element_of(&self, mut word: Vec<Letter>) -> Result<Word> {
        self.normalize(&mut word).map(|()| Word::from_shortlex(word))
    }
}

/// The numbers game of the reversed word, whose negative vertices are the descents on the right.
#[derive(Clone)]
struct Firing {
    hecke: Hecke,
    game: Game<Arc<Graph>>,
    length: u64,
    start: (Game<Arc<Graph>>, u64),
    /// The length of the zero, if there is one.
    longest: Option<u64>,
}

impl Stepper for Firing {
    type Element = Word;

    fn push(&mut self, a: Letter, _: bool) -> Result<bool> {
        if self.game.is_descent(a) {
            return Ok(false);
        }
        if self.game.is_large() {
            self.game.pace(self.length as usize)?;
        }
        self.hecke.0.tick_if_costly()?;
        let Some(length) = self.length.checked_add(1) else {
            return limits::letters(u64::MAX).map(|_| false);
        };
        self.game.fire(a);
        self.length = length;
        Ok(true)
    }

    fn undo(&mut self, a: Letter) {
        self.game.fire(a);
        self.length -= 1;
    }

    fn reset(&mut self) {
        self.game.set_to(&self.start.0);
        self.length = self.start.1;
    }

    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        Ok(self.game.is_descent(a))
    }

    fn length(&self) -> Option<u64> {
        Some(self.length)
    }

    fn is_zero(&mut self) -> Result<bool> {
        Ok(Some(self.length) == self.longest)
    }

    fn element(&mut self) -> Result<Word> {
        let mut word = memory::room("the word", limits::letters(self.length)?)?;
        memory::afford(WALKER, self.game.bytes() as f64)?;
        self.game.clone().spell(&mut word)?;
        word.reverse();
        self.hecke.element_of(word)
    }

    fn copy(&self) -> Result<AnyStepper<Word>> {
        cloned(self, self.game.bytes() + self.start.0.bytes())
    }
}

/// A shortest word, with its state in the automaton of Brink and Howlett.
#[derive(Clone)]
struct Inverting {
    hecke: Hecke,
    roots: Roots<Arc<Graph>>,
    word: Vec<Letter>,
    /// The minimal roots that the element makes negative.
    inverted: Vec<u32>,
    /// The simple roots among them, with bit a − 1 for the letter a.
    descents: u64,
    /// The length of the start, and its `inverted` and `descents`.
    start: (usize, Vec<u32>, u64),
    /// For each remembered change, the roots that stopped being minimal, and then their number.
    trail: Vec<u32>,
}

impl Inverting {
    fn find_descents(&mut self) {
        let n = self.hecke.0.n();
        self.descents = self.inverted.iter().fold(0, |set, &root| set | u64::from(root < n) << (root % 64));
    }
}

impl Stepper for Inverting {
    type Element = Word;

    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        if self.absorbs(a)? {
            return Ok(false);
        }
        let Self { roots, word, inverted, trail, .. } = self;
        interrupt::tick(4 + 4 * inverted.len())?;
        memory::reserve(WALKER, inverted, 1)?;
        memory::reserve(WALKER, trail, inverted.len() + 1)?;
        memory::push(WALKER, word, a)?;
        let before = trail.len();
        inverted.retain_mut(|root| {
            let image = roots.reflect(*root, a);
            trail.extend(image.is_none().then_some(*root));
            image.map(|image| *root = image).is_some()
        });
        inverted.push(a - 1);
        trail.push((trail.len() - before) as u32);
        if !remembered {
            trail.truncate(before);
        }
        self.find_descents();
        Ok(true)
    }

    fn undo(&mut self, a: Letter) {
        let Self { roots, word, inverted, trail, .. } = self;
        word.pop();
        inverted.retain(|&root| root != a - 1);
        for root in inverted.iter_mut() {
            *root = roots.reflect(*root, a).expect("the root is the image of a minimal one");
        }
        let dropped = trail.pop().expect("a change was remembered") as usize;
        inverted.extend(trail.drain(trail.len() - dropped..));
        self.find_descents();
    }

    fn forget(&mut self) {
        self.trail = Vec::new();
    }

    fn reset(&mut self) {
        self.word.truncate(self.start.0);
        self.inverted.clone_from(&self.start.1);
        self.descents = self.start.2;
        self.trail.clear();
    }

    #[inline]
    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        Ok(self.descents >> (a - 1) & 1 == 1)
    }

    fn length(&self) -> Option<u64> {
        Some(self.word.len() as u64)
    }

    fn is_zero(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn element(&mut self) -> Result<Word> {
        limits::letters(self.word.len())?;
        self.hecke.element_of(memory::copy("the word", &self.word)?)
    }

    fn copy(&self) -> Result<AnyStepper<Word>> {
        cloned(self, 4 * (self.word.len() + self.trail.len()) + self.roots.bytes())
    }
}

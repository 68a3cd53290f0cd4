//! Edges alone: the 0-Hecke monoid of a simply laced Coxeter group.

use std::sync::Arc;

use num_bigint::BigUint;

use super::game::Game;
use super::roots;
use super::types::{Type, longest_length};
use crate::counting::integers::product;
use crate::counting::{Automaton, Language, Series};
use crate::graph::proof::Derivation;
use crate::graph::{Graph, Prefixes, Step};
use crate::runtime::{Result, limits, memory};
use crate::words::{Letter, Normalizer, Side};

/// As a [`Language`], its graph must be connected, except for `automaton`.
pub(crate) struct Hecke(Arc<Graph>);

/// The letters of `word`, from the end that is far from `side`.
fn towards(word: &[Letter], side: Side) -> impl DoubleEndedIterator<Item = Letter> {
    (0..word.len()).map(move |i| word[if side == Side::Left { word.len() - 1 - i } else { i }])
}

impl Hecke {
    pub fn new(graph: Graph) -> Self {
        Self(graph.into())
    }

    /// The position whose descents are those of `word` on this side.
    fn game(&self, word: &[Letter], side: Side) -> Result<Game<&Graph>> {
        Game::of(&*self.0, towards(word, side))
    }

    pub fn prefixes(&self, word: &[Letter]) -> Result<impl Prefixes + use<>> {
        Game::of(self.0.clone(), towards(word, Side::Left))
    }
}

impl Prefixes for Game<Arc<Graph>> {
    fn extend(&mut self, from: Letter) -> Result<Option<Letter>> {
        let next = self.descents().find(|&a| a >= from);
        Ok(next.inspect(|&a| self.fire(a)))
    }

    fn retract(&mut self, a: Letter) {
        self.fire(a);
    }
}

impl Normalizer for Hecke {
    fn normalize(&self, word: &mut Vec<Letter>) -> Result<()> {
        self.game(word, Side::Left)?.spell(word)
    }
}

impl Language for Hecke {
    fn letters(&self) -> usize {
        self.0.n() as usize
    }

    fn is_finite(&self) -> Result<bool> {
        Ok(Type::of(&self.0).is_some_and(|found| !found.is_affine))
    }

    fn automaton(&self) -> Result<Automaton> {
        roots::automaton(&self.0)
    }

    fn size(&self) -> Result<Option<BigUint>> {
        Type::of(&self.0)
            .map(|found| product(&found.degrees.into_iter().map(Into::into).collect::<Vec<_>>()))
            .transpose()
    }

    fn counts(&self, longest: usize) -> Result<Option<Vec<BigUint>>> {
        Type::of(&self.0).map(|found| found.counts(longest)).transpose()
    }

    fn series(&self) -> Result<Option<Series>> {
        Type::of(&self.0).map(|found| found.series()).transpose()
    }

    /// An affine group is a lattice, up to a finite part. An indefinite one grows exponentially.
    fn dimension(&self) -> Result<Option<Option<BigUint>>> {
        Ok(Some(Type::of(&self.0).map(|found| found.degrees.len().into())))
    }
}

impl Hecke {
    /// Divisibility is the weak order.
    pub fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>> {
        let (mut game, mut z) = (self.game(y, side)?, Vec::new());
        for (i, a) in towards(x, side).rev().enumerate() {
            game.pace(i)?;
            if !game.is_descent(a) {
                return Ok(None);
            }
            game.fire(a);
        }
        game.spell(&mut z)?;
        if side == Side::Right {
            z.reverse();
        }
        Ok(Some(z))
    }

    pub fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>> {
        Ok(self.game(x, side)?.descents().collect())
    }

    /// The longest element in these letters.
    pub fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>> {
        let graph = self.0.restricted(letters);
        let Some(length) = longest_length(&graph) else { return Ok(None) };
        let mut word = memory::room("the word", limits::letters(length)?)?;
        let (mut game, mut waiting) = (Game::new(&graph), (1..=graph.n()).collect::<Vec<_>>());
        while let Some(a) = waiting.pop() {
            if !game.is_descent(a) {
                game.pace(word.len())?;
                waiting.extend(graph.successors(a).iter().filter(|&&b| game.is_descent(b)));
                game.fire(a);
                word.push(letters[a as usize - 1]);
            }
        }
        Ok(Some(word))
    }

    pub fn steps(&self, word: &[Letter]) -> Result<Vec<Step>> {
        let (mut proof, mut game) = (Derivation::new(&self.0, word)?, Game::new(&*self.0));
        for (i, &a) in word.iter().enumerate().rev() {
            game.pace(i)?;
            if game.is_descent(a) {
                bring(&mut proof, i + 1, a)?;
                proof.replace(i, 2, &[a])?;
            } else {
                game.fire(a);
            }
        }
        let mut shortlex = Vec::new();
        game.spell(&mut shortlex)?;
        shortlex.into_iter().enumerate().try_for_each(|(i, a)| bring(&mut proof, i, a))?;
        Ok(proof.steps)
    }
}

/// Makes the shortest word from `position` on begin with its descent `a` (Matsumoto). If it begins
/// with another descent b, the rest is made to begin with a, or with a b, and one move is left.
fn bring(proof: &mut Derivation, position: usize, a: Letter) -> Result<()> {
    enum Task {
        Bring(Letter),
        Swap,
        Braid,
    }
    let mut tasks = vec![(position, Task::Bring(a))];
    while let Some((at, task)) = tasks.pop() {
        let b = proof.word[at];
        match task {
            Task::Bring(a) if a == b => {}
            Task::Bring(a) if proof.graph.commute(a, b) => {
                tasks.extend([(at, Task::Swap), (at + 1, Task::Bring(a))])
            }
            Task::Bring(a) => {
                tasks.extend([(at, Task::Braid), (at + 2, Task::Bring(b)), (at + 1, Task::Bring(a))])
            }
            Task::Swap => proof.swap(at)?,
            Task::Braid => proof.replace(at, 3, &[proof.word[at + 1], b, proof.word[at + 1]])?,
        }
    }
    Ok(())
}

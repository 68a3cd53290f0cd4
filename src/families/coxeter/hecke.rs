//! Edges alone: the 0-Hecke monoid of a simply laced Coxeter group.

use std::sync::Arc;

use super::game::{Game, play_short};
use super::scan::{Place, Scan};
use super::types::longest_length;
use crate::graph::proof::Derivation;
use crate::graph::{Graph, Prefixes, Step};
use crate::runtime::{Result, limits, memory};
use crate::words::{Letter, Normalizer, Side};

/// The 0-Hecke monoid of a graph of edges, on words. The work is quickest if the graph is connected,
/// or has no component of an indefinite type.
#[derive(Clone)]
pub(crate) struct Hecke(pub(super) Arc<Graph>);

/// The letters of `word`, from the end that is far from `side`.
fn towards(word: &[Letter], side: Side) -> impl DoubleEndedIterator<Item = Letter> {
    (0..word.len()).map(move |i| word[if side == Side::Left { word.len() - 1 - i } else { i }])
}

/// An element from one side of which letters are taken. The game serves while its numbers are small.
enum Peeled<'a> {
    Game(Game<&'a Graph>),
    /// With that side at the end of the word.
    Scan(Scan<'a>),
}

impl<'a> Peeled<'a> {
    fn new(graph: &'a Graph, shortest: &[Letter], side: Side) -> Result<Self> {
        if let Some(game) = Game::play(graph, towards(shortest, side), false)? {
            return Ok(Self::Game(game));
        }
        let mut word = memory::room("the word", shortest.len())?;
        word.extend(towards(shortest, side));
        Ok(Self::Scan(Scan::new(graph, word, shortest.len())))
    }

    /// Whether `a` is a descent. If so, and if it `takes`, it is taken off. `i` counts the calls.
    #[inline]
    fn has(&mut self, a: Letter, takes: bool, i: usize) -> Result<bool> {
        match self {
            Self::Game(game) => {
                game.pace(i)?;
                let is_descent = game.is_descent(a);
                if is_descent && takes {
                    game.fire(a);
                }
                Ok(is_descent)
            }
            Self::Scan(scan) if scan.is_slow() => {
                *self = Self::Game(Game::of(scan.graph(), scan.word.iter().copied())?);
                self.has(a, takes, i)
            }
            Self::Scan(scan) => {
                let Place::Cancels(k) = scan.place(a)? else { return Ok(false) };
                if takes {
                    scan.word.remove(k);
                }
                Ok(true)
            }
        }
    }

    /// A shortest word for what is left, which begins on the side that was peeled.
    fn rest(self) -> Result<Vec<Letter>> {
        let mut word = Vec::new();
        match self {
            Self::Game(game) => game.spell(&mut word)?,
            Self::Scan(scan) => {
                word = scan.word;
                word.reverse();
            }
        }
        Ok(word)
    }
}

impl Hecke {
    pub fn new(graph: impl Into<Arc<Graph>>) -> Self {
        Self(graph.into())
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
        if play_short(&self.0, word) {
            return Ok(());
        }
        if let Some(game) = Game::play(&*self.0, towards(word, Side::Left), false)? {
            return game.spell(word);
        }
        match Scan::normal(&self.0, word)? {
            Some(normal) => *word = normal,
            None => Game::of(&*self.0, towards(word, Side::Left))?.spell(word)?,
        }
        Ok(())
    }
}

/// The questions about elements, which must be given as shortest words.
impl Hecke {
    /// Divisibility is the weak order.
    pub fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>> {
        let mut y = Peeled::new(&self.0, y, side)?;
        for (i, a) in towards(x, side).rev().enumerate() {
            if !y.has(a, true, i)? {
                return Ok(None);
            }
        }
        let mut z = y.rest()?;
        if side == Side::Right {
            z.reverse();
        }
        Ok(Some(z))
    }

    pub fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>> {
        let (mut x, mut letters) = (Peeled::new(&self.0, x, side)?, Vec::new());
        for a in 1..=self.0.n() {
            letters.extend(x.has(a, false, a as usize)?.then_some(a));
        }
        Ok(letters)
    }

    /// The Bruhat order: each letter of `y` is taken off `x` if it can be, and nothing must be left.
    pub fn is_below(&self, x: &[Letter], y: &[Letter]) -> Result<bool> {
        let (mut left, mut x) = (x.len(), Peeled::new(&self.0, x, Side::Left)?);
        for (i, &a) in y.iter().enumerate() {
            if left == 0 || left > y.len() - i {
                break;
            }
            left -= usize::from(x.has(a, true, i)?);
        }
        Ok(left == 0)
    }
}

impl Hecke {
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

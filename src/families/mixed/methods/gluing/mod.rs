//! Gluing along bridges: the word problem of a graph, from those of its pieces. `docs/gluing.md` has the proof.
//!
//! A *bridge* is an arrow s → t whose removal disconnects the graph, and the *pieces* are what remains when all bridges
//! are cut. A *marker* stands in front of each t that has an s before it since the bridge's last marker. The *local
//! word* of a piece has the piece's letters and the markers of its bridges. The bridges that leave one vertex share one
//! marker letter, and so do those that enter one; a *bundle* says which of them an occurrence stands for.
//!
//! | File | Has |
//! |---|---|
//! | `pieces` | the cutting of the graph |
//! | `settling` | the local words of an element, and the erasing of needless markers |
//! | `closing` | the automaton of one local word |
//! | `spelling` | the shortest words of the whole element |
//! | `proofs` | a derivation from the defining relations |
//! | `mod`, `follower` | the methods that the scheduler runs, for words and for walkers |

mod closing;
mod follower;
mod pieces;
mod proofs;
mod settling;
mod spelling;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

pub(super) use follower::GluingFollower;
pub(crate) use pieces::Pieces;
pub(crate) use proofs::derive;
use settling::Glued;
use spelling::Prefix;

use super::asked::{Answer, Asked, WordMethod};
use super::classes::{Meter, Stage};
use crate::families::mixed::component::{Component, unless_undecided};
use crate::families::mixed::scheduler::budget::{Account, Question};
use crate::families::mixed::scheduler::shares::SHARES;
use crate::families::mixed::scheduler::turns::{Method, Standing};
use crate::graph::Structured;
use crate::runtime::{Result, interrupt, memory};
use crate::words::{Letter, Monoid, Side, renamed};

/// The most vertices of a piece that a message lists.
const LISTED: usize = 20;

/// Gluing, as a method for one question about words.
pub(super) struct Gluing {
    pieces: Arc<Pieces>,
    /// The question's words, reversed if it is about the right side, and how much of the last has been read.
    words: Vec<Vec<Letter>>,
    read: usize,
    /// The elements of the words that have been begun.
    elements: Vec<Glued>,
    steps: u64,
    stage: Stage,
    answer: Option<Answer>,
    /// Why the method has no answer, for the user.
    failure: Option<String>,
}

impl Gluing {
    /// `None` if the graph has no bridge, or gluing cannot answer what is `asked`.
    pub fn new(component: &Component, asked: Asked) -> Result<Option<Self>> {
        let (words, side) = match asked {
            Asked::NormalForm(word) => (vec![word], Side::Left),
            Asked::Equality(words) => (words.into(), Side::Left),
            Asked::Descents(y, side) | Asked::Quotient { y, side, .. } => (vec![y], side),
            Asked::Factor { .. } | Asked::Automaton(..) => return Ok(None),
        };
        let Some(pieces) = component.pieces(side)? else { return Ok(None) };
        let words = words.into_iter().map(|word| from_side(word, side)).collect::<Result<_>>()?;
        let (elements, answer, failure) = Default::default();
        Ok(Some(Self { pieces, words, read: 0, elements, steps: 0, stage: Stage::Paused, answer, failure }))
    }

    fn run(&mut self, component: &Component, meter: &mut Meter, until: u64) -> Result<Stage> {
        loop {
            let begun = self.elements.len();
            if let Some(element) = self.elements.last_mut() {
                let stage = element.read(
                    (&self.words[begun - 1], &mut self.read),
                    meter,
                    until,
                    &component.budget,
                )?;
                if stage != Stage::Closed || begun == self.words.len() {
                    return Ok(stage);
                }
            }
            meter.add(self.pieces.all.len(), 0)?;
            self.elements.push(Glued::new(&self.pieces)?);
            self.read = 0;
        }
    }

    /// The answer from the settled elements, or else why they give none.
    fn conclude(
        &self,
        component: &Component,
        asked: &Asked,
    ) -> Result<std::result::Result<Answer, &'static str>> {
        if let [u, v] = &self.elements[..] {
            return Ok(Ok(Answer::Truth(u.locals.iter().zip(&v.locals).all(|(u, v)| u.is_same(v)))));
        }
        let Some(mut prefix) = Prefix::new(&self.elements[0])? else {
            return Ok(Err("gluing along bridges met a loose marker"));
        };
        let letters = match *asked {
            Asked::Descents(..) => (1..=component.graph.n()).filter(|&a| prefix.allows(a)).collect(),
            Asked::Quotient { y, x, side } => {
                for a in from_side(x, side)? {
                    if !prefix.allows(a) {
                        let is_ruled_out = self.fails_to_divide_locally(component, y, x, side)?;
                        let failure = "gluing along bridges finds a quotient only if the lengths add up";
                        return Ok(if is_ruled_out { Ok(Answer::Letters(None)) } else { Err(failure) });
                    }
                    prefix.take(a)?;
                }
                from_side(&prefix.least_rest()?, side)?
            }
            _ => prefix.least_rest()?,
        };
        Ok(Ok(Answer::Letters(Some(letters))))
    }

    /// Whether `x` is seen not to divide `y` in a small quotient: that of the two ends of a bridge, of a piece, or of
    /// two neighbouring pieces.
    fn fails_to_divide_locally(
        &self,
        component: &Component,
        y: &[Letter],
        x: &[Letter],
        side: Side,
    ) -> Result<bool> {
        let Pieces { all, bridges, .. } = &*self.pieces;
        let ends = bridges.iter().map(|ports| ports.map(|port| port.vertex).to_vec());
        let pairs = bridges.iter().map(|ports| ports.map(|port| &all[port.piece].vertices[..]).concat());
        let parts = ends.chain(all.iter().map(|piece| piece.vertices.clone())).chain(pairs);
        for mut vertices in parts.filter(|vertices| vertices.len() < component.n()) {
            interrupt::tick(4 * (x.len() + y.len()))?;
            vertices.sort_unstable();
            let _question = component.budget.brief_question(y.len() * vertices.len() / component.n());
            let part = component.part(&vertices)?;
            let element = |word| part.evaluate(&Vec::from_iter(renamed(word, &vertices)));
            let quotient = element(y).and_then(|y| part.divide(&y, &element(x)?, side));
            if unless_undecided(quotient)? == Some(None) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `word` in the order of reading from this `side`.
fn from_side(word: &[Letter], side: Side) -> Result<Vec<Letter>> {
    let mut word = memory::copy("the word", word)?;
    if side == Side::Right {
        word.reverse();
    }
    Ok(word)
}

/// A sentence for the user on the piece at which the work on an `element` stopped.
fn stopped_at(component: &Component, element: &Glued) -> String {
    let Some(piece) = element.waiting_piece() else { return "gluing along bridges ran out of steps".into() };
    let vertices = &element.pieces.all[piece].vertices;
    let mut names =
        Vec::from_iter(vertices.iter().take(LISTED).map(|&a| component.names[a as usize - 1].to_string()));
    names.extend((vertices.len() > LISTED).then(|| format!("and {} more", vertices.len() - LISTED)));
    let states = element
        .closing
        .as_ref()
        .map_or_else(String::new, |(_, closing)| format!(", at {} states", closing.states()));
    format!("gluing along bridges stopped in the piece with the vertices {}{states}", names.join(", "))
}

impl Method<Asked<'_>> for Gluing {
    fn take_turn(
        &mut self,
        component: &Component,
        asked: &Asked,
        meter: &mut Meter,
        steps: u64,
    ) -> Result<Stage> {
        let allowed = component.budget.steps(self.words.iter().map(Vec::len).sum());
        let (before, left) =
            (meter.steps, allowed.saturating_sub(self.steps).min(Question::left(Account::Gluing)));
        self.stage = self.run(component, meter, before + steps.min(left))?;
        let spent = meter.steps - before;
        self.steps += spent;
        if self.stage == Stage::Closed {
            match self.conclude(component, asked)? {
                Ok(answer) => self.answer = Some(answer),
                Err(failure) => (self.stage, self.failure) = (Stage::Full, Some(failure.into())),
            }
        } else if self.stage == Stage::Full || spent >= left {
            let element = self.elements.last().expect("a word has been begun");
            (self.stage, self.failure) = (Stage::Full, Some(stopped_at(component, element)));
        }
        if self.stage != Stage::Paused {
            self.elements.clear();
        }
        Question::spend(Account::Gluing, spent + SHARES.overhead);
        component.earn_a_study(spent + SHARES.overhead).map(|()| self.stage)
    }

    /// All that is known of the work ahead is the automaton in hand. One that must end is given the benefit of the
    /// doubt, and any other is judged as a table of divisors is.
    fn standing(&self, _: &Component, _: &Asked) -> Result<Standing> {
        let is_reserve = self.pieces.is_lopsided();
        let promise = match self.elements.last().and_then(|element| element.closing.as_ref()) {
            Some((piece, closing)) if self.pieces.all[*piece].is_finite => closing.steps / SHARES.minor_part,
            Some((_, closing)) => closing.backlog() as u64 * SHARES.steps_a_relation + self.steps,
            None if is_reserve => SHARES.easy_class.fixed.max(self.steps),
            None => 0,
        };
        // In a lopsided graph each further chunk of the word needs a larger automaton of the same piece.
        let chunks = if is_reserve && self.read > 0 {
            self.words[self.elements.len().max(1) - 1].len() / self.read
        } else {
            1
        };
        let promise = promise.saturating_mul((chunks as u64).saturating_pow(2));
        Ok(Standing { is_open: self.stage == Stage::Paused, steps: self.steps, promise, is_reserve })
    }
}

impl WordMethod<'_> for Gluing {
    fn answer(&mut self, _: &Asked) -> Result<Answer> {
        Ok(self.answer.take().expect("the method has closed"))
    }

    fn failure(&self) -> Option<String> {
        self.failure.clone()
    }
}

impl fmt::Display for Gluing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gluing along bridges: {:?} after {} steps, ", self.stage, self.steps)?;
        write!(f, "with {} pieces and {} letters read", self.pieces.all.len(), self.read)
    }
}

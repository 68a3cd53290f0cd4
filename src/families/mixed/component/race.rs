//! The stepper of a component that has neither a table nor complete rules.
//!
//! The stepper's state is a word: the start, and then each letter that changed the element. The [`Follower`]s take
//! turns until one has read a new letter, and so knows whether the letter changes the element. If all are slow, the
//! normal form of the whole word is sought, by all the methods that a product has.

use std::sync::Arc;

use super::{Component, unless_undecided};
use crate::families::mixed::block::normal;
use crate::families::mixed::methods;
use crate::families::mixed::methods::followers::{Follower, Outcome, Walk};
use crate::families::mixed::methods::quotients::has_infinite_quotient;
use crate::families::mixed::scheduler::budget::Question;
use crate::families::mixed::scheduler::turns::Pause;
use crate::families::mixed::scheduler::walk::Schedule;
use crate::families::oriented::Word;
use crate::runtime::{Result, memory};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Stepper, WALKER};

/// The stepper in which [`Follower`]s compete to read each new letter.
pub(super) struct Race {
    component: Arc<Component>,
    walk: Walk,
    length: u32,
    /// The element's length before each change that can be undone.
    trail: Vec<u32>,
    followers: Vec<Box<dyn Follower>>,
    schedule: Schedule,
    /// The length of the word, and the budget, at the time when the last follower ran out of room.
    stuck: Option<(usize, u64)>,
    /// The shortlex word of the element, if the last step happened to find that word.
    shortlex: Option<Vec<Letter>>,
    /// The letters that the element absorbs, where only a normal form showed that.
    absorbed: Vec<Letter>,
    has_no_zero: bool,
}

impl Race {
    pub fn new(component: &Arc<Component>, shortlex: &[Letter]) -> Result<Self> {
        Ok(Self {
            component: component.clone(),
            walk: Walk {
                word: memory::copy(WALKER, shortlex)?,
                start: shortlex.len(),
                undoable: shortlex.len(),
            },
            length: shortlex.len() as u32,
            trail: Vec::new(),
            followers: Vec::new(),
            schedule: Schedule::default(),
            stuck: None,
            shortlex: None,
            absorbed: Vec::new(),
            has_no_zero: has_infinite_quotient(&component.graph)?,
        })
    }

    fn cut(&mut self, letters: usize) {
        self.walk.word.truncate(letters);
        self.followers.iter_mut().for_each(|follower| follower.retreat(letters));
    }

    /// Makes new followers if there are none, unless they would get stuck where the last ones did.
    fn enlist(&mut self) -> Result<()> {
        let is_hopeless =
            |(letters, then)| self.walk.word.len() >= letters && self.component.budget.get() <= then;
        if self.followers.is_empty() && !self.stuck.is_some_and(is_hopeless) {
            (self.followers, self.schedule) = (methods::for_a_walk(&self.component)?, Schedule::default());
        }
        Ok(())
    }

    /// Lets the followers take turns, until the schedule pauses them or one has read the whole word.
    fn run(&mut self) -> Result<Pause> {
        let Self { component, walk, followers, schedule, .. } = self;
        let pause = component.take_turns(walk, followers, schedule, &mut component.meter());
        let is_open = |follower: &dyn Follower| {
            follower.standing(component, walk).is_ok_and(|standing| standing.is_open)
        };
        let is_stuck = pause == Ok(Pause::Stop)
            && !followers.is_empty()
            && !followers.iter().any(|follower| is_open(&**follower));
        if is_stuck {
            self.stuck = Some((walk.word.len(), component.budget.get()));
        }
        // An error leaves a follower's tables half written.
        if is_stuck || pause.is_err() {
            (self.followers, self.schedule) = Default::default();
        }
        pause
    }

    /// What the last letter of the word does, by the normal forms with and without that letter. The second
    /// result is the normal form with the letter.
    fn compare_normal_forms(&mut self) -> Result<(Outcome, Vec<Letter>)> {
        let (&a, earlier) = self.walk.word.split_last().expect("a letter is on trial");
        let before = match &self.shortlex {
            Some(shortlex) => shortlex,
            None => self.shortlex.insert(normal(&*self.component, earlier)?),
        };
        let after = normal(&*self.component, &[before, &[a][..]].concat())?;
        Ok(((after != *before).then_some(after.len() as u32), after))
    }

    /// What the last letter of the word does, with the new normal form if the followers were too slow.
    fn decide(&mut self) -> Result<(Outcome, Option<Vec<Letter>>)> {
        self.enlist()?;
        let (budget, letters) = (&self.component.budget, self.walk.word.len());
        self.schedule.begin_letter(letters, budget.brief_steps(letters), budget.steps(letters));
        loop {
            let compared = match self.run()? {
                Pause::Closed(place) => return Ok((self.followers[place].outcome(), None)),
                Pause::Fallback { steps, .. } => {
                    let _question = Question::open(steps);
                    unless_undecided(self.compare_normal_forms())?
                }
                Pause::Stop => Some(self.compare_normal_forms()?),
            };
            if let Some((outcome, after)) = compared {
                return Ok((outcome, Some(after)));
            }
        }
    }

    /// Says whether `a` changes the element, and if so keeps `a` in the word, provided that the step is `taken`.
    fn step(&mut self, a: Letter, taken: bool) -> Result<bool> {
        if self.absorbed.contains(&a) {
            return Ok(false);
        }
        let letters = self.walk.word.len();
        memory::push(WALKER, &mut self.walk.word, a)?;
        match self.decide() {
            Ok((Some(length), shortlex)) if taken => {
                (self.length, self.shortlex) = (length, shortlex);
                self.absorbed.clear();
                Ok(true)
            }
            decided => {
                self.cut(letters);
                let (outcome, shortlex) = decided?;
                self.absorbed.extend((outcome.is_none() && shortlex.is_some()).then_some(a));
                Ok(outcome.is_some())
            }
        }
    }
}

impl Stepper for Race {
    type Element = Word;

    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        memory::reserve(WALKER, &mut self.trail, remembered.into())?;
        let length = self.length;
        let is_change = self.step(a, true)?;
        self.trail.extend((is_change && remembered).then_some(length));
        self.walk.undoable = self.walk.word.len() - self.trail.len();
        Ok(is_change)
    }

    fn undo(&mut self, _: Letter) {
        (self.length, self.shortlex) = (self.trail.pop().expect("a change was remembered"), None);
        self.cut(self.walk.word.len() - 1);
        self.absorbed.clear();
    }

    fn forget(&mut self) {
        self.followers.iter_mut().for_each(|follower| follower.forget(&self.walk));
        (self.trail, self.walk.undoable) = (Vec::new(), self.walk.word.len());
    }

    fn reset(&mut self) {
        self.cut(self.walk.start);
        (self.length, self.shortlex, self.walk.undoable) = (self.walk.start as u32, None, self.walk.start);
        self.trail.clear();
        self.absorbed.clear();
    }

    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        self.step(a, false).map(|is_change| !is_change)
    }

    fn length(&self) -> Option<u64> {
        Some(self.length.into())
    }

    fn is_zero(&mut self) -> Result<bool> {
        if self.has_no_zero {
            return Ok(false);
        }
        self.component.clone().is_zero(self)
    }

    fn element(&mut self) -> Result<Word> {
        let letters = self.walk.word.len();
        let is_of_use = self.shortlex.is_none() && !self.component.has_normal_forms();
        // The automaton of the class comes first, as a table has the elements of the walk's other branches too.
        for follower in self.followers.iter_mut().rev().filter(|_| is_of_use) {
            if let Some(shortlex) = follower.shortlex(&self.component, &self.walk)? {
                return Ok(Word::from_shortlex(shortlex));
            }
        }
        let word = match &self.shortlex {
            Some(shortlex) => memory::copy("the word", shortlex),
            None if letters == self.walk.start => memory::copy("the word", &self.walk.word),
            None => normal(&*self.component, &self.walk.word),
        };
        word.map(Word::from_shortlex)
    }

    /// The copy gets followers of its own, which first have to catch up.
    fn copy(&self) -> Result<AnyStepper<Word>> {
        Ok(Box::new(Self {
            component: self.component.clone(),
            walk: Walk { word: memory::copy(WALKER, &self.walk.word)?, ..self.walk },
            trail: memory::copy(WALKER, &self.trail)?,
            followers: Vec::new(),
            schedule: Schedule::default(),
            shortlex: self.shortlex.as_deref().map(|shortlex| memory::copy(WALKER, shortlex)).transpose()?,
            absorbed: self.absorbed.clone(),
            ..*self
        }))
    }

    fn improved(&self) -> Result<Option<AnyStepper<Word>>> {
        if !self.component.has_normal_forms() {
            return Ok(None);
        }
        let mut stepper = self.component.stepper(&self.walk.word[..self.walk.start])?;
        for (i, &a) in self.walk.word.iter().enumerate().skip(self.walk.start) {
            stepper.push(a, i >= self.walk.undoable)?;
        }
        Ok(Some(stepper))
    }
}

//! The stepper of a component that has neither a table nor complete rules.
//!
//! The stepper's state is a word: the start, and then each letter that changed the element. Two *followers* read
//! that word, each by one [`Growth`]. The followers take turns until one has read a new letter,
//! and so knows whether the letter changes the element. Either may fall behind, and catch up later. If both
//! are slow, the normal form of the whole word is sought, by all the methods that a product has.

use std::sync::Arc;

use super::classes::growing::{ByClasses, ByDivisors, Growth};
use super::classes::{ClassSearch, Meter, Room, Stage};
use super::divisors::Divisors;
use super::quotients::has_infinite_quotient;
use super::table::ShortlexTable;
use crate::families::mixed::block::normal;
use crate::families::mixed::component::{Component, unless_undecided};
use crate::families::mixed::scheduler::budget::Question;
use crate::families::mixed::scheduler::shares::SHARES;
use crate::families::oriented::Word;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Stepper, WALKER};

/// The prefixes of the word to which the stepper can go back: the start, and those from `undoable` on.
#[derive(Clone, Copy)]
struct Marks {
    start: usize,
    undoable: usize,
}

/// One method that reads the stepper's word, as far as the method has come.
struct Follower {
    growth: Box<dyn Growth>,
    /// Some prefixes of the word, as their increasing numbers of letters and their elements.
    prefixes: Vec<usize>,
    elements: Vec<u32>,
    /// The steps that the follower has had, of which its steps as the leader count only in part. The
    /// follower with the least debt has the next turn.
    debt: u64,
}

impl Follower {
    fn new(growth: Box<dyn Growth>) -> Self {
        Self { prefixes: vec![0], elements: vec![growth.identity()], growth, debt: 0 }
    }

    /// How many letters of the word the follower has read, and the element of those letters.
    fn last(&self) -> (usize, u32) {
        (self.prefixes[self.prefixes.len() - 1], self.elements[self.elements.len() - 1])
    }

    fn retreat(&mut self, letters: usize) {
        while self.last().0 > letters {
            self.prefixes.pop();
            self.elements.pop();
        }
    }

    /// Reads on in `word` until the meter is at `until`.
    fn follow(
        &mut self,
        word: &[Letter],
        marks: Marks,
        meter: &mut Meter,
        until: u64,
        room: Room,
    ) -> Result<Stage> {
        while let Some(&a) = word.get(self.last().0) {
            if meter.steps >= until {
                return Ok(Stage::Paused);
            }
            self.growth.tidy(&mut self.elements, meter, room)?;
            let (read, x) = self.last();
            let product = match self.growth.times(x, a as usize - 1, meter, until, room)? {
                Ok(product) => product,
                Err(stage) => return Ok(stage),
            };
            // The prefix before this one is needed to tell whether the letter changed the element.
            if let [.., older, _] = self.prefixes[..]
                && older != 0
                && older != marks.start
                && older < marks.undoable
            {
                let place = self.prefixes.len() - 2;
                self.prefixes.swap_remove(place);
                self.elements.swap_remove(place);
            }
            memory::push(WALKER, &mut self.prefixes, read + 1)?;
            memory::push(WALKER, &mut self.elements, product)?;
            meter.add(1, 0)?;
        }
        Ok(Stage::Closed)
    }

    /// What the last letter that the follower has read did to the element.
    fn outcome(&self) -> Outcome {
        let [before, after] = *self.elements.last_chunk().expect("a letter has been read");
        (before != after).then(|| self.growth.length(after))
    }

    /// The shortlex word of all that the follower has read, if its automaton is ready.
    fn shortlex(&mut self, graph: &Graph) -> Result<Option<Vec<Letter>>> {
        let Some((side, next, end)) = self.growth.words(self.last().1) else { return Ok(None) };
        let (table, numbers) = ShortlexTable::new(graph.n() as usize, 1, usize::MAX, next)?;
        Divisors::new(table.into(), numbers[end as usize] - 1, (1..=graph.n()).collect(), side)
            .least()
            .map(Some)
    }
}

/// What a letter did to the element: the new length, or `None` if the letter was absorbed.
type Outcome = Option<u32>;

/// The stepper in which two [`Follower`]s compete to read each new letter.
pub(crate) struct Race {
    component: Arc<Component>,
    word: Vec<Letter>,
    marks: Marks,
    length: u32,
    /// The element's length before each change that can be undone.
    trail: Vec<u32>,
    followers: Vec<Follower>,
    /// The length of the word, and the budget, at the time when the last follower ran out of room.
    stuck: Option<(usize, u64)>,
    /// The shortlex word of the element, if the last step happened to find that word.
    shortlex: Option<Vec<Letter>>,
    has_no_zero: bool,
}

impl Race {
    pub fn new(component: &Arc<Component>, shortlex: &[Letter]) -> Result<Self> {
        Ok(Self {
            component: component.clone(),
            word: memory::copy(WALKER, shortlex)?,
            marks: Marks { start: shortlex.len(), undoable: shortlex.len() },
            length: shortlex.len() as u32,
            trail: Vec::new(),
            followers: Vec::new(),
            stuck: None,
            shortlex: None,
            has_no_zero: has_infinite_quotient(&component.graph)?,
        })
    }

    fn cut(&mut self, letters: usize) {
        self.word.truncate(letters);
        self.followers.iter_mut().for_each(|follower| follower.retreat(letters));
    }

    /// Makes new followers if there are none, unless they would get stuck where the last ones did.
    fn enlist(&mut self) -> Result<()> {
        let Component { graph, budget, .. } = &*self.component;
        let is_hopeless = |(letters, then)| self.word.len() >= letters && budget.get() <= then;
        if self.followers.is_empty()
            && graph.n() as usize <= ClassSearch::LETTERS
            && !self.stuck.is_some_and(is_hopeless)
        {
            let growths: [Box<dyn Growth>; 2] =
                [Box::new(ByDivisors::new(graph)?), Box::new(ByClasses::new(graph)?)];
            self.followers = growths.map(Follower::new).into();
        }
        Ok(())
    }

    /// Lets the followers take turns for about that many `steps`, until one has read the whole word.
    fn run(&mut self, steps: u64) -> Result<Option<Outcome>> {
        let (component, letters) = (&*self.component, self.word.len());
        let (mut meter, room) = (component.meter(), component.budget.room(component.n(), letters));
        while meter.steps < steps && !component.has_normal_forms() {
            let followers = self.followers.iter().enumerate();
            let lead = followers.clone().map(|(_, follower)| follower.last().0).max();
            let Some((k, _)) = followers.min_by_key(|(_, follower)| follower.debt / SHARES.first_turn) else {
                break;
            };
            let (follower, before) = (&mut self.followers[k], meter.steps);
            let share = if Some(follower.last().0) == lead { SHARES.leading_follower } else { 1 };
            let until = steps.min(before + SHARES.first_turn * share);
            let stage = follower.follow(&self.word, self.marks, &mut meter, until, room);
            follower.debt += (meter.steps - before).div_ceil(share);
            let outcome = (stage == Ok(Stage::Closed)).then(|| follower.outcome());
            match stage {
                Ok(Stage::Closed | Stage::Paused) => {}
                Ok(_) => {
                    self.followers.remove(k);
                    self.stuck = self.followers.is_empty().then(|| (letters, component.budget.get()));
                }
                // An error leaves a follower's tables half written.
                Err(_) => self.followers.clear(),
            }
            stage?;
            // The meter of a quick step never comes as far as a look at Ctrl-C.
            interrupt::tick(8 * (meter.steps - before) as usize)?;
            component.spend_and_study(meter.steps - before)?;
            if outcome.is_some() {
                return Ok(outcome);
            }
        }
        Ok(None)
    }

    /// What the last letter of the word does, by the normal forms with and without that letter. The second
    /// result is the normal form with the letter.
    fn compare_normal_forms(&mut self) -> Result<(Outcome, Vec<Letter>)> {
        let (&a, earlier) = self.word.split_last().expect("a letter is on trial");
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
        let (budget, letters) = (&self.component.budget, self.word.len());
        let (mut steps, most) = (budget.brief_steps(letters), budget.steps(letters));
        loop {
            if let Some(outcome) = self.run(steps)? {
                return Ok((outcome, None));
            }
            let is_last = steps >= most || self.followers.is_empty();
            let _question = (!is_last).then(|| Question::open(steps));
            let compared = self.compare_normal_forms();
            if let Some((outcome, after)) =
                if is_last { Some(compared?) } else { unless_undecided(compared)? }
            {
                return Ok((outcome, Some(after)));
            }
            steps = steps.saturating_mul(SHARES.walk_growth).min(most);
        }
    }

    /// Says whether `a` changes the element, and if so keeps `a` in the word, provided that the step is `taken`.
    fn step(&mut self, a: Letter, taken: bool) -> Result<bool> {
        let letters = self.word.len();
        memory::push(WALKER, &mut self.word, a)?;
        match self.decide() {
            Ok((Some(length), shortlex)) if taken => {
                (self.length, self.shortlex) = (length, shortlex);
                Ok(true)
            }
            decided => {
                self.cut(letters);
                Ok(decided?.0.is_some())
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
        self.marks.undoable = self.word.len() - self.trail.len();
        Ok(is_change)
    }

    fn undo(&mut self, _: Letter) {
        (self.length, self.shortlex) = (self.trail.pop().expect("a change was remembered"), None);
        self.cut(self.word.len() - 1);
    }

    fn forget(&mut self) {
        let (start, letters, first) = (self.marks.start, self.word.len(), self.marks.undoable);
        for Follower { prefixes, elements, .. } in &mut self.followers {
            let keeps = prefixes.partition_point(|&prefix| prefix <= start || prefix < first);
            let needless = keeps..keeps.max(prefixes.len() - 1);
            prefixes.drain(needless.clone());
            elements.drain(needless);
        }
        (self.trail, self.marks.undoable) = (Vec::new(), letters);
    }

    fn reset(&mut self) {
        self.cut(self.marks.start);
        (self.length, self.shortlex, self.marks.undoable) = (self.marks.start as u32, None, self.marks.start);
        self.trail.clear();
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
        let letters = self.word.len();
        let is_of_use = self.shortlex.is_none() && !self.component.has_normal_forms();
        // The automaton of the class comes first, as a table has the elements of the walk's other branches too.
        for follower in self.followers.iter_mut().rev().filter(|one| is_of_use && one.last().0 == letters) {
            if let Some(shortlex) = follower.shortlex(&self.component.graph)? {
                return Ok(Word::from_shortlex(shortlex));
            }
        }
        let word = match &self.shortlex {
            Some(shortlex) => memory::copy("the word", shortlex),
            None if letters == self.marks.start => memory::copy("the word", &self.word),
            None => normal(&*self.component, &self.word),
        };
        word.map(Word::from_shortlex)
    }

    /// The copy gets followers of its own, which first have to catch up.
    fn copy(&self) -> Result<AnyStepper<Word>> {
        Ok(Box::new(Self {
            component: self.component.clone(),
            word: memory::copy(WALKER, &self.word)?,
            trail: memory::copy(WALKER, &self.trail)?,
            followers: Vec::new(),
            shortlex: self.shortlex.as_deref().map(|shortlex| memory::copy(WALKER, shortlex)).transpose()?,
            ..*self
        }))
    }

    fn improved(&self) -> Result<Option<AnyStepper<Word>>> {
        if !self.component.has_normal_forms() {
            return Ok(None);
        }
        let mut stepper = self.component.stepper(&self.word[..self.marks.start])?;
        for (i, &a) in self.word.iter().enumerate().skip(self.marks.start) {
            stepper.push(a, i >= self.marks.undoable)?;
        }
        Ok(Some(stepper))
    }
}

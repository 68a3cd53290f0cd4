//! The methods that follow a walker. Each reads the walker's word, and may fall behind and catch up later.

use std::fmt;

use super::classes::growing::Growth;
use super::classes::{Meter, Room, Stage};
use super::divisors::Divisors;
use super::table::ShortlexTable;
use crate::families::mixed::component::Component;
use crate::families::mixed::scheduler::turns::{Method, Standing};
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;
use crate::words::stepper::WALKER;

/// The question of a walker: what the last letter of this word does to the element.
pub(crate) struct Walk {
    /// The start, and then each letter that changed the element.
    pub word: Vec<Letter>,
    /// The walker can go back to the prefix with `start` letters, and to each with at least `undoable` letters.
    pub start: usize,
    pub undoable: usize,
}

/// What a letter did to the element: the new length, or `None` if the letter was absorbed.
pub(crate) type Outcome = Option<u32>;

/// A method that follows a walker. A turn ends with the follower closed once it has read the whole word. After an
/// error, a follower must not be used again.
pub(crate) trait Follower: Method<Walk> + Send + Sync {
    /// What the last letter that the follower has read did to the element.
    fn outcome(&self) -> Outcome;

    /// Goes back to the prefix with that many `letters`, if the follower has read more.
    fn retreat(&mut self, letters: usize);

    /// Frees what was kept only for going back to a prefix other than the start.
    fn forget(&mut self, walk: &Walk);

    /// The shortlex word of the whole `walk`, if the follower has that word at hand.
    fn shortlex(&mut self, component: &Component, walk: &Walk) -> Result<Option<Vec<Letter>>>;
}

/// The follower that numbers the prefixes of the word by a [`Growth`].
pub(super) struct Growing<G> {
    name: &'static str,
    /// `None` once the growth has run out of room.
    growth: Option<G>,
    /// Some prefixes of the word, as their increasing numbers of letters and their elements.
    prefixes: Vec<usize>,
    elements: Vec<u32>,
    steps: u64,
}

impl<G: Growth> Growing<G> {
    pub fn new(name: &'static str, growth: G) -> Self {
        Self { name, prefixes: vec![0], elements: vec![growth.identity()], growth: Some(growth), steps: 0 }
    }

    /// How many letters of the word the follower has read, and the element of those letters.
    fn last(&self) -> (usize, u32) {
        (self.prefixes[self.prefixes.len() - 1], self.elements[self.elements.len() - 1])
    }

    /// Reads on in the `walk` until the meter is at `until`.
    fn follow(&mut self, walk: &Walk, meter: &mut Meter, until: u64, room: Room) -> Result<Stage> {
        while let Some(&a) = walk.word.get(self.last().0) {
            if meter.steps >= until {
                return Ok(Stage::Paused);
            }
            let (read, Some(growth)) = (self.last().0, &mut self.growth) else { return Ok(Stage::Full) };
            growth.tidy(&mut self.elements, meter, room)?;
            let x = self.elements[self.elements.len() - 1];
            let product = match growth.times(x, a as usize - 1, meter, until, room)? {
                Ok(product) => product,
                Err(stage) => return Ok(stage),
            };
            // The prefix before this one is needed to tell whether the letter changed the element.
            if let [.., older, _] = self.prefixes[..]
                && older != 0
                && older != walk.start
                && older < walk.undoable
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
}

impl<G: Growth> Method<Walk> for Growing<G> {
    fn take_turn(
        &mut self,
        component: &Component,
        walk: &Walk,
        meter: &mut Meter,
        steps: u64,
    ) -> Result<Stage> {
        let (before, room) = (meter.steps, component.budget.room(component.n(), walk.word.len()));
        let stage = self.follow(walk, meter, before + steps, room)?;
        self.steps += meter.steps - before;
        if !matches!(stage, Stage::Closed | Stage::Paused) {
            self.growth = None;
        }
        // The meter of a quick step never comes as far as a look at Ctrl-C.
        interrupt::tick(8 * (meter.steps - before) as usize)?;
        component.spend_and_study(meter.steps - before).map(|()| stage)
    }

    fn standing(&self, _: &Component, walk: &Walk) -> Result<Standing> {
        let promise = (walk.word.len() - self.last().0) as u64;
        Ok(Standing { is_open: self.growth.is_some(), steps: self.steps, promise, is_reserve: false })
    }
}

impl<G: Growth> Follower for Growing<G> {
    fn outcome(&self) -> Outcome {
        let [before, after] = *self.elements.last_chunk().expect("a letter has been read");
        (before != after).then(|| self.growth.as_ref().expect("the follower has closed").length(after))
    }

    fn retreat(&mut self, letters: usize) {
        while self.last().0 > letters {
            self.prefixes.pop();
            self.elements.pop();
        }
    }

    fn forget(&mut self, walk: &Walk) {
        let keeps = self.prefixes.partition_point(|&prefix| prefix <= walk.start || prefix < walk.undoable);
        let needless = keeps..keeps.max(self.prefixes.len() - 1);
        self.prefixes.drain(needless.clone());
        self.elements.drain(needless);
    }

    fn shortlex(&mut self, component: &Component, walk: &Walk) -> Result<Option<Vec<Letter>>> {
        let (read, x) = self.last();
        let growth = self.growth.as_mut().filter(|_| read == walk.word.len());
        let Some((side, next, end)) = growth.and_then(|growth| growth.words(x)) else { return Ok(None) };
        let (table, numbers) = ShortlexTable::new(component.n(), 1, usize::MAX, next)?;
        let letters = (1..=component.graph.n()).collect();
        Divisors::new(table.into(), numbers[end as usize] - 1, letters, side).least().map(Some)
    }
}

impl<G: Growth> fmt::Display for Growing<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the walker's {}: {} letters read after {} steps", self.name, self.last().0, self.steps)
    }
}

//! The steppers of a [`Component`]: on its table, by its complete rules, or else as a [`Race`].

use std::sync::Arc;

use super::Component;
use super::race::Race;
use crate::families::mixed::block::normal;
use crate::families::mixed::methods::quotients::has_infinite_quotient;
use crate::families::mixed::methods::table::ShortlexTable;
use crate::families::oriented::Word;
use crate::runtime::{Result, interrupt, limits, memory};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Lookup, Stepper, Tabulated, WALKER, cloned};

impl Component {
    pub fn stepper(self: &Arc<Self>, shortlex: &[Letter]) -> Result<AnyStepper<Word>> {
        if let Some(table) = self.table() {
            let start = table.walk(0, shortlex)?.expect("a whole monoid has each word");
            return Ok(Box::new(Lookup::new(table.clone(), start)));
        }
        if self.rules().is_none() {
            return Ok(Box::new(Race::new(self, shortlex)?));
        }
        let (word, waiting, trail) = (memory::room(WALKER, shortlex.len())?, Vec::new(), Vec::new());
        let (start, has_no_zero) = (memory::copy(WALKER, shortlex)?, has_infinite_quotient(&self.graph)?);
        let mut stepper = Rewriting { component: self.clone(), word, start, waiting, trail, has_no_zero };
        stepper.reset();
        Ok(Box::new(stepper))
    }

    /// Whether the element of a `stepper` of this component absorbs every letter on both sides.
    pub fn is_zero(&self, stepper: &mut dyn Stepper<Element = Word>) -> Result<bool> {
        for a in 1..=self.graph.n() {
            if !stepper.absorbs(a)? {
                return Ok(false);
            }
        }
        // A finite monoid has a zero, and an element that absorbs every letter on the right equals that
        // zero. So the left side is checked only if the monoid may be infinite.
        if self.finiteness()? != Some(true) {
            let x = stepper.element()?.0;
            for a in 1..=self.graph.n() {
                if normal(self, &[&[a], &x[..]].concat())? != *x {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl Tabulated for Arc<ShortlexTable> {
    type Element = Word;

    #[inline]
    fn products(&self, i: u32) -> &[u32] {
        self.row(i)
    }

    fn length(&self, i: u32) -> usize {
        ShortlexTable::length(self, i)
    }

    fn element(&self, i: u32) -> Result<Word> {
        let mut word = Vec::new();
        self.spell(i, &mut word);
        Ok(Word::from_shortlex(word))
    }
}

/// The stepper of a component with complete rules. It holds the element's shortlex word, and rewrites the
/// end of the word after each new letter.
#[derive(Clone)]
struct Rewriting {
    component: Arc<Component>,
    /// Each letter of the shortlex word, with the state of the rules' automaton after that letter.
    word: Vec<(Letter, u32)>,
    start: Vec<Letter>,
    /// The letters that a step has still to append, the next one last.
    waiting: Vec<Letter>,
    /// The record for undoing. For each remembered change it has the letters that the change took off the
    /// word, last letter first; then the number of these letters; then the number of letters that stayed.
    trail: Vec<u32>,
    has_no_zero: bool,
}

impl Rewriting {
    /// Appends `a` with no rewriting, and returns the automaton's new state. `word` must have room for the
    /// letter.
    #[inline]
    fn append(&mut self, a: Letter) -> u32 {
        let rules = self.component.rules().expect("the component has rules");
        let state = rules.next(self.word.last().map_or(0, |last| last.1), a);
        self.word.push((a, state));
        state
    }

    /// Appends `a` and rewrites the word to its normal form. The old letters that are taken off go to the
    /// trail, and `stayed` is lowered to the number of old letters that remain.
    fn rewrite(&mut self, a: Letter, stayed: &mut usize) -> Result<()> {
        self.waiting.clear();
        self.waiting.push(a);
        for step in 0.. {
            let Some(b) = self.waiting.pop() else { break };
            interrupt::tick_at(step)?;
            let state = self.append(b);
            if let Some((left, right)) = self.component.rules().and_then(|rules| rules.ending_at(state)) {
                let rest = self.word.len() - left.len();
                memory::reserve(WALKER, &mut self.trail, left.len() + 2)?;
                memory::reserve(WALKER, &mut self.waiting, right.len())?;
                self.trail.extend(self.word[rest.min(*stayed)..*stayed].iter().rev().map(|old| old.0));
                *stayed = rest.min(*stayed);
                self.word.truncate(rest);
                self.waiting.extend(right.iter().rev());
            }
        }
        Ok(())
    }

    /// Cuts the word to its first `stayed` letters, and puts back the letters that are on the trail from
    /// index `mark` on.
    fn restore(&mut self, stayed: usize, mark: usize) {
        self.word.truncate(stayed);
        for i in (mark..self.trail.len()).rev() {
            self.append(self.trail[i]);
        }
        self.trail.truncate(mark);
    }
}

impl Stepper for Rewriting {
    type Element = Word;

    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        if self.word.len() > limits::LETTERS {
            limits::letters(self.word.len())?;
        }
        // No rule makes a word longer.
        memory::reserve(WALKER, &mut self.word, 1)?;
        memory::reserve(WALKER, &mut self.trail, 2)?;
        let (mut stayed, mark) = (self.word.len(), self.trail.len());
        self.rewrite(a, &mut stayed).inspect_err(|_| self.restore(stayed, mark))?;
        let is_change = !self.word[stayed..].iter().map(|new| &new.0).eq(self.trail[mark..].iter().rev());
        if is_change && remembered {
            self.trail.extend([(self.trail.len() - mark) as u32, stayed as u32]);
        } else {
            self.trail.truncate(mark);
        }
        Ok(is_change)
    }

    fn undo(&mut self, _: Letter) {
        let [taken, stayed] = *self.trail.last_chunk().expect("a change was remembered");
        self.trail.truncate(self.trail.len() - 2);
        self.restore(stayed as usize, self.trail.len() - taken as usize);
    }

    fn forget(&mut self) {
        self.trail = Vec::new();
    }

    fn reset(&mut self) {
        self.word.clear();
        self.trail.clear();
        (0..self.start.len()).for_each(|i| _ = self.append(self.start[i]));
    }

    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        let is_change = self.push(a, true)?;
        if is_change {
            self.undo(a);
        }
        Ok(!is_change)
    }

    fn length(&self) -> Option<u64> {
        Some(self.word.len() as u64)
    }

    fn is_zero(&mut self) -> Result<bool> {
        if self.has_no_zero {
            return Ok(false);
        }
        self.component.clone().is_zero(self)
    }

    fn element(&mut self) -> Result<Word> {
        let mut word = memory::room("the word", limits::letters(self.word.len())?)?;
        word.extend(self.word.iter().map(|entry| entry.0));
        Ok(Word::from_shortlex(word))
    }

    fn copy(&self) -> Result<AnyStepper<Word>> {
        cloned(self, 8 * self.word.len() + 4 * (self.start.len() + self.trail.len()))
    }
}

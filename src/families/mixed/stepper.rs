//! The stepper of a direct product of blocks, which passes each letter to the stepper of its block.

use super::{BlockKind, Mixed};
use crate::families::oriented::Word;
use crate::graph::commutation;
use crate::runtime::{Result, limits, memory};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Stepper, Stepping, WALKER};

/// The stepper of a [`Mixed`] monoid, made of one stepper for each block.
struct Blocks<E> {
    monoid: Mixed,
    parts: Vec<AnyStepper<Word>>,
    /// Whether the stepper of some block may yet be [improved](Stepper::improved).
    is_learning: bool,
    /// Turns a shortlex word into the caller's type of element.
    finish: fn(Word) -> E,
}

impl Mixed {
    pub(crate) fn stepper_of<E: 'static>(
        &self,
        start: &Word,
        finish: fn(Word) -> E,
    ) -> Result<AnyStepper<E>> {
        memory::afford(WALKER, 400.0 * self.blocks.len() as f64)?;
        let is_learning = !self.has_normal_forms();
        // The part of a shortlex word in a block is the shortlex word of that block's element.
        let parts = self.blocks.iter().zip(self.split(&start.0)?).map(|(block, part)| match &block.kind {
            BlockKind::Arrows(oriented) => oriented.stepper(&Word::from_shortlex(part)),
            BlockKind::Edges(hecke) => hecke.stepper(&part),
            BlockKind::Both(component) => component.stepper(&part),
        });
        Ok(Box::new(Blocks {
            monoid: self.clone(),
            parts: parts.collect::<Result<_>>()?,
            is_learning,
            finish,
        }))
    }
}

impl Stepping<Word> for Mixed {
    fn bytes(&self, x: &Word) -> usize {
        size_of_val(x.letters())
    }

    fn stepper(&self, start: &Word) -> Result<AnyStepper<Word>> {
        self.stepper_of(start, |x| x)
    }
}

impl<E> Blocks<E> {
    /// The stepper of the block that has the letter `a`, and the block's own letter for `a`.
    #[inline(always)]
    fn home(&mut self, a: Letter) -> Result<(&mut AnyStepper<Word>, Letter)> {
        let (block, own) = self.monoid.homes[a as usize];
        let part = &mut self.parts[block];
        if self.is_learning
            && let Some(better) = part.improved()?
        {
            *part = better;
        }
        Ok((part, own))
    }
}

impl<E: 'static> Stepper for Blocks<E> {
    type Element = E;

    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        let (part, own) = self.home(a)?;
        part.push(own, remembered)
    }

    fn undo(&mut self, a: Letter) {
        let (block, own) = self.monoid.homes[a as usize];
        self.parts[block].undo(own);
    }

    fn forget(&mut self) {
        self.parts.iter_mut().for_each(|part| part.forget());
    }

    fn reset(&mut self) {
        self.parts.iter_mut().for_each(|part| part.reset());
    }

    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        let (part, own) = self.home(a)?;
        part.absorbs(own)
    }

    fn length(&self) -> Option<u64> {
        self.parts.iter().try_fold(0u64, |sum, part| sum.checked_add(part.length()?))
    }

    fn is_zero(&mut self) -> Result<bool> {
        super::all_hold(self.parts.iter_mut().map(|part| part.is_zero()))
    }

    fn element(&mut self) -> Result<E> {
        if let [part] = &mut self.parts[..] {
            return part.element().map(self.finish);
        }
        let mut word = memory::room("the word", limits::letters(self.length().unwrap_or(u64::MAX))?)?;
        for (block, part) in self.monoid.blocks.iter().zip(&mut self.parts) {
            word.extend(block.outer(part.element()?.0));
        }
        commutation::least(&self.monoid.graph, word).map(Word::from_shortlex).map(self.finish)
    }

    fn copy(&self) -> Result<AnyStepper<E>> {
        let parts = self.parts.iter().map(|part| part.copy()).collect::<Result<_>>()?;
        Ok(Box::new(Self { monoid: self.monoid.clone(), parts, ..*self }))
    }
}

//! Shortest words, divisors, idempotents and proofs in a graph with edges, block by block.

use std::sync::Arc;

use num_bigint::BigUint;

use super::methods::quotients;
use super::scheduler::whole::Goal;
use super::{Block, BlockKind, Mixed};
use crate::families::coxeter::Hecke;
use crate::families::oriented::Word;
use crate::graph::proof::Derivation;
use crate::graph::{
    Graph, HeckeKiselman, Idempotents, InfiniteProof, Prefixes, Rearrangements, Step, Structured,
};
use crate::runtime::{Error, Result, memory};
use crate::words::text::print;
use crate::words::{Letter, Monoid, Numbering, Side, content, decoder};

impl Mixed {
    pub(super) fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>> {
        self.each_part(letters, |_, solver, part| solver.idempotent(&part))
    }

    /// Extends `proof` by steps that sort the letters of its word by their blocks, and then make each
    /// block's part shortlex.
    fn to_normal_parts(&self, proof: &mut Derivation) -> Result<()> {
        let block = |a: Letter| self.homes[a as usize].0;
        for i in 1..proof.word.len() {
            let own = block(proof.word[i]);
            let later = proof.word[..i].iter().rev().take_while(|&&a| block(a) > own).count();
            (i - later..i).rev().try_for_each(|j| proof.swap(j))?;
        }
        let mut end = proof.word.len();
        for (block, part) in self.blocks.iter().zip(self.split(&proof.word)?).rev() {
            end -= part.len();
            for step in block.solver().steps(&part)? {
                proof.replace(
                    end + step.position,
                    step.before.len(),
                    &block.outer(step.after).collect::<Vec<_>>(),
                )?;
            }
        }
        Ok(())
    }
}

/// The prefixes of the shortest words for `whole`, found by division. A word is such a prefix if it divides
/// `whole` on the left, and its length and the shortest quotient's add up to the length of `whole`.
struct ByQuotients {
    monoid: Mixed,
    whole: Word,
    taken: Vec<Letter>,
}

impl Prefixes for ByQuotients {
    fn extend(&mut self, from: Letter) -> Result<Option<Letter>> {
        for a in self.monoid.content(&self.whole).into_iter().filter(|&a| a >= from) {
            let longer = self.monoid.evaluate(&[&self.taken[..], &[a]].concat())?;
            let rest = self.monoid.divide(&self.whole, &longer, Side::Left)?;
            if rest.is_some_and(|rest| self.taken.len() + 1 + rest.0.len() == self.whole.0.len()) {
                self.taken.push(a);
                return Ok(Some(a));
            }
        }
        Ok(None)
    }

    fn retract(&mut self, _: Letter) {
        self.taken.pop();
    }
}

impl HeckeKiselman for Mixed {
    fn graph(&self) -> Arc<Graph> {
        self.graph.clone()
    }

    fn identity(&self) -> Word {
        Word::default()
    }

    fn multiply(&self, x: &Word, y: &Word) -> Result<Word> {
        x.times(y, self)
    }

    fn length(&self, x: &Word) -> BigUint {
        x.0.len().into()
    }

    fn content(&self, x: &Word) -> Vec<Letter> {
        content(&x.0, self.n())
    }

    fn word(&self, x: &Word) -> Result<Vec<Letter>> {
        memory::copy("the word", &x.0)
    }

    fn shortlex(&self, x: &Word) -> Result<Vec<Letter>> {
        self.word(x)
    }

    fn text(&self, x: &Word) -> Result<String> {
        print::word(&x.0)
    }

    fn written_letters(&self, x: &Word) -> usize {
        x.0.len()
    }

    fn descents(&self, x: &Word, side: Side) -> Result<Vec<Letter>> {
        let mut letters =
            self.each_part(&x.0, |_, solver, part| solver.ends(&part, side).map(Some))?.unwrap_or_default();
        letters.sort_unstable();
        Ok(letters)
    }

    fn reduced_words(&self, x: &Word) -> Result<Rearrangements> {
        if self.has_edges_alone() {
            return Rearrangements::new(Hecke::new(self.graph()).prefixes(&x.0)?, x.0.len());
        }
        if let [Block { kind: BlockKind::Both(component), .. }] = &*self.blocks
            && !x.0.is_empty()
        {
            return Rearrangements::new(
                component.words_up_to(&x.0, &[Side::Left], x.0.len())?.prefixes()?,
                x.0.len(),
            );
        }
        // Divides once, so that a division that cannot be done is refused now, and not when the first word
        // is asked for.
        self.divide(x, x, Side::Left)?;
        Rearrangements::new(
            ByQuotients { monoid: self.clone(), whole: x.clone(), taken: Vec::new() },
            x.0.len(),
        )
    }

    fn idempotents(&self) -> Idempotents {
        let monoid = self.clone();
        Idempotents::new(self.n(), move |letters: &[Letter]| {
            monoid.check_j_trivial().and_then(|()| monoid.idempotent(letters))
        })
    }

    fn idempotent_power(&self, x: &Word) -> Result<Option<Word>> {
        let word = self.each_part(&x.0, |_, solver, part| solver.idempotent_power(&part))?;
        word.map(|word| self.evaluate(&word)).transpose()
    }

    fn explain_infinite(&self) -> Result<Option<InfiniteProof>> {
        let mut verdict = Ok(quotients::explain_infinite(&self.graph)?);
        for block in self.blocks.iter() {
            let (BlockKind::Both(component), Ok(None) | Err(_)) = (&block.kind, &verdict) else { continue };
            match component.reach(Goal::Proof, "a proof that the monoid is infinite") {
                Err(error @ Error::Undecided(_)) => verdict = Err(error),
                outcome => outcome?,
            }
            if let Some(proof) = component.proof() {
                return proof.within(&block.vertices, self.n()).map(Some);
            }
        }
        verdict
    }

    fn explain(&self, u: &[Letter], v: &[Letter]) -> Result<Option<Vec<Step>>> {
        if u == v {
            // A word equals itself even where its normal form is undecided.
            return decoder(self, Numbering::OneBased, 0).check(u.into()).map(|()| Some(Vec::new()));
        }
        if self.evaluate(u)? != self.evaluate(v)? {
            return Ok(None);
        }
        let mut from_u = Derivation::new(&self.graph, u)?;
        self.to_normal_parts(&mut from_u)?;
        let mut from_v = from_u.beside(v)?;
        self.to_normal_parts(&mut from_v)?;
        from_u.join(from_v).map(Some)
    }
}

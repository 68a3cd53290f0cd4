//! All the homomorphisms from one monoid to another. Each generator goes to an idempotent, and each
//! two of those must keep the relations of their generators.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::search::within_the_limit;
use crate::graph::{Graph, Numbered, Structured};
use crate::runtime::{Result, bits, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// The relations that two idempotents e and f may keep, as bits. Each is a way to join two vertices.
const APART: u8 = 1;
const FORWARDS: u8 = 2;
const BACKWARDS: u8 = 4;
const BRAID: u8 = 8;
const KNOWN: u8 = 16;
/// The most idempotents whose relations are kept.
const REMEMBERED: usize = 1 << 12;

/// The homomorphisms into a monoid, in dictionary order. Each is the numbers of the idempotents that the
/// generators go to.
pub(crate) struct Homomorphisms<M: Structured> {
    source: Arc<Graph>,
    target: M,
    idempotents: Vec<M::Element>,
    /// What is known of each pair of idempotents, if there are few.
    kept: Vec<u8>,
    chosen: Vec<u32>,
    /// The next idempotent to try, or `None` after the last homomorphism.
    next: Option<u32>,
}

impl<M: Structured> Homomorphisms<M> {
    /// The same homomorphisms, each as the images of the generators.
    pub fn images(self) -> impl Iterator<Item = Result<Vec<M::Element>>> {
        let idempotents = self.idempotents.clone();
        self.map(move |chosen| Ok(chosen?.into_iter().map(|k| idempotents[k as usize].clone()).collect()))
    }

    pub fn new(source: Arc<Graph>, target: &M) -> Result<Self> {
        let mut idempotents = Vec::new();
        if source.n().max(target.n()) > limits::MAPPED_GENERATORS {
            refuse!(Limit, "homomorphisms are sought for up to {} generators", limits::MAPPED_GENERATORS);
        }
        for word in target.idempotents() {
            if idempotents.len() == limits::IDEMPOTENTS {
                refuse!(Limit, "homomorphisms are sought into up to {} idempotents", limits::IDEMPOTENTS);
            }
            memory::push("the idempotents", &mut idempotents, target.evaluate(&word?)?)?;
        }
        let rows = if idempotents.len() <= REMEMBERED { idempotents.len() } else { 0 };
        let kept = memory::zeros("the relations of the idempotents", rows, rows)?;
        Ok(Self { source, target: target.clone(), idempotents, kept, chosen: Vec::new(), next: Some(0) })
    }

    fn relations(&mut self, i: usize, j: usize) -> Result<u8> {
        let slot = self.kept.get_mut(i * self.idempotents.len() + j);
        if let Some(&mut known @ KNOWN..) = slot {
            return Ok(known);
        }
        let (monoid, e, f) = (&self.target, &self.idempotents[i], &self.idempotents[j]);
        interrupt::tick(256)?;
        let (ef, fe) = (monoid.multiply(e, f)?, monoid.multiply(f, e)?);
        let efe = monoid.multiply(&ef, e)?;
        let mut kept = KNOWN;
        if efe == monoid.multiply(&fe, f)? {
            let when = |holds: bool, bit: u8| u8::from(holds) * bit;
            kept |= BRAID | when(ef == fe, APART) | when(efe == ef, FORWARDS) | when(efe == fe, BACKWARDS);
        }
        slot.into_iter().for_each(|slot| *slot = kept);
        Ok(kept)
    }

    fn needed(&self, a: Letter, b: Letter) -> u8 {
        match (self.source.has_arrow(a, b), self.source.has_arrow(b, a)) {
            (false, false) => APART,
            (true, false) => FORWARDS,
            (false, true) => BACKWARDS,
            (true, true) => BRAID,
        }
    }

    /// Whether the next generator may go to idempotent `j`.
    fn fits(&mut self, j: u32) -> Result<bool> {
        let b = self.chosen.len() as Letter + 1;
        for a in 1..b {
            if self.relations(self.chosen[a as usize - 1] as usize, j as usize)? & self.needed(a, b) == 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn advance(&mut self) -> Result<Option<Vec<u32>>> {
        while let Some(j) = self.next {
            interrupt::tick(16)?;
            let found = (self.chosen.len() == self.source.n() as usize).then(|| self.chosen.clone());
            if found.is_some() || j as usize == self.idempotents.len() {
                self.next = self.chosen.pop().map(|last| last + 1);
            } else if self.fits(j)? {
                self.chosen.push(j);
                self.next = Some(0);
            } else {
                self.next = Some(j + 1);
            }
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The members of a `set` of idempotents that keep the `needed` relations with idempotent `i`.
    fn narrowed(&mut self, set: &[u64], i: usize, needed: u8) -> Result<Vec<u64>> {
        let mut kept = vec![0; set.len()];
        for j in members(set) {
            interrupt::tick(2)?;
            kept[j / 64] |= u64::from(self.relations(i, j)? & needed != 0) << (j % 64);
        }
        Ok(kept)
    }

    /// Goes through the generators in turn. All that matters of the images so far is the set of
    /// idempotents that they leave to each later generator, so ways that leave the same are one.
    pub fn total(mut self) -> Result<BigUint> {
        let (n, count) = (self.source.n(), self.idempotents.len());
        let all =
            (0..count).step_by(64).map(|first| u64::MAX >> 64usize.saturating_sub(count - first)).collect();
        let (mut sets, mut narrowings) = (Numbered::<Vec<u64>>::starting_with(all), FxHashMap::default());
        // For each list of the numbers of those sets, the ways to it.
        let (mut lists, mut ways) = (Numbered::starting_with(vec![0; n as usize]), vec![BigUint::one()]);
        within_the_limit("the number of homomorphisms", || {
            for a in 1..n {
                let needs: Vec<u8> = (a + 1..=n).map(|b| self.needed(a, b)).collect();
                let (mut next, mut sums) =
                    (Numbered::starting_with(vec![0; needs.len()]), vec![BigUint::ZERO]);
                for (list, ways) in lists.values.iter().zip(&ways).filter(|(_, ways)| ways.bits() > 0) {
                    for i in members(&sets.values[list[0] as usize].clone()) {
                        interrupt::tick(64 + 16 * needs.len())?;
                        if narrowings.len() + needs.len() > narrowings.capacity() {
                            memory::afford("the search", 96.0 * narrowings.len() as f64)?;
                        }
                        let mut onward = Vec::with_capacity(needs.len());
                        for (&set, &needed) in list[1..].iter().zip(&needs) {
                            onward.push(match narrowings.entry((set, i as u32, needed)) {
                                Entry::Occupied(known) => *known.get(),
                                Entry::Vacant(slot) => *slot.insert(sets.number(self.narrowed(
                                    &sets.values[set as usize],
                                    i,
                                    needed,
                                )?)?),
                            });
                        }
                        let k = next.number(onward)? as usize;
                        if k == sums.len() {
                            memory::push("the search", &mut sums, BigUint::ZERO)?;
                        }
                        sums[k] += ways;
                    }
                }
                (lists, ways) = (next, sums);
            }
            let choices =
                |list: &Vec<u32>| list.first().map_or(1, |&set| members(&sets.values[set as usize]).count());
            Ok(lists.values.iter().zip(&ways).map(|(list, ways)| ways * choices(list)).sum())
        })
    }
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    (0..).step_by(64).zip(set).flat_map(|(first, &word)| bits(word).map(move |bit| first + bit))
}

impl<M: Structured> Iterator for Homomorphisms<M> {
    /// An interrupt is an item, after which the iteration can go on.
    type Item = Result<Vec<u32>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

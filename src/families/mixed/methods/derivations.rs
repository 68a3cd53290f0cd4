//! A derivation between two equal words, found by trying the defining relations both ways.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::graph::proof::Derivation;
use crate::graph::{Relation, Step};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// For each side of a defining relation, the other sides, which may replace it.
pub(crate) type Moves = FxHashMap<Vec<Letter>, Vec<Vec<Letter>>>;

pub(crate) fn moves(relations: impl Iterator<Item = Relation>) -> Moves {
    let mut moves = Moves::default();
    for (left, right) in relations {
        moves.entry(left.clone()).or_default().push(right.clone());
        moves.entry(right).or_default().push(left);
    }
    moves
}

type Normal<'a> = &'a dyn Fn(&[Letter]) -> Result<Vec<Letter>>;

/// Extends `proof` to the shortlex word that `normal` gives for its word. Only the shortest factors that are no normal
/// forms are rewritten, so that each search is small.
pub(crate) fn rewrite(moves: &Moves, proof: &mut Derivation, normal: Normal) -> Result<()> {
    let (mut known, mut done) = (FxHashMap::<Vec<Letter>, Vec<Step>>::default(), 0);
    while done < proof.word.len() {
        let Some((start, goal)) = redex(&proof.word[..=done], normal)? else {
            done += 1;
            continue;
        };
        let factor = proof.word[start..=done].to_vec();
        if !known.contains_key(&factor) {
            known.insert(factor.clone(), derive(moves, [&factor, &goal])?);
        }
        for step in &known[&factor] {
            proof.replace(start + step.position, step.before.len(), &step.after)?;
        }
        done = start;
    }
    Ok(())
}

/// Where the shortest suffix of `word` that is no normal form starts, and the normal form of that suffix.
fn redex(word: &[Letter], normal: Normal) -> Result<Option<(usize, Vec<Letter>)>> {
    if normal(word)? != word {
        for start in (0..word.len()).rev() {
            let goal = normal(&word[start..])?;
            if goal != word[start..] {
                return Ok(Some((start, goal)));
            }
        }
    }
    Ok(None)
}

/// A word that the search has reached; which of the two given words (0 or 1) it was reached from; and,
/// unless it is a given word, the index of the node before it and the step from that node.
type Node = (Vec<Letter>, usize, Option<(usize, Step)>);

/// The steps that lead from `ends[0]` to `ends[1]`, which must be equal in the monoid. The search goes out
/// from both words at once, and always continues from the shortest word that is waiting.
fn derive(moves: &Moves, ends: [&[Letter]; 2]) -> Result<Vec<Step>> {
    if ends[0] == ends[1] {
        return Ok(Vec::new());
    }
    let mut nodes: Vec<Node> = vec![(ends[0].into(), 0, None), (ends[1].into(), 1, None)];
    let mut numbers: FxHashMap<Vec<Letter>, usize> = (0..2).map(|k| (ends[k].into(), k)).collect();
    let mut waiting: BinaryHeap<_> = (0..2).map(|k| Reverse((ends[k].len(), k))).collect();
    while let Some(Reverse((length, k))) =
        waiting.pop().filter(|_| nodes.len() * (1 + ends[0].len() / 32) <= limits::PROOF_WORDS)
    {
        let (word, end, _) = nodes[k].clone();
        for (position, size) in (0..length).flat_map(|i| (1..=3.min(length - i)).map(move |size| (i, size))) {
            let before = &word[position..position + size];
            for after in moves.get(before).into_iter().flatten() {
                interrupt::tick(64 + length)?;
                let next = [&word[..position], after, &word[position + size..]].concat();
                let step = Step { position, before: before.into(), after: after.clone() };
                match numbers.get(&next) {
                    None => {
                        waiting.push(Reverse((next.len(), nodes.len())));
                        numbers.insert(next.clone(), nodes.len());
                        memory::push("the search", &mut nodes, (next, end, Some((k, step))))?;
                    }
                    Some(&met) if nodes[met].1 != end => {
                        let way_back = |k: usize| {
                            std::iter::successors(nodes[k].2.as_ref(), |(k, _)| nodes[*k].2.as_ref())
                                .map(|(_, step)| step.clone())
                        };
                        let mut halves = [
                            [step].into_iter().chain(way_back(k)).collect::<Vec<_>>(),
                            way_back(met).collect(),
                        ];
                        halves.swap(0, end);
                        let [first, second] = halves;
                        return Ok(first
                            .into_iter()
                            .rev()
                            .chain(second.into_iter().map(Step::reversed))
                            .collect());
                    }
                    Some(_) => {}
                }
            }
        }
    }
    refuse!(Limit, "the words are equal, but a search of {} words found no derivation", nodes.len())
}

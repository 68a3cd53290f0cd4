//! A derivation between two equal words, found by trying the defining relations both ways. The search takes all the
//! words that differ only by commutations as one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::graph::proof::Derivation;
use crate::graph::{Graph, Relation, Step, commutation};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

/// The relations that are no commutations, in both directions, by the first letter of the side that is replaced.
pub(crate) type Moves = FxHashMap<Letter, Vec<Relation>>;

pub(crate) fn moves(relations: impl Iterator<Item = Relation>) -> Moves {
    let mut moves = Moves::default();
    for (left, right) in relations.filter(|(left, right)| left.len() != 2 || right.len() != 2) {
        moves.entry(left[0]).or_default().push((left.clone(), right.clone()));
        moves.entry(right[0]).or_default().push((right, left));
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
            known.insert(factor.clone(), derive(proof.graph, moves, [&factor, &goal])?);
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

/// `word`, with its letters commuted so that `side` is a factor whose first letter is the one at index `first`, and the
/// place of that factor. `None` if no commutations do that.
fn gathered(graph: &Graph, word: &[Letter], first: usize, side: &[Letter]) -> Option<(Vec<Letter>, usize)> {
    // A letter on the way goes in front of the factor, unless a letter that it cannot pass holds it back.
    let (mut front, mut held, mut found, mut rest) = (Vec::new(), Vec::new(), 1, word[first + 1..].iter());
    let meets = |a: Letter, others: &[Letter]| others.iter().any(|&b| a == b || !graph.commute(a, b));
    while found < side.len() {
        let a = *rest.next()?;
        if a != side[found] {
            if meets(a, &side[..found]) || meets(a, &held) { held.push(a) } else { front.push(a) }
        } else if meets(a, &held) {
            return None;
        } else {
            found += 1;
        }
    }
    Some(([&word[..first], &front, side, &held, rest.as_slice()].concat(), first + front.len()))
}

/// The least word of a class that the search has reached; which of the two given words (0 or 1) it was reached from;
/// and, unless it is that word's class, the way there.
type Node<'a> = (Vec<Letter>, usize, Option<Way<'a>>);
/// An earlier node, the index in its word at which a move was made, and that move.
type Way<'a> = (usize, usize, &'a Relation);

/// The steps that lead from `ends[0]` to `ends[1]`, which must be equal in the monoid. The search goes out
/// from both words at once, and always continues from the shortest word that is waiting.
fn derive(graph: &Graph, moves: &Moves, ends: [&[Letter]; 2]) -> Result<Vec<Step>> {
    let mut nodes = Vec::<Node>::new();
    for (end, word) in ends.into_iter().enumerate() {
        nodes.push((commutation::least(graph, word.into())?, end, None));
    }
    let mut numbers: FxHashMap<Vec<Letter>, usize> = (0..2).map(|k| (nodes[k].0.clone(), k)).collect();
    let mut waiting: BinaryHeap<_> = (0..2).map(|k| Reverse((ends[k].len(), k))).collect();
    let mut meeting = (numbers.len() == 1).then_some([0, 1]);
    while meeting.is_none() {
        let next = waiting.pop().filter(|_| nodes.len() * (1 + ends[0].len() / 32) <= limits::PROOF_WORDS);
        let Some(Reverse((length, k))) = next else {
            refuse!(Limit, "the words are equal, but a search of {} words found no derivation", nodes.len())
        };
        let (word, end, _) = nodes[k].clone();
        let tries =
            (0..length).flat_map(|i| moves.get(&word[i]).into_iter().flatten().map(move |one| (i, one)));
        for (first, relation) in tries {
            interrupt::tick(64 + 8 * length)?;
            let Some((mut next, place)) = gathered(graph, &word, first, &relation.0) else { continue };
            next.splice(place..place + relation.0.len(), relation.1.iter().copied());
            commutation::sort(graph, &mut next)?;
            match numbers.get(&next) {
                Some(&met) if nodes[met].1 == end => continue,
                Some(&met) => meeting = Some(if end == 0 { [nodes.len(), met] } else { [met, nodes.len()] }),
                None => {
                    waiting.push(Reverse((next.len(), nodes.len())));
                    numbers.insert(next.clone(), nodes.len());
                }
            }
            memory::push("the search", &mut nodes, (next, end, Some((k, first, relation))))?;
        }
    }
    let [first, second] = meeting.expect("the searches have met").map(|k| {
        let mut proof = Derivation::new(graph, ends[nodes[k].1])?;
        let ways = Vec::from_iter(std::iter::successors(nodes[k].2, |way| nodes[way.0].2));
        for (earlier, first, (before, after)) in ways.into_iter().rev() {
            let (word, place) = gathered(graph, &nodes[earlier].0, first, before).expect("the move was made");
            proof.commute_to(&word).and_then(|()| proof.replace(place, before.len(), after))?;
        }
        Ok(proof)
    });
    let (mut first, second): (Derivation, Derivation) = (first?, second?);
    first.commute_to(&second.word).and_then(|()| first.join(second))
}

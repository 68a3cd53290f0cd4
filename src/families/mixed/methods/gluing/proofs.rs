//! A derivation in the whole graph, from derivations between local words.
//!
//! For one piece, commutations bring a word to the form of its local word, with each marker replaced by the letters
//! beyond its bridges that the marker stands for. A step between local words is then a few steps of the whole word. A
//! needless marker vanishes by itself, once such steps have emptied its stretch.

use super::closing::{Closing, Findings};
use super::pieces::{Pieces, SOURCE, Shape, TARGET};
use crate::families::mixed::component::Component;
use crate::families::mixed::methods::derivations::{self, Moves};
use crate::graph::proof::Derivation;
use crate::graph::{Step, commutation};
use crate::runtime::{Result, interrupt, refuse};
use crate::words::Letter;

/// The steps from `word` to the equal word `goal`.
pub(crate) fn derive(
    component: &Component,
    pieces: &Pieces,
    word: &[Letter],
    goal: &[Letter],
) -> Result<Vec<Step>> {
    let mut from_word = Derivation::new(&component.graph, word)?;
    settle(component, pieces, &mut from_word)?;
    let mut from_goal = from_word.beside(goal)?;
    settle(component, pieces, &mut from_goal)?;
    from_word.commute_to(&from_goal.word)?;
    from_word.join(from_goal)
}

/// Extends `proof` until no marker is needless, and each local word is the least of the shortest, up to commutations.
fn settle(component: &Component, pieces: &Pieces, proof: &mut Derivation) -> Result<()> {
    let with_edges = Vec::from_iter((0..pieces.all.len()).filter(|&piece| pieces.all[piece].has_edge));
    let mut stable = 0;
    for &piece in with_edges.iter().cycle() {
        if stable == with_edges.len() {
            break;
        }
        // The cancellations are all that a piece with no edge needs.
        let before = proof.steps.len();
        proof.shorten()?;
        improve(component, pieces, piece, proof)?;
        stable = if proof.steps.len() == before { stable + 1 } else { 0 };
    }
    Ok(())
}

/// A word, as one piece sees it.
struct View {
    /// The letters that come before the local word, and after it.
    outside: [Vec<Letter>; 2],
    local: Vec<Letter>,
    /// For each letter of the local word, the letters of the whole graph that it stands for.
    parts: Vec<Vec<Letter>>,
}

impl View {
    /// If the source's side of a bridge reads U₀ m U₁ … m Uₖ and the target's side V₀ m V₁ … m Vₖ, the word is
    /// V₀ U₀ V₁ U₁ … Vₖ Uₖ. So at a source the marker number j stands for Vⱼ, and at a target for Uⱼ₋₁.
    fn new(pieces: &Pieces, piece: usize, word: &[Letter]) -> Self {
        let (shape, beyond) = (&pieces.all[piece].shape, bridges_towards(pieces, piece));
        let mut view = Self { outside: Default::default(), local: Vec::new(), parts: Vec::new() };
        // For each bridge: whether its source has come since its last marker, the place of that marker in the local
        // word, and the letters of a source's side that wait for the next marker.
        let mut bridges = vec![(false, None, Vec::new()); pieces.bridges.len()];
        let mut open = vec![None; shape.markers()];
        for &vertex in word {
            let home = pieces.homes[vertex as usize];
            for &bridge in pieces.bridges_at(vertex, TARGET) {
                let (ports, (is_pending, last, waiting)) =
                    (pieces.bridges[bridge as usize], &mut bridges[bridge as usize]);
                if std::mem::take(is_pending)
                    && let Some(port) = ports.iter().find(|port| port.piece == piece)
                {
                    let place = *open[port.marker]
                        .get_or_insert_with(|| view.push(shape.letter_of(port.marker), vec![]));
                    view.parts[place].append(waiting);
                    *last = Some(place);
                }
            }
            pieces.bridges_at(vertex, SOURCE).iter().for_each(|&bridge| bridges[bridge as usize].0 = true);
            match beyond[home.piece] {
                None => {
                    home.markers.into_iter().flatten().for_each(|marker| open[marker] = None);
                    view.push(home.letter, vec![vertex]);
                }
                Some((bridge, TARGET)) => bridges[bridge].2.push(vertex),
                Some((bridge, _)) => bridges[bridge]
                    .1
                    .map_or(&mut view.outside[0], |place| &mut view.parts[place])
                    .push(vertex),
            }
        }
        view.outside[1] = bridges.into_iter().flat_map(|bridge| bridge.2).collect();
        view
    }

    fn push(&mut self, a: Letter, part: Vec<Letter>) -> usize {
        self.local.push(a);
        self.parts.push(part);
        self.local.len() - 1
    }

    /// Makes a `step` of the local word, and its image in the whole word of `proof`.
    fn lift(&mut self, pieces: &Pieces, piece: usize, step: &Step, proof: &mut Derivation) -> Result<()> {
        let (piece, at) = (&pieces.all[piece], step.position);
        let start = self.outside[0].len() + self.parts[..at].iter().map(Vec::len).sum::<usize>();
        let old = Vec::from_iter(self.parts.drain(at..at + step.before.len()));
        let part_of = |a: &Letter| match piece.vertices.get(*a as usize - 1) {
            Some(&vertex) => vec![vertex],
            None => {
                old[step.before.iter().position(|b| b == a).expect("a relation keeps its marker")].clone()
            }
        };
        let new = Vec::from_iter(step.after.iter().map(part_of));
        let [before, after] = [old.concat(), new.concat()];
        if step.before.iter().all(|&a| a <= piece.shape.own) {
            proof.replace(start, before.len(), &after)?;
        } else if before.len() == after.len() {
            let (first, second) = (old[0].len(), old[1].len());
            (0..first).rev().flat_map(|i| start + i..start + i + second).try_for_each(|i| proof.swap(i))?;
        } else {
            // The relation is s m s = s m or t m t = m t, in one direction or the other.
            let (is_shortening, longer) =
                (before.len() > after.len(), std::cmp::max_by_key(&before, &after, |word| word.len()));
            let is_at_source =
                std::cmp::min_by_key(&step.before, &step.after, |side| side.len())[0] <= piece.shape.own;
            let (mut own, last) = (proof.beside(longer)?, longer.len() - 1);
            if is_at_source { own.cancel(0, last) } else { own.cancel(last, 0) }?;
            if !is_shortening {
                own.steps = own.steps.into_iter().rev().map(Step::reversed).collect();
            }
            own.steps
                .iter()
                .try_for_each(|step| proof.replace(start + step.position, step.before.len(), &step.after))?;
        }
        self.parts.splice(at..at, new);
        Ok(())
    }
}

/// For each other piece, the bridge of `piece` that leads towards it, and which end of that bridge `piece` has.
fn bridges_towards(pieces: &Pieces, piece: usize) -> Vec<Option<(usize, usize)>> {
    let (mut beyond, mut waiting) = (vec![None; pieces.all.len()], vec![piece]);
    while let Some(near) = waiting.pop() {
        for &bridge in pieces.all[near].bridges.iter().flatten() {
            let ports = pieces.bridges[bridge as usize];
            let end = if ports[SOURCE].piece == near { SOURCE } else { TARGET };
            let far = ports[1 - end].piece;
            if far != piece && beyond[far].is_none() {
                beyond[far] = beyond[near].or(Some((bridge as usize, end)));
                waiting.push(far);
            }
        }
    }
    beyond
}

/// Extends `proof` so that the local word of `piece` becomes its least shortest word, with the markers that can be
/// merged side by side. Adds no step if only commutations would be needed.
fn improve(component: &Component, pieces: &Pieces, piece: usize, proof: &mut Derivation) -> Result<()> {
    interrupt::tick(64 * (pieces.all.len() + proof.word.len()))?;
    let (shape, mut view) = (&pieces.all[piece].shape, View::new(pieces, piece, &proof.word));
    let Findings { word: mut goal, merges, .. } = close(component, shape, &view.local)?;
    let least = goal.clone();
    for (marker, merges) in merges.iter().enumerate() {
        let letter = shape.letter_of(marker);
        for &k in merges {
            let places = Vec::from_iter((0..goal.len()).filter(|&i| goal[i] == letter));
            goal[places[k - 1] + 1..=places[k]].rotate_right(1);
        }
    }
    if commutation::least(&shape.graph, view.local.clone())?
        == commutation::least(&shape.graph, goal.clone())?
    {
        return Ok(());
    }
    let [before, after] = &view.outside;
    proof.commute_to(&[before.clone(), view.parts.concat(), after.clone()].concat())?;
    let (moves, normal) = (local_moves(shape)?, |word: &[Letter]| Ok(close(component, shape, word)?.word));
    let mut local = Derivation::new(&shape.graph, &view.local)?;
    derivations::rewrite(&moves, &mut local, &normal)?;
    let mut from_goal = local.beside(&goal)?;
    derivations::rewrite(&moves, &mut from_goal, &normal)?;
    debug_assert!(local.word == least && from_goal.word == least, "a merge keeps the local element");
    local.join(from_goal)?.iter().try_for_each(|step| view.lift(pieces, piece, step, proof))
}

fn close(component: &Component, shape: &Shape, word: &[Letter]) -> Result<Findings> {
    let room = (
        component.budget.steps(word.len()),
        component.budget.room(shape.graph.n() as usize, word.len()).states,
    );
    let closed =
        Closing::new(shape, word)?.map(|mut closing| closing.run(shape, &mut component.meter(), room, false));
    let Some(Ok(findings)) = closed.transpose()? else {
        refuse!(Undecided, "undecided: the words of a piece")
    };
    Ok(findings)
}

/// The relations of a local monoid: those of its graph that keep the number of markers.
fn local_moves(shape: &Shape) -> Result<Moves> {
    let markers = |side: &[Letter]| side.iter().filter(|&&a| a > shape.own).count();
    let relations =
        shape.graph.relations()?.into_iter().filter(|(left, right)| markers(left) == markers(right));
    Ok(derivations::moves(relations))
}

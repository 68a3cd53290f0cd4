//! The 2- and 3-moves, and disentangling a diagram with them (Propositions 4.2 and 4.3).

use super::Diagram;
use crate::runtime::{Result, interrupt, refuse};
use crate::words::Letter;

const NONE: u32 = u32::MAX;

/// A move that takes away one crossing of a minimal bigon or triangle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// The corners, as indices into the word at the time of the move.
    pub crossings: Vec<usize>,
    /// The one that goes.
    pub removed: usize,
}

/// The crossings, linked along the places that they exchange. Side 0 is the left of a crossing.
struct Links<'a> {
    diagram: &'a Diagram,
    below: Vec<[u32; 2]>,
    above: Vec<[u32; 2]>,
}

impl<'a> Links<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let unlinked = vec![[NONE; 2]; diagram.word.len()];
        let mut links = Self { diagram, below: unlinked.clone(), above: unlinked };
        let mut top = vec![NONE; diagram.monoid.strands()];
        for (i, &c) in (0..).zip(&diagram.word) {
            for (side, place) in diagram.places(c).into_iter().enumerate() {
                links.join(std::mem::replace(&mut top[place], i), i, c, side);
            }
        }
        links
    }

    fn letter(&self, i: u32) -> Option<Letter> {
        self.diagram.word.get(i as usize).copied()
    }

    /// The side of crossing `i` that is at the same place as `side` of the letter `c`.
    fn side_of(&self, i: u32, c: Letter, side: usize) -> usize {
        side ^ usize::from(self.letter(i) != Some(c))
    }

    fn join(&mut self, lower: u32, upper: u32, c: Letter, side: usize) {
        let (lower_side, upper_side) = (self.side_of(lower, c, side), self.side_of(upper, c, side));
        if let Some(above) = self.above.get_mut(lower as usize) {
            above[lower_side] = upper;
        }
        if let Some(below) = self.below.get_mut(upper as usize) {
            below[upper_side] = lower;
        }
    }

    /// The move on the minimal face whose top corner is `top`, if there is one.
    fn move_under(&self, top: u32) -> Option<Move> {
        let (c, [left, right]) = (self.letter(top), self.below[top as usize]);
        let found = |corners: &[u32], removed| {
            Some(Move { crossings: corners.iter().map(|&i| i as usize).collect(), removed })
        };
        match (self.letter(left) == c, self.letter(right) == c) {
            (true, true) => found(&[left, top], top as usize),
            // x_i x_{i+1} x_i = x_i x_{i+1}
            (true, false) if self.below[right as usize][0] == left => {
                found(&[left, right, top], top as usize)
            }
            // x_{i+1} x_i x_{i+1} = x_i x_{i+1}
            (false, true) if self.below[left as usize][1] == right => {
                found(&[right, left, top], right as usize)
            }
            _ => None,
        }
    }

    /// Unlinks crossing `i`, and adds to `suspects` those that may now top a minimal face.
    fn remove(&mut self, i: usize, suspects: &mut Vec<u32>) {
        let (below, above) = (std::mem::replace(&mut self.below[i], [NONE; 2]), self.above[i]);
        for side in 0..2 {
            self.join(below[side], above[side], self.diagram.word[i], side);
            suspects.extend(self.above.get(above[side] as usize).into_iter().flatten());
            suspects.push(above[side]);
        }
    }
}

/// Counts the removed crossings below a given one (a Fenwick tree).
struct Removed(Vec<u32>);

impl Removed {
    fn add(&mut self, mut i: usize) {
        while let Some(count) = self.0.get_mut(i) {
            *count += 1;
            i |= i + 1;
        }
    }

    /// The index of crossing `i` among those that are left.
    fn renumber(&self, i: usize) -> usize {
        let ends = std::iter::successors(Some(i), |&end| Some(end & end.wrapping_sub(1)));
        i - ends.take_while(|&end| end > 0).map(|end| self.0[end - 1] as usize).sum::<usize>()
    }
}

impl Diagram {
    /// Whether there is no minimal bigon or triangle, and so no contractible one. O(crossings).
    pub fn is_web(&self) -> bool {
        let links = Links::new(self);
        (0..self.word.len() as u32).all(|top| links.move_under(top).is_none())
    }

    fn move_on(&self, corners: &[usize]) -> Result<Move> {
        let top = corners.last().filter(|&&top| top < self.word.len());
        match top.and_then(|&top| Links::new(self).move_under(top as u32)) {
            Some(found) if found.crossings == corners => Ok(found),
            _ => refuse!(
                Invalid,
                "the crossings {corners:?} are not the corners of a minimal bigon or triangle, from the bottom up"
            ),
        }
    }

    /// The diagram after the move that takes a crossing from the minimal face with these corners.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` unless the `corners` are those of a minimal bigon or triangle, from the bottom up.
    pub fn shrink(&self, corners: &[usize]) -> Result<Self> {
        let mut word = self.word.clone();
        word.remove(self.move_on(corners)?.removed);
        Self::new(self.monoid, word, self.twist)
    }

    /// The diagram after the 3-move that turns a minimal triangle over: `a b a` to `b a b`.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` unless the `corners` are those of a minimal triangle, from the bottom up.
    pub fn flip(&self, corners: &[usize]) -> Result<Self> {
        let [bottom, middle, top] = self.move_on(corners)?.crossings[..] else {
            refuse!(Invalid, "only a triangle can be flipped");
        };
        // Bring the corners together: what rests on one of them goes above, and the rest below.
        let mut resting = vec![false; self.monoid.strands()];
        let (mut word, mut upper) = (self.word[..bottom].to_vec(), Vec::new());
        for (i, &c) in self.word.iter().enumerate().take(top).skip(bottom) {
            let (places, is_corner) = (self.places(c), i == bottom || i == middle);
            if is_corner || places.iter().any(|&place| resting[place]) {
                places.iter().for_each(|&place| resting[place] = true);
                upper.extend((!is_corner).then_some(c));
            } else {
                word.push(c);
            }
        }
        word.extend([middle, top, middle].map(|i| self.word[i]));
        word.extend(upper.iter().chain(&self.word[top + 1..]));
        Self::new(self.monoid, word, self.twist)
    }

    /// The moves that make this diagram a web, in order, and that web. O(crossings × log).
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    pub fn disentangle(&self) -> Result<(Vec<Move>, Self)> {
        let count = self.word.len();
        let (mut links, mut removed, mut kept) =
            (Links::new(self), Removed(vec![0; count]), vec![true; count]);
        let (mut moves, mut suspects) = (Vec::new(), Vec::new());
        for height in 0..count as u32 {
            suspects.push(height);
            while let Some(top) = suspects.pop() {
                interrupt::tick(8)?;
                if let Some(mut found) = (top <= height).then(|| links.move_under(top)).flatten() {
                    let gone = found.removed;
                    found
                        .crossings
                        .iter_mut()
                        .chain([&mut found.removed])
                        .for_each(|i| *i = removed.renumber(*i));
                    moves.push(found);
                    links.remove(gone, &mut suspects);
                    removed.add(gone);
                    kept[gone] = false;
                }
            }
        }
        let word = self.word.iter().zip(kept).filter_map(|(&c, kept)| kept.then_some(c)).collect();
        Ok((moves, Self::new(self.monoid, word, self.twist)?))
    }
}

//! The two cancellations that make any word a shortest one (Aragona and D'Andrea, arXiv:1904.10745):
//! `a u a = a u` when no letter of u has an arrow into a, and `a u a = u a` when a has no arrow to
//! a letter of u.
//!
//! A sweep from the left does all of the first kind. A sweep from the right then does all of the
//! second, cascades included, because it only looks at letters that it has kept. It makes no new
//! ones of the first kind: if the a that goes was the arrow into some b between two b's, then the
//! second b would have kept it, unless the next a comes before that b and takes over.

use std::ops::Range;

use super::arrows::Masks;
use super::{Graph, bit};
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Side};

/// One sweep. A letter that is kept becomes spent, until a letter that revives it is kept.
pub(crate) enum Sweep<'a> {
    /// Bit a − 1 is the letter a. `revived[a - 1]` is the set that it revives.
    Few {
        spent: u64,
        revived: &'a [u64; 64],
    },
    Many {
        spent: Vec<bool>,
        graph: &'a Graph,
        from_right: bool,
    },
}

fn revived(graph: &Graph, a: Letter, from_right: bool) -> &[Letter] {
    if from_right { graph.predecessors(a) } else { graph.successors(a) }
}

impl<'a> Sweep<'a> {
    pub fn new(graph: &'a Graph, from_right: bool) -> Self {
        match graph.masks() {
            Some(masks) => {
                Self::Few { spent: 0, revived: if from_right { &masks.tails } else { &masks.heads } }
            }
            None => Self::Many { spent: vec![false; graph.n() as usize + 1], graph, from_right },
        }
    }

    pub fn is_spent(&self, a: Letter) -> bool {
        match self {
            Self::Few { spent, .. } => spent >> bit(a) & 1 == 1,
            Self::Many { spent, .. } => spent[a as usize],
        }
    }

    /// Whether all `n` letters are known to be spent, so that no more will be kept.
    pub fn is_over(&self, n: u32) -> bool {
        matches!(self, Self::Few { spent, .. } if spent.count_ones() == n)
    }

    /// Whether the next letter of the sweep is kept. O(degree).
    #[inline(always)]
    pub fn keeps(&mut self, a: Letter) -> bool {
        match self {
            Self::Few { spent, revived } => step(spent, revived, a),
            Self::Many { spent, graph, from_right } => {
                let kept = !std::mem::replace(&mut spent[a as usize], true);
                if kept {
                    revived(graph, a, *from_right).iter().for_each(|&b| spent[b as usize] = false);
                }
                kept
            }
        }
    }

    /// Drops what the sweep does not keep of `word[start..]`, going through it in order.
    pub fn filter(&mut self, word: &mut Vec<Letter>, start: usize) -> Result<()> {
        match self {
            Self::Few { spent, revived } => {
                // A copy of the state can stay in a register.
                let mut state = *spent;
                let filtered = retain(word, start, 1, |a| step(&mut state, revived, a));
                *spent = state;
                filtered
            }
            Self::Many { graph, .. } => retain(word, start, 1 + graph.letter_cost(), |a| self.keeps(a)),
        }
    }
}

/// Both sweeps, which make `word` a shortest one.
#[inline]
pub(crate) fn shorten(graph: &Graph, word: &mut Vec<Letter>) -> Result<()> {
    let Some(masks) = graph.masks().filter(|_| word.len() <= 1024) else {
        for from_right in [false, true] {
            Sweep::new(graph, from_right).filter(word, 0)?;
            word.reverse();
        }
        return Ok(());
    };
    let kept = shorten_briefly(masks, word);
    word.copy_within(kept.clone(), 0);
    word.truncate(kept.len());
    Ok(())
}

/// [`shorten`] with no pause for an interrupt. It gives the part of `letters` that has the result.
#[inline]
pub(crate) fn shorten_briefly(masks: &Masks, letters: &mut [Letter]) -> Range<usize> {
    let (mut spent, mut end) = (0, 0);
    for i in 0..letters.len() {
        let a = letters[i];
        letters[end] = a;
        end += usize::from(step(&mut spent, &masks.heads, a));
    }
    let (mut spent, mut start) = (0, end);
    for i in (0..end).rev() {
        let a = letters[i];
        letters[start - 1] = a;
        start -= usize::from(step(&mut spent, &masks.tails, a));
    }
    start..end
}

/// Whether a cancellation takes the letter `a` away at once, when it is put on this side of `word`.
#[inline]
pub(crate) fn absorbs(graph: &Graph, word: &[Letter], a: Letter, side: Side) -> bool {
    let Some(masks) = graph.masks() else { return false };
    let stops = 1 << bit(a) | if side == Side::Right { masks.tails[bit(a)] } else { masks.heads[bit(a)] };
    let stop = |&&b: &&Letter| stops >> bit(b) & 1 == 1;
    (if side == Side::Right { word.iter().rfind(stop) } else { word.iter().find(stop) }) == Some(&a)
}

#[inline(always)]
fn step(spent: &mut u64, revived: &[u64; 64], a: Letter) -> bool {
    let i = bit(a);
    let kept = *spent & 1 << i == 0;
    *spent = std::hint::select_unpredictable(kept, *spent & !revived[i] | 1 << i, *spent);
    kept
}

/// `Vec::retain` from `start` on, with no branch on the verdict. `cost` is the work of a letter.
#[inline(always)]
fn retain(
    word: &mut Vec<Letter>,
    start: usize,
    cost: usize,
    mut keeps: impl FnMut(Letter) -> bool,
) -> Result<()> {
    let (letters, mut end) = (word.as_mut_slice(), start);
    let size = if cost < 1024 { 1024 } else { 1 };
    for block in (start..letters.len()).step_by(size) {
        interrupt::tick(size * cost)?;
        for i in block..letters.len().min(block + size) {
            let a = letters[i];
            letters[end] = a;
            end += usize::from(keeps(a));
        }
    }
    word.truncate(end);
    Ok(())
}

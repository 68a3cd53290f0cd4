//! Type A: the elements of the path 1 — 2 — … — n as permutations, read as those of L_n are.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::webs::WebMonoid;
use crate::words::Letter;

/// Where the strands from 1, …, n + 1 end, given a shortest word.
pub(crate) fn permutation(n: u32, word: &[Letter]) -> Vec<u32> {
    let mut ends: Vec<u32> = (1..=n + 1).collect();
    word.iter().rev().for_each(|&a| ends.swap(a as usize - 1, a as usize));
    ends
}

/// The shortlex word of a permutation, by an insertion sort.
pub(crate) fn word(n: u32, permutation: &[BigInt]) -> Result<Vec<Letter>> {
    WebMonoid::linear(n.into())?
        .check_bijective(permutation)
        .map_err(|error| error.within("not a permutation"))?;
    let (mut ends, mut word) = (permutation.iter().map(|end| end.to_u32()).collect::<Vec<_>>(), Vec::new());
    for i in 1..ends.len() {
        let before = word.len();
        for a in (1..=i).rev() {
            if ends[a - 1] < ends[a] {
                break;
            }
            ends.swap(a - 1, a);
            memory::push("the word", &mut word, a as Letter)?;
        }
        if word.len() > limits::LETTERS {
            refuse!(Limit, "the permutation has more than {} inversions", limits::LETTERS);
        }
        interrupt::tick(1 + word.len() - before)?;
    }
    Ok(word)
}

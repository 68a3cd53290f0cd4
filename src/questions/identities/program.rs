//! The two sides of an identity as few products. The most frequent pair of neighbours gets a name, again and
//! again, so a power takes a logarithm of its products, and what the sides share is computed once.

use rustc_hash::FxHashMap;

use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// The most pairs that are named, and the most letters that are looked at to find them.
const NAMES: usize = 1 << 10;
const LOOKS: usize = 1 << 25;
/// A name that saves one letter in this many pays for the next look, however long the sides are. So a long power
/// is always named to its end, and all such looks together cost at most this many passes.
const SAVING: usize = 16;

/// The values are the variables, from 0, and then the products.
pub(super) struct Program {
    /// Each is a product of two earlier values.
    pub products: Vec<[usize; 2]>,
    /// Each side is the product of these values.
    pub sides: [Vec<usize>; 2],
}

impl Program {
    /// The `sides` are in the letters 1 to `variables`.
    pub fn new(sides: [&[Letter]; 2], variables: usize) -> Result<Self> {
        memory::afford("the identity", 8.0 * (sides[0].len() + sides[1].len()) as f64)?;
        let mut sides = sides.map(|side| Vec::from_iter(side.iter().map(|&z| z as usize - 1)));
        let (mut products, mut looks, mut has_paid) = (Vec::new(), 0, false);
        while products.len() < NAMES && (looks < LOOKS || has_paid) {
            let letters = sides[0].len() + sides[1].len();
            let mut counts = FxHashMap::<[usize; 2], usize>::default();
            for (i, pair) in sides.iter().flat_map(|side| side.windows(2)).enumerate() {
                interrupt::tick_at(i)?;
                *counts.entry([pair[0], pair[1]]).or_default() += 1;
                looks += 1;
            }
            let Some((pair, 2..)) = counts.into_iter().max_by_key(|&(pair, count)| (count, pair)) else {
                break;
            };
            for side in &mut sides {
                let (mut read, mut kept) = (0, 0);
                while read < side.len() {
                    let is_pair = side[read..].starts_with(&pair);
                    side[kept] = if is_pair { variables + products.len() } else { side[read] };
                    (read, kept) = (read + 1 + usize::from(is_pair), kept + 1);
                }
                side.truncate(kept);
            }
            products.push(pair);
            has_paid = sides[0].len() + sides[1].len() <= letters - letters / SAVING;
        }
        Ok(Self { products, sides })
    }

    /// The products of one evaluation of both sides.
    pub fn cost(&self) -> usize {
        self.products.len() + self.sides[0].len() + self.sides[1].len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_past_the_looks_still_takes_few_products() {
        let side = [vec![1; LOOKS / 2 + 12_345], vec![2]].concat();
        assert!(Program::new([&side, &side[1..]], 2).unwrap().cost() < 100);
    }
}

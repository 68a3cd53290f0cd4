//! Numbers for the states of a search.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::runtime::{Result, memory};

/// Values that are numbered as they turn up.
pub(crate) struct Numbered<T> {
    pub values: Vec<T>,
    /// The hash and the number of each value. So the table grows without reading the values, which
    /// would take seconds, with no tick.
    numbers: HashTable<(u32, u32)>,
}

fn short_hash(value: &impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 32) as u32
}

/// The table looks at both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
}

impl<T: Eq + Hash> Numbered<T> {
    pub fn starting_with(first: T) -> Self {
        let (hash, mut numbers) = (short_hash(&first), HashTable::new());
        numbers.insert_unique(spread(hash), (hash, 0), |entry| spread(entry.0));
        Self { values: vec![first], numbers }
    }

    pub fn get(&self, value: &T) -> Option<u32> {
        self.find(short_hash(value), value)
    }

    fn find(&self, hash: u32, value: &T) -> Option<u32> {
        let is_it = |&(own, number): &(u32, u32)| own == hash && self.values[number as usize] == *value;
        self.numbers.find(spread(hash), is_it).map(|entry| entry.1)
    }

    /// The number of `value`. A new value gets the next number.
    pub fn number(&mut self, value: T) -> Result<u32> {
        let (hash, number) = (short_hash(&value), self.values.len() as u32);
        if let Some(known) = self.find(hash, &value) {
            return Ok(known);
        }
        if self.numbers.len() == self.numbers.capacity() {
            memory::afford("the search", 4.0 * 9.0 * self.numbers.len() as f64)?;
        }
        memory::push("the search", &mut self.values, value)?;
        self.numbers.insert_unique(spread(hash), (hash, number), |entry| spread(entry.0));
        Ok(number)
    }
}

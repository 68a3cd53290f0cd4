//! The graph's own names for its vertices, as a way to spell letters.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Letter;

/// The letters of the labels that are integers, and of the text of all others.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels {
    pub numbers: FxHashMap<i64, Letter>,
    pub names: FxHashMap<String, Letter>,
    /// The first few, for messages.
    pub shown: String,
}

impl Hash for Labels {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shown.hash(state);
    }
}

impl Labels {
    pub fn number(&self, value: i128) -> Option<Letter> {
        self.numbers.get(&value.try_into().ok()?).copied()
    }

    /// The vertex whose whole name is such as `s2`, however its index was written.
    pub fn indexed_name(&self, name: &str, index: i64) -> Option<Letter> {
        (!self.names.is_empty()).then(|| self.names.get(&format!("{name}{index}")).copied())?
    }

    /// The names in the order of their letters, if each of the `n` is one character.
    pub fn alphabet(&self, n: u32) -> Option<String> {
        let mut names: Vec<_> = self.names.iter().filter(|(name, _)| name.chars().count() == 1).collect();
        names.sort_unstable_by_key(|&(_, letter)| letter);
        (names.len() == n as usize).then(|| names.into_iter().map(|(name, _)| name.as_str()).collect())
    }

    pub fn refusal(&self, label: &str, position: u64) -> String {
        format!("{label} at position {position} is not a vertex of the graph, which has {}", self.shown)
    }
}

//! Tables that grow on demand, and the order "by length first".

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;

use crate::runtime::{Error, Result, memory};

/// How far ahead of need a table by length is built.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Pace {
    #[default]
    Bold,
    /// Not at all while the lengths are short, as the work may grow exponentially.
    Gradual,
}

impl Pace {
    fn spare(self, length: usize) -> usize {
        if self == Self::Bold { length } else { length.saturating_sub(32) / 2 }
    }
}

/// A table, and the length that it reaches.
///
/// No lock is held while it is built. So an interrupt leaves it as it was, and a thread that
/// waits for the interpreter blocks no other; at worst two threads build the same table.
pub(crate) struct Cache<T>(Mutex<Option<(usize, Arc<T>)>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Cache<T> {
    /// A table that does not depend on a length.
    pub fn get(&self, build: impl Fn() -> Result<T>) -> Result<Arc<T>> {
        self.reaching(0, |_| build())
    }

    pub fn is_built(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_some()
    }

    pub fn clear(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    /// A table that reaches `length`. A new one goes a little further, if the limits allow.
    pub fn reaching(&self, length: usize, build: impl Fn(usize) -> Result<T>) -> Result<Arc<T>> {
        self.reaching_at(Pace::Bold, length, build)
    }

    pub fn reaching_at(
        &self,
        pace: Pace,
        length: usize,
        build: impl Fn(usize) -> Result<T>,
    ) -> Result<Arc<T>> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, table)) = slot().as_ref().filter(|(reach, _)| *reach >= length) {
            return Ok(table.clone());
        }
        let further = length + pace.spare(length) / 4;
        let (reach, table) = match build(further) {
            Err(Error::Limit(_) | Error::Undecided(_)) if further > length => {
                (length, Arc::new(build(length)?))
            }
            built => (further, Arc::new(built?)),
        };
        *slot() = Some((reach, table.clone()));
        Ok(table)
    }
}

/// How many elements are shorter than each length, in an infinite monoid.
#[derive(Default)]
pub(crate) struct Totals(Cache<Vec<BigUint>>, Pace);

type Counts<'a> = &'a dyn Fn(usize) -> Result<Vec<BigUint>>;

impl Totals {
    pub fn new(pace: Pace) -> Self {
        Self(Cache::default(), pace)
    }

    fn table(&self, length: usize, counts: Counts) -> Result<Arc<Vec<BigUint>>> {
        self.0.reaching_at(self.1, length, |longest| {
            let mut totals = vec![BigUint::ZERO];
            for count in counts(longest)? {
                let total = count + &totals[totals.len() - 1];
                memory::push("the counts", &mut totals, total)?;
            }
            Ok(totals)
        })
    }

    pub fn shorter_than(&self, length: usize, counts: Counts) -> Result<BigUint> {
        Ok(self.table(length, counts)?[length].clone())
    }

    /// The greatest length, up to `longest`, that starts at or before index `i`, and how far
    /// after that start `i` is.
    pub fn locate(&self, i: &BigUint, longest: usize, counts: Counts) -> Result<(usize, BigUint)> {
        let mut totals = self.table(0, counts)?;
        while totals.len() <= longest && totals[totals.len() - 1] <= *i {
            totals = self.table((totals.len() - 1 + self.1.spare(totals.len() + 1)).min(longest), counts)?;
        }
        let length = (totals.partition_point(|total| total <= i) - 1).min(longest);
        Ok((length, i - &totals[length]))
    }
}

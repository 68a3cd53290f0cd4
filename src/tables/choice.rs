//! When a monoid's table is built: once the work that it would have saved pays for it, if it fits.
//!
//! Costs are in nanoseconds on one thread of a slow machine. Only their ratios matter, and no answer
//! depends on them.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use num_traits::ToPrimitive;

use super::{CayleyTable, WHAT};
use crate::arrays::{Packing, Prices};
use crate::counting::{Census, cayley_graph};
use crate::runtime::memory::Attempt;
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result, interrupt, memory, parallel};
use crate::words::Side;

/// Each set of letters has an element of its own, and an index has 31 bits.
const GENERATORS: u32 = 30;
/// Longer words are read by the family, which can share one word between threads and stop at a zero.
const LONGEST: usize = 1 << 12;
/// So many calls may be all that there is: each of them counts the earlier ones only in part, so that
/// together they cannot take much longer than with no table.
const FIRST_CALLS: u32 = 4;
const EARLY_SHARE: f64 = 0.1;
/// What the first table costs, however small, and what is added to an entry on a single thread.
const SETUP: f64 = 3e5;
const SERIAL_ENTRY: f64 = 20.0;
/// The share of the work so far that finding the size may take, and how that work grows between tries.
const SIZE_SHARE: f64 = 0.05;
const PATIENCE: f64 = 4.0;
/// The bytes for each element and letter, with room for the left table and the columns.
const ENTRY_BYTES: f64 = 20.0;
/// What one of [`interrupt::tick`]'s steps takes, and following one entry in a search.
const STEP: f64 = 4.0;
const SEARCHED_ENTRY: f64 = 5.0;
/// What a row costs without a table, where that hardly depends on the family.
const TAKE: f64 = 300.0;
const TAKE_NEXT: f64 = 70.0;
const INDEX: f64 = 40.0;
const POWER: f64 = 1500.0;
/// What a table saves in a walk from a start to a reset, which is a guess, as its steps are not counted.
const WALK: f64 = 1000.0;
/// A walk jumps about in the table, so it gains only while a table of so many elements stays in the cache.
const MOST_WALKED: usize = 1 << 17;
/// A pair costs that many questions about one element.
const PAIR: f64 = 3.0;
/// With fewer than one row for so many elements, a hash map beats an array over the monoid.
const SPARSE: usize = 64;

/// What is about to be done with each row.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// Reading a word of that many letters.
    Word(usize),
    /// Multiplying words that have up to that many letters together.
    Product(usize),
    Power,
    Take,
    /// Taking the next element.
    TakeNext,
    Index,
    /// A set of letters, or a symbol.
    Question,
    /// Whether one element divides another.
    Pair,
    /// One step of a search, as [`interrupt::tick`] counts them.
    Step,
    /// A walker's steps between two resets.
    Walk,
}

impl Work {
    fn cost(self, prices: Prices) -> f64 {
        match self {
            Self::Word(letters) => prices.letter * letters as f64,
            // Rows are as wide as the longest word, and most words are shorter.
            Self::Product(letters) => 0.75 * prices.letter * letters as f64,
            Self::Power => POWER,
            Self::Take => TAKE,
            Self::TakeNext => TAKE_NEXT,
            Self::Index => INDEX,
            Self::Walk => WALK,
            Self::Question => prices.question,
            Self::Pair => PAIR * prices.question,
            // A search has one thread, and the table is built on all.
            Self::Step => STEP * parallel::num_threads() as f64,
        }
    }

    /// About the letters that are normalised, if there is no table.
    fn letters(self, n: usize) -> usize {
        match self {
            Self::Word(letters) => letters,
            Self::Product(letters) => letters + n,
            Self::Power | Self::Question | Self::Pair => 32 * n,
            Self::Take | Self::TakeNext | Self::Index => 1,
            // A search pays for its own words.
            Self::Step | Self::Walk => 0,
        }
    }

    /// Whether a table of that `size` would be of use.
    fn suits(self, size: usize) -> bool {
        match self {
            Self::Word(letters) => letters <= LONGEST,
            Self::Walk => size <= MOST_WALKED,
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Default)]
enum Size {
    #[default]
    Unknown,
    /// The size was not found when the work had cost this much.
    NotFoundAt(f64),
    Known(usize),
    /// Infinite, or too large for a table.
    OutOfReach,
}

#[derive(Clone, Copy, Default)]
struct Account {
    calls: u32,
    spent: f64,
    size: Size,
}

/// A monoid's table, or what has been spent without one.
#[derive(Default)]
pub(crate) struct Ledger {
    table: OnceLock<Arc<CayleyTable>>,
    account: Mutex<Account>,
    /// The lack of memory that stopped the last try for the table, until a search asks for it.
    lack: Mutex<Option<Error>>,
    /// The process in which a thread is building the table, or 0. The others go on without it.
    builder: AtomicU32,
}

impl Ledger {
    pub fn table(&self) -> Option<&Arc<CayleyTable>> {
        self.table.get()
    }

    /// Whether there will never be a table.
    pub fn is_hopeless(&self) -> bool {
        matches!(locked(&self.account).size, Size::OutOfReach)
    }

    /// The lack of memory that has kept the table from being built since this was last asked.
    pub fn take_lack(&self) -> Option<Error> {
        locked(&self.lack).take()
    }

    /// Runs a piece of `work` towards the table, and gives `None` if that is refused. A lack of memory may pass,
    /// so the table is then tried again once new work has paid for it.
    fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        match memory::attempt(work)? {
            Attempt::Done(made) => return Ok(Some(made)),
            Attempt::PastALimit => locked(&self.account).size = Size::OutOfReach,
            Attempt::LackOfMemory(error) => {
                locked(&self.account).spent = 0.0;
                *locked(&self.lack) = Some(error);
            }
        }
        Ok(None)
    }

    /// The table, if that many `rows` of this `work` are to use it.
    pub fn table_for<'a, M: Packing>(
        &self,
        monoid: &M,
        census: &dyn Fn() -> Result<&'a M::OwnCensus>,
        (work, rows): (Work, usize),
    ) -> Result<Option<&Arc<CayleyTable>>> {
        let n = monoid.n();
        if let Some(table) = self.table() {
            return Ok(work.suits(table.len()).then_some(table));
        }
        monoid.expect_letters(rows.saturating_mul(work.letters(n as usize)))?;
        if !(1..=GENERATORS).contains(&n) {
            locked(&self.account).size = Size::OutOfReach;
            return Ok(None);
        }
        let Some(prices) = monoid.prices().filter(|_| work.suits(1 << n)) else { return Ok(None) };
        let cost = rows as f64 * work.cost(prices);
        let before = {
            let mut account = locked(&self.account);
            let next =
                Account { calls: account.calls.saturating_add(1), spent: account.spent + cost, ..*account };
            std::mem::replace(&mut *account, next)
        };
        let credit = cost + before.spent * if before.calls < FIRST_CALLS { EARLY_SHARE } else { 1.0 };
        let entry = prices.entry + SERIAL_ENTRY * parallel::num_threads() as f64;
        let pays_for = |size: usize| work.suits(size) && credit >= SETUP + size as f64 * f64::from(n) * entry;
        let size = match before.size {
            Size::OutOfReach | Size::Known(_) => before.size,
            Size::NotFoundAt(then) if credit < PATIENCE * then => before.size,
            _ if !pays_for(1 << n) => before.size,
            _ => {
                let Some(size) = self.attempt(|| find_size(census, credit))? else { return Ok(None) };
                locked(&self.account).size = size;
                size
            }
        };
        if let Size::Known(size) = size
            && pays_for(size)
            && self.builder.swap(std::process::id(), Relaxed) != std::process::id()
        {
            let built = self.attempt(|| {
                memory::afford(WHAT, ENTRY_BYTES * size as f64 * f64::from(n))?;
                let graph = cayley_graph(monoid, census()?, Side::Right, None)?;
                CayleyTable::new(graph, n as usize, prices).map(|table| drop(self.table.set(table.into())))
            });
            self.builder.store(0, Relaxed);
            built?;
        }
        Ok(self.table())
    }
}

/// The size can be far more work than the array, so it gets a share of the `credit`.
fn find_size<'a, C: Census + 'a>(census: &dyn Fn() -> Result<&'a C>, credit: f64) -> Result<Size> {
    Ok(match interrupt::within((SIZE_SHARE * credit / STEP) as usize, || census()?.size()) {
        // A larger budget, or a library that is installed later, may still decide it.
        Ok(None) | Err(Error::Undecided(_)) => Size::NotFoundAt(credit),
        Ok(Some(size)) => {
            size.and_then(|size| size.to_i32()).map_or(Size::OutOfReach, |size| Size::Known(size as usize))
        }
        Err(error) => return Err(error),
    })
}

impl CayleyTable {
    /// The steps of a search that may go through all the elements.
    pub fn search_steps(&self) -> usize {
        (SEARCHED_ENTRY * self.right.len() as f64 / STEP) as usize
    }
}

/// Whether that many `searches` of the table cost less than that many `pairs` of elements, which are known
/// to take at least that many `steps` together.
pub(super) fn searches_pay(table: &CayleyTable, searches: usize, pairs: usize, steps: usize) -> bool {
    let by_pairs = (Work::Pair.cost(table.prices) * pairs as f64).max(STEP * steps as f64);
    STEP * table.search_steps() as f64 * searches as f64 <= by_pairs
}

pub(super) fn is_dense(rows: usize, size: usize) -> bool {
    rows >= size / SPARSE
}

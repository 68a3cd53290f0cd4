//! Elements acting on many states, through the faithful chain or through a chain of tables.

use num_traits::ToPrimitive;

use crate::arrays::{Packing, in_row, rows_a_task};
use crate::families::webs::known_chain::{KnownChain, Program};
use crate::families::webs::spiral::short_word;
use crate::families::webs::{Web, WebMonoid};
use crate::kernels::states::{BLOCK, Block};
use crate::kernels::{Integer, Integers, Kernel, pages, vectorised, with_integers};
use crate::runtime::{Result, interrupt, parallel, refuse};

/// A [`Block`] costs as much as if it were full, so it is used for at least this many states.
const FEWEST_IN_A_BLOCK: usize = BLOCK / 4;
/// The most strands for which a [`Block`] fits the second cache.
const WIDEST_BLOCK: usize = 1024;
/// Moving this many entries into a [`Block`] and back costs about what a letter saves there.
const ENTRIES_A_LETTER: usize = 16;

/// The elements that act.
#[derive(Clone, Copy)]
pub(crate) enum Actors<'a> {
    One(&'a Web),
    /// The windows and the turns of packed rows.
    Rows(Integers<'a>, &'a [i64]),
}

/// Which element acts on which state. The result has `rows` states, and row r is what element r / `run` makes
/// of state r, modulo the number of states that are given.
#[derive(Clone, Copy)]
pub(crate) struct Acting<'a> {
    pub monoid: WebMonoid,
    pub actors: Actors<'a>,
    pub rows: usize,
    pub run: usize,
}

/// Neighbouring rows of the result that have one element, and whose states are neighbours too.
struct Segment<'a, T> {
    first_row: usize,
    element: usize,
    states: &'a [T],
    out: &'a mut [T],
}

impl Acting<'_> {
    /// Writes the window of an element to `window`, and gives its turns if they fit 64 bits.
    #[inline]
    fn load(&self, element: usize, window: &mut [u32]) -> Option<i64> {
        match self.actors {
            Actors::One(x) => {
                window.copy_from_slice(&x.window);
                x.turns.to_i64()
            }
            Actors::Rows(windows, turns) => {
                let row = windows.part(element * window.len()..(element + 1) * window.len());
                with_integers!(row, row => window.iter_mut().zip(row).for_each(|(entry, cell)| *entry = low(*cell)));
                Some(turns[element])
            }
        }
    }

    /// The result, of which each thread fills some segments. `worker` makes what one task does with each.
    fn result<T: Integer, W: FnMut(Segment<T>) -> Result<()>>(
        &self,
        states: &[T],
        worker: impl Fn() -> W + Sync,
    ) -> Result<Vec<T>> {
        let (m, run) = (self.monoid.strands(), self.run);
        self.monoid.afford_strands()?;
        let (mut result, given) = (pages::zeros("the states", self.rows, m)?, states.len() / m);
        debug_assert!(self.rows == 0 || self.rows.is_multiple_of(run) && self.rows.is_multiple_of(given));
        let size = rows_a_task(m);
        let size = if size < BLOCK { size } else { size.next_multiple_of(BLOCK) };
        let size = size * pages::run(size * m * size_of::<T>(), size_of_val(&result[..]));
        parallel::map((0..).step_by(size).zip(result.chunks_mut(size * m)), |(mut row, mut out)| {
            let (mut work, end) = (worker(), row + out.len() / m);
            let (mut element, mut in_run, mut state) = (row / run, row % run, row % given);
            while row < end {
                let count = (end - row).min(run - in_run).min(given - state);
                let part = out.split_off_mut(..count * m).expect("the task has these rows");
                work(Segment {
                    first_row: row,
                    element,
                    states: &states[state * m..][..count * m],
                    out: part,
                })?;
                (row, in_run, state) = (row + count, in_run + count, state + count);
                (element, in_run) = if in_run == run { (element + 1, 0) } else { (element, in_run) };
                state = if state == given { 0 } else { state };
            }
            Ok(())
        })?;
        Ok(result)
    }

    /// The action through the chain σ(a, b) = (a, a), which only copies entries.
    pub fn by_copying<T: Integer>(&self, states: &[T]) -> Result<Vec<T>> {
        let m = self.monoid.strands();
        self.result(states, || {
            let mut sources = vec![0; m];
            move |Segment { element, states, out, .. }: Segment<T>| {
                self.load(element, &mut sources);
                sources.iter_mut().for_each(|source| *source = (*source).min(source.wrapping_sub(m as u32)));
                for (state, out) in states.chunks_exact(m).zip(out.chunks_exact_mut(m)) {
                    out.iter_mut().zip(&sources).for_each(|(entry, &source)| *entry = state[source as usize]);
                }
                Ok(())
            }
        })
    }

    /// The action through the faithful chain of C_n, which adds n to an entry each time that it goes round.
    pub fn by_shifting(&self, states: &[i64]) -> Result<Vec<i64>> {
        let m = self.monoid.strands();
        self.result(states, || {
            let mut window = vec![0; m];
            move |Segment { first_row, element, states, out }: Segment<i64>| {
                let shift = self.load(element, &mut window).and_then(|turns| turns.checked_mul(m as i64));
                // The values of the window from this place on lie in the second period, and have a turn fewer.
                let lifted = window.partition_point(|&value| (value as usize) < m);
                for (row, (state, out)) in (first_row..).zip(states.chunks_exact(m).zip(out.chunks_exact_mut(m))) {
                    let (mut wraps, shift) = (shift.is_none(), shift.unwrap_or_default());
                    for (j, (entry, &value)) in out.iter_mut().zip(&window).enumerate() {
                        let lift = if j < lifted { 0 } else { m };
                        let sum = state[value as usize - lift].overflowing_add(shift - lift as i64);
                        (*entry, wraps) = (sum.0, wraps | sum.1);
                    }
                    if wraps {
                        refuse!(
                            Limit,
                            "row {row}: an entry of the result does not fit 64 bits; states in a list, or in an \
                             array of objects, have no such limit"
                        );
                    }
                }
                Ok(())
            }
        })
    }

    /// The action through `chain`, which satisfies the axioms. `T` must hold each of its values.
    pub fn by_tables<T: Integer>(&self, chain: &KnownChain, states: &[T]) -> Result<Vec<T>> {
        let (m, kernel) = (self.monoid.strands(), Kernel::current());
        let bytes = chain.bytes().filter(|_| m <= WIDEST_BLOCK && !matches!(kernel, Kernel::Scalar));
        self.result(states, || {
            let (mut program, mut loaded, mut block, mut state) =
                (Program::default(), None, None, vec![0; m]);
            move |Segment { first_row, element, states, out }: Segment<T>| {
                if loaded.replace(element) != Some(element) {
                    self.compile(element, &mut state, &mut program).map_err(in_row(first_row))?;
                }
                let bytes = bytes.zip(program.few_repeats()).filter(|(_, repeats)| {
                    states.len() >= FEWEST_IN_A_BLOCK * m && program.letters(*repeats) * ENTRIES_A_LETTER >= m
                });
                let step = if bytes.is_some() { BLOCK } else { 1 };
                let parts = states.chunks(step * m).zip(out.chunks_mut(step * m));
                for (row, (states, out)) in (first_row..).step_by(step).zip(parts) {
                    if let Some((maps, repeats)) = bytes {
                        let block = block.get_or_insert_with(|| Block::new(kernel, m));
                        if !vectorised(
                            #[inline(always)]
                            || narrow(states, chain.size(), block.states()),
                        ) {
                            return refuse_values(states, chain.size(), m, row);
                        }
                        block.enter();
                        for part in program.parts(repeats).flat_map(|part| part.chunks(1 << 10)) {
                            interrupt::tick(part.len() * BLOCK / 4)?;
                            block.act(maps, part);
                        }
                        block.leave();
                        vectorised(
                            #[inline(always)]
                            || widen(block.states(), out),
                        );
                    } else {
                        if !narrow(states, chain.size(), &mut state) {
                            return refuse_values(states, chain.size(), m, row);
                        }
                        chain.run(&program, &mut state).map_err(in_row(row))?;
                        widen(&state, out);
                    }
                }
                Ok(())
            }
        })
    }

    /// Makes `program` a word of an element. `window` is room for one entry a strand.
    fn compile(&self, element: usize, window: &mut [u32], program: &mut Program) -> Result<()> {
        let turns = self.load(element, window);
        if turns.and_then(|turns| short_word(window, turns as u64, |word| program.set_short(word))).is_none()
        {
            *program = match self.actors {
                Actors::One(x) => Program::of(self.monoid, x)?,
                Actors::Rows(_, turns) => {
                    Program::of(self.monoid, &self.monoid.unpack((window, turns[element])))?
                }
            };
        }
        Ok(())
    }
}

#[inline(always)]
fn low<T: Integer>(entry: T) -> u32 {
    entry.low()
}

/// Copies `states` to the start of `out`, and says whether each entry is a value from 0 to `size` − 1.
#[inline(always)]
fn narrow<T: Integer, V: Integer>(states: &[T], size: usize, out: &mut [V]) -> bool {
    let (mut bits, mut highest) = (0, V::default());
    for (value, entry) in out.iter_mut().zip(states) {
        *value = V::wrap(entry.low());
        highest = highest.max(*value);
        if size_of::<T>() > size_of::<V>() {
            bits |= entry.wide();
        }
    }
    // A negative entry that is no wider than `V` becomes a value that `T` does not hold, and so is too large.
    bits >> (8 * size_of::<V>()) == 0 && (highest.low() as usize) < size
}

#[inline(always)]
fn widen<V: Integer, T: Integer>(values: &[V], out: &mut [T]) {
    out.iter_mut().zip(values).for_each(|(entry, value)| *entry = T::wrap(value.low()));
}

/// The error for `states` of `m` entries, from row `first` on, of which some entry is not below `size`.
#[cold]
fn refuse_values<T: Integer>(states: &[T], size: usize, m: usize, first: usize) -> Result<()> {
    let i = states.iter().position(|entry| entry.wide() >= size as u64).unwrap_or_default();
    let (row, entry): (_, i128) = (first + i / m, states[i].into());
    refuse!(Invalid, "row {row}: the values of this chain are 0 to {}, got {entry}", size - 1)
}

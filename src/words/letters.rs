//! From integers as users number them to the letters 1…n.

use std::fmt::Display;

use crate::kernels::{self, Integer, Integers, narrow, with_integers};
use crate::runtime::{Error, Result, interrupt, memory, parallel};

/// A generator, from 1 to n.
pub type Letter = u32;

/// How the integers of a word name the generators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// 1 to n.
    #[default]
    OneBased,
    /// 0 to n − 1.
    ZeroBased,
    /// Any integer, modulo n: 0 is x_n and n + 1 is x_1.
    ModN,
}

/// What a message about a letter needs of its monoid.
pub(crate) trait Described: Display + Sync {
    fn has_node_zero_last(&self) -> bool;
}

/// Checks and renumbers the integers of one word.
#[derive(Clone, Copy)]
pub(crate) struct Decoder<'a> {
    pub n: u32,
    pub numbering: Numbering,
    /// The monoid, for messages.
    pub monoid: &'a dyn Described,
    /// The position in the word of the first integer that is passed in.
    pub start: u64,
}

impl Decoder<'_> {
    /// The decoder for what comes `count` letters later.
    pub fn after(self, count: usize) -> Self {
        Self { start: self.start.saturating_add(count as u64), ..self }
    }

    #[inline]
    pub fn letter(&self, value: i128) -> Option<Letter> {
        let n = i128::from(self.n);
        let letter = match self.numbering {
            Numbering::OneBased => value,
            Numbering::ZeroBased => value + 1,
            Numbering::ModN => (value - 1).checked_rem_euclid(n)? + 1,
        };
        (1..=n).contains(&letter).then_some(letter as Letter)
    }

    /// Refuses the first integer that is no generator.
    pub fn check(&self, word: Integers) -> Result<()> {
        with_integers!(word, word => self.check_slice(word))
    }

    /// [`Self::check`] for a word of any length, on all threads.
    pub fn check_long(&self, word: Integers) -> Result<()> {
        const PIECE: usize = 1 << 20;
        if word.len() <= PIECE {
            return self.check(word).and_then(|()| interrupt::tick(word.len() / 16));
        }
        parallel::map(word.pieces(PIECE), |(read, piece)| self.after(read).check(piece)).map(drop)
    }

    fn check_slice<T: Integer>(&self, word: &[T]) -> Result<()> {
        let Some(&first) = word.first() else { return Ok(()) };
        let (low, high) = kernels::vectorised(
            #[inline(always)]
            || word.iter().fold((first, first), |(low, high), &v| (low.min(v), high.max(v))),
        );
        if self.letter(low.into()).and(self.letter(high.into())).is_some() {
            return Ok(());
        }
        match word.iter().position(|&v| self.letter(v.into()).is_none()) {
            Some(i) => Err(self.after(i).refusal(&word[i].into().to_string(), "")),
            None => Ok(()), // another thread is writing to the word
        }
    }

    /// Writes the letters of `word` to `out`, which is as long and whose type holds n.
    pub fn decode<L: Integer>(&self, word: Integers, out: &mut [L]) -> Result<()> {
        self.decode_padded(word, None, out)
    }

    /// [`Self::decode`], with 0 written for each `pad`.
    #[inline(never)]
    pub fn decode_padded<L: Integer>(&self, word: Integers, pad: Option<i128>, out: &mut [L]) -> Result<()> {
        with_integers!(word, word => self.decode_slice(word, pad.and_then(|pad| pad.try_into().ok()), out))
    }

    #[inline]
    fn decode_slice<T: Integer, L: Integer>(&self, word: &[T], pad: Option<T>, out: &mut [L]) -> Result<()> {
        let (has_pad, padding) = (pad.is_some(), pad.unwrap_or_default());
        let (n, first) = (u64::from(self.n), u64::from(self.numbering == Numbering::OneBased));
        if self.numbering != Numbering::ModN && narrow::letters(word, first as u32, self.n, pad, out) {
            return Ok(());
        }
        let all_valid = self.numbering != Numbering::ModN
            && kernels::vectorised(
                #[inline(always)]
                || {
                    let mut valid = true;
                    for (slot, &v) in out.iter_mut().zip(word) {
                        let index = v.low().wrapping_sub(first as u32);
                        let is_pad = has_pad & (v == padding);
                        valid &= is_pad
                            | if size_of::<T>() == 8 {
                                v.wide().wrapping_sub(first) < n
                            } else {
                                index < n as u32
                            };
                        *slot = L::wrap(if is_pad { 0 } else { index.wrapping_add(1) });
                    }
                    valid
                },
            );
        if all_valid { Ok(()) } else { self.decode_slowly(word.into(), pad.map(Into::into), out) }
    }

    #[inline(never)]
    fn decode_slowly<L: Integer>(&self, word: Integers, pad: Option<i128>, out: &mut [L]) -> Result<()> {
        for (i, slot) in out.iter_mut().enumerate() {
            let value = word.get(i);
            let refusal = || self.after(i).refusal(&value.to_string(), "");
            *slot = L::wrap(if Some(value) == pad { 0 } else { self.letter(value).ok_or_else(refusal)? });
        }
        Ok(())
    }

    /// [`Self::decode`] onto the end of `letters`.
    pub fn append(&self, word: Integers, letters: &mut Vec<Letter>) -> Result<()> {
        let before = letters.len();
        memory::reserve("the word", letters, word.len())?;
        letters.resize(before + word.len(), 0);
        self.decode(word, &mut letters[before..]).inspect_err(|_| letters.truncate(before))
    }

    /// The error for the integer `value` at `self.start`. `place` follows the position.
    #[cold]
    pub fn refusal(&self, value: &str, place: &str) -> Error {
        let (n, position, monoid) = (self.n, self.start, self.monoid);
        let range = match (n, self.numbering) {
            (0, _) => "which has none".into(),
            (_, Numbering::ZeroBased) => format!("whose zero-based letters are 0 to {}", n - 1),
            _ => format!("whose letters are 1 to {n}"),
        };
        Error::Word(format!(
            "letter {value} at position {position}{place} is not a generator of {monoid}, {range}."
        ))
    }
}

/// The letters that occur in `word`, in increasing order.
pub(crate) fn content(word: &[Letter], n: u32) -> Vec<Letter> {
    let mut occurs = vec![false; n as usize + 1];
    word.iter().for_each(|&a| occurs[a as usize] = true);
    (1..=n).filter(|&a| occurs[a as usize]).collect()
}

/// `word` with the increasing `letters` renamed to 1, 2, …, and with all other letters deleted.
pub(crate) fn renamed<'a>(
    word: &'a [Letter],
    letters: &'a [Letter],
) -> impl DoubleEndedIterator<Item = Letter> + 'a {
    word.iter().filter_map(|a| Some(letters.binary_search(a).ok()? as Letter + 1))
}

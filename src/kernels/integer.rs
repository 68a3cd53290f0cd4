//! The machine integers in which the kernels take words.

use std::ops::Range;

mod sealed {
    /// A word in any of the integer types. Code that takes this is compiled once, and not for
    /// each type; only the innermost loop looks inside, through `with_integers`.
    #[derive(Clone, Copy, Debug)]
    pub enum Integers<'a> {
        U8(&'a [u8]),
        U16(&'a [u16]),
        U32(&'a [u32]),
        U64(&'a [u64]),
        I8(&'a [i8]),
        I16(&'a [i16]),
        I32(&'a [i32]),
        I64(&'a [i64]),
    }

    pub trait Sealed: bytemuck::Pod {
        /// The low 32 bits.
        fn low(self) -> u32;
        /// The bits, zero- or sign-extended.
        fn wide(self) -> u64;
        fn wrap(letter: u32) -> Self;
        fn erase(word: &[Self]) -> Integers<'_>;
        /// The slice inside `word`, if it is of this type.
        fn stored(word: Integers<'_>) -> Option<&[Self]>;
    }
}

pub(crate) use sealed::Integers;

/// A machine integer in which a word may be stored.
pub trait Integer: sealed::Sealed + Copy + Ord + Into<i128> + Default + Send + Sync {}

macro_rules! integers {
    ($($t:ty: $variant:ident),*) => {$(
        impl Integer for $t {}
        impl sealed::Sealed for $t {
            #[inline(always)]
            fn low(self) -> u32 { self as u32 }
            #[inline(always)]
            fn wide(self) -> u64 { self as u64 }
            #[inline(always)]
            fn wrap(letter: u32) -> Self { letter as Self }
            #[inline(always)]
            fn erase(word: &[Self]) -> Integers<'_> { Integers::$variant(word) }
            #[inline(always)]
            fn stored(word: Integers<'_>) -> Option<&[Self]> {
                if let Integers::$variant(word) = word { Some(word) } else { None }
            }
        }
    )*};
}
integers!(u8: U8, u16: U16, u32: U32, u64: U64, i8: I8, i16: I16, i32: I32, i64: I64);

/// Evaluates `$work` with `$slice` as the slice inside the [`Integers`] `$word`.
macro_rules! with_integers {
    ($word:expr, $slice:ident => $work:expr) => {
        with_integers!(@ $word, $slice, $work, U8 U16 U32 U64 I8 I16 I32 I64)
    };
    (@ $word:expr, $slice:ident, $work:expr, $($variant:ident)*) => {
        match $word {
            $($crate::kernels::Integers::$variant($slice) => $work,)*
        }
    };
}
pub(crate) use with_integers;

impl<'a, T: Integer> From<&'a [T]> for Integers<'a> {
    #[inline(always)]
    fn from(word: &'a [T]) -> Self {
        T::erase(word)
    }
}

impl<'a> Integers<'a> {
    /// The memory of `range`, as far as the word goes.
    #[inline]
    pub(crate) fn bytes(self, range: Range<usize>) -> &'a [u8] {
        with_integers!(self, word => bytemuck::cast_slice(&word[range.start.min(word.len())..range.end.min(word.len())]))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        with_integers!(self, word => word.len())
    }

    /// Whether the type has this value.
    pub(crate) fn could_hold(self, value: i128) -> bool {
        fn fits<T: TryFrom<i128>>(_: &[T], value: i128) -> bool {
            T::try_from(value).is_ok()
        }
        with_integers!(self, word => fits(word, value))
    }

    /// The integers as `i64`: where they are stored, or else in `buffer`. It gives `None` if one does not fit,
    /// or if memory is lacking.
    #[inline]
    pub(crate) fn widened<'b>(self, buffer: &'b mut Vec<i64>) -> Option<&'b [i64]>
    where
        'a: 'b,
    {
        match self {
            Self::I64(entries) => Some(entries),
            Self::U64(entries) => (entries.iter().fold(0, |bits, entry| bits | entry) >> 63 == 0)
                .then(|| bytemuck::cast_slice(entries)),
            _ => {
                use sealed::Sealed;
                buffer.clear();
                buffer.try_reserve(self.len()).ok()?;
                with_integers!(self, entries => buffer.extend(entries.iter().map(|entry| entry.wide() as i64)));
                Some(buffer)
            }
        }
    }

    /// The integers in the type that has no bound, for the code that explains a refusal.
    pub(crate) fn to_big(self) -> crate::runtime::Result<Vec<num_bigint::BigInt>> {
        crate::runtime::memory::afford("the integers", 64.0 * self.len() as f64)?;
        Ok((0..self.len()).map(|i| self.get(i).into()).collect())
    }

    #[inline]
    pub(crate) fn get(self, i: usize) -> i128 {
        with_integers!(self, word => word[i].into())
    }

    #[inline]
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        with_integers!(self, word => word[range].into())
    }

    /// Consecutive parts of `size` integers, each with its start. The last may be shorter.
    pub(crate) fn pieces(self, size: usize) -> impl DoubleEndedIterator<Item = (usize, Self)> {
        let length = self.len();
        (0..length).step_by(size).map(move |start| (start, self.part(start..length.min(start + size))))
    }
}

//! The spiral map σ̃ (section 5): from a couple to a shortest word, in O(n + output).

use std::fmt::Write;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use smallvec::{SmallVec, smallvec};

use super::completion::{Places, ends_of_left_strands};
use super::{Couple, Web, WebMonoid};
use crate::kernels::Integer;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;
use crate::words::text::{WEB, print};

/// An element whose spiral word has more letters than this, powers aside, prints as its couple.
const PRINTED_LETTERS: usize = 10_000_000;

/// `width` neighbouring strands, the foremost at `front`, go right together `steps` times.
#[derive(Clone, Copy, Default)]
struct Run {
    front: i64,
    width: i64,
    steps: i64,
}

/// The places on the cover that [`short_word`] handles, and the most strands that move at once there.
const PLACES: usize = 64;
const WIDEST: usize = 16;

/// For each number of strands, the letters that cross the gaps of the cover, from right to left.
static GAPS: [[u8; PLACES + WIDEST]; PLACES / 2 + 1] = {
    let (mut letters, mut k) = ([[0; PLACES + WIDEST]; PLACES / 2 + 1], PLACES + WIDEST);
    while k < letters.len() * (PLACES + WIDEST) {
        let (m, i) = (k / (PLACES + WIDEST), k % (PLACES + WIDEST));
        letters[m][i] = ((PLACES + WIDEST - 1 - i) % m + 1) as u8;
        k += 1;
    }
    letters
};

/// Gives `take` the word of a window with these `turns`, if it is short.
///
/// It is the same induction on two sets of bits, where the right strands start and end. The highest
/// end that is no start goes back a place, with those right behind it. That step is one store.
#[inline(always)]
pub(super) fn short_word<C: Integer, T>(
    window: &[C],
    turns: u64,
    take: impl FnOnce(&[u8]) -> T,
) -> Option<T> {
    let (m, gaps) = (window.len() as u32, GAPS.get(window.len())?);
    if turns >= PLACES as u64 || (turns as u32 + 1) * m > PLACES as u32 {
        return None;
    }
    let (mut starts, mut ends, mut next) = (0u64, 0u64, window[0].low() + m);
    for (j, w) in window.iter().map(|w| w.low()).enumerate().rev() {
        let lift = if w >= m { m } else { 0 };
        let (start, end) = (w - lift, j as u32 + turns as u32 * m - lift);
        let is_right = u64::from((w != next) & (start != end));
        (starts, ends, next) = (starts | is_right << start, ends | is_right << end, w);
    }
    let (mut word, mut first) = ([0; 192], 192);
    while starts != ends {
        let front = (starts ^ ends).ilog2();
        let gap = (!ends & ((1 << front) - 1)).ilog2();
        ends ^= 1 << front | 1 << gap;
        let width = (front - gap) as usize;
        if width > WIDEST || first < WIDEST {
            return None;
        }
        word[first - WIDEST..first].copy_from_slice(&gaps[PLACES - gap as usize..][..WIDEST]);
        first -= width;
    }
    Some(take(&word[first..]))
}

pub(super) fn widened(word: &[u8]) -> Vec<Letter> {
    word.iter().map(|&a| a.into()).collect()
}

/// Writes the word of a window that has no turns, as in all of L_n, to `word`, which is exactly as long.
///
/// Each step of the induction passes one left strand. So the word takes the left strands in order, and has
/// the falling letters that lead each from its start to its end.
#[inline(always)]
pub(super) fn write_unwound_word<C: Integer, L: Integer>(window: &[C], word: &mut [L]) {
    let (ends, left) = ends_of_left_strands(window);
    // First a mark for each value of the window, and then, in the same memory, the places with no mark.
    let (mut starts, mut count): (Places, _) = (smallvec![0; window.len()], 0);
    let starts = &mut starts[..];
    window.iter().for_each(|value| starts[value.low() as usize] = 1);
    for place in 0..starts.len() {
        let is_left = starts[place] == 0;
        starts[count] = place as u32;
        count += usize::from(is_left);
    }
    let mut done = 0;
    for (&start, &end) in starts.iter().zip(&ends[..left]) {
        let (mut letter, last) = (start, done + (start - end) as usize);
        // A store of `WIDEST` letters may go past this strand's, and the next strand then writes over it.
        while done < last
            && let Some(letters) = word[done..].first_chunk_mut::<WIDEST>()
        {
            *letters = std::array::from_fn(|k| L::wrap(letter.wrapping_sub(k as u32)));
            (done, letter) = (done + WIDEST, letter.wrapping_sub(WIDEST as u32));
        }
        for (k, cell) in (0..).zip(word.get_mut(done..last).unwrap_or_default()) {
            *cell = L::wrap(letter - k);
        }
        done = last;
    }
    debug_assert_eq!(done, word.len());
}

/// A head, then `turn` `repeats` times, then a tail.
pub(super) struct Spiral {
    monoid: WebMonoid,
    runs: SmallVec<[Run; 16]>,
    /// The head is this many of the runs, and the tail is the rest.
    head: usize,
    turn: Run,
    pub repeats: BigUint,
}

impl Spiral {
    /// Follows the paper's induction from the top of the web down, a whole run at a time.
    pub fn new(monoid: WebMonoid, x: &Web) -> Self {
        let m = monoid.strands() as i64;
        let (strands, mut repeats) = x.right_strands();
        let mut runs = SmallVec::<[Run; 16]>::new();
        // The strands `rear..count` are the consecutive tail of (b_t), which ends at `front`.
        let (mut count, mut rear, mut front) = (strands.len(), strands.len(), 0);
        while count > 0 {
            if rear == count {
                (rear, front) = (count - 1, strands[count - 1].1);
            }
            let width = (count - rear) as i64;
            let to_start = front - strands[count - 1].0;
            let to_next = if rear > 0 { front - width - strands[rear - 1].1 } else { i64::MAX };
            let steps = to_start.min(to_next);
            front -= steps;
            if steps > 0 {
                runs.push(Run { front, width, steps });
            }
            if steps == to_start {
                (count, front) = (count - 1, front - 1);
            } else {
                rear -= 1;
            }
        }
        runs.reverse();
        // Only the run of all the strands together can go round the cylinder.
        let head = runs.iter().position(|run| run.width == strands.len() as i64 && run.steps >= m);
        let mut turn = Run::default();
        if let Some(i) = head {
            turn = Run { steps: m, ..runs[i] };
            repeats += (runs[i].steps / m) as u64;
            runs[i].steps %= m;
        }
        Self { monoid, head: head.unwrap_or(0), runs, turn, repeats }
    }

    fn write(&self, runs: &[Run], word: &mut Vec<Letter>) -> Result<()> {
        let m = self.monoid.strands() as Letter;
        for run in runs {
            let mut first = self.monoid.letter_before(run.front);
            for _ in 0..run.steps {
                first = if first == m { 1 } else { first + 1 };
                for behind in 0..run.width as Letter {
                    interrupt::tick_at(word.len())?;
                    word.push(if behind < first { first - behind } else { first + m - behind });
                }
            }
        }
        Ok(())
    }

    /// The word, whose length the caller has checked.
    pub fn letters(&self) -> Result<Vec<Letter>> {
        let repeats = self.repeats.to_usize().expect("a short word");
        let further = repeats.saturating_sub(1) * (self.turn.width * self.turn.steps) as usize;
        let mut word = memory::room("the word", self.written_letters() + further)?;
        self.write(&self.runs[..self.head], &mut word)?;
        let start = word.len();
        self.write(&[self.turn], &mut word)?;
        let turn = start..word.len();
        for _ in 1..repeats {
            interrupt::tick(turn.len())?;
            word.extend_from_within(turn.clone());
        }
        self.write(&self.runs[self.head..], &mut word)?;
        Ok(word)
    }

    /// The head, one turn, and the tail.
    pub fn parts(&self) -> Result<[Vec<Letter>; 3]> {
        memory::afford("the word", 8.0 * self.written_letters() as f64)?;
        let mut parts = [Vec::new(), Vec::new(), Vec::new()];
        let (head, tail) = self.runs.split_at(self.head);
        for (runs, part) in [head, &[self.turn], tail].into_iter().zip(&mut parts) {
            self.write(runs, part)?;
        }
        Ok(parts)
    }

    pub fn written_letters(&self) -> usize {
        let runs = self.runs.iter().chain([&self.turn]);
        usize::try_from(runs.map(|run| run.width * run.steps).sum::<i64>()).unwrap_or(usize::MAX)
    }
}

impl WebMonoid {
    pub(super) fn spiral_text(&self, x: &Web) -> Result<String> {
        // With fewer than two turns there is no power to write.
        if let Some(word) = x
            .turns
            .to_u64()
            .filter(|&turns| turns < 2)
            .and_then(|turns| short_word(&x.window, turns, widened))
        {
            return print::word(&word);
        }
        let spiral = Spiral::new(*self, x);
        if spiral.written_letters() > PRINTED_LETTERS {
            return couple_text(&self.couple(x)?);
        }
        if spiral.repeats < 2u32.into() {
            return print::word(&spiral.letters()?);
        }
        let parts = spiral.parts()?;
        print::with_power(&parts[0], &parts[1], &spiral.repeats, &parts[2])
    }
}

/// `<web 2:6 3:9>`: where each right strand starts and ends.
fn couple_text(couple: &Couple) -> Result<String> {
    let mut text = String::from(WEB);
    for (a, b) in couple.a.iter().zip(&couple.b) {
        interrupt::tick(32 + 8 * b.bits() as usize)?;
        write!(text, " {a}:{b}").expect("a string takes any text");
    }
    Ok(text + ">")
}

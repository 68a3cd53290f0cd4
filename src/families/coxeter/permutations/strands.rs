//! Reading a long word on a path or a cycle of edges. Threads read pieces, whose permutations are
//! then multiplied.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::line::{Line, check_shifts, cross, inverse};
use super::window::Window;
use crate::kernels::crossings::{self, BLOCK};
use crate::kernels::groups::with_table;
use crate::kernels::{Integer, Integers};
use crate::runtime::{Result, interrupt, parallel};
use crate::words::{Decoder, Letter, Side};

/// The most letters that a thread reads between two products, which it does without hearing Ctrl-C.
const PIECE: usize = 1 << 22;
/// About how many letters a strand take as long as a product.
const PRODUCT: usize = 256;

pub(crate) struct Strands<'a> {
    line: &'a Line,
    /// Where in the element the next letter goes.
    side: Side,
    /// The element so far, seen from that side.
    shifts: Vec<i64>,
    /// Letters since the shifts were seen to have room.
    unchecked: usize,
}

impl<'a> Strands<'a> {
    pub fn new(line: &'a Line, right_to_left: bool) -> Result<Self> {
        let side = if right_to_left { Side::Left } else { Side::Right };
        Ok(Self { line, side, shifts: line.straight()?, unchecked: 0 })
    }

    /// Reads valid letters.
    pub fn push_letters(&mut self, letters: impl ExactSizeIterator<Item = Letter>) -> Result<()> {
        self.make_room(letters.len())?;
        letters.for_each(|a| _ = cross(&mut self.shifts, self.line.gap(a)));
        Ok(())
    }

    fn make_room(&mut self, letters: usize) -> Result<()> {
        self.unchecked += letters;
        if self.unchecked >= 1 << 30 {
            self.unchecked = letters;
            check_shifts(&self.shifts)?;
        }
        Ok(())
    }

    pub fn push(&mut self, word: Integers, decoder: Decoder) -> Result<()> {
        let (line, mut read) = (self.line, 0);
        while read < word.len() {
            let (rest, decoder) = (word.part(read..word.len()), decoder.after(read));
            if rest.len() >= line.strands && line.is_zero(&self.shifts) {
                return decoder.check_long(rest);
            }
            // The products are made in turn, so more threads need longer pieces.
            let piece = rest.len().min(PIECE.max((4 * PRODUCT * line.strands).min(8 * PIECE)));
            let useful =
                (rest.len() / (PRODUCT * line.strands)).isqrt().min(piece / (PRODUCT * line.strands));
            let threads =
                if rest.len() < 1 << 17 { 1 } else { useful.clamp(1, parallel::num_threads().min(16)) };
            let round = rest.part(0..rest.len().min(threads * piece));
            self.make_room(round.len())?;
            let is_over = AtomicBool::new(false);
            if threads == 1 {
                act(line, &mut self.shifts, round, decoder, &is_over)?;
            } else {
                let tasks: Vec<_> = round.pieces(round.len().div_ceil(threads)).collect();
                let parts = parallel::map(tasks.into_iter(), |(start, piece)| {
                    let mut shifts = if start == 0 { self.shifts.clone() } else { line.straight()? };
                    act(line, &mut shifts, piece, decoder.after(start), &is_over).map(|()| shifts)
                })?;
                let mut parts = parts.into_iter();
                self.shifts = parts.next().expect("a round is not empty");
                parts.try_for_each(|part| self.join(&part))?;
            }
            read += round.len();
        }
        Ok(())
    }

    fn join(&mut self, later: &[i64]) -> Result<()> {
        self.line.product(later, &self.shifts).map(|shifts| self.shifts = shifts)
    }

    pub fn push_window(&mut self, x: &Window) -> Result<()> {
        let shifts = x.seen_from(self.side)?;
        if self.shifts.iter().all(|&shift| shift == 0) {
            self.shifts = shifts;
            return Ok(());
        }
        self.join(&shifts)
    }

    pub fn finish(self) -> Result<Window> {
        check_shifts(&self.shifts)?;
        self.line.measured(if self.side == Side::Left { self.shifts } else { inverse(&self.shifts)? })
    }
}

/// Once any piece of a word `is_over`, having reached the zero, the others are only checked.
fn act(
    line: &Line,
    shifts: &mut [i64],
    word: Integers,
    decoder: Decoder,
    is_over: &AtomicBool,
) -> Result<()> {
    let m = line.strands;
    for (start, run) in word.pieces((16 * m).clamp(1 << 12, PIECE)) {
        if is_over.load(Relaxed) {
            return decoder.after(start).check_long(word.part(start..word.len()));
        }
        let is_small = |shift: &i64| shift.unsigned_abs() < 1 << 30;
        if m <= u16::MAX.into() && run.len() >= 8 * m && shifts.iter().all(is_small) {
            let (shape, unit) =
                ((m as u16, line.is_cycle), i32::from(!crossings::holds_moves(m, line.is_cycle)));
            with_table(0, |table| {
                (0..)
                    .zip(&mut table[1..])
                    .zip(&*shifts)
                    .for_each(|((i, entry), &shift)| *entry = shift as i32 + unit * i);
                each_block(line, run, decoder.after(start), |gaps, read| {
                    crossings::act(table, shape, gaps, word.bytes(start + read..start + read + BLOCK))
                })?;
                (0..)
                    .zip(&table[1..])
                    .zip(&mut *shifts)
                    .for_each(|((i, entry), shift)| *shift = (entry - unit * i).into());
                Ok(())
            })?;
        } else {
            let act = |gaps: &[u32], _| gaps.iter().for_each(|&gap| _ = cross(shifts, gap as usize));
            each_block(line, run, decoder.after(start), act)?;
        }
        if start + run.len() < word.len() && line.is_zero(shifts) {
            is_over.store(true, Relaxed);
        }
    }
    Ok(())
}

/// Gives the gaps of each block, and the letters up to its end.
fn each_block<L: Integer>(
    line: &Line,
    word: Integers,
    decoder: Decoder,
    mut act: impl FnMut(&[L], usize),
) -> Result<()> {
    let mut letters = [L::default(); BLOCK];
    for (start, block) in word.pieces(BLOCK) {
        let letters = &mut letters[..block.len()];
        decoder.after(start).decode(block, letters)?;
        if !line.is_in_order() {
            letters.iter_mut().for_each(|a| *a = L::wrap(line.gap(a.low()) as u32));
        }
        act(letters, start + block.len());
    }
    interrupt::tick(word.len())
}

//! The policy for the steps of a walker.
//!
//! The walker's methods, its *followers*, each read the walker's word, and the promise of a follower is the number of
//! letters that it has yet to read. The follower with the least debt has the next turn. A debt is the steps that a
//! follower has had, except that the steps of a leader that has read k times as many letters as any other count only
//! a kth. So a leader keeps its larger share only while it is the quicker one. Debts last from one letter to the next.

use super::shares::SHARES;
use super::turns::{Choice, Moment, Pause, Policy, Seen};

/// What the followers of one walker have been given.
#[derive(Default)]
pub(crate) struct Schedule {
    debts: Vec<u64>,
    /// The last turn: the follower's place, its steps before the turn, and how many of its steps make one of debt.
    last: Option<(usize, u64, u64)>,
    /// The steps of all the followers together, now and when the letter in hand came.
    spent: u64,
    spent_before: u64,
    /// The steps of this letter after which the fallback is next tried, and the most that the letter may have.
    due: u64,
    most: u64,
    /// The length of the word, with the letter in hand.
    letters: u64,
    has_completed: bool,
}

impl Schedule {
    /// Starts the work on the last of that many `letters`, which gets the `brief` steps before its first fallback,
    /// and `most` in all.
    pub fn begin_letter(&mut self, letters: usize, brief: u64, most: u64) {
        (self.letters, self.spent_before, self.due, self.most) = (letters as u64, u64::MAX, brief, most);
    }
}

impl Policy for Schedule {
    #[inline]
    fn next(&mut self, seen: Seen) -> Choice {
        self.debts.resize(seen.methods.len(), 0);
        if let Some((place, before, share)) = self.last.take() {
            let steps = seen.methods[place].steps - before;
            self.debts[place] += steps.div_ceil(share);
            self.spent += steps;
        }
        self.spent_before = self.spent_before.min(self.spent);
        if self.spent >= SHARES.first_turn && !std::mem::replace(&mut self.has_completed, true) {
            return Choice::CompleteEarly;
        }
        let open = seen.methods.iter().enumerate().filter(|(_, follower)| follower.is_open);
        let next = open.clone().min_by_key(|&(place, _)| self.debts[place] / SHARES.first_turn);
        let left = self.due.saturating_sub(self.spent - self.spent_before);
        let Some((place, follower)) =
            next.filter(|_| !seen.has_normal_forms && (left > 0 || self.due < self.most))
        else {
            return Choice::Pause(Pause::Stop);
        };
        if left == 0 {
            let steps = self.due;
            (self.spent_before, self.due) = (self.spent, steps.saturating_mul(SHARES.growth).min(self.most));
            return Choice::Pause(Pause::Fallback { moment: Moment::Between, steps });
        }
        let read = |promise: u64| self.letters + 1 - promise;
        let rival = open.filter(|other| other.0 != place).map(|(_, other)| read(other.promise)).max();
        let share = (read(follower.promise) / rival.unwrap_or(1)).clamp(1, SHARES.leading_follower);
        self.last = Some((place, follower.steps, share));
        Choice::Turn { place, steps: left.min(SHARES.first_turn * share) }
    }
}

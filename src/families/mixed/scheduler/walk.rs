//! The policy for the steps of a walker.
//!
//! The walker's methods, its *followers*, each read the walker's word, and the promise of a follower is the number of
//! letters that it has yet to read. The follower with the least debt has the next turn. A debt is the steps that a
//! follower has had, of which its steps as the leader count only in part. Debts last from one letter to the next.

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
    has_completed: bool,
}

impl Schedule {
    /// Starts the work on a new letter, which gets the `brief` steps before its first fallback, and `most` in all.
    pub fn begin_letter(&mut self, brief: u64, most: u64) {
        (self.spent_before, self.due, self.most) = (u64::MAX, brief, most);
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
        let lead = open.clone().map(|(_, follower)| follower.promise).min();
        let next = open.min_by_key(|&(place, _)| self.debts[place] / SHARES.first_turn);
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
        let share = if Some(follower.promise) == lead { SHARES.leading_follower } else { 1 };
        self.last = Some((place, follower.steps, share));
        Choice::Turn { place, steps: left.min(SHARES.first_turn * share) }
    }
}

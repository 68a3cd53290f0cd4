//! The policy for a study of a whole monoid.
//!
//! The work goes in rounds, and each round doubles the steps that the methods may have had in all. A method of the
//! first choice goes on from where it stopped. A method in reserve starts afresh, and gets only a part of the
//! round's steps while a method of the first choice is open.

use super::shares::SHARES;
use super::turns::{Choice, Pause, Policy, Seen};

/// The steps that are counted for one step of a completion.
pub(crate) const COMPLETION_STEP: u64 = 250;
/// The steps that a study must be able to give before its first completion, which may have to import the library.
pub(crate) const FIRST_COMPLETION: u64 = 1 << 20;

/// What a study is to find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// Whether the monoid is finite.
    Finiteness,
    /// Whether the monoid is finite, with a proof if it is not.
    Proof,
    /// The number of elements, or complete rules.
    Size,
    /// The table of the whole monoid, or complete rules.
    NormalForms,
    /// The table of the whole monoid.
    Table,
}

/// What one study has given out so far.
pub(crate) struct Schedule {
    /// About the most steps that the study may take.
    allowed: u64,
    /// The steps that a method of the first choice may have had by the end of this round.
    given: u64,
    /// The steps that each method in reserve gets in this round.
    share: u64,
    /// The place of the method whose turn is next.
    place: usize,
}

impl Schedule {
    pub fn new(allowed: u64) -> Self {
        Self { allowed, given: 0, share: 0, place: usize::MAX }
    }
}

impl Policy for Schedule {
    fn next(&mut self, seen: Seen) -> Choice {
        let open = || seen.methods.iter().enumerate().filter(|(_, method)| method.is_open);
        loop {
            if let Some((place, method)) = open().find(|&(place, _)| place >= self.place) {
                self.place = place + 1;
                let steps =
                    if method.is_reserve { self.share } else { self.given.saturating_sub(method.steps) };
                return Choice::Turn { place, steps };
            }
            if self.given >= self.allowed || open().next().is_none() {
                return Choice::Pause(Pause::Stop);
            }
            self.given = self.given.saturating_mul(2).max(SHARES.first_study_turn).min(self.allowed);
            let is_beside = open().any(|(_, method)| !method.is_reserve);
            (self.share, self.place) =
                (self.given / if is_beside { SHARES.beside_enumeration } else { 1 }, 0);
        }
    }
}

/// Where a completion pauses, in its own steps, on its way to that many of our `steps`. A pause changes
/// the completion's course, so the places are fixed, but for the last one at the `budget`.
pub(crate) fn completion_stops(steps: u64, budget: u64) -> Vec<u64> {
    let doubling = std::iter::successors(Some(FIRST_COMPLETION), |given| given.checked_mul(2));
    let fixed = doubling.map(|given| given / COMPLETION_STEP).take_while(|&stop| stop < budget);
    fixed.chain([budget]).take_while(|&stop| stop <= steps / COMPLETION_STEP).collect()
}

/// Whether words have earned the whole monoid a study, as their steps went from `before` to `after`.
pub(crate) fn is_study_due(before: u64, after: u64) -> bool {
    let power_of_four = |spent: u64| spent.max(SHARES.first_study).ilog2() / 2;
    power_of_four(after) > power_of_four(before)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::mixed::scheduler::turns::Standing;

    /// The turns of a study in which these methods find nothing, as their places and steps.
    fn in_vain(allowed: u64, mut methods: [Standing; 2]) -> Vec<(usize, u64)> {
        let (mut schedule, mut turns) = (Schedule::new(allowed), Vec::new());
        while let Choice::Turn { place, steps } =
            schedule.next(Seen { methods: &methods, steps_left: 0, has_normal_forms: false })
        {
            methods[place].steps += steps;
            turns.push((place, steps));
        }
        turns
    }

    #[test]
    fn the_first_choice_gets_what_is_allowed_and_a_reserve_a_part_or_else_all() {
        let method = |is_open, is_reserve| Standing { is_open, is_reserve, ..Standing::default() };
        let turns = in_vain(100_000, [method(true, false), method(true, true)]);
        assert_eq!(turns.iter().filter(|turn| turn.0 == 0).map(|turn| turn.1).sum::<u64>(), 100_000);
        assert_eq!(turns.last(), Some(&(1, 100_000 / SHARES.beside_enumeration)));
        assert_eq!(in_vain(100_000, [method(false, false), method(true, true)]).last(), Some(&(1, 100_000)));
        assert_eq!(in_vain(u64::MAX, [method(false, false), method(false, true)]), []);
    }

    #[test]
    fn a_longer_completion_passes_the_same_stops_and_ends_at_the_budget() {
        let tries = Vec::from_iter((20..40).map(|bits| completion_stops(1 << bits, 1_000_000)));
        assert!(tries.windows(2).all(|two| two[1].starts_with(&two[0])));
        assert_eq!((tries[0].len(), tries[19].last()), (1, Some(&1_000_000)));
    }

    #[test]
    fn words_earn_a_study_each_time_their_steps_have_grown_fourfold() {
        let due = (0..1 << 11).map(|k| k << 10).filter(|&spent| is_study_due(spent, spent + (1 << 10)));
        assert_eq!(Vec::from_iter(due.map(|spent| spent + (1 << 10))), [1 << 16, 1 << 18, 1 << 20]);
    }
}

//! The turns of the methods that study a whole monoid.
//!
//! The work goes in rounds, and each round doubles the steps that the methods may have had in all. The
//! enumeration goes first, then the search for a word of infinite order, and then the completion.

use super::shares::SHARES;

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

/// What is known of the whole monoid, and which methods have not yet failed with the present budget.
#[derive(Clone, Copy, Default)]
pub(crate) struct Known {
    pub is_finite: Option<bool>,
    pub has_proof: bool,
    pub has_size: bool,
    /// Whether a finished enumeration waits to be made into the table.
    pub has_listing: bool,
    pub has_table: bool,
    pub has_rules: bool,
    pub may_enumerate: bool,
    pub may_search: bool,
    pub may_complete: bool,
    /// The completion's own steps at its last failure.
    pub completed_to: Option<u64>,
    /// The steps that the enumeration has taken in this study.
    pub enumerated: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Make the table from the finished enumeration.
    Tabulate,
    /// Let the enumeration take that many more `steps`.
    Enumerate {
        steps: u64,
    },
    /// Seek a word of infinite order, from the beginning, for that many `steps`.
    SeekInfiniteOrder {
        steps: u64,
    },
    /// Run the completion, pausing at these numbers of its own steps.
    Complete {
        stops: Vec<u64>,
    },
    Stop {
        is_reached: bool,
    },
}

/// The method that is the next to be offered a turn.
#[derive(Clone, Copy, PartialEq)]
enum Upcoming {
    Enumeration,
    Search,
    Completion,
}

/// What one study has given out so far.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    goal: Goal,
    budget: u64,
    /// About the most steps that the study may take.
    allowed: u64,
    /// The steps that the enumeration may have had by the end of this round.
    given: u64,
    /// The steps that each other method gets in this round.
    share: u64,
    upcoming: Upcoming,
}

impl Schedule {
    pub fn new(goal: Goal, allowed: u64, budget: u64) -> Self {
        Self { goal, budget, allowed, given: 0, share: 0, upcoming: Upcoming::Enumeration }
    }

    /// What to do now, and the schedule once that is done.
    pub fn next(mut self, known: Known) -> (Choice, Self) {
        let (goal, is_finite) = (self.goal, known.is_finite);
        let is_reached = match goal {
            Goal::Finiteness => is_finite.is_some(),
            Goal::Proof => is_finite == Some(true) || known.has_proof,
            Goal::Size => known.has_size || known.has_rules,
            Goal::NormalForms => known.has_table || known.has_rules,
            Goal::Table => known.has_table,
        };
        if is_reached || known.has_listing {
            return (if is_reached { Choice::Stop { is_reached } } else { Choice::Tabulate }, self);
        }
        let enumerates = known.may_enumerate && is_finite != Some(false);
        let searches = known.may_search && (is_finite.is_none() || goal == Goal::Proof);
        let completes = known.may_complete
            && (matches!(goal, Goal::Size | Goal::NormalForms) || goal != Goal::Table && is_finite.is_none());
        loop {
            let choice = match self.upcoming {
                Upcoming::Enumeration
                    if self.given >= self.allowed || !(enumerates || searches || completes) =>
                {
                    Some(Choice::Stop { is_reached })
                }
                Upcoming::Enumeration => {
                    self.given = self.given.saturating_mul(2).max(SHARES.first_study_turn).min(self.allowed);
                    self.share = if enumerates { self.given / SHARES.beside_enumeration } else { self.given };
                    self.upcoming = Upcoming::Search;
                    enumerates
                        .then(|| Choice::Enumerate { steps: self.given.saturating_sub(known.enumerated) })
                }
                Upcoming::Search => {
                    self.upcoming = Upcoming::Completion;
                    searches.then_some(Choice::SeekInfiniteOrder { steps: self.share })
                }
                Upcoming::Completion => {
                    self.upcoming = Upcoming::Enumeration;
                    let stops = completion_stops(self.share, self.budget);
                    (completes && stops.last().copied() > known.completed_to)
                        .then_some(Choice::Complete { stops })
                }
            };
            if let Some(choice) = choice {
                return (choice, self);
            }
        }
    }
}

/// Where a completion pauses, in its own steps, on its way to that many of our `steps`. A pause changes
/// the completion's course, so the places are fixed, but for the last one at the `budget`.
pub(crate) fn completion_stops(steps: u64, budget: u64) -> Vec<u64> {
    let doubling = std::iter::successors(Some(SHARES.first_completion), |given| given.checked_mul(2));
    let fixed = doubling.map(|given| given / SHARES.completion_step).take_while(|&stop| stop < budget);
    fixed.chain([budget]).take_while(|&stop| stop <= steps / SHARES.completion_step).collect()
}

/// Whether words have earned the whole monoid a study, as their steps went from `before` to `after`.
pub(crate) fn is_study_due(before: u64, after: u64) -> bool {
    let power_of_four = |spent: u64| spent.max(SHARES.first_study).ilog2() / 2;
    power_of_four(after) > power_of_four(before)
}

#[cfg(test)]
mod tests {
    use super::*;
    use Choice::{Complete, Enumerate, SeekInfiniteOrder, Stop, Tabulate};

    const BUDGET: u64 = 1_000_000;

    fn nothing_yet() -> Known {
        Known { may_enumerate: true, may_search: true, may_complete: true, ..Known::default() }
    }

    /// All the choices of a study in which no method finds anything.
    fn in_vain(goal: Goal, allowed: u64, mut known: Known) -> Vec<Choice> {
        let (mut schedule, mut made) = (Schedule::new(goal, allowed, BUDGET), Vec::new());
        while !matches!(made.last(), Some(Stop { .. })) {
            let choice;
            (choice, schedule) = schedule.next(known);
            match &choice {
                Enumerate { steps } => known.enumerated += steps,
                Complete { stops } => known.completed_to = stops.last().copied(),
                _ => {}
            }
            made.push(choice);
        }
        made
    }

    #[test]
    fn the_enumeration_gets_what_is_allowed_and_the_search_a_part() {
        let made = in_vain(Goal::Finiteness, 100_000, nothing_yet());
        let enumerated = made.iter().map(|choice| if let Enumerate { steps } = choice { *steps } else { 0 });
        assert_eq!(enumerated.sum::<u64>(), 100_000);
        let last =
            [SeekInfiniteOrder { steps: 100_000 / SHARES.beside_enumeration }, Stop { is_reached: false }];
        assert!(made.ends_with(&last), "{made:?}");
    }

    #[test]
    fn an_infinite_monoid_is_only_completed_and_never_twice_to_one_stop() {
        let made = in_vain(Goal::NormalForms, u64::MAX, Known { is_finite: Some(false), ..nothing_yet() });
        let stops = |choice: &Choice| {
            if let Complete { stops } = choice { stops.clone() } else { panic!("{made:?}") }
        };
        let tries: Vec<Vec<u64>> = made[..made.len() - 1].iter().map(stops).collect();
        assert!(tries.windows(2).all(|two| two[1].starts_with(&two[0]) && two[1].len() > two[0].len()));
        assert_eq!(tries.last().unwrap().last(), Some(&BUDGET));
    }

    #[test]
    fn a_finished_enumeration_becomes_a_table_only_if_the_goal_needs_one() {
        let known = Known { is_finite: Some(true), has_size: true, has_listing: true, ..nothing_yet() };
        let first = |goal| Schedule::new(goal, 0, BUDGET).next(known).0;
        assert_eq!([Goal::Size, Goal::Table].map(first), [Stop { is_reached: true }, Tabulate]);
    }

    #[test]
    fn methods_that_have_failed_get_no_turn() {
        assert_eq!(in_vain(Goal::Size, u64::MAX, Known::default()), [Stop { is_reached: false }]);
    }

    #[test]
    fn words_earn_a_study_each_time_their_steps_have_grown_fourfold() {
        let due = (0..1 << 11).map(|k| k << 10).filter(|&spent| is_study_due(spent, spent + (1 << 10)));
        assert_eq!(Vec::from_iter(due.map(|spent| spent + (1 << 10))), [1 << 16, 1 << 18, 1 << 20]);
    }
}

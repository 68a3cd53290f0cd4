//! The turns of the searches for the words of one question.
//!
//! The work goes in rounds, each half as long as all the rounds before it. In a round each open search has
//! a turn, and after some rounds the question's fallback has one too.

use super::shares::SHARES;
use crate::families::mixed::methods::search::SearchKind;

/// How far one search has come.
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    pub kind: SearchKind,
    /// Whether the search can go on.
    pub is_open: bool,
    /// Whether the search is a table of divisors that has filled its usual room, and has not had more.
    pub is_cramped: bool,
    pub states: usize,
    pub steps: u64,
    /// The steps since the last turn in which the backlog fell.
    pub stalled: u64,
    /// The relations that wait in a table of divisors, or the letters that a class automaton has yet to read.
    pub backlog: usize,
    /// The letters of the search's word.
    pub length: usize,
}

impl Standing {
    /// Whether a full table should get more room. An exponential table has relations waiting at a fixed part
    /// of its states, so a table with far fewer is probably polynomial, and may well close.
    fn deserves_room(&self) -> bool {
        self.is_cramped && self.backlog * SHARES.thin_backlog <= self.states
    }

    /// A guess at the steps that the search has yet to take. The longer it stalls, the larger the guess.
    fn promise(&self) -> u64 {
        let backlog = self.backlog as u64;
        match self.kind {
            SearchKind::Divisors => backlog * SHARES.steps_a_relation + self.steps,
            SearchKind::Class => {
                // The letters that are read first are the cheapest, so the pace so far is doubled.
                let pace = 2 * self.steps / (self.length as u64 - backlog + 1);
                pace.saturating_mul(backlog).saturating_add(2 * self.stalled)
            }
        }
    }
}

/// What the question has found so far.
#[derive(Clone, Copy)]
pub(crate) struct Seen<'a> {
    /// The searches that have been started, in order.
    pub searches: &'a [Standing],
    /// The steps that the question may still spend on words.
    pub steps_left: u64,
    /// Whether the whole monoid has a table or complete rules.
    pub has_normal_forms: bool,
}

/// When a question's fallback is tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moment {
    /// The tables of divisors have had one turn.
    First,
    Between,
    /// All else has failed.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Set up a search of this `kind` from the question's start with this number.
    Start {
        kind: SearchKind,
        start: usize,
    },
    /// Let the search at this `place` take that many more `steps`.
    Run {
        place: usize,
        steps: u64,
    },
    /// Give the table at this `place` as much room as a class automaton has.
    Enlarge {
        place: usize,
    },
    /// Give the whole monoid its first completion now, if one is cheap and the monoid is known to be infinite.
    CompleteEarly,
    Fallback {
        moment: Moment,
        steps: u64,
    },
    /// No search can go on. What is left is the whole monoid, and a last try of the fallback.
    LastResort,
}

/// The terms of the round in hand, which are fixed when it begins.
#[derive(Clone, Copy)]
struct Round {
    /// The steps of a whole turn.
    turn: u64,
    /// The place of the open search with the least promise, and that promise.
    favourite: Option<(usize, u64)>,
    /// Whether every search gets a whole turn.
    is_level: bool,
    starts_classes: bool,
    /// The place of the search whose turn is next.
    place: usize,
}

/// What one question has given out so far.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// The question's starts: each is a word and the side from which it is read.
    starts: usize,
    /// [`SHARES`]' `level_start` and `easy_class`, for the longest word.
    level_start: u64,
    easy_class: u64,
    /// The searches that have been set up: first a table for each start, then a class automaton for each.
    started: usize,
    /// The sum of one whole turn for each finished round, now and at the fallback's last try.
    given: u64,
    given_at_fallback: u64,
    /// Whether the monoid had normal forms at the fallback's last try, or else when the question began.
    had_normal_forms: bool,
    /// The value of `given` at which the early completion is due, until it has been chosen.
    completion_due: Option<u64>,
    round: Option<Round>,
}

impl Schedule {
    /// For a question with that many `starts`, on words of up to that many `letters` in `n` generators.
    pub fn new(starts: usize, letters: usize, n: usize, has_normal_forms: bool) -> Self {
        Self {
            starts,
            level_start: SHARES.level_start.at(letters),
            easy_class: SHARES.easy_class.at(letters * n.min(SHARES.narrow_rows).pow(2) / 2),
            started: 0,
            given: 0,
            given_at_fallback: 0,
            had_normal_forms: has_normal_forms,
            completion_due: Some(if letters >= SHARES.completed_letters { 0 } else { SHARES.first_turn }),
            round: None,
        }
    }

    /// What to do now, and the schedule once that is done.
    pub fn next(mut self, seen: Seen) -> (Choice, Self) {
        if let Some(place) = seen.searches.iter().position(Standing::deserves_room) {
            return (Choice::Enlarge { place }, self);
        }
        loop {
            if self.completion_due.take_if(|due| *due <= self.given && !seen.has_normal_forms).is_some() {
                return (Choice::CompleteEarly, self);
            }
            let Some(round) = self.round.or_else(|| self.new_round(seen)) else {
                return (Choice::LastResort, self);
            };
            // New normal forms end the round, as the fallback can answer with them at once.
            let has_news = seen.has_normal_forms != self.had_normal_forms;
            if !has_news && let Some(next) = self.turn_in(round, seen) {
                return next;
            }
            (self.given, self.round) = (self.given + round.turn, None);
            if has_news || self.given >= SHARES.fallback_growth * self.given_at_fallback {
                let choice = self.fallback_after(round, seen);
                (self.given_at_fallback, self.had_normal_forms) = (self.given, seen.has_normal_forms);
                return (choice, self);
            }
        }
    }

    /// The kind and the start of the next search that has not been set up.
    fn waiting(&self) -> Option<(SearchKind, usize)> {
        Some((*SearchKind::ALL.get(self.started / self.starts)?, self.started % self.starts))
    }

    /// `None` if the question has no steps left, or no search that could use them.
    fn new_round(&self, seen: Seen) -> Option<Round> {
        let open = seen.searches.iter().enumerate().filter(|(_, search)| search.is_open);
        let favourite = open.map(|(place, search)| (place, search.promise())).min_by_key(|best| best.1);
        let is_level = self.given == 0 || self.given < self.level_start && favourite.is_some();
        let starts_classes = !is_level && favourite.is_none_or(|(_, promise)| promise >= self.easy_class);
        let turn = SHARES.first_turn.max(self.given / 2);
        (seen.steps_left > 0 && (favourite.is_some() || self.waiting().is_some())).then_some(Round {
            turn,
            favourite,
            is_level,
            starts_classes,
            place: 0,
        })
    }

    /// The next turn of a search in `round`, or `None` if each has had its turn.
    fn turn_in(mut self, round: Round, seen: Seen) -> Option<(Choice, Self)> {
        let open = seen.searches.iter().enumerate().skip(round.place).find(|(_, search)| search.is_open);
        let Some((place, search)) = open else {
            // A search is set up only when its first turn comes, as an earlier search may end before that.
            let (kind, start) =
                self.waiting().filter(|next| next.0 == SearchKind::Divisors || round.starts_classes)?;
            (self.started, self.round) = (self.started + 1, Some(round));
            return Some((Choice::Start { kind, start }, self));
        };
        let steps = match search.steps {
            0 => SHARES.first_turn,
            _ if round.is_level || round.favourite.is_some_and(|best| best.0 == place) => round.turn,
            _ => round.turn / SHARES.minor_part,
        };
        self.round = Some(Round { place: place + 1, ..round });
        Some((Choice::Run { place, steps: steps.min(seen.steps_left) }, self))
    }

    fn fallback_after(&self, round: Round, seen: Seen) -> Choice {
        let is_class_close = round.favourite.is_some_and(|(place, promise)| {
            seen.searches[place].kind == SearchKind::Class && promise / SHARES.patience < self.given
        });
        let steps = if is_class_close { self.given / SHARES.minor_part } else { self.given };
        let moment = if self.given_at_fallback == 0 { Moment::First } else { Moment::Between };
        Choice::Fallback { moment, steps: steps.min(seen.steps_left) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Choice::{CompleteEarly, Enlarge, Fallback, LastResort, Run, Start};
    use SearchKind::{Class, Divisors};

    const TURN: u64 = SHARES.first_turn;

    /// The first `count` choices for a word of 20 letters, from two sides. No real search runs: `progress`
    /// says how each imagined one has changed after a turn.
    fn choices(mut steps_left: u64, count: usize, progress: impl Fn(usize, &mut Standing)) -> Vec<Choice> {
        let (mut schedule, mut searches, mut made) = (Schedule::new(2, 20, 4, false), Vec::new(), Vec::new());
        while made.len() < count && made.last() != Some(&LastResort) {
            let choice;
            (choice, schedule) =
                schedule.next(Seen { searches: &searches, steps_left, has_normal_forms: false });
            match choice {
                Start { kind, .. } => searches.push(Standing {
                    kind,
                    is_open: true,
                    is_cramped: false,
                    states: 1_000_000,
                    steps: 0,
                    stalled: 0,
                    backlog: 20,
                    length: 20,
                }),
                Run { place, steps } => {
                    (searches[place].steps, steps_left) = (searches[place].steps + steps, steps_left - steps);
                    progress(place, &mut searches[place]);
                }
                Enlarge { place } => (searches[place].is_cramped, searches[place].is_open) = (false, true),
                _ => {}
            }
            made.push(choice);
        }
        made
    }

    fn steps_of(choices: &[Choice], search: usize) -> u64 {
        choices
            .iter()
            .map(|&choice| {
                if let Run { place, steps } = choice
                    && place == search
                {
                    steps
                } else {
                    0
                }
            })
            .sum()
    }

    #[test]
    fn each_table_has_a_turn_and_then_the_fallback() {
        let first = [
            Start { kind: Divisors, start: 0 },
            Run { place: 0, steps: TURN },
            Start { kind: Divisors, start: 1 },
            Run { place: 1, steps: TURN },
            Fallback { moment: Moment::First, steps: TURN },
        ];
        assert_eq!(choices(u64::MAX, 5, |_, _| {}), first);
    }

    #[test]
    fn the_early_completion_comes_once_and_for_a_long_word_at_once() {
        let made = choices(u64::MAX, 100, |_, _| {});
        assert_eq!(Vec::from_iter((0..100).filter(|&k| made[k] == CompleteEarly)), [5]);
        let seen = Seen { searches: &[], steps_left: u64::MAX, has_normal_forms: false };
        assert_eq!(Schedule::new(2, 1000, 4, false).next(seen).0, CompleteEarly);
    }

    #[test]
    fn the_table_with_the_small_backlog_gets_most_steps_and_no_class_automaton_starts() {
        let made = choices(u64::MAX, 28, |place, table| table.backlog = [1_000_000, 10][place]);
        assert!(steps_of(&made, 1) > 5 * steps_of(&made, 0), "{made:?}");
        assert!(!made.contains(&Start { kind: Class, start: 0 }), "{made:?}");
    }

    #[test]
    fn class_automata_take_over_from_exponential_tables() {
        let made = choices(u64::MAX, 60, |_, search| {
            search.backlog = if search.kind == Class { 1 } else { search.steps as usize };
        });
        let [tables, classes] = [0, 2].map(|place| steps_of(&made, place) + steps_of(&made, place + 1));
        assert!(classes > 3 * tables, "{made:?}");
    }

    #[test]
    fn the_searches_get_no_more_than_the_question_has() {
        let made = choices(1_000_000, 1000, |_, _| {});
        assert_eq!((0..4).map(|place| steps_of(&made, place)).sum::<u64>(), 1_000_000);
        assert_eq!(made.last(), Some(&LastResort));
    }

    #[test]
    fn the_last_resort_comes_only_when_all_four_searches_are_full() {
        let made = choices(u64::MAX, 1000, |_, search| search.is_open = false);
        assert!((0..4).all(|place| steps_of(&made, place) == TURN), "{made:?}");
        assert_eq!(made.last(), Some(&LastResort));
    }

    #[test]
    fn only_a_full_table_with_a_thin_backlog_gets_more_room() {
        let made = choices(u64::MAX, 1000, |place, search| {
            let is_cramped = search.kind == Divisors && search.steps == TURN;
            *search =
                Standing { is_open: false, is_cramped, backlog: [500_000, 20][place.min(1)], ..*search };
        });
        assert_eq!(
            Vec::from_iter(made.iter().filter(|choice| matches!(choice, Enlarge { .. }))),
            [&Enlarge { place: 1 }]
        );
        assert!(steps_of(&made, 1) > TURN && steps_of(&made, 0) == TURN, "{made:?}");
    }

    #[test]
    fn new_normal_forms_go_to_the_fallback_at_once() {
        let seen = Seen { searches: &[], steps_left: u64::MAX, has_normal_forms: false };
        let (_, schedule) = Schedule::new(2, 20, 4, false).next(seen);
        assert!(matches!(schedule.next(Seen { has_normal_forms: true, ..seen }).0, Fallback { .. }));
    }
}

//! The policy for a question about words.
//!
//! The work goes in rounds, each half as long as all the rounds before it. In a round each open method has
//! a turn, and after some rounds the question's fallback has one too. A method has its first turn only when no
//! method at work promises to be quicker.

use super::shares::SHARES;
use super::turns::{Choice, Moment, Pause, Policy, Seen, Standing};

/// The terms of the round in hand, which are fixed when it begins.
#[derive(Clone, Copy)]
struct Round {
    /// The steps of a whole turn.
    turn: u64,
    /// The place of the method at work with the least promise, and that promise.
    favourite: Option<(usize, u64)>,
    /// Whether every method at work gets a whole turn.
    is_level: bool,
    /// The place of the method whose turn is next.
    place: usize,
}

/// What one question has given out so far.
pub(crate) struct Schedule {
    /// [`SHARES`]' `level_start`, for the longest word.
    level_start: u64,
    /// The sum of one whole turn for each finished round, now and at the fallback's last try.
    given: u64,
    given_at_fallback: u64,
    /// Whether the monoid had normal forms at the fallback's last try, or else when the question began.
    had_normal_forms: bool,
    /// The value of `given` at which the early completion is due, until it has been chosen.
    completion_due: Option<u64>,
    round: Option<Round>,
}

fn favourite(methods: &[Standing]) -> Option<(usize, u64)> {
    let at_work = methods.iter().enumerate().filter(|(_, method)| method.is_open && method.steps > 0);
    at_work.map(|(place, method)| (place, method.promise)).min_by_key(|best| best.1)
}

impl Policy for Schedule {
    fn next(&mut self, seen: Seen) -> Choice {
        loop {
            if self.completion_due.take_if(|due| *due <= self.given && !seen.has_normal_forms).is_some() {
                return Choice::CompleteEarly;
            }
            let Some(round) = self.round.or_else(|| self.new_round(seen)) else {
                return Choice::Pause(Pause::Stop);
            };
            // New normal forms end the round, as the fallback can answer with them at once.
            let has_news = seen.has_normal_forms != self.had_normal_forms;
            if !has_news && let Some(turn) = self.turn_in(round, seen) {
                return turn;
            }
            (self.given, self.round) = (self.given + round.turn, None);
            // The fallback waits as long as some method of the first choice does.
            let waits =
                seen.methods.iter().any(|method| method.is_open && method.steps == 0 && !method.is_reserve);
            if has_news || !waits && self.given >= SHARES.growth * self.given_at_fallback {
                let pause = self.fallback_after(round, seen);
                (self.given_at_fallback, self.had_normal_forms) = (self.given, seen.has_normal_forms);
                return Choice::Pause(pause);
            }
        }
    }
}

impl Schedule {
    /// For a question on words of up to that many `letters`.
    pub fn new(letters: usize, has_normal_forms: bool) -> Self {
        Self {
            level_start: SHARES.level_start.at(letters),
            given: 0,
            given_at_fallback: 0,
            had_normal_forms: has_normal_forms,
            completion_due: Some(if letters >= SHARES.completed_letters { 0 } else { SHARES.first_turn }),
            round: None,
        }
    }

    /// `None` if the question has no steps left, or no method that could use them.
    fn new_round(&self, seen: Seen) -> Option<Round> {
        let favourite = favourite(seen.methods);
        let is_level = self.given == 0 || self.given < self.level_start && favourite.is_some();
        let round = Round { turn: SHARES.first_turn.max(self.given / 2), favourite, is_level, place: 0 };
        (seen.steps_left > 0 && seen.methods.iter().any(|method| method.is_open)).then_some(round)
    }

    /// The next turn in `round`, or `None` if each method has had its turn.
    fn turn_in(&mut self, round: Round, seen: Seen) -> Option<Choice> {
        let may_start = |method: &Standing| {
            let rival = if method.is_reserve { round.favourite } else { favourite(seen.methods) };
            !(method.is_reserve && round.is_level)
                && rival.is_none_or(|(_, promise)| promise >= method.promise)
        };
        let mut later = seen.methods.iter().enumerate().skip(round.place);
        let (place, method) =
            later.find(|(_, method)| method.is_open && (method.steps > 0 || may_start(method)))?;
        let steps = match method.steps {
            0 => SHARES.first_turn,
            _ if round.is_level || round.favourite.is_some_and(|best| best.0 == place) => round.turn,
            _ => round.turn / SHARES.minor_part,
        };
        self.round = Some(Round { place: place + 1, ..round });
        Some(Choice::Turn { place, steps: steps.min(seen.steps_left) })
    }

    fn fallback_after(&self, round: Round, seen: Seen) -> Pause {
        let is_reserve_close = round.favourite.is_some_and(|(place, promise)| {
            seen.methods[place].is_reserve && promise / SHARES.minor_part < self.given
        });
        let steps = if is_reserve_close { self.given / SHARES.minor_part } else { self.given };
        let moment = if self.given_at_fallback == 0 { Moment::First } else { Moment::Between };
        Pause::Fallback { moment, steps: steps.min(seen.steps_left) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Choice::{CompleteEarly, Turn};

    const TURN: u64 = SHARES.first_turn;
    const STOP: Choice = Choice::Pause(Pause::Stop);
    const FRESH: Seen = Seen { methods: &[], steps_left: u64::MAX, has_normal_forms: false };

    /// Two methods of the first choice, and two in reserve.
    fn methods() -> [Standing; 4] {
        [(100, false), (100, false), (1 << 20, true), (1 << 20, true)].map(|(promise, is_reserve)| Standing {
            is_open: true,
            steps: 0,
            promise,
            is_reserve,
        })
    }

    /// The first `count` choices for a word of 20 letters. No real method runs: `promise` gives what each
    /// imagined one promises after so many steps, or `None` once it is full.
    fn choices(
        mut steps_left: u64,
        count: usize,
        promise: impl Fn(usize, u64) -> Option<u64>,
    ) -> Vec<Choice> {
        let (mut schedule, mut methods, mut made) = (Schedule::new(20, false), methods(), Vec::new());
        while made.len() < count && made.last() != Some(&STOP) {
            made.push(schedule.next(Seen { methods: &methods, steps_left, ..FRESH }));
            if let Some(&Turn { place, steps }) = made.last() {
                let method = &mut methods[place];
                (method.steps, steps_left) = (method.steps + steps, steps_left - steps);
                let promise = promise(place, method.steps);
                (method.is_open, method.promise) = (promise.is_some(), promise.unwrap_or(0));
            }
        }
        made
    }

    fn steps_by_place(choices: &[Choice]) -> [u64; 4] {
        let mut totals = [0; 4];
        for choice in choices {
            if let Turn { place, steps } = choice {
                totals[*place] += steps;
            }
        }
        totals
    }

    #[test]
    fn each_method_of_the_first_choice_has_a_turn_and_then_the_fallback_and_the_completion() {
        let fallback = Choice::Pause(Pause::Fallback { moment: Moment::First, steps: TURN });
        let made = choices(u64::MAX, 100, |_, steps| Some(steps));
        assert_eq!(
            made[..4],
            [Turn { place: 0, steps: TURN }, Turn { place: 1, steps: TURN }, fallback, CompleteEarly]
        );
        assert!(!made[4..].contains(&CompleteEarly));
        assert_eq!(Schedule::new(1000, false).next(FRESH), CompleteEarly);
    }

    #[test]
    fn the_most_promising_method_gets_most_steps_and_no_reserve_starts() {
        let steps = steps_by_place(&choices(u64::MAX, 26, |place, _| Some([1 << 30, 4000][place])));
        assert!(steps[1] > 5 * steps[0] && steps[2..] == [0, 0], "{steps:?}");
    }

    #[test]
    fn a_method_that_promises_less_than_the_others_cost_works_alone() {
        let made = choices(u64::MAX, 30, |_, _| Some(99));
        assert!(
            made.iter().all(|choice| matches!(choice, Turn { place: 0, .. } | CompleteEarly)),
            "{made:?}"
        );
    }

    #[test]
    fn the_reserves_take_over_from_exponential_methods() {
        let steps = steps_by_place(&choices(u64::MAX, 60, |place, steps| {
            Some(if place < 2 { 400 * steps } else { 1 })
        }));
        assert!(steps[2] + steps[3] > 3 * (steps[0] + steps[1]), "{steps:?}");
    }

    #[test]
    fn the_methods_get_no_more_than_the_question_has() {
        let made = choices(1_000_000, 1000, |_, steps| Some(steps));
        assert_eq!((steps_by_place(&made).iter().sum::<u64>(), made.last()), (1_000_000, Some(&STOP)));
    }

    #[test]
    fn the_question_stops_only_when_all_four_methods_are_full() {
        let made = choices(u64::MAX, 1000, |_, _| None);
        assert_eq!((steps_by_place(&made), made.last()), ([TURN; 4], Some(&STOP)));
    }

    #[test]
    fn new_normal_forms_go_to_the_fallback_at_once() {
        let (mut schedule, methods) = (Schedule::new(20, false), methods());
        schedule.next(Seen { methods: &methods, ..FRESH });
        let next = schedule.next(Seen { methods: &methods, has_normal_forms: true, ..FRESH });
        assert!(matches!(next, Choice::Pause(Pause::Fallback { .. })));
    }
}

//! Which method is tried when, and what each may spend. No method is known to work always, so they
//! take turns of growing length. Costs are the [`Meter`]'s steps, in multiples of the budget B.
//!
//! A question about a word, in [`Component::ask`], tries these in order:
//!
//! | Method | Starts | May spend |
//! |---|---|---|
//! | the table of divisors, on each side | at once | B states and 100 B steps, and as many for each 10^5 letters |
//! | the question's own fallback, such as a quotient | after the first turn | as much as a turn |
//! | the class automaton, on each side | when no table promises to be quicker | 100 B steps, and as many for each 1,000 letters that it has read |
//! | the whole monoid | once words have cost something | as much as they have, and at last all it may |
//!
//! The whole monoid, in [`Component::study`], is tried by these:
//!
//! | Method | May spend |
//! |---|---|
//! | the enumeration | 20 B states |
//! | the search for a word of infinite order | 100 B steps |
//! | completion | B steps of its own |
//!
//! A question asks others on the way, of short words or in subgraphs. All of them together stay within
//! one [`Question`]. A method is given up only for a budget that it has had in full, and it takes
//! the same course at each try, so no failure makes a later question fail.

use std::sync::atomic::Ordering::Relaxed;

use super::budget::{Account, Budget, Question};
use super::search::{Search, SearchKind};
use super::{Component, Failure};
use crate::classes::{Meter, Progress, Room, Stage};
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result};
use crate::words::{Letter, Side};

/// The steps of one search, and of each account of a question, for each unit of the budget.
const SEARCH_STEPS: u64 = 100;
const QUESTION_STEPS: u64 = 5 * SEARCH_STEPS;
/// The states of an enumeration, and the nodes of a class automaton, likewise.
const ELEMENTS: u64 = 20;
const NODES: u64 = 10;
/// A word gets those steps once more for each stretch of this many letters.
const STRETCH: u64 = 1000;
/// And it gets its states and nodes once more for each of this many.
const ROOMY_STRETCH: u64 = 100_000;
/// Past this many letters the rows are wider, and so they are fewer.
const NARROW: usize = 16;
/// States and nodes have 31 bits.
const MOST_STATES: u64 = 1 << 30;

/// The steps of a first turn.
pub(super) const FIRST_TURN: u64 = 1 << 14;
/// The tables take equal turns for these steps, and more for each letter. Only then is it plain which
/// of them is exponential.
const LEVEL_START: (u64, u64) = (1 << 15, 20);
/// The search that promises to end first gets a whole turn, and each other one this part of it.
const MINOR: u64 = 16;
/// A table that closes does so in about this many steps for each relation that waits. One that is
/// exponential gains such relations so fast that it soon promises nothing.
const STEPS_A_RELATION: u64 = 400;
/// What a class automaton takes on an easy graph: some steps, and more for each letter and each pair
/// of letters. None starts while a table promises less.
const EASY_CLASS: (u64, u64) = (1 << 20, 64);
/// The fallback is minor too while an automaton promises to end within this many times the steps so far.
const PATIENCE: u64 = 64;
/// A fallback is tried when the steps have grown so many times since its last try.
const FALLBACK_GROWTH: u64 = 4;
/// The steps of a brief question, and more for each letter.
const BRIEF: (u64, u64) = (1 << 18, 128);
/// Of a walker's followers, the one that has read the most letters gets so many times the other's steps.
pub(super) const LEADING_SHARE: u64 = 4;
/// A walker's step that is still undecided gets so many times the steps at its next try.
pub(super) const WALK_GROWTH: u64 = 4;

/// Words must have cost this much before the whole monoid is first studied for their sake.
const FIRST_STUDY: u64 = 1 << 14;
/// The steps of a study's first turn.
const FIRST_STUDY_TURN: u64 = 1 << 12;
/// While there is an enumeration, the other methods get this part of its steps.
const BESIDE_ENUMERATION: u64 = 16;
/// About how many of our steps take as long as one of a completion.
pub(super) const COMPLETION_STEP: u64 = 250;
/// Our steps for a completion's first turn, as starting one has a cost of its own.
const FIRST_COMPLETION: u64 = 1 << 20;

impl Budget {
    /// `each` for each unit, and as much again for each `stretch` of the `letters`.
    fn times(&self, each: u64, letters: usize, stretch: u64) -> u64 {
        let whole = u128::from(self.get().saturating_mul(each));
        (whole + whole * letters as u128 / u128::from(stretch)).min(u128::from(u64::MAX / 4)) as u64
    }

    fn rows(&self, each: u64, n: usize, letters: usize) -> usize {
        let rows =
            self.times(each, letters, ROOMY_STRETCH).saturating_mul(NARROW as u64) / n.max(NARROW) as u64;
        rows.min(MOST_STATES) as usize
    }

    /// The memory of a search for a word that has that many `letters`, of which `n` differ.
    pub(super) fn room(&self, n: usize, letters: usize) -> Room {
        Room { states: self.rows(1, n, letters), rows: self.rows(NODES, n, letters) }
    }

    /// The steps of a search that has read that many `letters`.
    pub(super) fn steps(&self, letters: usize) -> u64 {
        self.times(SEARCH_STEPS, letters, STRETCH)
    }

    /// Those of a table, which go with its states.
    pub(super) fn table_steps(&self, letters: usize) -> u64 {
        self.times(SEARCH_STEPS, letters, ROOMY_STRETCH)
    }

    /// The states of an enumeration, which bound its steps.
    pub(super) fn elements(&self, n: usize) -> usize {
        self.rows(ELEMENTS, n, 0)
    }

    /// Opens a question about words of that many `letters`.
    pub(super) fn question(&self, letters: usize) -> Question {
        Question::open(self.times(QUESTION_STEPS, letters, STRETCH))
    }

    /// About as many steps as an easy table needs for that many `letters`.
    pub(super) fn brief_steps(&self, letters: usize) -> u64 {
        (BRIEF.0 + BRIEF.1 * letters as u64).min(self.steps(letters))
    }

    /// Opens a question that gets only the [`Self::brief_steps`].
    pub(in crate::mixed) fn brief_question(&self, letters: usize) -> Question {
        Question::brief(self.brief_steps(letters))
    }
}

/// When a question's fallback is tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    /// The tables have had one turn.
    First,
    Between,
    /// All else has failed.
    Last,
}

/// A try of a question's fallback, which gets the searches so far and about that many steps.
#[derive(Clone, Copy)]
pub(super) struct Turn<'a> {
    pub moment: Moment,
    pub steps: u64,
    pub searches: &'a [Search],
}

impl Turn<'_> {
    /// The tables of divisors. Even unfinished, they say only what is true.
    pub fn tables(&self) -> impl Iterator<Item = &Search> {
        self.searches.iter().filter(|search| search.method() == SearchKind::Divisors)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::mixed) enum Goal {
    /// Whether the monoid is finite.
    Finiteness,
    /// The same, with a proof if it is not.
    Proof,
    /// The number of elements, or complete rules.
    Size,
    /// A table, or complete rules.
    NormalForms,
    Table,
}

impl Component {
    pub(super) fn meter(&self) -> Meter<'_> {
        Meter::new(self.budget.completer().map(|completer| completer as &dyn Progress))
    }

    /// Lets the searches for some words take turns, and gives what `closed` makes of the first that
    /// ends, and of its word's place among the `starts`. The `fallback` may answer instead. It is
    /// tried as soon as the whole monoid is known, too.
    pub(super) fn ask<T>(
        &self,
        what: &str,
        starts: &[(&[Letter], Side)],
        closed: impl FnOnce(usize, &Search) -> Result<T>,
        mut fallback: impl FnMut(Turn) -> Result<Option<T>>,
    ) -> Result<T> {
        let letters = starts.iter().map(|start| start.0.len()).max().unwrap_or_default();
        let question = self.budget.question(letters);
        let level_start = LEVEL_START.0 + LEVEL_START.1 * letters as u64;
        let easy_class = EASY_CLASS.0 + EASY_CLASS.1 * (letters * self.n().min(NARROW).pow(2) / 2) as u64;
        let (mut meter, mut searches, mut places) = (self.meter(), Vec::new(), Vec::new());
        let mut waiting = SearchKind::ALL
            .into_iter()
            .flat_map(|method| (0..starts.len()).map(move |k| (method, k)))
            .peekable();
        // The steps of all turns so far, and those at the fallback's last try.
        let (mut given, mut tried, mut was_known) = (0, 0, self.has_normal_forms());
        while Question::left(Account::Words) > 0
            && (waiting.peek().is_some() || searches.iter().any(Search::is_open))
        {
            let turn = FIRST_TURN.max(given / 2);
            let open = (0..).zip(&searches).filter(|(_, search)| search.is_open());
            let (promised, favourite) =
                open.map(|(place, search)| (promise(search), place)).min().unwrap_or((u64::MAX, 0));
            let is_level = given < level_start && (given == 0 || promised < u64::MAX);
            let has_tables_alone = is_level || promised < easy_class;
            for place in 0.. {
                // A search is made only when its first turn comes, as an earlier one may end.
                while place == searches.len()
                    && let Some((method, k)) =
                        waiting.next_if(|next| next.0 == SearchKind::Divisors || !has_tables_alone)
                {
                    let search = Search::new(method, &self.graph, starts[k], &self.budget)?;
                    places.extend(search.is_some().then_some(k));
                    searches.extend(search);
                }
                let Some(search) = searches.get_mut(place) else { break };
                let steps = match search.steps() {
                    0 => FIRST_TURN,
                    _ if is_level || place == favourite => turn,
                    _ => turn / MINOR,
                };
                let before = meter.steps;
                let stage =
                    search.run(&mut meter, steps.min(Question::left(Account::Words)), &self.budget)?;
                self.spend_and_study(meter.steps - before + 128)?;
                if stage == Stage::Closed {
                    return closed(places[place], search);
                }
                if self.has_normal_forms() != was_known {
                    break;
                }
            }
            given += turn;
            if given >= FALLBACK_GROWTH * tried || self.has_normal_forms() != was_known {
                was_known = self.has_normal_forms();
                let moment =
                    if std::mem::replace(&mut tried, given) == 0 { Moment::First } else { Moment::Between };
                let is_minor =
                    promised / PATIENCE < given && searches[favourite].method() == SearchKind::Class;
                let steps =
                    (if is_minor { given / MINOR } else { given }).min(Question::left(Account::Words));
                if let Some(answer) = fallback(Turn { moment, steps, searches: &searches })? {
                    return Ok(answer);
                }
            }
        }
        drop(meter);
        self.study_for(&question, Goal::NormalForms)?;
        let steps = self.budget.steps(0).min(Question::left(Account::Words));
        let last = Turn { moment: Moment::Last, steps, searches: &searches };
        fallback(last)?.ok_or_else(|| self.undecided(what, &Search::accounts(&searches)))
    }

    /// Notes `steps` spent on words. Each time that these have grown fourfold, the whole monoid gets
    /// as many, as a table or rules would make all later words cheap.
    pub(in crate::mixed) fn spend_and_study(&self, steps: u64) -> Result<()> {
        Question::spend(Account::Words, steps);
        let before = self.spent.fetch_add(steps, Relaxed);
        let rank = |spent: u64| spent.max(FIRST_STUDY).ilog2() / 2;
        if rank(before + steps) == rank(before) {
            return Ok(());
        }
        match self.study_aside(Goal::NormalForms, before + steps) {
            Err(Error::Limit(_)) => Ok(()), // the word may need less memory than the monoid
            outcome => outcome.map(drop),
        }
    }

    /// [`Self::study`] with the whole budget, or an error that says `what` was asked.
    pub(in crate::mixed) fn reach(&self, goal: Goal, what: &str) -> Result<()> {
        if self.study_for(&self.budget.question(0), goal)? {
            return Ok(());
        }
        if let Some(completer) = self.budget.completer()
            && goal == Goal::NormalForms
            && self.finiteness()? == Some(false)
        {
            completer.require()?;
        }
        Err(self.undecided(what, &[]))
    }

    /// Each method gets all that it may have, unless the `question` is asked on the way to another.
    pub(super) fn study_for(&self, question: &Question, goal: Goal) -> Result<bool> {
        if question.is_outermost() {
            self.study(goal, u64::MAX, &mut self.meter())
        } else {
            self.study_aside(goal, u64::MAX)
        }
    }

    /// Up to that many `steps`, from the question's account.
    pub(in crate::mixed) fn study_aside(&self, goal: Goal, steps: u64) -> Result<bool> {
        let mut meter = self.meter();
        let outcome = self.study(goal, steps.min(Question::left(Account::Studies)), &mut meter);
        Question::spend(Account::Studies, meter.steps);
        outcome
    }

    /// Lets the methods take turns for about that many `steps`, and says whether the goal is reached.
    fn study(&self, goal: Goal, steps: u64, meter: &mut Meter) -> Result<bool> {
        self.notice_the_library()?;
        let budget = self.budget.get();
        let is_open =
            |failure: &Option<Failure>| failure.as_ref().is_none_or(|failure| failure.budget < budget);
        // The steps that the enumeration may have had so far. The others get a share of them.
        let (mut enumeration, mut given, mut enumerated) = (None, 0, 0);
        loop {
            let (finite, failures) = (self.finiteness()?, locked(&self.failures).clone());
            let is_reached = match goal {
                Goal::Finiteness => finite.is_some(),
                Goal::Proof => finite == Some(true) || self.proof().is_some(),
                Goal::Size => self.size().is_some() || self.rules().is_some(),
                Goal::NormalForms => self.has_normal_forms(),
                Goal::Table => self.table().is_some(),
            };
            let enumerates = finite != Some(false) && is_open(&failures.enumeration);
            let searches = (finite.is_none() || goal == Goal::Proof) && is_open(&failures.search);
            let wants_rules =
                matches!(goal, Goal::Size | Goal::NormalForms) || goal != Goal::Table && finite.is_none();
            let completes = wants_rules && self.budget.completer().is_some() && is_open(&failures.completion);
            if !is_reached && self.make_the_table()? {
                continue;
            }
            if is_reached || given >= steps || !(enumerates || searches || completes) {
                return Ok(is_reached);
            }
            given = given.saturating_mul(2).max(FIRST_STUDY_TURN).min(steps);
            if enumerates {
                let before = meter.steps;
                if self.enumerate(&mut enumeration, meter, given - enumerated)? {
                    continue;
                }
                enumerated = given.min(enumerated + meter.steps - before);
            }
            let share = if enumerates { given / BESIDE_ENUMERATION } else { given };
            if searches {
                self.seek_infinite_order(meter, share)?;
            }
            let stops = completion_stops(share, budget);
            let is_new = stops.last().copied() > failures.completion.map(|failure| failure.budget);
            if completes && is_new && self.finiteness()? == finite {
                self.complete(meter, &stops)?;
            }
        }
    }
}

/// Where a completion pauses, in its own steps, on its way to that many of our `steps`. A pause changes
/// its course, so the places are fixed, but for the last at the `budget`.
fn completion_stops(steps: u64, budget: u64) -> Vec<u64> {
    let doubling = std::iter::successors(Some(FIRST_COMPLETION), |given| given.checked_mul(2));
    let fixed = doubling.map(|given| given / COMPLETION_STEP).take_while(|&stop| stop < budget);
    fixed.chain([budget]).take_while(|&stop| stop <= steps / COMPLETION_STEP).collect()
}

/// A guess at the steps that a search has yet to take. The longer it stalls, the less it promises.
fn promise(search: &Search) -> u64 {
    let backlog = search.backlog() as u64;
    match search.method() {
        SearchKind::Divisors => backlog * STEPS_A_RELATION + search.steps(),
        SearchKind::Class => {
            // The letters that it reads first are the cheapest.
            let pace = 2 * search.steps() / (search.length() as u64 - backlog + 1);
            pace.saturating_mul(backlog).saturating_add(2 * search.stalled())
        }
    }
}

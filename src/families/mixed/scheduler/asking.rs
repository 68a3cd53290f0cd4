//! The course of a question about words: the methods, the question's fallback, and at last the whole monoid.

use log::debug;

use super::LOG;
use super::budget::{Account, Question};
use super::turns::{Moment, Pause};
use super::whole::Goal;
use super::word::Schedule;
use crate::families::mixed::component::Component;
use crate::families::mixed::methods;
use crate::families::mixed::methods::asked::{Answer, Asked};
use crate::families::mixed::methods::search::{Search, SearchKind};
use crate::runtime::Result;

/// One try of a question's fallback, which gets the searches so far and about that many steps.
#[derive(Clone, Copy)]
pub(crate) struct Turn<'a> {
    pub moment: Moment,
    pub steps: u64,
    pub searches: &'a [&'a Search],
}

impl Turn<'_> {
    /// The tables of divisors. Even an unfinished table says only what is true.
    pub fn tables(&self) -> impl Iterator<Item = &Search> {
        self.searches.iter().copied().filter(|search| search.kind() == SearchKind::Divisors)
    }
}

impl Component {
    /// Answers what is `asked`, which an error describes as `what`. The `fallback` may answer in place of the
    /// methods, and is tried as soon as the monoid has normal forms.
    pub fn ask(
        &self,
        what: &str,
        asked: Asked,
        mut fallback: impl FnMut(Turn) -> Result<Option<Answer>>,
    ) -> Result<Answer> {
        let letters = asked.starts().iter().map(|start| start.0.len()).max().unwrap_or_default();
        debug!(target: LOG, "question: {what}; {letters} letters in {} generators", self.n());
        let question = self.budget.question(letters);
        let (mut methods, mut schedule) =
            (methods::for_words(self, asked)?, Schedule::new(letters, self.has_normal_forms()));
        let mut meter = self.meter();
        loop {
            let (moment, steps) = match self.take_turns(&asked, &mut methods, &mut schedule, &mut meter)? {
                Pause::Closed(place) => return methods[place].answer(&asked),
                Pause::Fallback { moment, steps } => (moment, steps),
                Pause::Stop => {
                    meter = self.meter();
                    debug!(target: LOG, "no method can go on, so the whole monoid and the fallback get a last try");
                    self.study_for(&question, Goal::NormalForms)?;
                    (Moment::Last, self.budget.steps(0).min(Question::left(Account::Words)))
                }
            };
            let searches = Vec::from_iter(methods.iter().filter_map(|method| method.search()));
            match fallback(Turn { moment, steps, searches: &searches })? {
                Some(answer) => return Ok(answer),
                None if moment == Moment::Last => {
                    let failures = methods.iter().filter_map(|method| method.failure());
                    return Err(
                        self.undecided(what, &Vec::from_iter(failures.chain(Search::accounts(&searches))))
                    );
                }
                None => {}
            }
        }
    }
}

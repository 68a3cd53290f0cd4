//! The normal form of a short element that has too many divisors for any search to end.
//!
//! An unfinished table has a least word for the element, the *bound*. The normal form is the first
//! word in shortlex order that equals the bound, so each lesser word must be shown to equal it, or be
//! excluded. A word w is excluded for one of these reasons:
//!
//! 1. w is no normal form: the table of w, or of a factor of w, has a lesser word for the same element.
//!    If w equalled the bound, a lesser word would too, and would have come first.
//! 2. w lacks a letter. Equal words have the same letters, and the bound has them all.
//! 3. The table of w closes, and so has all the words equal to w, but not the bound.
//! 4. w differs from the bound in a quotient.
//!
//! Words excluded by 2, 3 or 4 may still be factors of the normal form, so they are extended. If
//! a word is neither excluded nor shown equal, there is no answer.

use rustc_hash::FxHashSet;

use super::classes::{Meter, Stage};
use super::search::{Search, SearchKind};
use crate::families::mixed::component::Component;
use crate::families::mixed::scheduler::asking::Turn;
use crate::families::mixed::scheduler::budget::{Account, Question};
use crate::families::mixed::scheduler::shares::SHARES;
use crate::families::mixed::scheduler::turns::Moment;
use crate::runtime::Result;
use crate::runtime::parallel::locked;
use crate::words::{Letter, Side, content};

/// The most normal forms found by exclusion that a component remembers.
const REMEMBERED: usize = 1 << 12;
/// The most letters of a word whose normal form is sought by exclusion, or whose words are sought in a ball. A
/// longer word has too many lesser words to go through.
pub(crate) const SHORT_WORD: usize = 24;

/// How a word that is less than the bound compares with the bound.
enum Verdict {
    Equal,
    /// The word is no normal form, so no word that has it as a factor need be tried.
    Reducible,
    Different,
    Unknown,
}

impl Component {
    /// The normal form of the word whose unfinished tables the `turn` has, or `None` if this turn does not
    /// find it. The word must have all the letters of the component.
    pub fn by_exclusion(&self, turn: Turn) -> Result<Option<Vec<Letter>>> {
        let Some(table) = turn.tables().min_by_key(|table| table.states()) else { return Ok(None) };
        // Going through the table takes a step for each state, so the turn must have that many.
        if turn.steps.max(SHARES.first_turn) < table.states() as u64 {
            return Ok(None);
        }
        let bound = table.divisors()?.least()?;
        if locked(&self.least).contains(&bound) {
            return Ok(Some(bound));
        }
        if bound.len() > SHORT_WORD {
            return Ok(None);
        }
        let mut meter = self.meter();
        let found = self.first_equal(&bound, turn, &mut meter)?;
        Question::spend(Account::Words, meter.steps);
        let mut least = locked(&self.least);
        if least.len() < REMEMBERED {
            least.extend(found.clone());
        }
        Ok(found)
    }

    /// The first word in shortlex order that equals the `bound`, or `None` if some lesser word is undecided.
    pub fn first_equal(
        &self,
        bound: &[Letter],
        turn: Turn,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Letter>>> {
        debug_assert!(content(bound, self.graph.n()).len() == self.n(), "reason 2 needs all the letters");
        let (mut shorter, start) = (vec![Vec::new()], Question::spent(Account::Words));
        for length in 1..=bound.len() {
            let (factors, mut kept) = (FxHashSet::from_iter(shorter.iter().map(Vec::as_slice)), Vec::new());
            let longer =
                shorter.iter().flat_map(|word| (1..=self.graph.n()).map(move |a| [word, &[a][..]].concat()));
            for word in longer.filter(|word| factors.contains(&word[1..])) {
                if length == bound.len() && *word >= *bound {
                    break;
                }
                if meter.steps + Question::spent(Account::Words) - start > turn.steps {
                    return Ok(None);
                }
                match self.verdict(&word, bound, turn, meter)? {
                    Verdict::Equal => return Ok(Some(word)),
                    Verdict::Reducible => {}
                    Verdict::Different => kept.push(word),
                    Verdict::Unknown => return Ok(None),
                }
            }
            shorter = kept;
        }
        Ok(Some(bound.into()))
    }

    fn verdict(&self, word: &[Letter], bound: &[Letter], turn: Turn, meter: &mut Meter) -> Result<Verdict> {
        if turn.tables().any(|table| table.reads(word)) {
            return Ok(Verdict::Equal);
        }
        let lacks_a_letter = content(word, self.graph.n()).len() < self.n();
        for side in [Side::Left, Side::Right] {
            let Some(mut own) = Search::new(SearchKind::Divisors, &self.graph, (word, side), &self.budget)?
            else {
                return Ok(Verdict::Unknown);
            };
            let is_closed = own.run(meter, turn.steps / SHARES.minor_part, &self.budget)? == Stage::Closed;
            meter.add(SHARES.overhead as usize, 0)?;
            if own.divisors()?.least()? != word {
                return Ok(Verdict::Reducible);
            }
            if own.reads(bound) {
                return Ok(Verdict::Equal);
            }
            if is_closed || lacks_a_letter {
                return Ok(Verdict::Different);
            }
        }
        let moment = if turn.moment == Moment::Last { Moment::Last } else { Moment::First };
        let own = Turn { moment, steps: turn.steps / SHARES.minor_part, searches: &[] };
        Ok(match self.compare_elsewhere(word, bound, own)? {
            Some(true) => Verdict::Equal,
            Some(false) => Verdict::Different,
            None => Verdict::Unknown,
        })
    }
}

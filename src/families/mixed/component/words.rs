//! Normal forms and equality in a [`Component`].

use super::{Component, unless_undecided};
use crate::families::mixed::Mixed;
use crate::families::mixed::block::normal;
use crate::families::mixed::methods::asked::{Answer, Asked};
use crate::families::mixed::methods::classes::Stage;
use crate::families::mixed::methods::quotients;
use crate::families::mixed::methods::search::{Search, SearchKind};
use crate::families::mixed::scheduler::asking::Turn;
use crate::families::mixed::scheduler::budget::{Account, Question};
use crate::families::mixed::scheduler::shares::SHARES;
use crate::families::mixed::scheduler::turns::Moment;
use crate::graph::shorten;
use crate::runtime::parallel::locked;
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Normalizer, Side, content, renamed};

/// The most subgraphs in which two words are compared.
const SUBGRAPHS: usize = 16;

impl Component {
    /// Normalizes `word` by the table or the rules of the whole monoid. `false` if there are neither.
    fn look_up(&self, word: &mut Vec<Letter>) -> Result<bool> {
        if let Some(table) = self.table() {
            table.spell(table.walk(0, word)?.expect("a whole monoid has each word"), word);
        } else if let Some(rules) = self.rules() {
            rules.normalize(word)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The submonoid that the letters of `word` generate, and those letters. `None` if `word` has them all.
    pub fn part_with(&self, word: &[Letter]) -> Result<Option<(Mixed, Vec<Letter>)>> {
        let letters = content(word, self.graph.n());
        if letters.len() == self.n() {
            return Ok(None);
        }
        self.spend_and_study(SHARES.overhead + word.len() as u64)?;
        Ok(Some((self.part(&letters)?, letters)))
    }

    /// Whether two words with the same letters are equal. The answer may be found even where
    /// neither normal form is.
    pub fn are_equal(&self, u: &[Letter], v: &[Letter]) -> Result<bool> {
        if self.has_normal_forms() {
            return Ok(normal(self, u)? == normal(self, v)?);
        }
        if let Some((part, letters)) = self.part_with(u)? {
            let [u, v] = [u, v].map(|word| renamed(word, &letters).collect::<Vec<_>>());
            return part.equal(&u, &v);
        }
        let mut words = [u.to_vec(), v.to_vec()];
        words.iter_mut().try_for_each(|word| shorten(&self.graph, word))?;
        let [u, v] = &words;
        if u == v {
            return Ok(true);
        }
        let what = format!(
            "whether two words are equal, which they are with the edges alone, in up to {} ways to orient them, and in up to {} subgraphs",
            quotients::ORIENTATIONS,
            SUBGRAPHS
        );
        let fallback = |turn: Turn| {
            if self.has_normal_forms() {
                return self.are_equal(u, v).map(Some);
            }
            if turn.tables().any(|table| table.reads(u) && table.reads(v)) {
                return Ok(Some(true));
            }
            self.compare_elsewhere(u, v, turn)
        };
        self.ask(&what, Asked::Equality([u, v]), |turn| Ok(fallback(turn)?.map(Answer::Truth)))
            .map(Answer::truth)
    }

    /// Whether two words are equal, if a quotient, the cover or an unfinished completion says.
    pub fn compare_elsewhere(&self, u: &[Letter], v: &[Letter], turn: Turn) -> Result<Option<bool>> {
        let is_first = turn.moment == Moment::First || turn.searches.is_empty();
        if is_first && let Some(answer) = quotients::equality(&self.graph, u, v)? {
            return Ok(Some(answer));
        }
        if let Some(completer) = self.budget.completer().filter(|_| self.has_tried_to_complete())
            && turn.moment != Moment::Between
            && completer.joins(&self.graph, u, v)?
        {
            return Ok(Some(true));
        }
        Ok(self.differ_in_a_subgraph(u, v, turn)?.then_some(false))
    }

    /// Whether the words are seen to differ once one or two generators are deleted. Each such subgraph gets a
    /// share of the turn, or in the last turn all that the question has left.
    fn differ_in_a_subgraph(&self, u: &[Letter], v: &[Letter], turn: Turn) -> Result<bool> {
        let mut meter = self.meter();
        for letters in subgraphs(self.graph.n()) {
            interrupt::tick(u.len() + v.len() + self.n())?;
            let (part, [u, v]) =
                (self.part(&letters)?, [u, v].map(|word| renamed(word, &letters).collect::<Vec<_>>()));
            if turn.moment == Moment::Last || part.has_normal_forms() {
                if unless_undecided(part.equal(&u, &v))? == Some(false) {
                    return Ok(true);
                }
            } else if let Some(mut table) =
                Search::new(SearchKind::Divisors, &part.graph, (&u, Side::Left), &self.budget)?
            {
                let steps = (turn.steps / SHARES.minor_part).min(Question::left(Account::Words));
                if table.run(&mut meter, steps, &self.budget)? == Stage::Closed && !table.reads(&v) {
                    return Ok(true);
                }
                part.spend_and_study(table.steps())?;
            }
        }
        Ok(false)
    }
}

/// The vertices of some subgraphs that lack one or two of the `n` vertices.
fn subgraphs(n: u32) -> impl Iterator<Item = Vec<Letter>> {
    let pairs = (1..=n).rev().flat_map(|a| (1..a).rev().map(move |b| (a, b)));
    let omitted = (1..=n).rev().map(|a| (a, a)).filter(move |_| n > 3).chain(pairs.filter(move |_| n > 4));
    omitted.take(SUBGRAPHS).map(move |(a, b)| (1..=n).filter(|&c| c != a && c != b).collect())
}

impl Normalizer for Component {
    fn normalize(&self, word: &mut Vec<Letter>) -> Result<()> {
        if word.len() <= 1 || self.look_up(word)? {
            return Ok(());
        }
        let ball = locked(&self.ball).clone();
        if let Some((ball, _)) = ball
            && let Some(i) = ball.walk(0, word)?
        {
            ball.spell(i, word);
            return Ok(());
        }
        if let Some((part, letters)) = self.part_with(word)? {
            let own = normal(&part, &renamed(word, &letters).collect::<Vec<_>>())?;
            *word = own.into_iter().map(|a| letters[a as usize - 1]).collect();
            return Ok(());
        }
        shorten(&self.graph, word)?;
        let answer = self.ask("the normal form of a word", Asked::NormalForm(word), |turn| {
            let found =
                if self.has_normal_forms() { Some(normal(self, word)?) } else { self.by_exclusion(turn)? };
            Ok(found.map(|word| Answer::Letters(Some(word))))
        })?;
        *word = answer.letters().expect("each word has a normal form");
        Ok(())
    }
}

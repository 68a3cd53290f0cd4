//! Advice for words that have a letter which is no generator. Each way to read them is tried on
//! the words at hand before it is suggested.

use super::Spelling;
use super::lexer::{self, Token};
use crate::kernels::Integers;
use crate::words::{Decoder, Letter, Numbering};

/// The bytes or integers at the start of an input that are looked at.
pub(crate) const SAMPLE: usize = 1 << 22;

/// A word as it was given.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    Text(&'a str),
    /// Rows of that many integers each.
    Rows(Integers<'a>, usize),
}

/// Whether an integer could fill the end of a word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Padding {
    Unlikely,
    /// The word may be a row that was taken out of an array.
    OfOneRow,
    /// The call has the keyword `pad`, but it was left out.
    NotGiven,
    Given(i128),
}

impl Spelling {
    /// The same, for a word that is written in the labels, if there are any.
    pub(crate) fn in_labels(&self) -> Option<Self> {
        let numbering = Numbering::OneBased;
        self.labels.is_some().then(|| Self { is_in_labels: true, numbering, ..self.clone() })
    }
}

/// The letters of the first `bytes` of `text`, with `None` for what is not one.
pub(super) fn letters<'a>(
    text: &'a str,
    spelling: &'a Spelling,
    decoder: Decoder<'a>,
    bytes: usize,
) -> impl Iterator<Item = Option<Letter>> {
    let indexed = move |name: &str, index: i64| match spelling.spelled_labels() {
        Some(labels) => labels.indexed_name(name, index).or_else(|| labels.number(index.into())),
        None => Decoder { numbering: spelling.numbering, ..decoder }.letter(index.into()),
    };
    lexer::sample(text, spelling, bytes).flat_map(move |lexed| {
        let (one, more) = match lexed.map(|(token, _)| token) {
            None | Some(Token::NoIndex(_)) => (Some(None), Vec::new()),
            Some(Token::Symbol(letter)) => (Some(Some(letter)), Vec::new()),
            Some(Token::Bare(index)) => (Some(indexed("", index)), Vec::new()),
            Some(Token::Named(name, index, _)) => (Some(indexed(&name, index)), Vec::new()),
            Some(Token::Several(name, all)) => (None, all.iter().map(|&i| indexed(name, i)).collect()),
            Some(_) => (None, Vec::new()),
        };
        one.into_iter().chain(more)
    })
}

/// The words of one call.
pub(crate) struct Trial<'a> {
    pub words: &'a [Given<'a>],
    pub spelling: &'a Spelling,
    pub decoder: Decoder<'a>,
    pub padding: Padding,
}

impl Trial<'_> {
    fn is_letter(&self, value: i128, spelling: &Spelling) -> bool {
        match spelling.spelled_labels() {
            Some(labels) => labels.number(value).is_some(),
            None => Decoder { numbering: spelling.numbering, ..self.decoder }.letter(value).is_some(),
        }
    }

    fn can_be_read(&self, spelling: &Spelling) -> bool {
        self.words.iter().all(|&word| match word {
            Given::Text(text) => letters(text, spelling, self.decoder, SAMPLE).all(|a| a.is_some()),
            Given::Rows(integers, _) => (0..integers.len().min(SAMPLE))
                .map(|i| integers.get(i))
                .all(|value| self.padding == Padding::Given(value) || self.is_letter(value, spelling)),
        })
    }

    /// The one integer that is no letter, if it only ends words and is unlike a mistyped letter.
    fn pad(&self) -> Option<i128> {
        let (mut pad, mut is_likely) = (None, false);
        for &word in self.words {
            let Given::Rows(integers, width) = word else { return None };
            for i in 0..integers.len().min(SAMPLE) {
                let (value, follows_pad) =
                    (integers.get(i), i % width > 0 && Some(integers.get(i - 1)) == pad);
                if (follows_pad || !self.is_letter(value, self.spelling))
                    && *pad.get_or_insert(value) != value
                {
                    return None;
                }
                is_likely |=
                    follows_pad || Some(value) == pad && (value <= 0 || !integers.could_hold(value + 1));
            }
        }
        pad.filter(|_| is_likely)
    }

    fn of_padding(&self) -> Option<String> {
        match self.padding {
            Padding::NotGiven => self.pad().map(|pad| format!("If {pad} fills short rows, pass pad={pad}.")),
            Padding::OfOneRow => self.pad().map(|pad| format!("If {pad} only fills the row, leave it out.")),
            Padding::Unlikely | Padding::Given(_) => None,
        }
    }

    fn of_numbering(&self) -> Option<&'static str> {
        let spelling = self.spelling;
        let numbered =
            |numbering| self.can_be_read(&Spelling { numbering, is_in_labels: false, ..spelling.clone() });
        let has_numbers = spelling.labels.as_ref().is_some_and(|labels| !labels.numbers.is_empty());
        if spelling.in_labels().is_some_and(|in_labels| self.can_be_read(&in_labels)) {
            Some("For a word in the graph's own names, pass letters=\"labels\".")
        } else if numbered(Numbering::OneBased) {
            Some("For a word in the letters 1 to n, as words are printed, pass letters=\"one-based\".")
        } else if has_numbers || !numbered(Numbering::ZeroBased) {
            None
        } else if self.decoder.monoid.has_node_zero_last() && spelling.labels.is_none() {
            Some(
                "If 0 is the affine node, which comes last here, pass letters=\"mod-n\". \
                 Only if every letter is one less than ours, pass letters=\"zero-based\".",
            )
        } else {
            Some(
                "For words numbered from 0, pass letters=\"zero-based\"; \
                 if 0 means the last generator, letters=\"mod-n\".",
            )
        }
    }

    /// Lines to add to the refusal, each after a line break.
    pub fn advice(&self) -> String {
        if self.spelling.alphabet.is_some() || self.can_be_read(self.spelling) {
            return String::new();
        }
        let lines = [self.of_padding(), self.of_numbering().map(Into::into)];
        lines.into_iter().flatten().fold(String::new(), |all, line| all + "\n" + &line)
    }
}

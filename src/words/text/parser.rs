//! The grammar of words: which token may follow which, and what is too ambiguous to guess.

use super::groups::Groups;
use super::lexer::{self, Token};
use super::shortcut::Shortcut;
use super::{Spelling, advice};
use crate::runtime::{Error, Result, interrupt, limits, refuse};
use crate::words::{Decoder, Letter, Monoid, Numbering, Reader, decoder};

#[derive(Clone, Copy, PartialEq)]
enum Last {
    Opening,
    Factor,
    Bracket,
    Power,
    Times,
    /// `[1, 2] *`, which Python would read as the start of a repetition.
    TimesAfterBracket,
    Comma,
    EmptyCell,
    /// Closing punctuation, after which the word is over.
    End,
}

pub(super) struct Parser<'a, M: Monoid, R, F> {
    spelling: &'a Spelling,
    groups: Groups<'a, M, R, F>,
    /// The decoder's `start` counts the letters read.
    decoder: Decoder<'a>,
    last: Last,
    shortcut: Shortcut,
    /// The name of the generators, empty for bare numbers, once one has been seen.
    name: Option<String>,
    /// The closing bracket and the column of each open one.
    brackets: Vec<(char, u64)>,
    /// A byte offset in the text being read, and the number of characters before it.
    cursor: (usize, u64),
}

pub(super) fn new<'a, M: Monoid>(monoid: &'a M, spelling: &'a Spelling) -> impl Parse<M::Element> {
    Parser {
        spelling,
        groups: Groups::new(monoid, move || monoid.reader(spelling.right_to_left)),
        decoder: decoder(monoid, spelling.numbering, 0),
        last: Last::Opening,
        shortcut: Shortcut::new(monoid.n(), spelling.numbering),
        name: None,
        brackets: Vec::new(),
        cursor: (0, spelling.indent),
    }
}

pub(super) trait Parse<E> {
    /// Reads the tokens of `text` that start before byte `stop`, and gives the bytes they took.
    fn read(&mut self, text: &str, stop: usize) -> Result<usize>;
    fn finish(self) -> Result<E>;
}

impl<M: Monoid, R: Reader<Element = M::Element>, F: Fn() -> R> Parse<M::Element> for Parser<'_, M, R, F> {
    fn read(&mut self, text: &str, stop: usize) -> Result<usize> {
        // Where the last letter ended, while only separators have followed it.
        let (mut at, mut gap) = (0, None);
        while at < stop {
            // Inside a gap the lexer goes on to the letter, so that the whole gap is learnt.
            let in_gap = gap.is_some_and(|start| start < at);
            let plain =
                if in_gap { at } else { self.plain_letters(text.as_bytes(), at, stop.min(at + (1 << 16))) };
            interrupt::tick(8 + plain - at)?;
            if plain > at {
                (at, gap) = (plain, Some(plain));
            }
            if at < stop {
                let lexed = lexer::next(&text[at..], self.spelling, !self.brackets.is_empty());
                let (token, rest) = lexed.map_err(|cause| self.fault(text, at, &cause))?;
                if rest.is_empty() && stop < text.len() {
                    // More text is to come, so the token may have been cut.
                    refuse!(Limit, "column {}: this letter or power is too long", self.column(text, at));
                }
                let end = text.len() - rest.len();
                let separates = matches!(token, Token::Space | Token::Times | Token::Comma);
                let is_letter = matches!(token, Token::Bare(_) | Token::Named(_, _, None));
                self.token(token, text, at)?;
                if let (true, Some(start), Some(name)) = (is_letter && end < stop, gap, &self.name) {
                    self.shortcut.learn(&text[start..at], &text[at..end], name);
                }
                if !separates {
                    gap = is_letter.then_some(end);
                }
                at = end;
            }
        }
        self.column(text, at);
        self.cursor.0 = 0;
        Ok(at)
    }

    fn finish(mut self) -> Result<M::Element> {
        if let Some((close, column)) = self.brackets.last() {
            refuse!(Word, "column {column}: this bracket is never closed by {close:?}");
        }
        if matches!(self.last, Last::Times | Last::TimesAfterBracket) {
            refuse!(Word, "column {}: the word ends in a multiplication sign", self.cursor.1);
        }
        self.groups.value()
    }
}

impl<M: Monoid, R: Reader<Element = M::Element>, F: Fn() -> R> Parser<'_, M, R, F> {
    /// The column, from 1, of byte `at`. Calls must move forwards.
    fn column(&mut self, text: &str, at: usize) -> u64 {
        self.cursor = (at, self.cursor.1.saturating_add(text[self.cursor.0..at].chars().count() as u64));
        self.cursor.1.saturating_add(1)
    }

    #[cold]
    fn fault(&mut self, text: &str, at: usize, cause: &str) -> Error {
        Error::Word(format!("column {}: {cause}", self.column(text, at)))
    }

    /// Reads what the [`Shortcut`] can from byte `at`, and gives the byte after it.
    fn plain_letters(&mut self, text: &[u8], at: usize, stop: usize) -> usize {
        let Spelling { alphabet, is_in_labels, .. } = self.spelling;
        let (Last::Factor, Some(name), None, false) = (self.last, &self.name, alphabet, is_in_labels) else {
            return at;
        };
        let mut end = at;
        self.decoder.start += self
            .groups
            .extend(|letters, room| end = self.shortcut.read(name, text, (at, stop), letters, room))
            as u64;
        end
    }

    fn token(&mut self, token: Token, text: &str, at: usize) -> Result<()> {
        let last = self.last;
        let follows_factor = matches!(last, Last::Factor | Last::Bracket | Last::Power);
        let misplaced = match token {
            Token::Space => return Ok(()),
            Token::End if last == Last::End => return Ok(()),
            Token::Comma if last == Last::End && self.spelling.cells => return Ok(()),
            _ if last == Last::End => {
                "this follows a full stop, a semicolon or \\\\, which ends a word; \
                 put spaces or commas between letters, and leave out any decimal point"
            }
            Token::FullStop | Token::End if !self.brackets.is_empty() => {
                "a decimal point or closing punctuation, inside a bracket"
            }
            Token::End if last == Last::Comma && self.decoder.start > 0 => "",
            Token::FullStop | Token::End if !follows_factor => "closing punctuation with no letter before it",
            Token::Comma if self.spelling.cells && self.brackets.is_empty() && !follows_factor => {
                // The separator after an `=` that fills a cell is no empty cell.
                let after_equals = last == Last::Opening && self.spelling.indent > 0;
                if matches!(last, Last::Opening | Last::Comma | Last::EmptyCell) {
                    self.last = if after_equals { Last::Comma } else { Last::EmptyCell };
                    return Ok(());
                }
                "a separator with no letter before it"
            }
            _ if last == Last::EmptyCell => "an empty cell comes before this; fill it or remove it",
            Token::Times | Token::Comma if !follows_factor => "a separator with no letter before it",
            Token::Power(_) if last == Last::Power => "a power of a power is ambiguous; add brackets",
            Token::Power(_) if !follows_factor => "a power with nothing to raise",
            Token::Close(_) if matches!(last, Last::Times | Last::TimesAfterBracket) => {
                "a multiplication sign with nothing after it"
            }
            Token::Close(c) if self.brackets.last().is_none_or(|&(close, _)| close != c) => {
                "this bracket matches no opening one"
            }
            Token::Bare(_) if last == Last::TimesAfterBracket => {
                "a bracket times a number may be a repetition or a product; write ^ for a power, or leave out the *"
            }
            _ => "",
        };
        if !misplaced.is_empty() {
            return Err(self.fault(text, at, misplaced));
        }
        self.last = Last::Factor;
        match token {
            Token::Space => {}
            Token::Comma => self.last = Last::Comma,
            Token::Times => {
                self.last = if last == Last::Bracket { Last::TimesAfterBracket } else { Last::Times }
            }
            Token::Identity => self.groups.begin_factor()?,
            Token::Symbol(letter) => self.letter(letter)?,
            Token::FullStop | Token::End => self.last = Last::End,
            Token::Bare(index) => self.indexed("", index, text, at)?,
            Token::Named(name, index, power) => {
                self.indexed(&name, index, text, at)?;
                power.map_or(Ok(()), |digits| self.power(&digits, text, at))?;
            }
            Token::Several(name, indices) => {
                self.groups.open()?;
                indices.into_iter().try_for_each(|index| self.indexed(name, index, text, at))?;
                self.last = Last::Bracket;
                self.groups.close()?;
            }
            Token::NoIndex(name) => return Err(self.no_index(&name, text, at)),
            Token::Open(close) => {
                let column = self.column(text, at);
                // Each open bracket may hold O(n) memory.
                let deepest = limits::NESTING.min(1_000_000_000 / self.decoder.n.max(1) as usize);
                if self.brackets.len() == deepest {
                    refuse!(Limit, "column {column}: brackets may be nested at most {deepest} deep");
                }
                self.brackets.push((close, column));
                self.last = Last::Opening;
                self.groups.open()?;
            }
            Token::Close(_) => {
                self.brackets.pop();
                self.last = Last::Bracket;
                self.groups.close()?;
            }
            Token::Power(digits) => self.power(&digits, text, at)?,
        }
        Ok(())
    }

    fn power(&mut self, digits: &str, text: &str, at: usize) -> Result<()> {
        if digits.len() > limits::EXPONENT_DIGITS {
            let column = self.column(text, at);
            refuse!(
                Limit,
                "column {column}: an exponent may have at most {} digits",
                limits::EXPONENT_DIGITS
            );
        }
        self.last = Last::Power;
        interrupt::tick(8 * digits.len())?;
        self.groups.power(&digits.parse().expect("the lexer gives digits"))
    }

    #[cold]
    fn no_index(&mut self, name: &str, text: &str, at: usize) -> Error {
        if let Some(labels) = self.spelling.spelled_labels() {
            return self.fault(text, at, &labels.refusal(&format!("'{name:.30}'"), self.decoder.start));
        }
        let mut cause = format!("the name '{name:.30}' has no index, as x1 has");
        if let (None, Some(advice)) = (&self.name, advice::alphabet(text, self.spelling, self.decoder.n)) {
            cause = format!("{cause}.\n{advice}");
        }
        self.fault(text, at, &cause)
    }

    fn letter(&mut self, letter: Letter) -> Result<()> {
        self.decoder.start += 1;
        self.groups.letter(letter)
    }

    fn indexed(&mut self, name: &str, index: i64, text: &str, at: usize) -> Result<()> {
        let labels = self.spelling.spelled_labels();
        if let Some(letter) = labels.and_then(|labels| labels.indexed_name(name, index)) {
            return self.letter(letter);
        }
        let first = self.name.get_or_insert_with(|| name.into());
        if first != name && first.to_lowercase() != name.to_lowercase() {
            let cause = if first.is_empty() || name.is_empty() {
                "bare numbers are mixed with named letters, so 1 could be x1 or the identity; \
                 name every letter, and write e for the identity"
                    .into()
            } else {
                format!("mixed prefixes '{first:.30}' and '{name:.30}'; use one name for the generators")
            };
            return Err(self.fault(text, at, &cause));
        }
        if let Some(labels) = labels {
            let Some(letter) = labels.number(index.into()) else {
                let cause = labels.refusal(&format!("{name:.30}{index}"), self.decoder.start);
                return Err(self.fault(text, at, &cause));
            };
            return self.letter(letter);
        }
        let Some(letter) = self.decoder.letter(index.into()) else {
            let (digits, place) = (index.to_string(), format!(" (column {})", self.column(text, at)));
            let refusal = self.decoder.refusal(&digits, &place);
            let is_letter = |c: char| c.to_digit(10).and_then(|d| self.decoder.letter(d.into())).is_some();
            // Apart, the digits could be labels as well.
            if !digits.chars().all(is_letter)
                || self.spelling.labels.as_ref().is_some_and(|own| !own.numbers.is_empty())
                    && self.spelling.numbering == Numbering::OneBased
            {
                return Err(refusal);
            }
            let apart: Vec<String> = digits.chars().map(|digit| format!("{name:.30}{digit}")).collect();
            refuse!(
                Word,
                "{refusal}\nIf these are several letters, put separators between them: {}",
                apart.join(" ")
            );
        };
        self.letter(letter)
    }
}

//! A generator with a name: `x1`, `pi[1]`, `σ₁`, `x^2_1`, `\bar x_1`, `\overline{\pi_1}`.
//!
//! Decorations are part of the name and TeX's optional braces are not, so `\bar x`, `\bar{x}` and
//! `{\bar x}` are one name, and `\hat x` is another.

use std::borrow::Cow;

use super::lexer::{Lexed, Token, split_while};
use super::numbers::{self, SUBSCRIPTS, index, script_digits, signed};

const IDENTITIES: [&str; 6] = ["e", "ε", "id", "Id", "\\varepsilon", "\\epsilon"];
/// The fonts of LaTeX that may stand round the name of the identity: `\mathrm{id}`.
const FONTS: &str = "mathbf mathrm mathit mathsf mathtt mathcal mathfrak mathbb mathscr boldsymbol bm pmb \
                     text textbf textit textrm textsf texttt operatorname bf it rm sf tt cal";
const ACCENTS: &str = "bar overline underline hat widehat tilde widetilde check widecheck dot ddot vec breve acute grave mathring";
/// The most braces and decorations around one name.
const DEEPEST: usize = 8;
const ONE_LETTER: &str = "a decoration must cover one named letter, as in \\bar{x}_1 or \\bar{x_1}";

/// As much of a letter as has been read.
struct Named<'a> {
    name: Cow<'a, str>,
    index: Option<i64>,
    power: Option<Cow<'a, str>>,
    /// Whether the name, with no index, is the identity's.
    identity: bool,
}

impl<'a> Named<'a> {
    fn new(name: &'a str) -> Self {
        Self { name: name.into(), index: None, power: None, identity: IDENTITIES.contains(&name) }
    }

    /// Takes an index from `text` if it has none yet, and a power that stands before the index.
    fn scripts(mut self, text: &'a str) -> Lexed<'a, Self> {
        if self.index.is_some() {
            return Ok((self, text));
        }
        let mut rest = text;
        if let Some((value, after)) = any_index(text)? {
            (self.index, rest) = (Some(value), after);
        } else if let (None, Some((digits, after))) = (&self.power, numbers::raised(text).transpose()?)
            && let Some((value, after)) = subscript(after)?
        {
            (self.index, self.power, rest) = (Some(value), Some(digits), after);
        }
        Ok((self, rest))
    }

    fn token(self) -> Token<'a> {
        match self.index {
            Some(index) => Token::Named(self.name, index, self.power),
            None if self.identity => Token::Identity,
            None => Token::NoIndex(self.name),
        }
    }
}

/// `_1`, `_{12}` or `₁`.
fn subscript(text: &str) -> Result<Option<(i64, &str)>, String> {
    let (digits, rest) = script_digits(text, SUBSCRIPTS);
    if !digits.is_empty() {
        return Ok(Some((index(false, &digits)?, rest)));
    }
    valued(text.trim_start().strip_prefix('_').and_then(|text| signed(text.trim_start(), &[('{', '}')])))
}

/// A subscript, `1`, `[1]` or `.1`.
fn any_index(text: &str) -> Result<Option<(i64, &str)>, String> {
    match text.as_bytes().first() {
        Some(b'.') => valued(signed(&text[1..], &[('{', '}')])),
        Some(b'0'..=b'9' | b'[') => valued(signed(text, &[('[', ']')])),
        _ => subscript(text),
    }
}

fn valued<'a>(found: Option<(bool, &str, &'a str)>) -> Result<Option<(i64, &'a str)>, String> {
    found.map(|(negative, digits, rest)| Ok((index(negative, digits)?, rest))).transpose()
}

/// A name of one or more characters, with their combining accents.
fn plain(text: &str) -> (&str, &str) {
    split_while(text, |c| c.is_alphabetic() || matches!(c, '\u{300}'..='\u{36f}'))
}

/// What TeX takes as one argument: a character, a command with its own argument, or braces.
fn argument(text: &str, depth: usize) -> Lexed<'_, Named<'_>> {
    if depth > DEEPEST {
        return Err(format!("a letter may have at most {DEEPEST} braces and decorations"));
    }
    match text.chars().next() {
        Some('{') => braced(text[1..].trim_start(), depth + 1),
        Some('\\') => command(text, depth),
        Some(c) if c.is_alphabetic() => Ok((Named::new(&text[..c.len_utf8()]), &text[c.len_utf8()..])),
        _ => Err(ONE_LETTER.into()),
    }
}

/// `text` follows an opening brace.
fn braced(text: &str, depth: usize) -> Lexed<'_, Named<'_>> {
    let (named, rest) = match plain(text) {
        ("", _) => argument(text, depth)?,
        (name, rest) => (Named::new(name), rest),
    };
    let (mut named, mut rest) = named.scripts(rest)?;
    if let (None, Some(raised)) = (&named.power, numbers::raised(rest)) {
        let (digits, after) = raised?;
        (named.power, rest) = (Some(digits), after);
    }
    Ok((named, rest.trim_start().strip_prefix('}').ok_or(ONE_LETTER)?))
}

/// `text` starts with a backslash.
fn command(text: &str, depth: usize) -> Lexed<'_, Named<'_>> {
    let (word, rest) = split_while(&text[1..], |c| c.is_ascii_alphabetic());
    if word.is_empty() {
        return Err("a backslash with no command".into());
    }
    let covers = rest.trim_start().starts_with(|c: char| c.is_alphabetic() || matches!(c, '{' | '\\'));
    let is_in = |list: &str| covers && list.split(' ').any(|known| known == word);
    let is_font = is_in(FONTS);
    if !is_font && !is_in(ACCENTS) {
        return Ok((Named::new(&text[..=word.len()]), rest));
    }
    let (inner, rest) = argument(rest.trim_start(), depth + 1)?;
    let name = format!("\\{word}{{{}}}", inner.name).into();
    Ok((Named { name, identity: inner.identity && is_font, ..inner }, rest))
}

/// The letter or the identity at the start of `text`, which is alphabetic or a backslash.
pub(super) fn letter(text: &str) -> Lexed<'_> {
    let (named, rest) = match plain(text) {
        ("", _) => command(text, 0)?,
        (name, rest) => match any_index(rest)? {
            Some((index, rest)) => return Ok((Token::Named(name.into(), index, None), rest)),
            None => match several(rest) {
                Some((indices, rest)) if !IDENTITIES.contains(&name) => {
                    return Ok((Token::Several(name, indices), rest));
                }
                _ => (Named::new(name), rest),
            },
        },
    };
    named.scripts(rest).map(|(named, rest)| (named.token(), rest))
}

/// The indices in `[1, 2]`.
fn several(text: &str) -> Option<(Vec<i64>, &str)> {
    let (inside, rest) = text.strip_prefix('[')?.split_once(']')?;
    Some((inside.split(',').map(|index| index.trim().parse().ok()).collect::<Option<_>>()?, rest))
}

/// `text` follows the `$` by which Magma calls a group with no name, as in `$.1`.
pub(super) fn of_magma(text: &str) -> Lexed<'_> {
    let (index, rest) = any_index(text)?.ok_or(numbers::DECIMAL_POINT)?;
    Ok((Token::Named("$.i".into(), index, None), rest))
}

/// A letter such as `{\bf x}_1`, whose braces are no brackets because its index is outside them.
pub(super) fn letter_in_braces(text: &str) -> Option<(Token<'_>, &str)> {
    let (named, rest) = argument(text, 0).ok().filter(|(named, _)| named.index.is_none())?;
    // `{e}1` is the identity, and then the letter 1.
    if rest.starts_with(|c: char| c.is_ascii_digit() || c == '[') {
        return None;
    }
    let (named, rest) = named.scripts(rest).ok()?;
    named.index.is_some().then(|| (named.token(), rest))
}

//! When to suggest `alphabet=`: only for text that an alphabet of this monoid would make a word.

use std::collections::BTreeSet;

use super::lexer::{self, Token};
use super::{Alphabet, Spelling};
use crate::runtime::caller;
use crate::words::Labels;

/// The bytes at the start of a word that are looked at.
const SAMPLE: usize = 4096;

/// A line to add to the refusal of `text`, in a monoid with `n` generators.
pub(super) fn alphabet(text: &str, spelling: &Spelling, n: u32) -> Option<String> {
    let sample = text.char_indices().take_while(|&(at, _)| at < SAMPLE).map(|(_, c)| c);
    let mut inside = false;
    let mut in_command = |&c: &char| {
        inside = c == '\\' || inside && c.is_ascii_alphabetic();
        inside
    };
    // `e` needs no place in the alphabet: without one it is the identity.
    let used: BTreeSet<char> = sample.filter(|c| !in_command(c) && c.is_alphabetic() && *c != 'e').collect();
    let (first, last) = (*used.first()?, *used.last()?);
    // Generators are named by neighbours, such as abc or stu, and the letters of prose are not.
    if spelling.alphabet.is_some() || u32::from(last) - u32::from(first) >= n {
        return None;
    }
    let trial =
        Spelling { alphabet: Some(Alphabet(used.iter().copied().zip(1..).collect())), ..spelling.clone() };
    let is_letter =
        |token: &Token| !matches!(token, Token::Named(..) | Token::Several(..) | Token::NoIndex(_));
    if !lexer::sample(text, &trial, SAMPLE).all(|lexed| lexed.is_some_and(|(token, _)| is_letter(&token))) {
        return None;
    }
    // Where the characters name vertices, no other order would do.
    let is_label = |labels: &&Labels| used.iter().any(|c| labels.names.contains_key(&c.to_string()));
    if let Some(labels) = spelling.labels.as_deref().filter(is_label) {
        let is_right = |own: &String| used.iter().all(|&c| own.contains(c)) && Alphabet::new(own, n).is_ok();
        let own = labels.alphabet(n).filter(is_right)?;
        return Some(format!("For one character a vertex, {}.", giving(&own, n)));
    }
    let from = |start: char| (start..).take(26.min(n as usize)).collect::<String>();
    match [from('a'), from('A')].iter().find(|run| n <= 26 && run.contains(first) && run.contains(last)) {
        Some(run) => Some(format!("For one character a generator, {}.", giving(run, n))),
        None if first == last => None,
        None => Some(format!("For one character a generator, {} with all {n} in order.", giving("...", n))),
    }
}

/// How the caller gives the alphabet of these `symbols`.
fn giving(symbols: &str, n: u32) -> String {
    if caller::is_python() {
        format!("pass alphabet=\"{symbols}\"")
    } else {
        format!("give text::parse a Spelling that has Alphabet::new(\"{symbols}\", {n})")
    }
}

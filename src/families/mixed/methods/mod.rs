//! The methods for a connected graph with both arrows and edges. The three functions below list them all.
//!
//! | For | Files |
//! |---|---|
//! | a question about words, which is an `asked` | `gluing/`, and `search` with `classes/` and `divisors` |
//! | the fallbacks of such questions | `exclusion`, `quotients`, `ball` |
//! | the whole monoid | `whole`, with `enumeration`, `table`, `infinite_order`, `guide` and `rules` |
//! | a walker | `followers`, and `gluing/` again |
//! | a proof that two words are equal | `derivations` |

pub(super) mod asked;
pub(super) mod ball;
pub(crate) mod classes;
pub(super) mod derivations;
pub(super) mod divisors;
pub(super) mod enumeration;
pub(super) mod exclusion;
pub(super) mod followers;
pub(super) mod gluing;
mod guide;
pub(super) mod infinite_order;
pub(super) mod quotients;
pub(super) mod rules;
pub(super) mod search;
pub(super) mod table;
pub(super) mod whole;

use asked::{Asked, WordMethod};
use classes::ClassSearch;
use classes::growing::{ByClasses, ByDivisors};
use followers::{Follower, Growing};
use gluing::{Gluing, GluingFollower};
use search::{SearchKind, Searching};
use whole::{Completing, Enumerating, SeekingInfiniteOrder};

use super::component::Component;
use super::scheduler::budget::NARROW_ROWS;
use super::scheduler::turns::Method;
use super::scheduler::whole::Goal;
use crate::runtime::Result;
use crate::words::Side;

/// The methods for a question about words, in the order of their first turns.
pub(super) fn for_words<'a>(
    component: &Component,
    asked: Asked<'a>,
) -> Result<Vec<Box<dyn WordMethod<'a> + 'a>>> {
    let (mut methods, starts) = (Vec::<Box<dyn WordMethod>>::new(), asked.starts());
    methods.extend(Gluing::new(component, asked)?.map(|gluing| Box::new(gluing) as _));
    for kind in SearchKind::ALL {
        methods.extend(starts.iter().map(|&start| Box::new(Searching::new(kind, start)) as _));
    }
    Ok(methods)
}

/// The methods for a study of the whole monoid, in the order of their turns.
pub(super) fn for_the_whole() -> [Box<dyn Method<Goal>>; 3] {
    [Box::<Enumerating>::default(), Box::new(SeekingInfiniteOrder), Box::new(Completing)]
}

/// The methods that follow a walker.
pub(super) fn for_a_walk(component: &Component) -> Result<Vec<Box<dyn Follower>>> {
    let mut followers = Vec::<Box<dyn Follower>>::new();
    let pieces = component.pieces(Side::Left)?.filter(|pieces| !pieces.is_lopsided());
    // With finite pieces a step of gluing has a bounded cost, which in a wide graph no other follower can match.
    let is_left_to_gluing =
        component.n() > NARROW_ROWS && pieces.as_ref().is_some_and(|pieces| pieces.are_finite());
    if component.n() <= ClassSearch::LETTERS && !is_left_to_gluing {
        followers.push(Box::new(Growing::new("table of divisors", ByDivisors::new(&component.graph)?)));
        followers.push(Box::new(Growing::new("class automaton", ByClasses::new(&component.graph)?)));
    }
    if let Some(pieces) = pieces {
        followers.push(Box::new(GluingFollower::new(&pieces)?));
    }
    Ok(followers)
}

//! The trait [`Family`]: the everyday questions, which need neither a kept census nor a table.

use std::fmt::Debug;
use std::hash::Hash;

use num_bigint::BigUint;

use super::{Walker, is_factor};
use crate::arrays::Packing;
use crate::counting::Census;
use crate::families::mixed::Mixed;
use crate::families::mixed::compact::{Compact, CompactCensus};
use crate::families::oriented::{Oriented, OrientedCensus};
use crate::families::webs::{WebCensus, WebMonoid};
use crate::graph::{HeckeKiselman, Structured, generators};
#[cfg(doc)]
use crate::runtime::Error;
use crate::runtime::{Result, memory};
use crate::words::stepper::Stepping;
use crate::words::{Monoid, Side};

/// The everyday questions about a [`WebMonoid`], an [`Oriented`], a [`Mixed`] or a [`Compact`] monoid. No other
/// type can implement this trait. A [`Structure`](crate::Structure) answers the further questions.
///
/// ```
/// use hkmonoid::{Family, Mixed, Oriented, Result, WebMonoid};
///
/// fn summary(monoid: &impl Family) -> Result<String> {
///     Ok(match (monoid.size()?, monoid.zero()?) {
///         (Some(size), Some(zero)) => format!("{size} elements, down to {}", monoid.text(&zero)?),
///         _ => "infinite".into(),
///     })
/// }
///
/// assert_eq!(summary(&WebMonoid::circular(3)?)?, "infinite");
/// assert_eq!(summary(&Oriented::kiselman(3)?)?, "18 elements, down to x1 x2 x3");
/// assert_eq!(summary(&Mixed::new(2, vec![], vec![(1, 2)])?)?, "6 elements, down to x1 x2 x1");
/// # Ok::<(), hkmonoid::Error>(())
/// ```
#[allow(private_bounds, reason = "the private traits seal this one, and give it its methods")]
pub trait Family:
    HeckeKiselman<Element: Debug>
    + Clone
    + Debug
    + Eq
    + Hash
    + Send
    + Structured
    + Stepping<<Self as Monoid>::Element>
    + Packing<OwnCensus = <Self as Family>::Census>
{
    /// The type of the monoid's [census](Self::census).
    type Census: Census<Item = Self::Element> + Debug;

    /// A new census, which counts the elements and puts them in order. Keep the census for further
    /// questions, as it keeps the tables that it builds.
    ///
    /// # Errors
    ///
    /// [`Error::Undecided`] if the budget of a [`Mixed`] monoid does not show whether the monoid is finite.
    fn census(&self) -> Result<Self::Census> {
        self.decided_census()
    }

    /// The number of elements, or `None` if there are infinitely many.
    ///
    /// # Errors
    ///
    /// Those of [`Self::census`] and [`Census::size`].
    fn size(&self) -> Result<Option<BigUint>> {
        self.census()?.size()
    }

    /// The element z with z x = x z = z for all x, if there is one. A finite monoid has a zero. An infinite
    /// monoid may have one only if a component has both arrows and edges.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if the zero is too long to write, and [`Error::Undecided`] past the budget of a
    /// [`Mixed`] monoid.
    fn zero(&self) -> Result<Option<Self::Element>> {
        let mut letters = memory::room("the word", self.n() as usize)?;
        letters.extend(1..=self.n());
        self.zero_of(&letters)
    }

    /// The elements x_1, …, x_n. O(n²); `evaluate(&[i])` gives x_i alone.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if n² letters would not fit in memory.
    fn generators(&self) -> Result<Vec<Self::Element>> {
        generators(self)
    }

    /// A shortest z with x z = y if `side` is the left, or with z x = y if `side` is the right. `None` if
    /// `x` does not divide `y` on that side.
    ///
    /// ```
    /// use hkmonoid::{Family, Monoid, Side, WebMonoid};
    ///
    /// let l3 = WebMonoid::linear(3)?;
    /// let (y, x) = (l3.parse("x1 x2 x3")?, l3.parse("x1")?);
    /// assert_eq!(l3.divide(&y, &x, Side::Left)?, Some(l3.parse("x2 x3")?));
    /// assert_eq!(l3.divide(&x, &y, Side::Left)?, None);
    /// # Ok::<(), hkmonoid::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Undecided`] past the budget of a [`Mixed`] monoid.
    fn divide(&self, y: &Self::Element, x: &Self::Element, side: Side) -> Result<Option<Self::Element>> {
        Structured::divide(self, y, x, side)
    }

    /// Whether y = u x v for some u and v. This is a search, and [`Self::divide`] is quicker for one side.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if the search is too long, and [`Error::Undecided`] past the budget of a [`Mixed`]
    /// monoid.
    fn is_factor(&self, x: &Self::Element, y: &Self::Element) -> Result<bool> {
        is_factor(self, x, y)
    }

    /// A walker at `start`. Only a walker that keeps a `history` can undo its pushes.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if there is no memory for the walker.
    fn walker(&self, start: &Self::Element, history: bool) -> Result<Walker<Self::Element>> {
        Walker::new(self, start, history)
    }
}

/// Lists the families, each with the type of its census.
macro_rules! families {
    ($($monoid:ty => $census:ty),*) => {$(
        impl Family for $monoid {
            type Census = $census;
        }

        impl $monoid {
            /// [`Family::walker`], for a caller that has not imported the trait.
            ///
            /// # Errors
            ///
            /// [`Error::Limit`] if there is no memory for the walker.
            pub fn walker(
                &self,
                start: &<Self as Monoid>::Element,
                history: bool,
            ) -> Result<Walker<<Self as Monoid>::Element>> {
                Family::walker(self, start, history)
            }
        }
    )*};
}
families!(WebMonoid => WebCensus, Oriented => OrientedCensus, Mixed => OrientedCensus, Compact => CompactCensus);

//! What the monoid of a graph can do, whichever algorithm does it.

use std::sync::Arc;

use num_bigint::BigUint;

use super::commutation::Class;
use super::{Graph, Idempotents, InfiniteProof, Rearrangements, Step, arrow_on_a_cycle, proof};
use crate::runtime::{Result, interrupt, memory};
use crate::words::{Letter, Monoid, Side};

/// The Hecke–Kiselman monoid of a graph.
///
/// The defaults of [`reduced_words`](Self::reduced_words), [`idempotents`](Self::idempotents),
/// [`idempotent_power`](Self::idempotent_power), [`explain_infinite`](Self::explain_infinite) and
/// [`explain`](Self::explain) are right only if the graph has no unoriented edge. For a graph that has one they give
/// `Error::Invalid`, so a type with such a graph must implement them, as [`Mixed`](crate::Mixed) does.
pub trait HeckeKiselman: Monoid {
    /// The graph that defines the monoid. Making it may take O(n).
    fn graph(&self) -> Arc<Graph>;

    /// The identity, which is the value of the empty word.
    fn identity(&self) -> Self::Element;

    /// The product `x y`, whose words include each word for `x` followed by a word for `y`.
    ///
    /// # Errors
    ///
    /// `Error::Limit` if the product is too large to hold, and `Error::Undecided` past the budget of a
    /// [`Mixed`](crate::Mixed) monoid.
    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Result<Self::Element>;

    /// The number of letters of every shortest word for `x`.
    fn length(&self, x: &Self::Element) -> BigUint;

    /// The letters of `x`, in increasing order. Every word for `x` has exactly these letters.
    fn content(&self, x: &Self::Element) -> Vec<Letter>;

    /// The monoid's preferred shortest word for `x`, which need not be the [shortlex](Self::shortlex) word.
    ///
    /// # Errors
    ///
    /// `Error::Limit` past [`limits::LETTERS`](crate::limits::LETTERS).
    fn word(&self, x: &Self::Element) -> Result<Vec<Letter>>;

    /// The first of the shortest words for `x`, in dictionary order.
    ///
    /// # Errors
    ///
    /// Those of [`Self::word`].
    fn shortlex(&self, x: &Self::Element) -> Result<Vec<Letter>>;

    /// Text that [`Monoid::parse`] reads back as `x`.
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    fn text(&self, x: &Self::Element) -> Result<String>;

    /// The number of letters that [`Self::text`] needs to write `x` as a word, in which a power may stay a
    /// power. A word that is too long to write may count as `usize::MAX`.
    fn written_letters(&self, x: &Self::Element) -> usize;

    /// The letters with which a shortest word for `x` can begin (for the left `side`) or end (for the
    /// right), in increasing order.
    ///
    /// # Errors
    ///
    /// `Error::Undecided` past the budget of a [`Mixed`](crate::Mixed) monoid.
    fn descents(&self, x: &Self::Element, side: Side) -> Result<Vec<Letter>>;

    /// All the shortest words for `x`, in dictionary order.
    ///
    /// # Errors
    ///
    /// Those of [`Self::word`], and `Error::Undecided` past the budget of a [`Mixed`](crate::Mixed) monoid.
    fn reduced_words(&self, x: &Self::Element) -> Result<Rearrangements> {
        let (graph, word) = (oriented_graph_of(self, "reduced_words")?, self.word(x)?);
        Rearrangements::new(Class::new(graph, &word)?, word.len())
    }

    /// A word for each idempotent of the monoid.
    fn idempotents(&self) -> Idempotents {
        let graph = self.graph();
        match graph.expect_no_edge("idempotents") {
            Ok(()) => Idempotents::new(graph.n(), move |letters| graph.sorted(letters)),
            Err(error) => Idempotents::refused(error),
        }
    }

    /// The power of `x` that is idempotent, or `None` if the powers of `x` all differ.
    ///
    /// # Errors
    ///
    /// Those of [`Self::multiply`].
    fn idempotent_power(&self, x: &Self::Element) -> Result<Option<Self::Element>> {
        oriented_graph_of(self, "idempotent_power")?
            .sorted(&self.content(x))?
            .map(|word| self.evaluate(&word))
            .transpose()
    }

    /// A proof that the monoid is infinite, or `None` if it is finite.
    ///
    /// # Errors
    ///
    /// `Error::Limit` if the proof is too large to hold, and `Error::Undecided` past the budget of a
    /// [`Mixed`](crate::Mixed) monoid.
    fn explain_infinite(&self) -> Result<Option<InfiniteProof>> {
        let graph = oriented_graph_of(self, "explain_infinite")?;
        arrow_on_a_cycle(&graph)?.map(|arrow| InfiniteProof::round_a_cycle(&graph, arrow)).transpose()
    }

    /// The uses of defining relations that lead from `u` to `v`, or `None` if the two words are different
    /// elements.
    ///
    /// # Errors
    ///
    /// Those of [`Monoid::evaluate`], and `Error::Limit` past
    /// [`limits::PROOF_LETTERS`](crate::limits::PROOF_LETTERS) or if the search for a step is too long.
    fn explain(&self, u: &[Letter], v: &[Letter]) -> Result<Option<Vec<Step>>> {
        let derived = || proof::derive(&*oriented_graph_of(self, "explain")?, u, v);
        (self.evaluate(u)? == self.evaluate(v)?).then(derived).transpose()
    }
}

/// The graph of `monoid`, or an error if there is no memory for a graph of its size. The check is needed as
/// L_n and C_n make their graph anew at each call.
pub(crate) fn graph_of(monoid: &impl HeckeKiselman) -> Result<Arc<Graph>> {
    memory::afford("the graph", 16.0 * f64::from(monoid.n())).map(|()| monoid.graph())
}

/// [`graph_of`] for the default of a `method` that needs a graph with no unoriented edge.
fn oriented_graph_of(monoid: &impl HeckeKiselman, method: &str) -> Result<Arc<Graph>> {
    graph_of(monoid).and_then(|graph| graph.expect_no_edge(method).map(|()| graph))
}

/// The elements x_1, …, x_n. Each may take O(n) time and memory.
pub(crate) fn generators<M: Monoid>(monoid: &M) -> Result<Vec<M::Element>> {
    let n = monoid.n();
    memory::afford("the generators", 4.0 * f64::from(n).powi(2))?;
    (1..=n).map(|a| interrupt::tick(64 + n as usize).and_then(|()| monoid.evaluate(&[a]))).collect()
}

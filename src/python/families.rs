//! The families of monoids. All other bindings are written once, over [`PyFamily`].
//!
//! A new family needs a line in `families!`, an implementation of that trait, and its names in
//! [`Kind::new`].

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::errors::run_long;
use super::logging;
use super::mixed::{Helper, compact};
use super::numbers::pairs;
use crate::families::mixed::Mixed;
use crate::families::mixed::compact::{Compact, Compacted};
use crate::families::oriented::{Oriented, Word};
use crate::families::webs::{Web, WebMonoid};
use crate::questions::batch::RowsView;
use crate::questions::{Family, Structure, Walker};
use crate::runtime::{Result, memory};
use crate::words::{Letter, Monoid};

/// Defines [`Kind`] and `with_monoid!`. `$d` is a dollar sign, for the inner macro's own use.
macro_rules! families {
    ($d:tt $($name:ident($monoid:ty),)*) => {
        /// A monoid of any family, with what it keeps.
        pub enum Kind {
            $($name(Structure<$monoid>),)*
        }

        $(impl InKind for $monoid {
            #[inline(always)]
            fn structure(kind: &Kind) -> Option<&Structure<Self>> {
                if let Kind::$name(structure) = kind { Some(structure) } else { None }
            }
        })*

        /// Evaluates `$work` with `$m` as the Rust monoid inside `$owner`, and `Own` as its type.
        macro_rules! with_monoid {
            ($d owner:expr, $d m:ident => $d work:expr) => {
                match &$d owner.kind {
                    $($d crate::python::families::Kind::$name(structure) => {
                        #[allow(dead_code)]
                        type Own = $monoid;
                        let $d m = structure.monoid();
                        $d work
                    })*
                }
            };
        }
        pub(super) use with_monoid;
    };
}

/// A family that [`Kind`] lists.
pub(crate) trait InKind: Family {
    /// `None` if the monoid is of another family.
    fn structure(kind: &Kind) -> Option<&Structure<Self>>;
}

families! { $
    Webs(crate::families::webs::WebMonoid),
    Oriented(crate::families::oriented::Oriented),
    Mixed(crate::families::mixed::compact::Compact),
}

impl Kind {
    /// The monoid that Python asks for by the name `family`. `graph` is its arrows, or for "mixed"
    /// its arrows, its edges and its completion, or for "drafts" a mixed monoid.
    pub fn new(py: Python, family: &str, n: u64, graph: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let given = || graph.ok_or_else(|| PyTypeError::new_err("the arrows must be pairs (i, j), not None"));
        let oriented = || {
            let arrows = pairs(given()?, "arrow")?;
            run_long(py, || Oriented::new(n, arrows))
        };
        Ok(match family {
            "linear" => Self::Webs(Structure::new(WebMonoid::linear(n)?)),
            "circular" => Self::Webs(Structure::new(WebMonoid::circular(n)?)),
            "kiselman" => Self::Oriented(Structure::new(run_long(py, || Oriented::kiselman(n))?)),
            "oriented" => Self::Oriented(Structure::new(oriented()?)),
            "oriented without shortcuts" => Self::Oriented(Structure::new(oriented()?.without_shortcuts())),
            "mixed" => {
                let (arrows, edges, complete): (Bound<PyAny>, Bound<PyAny>, Py<PyAny>) =
                    given()?.extract()?;
                let (arrows, edges) = (pairs(&arrows, "arrow")?, pairs(&edges, "edge")?);
                let monoid = run_long(py, || {
                    Mixed::with_completer(n, arrows, edges, Some(Helper::boxed(complete))).map(Compact::new)
                })?;
                if !monoid.words.has_normal_forms() {
                    logging::connect(py)?;
                }
                Self::Mixed(Structure::new(monoid))
            }
            "drafts" => {
                let exact = compact(given()?.cast()?)?;
                Self::Mixed(Structure::new(exact.drafts().unwrap_or_else(|| exact.clone())))
            }
            _ => return Err(PyTypeError::new_err(format!("unknown family {family:?}"))),
        })
    }
}

/// An element of any family.
#[derive(PartialEq, Eq, Hash)]
pub enum Value {
    Web(Web),
    Word(Word),
    Compacted(Compacted),
}

/// A walker of any family.
pub enum AnyWalker {
    Web(Walker<Web>),
    Word(Walker<Word>),
    Compacted(Walker<Compacted>),
}

/// Evaluates `$work` with `$w` as the Rust walker inside the [`AnyWalker`] at the place `$any`.
macro_rules! with_walker {
    ($any:expr, $w:ident => $work:expr) => {
        match &mut $any {
            $crate::python::families::AnyWalker::Web($w) => $work,
            $crate::python::families::AnyWalker::Word($w) => $work,
            $crate::python::families::AnyWalker::Compacted($w) => $work,
        }
    };
}
pub(super) use with_walker;

/// A form of element that Python can hold. What is unwrapped must belong to a monoid with this form.
pub trait Held: Sized {
    fn wrap(self) -> Value;
    fn unwrap(value: &Value) -> &Self;
    fn wrap_walker(walker: Walker<Self>) -> AnyWalker;
    fn walker(any: &mut AnyWalker) -> &mut Walker<Self>;
}

macro_rules! held {
    ($($form:ident)*) => {$(
        impl Held for $form {
            #[inline(always)]
            fn wrap(self) -> Value {
                Value::$form(self)
            }

            #[inline(always)]
            fn unwrap(value: &Value) -> &Self {
                let Value::$form(x) = value else { unreachable!("an element has its monoid's form") };
                x
            }

            fn wrap_walker(walker: Walker<Self>) -> AnyWalker {
                AnyWalker::$form(walker)
            }

            fn walker(any: &mut AnyWalker) -> &mut Walker<Self> {
                let AnyWalker::$form(walker) = any else { unreachable!("a walker has its monoid's form") };
                walker
            }
        }
    )*};
}
held!(Web Word Compacted);

/// What the bindings need from a family, beyond its mathematics.
pub(crate) trait PyFamily: Monoid<Element: Held> + InKind {
    /// At least the length of `x`.
    fn letters(&self, x: &Self::Element) -> usize;
    /// Refuses work on elements of that many `bytes`, unless there is room for a few copies of one, and for a few
    /// arrays over the generators. The algorithms allocate that much without asking.
    #[inline]
    fn afford_work(&self, bytes: usize) -> Result<()> {
        memory::afford("an element", (4.0 * bytes as f64).max(40.0 * f64::from(self.n())))
    }
    /// `x`, once [`Self::afford_work`] has allowed work on it.
    #[inline]
    fn afforded<'a>(&self, x: &'a Self::Element) -> Result<&'a Self::Element> {
        self.afford_work(self.bytes(x)).map(|()| x)
    }
    /// [`Self::afford_work`] for the elements of these `rows`.
    #[inline]
    fn afford_rows(&self, rows: RowsView) -> Result<()> {
        self.afford_work(size_of::<Letter>() * rows.width())
    }
    /// About how many steps even a short word may take.
    fn overhead(&self) -> usize {
        0
    }
    /// About how many steps a power takes.
    fn power_weight(&self) -> usize {
        usize::MAX
    }
    /// Whether two elements, or two of its [drafts](Monoid::drafts), are equal.
    fn are_equal(&self, x: &Self::Element, y: &Self::Element) -> Result<bool> {
        Ok(x == y)
    }
}

impl PyFamily for WebMonoid {
    fn letters(&self, x: &Web) -> usize {
        x.crossings_bound()
    }

    fn power_weight(&self) -> usize {
        32 * self.strands()
    }
}

impl PyFamily for Oriented {
    fn letters(&self, x: &Word) -> usize {
        x.letters().len()
    }
}

impl PyFamily for Compact {
    fn are_equal(&self, x: &Compacted, y: &Compacted) -> Result<bool> {
        match (x, y) {
            (Compacted::Word(x), Compacted::Word(y)) if x != y => self.words.equal(x.letters(), y.letters()),
            _ => Ok(x == y),
        }
    }

    fn overhead(&self) -> usize {
        if self.words.has_normal_forms() { 0 } else { 1 << 30 }
    }

    fn letters(&self, x: &Compacted) -> usize {
        x.len().try_into().unwrap_or(usize::MAX)
    }
}

//! The families of monoids, each with its own algorithms. A family uses only those that are listed before it.

pub(crate) mod webs;

pub(crate) mod oriented;

pub(crate) mod coxeter;

pub(crate) mod mixed;

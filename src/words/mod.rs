//! Words, in no particular monoid: letters, the traits that evaluate them, the parser and printer.

mod erased;
mod free;
mod labels;
mod letters;
mod monoid;
pub(crate) mod stepper;
pub mod text;

pub(crate) use erased::{AnyFree, Sink, read_padded};
pub use free::Free;
pub(crate) use labels::Labels;
pub(crate) use letters::Decoder;
pub use letters::{Letter, Numbering};
pub(crate) use letters::{content, renamed};
pub use monoid::{Monoid, Reader, Side};
pub(crate) use monoid::{Normalizer, decoder};

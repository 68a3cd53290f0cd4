//! The elements of a path or a cycle of edges as permutations, which is how `compact/` holds long ones.

mod line;
mod stepper;
mod sticky;
mod strands;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use line::Line;
pub(crate) use strands::Strands;
pub(crate) use window::Window;

//! A web drawn with straight lines: the drawing map δ, and its version on the cylinder (section 5).

use super::Diagram;
use crate::runtime::{Result, interrupt, refuse};
use crate::words::Letter;

/// Where two straight strands cross, exactly.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Crossing {
    /// The generator that it stands for.
    pub letter: Letter,
    /// The lower ends of the right and the left strand on the universal cover; the first is in
    /// the window 1, 2, ….
    pub strands: [i64; 2],
    /// The crossing's height between 0 and 1, as a numerator and a denominator.
    pub height: [i64; 2],
}

impl Diagram {
    /// The crossings of this web when its strands are straight, from the bottom up; at one height,
    /// in the order of their letters, which commute. Their letters are a word for the same web.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the diagram is twisted, or is no web.
    pub fn straight_crossings(&self) -> Result<Vec<Crossing>> {
        if self.twist != 0 || !self.is_web() {
            refuse!(
                Invalid,
                "only a web with no twist can be drawn with straight lines; disentangle the diagram first"
            );
        }
        let (ends, m) = (self.permutation(), self.monoid.strands() as i64);
        let end = |i: i64| ends[i.rem_euclid(m) as usize] + i - i.rem_euclid(m);
        let mut crossings = Vec::with_capacity(self.word.len());
        self.follow(|[i, j]| {
            let start = i.rem_euclid(m) + 1;
            let (letter, apart) = (self.word[crossings.len()], j - i);
            crossings.push(Crossing {
                letter,
                strands: [start, start + apart],
                height: [apart, apart + end(i) - end(j)],
            });
        });
        interrupt::tick(crossings.len())?;
        // Both parts of a height are below 2^31, as a diagram has few enough crossings.
        crossings.sort_by(|p, q| {
            (p.height[0] * q.height[1], p.letter).cmp(&(q.height[0] * p.height[1], q.letter))
        });
        Ok(crossings)
    }
}

//! The bigons and triangles of a diagram (section 4).

use rustc_hash::FxHashMap;

use super::Diagram;
use crate::runtime::{Result, interrupt, limits, refuse};

/// Two or three crossings, joined in pairs by arcs of distinct strands that meet nowhere else.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Face {
    /// Indices into the word, from the bottom up.
    pub crossings: Vec<usize>,
    /// The strands, by their lower ends from 1, in order.
    pub strands: Vec<u32>,
    /// No other strand crosses its sides.
    pub minimal: bool,
    /// Whether the face's boundary bounds a disc, rather than going round the cylinder.
    pub contractible: bool,
}

/// Which strands meet where.
struct Meetings {
    /// For each crossing its two strands; how many crossings each had before; and by how many
    /// turns the second one's lift is ahead of the first one's.
    crossings: Vec<([u32; 2], [usize; 2], i64)>,
    /// The crossings of each pair of strands, the lesser first, from the bottom up.
    of_pair: FxHashMap<[u32; 2], Vec<usize>>,
    /// The strands that each strand meets.
    partners: Vec<Vec<u32>>,
}

impl Meetings {
    fn new(diagram: &Diagram) -> Result<Self> {
        let m = diagram.monoid.strands();
        let (mut crossings, mut passed) = (Vec::new(), vec![0; m]);
        diagram.follow(|lifts| {
            let strands = lifts.map(|lift| lift.rem_euclid(m as i64) as u32);
            let turns = lifts[1].div_euclid(m as i64) - lifts[0].div_euclid(m as i64);
            crossings.push((strands, strands.map(|s| passed[s as usize]), turns));
            strands.iter().for_each(|&s| passed[s as usize] += 1);
        });
        let (mut of_pair, mut partners) = (FxHashMap::<_, Vec<_>>::default(), vec![Vec::new(); m]);
        for (i, &([p, q], ..)) in crossings.iter().enumerate() {
            interrupt::tick(16)?;
            let list = of_pair.entry([p.min(q), p.max(q)]).or_default();
            if list.is_empty() {
                partners[p as usize].push(q);
                partners[q as usize].push(p);
            }
            list.push(i);
        }
        Ok(Self { crossings, of_pair, partners })
    }

    /// The crossings of `p` and `q` up to the crossing `i`, and those above it.
    fn around(&self, p: u32, q: u32, i: usize) -> (&[usize], &[usize]) {
        let list = self.of_pair.get(&[p.min(q), p.max(q)]).map_or(&[][..], Vec::as_slice);
        list.split_at(list.partition_point(|&j| j <= i))
    }

    /// Adds the face whose side along `strands[k]` runs from `corners[k]` to the next corner.
    fn add(&self, faces: &mut Vec<Face>, corners: &[usize], strands: &[u32]) -> Result<()> {
        if faces.len() == limits::FACES {
            refuse!(
                Limit,
                "the diagram has more than {} of them; disentangle() does not need the list",
                limits::FACES
            );
        }
        let (mut minimal, mut turns) = (true, 0);
        for (k, &strand) in strands.iter().enumerate() {
            let [(from, ahead), (to, _)] = [k, (k + 1) % corners.len()].map(|k| {
                let (pair, passed, turns) = self.crossings[corners[k]];
                if pair[0] == strand { (passed[0], turns) } else { (passed[1], -turns) }
            });
            minimal &= from.abs_diff(to) == 1;
            turns += ahead;
        }
        let mut face = Face {
            crossings: corners.into(),
            strands: strands.iter().map(|s| s + 1).collect(),
            minimal,
            contractible: turns == 0,
        };
        face.crossings.sort_unstable();
        face.strands.sort_unstable();
        faces.push(face);
        Ok(())
    }
}

impl Diagram {
    /// Every two successive crossings of one pair of strands, from the bottom up.
    ///
    /// # Errors
    ///
    /// `Error::Limit` past [`limits::FACES`].
    pub fn bigons(&self) -> Result<Vec<Face>> {
        let (meetings, mut faces) = (Meetings::new(self)?, Vec::new());
        for (i, &([p, q], ..)) in meetings.crossings.iter().enumerate() {
            interrupt::tick(16)?;
            if let Some(&j) = meetings.around(p, q, i).1.first() {
                meetings.add(&mut faces, &[i, j], &[p, q])?;
            }
        }
        Ok(faces)
    }

    /// Every triangle, from the bottom up. O(crossings × strands × log).
    ///
    /// # Errors
    ///
    /// `Error::Limit` past [`limits::FACES`].
    pub fn triangles(&self) -> Result<Vec<Face>> {
        let (meetings, mut faces) = (Meetings::new(self)?, Vec::new());
        for (middle, &([s, t], ..)) in meetings.crossings.iter().enumerate() {
            let thirds =
                [s, t].map(|s| &meetings.partners[s as usize]).into_iter().min_by_key(|list| list.len());
            for &p in thirds.into_iter().flatten().filter(|&&p| p != s && p != t) {
                interrupt::tick(16)?;
                // The side along p spans the triangle. It leaves q at the bottom and meets r at the top.
                for (q, r) in [(s, t), (t, s)] {
                    let (below, above) = (meetings.around(p, q, middle).0, meetings.around(p, r, middle).1);
                    if let (Some(&bottom), Some(&top)) = (below.last(), above.first()) {
                        meetings.add(&mut faces, &[bottom, middle, top], &[q, r, p])?;
                    }
                }
            }
        }
        faces.sort_unstable_by(|a, b| a.crossings.cmp(&b.crossings));
        Ok(faces)
    }
}

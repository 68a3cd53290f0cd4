//! The product of a letter a with a node X: the node of all words equal to some a x with x in X.
//! Every node here is *closed*, which means that it is a union of classes.
//!
//! The product is held as some elements with all their left divisors, its *members*. Each member has a
//! *label*: a node of words that may follow the member. At first a has the label X. The sides of a
//! relation, read from a member, either all stay among the members and agree, or each leave at some member
//! q with letters r unread, and go on in q's label to a node. If the nodes that the sides reach differ,
//! each side must gain their union Y. So q's label gains the product r Y, if r Y is known or has words
//! short enough to make the recursion end. Otherwise q times the first letter of r becomes a member, and
//! the sides are read again. Each word that is gained equals a word that was there before. When nothing
//! changes the language is closed, so it is the product.
//!
//! The recursion is as deep as the word is long, so it runs on an explicit stack, and can pause.

use super::Meter;
use super::cayley::{Cayley, Pairs};
use super::closure::{Bond, Stage};
use super::nodes::{DEAD, ITSELF, Node, Nodes};
use crate::runtime::{Result, bits, memory};

const WHAT: &str = "the automaton of a word";

/// The bit that marks the target of a letter as the index of a member. Without the bit, a target is a node.
const MEMBER: u32 = 1 << 31;
/// Stands in `Products::places` for an element that is not a member.
const NOWHERE: u32 = u32::MAX;

/// A product a X recurses into a product r Y only if r Y has a word at least this many letters shorter than
/// the shortest word of X. A margin of 0 would be enough for the recursion to end. A larger margin makes
/// more members and fewer calls, which is a little quicker.
const MARGIN: usize = 1;

/// An element that takes part in a product under way, with its label: the node of words that may follow it.
#[derive(Clone, Copy)]
struct Member {
    element: u32,
    label: Node,
    /// The element's entry in `Products::places` before it joined this product. The entry is restored when
    /// the product is done.
    outer: u32,
    /// The pairs of letters whose relations must be read again from this member.
    unchecked: Pairs,
}

/// A product of `letter` with `factor` that is under way: one frame of the recursion.
#[derive(Clone, Copy)]
struct Call {
    letter: usize,
    factor: Node,
    /// The index of the product's first member. Its other members follow, each after its divisors.
    first: usize,
    /// No member of the product before this index has `unchecked` relations.
    checked: usize,
}

/// Why a relation cannot be mended yet.
enum Need {
    Product(usize, Node),
    Table(Stage),
}

/// Computes products of letters with nodes. It holds the nodes, and the stack of products under way.
pub(super) struct Products {
    n: usize,
    pub nodes: Nodes,
    cayley: Cayley,
    calls: Vec<Call>,
    members: Vec<Member>,
    /// For each member and letter, the member that the letter leads to, marked with [`MEMBER`], or else the
    /// child of the member's label for that letter.
    rows: Vec<u32>,
    /// For each element, the index of the last member that stands for it, or [`NOWHERE`].
    places: Vec<u32>,
    gains: Vec<(u32, Node)>,
    joining: Vec<u32>,
}

impl Products {
    pub fn new(n: usize, cayley: Cayley) -> Self {
        let (calls, members, rows, places, gains, joining) = Default::default();
        Self { n, nodes: Nodes::new(n), cayley, calls, members, rows, places, gains, joining }
    }

    /// The memory in use, as a number of rows: one for each node and each member.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.members.len()
    }

    pub fn is_idle(&self) -> bool {
        self.calls.is_empty()
    }

    /// Works on the product of the letter at index `a` with `x`, until the meter reaches `until`. After
    /// [`Stage::Closed`], [`Nodes::product`] has the result. A paused product is resumed if the next call
    /// asks for the same product, and is dropped otherwise.
    pub fn run(&mut self, (a, x): (usize, Node), meter: &mut Meter, until: u64, most: Room) -> Result<Stage> {
        if self.calls.first().is_some_and(|call| (call.letter, call.factor) != (a, x)) {
            self.members.drain(..).for_each(|member| self.places[member.element as usize] = NOWHERE);
            self.calls.clear();
            self.rows.clear();
        }
        if self.is_idle() && *self.nodes.product(a, x) == DEAD {
            self.call(a, x)?;
        }
        let mut need = Some(Need::Table(Stage::Paused));
        while !self.is_idle() {
            match need {
                Some(Need::Table(Stage::Paused)) => match self.cayley.close(meter, until, most.states)? {
                    Stage::Closed => {}
                    stage => return Ok(stage),
                },
                Some(Need::Table(stage)) => return Ok(stage),
                Some(Need::Product(a, x)) => self.call(a, x)?,
                None => {}
            }
            if self.size() > most.rows {
                return Ok(Stage::Full);
            }
            if meter.steps >= until {
                return Ok(Stage::Paused);
            }
            need = self.advance(meter)?;
        }
        Ok(Stage::Closed)
    }

    fn call(&mut self, letter: usize, factor: Node) -> Result<()> {
        let first = self.members.len();
        memory::push(WHAT, &mut self.calls, Call { letter, factor, first, checked: first })
    }

    fn top(&mut self) -> &mut Call {
        self.calls.last_mut().expect("a product is under way")
    }

    /// Works on the innermost product for a while.
    fn advance(&mut self, meter: &mut Meter) -> Result<Option<Need>> {
        let Call { letter, factor, first, .. } = *self.top();
        if self.members.len() == first {
            match self.cayley.times(0, letter)? {
                Ok(element) => self.include(element, meter)?,
                Err(stage) => return Ok(Some(Need::Table(stage))),
            }
            self.gain(self.members.len() as u32 - 1, factor, meter)?;
        }
        for _ in 0..1024 {
            let start = self.top().checked;
            let Some(skipped) = self.members[start..].iter().position(|member| member.unchecked != 0) else {
                return self.finish(meter).map(|()| None);
            };
            let p = start + skipped;
            self.top().checked = p;
            let pairs = std::mem::take(&mut self.members[p].unchecked);
            meter.add(1 + skipped / 16 + self.cayley.pairs.len() / 4, self.size())?;
            for bit in bits(pairs) {
                for k in (bit..self.cayley.pairs.len()).step_by(64) {
                    let ends = self.ends(p as u32 | MEMBER, self.cayley.pairs[k]);
                    if (ends[0] != ends[1] || ends[1] != ends[2])
                        && let Some(need) = self.mend(p as u32, k, ends, meter)?
                    {
                        self.members[p].unchecked |= pairs >> bit << bit;
                        return Ok(Some(need));
                    }
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn step(&self, from: u32, a: usize) -> u32 {
        let rows = if from & MEMBER == 0 { self.nodes.rows() } else { &self.rows };
        rows[(from & !MEMBER) as usize * self.n + a]
    }

    /// Where the sides of the relations of a and b lead from `from`: a b a, b a b and a b for an arrow. If
    /// the `bond` has only two sides, the second is repeated.
    #[inline(always)]
    fn ends(&self, from: u32, (a, b, bond): (usize, usize, Bond)) -> [u32; 3] {
        let (ab, ba) = (self.step(self.step(from, a), b), self.step(self.step(from, b), a));
        if bond == Bond::None {
            return [ab, ba, ba];
        }
        let (aba, bab) = (self.step(ab, a), self.step(ba, b));
        [aba, bab, if bond == Bond::Edge { bab } else { ab }]
    }

    /// Lets each side of the relations of pair `k`, read from member `p`, gain the words that may follow
    /// the other sides. Returns what is needed first, if the relations cannot be mended yet.
    fn mend(&mut self, p: u32, k: usize, ends: [Node; 3], meter: &mut Meter) -> Result<Option<Need>> {
        debug_assert!(ends.iter().all(|end| end & MEMBER == 0), "the members have all their divisors");
        let (a, b, bond) = self.cayley.pairs[k];
        let sides: &[&[usize]] = match bond {
            Bond::None => &[&[a, b], &[b, a]],
            Bond::Edge => &[&[a, b, a], &[b, a, b]],
            _ => &[&[a, b, a], &[b, a, b], &[a, b]],
        };
        let all = self.nodes.unite(ends[0], ends[1], meter)?;
        let all = self.nodes.unite(all, ends[2], meter)?;
        let factor = self.top().factor;
        let (own, bound) = (self.nodes.shortest(all) as usize, self.nodes.shortest(factor) as usize);
        for (&side, _) in sides.iter().zip(ends).filter(|&(_, end)| end != all) {
            let (mut exit, mut unread) = (p, side);
            while let next @ MEMBER.. = self.step(exit | MEMBER, unread[0]) {
                (exit, unread) = (next & !MEMBER, &unread[1..]);
            }
            match self.known_product(unread, all) {
                Ok(words) => self.gain(exit, words, meter)?,
                Err(need) if own + unread.len() + MARGIN <= bound => return Ok(Some(need)),
                Err(_) => {
                    return match self.cayley.times(self.members[exit as usize].element, unread[0])? {
                        Ok(element) => self.include(element, meter).map(|()| None),
                        Err(stage) => Ok(Some(Need::Table(stage))),
                    };
                }
            }
        }
        Ok(None)
    }

    /// The product of `letters` with `x`, or else the first product of a letter and a node on the way that
    /// is unknown.
    fn known_product(&mut self, letters: &[usize], x: Node) -> std::result::Result<Node, Need> {
        letters.iter().rev().try_fold(x, |x, &a| match *self.nodes.product(a, x) {
            DEAD => Err(Need::Product(a, x)),
            product => Ok(product),
        })
    }

    /// Adds `words` to the label of member `p`. Where a letter leads from `p` to a member, that member
    /// gains in turn what follows the letter in `words`.
    fn gain(&mut self, p: u32, words: Node, meter: &mut Meter) -> Result<()> {
        self.gains.push((p, words));
        self.spread(meter)
    }

    fn spread(&mut self, meter: &mut Meter) -> Result<()> {
        while let Some((p, words)) = self.gains.pop() {
            let before = self.members[p as usize].label;
            let label = self.nodes.unite(before, words, meter)?;
            if label == before {
                continue;
            }
            self.members[p as usize].label = label;
            let (row, mut changed) = (&mut self.rows[p as usize * self.n..][..self.n], 0);
            let children = self.nodes.row(before).iter().zip(self.nodes.row(label));
            for ((next, (&old, &child)), &pairs) in row.iter_mut().zip(children).zip(&self.cayley.touching) {
                if old == child {
                } else if *next & MEMBER == 0 {
                    (*next, changed) = (child, changed | pairs);
                } else {
                    self.gains.push((*next & !MEMBER, child));
                }
            }
            self.recheck(p, changed);
            meter.add(1 + self.n / 4, self.size())?;
        }
        Ok(())
    }

    /// Marks the `pairs` as unchecked at member `p`, and at each member from which their relations can
    /// reach `p`.
    #[inline]
    fn recheck(&mut self, p: u32, pairs: Pairs) {
        if pairs == 0 {
            return;
        }
        let mut least = p;
        self.members[p as usize].unchecked |= pairs;
        for &(element, through) in self.cayley.near(self.members[p as usize].element) {
            let q = self.places[element as usize];
            self.members[q as usize].unchecked |= pairs & through;
            least = least.min(q);
        }
        let call = self.top();
        call.checked = call.checked.min(least as usize);
    }

    /// Makes `element` and its left divisors members of the innermost product, with `element` last.
    fn include(&mut self, element: u32, meter: &mut Meter) -> Result<()> {
        let first = self.top().first as u32;
        if self.places.len() < self.cayley.len() {
            memory::reserve(WHAT, &mut self.places, self.cayley.len())?;
            self.places.resize(self.cayley.len(), NOWHERE);
        }
        let is_new = |places: &[u32], q: u32| !(first..NOWHERE).contains(&places[q as usize]);
        debug_assert!(is_new(&self.places, element), "a side that leaves the members stays outside");
        self.joining.push(element);
        while let Some(&element) = self.joining.last() {
            let sources = self.cayley.sources(element);
            if let Some(&(q, _)) = sources.iter().find(|&&(q, _)| q != element && is_new(&self.places, q)) {
                self.joining.push(q);
                continue;
            }
            self.joining.pop();
            let p = self.members.len() as u32;
            let outer = std::mem::replace(&mut self.places[element as usize], p);
            memory::push(WHAT, &mut self.members, Member { element, label: DEAD, outer, unchecked: 0 })?;
            memory::reserve(WHAT, &mut self.rows, self.n)?;
            self.rows.extend((0..self.n).map(|_| DEAD));
            for &(q, a) in sources {
                let next = &mut self.rows[self.places[q as usize] as usize * self.n + a as usize];
                let words = std::mem::replace(next, p | MEMBER);
                self.gains.extend((words != DEAD).then_some((p, words)));
            }
            // All pairs are marked, so the relation that asked for the element is read again too.
            self.recheck(p, Pairs::MAX >> 64usize.saturating_sub(self.cayley.pairs.len()).min(63));
            meter.add(2 + self.n / 2, self.size())?;
        }
        self.spread(meter)
    }

    /// Makes the nodes of the innermost product, from its last member back to its first.
    fn finish(&mut self, meter: &mut Meter) -> Result<()> {
        let Call { letter, factor, first, .. } = self.calls.pop().expect("a product is under way");
        for p in (first..self.members.len()).rev() {
            let Member { element, label, outer, .. } = self.members[p];
            self.places[element as usize] = outer;
            self.members[p].label = ITSELF;
            let row = &mut self.rows[p * self.n..][..self.n];
            for next in row.iter_mut().filter(|next| **next & MEMBER != 0) {
                *next = self.members[(*next & !MEMBER) as usize].label;
            }
            self.members[p].label = self.nodes.make(row, self.nodes.shortest(label) == 0)?;
            meter.add(1 + self.n / 4, self.size())?;
        }
        *self.nodes.product(letter, factor) = self.members[first].label;
        self.members.truncate(first);
        self.rows.truncate(first * self.n);
        Ok(())
    }
}

/// The most memory that the search for a class may use.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// The most states in the search's part of the Cayley graph.
    pub states: usize,
    /// The most nodes and members together.
    pub rows: usize,
}

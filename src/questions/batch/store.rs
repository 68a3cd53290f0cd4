//! The two forms in which the rows of an array are held, and what needs neither a family nor a table.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::arrays::{Packed, Rows, TASK};
use crate::kernels::{Integer, Integers, pages};
use crate::runtime::{Result, interrupt, refuse};
use crate::tables::CayleyTable;

pub(crate) type Shape = SmallVec<[usize; 4]>;

/// Unsigned integers, in whichever type the monoid needs.
pub(crate) enum Cells {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
}

impl<C: Integer> From<Vec<C>> for Cells {
    fn from(cells: Vec<C>) -> Self {
        match size_of::<C>() {
            1 => Self::U8(bytemuck::cast_vec(cells)),
            2 => Self::U16(bytemuck::cast_vec(cells)),
            _ => Self::U32(bytemuck::cast_vec(cells)),
        }
    }
}

impl Cells {
    pub fn integers(&self) -> Integers<'_> {
        match self {
            Self::U8(cells) => cells[..].into(),
            Self::U16(cells) => cells[..].into(),
            Self::U32(cells) => cells[..].into(),
        }
    }
}

/// Rows that are owned: indices in the monoid's table, or the family's own packed rows.
pub(crate) enum OwnedRows {
    Indices(Arc<CayleyTable>, Vec<u32>),
    Packed { cells: Cells, numbers: Vec<i64>, width: usize },
}

/// Rows that are borrowed.
#[derive(Clone, Copy)]
pub(crate) enum RowsView<'a> {
    Indices(&'a Arc<CayleyTable>, &'a [u32]),
    Packed { cells: Integers<'a>, numbers: &'a [i64], width: usize },
}

impl<C: Integer> From<Packed<C>> for OwnedRows {
    fn from(Packed { cells, numbers, width }: Packed<C>) -> Self {
        Self::Packed { cells: cells.into(), numbers, width }
    }
}

impl OwnedRows {
    pub fn view(&self) -> RowsView<'_> {
        match self {
            Self::Indices(table, indices) => RowsView::Indices(table, indices),
            Self::Packed { cells, numbers, width } => {
                RowsView::Packed { cells: cells.integers(), numbers, width: *width }
            }
        }
    }
}

/// Evaluates `$work` with `$c` as the type of the cells of the monoid `$m`, whose type is `M`.
macro_rules! with_cells {
    ($m:expr, $c:ident => $work:expr) => {{
        fn of<M: $crate::arrays::Packing>(monoid: &M) -> usize {
            monoid.greatest_cell()
        }
        match of($m) {
            ..=0xff => {
                type $c<M> = <M as $crate::questions::batch::store::CellTypes>::Small;
                $work
            }
            0x100..=0xffff => {
                type $c<M> = <M as $crate::arrays::Packing>::Medium;
                $work
            }
            _ => {
                type $c<M> = <M as $crate::questions::batch::store::CellTypes>::Large;
                $work
            }
        }
    }};
}
pub(super) use with_cells;

/// An alias inside a generic function cannot name that function's parameter, so each type of cell is
/// made to depend on the monoid's type, as [`Packing::Medium`](crate::arrays::Packing::Medium) does.
pub(super) trait CellTypes {
    type Small;
    type Large;
}

impl<M> CellTypes for M {
    type Small = u8;
    type Large = u32;
}

impl<'a> RowsView<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Indices(_, indices) => indices.len(),
            Self::Packed { numbers, .. } => numbers.len(),
        }
    }

    /// The cells of a packed row. An index has none.
    pub fn width(self) -> usize {
        if let Self::Packed { width, .. } = self { width } else { 0 }
    }

    pub fn table(self) -> Option<&'a Arc<CayleyTable>> {
        if let Self::Indices(table, _) = self { Some(table) } else { None }
    }

    /// The rows must be packed, in cells of this type.
    pub(super) fn rows<C: Integer>(self) -> Rows<'a, C> {
        let Self::Packed { cells, numbers, width } = self else { unreachable!("the rows are packed") };
        Rows { cells: C::stored(cells).expect("a monoid has one type of cell"), numbers, width }
    }

    /// New rows of the same form, by the same move of each part of the storage.
    fn rebuilt(self, moved: impl Move) -> Result<OwnedRows> {
        Ok(match self {
            Self::Indices(table, indices) => OwnedRows::Indices(table.clone(), moved.apply(indices, 1)?),
            Self::Packed { cells, numbers, width } => {
                let cells = match cells {
                    Integers::U8(cells) => moved.apply(cells, width)?.into(),
                    Integers::U16(cells) => moved.apply(cells, width)?.into(),
                    Integers::U32(cells) => moved.apply(cells, width)?.into(),
                    _ => unreachable!("cells are unsigned, and have at most 32 bits"),
                };
                OwnedRows::Packed { cells, numbers: moved.apply(numbers, 1)?, width }
            }
        })
    }

    pub fn part(self, rows: Range<usize>) -> Self {
        match self {
            Self::Indices(table, indices) => Self::Indices(table, &indices[rows]),
            Self::Packed { cells, numbers, width } => Self::Packed {
                cells: cells.part(rows.start * width..rows.end * width),
                numbers: &numbers[rows],
                width,
            },
        }
    }

    pub fn copied(self) -> Result<OwnedRows> {
        self.spread(&[self.len()], &[self.len()])
    }

    /// The rows at these `positions`.
    pub fn gathered(self, positions: &[i64]) -> Result<OwnedRows> {
        self.rebuilt(Gather(positions))
    }

    /// The rows of an array of the shape `from`, repeated as NumPy does to fill the shape `to`.
    pub(super) fn spread(self, from: &[usize], to: &[usize]) -> Result<OwnedRows> {
        self.rebuilt(Spread { from, to })
    }
}

/// A way to move rows, whatever they are made of.
trait Move {
    fn apply<T: Copy>(&self, items: &[T], width: usize) -> Result<Vec<T>>;
}

struct Gather<'a>(&'a [i64]);

impl Move for Gather<'_> {
    fn apply<T: Copy>(&self, items: &[T], width: usize) -> Result<Vec<T>> {
        let mut moved = pages::room("the array", self.0.len().saturating_mul(width))?;
        for positions in self.0.chunks(TASK.div_ceil(width)) {
            interrupt::tick(positions.len() * (2 + width / 16))?;
            if width == 1 {
                moved.extend(positions.iter().map(|&position| items[position as usize]));
            } else {
                // Neighbours are copied together.
                for run in positions.chunk_by(|i, j| i + 1 == *j) {
                    moved.extend_from_slice(&items[run[0] as usize * width..][..run.len() * width]);
                }
            }
        }
        Ok(moved)
    }
}

struct Spread<'a> {
    from: &'a [usize],
    to: &'a [usize],
}

impl Move for Spread<'_> {
    fn apply<T: Copy>(&self, items: &[T], width: usize) -> Result<Vec<T>> {
        let mut moved = pages::room("the array", size(self.to)?.saturating_mul(width))?;
        if !self.to.contains(&0) {
            self.onto(items, &mut moved)?;
        }
        Ok(moved)
    }
}

impl Spread<'_> {
    fn onto<T: Copy>(&self, items: &[T], moved: &mut Vec<T>) -> Result<()> {
        let Some((&count, to)) = self.to.split_first().filter(|_| self.from != self.to) else {
            moved.extend_from_slice(items);
            return interrupt::tick(1 + items.len() / 16);
        };
        let has_axis = self.from.len() == self.to.len();
        let inner = Spread { from: &self.from[usize::from(has_axis)..], to };
        if has_axis && self.from[0] == count {
            return items.chunks(items.len() / count).try_for_each(|part| inner.onto(part, moved));
        }
        let start = moved.len();
        inner.onto(items, moved)?;
        // What has been written so far is copied whole, so a short part needs few copies.
        let end = start + count * (moved.len() - start);
        while moved.len() < end {
            let more = (moved.len() - start).min(end - moved.len());
            interrupt::tick(1 + more / 16)?;
            moved.extend_from_within(start..start + more);
        }
        Ok(())
    }
}

/// The number of rows of an array of this shape.
pub(crate) fn size(shape: &[usize]) -> Result<usize> {
    let product = shape.iter().try_fold(1usize, |product, &length| product.checked_mul(length));
    let Some(size) = product.or(shape.contains(&0).then_some(0)) else {
        refuse!(Limit, "an array of the shape {} would not fit in any memory", shown(shape));
    };
    Ok(size)
}

/// As Python writes the tuple.
fn shown(shape: &[usize]) -> String {
    let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", lengths.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// The shape of an operation on arrays of these two shapes.
pub(crate) fn broadcast(x: &[usize], y: &[usize]) -> Result<Shape> {
    let (longer, shorter) = if x.len() >= y.len() { (x, y) } else { (y, x) };
    let mut shape = Shape::from_slice(longer);
    for (length, &other) in shape.iter_mut().rev().zip(shorter.iter().rev()) {
        if *length == 1 {
            *length = other;
        } else if other != 1 && other != *length {
            refuse!(
                Invalid,
                "shape mismatch: arrays of the shapes {} and {} cannot be broadcast",
                shown(x),
                shown(y)
            );
        }
    }
    size(&shape).map(|_| shape)
}

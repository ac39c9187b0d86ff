//! Controlled rounding (Cox, 1987): rounds each cell of a table of fractions to 0 or 1, and keeps
//! the sum of every row and column, all of which are whole.
//!
//! A cell is *open* while it is neither 0 nor 1. Open cells link their rows and columns. Around a
//! cycle of links, raising and lowering the cells in turn changes no sum. The cycle is shifted
//! until a cell is whole, by `up` in one direction or by `down` in the other, and the first has the
//! chance `down / (up + down)`. So no cell's mean changes, and it ends as 1 with a chance equal to
//! its fraction.
//!
//! Cells are opened one at a time, and a cycle is shifted as soon as it forms. The links are thus
//! always a forest, and a new link closes at most one cycle. A row or column with a whole sum can't
//! have just one open cell, so none is a leaf. Fewer rows than columns are therefore ever left
//! open, and after the last row none is.

use super::shares::Whole;
use crate::Result;
use crate::memory::{Reserved, gathered, reserved};
use crate::uniform::Indexer;

/// The open cells, as a forest. A column and a row are each a node.
pub struct Table<'a, N> {
    /// The columns, and then room for rows.
    nodes: Vec<Node<N>>,
    columns: usize,
    /// The denominator of the fractions.
    one: &'a N,
    path: Vec<usize>,
}

#[derive(Clone, Default)]
struct Node<N> {
    parent: Option<usize>,
    /// The open cell that links it to its parent.
    cell: N,
    /// For a row: how many of its cells are open, and its group.
    open: u32,
    group: Option<u32>,
}

impl<'a, N: Whole> Table<'a, N> {
    pub fn new(columns: usize, one: &'a N) -> Result<Self> {
        Ok(Self {
            nodes: gathered((0..2 * columns).map(|_| Node::default()))?,
            columns,
            one,
            path: reserved(2 * columns as u64)?,
        })
    }

    /// Opens a row's cells in the `order` of their columns, which counts from 1. `raised` is called
    /// with the group and the zero-based column of each cell that becomes 1, in this row or an
    /// earlier.
    pub fn add_row(
        &mut self,
        group: Option<u32>,
        order: &[u32],
        fractions: &[N],
        indexer: &mut Indexer,
        mut raised: impl FnMut(u32, u32),
    ) -> Result<()> {
        let is_free = |&row: &usize| self.nodes[row].open == 0;
        let row = (self.columns..self.nodes.len()).find(is_free);
        let row = row.expect("fewer rows than columns are open");
        self.nodes[row].group = group;
        for column in order.iter().map(|&column| column as usize - 1) {
            let mut cell = fractions[column].clone();
            if cell == N::default() {
                continue;
            }
            self.nodes[row].open += 1;
            self.make_root(row);
            if self.trace(column) == row {
                self.shift(&mut cell, indexer)?;
                for turn in 0..self.path.len() {
                    self.close_if_whole(self.path[turn], &mut raised);
                }
            }
            indexer.host().tick(1 + self.path.len())?;
            // If this closes a cycle, a cell of it has become whole and is closed again.
            (self.nodes[row].parent, self.nodes[row].cell) = (Some(column), cell);
            self.close_if_whole(row, &mut raised);
        }
        Ok(())
    }

    /// Reverses the links from `node` to its root.
    fn make_root(&mut self, mut node: usize) {
        let (mut child, mut cell) = (None, N::default());
        loop {
            let here = &mut self.nodes[node];
            std::mem::swap(&mut here.cell, &mut cell);
            match std::mem::replace(&mut here.parent, child) {
                Some(parent) => (child, node) = (Some(node), parent),
                None => return,
            }
        }
    }

    /// Returns the root of `node`'s tree, and sets `path` to the nodes from `node` up to, but not
    /// including, that root.
    fn trace(&mut self, mut node: usize) -> usize {
        self.path.clear();
        while let Some(parent) = self.nodes[node].parent {
            self.path.put(node);
            node = parent;
        }
        node
    }

    /// Shifts the cycle of a new `cell` and the path. The path starts in that cell's column, so its
    /// cells at odd places move as the new one does, and the others against it.
    fn shift(&mut self, cell: &mut N, indexer: &mut Indexer) -> Result<()> {
        let (mut up, mut down) = (self.one.clone() - cell, cell.clone());
        for (place, &node) in self.path.iter().enumerate() {
            let (rise, fall) = match place % 2 {
                1 => (&mut up, &mut down),
                _ => (&mut down, &mut up),
            };
            let cell = &self.nodes[node].cell;
            *rise = (self.one.clone() - cell).min(std::mem::take(rise));
            *fall = cell.clone().min(std::mem::take(fall));
        }
        let rises = toss(down.clone(), up.clone() + &down, indexer)?;
        let step = if rises { &up } else { &down };
        let shift = |cell: &mut N, rises: bool| match rises {
            true => *cell += step,
            false => *cell -= step,
        };
        shift(cell, rises);
        for (place, &node) in self.path.iter().enumerate() {
            shift(&mut self.nodes[node].cell, rises == (place % 2 == 1));
        }
        Ok(())
    }

    /// Cuts the link from `node` to its parent, if that cell is 0 or 1.
    fn close_if_whole(&mut self, node: usize, raised: &mut impl FnMut(u32, u32)) {
        let here = &mut self.nodes[node];
        let is_one = here.cell == *self.one;
        let Some(parent) = here.parent.take_if(|_| is_one || here.cell == N::default()) else {
            return;
        };
        let (column, row) = (node.min(parent), &mut self.nodes[node.max(parent)]);
        row.open -= 1;
        if let (true, Some(group)) = (is_one, row.group) {
            raised(group, column as u32);
        }
    }
}

/// A coin of chance `part / whole`. It reads the digits that `Digits::toss` would, but its numbers
/// never outgrow `whole` by more than a digit.
fn toss<N: Whole>(mut part: N, whole: N, indexer: &mut Indexer) -> Result<bool> {
    loop {
        let digit = indexer.one(1 << indexer.digit_bits)? as u32 - 1;
        let (scaled, low) = (
            part * N::from(1 << indexer.digit_bits),
            whole.clone() * N::from(digit),
        );
        if scaled <= low {
            return Ok(false);
        }
        part = scaled - &low;
        if part >= whole {
            return Ok(true);
        }
    }
}

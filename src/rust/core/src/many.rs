//! Many samples in turn, each a column of a matrix. The draws are those of a loop over single
//! samples.

use crate::memory::Scratch;
use crate::uniform::Indexer;
use crate::weighted::{Plan, ROWS, Sampler, draw_from_rows};
use crate::{Algorithm, Error, Result, Value, Weight};

/// `times` samples of `size` draws. Each method's `out` must have `size * times` elements.
#[derive(Clone, Copy)]
pub struct Samples {
    pub size: usize,
    pub times: usize,
    pub replace: bool,
}

impl Samples {
    /// Whether the samples together are one long sample with replacement.
    fn are_independent_draws(self) -> bool {
        self.replace || self.size < 2
    }

    /// Calls `draw` for each sample from number `first` on, with its part of `out`.
    fn for_each<V>(
        self,
        first: usize,
        indexer: &mut Indexer,
        out: &mut [V],
        mut draw: impl FnMut(&mut Indexer, usize, &mut [V]) -> Result<()>,
    ) -> Result<()> {
        (first..self.times).try_for_each(|turn| {
            indexer.host().tick(1)?;
            draw(indexer, turn, &mut out[turn * self.size..][..self.size])
        })
    }

    pub fn uniform<V: Value>(self, n: u64, indexer: &mut Indexer, out: &mut [V]) -> Result<()> {
        // Without replacement, a peer may shuffle all the items even for a sample of 0 or 1.
        if self.replace || (self.are_independent_draws() && indexer.algorithm() == Algorithm::Own) {
            return indexer.fill(n, out);
        }
        self.for_each(0, indexer, out, |indexer, _, out| {
            indexer.sample(n, false, out)
        })
    }

    /// With one set of weights, which is prepared once.
    pub fn weighted<W: Weight>(
        self,
        weights: &[W],
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        let host = indexer.host();
        if self.are_independent_draws() || out.is_empty() {
            return Plan::new(weights, out.len(), true, host)?.sample(indexer, out);
        }
        let sampler = Sampler::new(weights, out.len(), host)?;
        self.for_each(0, indexer, out, |indexer, _, out| {
            Plan::prepared(&sampler, weights, self.size, false)?.sample(indexer, out)
        })
    }

    /// With a row of `n` weights for each sample, in a matrix that is stored by columns. A bad
    /// weight's position is within that matrix.
    pub fn weighted_by_row<W: Weight>(
        self,
        matrix: &[W],
        n: usize,
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        let (host, mut room) = (indexer.host(), Scratch::default());
        let weights = room.take(n)?;
        let mut dealt = 0;
        while self.are_independent_draws() && dealt + ROWS <= self.times {
            let cells = |column: usize| &matrix[column * self.times + dealt..];
            let column = |column| cells(column).first_chunk().expect("the rows were counted");
            let draws = &mut out[dealt * self.size..][..ROWS * self.size];
            if !draw_from_rows(n, column, indexer, draws)? {
                break;
            }
            dealt += ROWS;
        }
        self.for_each(dealt, indexer, out, |indexer, row, out| {
            let cell = |column: usize| column * self.times + row;
            host.sweep(n, |range| range.for_each(|i| weights[i] = matrix[cell(i)]))?;
            match Plan::new(weights, self.size, self.replace, host) {
                Ok(plan) => plan.sample(indexer, out),
                Err(Error::BadWeight { position }) => Err(Error::BadWeight {
                    position: cell(position),
                }),
                Err(other) => Err(other),
            }
        })
    }
}

//! Binomial and hypergeometric draws. A missing parameter is declined, like a bad one.

use unbiasedsample_core::counts::{Count, Thinner, Variates, read_counts};
use unbiasedsample_core::memory::zeroed;
use unbiasedsample_core::{Host, Result, Value};

use super::arg_checks::Size;
use super::arg_weights::{Weights, with_weights};
use super::counts_sample::{with_variates, write};
use super::rng_objects::Rng;
use crate::r::*;

/// How many draws have their parameters laid out at a time.
const BLOCK: usize = 512;

const MOST_INTEGER: u64 = i32::MAX as u64;

pub fn routines() -> Vec<Routine> {
    routines![rbinom(n, size, prob, rng), rhyper(nn, m, n, k, rng)]
}

/// A number of draws, or a vector whose length is that number.
struct Draws(usize);

impl Argument<'_> for Draws {
    #[inline]
    fn read(session: &Session, n: Object) -> Outcome<Self> {
        (!n.has_class()).or_decline()?;
        Ok(Self(match Vector::new(session, n)?.len {
            1 => Size::read(session, n)?.0,
            len => len,
        }))
    }
}

/// Whole numbers from 0 to 2^53, of which there is at least one.
#[derive(Clone, Copy)]
struct Counts<'a> {
    cells: Weights<'a>,
    len: usize,
    most: u64,
}

impl<'a> Argument<'a> for Counts<'a> {
    #[inline]
    fn read(session: &'a Session, counts: Object<'a>) -> Outcome<Self> {
        fn most<C: Count>(cells: &[C], host: &Host) -> Outcome<u64> {
            let mut most = 0;
            for cells in cells.chunks(BLOCK) {
                host.tick(cells.len())?;
                let plain = |cell: &C| cell.fast_count();
                let mut top = host.isa.run(|| cells.iter().map(plain).fold(0, u64::max));
                if top > MOST_INTEGER {
                    let higher = |top: u64, cell: &C| Some(top.max(cell.whole()?));
                    top = cells.iter().try_fold(0, higher).or_decline()?;
                }
                most = most.max(top);
            }
            Ok(most)
        }
        (!counts.has_class()).or_decline()?;
        let cells = Weights::read(session, counts)?;
        let (len, most) = with_weights!(cells, |cells| (cells.len(), most(cells, &session.host)?));
        (len > 0).or_decline()?;
        Ok(Self { cells, len, most })
    }
}

impl Counts<'_> {
    /// Writes the counts of the draws from `start` on.
    fn lay_out(self, start: usize, out: &mut [u64], host: &Host) -> Result<()> {
        with_weights!(self.cells, |cells| recycle(
            cells,
            start,
            out,
            |cells, out| { read_counts(cells, out, host).map(drop) }
        ))
    }
}

/// Fills `out` with `items`, recycled from `start` on. `copy` converts them.
fn recycle<C, T: Copy>(
    items: &[C],
    start: usize,
    out: &mut [T],
    copy: impl Fn(&[C], &mut [T]) -> Result<()>,
) -> Result<()> {
    let (head, tail) = items.split_at(start % items.len());
    let mut done = 0;
    for part in [tail, head] {
        let len = part.len().min(out.len() - done);
        copy(&part[..len], &mut out[done..][..len])?;
        done += len;
    }
    while done < out.len() {
        let len = done.min(out.len() - done);
        out.copy_within(..len, done);
        done += len;
    }
    Ok(())
}

/// Distributions that can fill a vector of integers or of doubles.
trait Laws {
    fn draw<V: Value>(&self, variates: &mut Variates, out: &mut [V]) -> Outcome<()>;
}

/// `len` draws of at most `most`. As in base R, they are integers if all of them fit.
fn vector(session: &Session, len: usize, most: u64, rng: Rng, law: impl Laws) -> Reply {
    if most <= MOST_INTEGER {
        return filled::<u32>(session, len, |out| {
            with_variates(session, rng, |variates| law.draw(variates, out))
        });
    }
    let mut integers = None;
    let doubles = filled::<f64>(session, len, |out| {
        with_variates(session, rng, |variates| {
            law.draw(variates, out)?;
            let (host, mut fit) = (variates.host(), true);
            host.sweep(len, |range| {
                fit = fit && out[range].iter().all(|draw| draw.get() <= MOST_INTEGER);
            })?;
            let narrow = |narrow: &mut [u32]| {
                Ok(host.sweep(len, |range| {
                    range.for_each(|i| narrow[i] = u32::truncating(out[i]))
                })?)
            };
            integers = fit
                .then(|| filled_at_once(session, len, narrow))
                .transpose()?;
            Ok(())
        })
    })?;
    Ok(integers.unwrap_or(doubles))
}

struct Binomials<'a> {
    sizes: Counts<'a>,
    chances: &'a [f64],
}

impl Laws for Binomials<'_> {
    fn draw<V: Value>(&self, variates: &mut Variates, out: &mut [V]) -> Outcome<()> {
        if let (1, &[chance]) = (self.sizes.len, self.chances) {
            return Ok(variates.repeat_binomial(self.sizes.most, chance, out)?);
        }
        let (host, room) = (variates.host(), BLOCK.min(out.len()) as u64);
        let (mut sizes, mut chances) = (zeroed(room, host)?, zeroed(room, host)?);
        let mut thinner = Thinner::default();
        for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
            let (sizes, chances) = (&mut sizes[..out.len()], &mut chances[..out.len()]);
            self.sizes.lay_out(start, sizes, host)?;
            if let &[chance] = self.chances {
                thinner.thin(variates, sizes, chance)?;
            } else {
                recycle(self.chances, start, chances, |given, out| {
                    out.copy_from_slice(given);
                    Ok(())
                })?;
                variates.binomials(sizes, chances)?;
            }
            write(sizes, out, host)?;
        }
        Ok(())
    }
}

fn rbinom(session: &Session, Draws(n): Draws, sizes: Counts, prob: Object, rng: Rng) -> Reply {
    (!prob.has_class()).or_decline()?;
    let chances = <&[f64]>::read(session, prob)?;
    let (host, mut valid) = (&session.host, 0);
    host.sweep(chances.len(), |range| {
        let is_valid = |chance: &&f64| (0.0..=1.0).contains(*chance);
        valid += host
            .isa
            .run(|| chances[range].iter().filter(is_valid).count());
    })?;
    (valid > 0 && valid == chances.len()).or_decline()?;
    vector(session, n, sizes.most, rng, Binomials { sizes, chances })
}

/// The white balls, the black ones, and the number drawn.
struct Hypergeometrics<'a>([Counts<'a>; 3]);

impl Laws for Hypergeometrics<'_> {
    fn draw<V: Value>(&self, variates: &mut Variates, out: &mut [V]) -> Outcome<()> {
        if self.0.iter().all(|counts| counts.len == 1) {
            let urn @ [white, black, drawn] = self.0.map(|counts| counts.most);
            (drawn <= white + black).or_decline()?;
            return Ok(variates.repeat_hypergeometric(urn, out)?);
        }
        let host = variates.host();
        let mut room = zeroed(3 * BLOCK.min(out.len()) as u64, host)?;
        for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
            for (counts, room) in self.0.iter().zip(room.chunks_mut(out.len())) {
                counts.lay_out(start, room, host)?;
            }
            let (white, rest) = room.split_at_mut(out.len());
            let (black, rest) = rest.split_at_mut(out.len());
            let drawn = &mut rest[..out.len()];
            let fits = |i: usize| drawn[i] <= white[i] + black[i];
            (0..out.len()).all(fits).or_decline()?;
            variates.hypergeometrics(white, black, drawn)?;
            write(drawn, out, host)?;
        }
        Ok(())
    }
}

fn rhyper(session: &Session, Draws(nn): Draws, m: Counts, n: Counts, k: Counts, rng: Rng) -> Reply {
    let most = m.most.min(k.most);
    vector(session, nn, most, rng, Hypergeometrics([m, n, k]))
}

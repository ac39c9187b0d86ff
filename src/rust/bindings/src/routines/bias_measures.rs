//! The measures of bias. The R code has validated every argument.

use unbiasedsample_core::bias::{self, Ideal};

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        index_bias(n, bits),
        count_favored(x, n, bits),
        legacy_probability(k, n),
    ]
}

/// The bias of one draw: six numbers for each `n`, in the order of the columns of `index_bias()`.
fn index_bias(session: &Session, n: Numbers, bits: f64) -> Reply {
    filled(session, 6 * n.len(), |out| {
        n.scan(session, n.len(), |start, block| {
            for (row, &n) in out[6 * start..].chunks_exact_mut(6).zip(block) {
                let ideal = Ideal::new(n as u64, bits as u32);
                row.copy_from_slice(&[
                    ideal.least_probability(),
                    ideal.greatest_probability(),
                    ideal.ratio(),
                    ideal.knuth_bound(),
                    ideal.favored() as f64,
                    ideal.total_variation(),
                ]);
            }
        })
    })
}

fn count_favored(session: &Session, x: Numbers, n: f64, bits: f64) -> Reply {
    let (ideal, mut count) = (Ideal::new(n as u64, bits as u32), 0);
    x.scan(session, x.len(), |_, block| {
        count += block.iter().filter(|&&x| ideal.favors(x as u64)).count();
    })?;
    copied(session, &[count as f64])
}

fn legacy_probability(session: &Session, k: &[f64], n: f64) -> Reply {
    const STEPS_PER_VALUE: usize = 64;
    filled(session, k.len(), |out| {
        for (slot, &k) in out.iter_mut().zip(k) {
            session.host.tick(STEPS_PER_VALUE)?;
            *slot = if k.is_nan() {
                k
            } else {
                bias::legacy_probability(k, n)
            };
        }
        Ok(())
    })
}

//! Poisson sampling: a coin for each open item.

use std::ops::Range;

use super::certainty::PpsDesign;
use crate::exact::digits::Digits;
use crate::exact::ratio::{Ratio, SLACK};
use crate::exact::scan::{self, GROUP, true_places};
use crate::exact::uniform::Cell;
use crate::memory::Scratch;
use crate::{BLOCK, Result, Weight};

/// The chance of each coin.
pub struct Chances<'a, F> {
    /// Returns the ratio that converts an open weight to its chance.
    pub ratio_for: F,
    /// The greatest such ratio. Its product with any open weight is below 2.
    pub greatest: &'a Ratio,
}

/// Tosses a coin for each open item in `places`, in order, and reports those that win.
pub fn sample<'a, W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    places: Range<usize>,
    chances: &Chances<'a, impl Fn(W) -> &'a Ratio>,
    digits: &mut Digits,
    mut won: impl FnMut(usize),
) -> Result<()> {
    let (host, is_open) = (digits.host(), |weight| design.is_open(weight));
    let (mut open_weights, mut offsets) = (Scratch::default(), Scratch::default());
    for (start, block) in places
        .clone()
        .step_by(BLOCK)
        .zip(weights[places].chunks(BLOCK))
    {
        if design.open == weights.len() || scan::count(block, is_open, host)? == block.len() {
            toss_each(block, chances, digits, |i| won(start + i))?;
            continue;
        }
        let (open_weights, offsets) = (open_weights.take(block.len())?, offsets.take(block.len())?);
        let mut open = 0;
        scan::for_each_passing(block, is_open, host, |offset| {
            (open_weights[open], offsets[open]) = (block[offset], offset);
            open += 1;
        })?;
        toss_each(&open_weights[..open], chances, digits, |i| {
            won(start + offsets[i])
        })?;
    }
    Ok(())
}

fn toss_each<'a, W: Weight>(
    weights: &[W],
    chances: &Chances<'a, impl Fn(W) -> &'a Ratio>,
    digits: &mut Digits,
    mut won: impl FnMut(usize),
) -> Result<()> {
    let (isa, digit_bits, mut done) = (digits.host().isa, digits.bits, 0);
    while done < weights.len() {
        // Each coin takes at least one digit, so all of these are certain to be used.
        let draws = digits.peek(weights.len() - done)?;
        let undecided = isa.run(
            #[inline(always)]
            || {
                toss_by_estimate(&weights[done..], draws, digit_bits, chances, |i| {
                    won(done + i)
                })
            },
        );
        let tossed = undecided.unwrap_or(draws.len());
        digits.skip(tossed);
        done += tossed;
        if undecided.is_some() {
            let (numerator, denominator) = (chances.ratio_for)(weights[done]).exact(weights[done]);
            if digits.toss(&numerator, denominator)? {
                won(done);
            }
            done += 1;
        }
    }
    Ok(())
}

/// The fast path: decides each coin from its first digit, which is in `draws`. It stops at the
/// first coin that needs the exact comparison, and returns its place.
#[inline(always)]
fn toss_by_estimate<'a, W: Weight>(
    weights: &[W],
    draws: &[u32],
    digit_bits: u32,
    chances: &Chances<'a, impl Fn(W) -> &'a Ratio>,
    mut won: impl FnMut(usize),
) -> Option<usize> {
    let greatest = chances.greatest.estimator();
    let cell = |draw: u32| Cell::starting(draw.into(), digit_bits);
    for (g, (weights, draws)) in weights.chunks(GROUP).zip(draws.chunks(GROUP)).enumerate() {
        let may_win = (weights.iter().zip(draws))
            .map(|(&weight, &draw)| cell(draw).is_below(greatest.of(weight), SLACK) != Some(false));
        for i in true_places(may_win) {
            let estimate = (chances.ratio_for)(weights[i]).estimator().of(weights[i]);
            match cell(draws[i]).is_below(estimate, SLACK) {
                Some(false) => {}
                Some(true) => won(g * GROUP + i),
                None => return Some(g * GROUP + i),
            }
        }
    }
    None
}

//! How many units each group is asked for, and whether it can give them.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{self, Targets};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::{Host, Result};

use super::arg_checks::{Size, read_count};
use super::group_units::Units;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![snap(sizes)]
}

fn snap(session: &Session, sizes: &[f64]) -> Reply {
    mapped(session, sizes, near_whole)
}

/// The argument that gives the targets.
#[derive(Clone, Copy, PartialEq)]
pub enum Amount {
    Size,
    Prop,
    Total,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    /// `round` was not given, so sizes are rounded down.
    Default,
    Down,
    Up,
    Nearest,
    Random,
}

impl Argument<'_> for Amount {
    fn read(session: &Session, name: Object) -> Outcome<Self> {
        use Amount::{Prop, Size, Total};
        let choices = [("size", Size), ("prop", Prop), ("total", Total)];
        choice(session, name, &choices)
    }
}

/// `NULL` if `round` is missing, and otherwise `list(round)`.
impl Argument<'_> for Rounding {
    #[inline]
    fn read(session: &Session, round: Object) -> Outcome<Self> {
        use Rounding::{Down, Nearest, Random, Up};
        let choices = [
            ("down", Down),
            ("up", Up),
            ("nearest", Nearest),
            ("random", Random),
        ];
        let name = <Option<Object>>::read(session, round)?;
        name.map_or(Ok(Self::Default), |name| choice(session, name, &choices))
    }
}

/// The one size, `prop` or total that a fast path takes. A name could make it a group's own.
pub fn plain_amount(session: &Session, amount: Object) -> Outcome<[f64; 1]> {
    (!amount.has_attributes()).or_decline()?;
    let amount = read_count(session, amount)?;
    Size::new(amount).map(|_| [amount])
}

/// What each group is asked for.
pub struct Quota<'a> {
    pub amount: Amount,
    /// One for all the groups, or one for each.
    pub targets: Vec<f64>,
    pub rounding: Rounding,
    /// For a total that is spread over several groups, their counts.
    spread: Option<&'a [u32]>,
}

impl<'a> Quota<'a> {
    /// `numbers` has one for all the groups, or one for each.
    pub fn new(
        session: &Session,
        amount: Amount,
        numbers: &[f64],
        rounding: Rounding,
        units: &Units<'a>,
    ) -> Outcome<Self> {
        let host = &session.host;
        let targets = match amount {
            Amount::Prop => tabulate(units.count_groups() as u64, host, |group| {
                near_whole(units.count_in(group) * of_group(numbers, group))
            }),
            _ => tabulate(numbers.len() as u64, host, |i| near_whole(numbers[i])),
        }?;
        let is_total = amount == Amount::Total;
        (!is_total || (rounding == Rounding::Default && targets[0].fract() == 0.0)).or_decline()?;
        let is_spread = is_total && units.count_groups() > 1;
        let spread = units.groups.filter(|_| is_spread).map(|all| all.counts);
        Ok(Self {
            amount,
            targets,
            rounding,
            spread,
        })
    }

    /// The targets, rounded unless that is left to a draw.
    pub fn rounded(&self, host: &Host) -> Result<Vec<f64>> {
        let round = match self.rounding {
            Rounding::Default | Rounding::Down => f64::floor,
            Rounding::Up => f64::ceil,
            Rounding::Nearest => f64::round_ties_even,
            Rounding::Random => |target| target,
        };
        tabulate(self.targets.len() as u64, host, |i| round(self.targets[i]))
    }

    /// The largest size that rounding can give each group.
    pub fn most(&self, host: &Host) -> Result<Vec<f64>> {
        let Some(counts) = self.spread else {
            let rounded = self.rounded(host)?;
            return tabulate(rounded.len() as u64, host, |i| rounded[i].ceil());
        };
        let mut most = zeroed(counts.len() as u64, host)?;
        groups::most_of_total(self.targets[0] as u64, counts, host, &mut most)?;
        Ok(most)
    }

    /// The whole sizes of so many groups. Only a total or random rounding uses the generator.
    pub fn draw_sizes(&self, groups: usize, indexer: &mut Indexer) -> Result<Vec<f64>> {
        let host = indexer.host();
        if self.spread.is_none() && self.rounding != Rounding::Random {
            return self.rounded(host);
        }
        let mut sizes = zeroed(groups as u64, host)?;
        if let Some(counts) = self.spread {
            Targets::Total(self.targets[0] as u64, counts).round(indexer, &mut sizes)?;
        } else {
            let targets = tabulate(groups as u64, host, |i| of_group(&self.targets, i))?;
            Targets::Given(&targets).round(indexer, &mut sizes)?;
        }
        Ok(sizes)
    }
}

/// A group's number, where there is one for all or one for each.
#[inline]
pub fn of_group(numbers: &[f64], group: usize) -> f64 {
    numbers[group.min(numbers.len() - 1)]
}

/// The sum of `term` over so many groups.
pub fn sum_groups(groups: usize, host: &Host, term: impl Fn(usize) -> f64) -> Result<f64> {
    let mut sum = 0.0;
    host.sweep(groups, |range| sum += range.map(&term).sum::<f64>())?;
    Ok(sum)
}

/// How many draws each group can give.
pub struct Limits {
    pub available: Vec<f64>,
    pub replace: bool,
}

impl Limits {
    fn of(&self, group: usize) -> f64 {
        match self.available[group] {
            1.0.. if self.replace => f64::INFINITY,
            available => available,
        }
    }

    /// Fails at the first group that can't give its size.
    pub fn check(&self, sizes: &[f64], host: &Host) -> Outcome<()> {
        let mut short = None;
        host.sweep(self.available.len(), |mut groups| {
            short = short.or_else(|| groups.find(|&g| of_group(sizes, g) > self.of(g)));
        })?;
        let Some(group) = short else { return Ok(()) };
        Err(Failure::Invalid(Finding::Short {
            group: group as f64 + 1.0,
            size: of_group(sizes, group),
            available: self.available[group],
        }))
    }

    pub fn cap(&self, sizes: &[f64], host: &Host) -> Result<Vec<f64>> {
        let capped = |group| of_group(sizes, group).min(self.of(group));
        tabulate(self.available.len() as u64, host, capped)
    }
}

//! How many units each group is asked for, and whether it can give them.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{self, Targets};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::{Host, Result};

use super::arg_checks::{Size, Stage};
use super::group_units::Units;
use crate::r::{
    Argument, Failure, Object, OrDecline, Outcome, Reply, Routine, Session, filled, found, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![snap(sizes)]
}

fn snap(session: &Session, sizes: &[f64]) -> Reply {
    filled(session, sizes.len(), |out| {
        Ok(session.host.sweep(sizes.len(), |range| {
            range.for_each(|i| out[i] = near_whole(sizes[i]))
        })?)
    })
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
    /// Down, although nobody said so.
    Unsaid,
    Down,
    Up,
    Nearest,
    Random,
}

pub struct Quota<'a> {
    pub amount: Amount,
    /// One for all the groups, or one for each.
    pub targets: Vec<f64>,
    pub rounding: Rounding,
    /// For a total that is spread over several groups, their counts.
    spread: Option<&'a [u32]>,
}

impl<'a> Quota<'a> {
    /// On offer, `numbers` must be one bare number. Later the R code has listed them by group.
    pub fn read(
        session: &Session,
        stage: Stage,
        (amount, numbers): (Amount, Object),
        round: Option<Object>,
        units: &'a Units,
    ) -> Outcome<Self> {
        let (host, mut lone) = (&session.host, [0.0]);
        let numbers = if stage == Stage::Offer {
            (!numbers.has_attributes()).or_decline()?;
            lone[0] = f64::read(session, numbers)?;
            Size::new(lone[0])?;
            &lone
        } else {
            <&[f64]>::read(session, numbers)?
        };
        let targets = match amount {
            Amount::Prop => tabulate(units.count_groups() as u64, host, |group| {
                near_whole(units.count_in(group) * of_group(numbers, group))
            }),
            _ => tabulate(numbers.len() as u64, host, |i| near_whole(numbers[i])),
        }?;
        let rounding = match round.map(|name| <&[u8]>::read(session, name)) {
            None => Rounding::Unsaid,
            Some(Ok(b"down")) => Rounding::Down,
            Some(Ok(b"up")) => Rounding::Up,
            Some(Ok(b"nearest")) => Rounding::Nearest,
            Some(Ok(b"random")) => Rounding::Random,
            Some(other) => return other.and(Err(Failure::Declined)),
        };
        let is_total = amount == Amount::Total;
        (!is_total || (round.is_none() && targets[0].fract() == 0.0)).or_decline()?;
        let counts = units.groups.map(|groups| groups.counts);
        let spread = counts.filter(|counts| is_total && counts.len() > 1);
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
            Rounding::Unsaid | Rounding::Down => f64::floor,
            Rounding::Up => f64::ceil,
            Rounding::Nearest => f64::round_ties_even,
            Rounding::Random => |target| target,
        };
        tabulate(self.targets.len() as u64, host, |i| round(self.targets[i]))
    }

    /// The most that each group can be asked for, whatever the luck.
    pub fn most(&self, host: &Host) -> Result<Vec<f64>> {
        let Some(counts) = self.spread else {
            let rounded = self.rounded(host)?;
            return tabulate(rounded.len() as u64, host, |i| rounded[i].ceil());
        };
        let mut most = zeroed(counts.len() as u64, host)?;
        groups::most_of_total(self.targets[0] as u64, counts, host, &mut most)?;
        Ok(most)
    }

    /// The whole sizes of so many groups. This may draw.
    pub fn settle(&self, groups: usize, indexer: &mut Indexer) -> Result<Vec<f64>> {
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

/// How many units of each group can be drawn, and whether they can be drawn again.
pub struct Limits(pub Vec<f64>, pub bool);

impl Limits {
    fn of(&self, group: usize) -> f64 {
        match self.0[group] {
            1.0.. if self.1 => f64::INFINITY,
            available => available,
        }
    }

    /// Finds the first group that is "short" of its size, with that size and what it has.
    pub fn check(&self, sizes: &[f64], host: &Host) -> Outcome<()> {
        let mut short = None;
        host.sweep(self.0.len(), |mut groups| {
            short = short.or_else(|| groups.find(|&g| of_group(sizes, g) > self.of(g)));
        })?;
        let numbers = |g: usize| [g as f64 + 1.0, of_group(sizes, g), self.0[g]];
        short.map_or(Ok(()), |group| found("short", &numbers(group)))
    }

    pub fn cap(&self, sizes: &[f64], host: &Host) -> Result<Vec<f64>> {
        let capped = |group| of_group(sizes, group).min(self.of(group));
        tabulate(self.0.len() as u64, host, capped)
    }
}

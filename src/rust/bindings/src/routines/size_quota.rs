//! How many units each group is asked for, and whether it can give them.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{self, Targets};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::{Host, Result};

use super::arg_checks::{Given, Size, Stage};
use super::group_units::Units;
use crate::r::{
    Argument, Failure, Object, OrDecline, Outcome, Reply, Routine, Session, filled, routines,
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
enum Rounding {
    Down,
    Up,
    Nearest,
    Random,
}

pub struct Quota<'a> {
    pub amount: Amount,
    /// One for all the groups, or one for each.
    pub targets: Vec<f64>,
    /// `None` if it was not given.
    rounding: Option<Rounding>,
    /// For a total that is spread over several groups, their counts.
    spread: Option<&'a [u32]>,
}

impl<'a> Quota<'a> {
    /// On offer, `numbers` must be one bare number. Later the R code has listed them by group.
    pub fn read(
        session: &Session,
        stage: Stage,
        (amount, numbers): (Amount, Object),
        Given(round): Given,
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
        let targets = if amount == Amount::Prop {
            let counts = units.available::<f64>(None, host)?;
            let target = |group: usize| near_whole(counts[group] * of_group(numbers, group));
            tabulate(counts.len() as u64, host, target)?
        } else {
            tabulate(numbers.len() as u64, host, |i| near_whole(numbers[i]))?
        };
        let rounding = match round
            .map(|round| <&[u8]>::read(session, round))
            .transpose()?
        {
            None => None,
            Some(b"down") => Some(Rounding::Down),
            Some(b"up") => Some(Rounding::Up),
            Some(b"nearest") => Some(Rounding::Nearest),
            Some(b"random") => Some(Rounding::Random),
            Some(_) => return Err(Failure::Declined),
        };
        let is_total = amount == Amount::Total;
        (!is_total || (rounding.is_none() && targets[0].fract() == 0.0)).or_decline()?;
        let counts = units.groups().map(|groups| groups.counts);
        let spread = counts.filter(|counts| is_total && counts.len() > 1);
        Ok(Self {
            amount,
            targets,
            rounding,
            spread,
        })
    }

    /// Whether fractions are dropped although nobody said so.
    pub fn truncates(&self) -> bool {
        self.rounding.is_none()
    }

    /// The targets, rounded unless that is left to a draw.
    pub fn rounded(&self, host: &Host) -> Result<Vec<f64>> {
        let round = match self.rounding {
            None | Some(Rounding::Down) => f64::floor,
            Some(Rounding::Up) => f64::ceil,
            Some(Rounding::Nearest) => f64::round_ties_even,
            Some(Rounding::Random) => |target| target,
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
        if self.spread.is_none() && self.rounding != Some(Rounding::Random) {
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

/// The most that each group can give.
pub struct Limits {
    /// How many units of each can be drawn.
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

    /// Finds the first group that is "short" of its size, with that size and what it has.
    pub fn check(&self, sizes: &[f64], host: &Host) -> Outcome<()> {
        let mut short = None;
        host.sweep(self.available.len(), |mut groups| {
            short = short.or_else(|| groups.find(|&g| of_group(sizes, g) > self.of(g)));
        })?;
        short.map_or(Ok(()), |g| {
            let detail = [g as f64 + 1.0, of_group(sizes, g), self.available[g]];
            Err(Failure::Finding("short", detail))
        })
    }

    pub fn cap(&self, sizes: &[f64], host: &Host) -> Result<Vec<f64>> {
        let capped = |group| of_group(sizes, group).min(self.of(group));
        tabulate(self.available.len() as u64, host, capped)
    }
}

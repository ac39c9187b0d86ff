//! Ways to run a sampler: on chosen bits, on every short bit string, or on a seeded generator.

use std::collections::BTreeMap;

use rand_mt::Mt;
use unbiasedsample_core::generators::{Source, Twister};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::weighted::{Plan, Sampler};
use unbiasedsample_core::{Error, Host, Isa, Result, Value, Weight};

pub fn host(isa: Isa) -> Host<'static> {
    Host::new(isa, &|| Ok(()))
}

pub fn both_isas() -> [Isa; 2] {
    [Isa::PORTABLE, Isa::detect()]
}

/// Chosen chunks, which stop the sampler when they run out.
pub struct Script<'a> {
    pub width: u32,
    pub chunks: &'a [u32],
}

impl Source for Script<'_> {
    fn width(&self) -> u32 {
        self.width
    }

    fn fill(&mut self, bits: u32, out: &mut [u32]) -> Result<()> {
        let (now, later) = self
            .chunks
            .split_at_checked(out.len())
            .ok_or(Error::Stopped)?;
        for (slot, chunk) in out.iter_mut().zip(now) {
            *slot = chunk >> (self.width - bits);
        }
        self.chunks = later;
        Ok(())
    }
}

pub fn uniform<V: Value>(
    source: &mut dyn Source,
    isa: Isa,
    n: u64,
    size: usize,
    replace: bool,
) -> Result<Vec<u64>> {
    let mut out = vec![V::default(); size];
    let (mut bits, host) = (LeadingBits::new(source, isa), host(isa));
    Indexer::new(&mut bits, &host).sample(n, replace, &mut out)?;
    Ok(out.into_iter().map(V::get).collect())
}

/// `draws` is the number of draws that a prepared table is told to expect.
pub fn weighted<W: Weight>(
    indexer: &mut Indexer,
    weights: &[W],
    size: usize,
    replace: bool,
    draws: Option<usize>,
) -> Result<Vec<u64>> {
    let mut out = vec![0; size];
    let host = indexer.host();
    let sampler = draws
        .map(|draws| Sampler::new(weights, draws, host))
        .transpose()?;
    let plan = match &sampler {
        Some(sampler) => Plan::prepared(sampler, weights, size, replace)?,
        None => Plan::new(weights, size, replace, host)?,
    };
    plan.sample(indexer, &mut out)?;
    Ok(out)
}

/// How many of the strings of `length` chunks give each result. A string that is too short gives
/// none.
pub fn enumerate(
    width: u32,
    length: usize,
    sampler: impl Fn(&mut Script) -> Result<Vec<u64>>,
) -> BTreeMap<Vec<u64>, u64> {
    let mut counts = BTreeMap::new();
    let mut pending = vec![vec![]];
    while let Some(prefix) = pending.pop() {
        let mut script = Script {
            width,
            chunks: &prefix,
        };
        match sampler(&mut script) {
            Ok(result) => {
                *counts.entry(result).or_default() +=
                    1 << (width as usize * (length - prefix.len()))
            }
            Err(_) if prefix.len() == length => {}
            Err(_) => pending.extend((0..1 << width).map(|chunk| [&prefix[..], &[chunk]].concat())),
        }
    }
    counts
}

/// Our twister and `rand_mt`'s, at the same random position of the same stream.
pub fn twins(choices: &mut Mt, isa: Isa) -> (Twister, Mt) {
    let mut oracle = Mt::new(choices.next_u32());
    let mut ours = Twister::continuing(oracle.clone(), isa);
    let mut skipped = vec![0; choices.next_u32() as usize % 1300];
    ours.fill(32, &mut skipped).unwrap();
    skipped.fill_with(|| oracle.next_u32());
    (ours, oracle)
}

pub fn next_word(source: &mut dyn Source) -> u32 {
    let mut word = [0];
    source.fill(32, &mut word).unwrap();
    word[0]
}

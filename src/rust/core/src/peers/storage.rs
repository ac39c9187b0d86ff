//! A generator's state in format 1 of `docs/storage.md`.

use std::cell::RefCell;

use super::{HashBits, Label, NumpyBits, PcgBits, Peer, PythonBits, RivestDraws};
use crate::checksum::{CHECKSUM_LEN, Checksum};
use crate::generators::Twister;
use crate::memory::joined;
use crate::{Isa, Result};

impl Peer {
    pub fn store(&self, label: Label) -> Result<Vec<u8>> {
        let state = match self {
            Self::Numpy(bits) => twister_bytes(bits.generator()),
            Self::Python(bits) => twister_bytes(bits.generator()),
            Self::Sha256(bits) => bits.to_bytes(),
            Self::Pcg64(bits) => bits.to_bytes(),
            Self::Rivest(draws) => joined(&[&draws.count().to_le_bytes()]),
        }?;
        joined(&[&state, &checksum(label, &state)])
    }

    /// `None` if the state is damaged.
    pub fn open(label: Label, stored: &[u8], isa: Isa) -> Option<Self> {
        let (state, sum) = stored.split_last_chunk()?;
        if checksum(label, state) != *sum {
            return None;
        }
        Some(match label.kind {
            "numpy" => Self::Numpy(NumpyBits::new(twister_from(state, isa)?)),
            "python" => Self::Python(PythonBits::new(twister_from(state, isa)?)),
            "sha256" => Self::Sha256(HashBits::from_bytes(state)?),
            "pcg64" => Self::Pcg64(PcgBits::from_bytes(state)?),
            "rivest" => Self::Rivest(RivestDraws::new(
                label.seed,
                u64::from_le_bytes(state.try_into().ok()?),
            )),
            _ => return None,
        })
    }
}

thread_local! {
    /// The latest message, and its checksum. A call mostly opens the state that the call before it
    /// stored, and hashing a twister's state costs more than the rest of a small call.
    static LATEST: RefCell<(Vec<u8>, [u8; CHECKSUM_LEN])> = RefCell::default();
}

fn checksum(label: Label, state: &[u8]) -> [u8; CHECKSUM_LEN] {
    let parts = [
        label.kind.as_bytes(),
        &[0],
        label.seed.as_bytes(),
        &[0],
        state,
    ];
    LATEST.with_borrow_mut(|(message, sum)| {
        let rest = parts
            .iter()
            .try_fold(&message[..], |rest, part| rest.strip_prefix(*part));
        if rest != Some(&[]) {
            let mut hash = Checksum::default();
            parts.iter().for_each(|part| hash.add(part));
            // Without memory for the message, none is remembered: no real one is empty.
            (*message, *sum) = (joined(&parts).unwrap_or_default(), hash.finish());
        }
        *sum
    })
}

fn twister_bytes(twister: &Twister) -> Result<Vec<u8>> {
    let mut state = [0; Twister::STATE_LEN];
    twister.write_state(&mut state);
    joined(&[state.map(u32::to_le_bytes).as_flattened()])
}

fn twister_from(bytes: &[u8], isa: Isa) -> Option<Twister> {
    if bytes.len() != 4 * Twister::STATE_LEN {
        return None;
    }
    let state: [u32; Twister::STATE_LEN] = rand_core::utils::read_words(bytes);
    Twister::from_state(&state, isa)
}

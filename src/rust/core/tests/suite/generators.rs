//! The generators against other implementations.

use rand_mt::Mt;
use sha2::{Digest, Sha256};
use unbiasedsample_core::Isa;
use unbiasedsample_core::generators::{Lecuyer, Quantized, Source, Twister};
use unbiasedsample_core::peers::{Label, Peer};
use unbiasedsample_core::uniform::CandidateRequest;

use crate::rig::{both_isas, host, twins};

#[test]
fn the_twister_matches_rand_mt_however_its_output_is_cut() {
    let mut choices = Mt::new(1);
    for isa in both_isas() {
        let (mut ours, mut oracle) = twins(&mut choices, isa);
        for bits in (1..=32).cycle().take(200) {
            let mut chunks = vec![0; choices.next_u32() as usize % 1500];
            ours.fill(bits, &mut chunks).unwrap();
            assert!(
                chunks
                    .iter()
                    .all(|&chunk| chunk == oracle.next_u32() >> (32 - bits))
            );
        }
    }
}

#[test]
fn native_chunks_are_those_that_the_uniforms_give() {
    fn check(native: &mut dyn Source, quantized: &mut dyn Source) {
        let (mut first, mut second) = (vec![0; 100_000], vec![0; 100_000]);
        native.fill(native.width(), &mut first).unwrap();
        quantized.fill(quantized.width(), &mut second).unwrap();
        assert!(first == second);
    }
    let twister = Twister::continuing(Mt::new(2), Isa::detect());
    check(&mut twister.clone(), &mut Quantized(twister));
    let lecuyer = Lecuyer::from_state(&[12345; 6]).unwrap();
    check(&mut lecuyer.clone(), &mut Quantized(lecuyer));
}

#[test]
fn the_hash_generator_matches_whole_message_digests_for_any_length_of_seed() {
    for length in 0..130 {
        let seed = "7".repeat(length);
        let label = Label {
            kind: "sha256",
            seed: &seed,
        };
        let mut peer = Peer::seeded(label, &host(Isa::PORTABLE)).unwrap();
        let mut message = format!("{seed},").into_bytes();
        for _ in 0..70 {
            let mut bytes = [0; 32];
            peer.bits()
                .narrow(CandidateRequest::fixed(256, 8), &mut bytes)
                .unwrap();
            let digest = Sha256::digest(&message);
            assert!(digest.iter().rev().map(|&byte| u32::from(byte)).eq(bytes));
            message.push(0);
            peer = Peer::open(label, &peer.store(label).unwrap(), Isa::PORTABLE).unwrap();
        }
    }
}

#[test]
fn any_changed_byte_of_a_stored_generator_is_noticed() {
    for kind in ["numpy", "python", "sha256", "pcg64", "rivest"] {
        let label = Label { kind, seed: "1" };
        let stored = Peer::seeded(label, &host(Isa::PORTABLE))
            .unwrap()
            .store(label)
            .unwrap();
        for at in 0..stored.len() {
            let mut changed = stored.clone();
            changed[at] ^= 1;
            assert!(Peer::open(label, &changed, Isa::PORTABLE).is_none());
            assert!(Peer::open(label, &stored[..at], Isa::PORTABLE).is_none());
        }
    }
}

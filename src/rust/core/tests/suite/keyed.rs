//! Keyed samples against `sha2`, and against a sort of all the rows.

use std::collections::BTreeSet;

use rand_mt::Mt;
use sha2::{Digest as _, Sha256};
use unbiasedsample_core::groups::{Groups, count_rows};
use unbiasedsample_core::keyed::{BATCH, Digest, Hasher, Id, Selection};
use unbiasedsample_core::{Error, Host, Isa};

use crate::rig::{both_isas, host};

fn reference_digest(seed: &[u8], id: Id) -> Digest {
    let text = match id {
        Id::Text(text) => text.to_vec(),
        Id::Whole(number) => number.to_string().into_bytes(),
    };
    let hex = Vec::from_iter(
        Sha256::digest(seed)
            .iter()
            .map(|byte| format!("{byte:02x}")),
    );
    let hash = Sha256::digest([hex.concat().as_bytes(), &text].concat());
    Digest(u128::from_be_bytes(hash[..16].try_into().unwrap()))
}

fn below(choices: &mut Mt, bound: usize) -> usize {
    choices.next_u32() as usize % bound
}

#[test]
fn any_batch_of_ids_has_the_digests_of_sha2() {
    let mut choices = Mt::new(1);
    let bytes: Vec<u8> = (0..10_000).map(|_| choices.next_u32() as u8).collect();
    for isa in both_isas() {
        let seed = &bytes[..below(&mut choices, 200)];
        let mut hasher = Hasher::new(seed);
        for _ in 0..2000 {
            let longest = [4, 9, 56, 60, 130, 5000][below(&mut choices, 6)];
            let ids: Vec<Id> = (0..below(&mut choices, BATCH + 1))
                .map(|_| match below(&mut choices, 40) {
                    0 => Id::Whole(i64::MIN),
                    1..4 => Id::Whole(choices.next_u64() as i64 >> below(&mut choices, 64)),
                    _ => {
                        let start = below(&mut choices, 5000);
                        Id::Text(&bytes[start..][..below(&mut choices, longest)])
                    }
                })
                .collect();
            let expected: Vec<_> = ids.iter().map(|&id| reference_digest(seed, id)).collect();
            assert_eq!(hasher.digests(&ids, &host(isa)).unwrap(), expected);
        }
    }
}

#[test]
fn uniforms_lie_strictly_between_0_and_1() {
    assert_eq!(Digest(0).uniform(), f64::EPSILON / 2.0);
    assert_eq!(Digest(u128::MAX).uniform(), 1.0 - f64::EPSILON / 2.0);
}

fn select(mut selection: Selection, digests: &[Digest], host: &Host) -> Result<Vec<u64>, Error> {
    for batch in digests.chunks(BATCH) {
        selection.offer(batch, host)?;
    }
    let rows = selection.finish(host)?;
    let mut out = vec![0; rows.count()];
    rows.write(host, &mut out)?;
    Ok(out)
}

fn reference_rows(digests: &[Digest], keep: impl Fn(usize) -> bool) -> Vec<u64> {
    let mut rows: Vec<usize> = (0..digests.len()).filter(|&row| keep(row)).collect();
    rows.sort_by_key(|&row| digests[row]);
    rows.iter().map(|&row| row as u64 + 1).collect()
}

/// Digests that repeat, that share tickets, and that may come in either order.
fn awkward_digests(choices: &mut Mt) -> Vec<Digest> {
    let rows = [0, 1, 30, 3000, 40_000][below(choices, 5)];
    let mask = [u128::MAX, 0xff << 120 | 0xffff, 0xfff, 0xf << 74][below(choices, 4)];
    let ids: Vec<_> = (0..[1, 20, rows + 1][below(choices, 3)])
        .map(|_| (u128::from(choices.next_u64()) << 64 | u128::from(choices.next_u64())) & mask)
        .collect();
    let mut digests: Vec<_> = (0..rows)
        .map(|_| Digest(ids[below(choices, ids.len())]))
        .collect();
    match below(choices, 4) {
        0 => digests.sort(),
        1 => digests.sort_by(|a, b| b.cmp(a)),
        _ => {}
    }
    digests
}

#[test]
fn each_group_keeps_the_rows_of_its_least_digests() {
    let (mut choices, host) = (Mt::new(2), host(Isa::PORTABLE));
    for _ in 0..500 {
        let digests = awkward_digests(&mut choices);
        let count = [1, 3, 2000][below(&mut choices, 3)];
        let of_rows: Vec<u32> = (0..digests.len())
            .map(|_| below(&mut choices, count) as u32)
            .collect();
        let mut counts = vec![0; count];
        count_rows(&of_rows, &host, &mut counts).unwrap();
        let sizes: Vec<f64> = (0..[1, count][below(&mut choices, 2)])
            .map(|_| [0.0, 1.0, 2.0, 7.0, 600.0, 4e15][below(&mut choices, 6)])
            .collect();

        let mut ids = vec![BTreeSet::new(); count];
        for (&digest, &group) in digests.iter().zip(&of_rows) {
            ids[group as usize].insert(digest);
        }
        let first_left_out: Vec<_> = (ids.iter().zip(sizes.iter().cycle()))
            .map(|(ids, &size)| ids.iter().nth(size as usize))
            .collect();
        let expected = reference_rows(&digests, |row| {
            first_left_out[of_rows[row] as usize].is_none_or(|&out| digests[row] < out)
        });

        let (of_rows, counts) = (&of_rows[..], &counts[..]);
        let groups = (count > 1).then_some(Groups { of_rows, counts });
        let selection = Selection::least(&sizes, groups, &host).unwrap();
        assert_eq!(select(selection, &digests, &host).unwrap(), expected);
    }
}

#[test]
fn a_bound_keeps_the_tickets_below_it() {
    let (mut choices, host) = (Mt::new(3), host(Isa::PORTABLE));
    for _ in 0..100 {
        let digests = awkward_digests(&mut choices);
        let ticket = digests.first().map_or(0, |digest| digest.ticket());
        let of_rows: Vec<u32> = (0..digests.len())
            .map(|_| below(&mut choices, 4) as u32)
            .collect();
        let mut counts = [0; 4];
        count_rows(&of_rows, &host, &mut counts).unwrap();
        let (of_rows, counts) = (&of_rows[..], &counts[..]);
        let all = [ticket, ticket + 1, 0, 1 << 52].map(|bound| bound as f64);
        for bounds in [&all[..1], &all[1..2], &all] {
            let expected = reference_rows(&digests, |row| {
                digests[row].0 >> 76 < bounds[of_rows[row] as usize % bounds.len()] as u128
            });
            let groups = (bounds.len() > 1).then_some(Groups { of_rows, counts });
            let selection = Selection::below(bounds, groups, &host).unwrap();
            assert_eq!(select(selection, &digests, &host).unwrap(), expected);
        }
    }
}

#[test]
fn a_long_id_and_a_long_sort_can_be_stopped() {
    let stopping = || Host::new(Isa::PORTABLE, &|| Err(Error::Stopped));
    let text = vec![b'x'; 1 << 20];
    let mut hasher = Hasher::new(b"");
    let hashed = hasher.digests(&[Id::Text(&text)], &stopping());
    assert_eq!(hashed, Err(Error::Stopped));
    let digests: Vec<_> = (0..40_000).map(Digest).collect();
    let selection = Selection::below(&[1.0], None, &host(Isa::PORTABLE)).unwrap();
    let drawn = select(selection, &digests, &stopping());
    assert_eq!(drawn, Err(Error::Stopped));
}

//! The `rng` argument. A generator object's whole state lives in R, as a raw vector in an
//! environment, so saving one needs no help from Rust.

use unbiasedsample_core::Host;
use unbiasedsample_core::peers::{Label, Peer};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        seed_generator(kind, seed),
        check_generator(rng),
        reload_seed()
    ]
}

#[derive(Clone, Copy)]
pub enum Rng<'a> {
    R,
    Object(Object<'a>),
}

/// `NULL`, or a generator object of the known format. Its state is validated when it is used.
impl<'a> Argument<'a> for Rng<'a> {
    #[inline]
    fn read(session: &'a Session, rng: Object<'a>) -> Outcome<Self> {
        if rng.is_null() {
            return Ok(Self::R);
        }
        rng.inherits(session, c"unbiasedsample_rng")?.or_decline()?;
        let version = Variable::new(rng, Name::Version).or_decline()?;
        check_format(session, version.get(session)?.or_decline()?.object())?;
        Ok(Self::Object(rng))
    }
}

/// Declines a stored object's `version` unless it is `1L`.
pub fn check_format(session: &Session, version: Object) -> Outcome<()> {
    let is_known = version.kind() == Type::INTSXP && !version.has_attributes();
    (is_known && version.elements(session)? == Some(&[1])).or_decline()
}

impl Rng<'_> {
    /// Runs `job` on the generator, which advances only if the job succeeds. The job must poll
    /// through the indexer's host.
    #[inline]
    pub fn with_indexer(
        self,
        session: &Session,
        job: impl FnOnce(&mut Indexer) -> Outcome<()>,
    ) -> Outcome<()> {
        let Self::Object(rng) = self else {
            return seed::with_generator(session, true, |generator, host| {
                let mut bits = LeadingBits::new(generator.source(), host.isa);
                job(&mut Indexer::new(&mut bits, host))
            });
        };
        advance(session, rng, |peer, host| {
            job(&mut Indexer::new(peer.bits(), host))
        })
    }

    /// Runs `draw`, and then `take` on its result. If `take` fails, the generator is put back.
    pub fn draw_then_take<T>(
        self,
        session: &Session,
        draw: impl FnOnce() -> Outcome<T>,
        take: impl FnOnce(T) -> Reply,
    ) -> Reply {
        if let Self::Object(rng) = self {
            let state = Variable::new(rng, Name::State).or_decline()?;
            let before = state.contents::<u8>(session)?;
            return take(draw()?).inspect_err(|_| state.restore(before.as_deref()));
        }
        let before = Variable::random_seed().contents::<u32>(session)?;
        take(draw()?).inspect_err(|_| {
            Variable::random_seed().restore(before.as_deref());
            seed::reload();
        })
    }

    /// Like `with_indexer`, for a `job` that allocates its result, since that has a random length.
    #[inline]
    pub fn with_result(self, session: &Session, job: impl FnOnce(&mut Indexer) -> Reply) -> Reply {
        let mut result = None;
        self.with_indexer(session, |indexer| {
            job(indexer).map(|made| result = Some(made))
        })?;
        result.or_decline()
    }
}

/// Runs `job` on a generator object, and stores the new state if it succeeds.
pub fn advance(
    session: &Session,
    rng: Object,
    job: impl FnOnce(&mut Peer, &Host) -> Outcome<()>,
) -> Outcome<()> {
    with_peer(session, rng, |peer, label, state| {
        if state.is_locked(session)? {
            return Err(Failure::LockedGenerator);
        }
        let poll = || session.poll_watching(|| state.contents::<u8>(session));
        job(peer, &Host::new(session.host.isa, &poll))?;
        Ok(state.set(session, &peer.store(label)?)?)
    })
}

/// Opens a generator object, and hands `job` the generator, its label and its `state` field.
fn with_peer(
    session: &Session,
    rng: Object,
    job: impl FnOnce(&mut Peer, Label, Variable) -> Outcome<()>,
) -> Outcome<()> {
    let variable = |name| Variable::new(rng, name).ok_or(Failure::DamagedGenerator);
    let field = |name| {
        variable(name)?
            .get(session)?
            .ok_or(Failure::DamagedGenerator)
    };
    let (kind, seed, state) = (field(Name::Kind)?, field(Name::Seed)?, field(Name::State)?);
    let open = || {
        let label = label(
            Argument::read(session, kind.object())?,
            Argument::read(session, seed.object())?,
        )?;
        let stored = state.object().elements(session)?.or_decline()?;
        Ok((
            Peer::open(label, stored, session.host.isa).or_decline()?,
            label,
        ))
    };
    match open() {
        Ok((ref mut peer, label)) => job(peer, label, variable(Name::State)?),
        Err(Failure::Declined) => Err(Failure::DamagedGenerator),
        Err(other) => Err(other),
    }
}

fn label<'a>(kind: &'a [u8], seed: &'a [u8]) -> Outcome<Label<'a>> {
    let text = |bytes| std::str::from_utf8(bytes).ok().or_decline();
    Ok(Label {
        kind: text(kind)?,
        seed: text(seed)?,
    })
}

/// The stored state of a new generator. `seed` is in UTF-8.
fn seed_generator(session: &Session, kind: &[u8], seed: &[u8]) -> Reply {
    let label = label(kind, seed)?;
    copied(session, &Peer::seeded(label, &session.host)?.store(label)?)
}

/// Fails if the generator is damaged.
fn check_generator(session: &Session, rng: Object) -> Reply {
    with_peer(session, rng, |_, _, _| Ok(()))?;
    Ok(Protected::null())
}

fn reload_seed(_: &Session) -> Reply {
    seed::reload();
    Ok(Protected::null())
}

//! R's own generator. This is the only module that knows about `.Random.seed`.
//!
//! The Mersenne Twister and L'Ecuyer-CMRG run on a copy of the state, and the other kinds through
//! `unif_rand()`. Whenever R code can look, the seed is as it was until a job has succeeded.

use std::cell::RefCell;

use unbiasedsample_core::generators::{Kind, Lecuyer, Quantized, Source, Twister, Uniforms};
use unbiasedsample_core::memory::{Reserved, make_room};
use unbiasedsample_core::{Error, Host, Result};

use super::object::{Element, slice};
use super::shield::Shield;
use super::unif_rand::{UnifRand, unif_rand};
use super::{Failure, Outcome, Protected, Session, Type, Variable, ffi};

/// A generator that gives both bits and uniforms.
pub trait Generator {
    fn source(&mut self) -> &mut dyn Source;
    fn uniforms(&mut self) -> &mut dyn Uniforms;
}

impl<G: Source + Uniforms> Generator for G {
    fn source(&mut self) -> &mut dyn Source {
        self
    }

    fn uniforms(&mut self) -> &mut dyn Uniforms {
        self
    }
}

/// Runs `job` on the uniforms of R's generator. They are what `runif()` would give, even from a
/// degenerate state.
pub fn with_uniforms(
    session: &Session,
    job: impl FnOnce(&mut dyn Uniforms, &Host) -> Outcome<()>,
) -> Outcome<()> {
    with_generator(session, false, |own, host| job(own.uniforms(), host))
}

/// Runs `job` on R's generator, and leaves the seed as `runif()` would, or on failure as it was. The
/// job must poll through the host that it is given.
pub fn with_generator(
    session: &Session,
    must_be_fair: bool,
    job: impl FnOnce(&mut dyn Generator, &Host) -> Outcome<()>,
) -> Outcome<()> {
    let mut seed = Seed::find(session)?;
    let was_absent = seed.0.is_none();
    if !is_valid(seed.words(session)?) {
        // R creates, repairs or refuses the seed, with the warnings that `runif()` would give.
        let shield = session.shield;
        shield.try_call(|| (load_state(), save_state()), Failure::Seed)?;
        seed = Seed::find(session)?;
        remember_code(seed.words(session)?);
    }
    let outcome = run(session, &seed, must_be_fair, job);
    if outcome.is_err() {
        // Compiled code that called us reads R's copy of the state in C, so that is put back too.
        reload();
        if was_absent {
            Variable::random_seed().restore::<u32>(None);
        }
    }
    outcome
}

/// R's generator as compiled code holds it, between `GetRNGstate()` and `PutRNGstate()`.
#[inline(always)]
pub fn held<'a>(session: &Session<'a>) -> Result<Quantized<UnifRand<'a>>> {
    // SAFETY: this repeats the lookup of the caller's `GetRNGstate()`, so only an active binding can
    // jump, and no frame above owns anything yet. Under a shield, a draw is slower than R's.
    let code = || unsafe { ffi::unbiasedsample_seed_code() };
    // `GetRNGstate()` took its kind from the seed, if there was one.
    let mut found = code();
    if found < 0 {
        release(session)?;
        found = code();
    }
    Ok(unif_rand(session.shield, kind(found as u32)))
}

/// Makes R's copy of the state in C follow a `.Random.seed` that was put back.
pub fn reload() {
    let _ = Shield::Absorb.call(load_state);
}

/// Writes out the state that compiled code holds, so that `with_generator` carries on from it.
pub fn release(session: &Session) -> Result<()> {
    session.shield.call(save_state)
}

/// The value of `.Random.seed`, if there is one.
struct Seed(Option<Protected>);

impl Seed {
    fn find(session: &Session) -> Result<Self> {
        Variable::random_seed().get(session).map(Self)
    }

    /// Its words, or none if it is not an integer vector.
    fn words<'a>(&'a self, session: &'a Session) -> Outcome<&'a [u32]> {
        match self.0.as_ref().map(Protected::object) {
            Some(seed) if seed.kind() == Type::INTSXP && !seed.has_class() => {
                Ok(seed.elements(session)?.unwrap_or_default())
            }
            _ => Ok(&[]),
        }
    }
}

fn snapshot(session: &Session) -> Result<Vec<u32>> {
    Ok(Variable::random_seed()
        .contents(session)?
        .unwrap_or_default())
}

/// The words of `seed` are last read before the job starts, because R may then write over them.
fn run(
    session: &Session,
    seed: &Seed,
    must_be_fair: bool,
    job: impl FnOnce(&mut dyn Generator, &Host) -> Outcome<()>,
) -> Outcome<()> {
    let (&code, state) = seed.words(session)?.split_first().unwrap_or((&0, &[]));
    let isa = session.host.isa;
    let poll = || session.poll_watching(|| snapshot(session));
    match kind(code) {
        Kind::Twister => {
            if let Some(twister) = &mut Twister::from_state(state, isa) {
                job(twister, &Host::new(isa, &poll))?;
                return store(session, code, Twister::STATE_LEN, |s| {
                    twister.write_state(s)
                });
            }
            if must_be_fair && Twister::is_stuck(state) {
                return Err(Error::Stuck.into());
            }
            // R would read outside its state, and can crash.
            if state
                .first()
                .is_some_and(|&position| (position as i32) < -1)
            {
                return Err(Failure::Seed("its position is negative".into()));
            }
        }
        Kind::Lecuyer => {
            if let Some(lecuyer) = &mut Lecuyer::from_state(state) {
                job(lecuyer, &Host::new(isa, &poll))?;
                return store(session, code, Lecuyer::STATE_LEN, |s| {
                    lecuyer.write_state(s)
                });
            }
        }
        Kind::Coarse | Kind::Other => {}
    }
    session.shield.call(load_state)?;
    let poll = || keeping_progress(session, poll);
    job(
        &mut unif_rand(session.shield, kind(code)),
        &Host::new(isa, &poll),
    )?;
    Ok(release(session)?)
}

/// Runs `poll` without losing the state that `unif_rand()` has reached. A handler overwrites that
/// state even if it draws nothing, or puts the seed back afterwards.
fn keeping_progress(session: &Session, poll: impl Fn() -> Result<()>) -> Result<()> {
    let (seed, start) = (Variable::random_seed(), snapshot(session)?);
    release(session)?;
    let progress = snapshot(session)?;
    seed.set(session, &start)?;
    poll()?;
    seed.set(session, &progress)?;
    session.shield.call(load_state)?;
    seed.set(session, &start)
}

/// The last two digits of a seed's first word are the kind. R's other settings stand before them.
fn kind(code: u32) -> Kind {
    match code % 100 {
        3 => Kind::Twister,
        7 => Kind::Lecuyer,
        4..=6 => Kind::Coarse,
        _ => Kind::Other,
    }
}

thread_local! {
    /// The first words that R was seen to write. R adds digits to that word from time to time, so
    /// only the running R can say which are valid.
    static WRITTEN_CODES: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

fn remember_code(seed: &[u32]) {
    WRITTEN_CODES.with_borrow_mut(|codes| {
        let new = seed.first().filter(|code| !codes.contains(code));
        // A code that is forgotten only costs the next call some time.
        if make_room(codes, 1).is_ok() {
            codes.put_all(new.copied());
        }
    });
}

/// Whether R is sure to take this seed as it is, with no warning or error.
fn is_valid(seed: &[u32]) -> bool {
    let Some((code, state)) = seed.split_first() else {
        return false;
    };
    WRITTEN_CODES.with_borrow(|codes| codes.contains(code))
        && match code % 100 {
            0 => state.len() == 3,
            1 | 2 => state.len() == 2,
            3 => Twister::is_state(state) && state[0] != 0,
            4 | 6 => state.len() == 101,
            7 => Lecuyer::from_state(state).is_some(),
            _ => false,
        }
}

fn store(session: &Session, code: u32, len: usize, write: impl Fn(&mut [u32])) -> Outcome<()> {
    let fill = |seed: &mut [u32]| {
        seed[0] = code;
        write(&mut seed[1..]);
    };
    Ok(session.shield.call(|| {
        // SAFETY: the shield stops any jump, and `fill` writes every word. A writable
        // seed has that many, and nothing else refers to it.
        unsafe {
            match ffi::unbiasedsample_writable_seed(1 + len as ffi::R_xlen_t) {
                old if old.is_null() => Variable::random_seed().write(1 + len, fill),
                old => fill(slice(u32::data(old), 1 + len).as_mut()),
            }
        }
        // Otherwise compiled code that called us would replay our draws.
        load_state();
    })?)
}

/// Call only under a shield.
fn load_state() {
    // SAFETY: this is R's thread.
    unsafe { ffi::GetRNGstate() }
}

/// Call only under a shield.
fn save_state() {
    // SAFETY: this is R's thread.
    unsafe { ffi::PutRNGstate() }
}

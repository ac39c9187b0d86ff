//! The fallback in big integers, for comparisons that doubles can't decide.

use num_bigint::BigUint;

use super::law::{Law, Pair};
use crate::exact::digits::Digits;
use crate::exact::uniform::{Fraction, Uniform};
use crate::memory::{Reserved, gathered, make_room};
use crate::{Host, Result};

/// The sum of the `f(i) / f(0)` for `i` up to `k`, and its last term, over one denominator.
#[derive(Clone)]
struct Series {
    k: u64,
    term: BigUint,
    sum: BigUint,
    denominator: BigUint,
    /// Whether the last ratio was at most 1/2. If so, the last term exceeds all later ones
    /// together.
    is_falling_fast: bool,
}

impl Series {
    fn new() -> Self {
        let one = BigUint::from(1_u32);
        Self {
            k: 0,
            term: one.clone(),
            sum: one.clone(),
            denominator: one,
            is_falling_fast: false,
        }
    }

    fn extend(&mut self, law: &impl Law, odds: &Fraction, k: u64, host: &Host) -> Result<()> {
        while self.k < k {
            host.tick(self.sum.bits() as usize / 64)?;
            let (above, below) = exact_ratio(law, odds, self.k);
            self.is_falling_fast = &above << 1 <= below;
            self.term *= above;
            self.sum *= &below;
            self.sum += &self.term;
            self.denominator *= below;
            self.k += 1;
        }
        Ok(())
    }
}

fn exact_ratio(law: &impl Law, odds: &Fraction, k: u64) -> Fraction {
    let (mut above, mut below) = odds.clone();
    for Pair { top, bottom } in law.pairs() {
        above *= top - k;
        below *= bottom + k;
    }
    (above, below)
}

/// The least `k`, from `start` on, whose cumulated chance is above the uniform.
///
/// That chance is the series up to `k` over the whole series. The whole may have 2^53 terms, so it
/// is bounded by ever more of them. If they run out, the fraction is exact, so it decides even a
/// tie.
pub fn invert(
    law: &impl Law,
    start: u64,
    mut uniform: Uniform,
    digits: &mut Digits,
) -> Result<u64> {
    const FEWEST_TERMS: u64 = 16;
    let (odds, host, most) = (law.exact_odds(), digits.host(), law.most());
    let (mut part, mut whole) = (Series::new(), Series::new());
    for k in start..most {
        part.extend(law, &odds, k, host)?;
        let is_below = loop {
            if whole.k == most || (whole.k > k && whole.is_falling_fast) {
                let (above, below) = (&part.sum * &whole.denominator, &part.denominator);
                let upper = (above, &whole.sum * below);
                if whole.k == most {
                    break uniform.is_below(&upper.0, &upper.1, digits)?;
                }
                let lower = (upper.0.clone(), (&whole.sum + &whole.term) * below);
                if let Some(is_below) = uniform.is_below_between(&lower, &upper, digits)? {
                    break is_below;
                }
            }
            let further = (2 * whole.k).max(FEWEST_TERMS).min(most);
            whole.extend(law, &odds, further, host)?;
        };
        if is_below {
            return Ok(k);
        }
    }
    Ok(most)
}

/// Whether the uniform is below `2^doublings f(k) / f(mode)`.
///
/// The product of the ratios is exact, so it decides even a tie, but it can have 1e8 factors. So
/// bounds of doubling precision come first, for as long as they are the cheaper.
pub fn toss(
    law: &impl Law,
    mode: u64,
    k: u64,
    doublings: u64,
    mut uniform: Uniform,
    digits: &mut Digits,
) -> Result<bool> {
    let (odds, host) = (law.exact_odds(), digits.host());
    let mut places = 64;
    while places < k.abs_diff(mode) {
        if let Some([lower, upper]) = height_bounds(law, &odds, mode, k, places, host)? {
            let [lower, upper] = [lower, upper].map(|(above, below)| (above << doublings, below));
            if let Some(wins) = uniform.is_below_between(&lower, &upper, digits)? {
                return Ok(wins);
            }
        }
        places *= 2;
    }
    let (above, below) = exact_height(law, &odds, mode, k, host)?;
    uniform.is_below(&(above << doublings), &below, digits)
}

/// `f(k) / f(mode)`.
fn exact_height(
    law: &impl Law,
    odds: &Fraction,
    mode: u64,
    k: u64,
    host: &Host,
) -> Result<Fraction> {
    let (mut above, mut below) = (BigUint::from(1_u32), BigUint::from(1_u32));
    for i in k.min(mode)..k.max(mode) {
        host.tick(below.bits() as usize / 64)?;
        let ratio = exact_ratio(law, odds, i);
        (above, below) = (above * ratio.0, below * ratio.1);
    }
    Ok(inverted_if((above, below), k < mode))
}

fn inverted_if<T>((above, below): (T, T), is_down: bool) -> (T, T) {
    if is_down {
        (below, above)
    } else {
        (above, below)
    }
}

/// Fractions strictly below and above `f(k) / f(mode)`, which close in on it as `places` rises.
/// There must be more steps than places.
///
/// Over its `d` steps, each factor of the ratios runs through `M` to `M + d - 1` for some `M`. The
/// product of those is `M^d` times a [`Rise`]. The powers together make the power of one fraction,
/// which is at most the first step's ratio, and so at most 1.
fn height_bounds(
    law: &impl Law,
    odds: &Fraction,
    mode: u64,
    k: u64,
    places: u64,
    host: &Host,
) -> Result<Option<[Fraction; 2]>> {
    let (first, steps, is_down) = (k.min(mode), k.abs_diff(mode), k < mode);
    let starts =
        |Pair { top, bottom }| inverted_if((top - (first + steps - 1), bottom + first), is_down);
    let (mut above, mut below) = inverted_if(odds.clone(), is_down);
    let mut least = u64::MAX;
    for (top, bottom) in law.pairs().map(starts) {
        (above, below, least) = (above * top, below * bottom, least.min(top).min(bottom));
    }
    let Some(rise) = Rise::new(steps, least, places, host)? else {
        return Ok(None);
    };
    let one = BigUint::from(1_u32) << places;
    let [lower, upper] = power_bounds((above << places) / below, steps, places);
    let (mut lower, mut upper) = ((lower, one.clone()), (upper, one));
    for (top, bottom) in law.pairs().map(starts) {
        let ([top_low, top_high], [bottom_low, bottom_high]) = (rise.of(top), rise.of(bottom));
        lower = (lower.0 * top_low, lower.1 * bottom_high);
        upper = (upper.0 * top_high, upper.1 * bottom_low);
    }
    Ok(Some([lower, upper]))
}

/// Fixed-point bounds on a power of a number from `base` to under `base + 1`. The upper is strict.
fn power_bounds(base: BigUint, exponent: u64, places: u64) -> [BigUint; 2] {
    [0_u32, 1].map(|up| {
        let (base, mut product) = (&base + up, BigUint::from(1_u32) << places);
        for place in (0..=exponent.ilog2()).rev() {
            product = ((&product * &product) >> places) + up;
            if exponent >> place & 1 == 1 {
                product = ((product * &base) >> places) + up;
            }
        }
        product
    })
}

/// The product of `1 + i / M` over `i < d`, which is the sum of `e(r) / M^r`. Here `e(r)` is the
/// sum of the products of `r` distinct numbers below `d`, a Stirling number of the first kind.
struct Rise {
    /// `e(0)`, `e(1)` and so on.
    sums: Vec<BigUint>,
    places: u64,
}

impl Rise {
    /// Enough terms for every `M` from `least` up, or `None` if that takes more than `places`.
    ///
    /// Multiplying out `e(1) e(r)` gives each term of `e(r + 1)` in `r + 1` ways, and others. So
    /// once `2 e(1) <= (r + 1) M`, each term is at most half the last, and all those after term `r`
    /// sum to no more than it. The terms stop where that one is below a unit of the last place.
    fn new(d: u64, least: u64, places: u64, host: &Host) -> Result<Option<Self>> {
        let mut sums = gathered([BigUint::from(1_u32)])?;
        let (mut ways, mut power) = (Vec::<BigUint>::new(), BigUint::from(1_u32));
        for r in 1..=places {
            // `r e(r)` is the sum over `s < r` of `e(s) C(d - s, r + 1 - s)`, which is `ways[s]`.
            host.tick((r * power.bits() / 64) as usize)?;
            make_room(&mut ways, 1)?;
            make_room(&mut sums, 1)?;
            ways.put(&sums[r as usize - 1] * (d - (r - 1)));
            for (s, way) in (0..).zip(&mut ways) {
                *way *= d - r;
                *way /= r + 1 - s;
            }
            sums.put(ways.iter().sum::<BigUint>() / r);
            power *= least;
            let is_halving = &sums[1] << 1 <= BigUint::from(least) * (r + 1);
            if is_halving && &sums[r as usize] << places < power {
                return Ok(Some(Self { sums, places }));
            }
        }
        Ok(None)
    }

    /// Strict bounds in fixed point. Truncating the sum costs under one unit, and so does its tail.
    fn of(&self, start: u64) -> [BigUint; 2] {
        let (mut sum, mut power) = (BigUint::ZERO, BigUint::from(1_u32));
        for term in &self.sums {
            (sum, power) = ((sum + term) * start, power * start);
        }
        let truncated = (sum << self.places) / power;
        [&truncated - 1_u32, truncated + 2_u32]
    }
}

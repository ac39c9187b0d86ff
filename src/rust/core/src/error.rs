//! Why a sampler can fail. The caller writes the error message.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Error {
    /// The host or the generator asked the sampler to stop.
    Stopped,
    /// While the sampler polled its host, someone else drew from the same generator.
    Disturbed,
    /// The generator gives the same bits for ever.
    Stuck,
    /// A working table of this size could not be allocated.
    Memory { bytes: u64 },
    /// The weight at this zero-based position is missing, negative or infinite.
    BadWeight { position: usize },
    /// Only this many weights are positive, which is none or fewer than the sample needs.
    TooFewWeights { positive: usize },
    /// A stored generator or sampler fails its checks.
    Damaged,
}

pub type Result<T> = std::result::Result<T, Error>;

//! The choice between the tuned path and the portable one. It never changes a result.
//!
//! The tuned path uses AVX2 on x86-64, and NEON on 64-bit ARM. Other CPUs have none.

/// Which path to take. Only [`Isa::detect`] can choose the tuned one, so a value that says so
/// proves that this CPU can run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa {
    tuned: bool,
}

impl Isa {
    pub const PORTABLE: Self = Self { tuned: false };

    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        let tuned = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        // The NEON kernels read words as bytes, so they depend on the byte order.
        #[cfg(not(target_arch = "x86_64"))]
        let tuned = cfg!(all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little"
        ));
        Self { tuned }
    }

    pub fn is_tuned(self) -> bool {
        self.tuned
    }

    /// Whether `sha2` hashes a block with less work than a vector lane does. That takes ARM's
    /// SHA-256 instructions, which `sha2` detects only on these systems.
    pub(crate) fn prefers_sha_instructions(self) -> bool {
        #[cfg(target_arch = "aarch64")]
        if self.tuned && cfg!(any(target_os = "linux", target_vendor = "apple")) {
            return std::arch::is_aarch64_feature_detected!("sha2");
        }
        false
    }

    /// Runs scalar code that the compiler may vectorise for the tuned path. On x86-64 that takes a
    /// second copy, which holds only what is inlined, so mark `kernel` and what it calls
    /// `#[inline(always)]`. On ARM all code is compiled for NEON already.
    #[inline(always)]
    pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.tuned {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            unsafe fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: only `detect` sets `tuned`, after it has found each of these features.
            return unsafe { with_avx2(kernel) };
        }
        kernel()
    }
}

//! The inner loops, and the choice among them at run time. `fearless_simd` compiles one source for
//! AVX2, SSE4.2 and NEON. The only `unsafe` code that needs no Python is in `pages`, and a prefetch in
//! `vectors`.
//!
//! Each kernel but `crossings`, `states` and `walk` acts on the values f(0), …, f(m − 1) of a monotone map
//! on m strands: the letter c < m sets f(c) to f(c − 1), and the letter m sets f(0) to f(m − 1) − m.

pub(crate) mod boundaries;
pub(crate) mod crossings;
pub(crate) mod groups;
mod integer;
pub(crate) mod lanes;
pub(crate) mod narrow;
pub(crate) mod pages;
pub(crate) mod products;
pub(crate) mod scalar;
pub(crate) mod search;
mod shuffle;
pub(crate) mod states;
mod vectors;
pub(crate) mod walk;
pub(crate) mod wide_search;

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[cfg(target_arch = "x86_64")]
use fearless_simd::Simd;

pub use integer::Integer;
pub(crate) use integer::{Integers, with_integers};
pub(crate) use vectors::{GROUP, LANES};

/// What a kernel gives: on failure, the index of the first integer that is no letter.
pub(crate) type Outcome = Result<(), usize>;

/// A family of inner loops. Holding an instruction set's token proves that the processor has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    /// One letter at a time: the reference.
    Scalar,
    /// The loops that need no byte lanes.
    Portable,
    #[cfg(target_arch = "x86_64")]
    Sse(fearless_simd::Sse4_2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

/// Evaluates `$work`, whose callees must be `#[inline(always)]`, with `$simd` as the token of `$kernel`.
macro_rules! with_simd {
    ($kernel:expr, $simd:ident => $work:expr) => {
        match $kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Sse($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Kernel::Neon($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            _ => unreachable!("the caller has seen that the kernel has vectors"),
        }
    };
}
use with_simd;

static AVAILABLE: LazyLock<Vec<Kernel>> = LazyLock::new(|| {
    let (level, mut kernels) = (fearless_simd::Level::new(), Vec::new());
    #[cfg(target_arch = "x86_64")]
    kernels.extend(level.as_avx2().map(Kernel::Avx2).into_iter().chain(level.as_sse4_2().map(Kernel::Sse)));
    #[cfg(target_arch = "aarch64")]
    kernels.extend(level.as_neon().map(Kernel::Neon));
    kernels.extend([Kernel::Portable, Kernel::Scalar]);
    kernels
});

/// Which of those is in use.
static CHOSEN: AtomicUsize = AtomicUsize::new(0);

impl Kernel {
    #[inline]
    pub fn current() -> Self {
        AVAILABLE[CHOSEN.load(Relaxed)]
    }

    /// The most boundaries or strands for which byte lanes beat going letter by letter; 0 if the
    /// kernel has no vectors.
    pub fn lane_capacity(self) -> usize {
        match self {
            Self::Scalar | Self::Portable => 0,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 32,
            _ => 16,
        }
    }
}

/// The choice of a kernel by name.
impl Kernel {
    /// The kernels that this processor can run, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        AVAILABLE.iter().copied()
    }

    /// Makes the kernel of this name the one in use, for tests and benchmarks, if there is one.
    pub fn select(name: &str) -> bool {
        Self::available()
            .position(|kernel| kernel.name() == name)
            .inspect(|&k| CHOSEN.store(k, Relaxed))
            .is_some()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Sse(_) => "sse4.2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }
}

/// Runs `work`, which must be `#[inline(always)]`, for the compiler to vectorise as widely as it can.
#[inline]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    match Kernel::current() {
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx2(cpu) => cpu.vectorize(work),
        _ => work(),
    }
}

//! A lookup of 16 bytes in a table of 16, which is one instruction that `fearless_simd` does not have.

#[cfg(target_arch = "x86_64")]
use fearless_simd::Simd;
#[cfg(target_arch = "aarch64")]
use fearless_simd::{SimdFrom, u8x16};

use super::Kernel;

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    pub(super) fn look_up(cpu: Sse4_2, table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
        bytemuck::cast(std::arch::x86_64::_mm_shuffle_epi8(bytemuck::cast(table), bytemuck::cast(indices)))
    }
);

#[cfg(target_arch = "aarch64")]
fearless_simd::kernel!(
    #[inline(always)]
    pub(super) fn look_up(cpu: Neon, table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
        let (table, indices) = (u8x16::simd_from(cpu, table), u8x16::simd_from(cpu, indices));
        u8x16::simd_from(cpu, std::arch::aarch64::vqtbl1q_u8(table.into(), indices.into())).into()
    }
);

impl Kernel {
    /// The token for vectors of 16 bytes.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn narrow(self) -> Option<fearless_simd::Sse4_2> {
        match self {
            Self::Sse(cpu) => Some(cpu),
            Self::Avx2(cpu) => cpu.level().as_sse4_2(),
            _ => None,
        }
    }

    #[cfg(target_arch = "aarch64")]
    pub(super) fn narrow(self) -> Option<fearless_simd::Neon> {
        if let Self::Neon(cpu) = self { Some(cpu) } else { None }
    }
}

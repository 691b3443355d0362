//! The little that RTIC needs of a peripheral access crate, for QEMU's board.

use cortex_m_rt as _;

pub use Interrupt as interrupt;

pub const CORE_HZ: u32 = 25_000_000;
pub const NVIC_PRIO_BITS: u8 = 3;

#[derive(Clone, Copy)]
pub enum Interrupt {
    SWI0 = 0,
}

// SAFETY: each variant is its own position in `__INTERRUPTS`.
unsafe impl cortex_m::interrupt::InterruptNumber for Interrupt {
    fn number(self) -> u16 {
        self as u16
    }
}

unsafe extern "C" {
    fn SWI0();
}

#[unsafe(link_section = ".vector_table.interrupts")]
#[unsafe(no_mangle)]
static __INTERRUPTS: [unsafe extern "C" fn(); 1] = [SWI0];

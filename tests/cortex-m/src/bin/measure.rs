//! Counts the instructions of each step of the examples' controllers, over the examples' own scripts.
#![no_std]
#![no_main]

#[path = "../../../support/rigs.rs"]
mod rigs;

use core::hint::black_box;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hprintln};
use panic_semihosting as _;
use scade::Node;

/// The instructions between two reads of SysTick, which counts down every 40 ns.
#[inline(always)]
fn count<T>(work: impl FnOnce() -> T) -> (u32, T) {
    let start = SYST::get_current();
    let result = work();
    let ticks = start.wrapping_sub(SYST::get_current()) & 0xFF_FFFF;
    ((ticks * 40 + 512) / 1024, result)
}

#[inline(never)]
fn step<N: Node>(node: &mut N, input: N::Input) -> N::Output {
    node.step(input)
}

#[derive(Default)]
struct Tally {
    steps: u32,
    total: u32,
    worst: u32,
}

impl Tally {
    #[inline(never)]
    fn step<N: Node>(&mut self, node: &mut N, input: N::Input) -> N::Output {
        let (node, input) = black_box((node, input));
        let (instructions, output) = count(|| step(node, input));
        let instructions = instructions - count(|| ()).0;
        self.steps += 1;
        self.total += instructions;
        self.worst = self.worst.max(instructions);
        output
    }

    fn print<N>(&self, name: &str) {
        hprintln!("| {} | {} | {} | {} |", name, size_of::<N>(), self.total.div_ceil(self.steps), self.worst);
    }
}

struct Silent;

impl core::fmt::Write for Silent {
    fn write_str(&mut self, _: &str) -> core::fmt::Result {
        Ok(())
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    use rigs::embassy::model::Charger;
    use rigs::rtic::{model::Drive, rig::RecordedDrive};

    let mut systick = cortex_m::Peripherals::take().unwrap().SYST;
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload(0xFF_FFFF);
    systick.enable_counter();

    let [mut bare, mut recorded, mut charger]: [Tally; 3] = Default::default();
    let mut drive = Drive::new();
    let both = |recorder: &mut RecordedDrive, input| {
        black_box(bare.step(&mut drive, input));
        recorded.step(recorder, input)
    };
    rigs::play_rtic(both, &mut Silent);
    rigs::play_embassy(|node, input| charger.step(node, input), &mut Silent);

    bare.print::<Drive>("`Drive`, with its two monitors");
    recorded.print::<RecordedDrive>("`Recorder<Drive, 128>`");
    charger.print::<Charger>("`Charger`");
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!()
}

//! A battery charger on embassy. `cargo run --release` boots it in QEMU.
//!
//! The main task steps the controller on a ticker, and a second task sends it events through a channel.
#![no_std]
#![no_main]

mod model;
mod rig;

use cortex_m_semihosting::{debug, hio};
use embassy_executor::Spawner;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use embassy_time::{Duration, Instant, Ticker, Timer};
use panic_semihosting as _;
use scade::Node;
use systick_timer::SystickDriver;

use model::Charger;
use rig::{CYCLES, Event, PERIOD_MS, Rig, SCRIPT};

static EVENTS: Channel<CriticalSectionRawMutex, Event, 4> = Channel::new();

// A chip's HAL brings its own time driver. This one takes a tick a millisecond from a 25 MHz SysTick.
embassy_time_driver::time_driver_impl!(static TIME: SystickDriver<4> = SystickDriver::new(25_000_000, 24_999));

#[cortex_m_rt::exception]
fn SysTick() {
    TIME.systick_interrupt();
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    TIME.start(&mut cortex_m::Peripherals::take().unwrap().SYST);
    spawner.spawn(environment().unwrap());

    let mut console = hio::hstdout().unwrap();
    let mut charger = Charger::new();
    let mut rig = Rig::default();
    let mut ticker = Ticker::every(Duration::from_millis(PERIOD_MS.into()));
    for _ in 0..CYCLES {
        while let Ok(event) = EVENTS.try_receive() {
            rig.apply(event);
        }
        let output = Node::step(&mut charger, rig.sense());
        rig.actuate(&output);
        rig.log(&charger, &mut console).unwrap();

        ticker.next().await;
    }
    debug::exit(debug::EXIT_SUCCESS);
}

#[embassy_executor::task]
async fn environment() {
    for (time, event) in SCRIPT {
        Timer::at(Instant::from_millis(time.into())).await;
        EVENTS.send(event).await;
    }
}

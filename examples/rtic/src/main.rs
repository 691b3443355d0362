//! A motor drive on RTIC 2. `cargo run --release` boots it in QEMU.
//!
//! A periodic task steps the controller, and a second task sends it events through a queue. When the
//! encoder's cable comes off, a contract breaks and the firmware dumps its flight recorder. Log
//! lines start with `#`, so the whole output is a trace that `scade run src/model.rs` replays.
#![no_std]
#![no_main]

mod board;
mod model;
mod rig;

use panic_semihosting as _;
use rtic_monotonics::systick::prelude::*;

systick_monotonic!(Mono, 1_000);

#[rtic::app(device = crate::board, peripherals = false, dispatchers = [SWI0])]
mod app {
    use cortex_m_semihosting::{debug, hio};
    use heapless::spsc::{Consumer, Producer, Queue};
    use scade::{Monitored, Node};

    use super::*;
    use crate::model::Drive;
    use crate::rig::{Event, PERIOD_MS, RecordedDrive, Rig, SCRIPT};

    #[shared]
    struct Shared {}

    #[local]
    struct Local {}

    #[init(local = [queue: Queue<Event, 4> = Queue::new()])]
    fn init(cx: init::Context) -> (Shared, Local) {
        Mono::start(cx.core.SYST, board::CORE_HZ);
        let (producer, consumer) = cx.local.queue.split();
        assert!(control::spawn(consumer).is_ok() && operator::spawn(producer).is_ok());
        (Shared {}, Local {})
    }

    /// `new` is a `const fn`, so the node and its recorder are in a static.
    #[task(priority = 1, local = [drive: RecordedDrive = RecordedDrive::new(Drive::new())])]
    async fn control(cx: control::Context, mut events: Consumer<'static, Event>) {
        let drive = cx.local.drive;
        let mut console = hio::hstdout().unwrap();
        let mut rig = Rig::default();
        let mut deadline = Mono::now();
        while drive.violation().is_none() {
            while let Some(event) = events.dequeue() {
                rig.apply(event);
            }
            let output = drive.step(rig.sense());
            rig.actuate(&output);
            rig.log(drive, &mut console).unwrap();

            deadline += PERIOD_MS.millis();
            Mono::delay_until(deadline).await;
        }
        debug::exit(debug::EXIT_SUCCESS);
    }

    #[task(priority = 0)]
    async fn operator(_: operator::Context, mut events: Producer<'static, Event>) {
        let start = Mono::now();
        for (time, event) in SCRIPT {
            Mono::delay_until(start + time.millis()).await;
            assert!(events.enqueue(event).is_ok());
        }
    }
}

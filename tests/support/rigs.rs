//! The models and scripts of the two firmware examples, played with no scheduler.

use core::fmt::Write;

use scade::Monitored;

#[path = "../../examples/rtic/src"]
pub mod rtic {
    pub mod model;
    pub mod rig;
}

#[path = "../../examples/embassy/src"]
pub mod embassy {
    pub mod model;
    pub mod rig;
}

/// The events of `script` that come after the start of the previous cycle, and before that of `cycle`.
fn due<E: Copy>(script: &[(u32, E)], period: u32, cycle: u32) -> impl Iterator<Item = E> {
    script.iter().filter(move |(time, _)| time.div_ceil(period) == cycle).map(|&(_, event)| event)
}

/// Does what examples/rtic does, with `step` to run each cycle.
pub fn play_rtic(
    mut step: impl FnMut(&mut rtic::rig::RecordedDrive, rtic::model::DriveInput) -> rtic::model::DriveOutput,
    out: &mut impl Write,
) {
    use rtic::rig::{PERIOD_MS, RecordedDrive, Rig, SCRIPT};
    let (mut drive, mut rig) = (RecordedDrive::default(), Rig::default());
    for cycle in 0..1000 {
        due(&SCRIPT, PERIOD_MS, cycle).for_each(|event| rig.apply(event));
        rig.actuate(&step(&mut drive, rig.sense()));
        rig.log(&drive, out).unwrap();
        if drive.violation().is_some() {
            break;
        }
    }
}

/// Does what examples/embassy does, with `step` to run each cycle.
pub fn play_embassy(
    mut step: impl FnMut(&mut embassy::model::Charger, embassy::model::ChargerInput) -> embassy::model::ChargerOutput,
    out: &mut impl Write,
) {
    use embassy::rig::{CYCLES, PERIOD_MS, Rig, SCRIPT};
    let (mut charger, mut rig) = (embassy::model::Charger::new(), Rig::default());
    for cycle in 0..CYCLES {
        due(&SCRIPT, PERIOD_MS, cycle).for_each(|event| rig.apply(event));
        rig.actuate(&step(&mut charger, rig.sense()));
        rig.log(&charger, out).unwrap();
    }
}

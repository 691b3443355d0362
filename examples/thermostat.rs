//! A thermostat with a debounced window contact, hysteresis and a PI loop, against a simulated room.
//!
//! Run it with `cargo run --example thermostat`. A cycle stands for a minute.

scade::scade! {
    /// Follows `raw` once it has been steady for three cycles.
    node Debounce(raw: bool) returns (clean: bool)
    var steady: int32;
    let
        steady = 1 -> if raw <> pre raw then 1 else if pre steady < 3 then pre steady + 1 else 3;
        clean = if steady = 3 then raw else (false -> pre clean);
    tel

    /// Turns on below `low`, and off above `high`.
    node Hysteresis(x, low, high: float32) returns (on: bool)
        on = x < low or x <= high and (false -> pre on);

    /// A PI loop with an output from 0 to 1. The integral holds while the output is at a limit.
    node Pi(error: float32) returns (command: float32)
    var integral, wanted: float32;
    let
        wanted = 0.4 * error + integral;
        command = if wanted > 1.0 then 1.0 else if wanted < 0.0 then 0.0 else wanted;
        integral = 0.0 -> pre (if command = wanted then integral + 0.05 * error else integral);
    tel

    /// Runs the boiler while the room needs heat and the window is shut, and sets the radiator's valve.
    node Thermostat(setpoint, temperature: float32; window: bool) returns (boiler: bool; valve: float32)
    let
        boiler = Hysteresis(temperature, setpoint - 0.5, setpoint + 1.0) and not Debounce(window);
        valve = if boiler then (restart Pi every not boiler)(setpoint - temperature) else 0.0;
    tel
}

struct Minute {
    setpoint: f32,
    temperature: f32,
    window: bool,
    output: ThermostatOutput,
}

fn simulate() -> Vec<Minute> {
    let mut thermostat = Thermostat::new();
    let mut temperature = 17.0;
    let mut minutes = Vec::new();
    for minute in 0..60 {
        // The contact bounces at minute 12, the window is open from 25 to 30, and night starts at 50.
        let window = matches!(minute, 12 | 25..=30);
        let setpoint = if minute < 50 { 20.0 } else { 17.0 };

        let output = thermostat.step(setpoint, temperature, window);
        minutes.push(Minute { setpoint, temperature, window, output });

        let leak = if (25..=30).contains(&minute) { 0.04 } else { 0.02 };
        temperature += 0.8 * output.valve - leak * (temperature - 5.0);
    }
    minutes
}

fn main() {
    println!("cycle  setpoint  temperature  window  boiler  valve");
    for (cycle, Minute { setpoint, temperature, window, output }) in (1..).zip(simulate()) {
        let ThermostatOutput { boiler, valve } = output;
        let bar = "#".repeat((valve * 20.0).round() as usize);
        println!("{cycle:5}  {setpoint:8.1}  {temperature:11.2}  {window:>6}  {boiler:>6}  {valve:5.2} {bar}");
    }
}

#[test]
fn holds_the_setpoint_and_saves_heat() {
    main();
    let minutes = simulate();
    for settled in [24, 49] {
        assert!((minutes[settled].temperature - 20.0).abs() < 0.2);
    }
    let off: Vec<usize> = (0..55).filter(|&minute| !minutes[minute].output.boiler).collect();
    assert_eq!(off, [27, 28, 29, 30, 31, 32, 50, 51, 52, 53, 54]);
}

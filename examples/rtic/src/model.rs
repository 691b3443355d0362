//! The controller. The `scade` command reads this file as it is.

scade::scade! {
    #![contracts]

    const
        /// The length of a cycle, in seconds.
        DT: float32 = 0.01;
        /// The supply, in volts.
        SUPPLY: float32 = 24.0;

    /// Holds a DC motor at `target` rad/s while `run` is true, and trips on a lasting overload.
    node Drive(run: bool; target, speed, current: float32) returns (
        voltage: float32 default = 0.0;
        brake: bool default = false)
    var overload: bool; smooth: float32;
    let
        assume plausible_speed: not Std::Signal::Jumped(speed, 60.0);
        guarantee no_drive_while_braking: Std::Observe::Implies(brake, voltage = 0.0);

        overload = Std::Timing::OnDelay(current > 8.0, 5);
        smooth = Std::Filter::LowPass(speed, 0.01, DT);

        automaton Mode
            initial state Stopped
                unless if run restart Running;

            state Running
                unless
                    if overload restart Tripped;
                    if not run restart Braking;
                var ramp: float32;
                let
                    ramp = Std::Limit::Rate(target, 10.0, 10.0, speed);
                    voltage = Std::Control::Pi(ramp - smooth, 0.1, 1.0, DT, 0.0, SUPPLY);
                tel

            state Braking
                brake = true;
                until if smooth < 5.0 restart Stopped;

            // The operator must let go of `run` before the motor may start again.
            state Tripped
                brake = true;
                until if not run restart Braking;
        returns ..;
    tel
}

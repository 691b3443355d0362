//! The controller. The `scade` command reads this file as it is.

scade::scade! {
    const
        /// The voltage of a full cell.
        FULL: float32 = 4.2;
        /// Temperatures, in degrees Celsius.
        TEMPERATURES: float32^5 = [0.0, 10.0, 35.0, 45.0, 50.0];
        /// The amperes that the cell may take at each of `TEMPERATURES`.
        CURRENTS: float32^5 = [0.2, 2.0, 2.0, 1.0, 0.2];

    /// Charges a lithium cell: gently while it is flat, then at constant current, then at constant voltage.
    node Charger(plugged: bool; voltage: float32; temperatures: float32^3) returns (
        current: float32 default = 0.0;
        led: bool default = false)
    sig charged;
    var powered, hot, trusted: bool; temperature, allowed: float32;
    let
        powered = Std::Timing::Debounce(plugged, 3);
        temperature, _, trusted = Std::Vote::Triplex(temperatures, 5.0);
        hot = Std::Limit::Hysteresis(temperature, 40.0, 50.0) or not trusted;
        allowed = (Std::Table::Lookup1<<5>>)(temperature, TEMPERATURES, CURRENTS, Std::Table::Linear);

        automaton Mode
            initial state Off
                unless if powered restart Charging;

            state Charging
                unless
                    if not powered restart Off;
                    if hot restart Cooling;
                let
                    led = Std::Timing::Pwm(20, 10);
                    automaton Stage
                        initial state Trickle
                            current = 0.2;
                            until if voltage > 3.1 restart Bulk;

                        state Bulk
                            current = Std::Limit::Rate(allowed, 2.0, 0.25, 0.2);
                            until if voltage >= FULL restart Taper;

                        state Taper
                            let
                                current = Std::Control::IntegrateClamped(FULL - voltage, 5.0, allowed, 0.0, allowed);
                                emit 'charged if Std::Timing::OnDelay(current < 0.1, 5);
                            tel
                    returns current;
                tel
                until if 'charged restart Done;

            state Cooling
                unless
                    if not powered restart Off;
                    if not hot resume Charging;

            state Done
                unless if not powered restart Off;
                led = true;
        returns ..;
    tel
}

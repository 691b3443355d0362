//! Items that come from Rust.

use core::time::Duration;

/// A type that is neither `Copy`, `Default` nor `Debug`.
#[derive(Clone)]
pub struct Message(pub heapless::Vec<u8, 4>);

/// Gives the arithmetic of a type from another crate, in milliseconds.
pub struct Milliseconds;

#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, clippy::cast_possible_wrap)]
impl scade::Numeric<Duration> for Milliseconds {
    fn from_int(value: i128) -> Duration {
        Duration::from_millis(value as u64)
    }
    fn from_float(value: f64) -> Duration {
        Duration::from_millis(value as u64)
    }
    fn to_int(value: Duration) -> i128 {
        value.as_millis() as i128
    }
    fn to_float(value: Duration) -> f64 {
        value.as_secs_f64() * 1e3
    }
    fn add(a: Duration, b: Duration) -> Duration {
        a.saturating_add(b)
    }
    fn sub(a: Duration, b: Duration) -> Duration {
        a.saturating_sub(b)
    }
    fn mul(a: Duration, b: Duration) -> Duration {
        Self::from_int(Self::to_int(a) * Self::to_int(b))
    }
    fn div(a: Duration, b: Duration) -> Duration {
        Self::from_int(Self::to_int(a).checked_div(Self::to_int(b)).unwrap_or(0))
    }
    fn neg(_: Duration) -> Duration {
        Duration::ZERO
    }
    fn compare(a: Duration, b: Duration) -> Option<core::cmp::Ordering> {
        a.partial_cmp(&b)
    }
}

/// A node written in Rust, which cannot be cloned.
#[derive(Default)]
pub struct Total(i32);

impl Total {
    const fn new() -> Self {
        Total(0)
    }

    fn step(&mut self, values: &[i32]) -> (i32, bool) {
        self.0 += values.iter().sum::<i32>();
        (self.0, self.0 > 9)
    }

    fn reset(&mut self) {
        self.0 = 0;
    }
}

const LIMIT: u8 = 2;

fn append(mut message: Message, byte: u8) -> Message {
    let _ = message.0.push(byte);
    message
}

scade::scade! {
    type imported Message;
    #[rust(Duration, with = Milliseconds)]
    type imported Time is numeric;
    type Letter = {body: Message, sent: Time};
    const imported LIMIT: uint8;
    const PERIOD: Time = 20;
    function imported append(message: Message; byte: uint8) returns (longer: Message);
    node imported Total(values: int32^2) returns (sum: int32; high: bool);
    #[rust(crate::operators::Counter)]
    node imported Ticks(tick: bool; step: int32) returns (n: int32; tenth: bool);

    node Mailer(start: Message; byte: uint8) returns (letter: Letter; old: Message^2; late: bool)
    var body: Message; now: Time;
    let
        body = start -> (if byte > LIMIT then append(start -> pre body, byte) else pre body);
        now = 0 -> pre now + PERIOD;
        letter = {body: body, sent: now};
        old = (map Lag <<2>>)([start, body]);
        late = now >= (byte : Time) * 10;
    tel

    node Lag(x: 'T) returns (y: 'T) y = fby(x; 2; x);

    node Sums(again: bool; rows: int32^2^2) returns (sums: int32^2; high: bool^2; n: int32)
    let
        sums, high = (restart (map Total <<2>>) every again)(rows);
        n, _ = Ticks(true, 2);
    tel
}

/// Imports in a package, one of them a node that another crate generates.
pub mod packaged {
    use no_std_user::{Level, Reckless};

    scade::scade! {
        package Remote
            type imported Level is signed;
            node imported Reckless(a, b: int32; x: float32; level: Level)
            returns (quotient, rest, item: int32; odd: bool; total: Level; smooth: float32);

            node Tally(a: int32) returns (half: int32; total: Level)
                half, _, _, _, total, _ = Reckless(a, 2, 0.0, (a : Level));
        end;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_imported_type_needs_only_clone() {
        let (mut mailer, empty) = (Mailer::new(), Message(heapless::Vec::new()));
        let outputs = [9, 3, 1, 4].map(|byte| mailer.step(empty.clone(), byte));
        assert_eq!(outputs[3].letter.body.0, [3, 4]);
        assert_eq!(outputs[3].old[1].0, [3]);
        assert_eq!(outputs[3].letter.sent, Duration::from_millis(60));
        assert_eq!(outputs.map(|output| output.late), [false, false, true, true]);
    }

    #[test]
    fn an_imported_node_has_an_instance_for_each_index_and_restarts() {
        let mut sums = Sums::new();
        sums.step(false, &[[1, 2], [3, 4]]);
        assert_eq!(sums.step(false, &[[1, 2], [3, 4]]), SumsOutput { sums: [6, 14], high: [false, true], n: 4 });
        assert_eq!(sums.step(true, &[[1, 2], [3, 4]]).sums, [3, 7]);
    }

    #[test]
    fn a_node_of_another_crate_is_imported() {
        let mut tally = packaged::Remote::Tally::new();
        tally.step(8);
        assert_eq!(tally.clone().step(6).half, 3);
        assert_eq!(tally.step(6).total.0, 7);
    }

    #[test]
    fn a_block_in_a_function_imports_that_functions_items() {
        #[derive(Clone, Copy, Debug, PartialEq)]
        struct Token(u8);

        fn mint(n: u8) -> Token {
            Token(n + 1)
        }

        scade::scade! {
            type imported Token;
            function imported mint(n: uint8) returns (token: Token);
            node Keep(n: uint8) returns (first: Token; count: uint8)
                first, count = (mint(n) -> pre first, n);
        }
        let mut keep = Keep::new();
        keep.step(1);
        assert_eq!(keep.step(5), KeepOutput { first: Token(2), count: 5 });
    }
}

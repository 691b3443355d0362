// Each node has a mistake of its own. All are reported, and the Rust code that uses the nodes gets no error.

scade::scade! {
    type Gear = enum { Park, Drive };
    type Reading = { raw: int32, unit: Unknown };
    const LIMIT: int32 = 1 / 0;

    node Unfinished(a: int32) returns (o: int32; gear: Gear)
    let
        o = a + ;
        gear = Park;
    tel

    node Misspelt(speed: int32) returns (o: int32) o = sped;
    function Mistyped(a: int32; r: Reading) returns (o: bool) o = a + r.raw;
    node Misclocked(clock h: bool; a: int32) returns (o: int32 when h) o = a;
    node Circular(a: int32) returns (o: int32) o = o + a;
    node Undefined(a: int32^2) returns (o: int32^2) o = pre a;
    node Sound(a: int32) returns (o: int32) o = Circular(Misspelt(a)) + LIMIT;
}

static SOUND: Sound = Sound::new();

fn main() {
    let UnfinishedOutput { o, gear } = Unfinished::new().step(LIMIT);
    let _: bool = gear == Gear::Drive && Mistyped(o, &Reading { raw: 1, unit: 2 });
    let _: i32 = scade::Node::step(&mut Misspelt::default(), MisspeltInput { speed: 1 }).o;
    let _: Option<i32> = Misclocked::new().step(true, 1);
    let _: i32 = Circular::new().step(SOUND.clone().step(1));
    let _: [i32; 2] = Undefined::new().step(&[1, 2]);
}

//! The flight recorder.

use scade::{Node, Recorder};

use crate::golden;
use crate::logger::{Logger, input};

fn dump<const N: usize, S>(recorder: &Recorder<Logger, N, S>) -> String {
    let mut text = String::new();
    recorder.dump(&mut text).unwrap();
    text
}

/// The file is a compatibility test of the format: `.ci/run firmware` replays it with `scade run`.
#[test]
fn a_dump_has_every_kind_of_cell() {
    let mut recorder = Recorder::<_, 13>::new(Logger::new());
    assert_eq!(dump(&recorder), "keep,x,fix,key,supply,sum,kept,old,wide\n");
    (0..13).for_each(|cycle| _ = recorder.step(input(cycle)));
    assert_eq!(recorder.dropped(), 0);
    let text = dump(&recorder);
    assert!(
        text.contains("\nfalse,-0.0,\"{gear: Reverse, at: [-0.0, -1.5]}\",44,4,0.10000000149011612,,\"{gear: Park")
    );
    golden::check("tests/firmware/dump.csv", &text);
}

#[test]
fn a_wrapped_dump_says_so_and_replays_from_the_snapshot() {
    let mut recorder = Recorder::<_, 4, _>::with_snapshot(Logger::new(), Logger::new());
    for _ in 0..2 {
        (0..10).for_each(|cycle| _ = recorder.step(input(cycle)));
        assert!(dump(&recorder).starts_with("# wrapped: the first row is cycle 7\nkeep,"));
        assert!(recorder.cycles().map(|(input, _)| *input).eq((6..10).map(input)));

        let replays =
            |mut node: Logger| recorder.cycles().all(|(input, output)| Node::step(&mut node, *input) == *output);
        assert!(replays(recorder.snapshot().clone()));
        assert!(!replays(Logger::new()));

        recorder.reset();
        assert_eq!((recorder.cycles().count(), recorder.dropped()), (0, 0));
    }
}

#[test]
fn a_full_writer_is_an_error() {
    let recorder = Recorder::<_, 1>::new(Logger::new());
    assert!(recorder.dump(&mut heapless::String::<8>::new()).is_err());
}

fn one_cycle<N: Node<Input: Clone, Output: Clone>>(node: N, input: N::Input) -> Recorder<N, 1> {
    let mut recorder = Recorder::new(node);
    recorder.step(input);
    recorder
}

mod imports {
    #[derive(Clone, Debug)]
    #[expect(dead_code, reason = "only `Debug` reads it")]
    pub struct Label(pub &'static str, pub u8);

    /// It has no `Debug`, and the model must compile all the same.
    #[derive(Clone)]
    pub struct Secret;

    scade::scade! {
        type imported Label; imported Secret;
        type Tagged = { labels: Label^1, loop: int8 };
        type Sealed = { secret: Secret };

        node Tag(label: Label) returns (tagged: Tagged) tagged = { labels: [label], loop: 1 -> 2 };
        node Seal(secret: Secret) returns (sealed: Sealed) sealed = { secret: secret };
        node Tick() returns (self: int8) self = 1 -> 2;
    }
}

mod variants {
    scade::swan! {
        type Order = Halt {} | Speed { int32 } | Move { x: int8, y: int8 };

        node Give(n: int8) returns (orders: Order^3)
        {
            let orders = [Halt {}, Speed { 7 }, Move { x: n, y: 2 }];
        }
    }
}

#[test]
fn imported_types_variants_and_odd_names_are_written() {
    let mut text = String::new();
    one_cycle(imports::Tag::new(), imports::TagInput { label: imports::Label("a", 1) }).dump(&mut text).unwrap();
    one_cycle(imports::Tick::new(), imports::TickInput {}).dump(&mut text).unwrap();
    one_cycle(variants::Give::new(), variants::GiveInput { n: 1 }).dump(&mut text).unwrap();
    let expected = [
        "label,tagged",
        r#""Label(""a"", 1)","{labels: [Label(""a"", 1)], loop: 1}""#,
        "self",
        "1",
        "n,orders",
        r#"1,"[Halt, Speed {7}, Move {x: 1, y: 2}]""#,
    ];
    assert_eq!(text.lines().collect::<Vec<_>>(), expected);
    assert_eq!(one_cycle(imports::Seal::new(), imports::SealInput { secret: imports::Secret }).cycles().count(), 1);
}

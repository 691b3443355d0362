//! Types, constants and packages.

scade::scade! {
    /// A position.
    #[derive(Debug, Default, Eq, Hash)]
    type Point = {x: int16, y: int16};
    type Spot = {x: int16, y: int16};
    type Word = unsigned<<16>>;
    type Gear = enum {Park, #pragma kcg enum_val 40 #end Drive, Back};
    type Record = {letter: char, path: Point^2, gain: float64, gear: Gear};
    const ORIGIN: Point = {x: 0, y: 0};
    const SAMPLE: Record = {letter: 'a', path: ORIGIN^2, gain: 0.5, gear: Drive};

    package Plant
        const private GAIN: int16 = 3;
        type private Secret = {n: int16};
        package Pump
            function Scale(p: Spot) returns (q: {near: Point, far: Secret})
                q = {near: p, far: {n: p.x * GAIN}};
        end;
    end;

    function private Twice(x: Word) returns (y: Word) y = x + x;
    function Quadruple(x: Word) returns (y: Word) y = Twice(Twice(x));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equivalent_structures_are_one_type_with_the_derives_asked_for() {
        let spot: Spot = Point::default();
        assert_eq!(spot, ORIGIN);
    }

    #[test]
    fn scalars_and_arrays_are_rusts_own() {
        let Record { letter, path, gain, gear } = SAMPLE;
        assert_eq!((letter, path, gain.to_bits(), gear), (b'a', [ORIGIN; 2], 0.5f64.to_bits(), Gear::Drive));
        assert_eq!(Gear::Drive as u8, 40);
    }

    #[test]
    fn a_package_is_a_module_and_an_unnamed_structure_gets_a_name() {
        let scaled: Plant::Pump::ScaleQ = Plant::Pump::Scale(&Spot { x: 2, y: 1 });
        assert_eq!((scaled.near.y, scaled.far.n), (1, 6));
    }

    #[test]
    fn a_private_item_is_visible_where_the_macro_is_called() {
        assert_eq!((Twice(3), Quadruple(3)), (6, 12u16));
    }
}

scade::scade! {
    #![roots(Idle)]
    function Idle() returns (idle: bool) idle = true;
}

fn main() {}

scade::swan! {
    type Reading = Valid {int32} | Missing {};
    function IsValid (reading: Reading) returns (valid: bool)
      valid = (case reading of | Valid {}: true | Missing {}: false);
}

fn main() {}

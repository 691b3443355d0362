//! A snapshot of generated code, so that a reviewer sees what a change to the back end does to it.

#[path = "../../../tests/support/golden.rs"]
mod golden;

use crate::scade;

#[test]
fn the_step_of_each_construct_is_as_recorded() {
    let expansion = scade(&["expand", "constructs.scade"], "").ends(0, &[]);
    let mut steps = String::new();
    for block in expansion.split("\n    impl ").filter(|block| block.contains("pub fn step")) {
        let (name, step) = (block.split(' ').next().unwrap(), &block[block.find("pub fn step").unwrap()..]);
        let step = step[..step.find("\n    }").unwrap()].replace("\n        ", "\n");
        steps += &format!("// {name}\n{step}\n\n");
    }
    assert_eq!(steps.matches("// ").count(), 8);
    golden::check("tests/models/constructs.txt", &steps);
}

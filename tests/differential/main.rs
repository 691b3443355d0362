//! Differential testing: generated programs must behave the same compiled and interpreted.
//!
//! `SCADE_PROGRAMS` sets how many programs run, and `SCADE_SEED` the seed of the first:
//!
//! ```text
//! SCADE_PROGRAMS=10000 SCADE_SEED=0 cargo test --test differential -- --nocapture
//! ```

mod generator;
mod random;
mod sketch;

use std::{env, thread};

use random::Random;
use scade_core::interpreter::{Datum, int_range};
use scade_core::program::Type;
use scade_core::source::Dialect;
use scade_test_kit::{Model, Port, Step, build, compiled, interpreted};
use sketch::{Cuts, render};

const PROGRAMS: u64 = 200;
/// The programs of one build.
const BATCH: usize = 200;
const CYCLES: usize = 64;
/// The smaller programs that one round of shrinking tries.
const CANDIDATES: usize = 24;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// The values of an input. They depend on its name only, so that they survive shrinking.
fn column(seed: u64, port: &Port) -> Vec<Datum> {
    let mut random = Random(port.name.bytes().fold(seed, |hash, byte| Random(hash ^ u64::from(byte)).word()));
    let often = random.pick(&[15, 30, 50, 50, 75]);
    let mut scalar = |ty: &Type| {
        let specials = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN_POSITIVE];
        let float = if random.chance(2) { random.pick(&specials) } else { random.float() };
        match (ty, int_range(ty)) {
            (_, Some(range)) => Datum::Int(random.integer(*range.start(), *range.end())),
            (Type::Float32, _) => Datum::F32(float as f32),
            (Type::Float64, _) => Datum::F64(float),
            _ => Datum::Bool(random.chance(often)),
        }
    };
    (0..CYCLES).map(|_| build(&port.ty, &mut scalar)).collect()
}

/// One generated program.
struct Subject {
    seed: u64,
    dialect: Dialect,
    sketch: String,
}

impl Subject {
    fn new(seed: u64) -> Self {
        let dialect = if seed % 3 == 2 { Dialect::Swan } else { Dialect::Scade };
        Subject { seed, dialect, sketch: generator::program(seed, dialect) }
    }

    fn model(&self, cuts: &Cuts) -> Result<Model, String> {
        let mut model = Model::new(render(&self.sketch, cuts).0, self.dialect, false)?;
        let columns: Vec<_> = model.inputs.iter().map(|port| column(self.seed, port)).collect();
        let reset = Random(self.seed).between(CYCLES / 2, CYCLES - 8);
        let step = |cycle: usize| Step {
            reset: cycle == reset,
            inputs: columns.iter().map(|column| column[cycle].clone()).collect(),
        };
        model.trace = (0..CYCLES).map(step).collect();
        Ok(model)
    }

    /// Cuts every part that the failure does not need, and describes what is left.
    fn shrink(&self, mut why: String) -> String {
        let mut cuts = Cuts::new();
        let with = |cuts: &Cuts, parts: &[usize]| cuts.iter().chain(parts).copied().collect::<Cuts>();
        let mut needed = Cuts::new();
        // A program that is refused has no smaller form that is sure to be valid.
        while self.model(&cuts).is_ok() {
            let untried = render(&self.sketch, &cuts).1.into_iter().filter(|part| !needed.contains(part));
            let valid = untried.filter_map(|part| Some((part, self.model(&with(&cuts, &[part])).ok()?)));
            let (parts, models): (Vec<_>, Vec<_>) = valid.take(CANDIDATES).unzip();
            if parts.is_empty() {
                break;
            }
            let mut spare = Vec::new();
            for (part, failure) in parts.into_iter().zip(compare(&models)) {
                if failure.is_some() {
                    spare.push(part);
                } else {
                    needed.insert(part);
                }
            }
            // Each of these can go alone. Take the longest run of them that can go together.
            let runs = (1..=spare.len()).map(|count| with(&cuts, &spare[..count]));
            let (runs, models): (Vec<_>, Vec<_>) =
                runs.filter_map(|run| Some((self.model(&run).ok()?, run))).map(|(model, run)| (run, model)).unzip();
            if let Some(longest) = runs.into_iter().zip(compare(&models)).rev().find_map(|(run, why)| Some((run, why?)))
            {
                (cuts, why) = longest;
            }
        }
        let trace = self.model(&cuts).map(|model| model.show_trace()).unwrap_or_default();
        format!("seed {}: {why}\n\n{}\n{trace}", self.seed, render(&self.sketch, &cuts).0)
    }
}

/// For each model, how its compiled form departs from the interpreter, if it does.
fn compare(models: &[Model]) -> Vec<Option<String>> {
    let (expected, found) = thread::scope(|scope| {
        let expected = scope.spawn(|| models.iter().map(interpreted).collect::<Vec<_>>());
        let found = compiled("differential", &models.iter().collect::<Vec<_>>());
        (expected.join().expect("the interpreter does not panic"), found)
    });
    let runs = models.iter().zip(expected.iter().zip(&found));
    runs.map(|(model, (expected, found))| model.difference(expected, found, Datum::is_same)).collect()
}

#[test]
fn compiled_programs_agree_with_the_interpreter() {
    let (first, count) = (setting("SCADE_SEED", 0), setting("SCADE_PROGRAMS", PROGRAMS));
    let mut failures = Vec::new();
    for batch in (first..first + count).collect::<Vec<_>>().chunks(BATCH) {
        let (mut seeds, mut models, known) = (Vec::new(), Vec::new(), failures.len());
        for &seed in batch {
            match Subject::new(seed).model(&Cuts::new()) {
                Ok(model) => {
                    seeds.push(seed);
                    models.push(model);
                }
                Err(why) => failures.push((seed, why)),
            }
        }
        failures.extend(seeds.into_iter().zip(compare(&models)).filter_map(|(seed, why)| Some((seed, why?))));
        for (seed, why) in &failures[known..] {
            println!("seed {seed}: {why}");
        }
        println!("{} programs, {} failures", batch[batch.len() - 1] + 1 - first, failures.len());
    }
    if let Some((seed, why)) = failures.first() {
        panic!(
            "{} of {count} programs fail. The first, shrunk:\n{}",
            failures.len(),
            Subject::new(*seed).shrink(why.clone())
        );
    }
}

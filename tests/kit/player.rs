// The start of each scratch binary that plays traces.
//
// A line of the file that it is given is a trace for one model: for each cycle, whether to reset
// and then the inputs. It answers with a line of the outputs, or `panic`.

pub struct Words {
    input: std::vec::IntoIter<u64>,
    output: Vec<u64>,
}

impl Words {
    pub fn cycle(&mut self) -> Option<bool> {
        self.input.next().map(|word| word != 0)
    }
}

pub trait Get {
    fn get(words: &mut Words) -> Self;
}

pub trait Put {
    fn put(&self, words: &mut Words);
}

macro_rules! scalars {
    ($($ty:ty: $get:expr, $put:expr;)*) => {$(
        impl Get for $ty {
            fn get(words: &mut Words) -> Self {
                $get(words.input.next().unwrap())
            }
        }

        impl Put for $ty {
            fn put(&self, words: &mut Words) {
                words.output.push($put(*self));
            }
        }
    )*};
    ($($ty:ty)*) => { scalars! { $($ty: |word| word as $ty, |value| value as u64;)* } };
}

scalars! { i8 i16 i32 i64 u8 u16 u32 u64 }
scalars! {
    bool: |word| word != 0, u64::from;
    f32: |word| f32::from_bits(word as u32), |value: f32| value.to_bits().into();
    f64: f64::from_bits, f64::to_bits;
}

impl<T: Get, const N: usize> Get for [T; N] {
    fn get(words: &mut Words) -> Self {
        std::array::from_fn(|_| T::get(words))
    }
}

impl<T: Put, const N: usize> Put for [T; N] {
    fn put(&self, words: &mut Words) {
        for element in self {
            element.put(words);
        }
    }
}

impl<T: Put> Put for Option<T> {
    fn put(&self, words: &mut Words) {
        self.is_some().put(words);
        if let Some(value) = self {
            value.put(words);
        }
    }
}

fn main() {
    let traces = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    for (line, &play) in traces.lines().zip(MODELS) {
        let input: Vec<u64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let mut words = Words { input: input.into_iter(), output: Vec::new() };
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| play(&mut words))) {
            Ok(()) => println!("{}", words.output.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")),
            Err(_) => println!("panic"),
        }
    }
}

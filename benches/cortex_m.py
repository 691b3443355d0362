"""The Cortex-M4 side of `run`: firmware for QEMU's mps2-an386, built for size."""

import json
import subprocess

STEPS = 2_000
TARGET = "thumbv7em-none-eabihf"
OPT_LEVEL = '"s"'
DEPENDENCIES = 'cortex-m = { version = "0.7", features = ["critical-section-single-core"] }\ncortex-m-rt = "0.7"\ncortex-m-semihosting = "0.6"\n'
FILES = {
    "memory.x": "MEMORY { FLASH : ORIGIN = 0x00000000, LENGTH = 4M  RAM : ORIGIN = 0x20000000, LENGTH = 64K }\n",
    ".cargo/config.toml": f'[build]\ntarget = "{TARGET}"\nrustflags = ["-C", "link-arg=-Tlink.x"]\n',
}

MAIN = """\
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {{
    cortex_m_semihosting::debug::exit(cortex_m_semihosting::debug::EXIT_FAILURE);
    loop {{}}
}}

/// The instructions of a call, and of reading the timer. QEMU gives each 1,024 ns, and a tick is 40 ns.
#[inline(never)]
fn count(step: fn(&mut model::Main, &Input, &mut MaybeUninit<Output>), state: &mut model::Main, input: &Input, output: &mut MaybeUninit<Output>) -> u32 {{
    let before = cortex_m::peripheral::SYST::get_current();
    black_box(step)(state, input, output);
    ((before.wrapping_sub(cortex_m::peripheral::SYST::get_current()) & 0xff_ffff) * 40 + 512) / 1024
}}

#[cortex_m_rt::entry]
fn main() -> ! {{
    let mut timer = unsafe {{ cortex_m::Peripherals::steal() }}.SYST;
    timer.set_clock_source(cortex_m::peripheral::syst::SystClkSource::Core);
    timer.set_reload(0xff_ffff);
    timer.clear_current();
    timer.enable_counter();
    let bytes = &mut black_box(&include_bytes!("../../inputs/{name}")[..]);
    let mut state = const {{ model::Main::new() }};
    let mut output = MaybeUninit::<Output>::uninit();
    let (mut sums, mut total) = ([SEED; {count}], 0);
    while !bytes.is_empty() {{
        let input = Input {{ {reads} }};
        total += count(measured_step, &mut state, &input, &mut output) - count(|_, _, _| {{}}, &mut state, &input, &mut output);
        // SAFETY: `measured_step` has just written it.
        let output = unsafe {{ output.assume_init_ref() }};
        {hashes}
    }}
    cortex_m_semihosting::hprintln!("{{}} {{}} {{:?}}", total, size_of::<model::Main>(), sums);
    cortex_m_semihosting::debug::exit(cortex_m_semihosting::debug::EXIT_SUCCESS);
    loop {{}}
}}
"""


def measure(executable):
    """Instructions per step, bytes of state, the checksums, and bytes of code. None if it fails."""
    qemu = ["qemu-system-arm", "-M", "mps2-an386", "-display", "none", "-monitor", "none", "-serial", "none",
            "-semihosting-config", "enable=on,target=native", "-icount", "shift=10,sleep=off", "-kernel", executable]
    result = subprocess.run(qemu, stdout=subprocess.PIPE, text=True, timeout=120)
    if result.returncode != 0:
        return None
    total, state, sums = result.stdout.split(" ", 2)
    return int(total) / STEPS, int(state), json.loads(sums), code_size(executable)


def code_size(executable):
    """The bytes of `measured_step` and of every function that it reaches, library routines included."""
    listing = subprocess.check_output(["arm-none-eabi-objdump", "-d", "--no-show-raw-insn", executable], text=True)
    symbols = subprocess.check_output(["arm-none-eabi-nm", "-S", executable], text=True)
    sizes = {row[3]: int(row[1], 16) for row in map(str.split, symbols.splitlines()) if len(row) == 4}
    calls = {}
    for function in listing.split("\n\n"):
        head, _, body = function.partition(">:\n")
        targets = (line.rpartition("<")[2].rstrip(">") for line in body.splitlines() if line.endswith(">"))
        calls[head.rpartition("<")[2]] = {target for target in targets if target in sizes}
    reached, pending = set(), {"measured_step"}
    while pending:
        reached.add(function := pending.pop())
        pending |= calls.get(function, set()) - reached
    return sum(sizes[function] for function in reached)

//! The `scade` command, run as a user runs it.

mod check;
mod docs;
mod expansion;
mod graph;
mod run;
mod traces;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// The command, in the folder of the test models.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scade"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models"));
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// Runs the command with a short `input` on standard input.
fn scade(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command(arguments).spawn().unwrap();
    // A command that fails early never reads it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

impl Outcome {
    /// Checks the exit status and that standard error has each of `messages`, and gives the output.
    #[track_caller]
    fn ends(self, status: i32, messages: &[&str]) -> String {
        let is_right = self.status == status && messages.iter().all(|message| self.err.contains(message));
        assert!(is_right, "wanted status {status} and {messages:?}, got {}:\n{}", self.status, self.err);
        self.out
    }
}

/// Writes a scratch file, and gives its path.
fn file(name: &str, text: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "no `{piece}` in:\n{text}");
    }
}

//! The ways in which a command fails, and their exit statuses.

use std::io;
use std::process::ExitCode;

use crate::report;

#[derive(Debug)]
pub enum Failure {
    /// The model or an expectation failed, and that has been reported.
    Model,
    /// Wrong usage or unreadable input.
    Input(String),
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl Failure {
    /// Says what is still to be said, and gives the exit status.
    pub fn exit(self) -> ExitCode {
        match self {
            Failure::Model => return ExitCode::FAILURE,
            // The reader has seen enough, as `head` does.
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Failure::Output(error) => report::error(&format!("cannot write the output: {error}")),
            Failure::Input(message) => report::error(&message),
        }
        ExitCode::from(2)
    }
}

//! The runtime that generated code calls.
#![no_std]

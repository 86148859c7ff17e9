//! The passes of the SMT preprocessor: their laws, their worked examples, and the command line.

mod common;

#[path = "smt_passes/instance.rs"]
mod instance;

//! The passes of the SMT preprocessor: their laws, their worked examples, and the command line.

mod common;

#[cfg(feature = "cli")]
#[path = "smt_passes/command.rs"]
mod command;
#[path = "smt_passes/encoding.rs"]
mod encoding;
#[path = "smt_passes/examples.rs"]
mod examples;
#[path = "smt_passes/incremental.rs"]
mod incremental;
#[path = "smt_passes/instance.rs"]
mod instance;
#[path = "smt_passes/psi.rs"]
mod psi;
#[path = "smt_passes/scripts.rs"]
mod scripts;
#[path = "smt_passes/symmetric.rs"]
mod symmetric;
#[path = "smt_passes/symmetry.rs"]
mod symmetry;
#[path = "smt_passes/xi.rs"]
mod xi;

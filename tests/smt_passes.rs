//! The passes of the SMT preprocessor: their laws, their worked examples, and the command line.

mod common;

#[path = "smt_passes/encoding.rs"]
mod encoding;
#[path = "smt_passes/instance.rs"]
mod instance;
#[path = "smt_passes/symmetric.rs"]
mod symmetric;
#[path = "smt_passes/symmetry.rs"]
mod symmetry;
#[path = "smt_passes/xi.rs"]
mod xi;

//! The passes of the SMT preprocessor: their laws, their worked examples, and the command line.

mod binaries;
#[cfg(feature = "cli")]
mod command;
mod conditionals;
mod encoding;
mod examples;
mod incremental;
mod instance;
mod psi;
mod scripts;
mod symmetric;
mod symmetry;
mod xi;

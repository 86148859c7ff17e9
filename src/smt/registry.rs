//! The plug-ins that are built in. A new theory is a folder in `theories`, and a line here.

use std::sync::LazyLock;

use super::theories::{bv, datatypes, floats, nonlinear};
use super::{Plugins, Terms};

static BUILT_IN: LazyLock<Plugins> = LazyLock::new(|| {
    // Bit-vectors come first: the cases that `Op` and `SortKind` have for them are theory 0's.
    Plugins::none()
        .with(bv::BitVectors)
        .with(datatypes::Datatypes)
        .with(bv::Conversions)
        .with(floats::Floats)
        .with(floats::RealConversions)
        .with(nonlinear::Nonlinear)
});

impl Default for Plugins {
    fn default() -> Self {
        BUILT_IN.clone()
    }
}

impl Default for Terms {
    fn default() -> Self {
        BUILT_IN.terms()
    }
}

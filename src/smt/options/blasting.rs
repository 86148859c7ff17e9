//! When the operators of bit-vectors become clauses.

/// When the costly operators of bit-vectors are turned into clauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blasting {
    /// Only when a candidate model needs one and gets it wrong, and lemmas have not mended that.
    #[default]
    Lazy,
    /// All before the search.
    Eager,
}

impl Blasting {
    /// The one that has this name on the command line.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "lazy" => Some(Self::Lazy),
            "eager" => Some(Self::Eager),
            _ => None,
        }
    }
}

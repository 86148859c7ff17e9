//! The passes by name, and sets of them.

/// A pass of the preprocessor. None changes an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// Rewrites each part of a formula under what its context lets it assume. A Psi.
    Rewriting,
    /// Fixes the atoms whose other value would make the problem false. A Psi.
    Unates,
    /// Replaces a constant that must equal some term by that term. A Psi.
    Elimination,
    /// Keeps one of each set of models that differ by a permutation of constants. A Xi.
    Symmetry,
    /// Replaces bounds on differences by Boolean constants and their transitivity. A Xi.
    Encoding,
    /// Reads over writes, in arrays whose indices are bit-vectors. A Psi.
    Reads,
    /// Turns comparisons of `ite` terms over numbers into formulas, and factors others. A Psi.
    Conditionals,
    /// Replaces a term over bit-vectors that can have any value by a new constant. A Xi.
    Unconstrained,
    /// Turns many short bounds on integers that have two values into clauses. A Psi.
    Binaries,
}

impl Pass {
    /// Every pass, in the order in which they run.
    pub const ALL: &'static [Self] = &[
        Self::Symmetry,
        Self::Rewriting,
        Self::Unates,
        Self::Elimination,
        Self::Reads,
        Self::Conditionals,
        Self::Binaries,
        Self::Unconstrained,
        Self::Encoding,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rewriting => "rewriting",
            Self::Unates => "unates",
            Self::Elimination => "elimination",
            Self::Reads => "reads",
            Self::Conditionals => "conditionals",
            Self::Binaries => "binaries",
            Self::Unconstrained => "unconstrained",
            Self::Symmetry => "symmetry",
            Self::Encoding => "encoding",
        }
    }

    /// The pass with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|pass| pass.name() == name)
    }

    /// May it change which models there are?
    pub(in crate::smt) fn is_xi(self) -> bool {
        matches!(self, Self::Symmetry | Self::Unconstrained | Self::Encoding)
    }
}

/// A set of passes. The default has those that measure as a gain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Passes(u32);

impl Default for Passes {
    fn default() -> Self {
        let gains = [
            Pass::Symmetry,
            Pass::Elimination,
            Pass::Reads,
            Pass::Conditionals,
            Pass::Binaries,
            Pass::Unconstrained,
            Pass::Encoding,
        ];
        gains.into_iter().fold(Self::NONE, |set, pass| set.with(pass, true))
    }
}

impl Passes {
    /// No pass.
    pub const NONE: Self = Self(0);

    /// Every pass.
    pub fn all() -> Self {
        Pass::ALL.iter().fold(Self::NONE, |set, &pass| set.with(pass, true))
    }

    /// This set, with `pass` switched on or off.
    #[must_use]
    pub fn with(self, pass: Pass, is_on: bool) -> Self {
        Self(self.0 & !(1 << pass as u32) | u32::from(is_on) << pass as u32)
    }

    /// Is `pass` on?
    pub fn contains(self, pass: Pass) -> bool {
        self == self.with(pass, true)
    }

    pub(in crate::smt) fn without_xi(self) -> Self {
        Pass::ALL.iter().filter(|pass| pass.is_xi()).fold(self, |set, &pass| set.with(pass, false))
    }
}

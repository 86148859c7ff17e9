//! The names of a theory's sorts and operators.

use std::fmt;
use std::sync::Arc;

use super::Sort;

/// The place of a theory among those that some [`Terms`](super::Terms) know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TheoryId(pub(super) u8);

impl TheoryId {
    /// How many theories there can be.
    pub(crate) const LIMIT: usize = 14;

    /// The first theory. Its sorts, operators and values have cases of their own in the enums.
    pub(super) const BITS: Self = Self(0);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// Some theories.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TheorySet(u16);

impl TheorySet {
    pub(crate) fn contains(self, theory: TheoryId) -> bool {
        self.0 >> theory.0 & 1 == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = TheoryId> {
        (0..TheoryId::LIMIT as u8).map(TheoryId).filter(move |&theory| self.contains(theory))
    }
}

impl Extend<TheoryId> for TheorySet {
    fn extend<I: IntoIterator<Item = TheoryId>>(&mut self, theories: I) {
        theories.into_iter().for_each(|theory| self.0 |= 1 << theory.0);
    }
}

impl FromIterator<TheoryId> for TheorySet {
    fn from_iter<I: IntoIterator<Item = TheoryId>>(theories: I) -> Self {
        let mut set = Self::default();
        set.extend(theories);
        set
    }
}

/// Where a sort or an operator of a theory comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// The theory always has it.
    Theory,
    /// Likewise, and these numbers tell it from others that are written the same.
    Overload(Box<[u32]>),
    /// It is the instance at `arguments` of the declaration with this number.
    Sort {
        declaration: u32,
        arguments: Box<[Sort]>,
    },
    /// Its one index is its place among the constructors of `owner`.
    Constructor {
        owner: Sort,
    },
    Member {
        owner: Sort,
        symbol: Option<Arc<str>>,
    },
}

/// A sort or an operator of a theory: a name, and perhaps indices. Unless it was declared, it
/// displays as in SMT-LIB.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identifier {
    pub(super) theory: TheoryId,
    pub(super) name: Arc<str>,
    pub(super) indices: Box<[u32]>,
    pub(super) source: Source,
}

impl Identifier {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The numerals of `(_ name index ...)`.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The declared sort whose constructor or [member](super::Terms::member) it is.
    pub fn owner(&self) -> Option<Sort> {
        match self.source {
            Source::Constructor { owner } | Source::Member { owner, .. } => Some(owner),
            _ => None,
        }
    }

    /// The symbol of a member that is written `(_ name symbol)`.
    pub(crate) fn symbol(&self) -> Option<&str> {
        let Source::Member { symbol, .. } = &self.source else { return None };
        symbol.as_deref()
    }

    /// Was it declared, and is not one that its theory always has?
    pub(crate) fn is_declared(&self) -> bool {
        !matches!(self.source, Source::Theory | Source::Overload(_))
    }

    /// What tells it from others that are written the same.
    pub(crate) fn overload(&self) -> &[u32] {
        if let Source::Overload(numbers) = &self.source { numbers } else { &[] }
    }
}

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.indices.is_empty() {
            return f.write_str(&self.name);
        }
        write!(f, "(_ {}", self.name)?;
        self.indices.iter().try_for_each(|index| write!(f, " {index}"))?;
        f.write_str(")")
    }
}

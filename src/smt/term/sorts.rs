//! The sorts, each stored once.

use rustc_hash::FxHashMap;

use super::{Sort, SortKind};

#[derive(Clone, Debug)]
pub(super) struct Sorts {
    kinds: Vec<SortKind>,
    index: FxHashMap<SortKind, Sort>,
    pub(super) has_functions: bool,
}

impl Default for Sorts {
    fn default() -> Self {
        let mut sorts =
            Self { kinds: Vec::new(), index: FxHashMap::default(), has_functions: false };
        for kind in [SortKind::Bool, SortKind::Int, SortKind::Real] {
            sorts.intern(kind);
        }
        sorts
    }
}

impl Sorts {
    pub(super) fn intern(&mut self, kind: SortKind) -> Sort {
        self.has_functions |= matches!(kind, SortKind::Function(..));
        *self.index.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            Sort(self.kinds.len() as u32 - 1)
        })
    }

    pub(super) fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }
}

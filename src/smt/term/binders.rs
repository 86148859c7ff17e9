//! Bound variables: which are free in a term, and putting values in their place.
//!
//! Invariant: `free` has an entry for exactly the terms that have a free variable. The sets are
//! persistent, so a term shares its set with its largest argument.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Op, Sort, Term, Terms};

/// Tells apart variables of one name and sort.
pub(crate) type Tag = (usize, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Variables {
    index: FxHashMap<(String, Sort, Tag), Term>,
    free: FxHashMap<Term, im::OrdSet<Term>>,
}

impl Variables {
    /// Notes the free variables of `term`, which is new.
    #[inline]
    pub(super) fn enter(&mut self, term: Term, op: Op, arguments: &[Term]) {
        if let Op::Variable(_) = op {
            self.free.insert(term, im::OrdSet::unit(term));
        } else if !self.free.is_empty() {
            let (bound, parts) =
                arguments.split_at(if op.is_binder() { arguments.len() - 1 } else { 0 });
            let sets = || parts.iter().filter_map(|part| self.free.get(part));
            let Some(largest) = sets().max_by_key(|set| set.len()) else { return };
            let mut free = largest.clone();
            let others = sets().filter(|set| !set.ptr_eq(largest)).flatten();
            free.extend(others.filter(|variable| !largest.contains(*variable)).copied());
            bound.iter().for_each(|variable| _ = free.remove(variable));
            if !free.is_empty() {
                self.free.insert(term, free);
            }
        }
    }
}

impl Terms {
    /// The variable of this name and sort, for a binder to bind.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        self.tagged_variable(name, sort, Tag::default())
    }

    pub(crate) fn tagged_variable(&mut self, name: &str, sort: Sort, tag: Tag) -> Term {
        let key = (name.into(), sort, tag);
        if let Some(&known) = self.variables.index.get(&key) {
            return known;
        }
        let function = self.declare(name, &[], sort);
        let variable = self.intern(Op::Variable(function), &[], sort);
        self.variables.index.insert(key, variable);
        variable
    }

    /// Is each variable in `term` bound within it? This takes constant time.
    #[inline]
    pub fn is_closed(&self, term: Term) -> bool {
        self.variables.free.is_empty() || !self.variables.free.contains_key(&term)
    }

    /// The variables that are free in `term`, oldest first.
    pub(crate) fn free_variables(&self, term: Term) -> impl Iterator<Item = Term> {
        self.variables.free.get(&term).into_iter().flatten().copied()
    }

    pub(crate) fn is_free_in(&self, variable: Term, term: Term) -> bool {
        self.variables.free.get(&term).is_some_and(|free| free.contains(&variable))
    }

    /// The subterms of `root` in which one of `variables` is free, arguments first.
    pub(crate) fn dependents(&self, root: Term, variables: &FxHashSet<Term>) -> Vec<Term> {
        self.subterms(&[root], |term| match self.variables.free.get(&term) {
            None => true,
            Some(free) if free.len() < variables.len() => {
                !free.iter().any(|variable| variables.contains(variable))
            }
            Some(free) => !variables.iter().any(|variable| free.contains(variable)),
        })
    }

    /// The variables and the body of `term`, if it is a binder. The body comes without patterns.
    pub(crate) fn binder(&self, term: Term) -> Option<(&[Term], Term)> {
        let (&body, variables) =
            self.arguments(term).split_last().filter(|_| self.op(term).is_binder())?;
        let is_annotated = self.op(body) == Op::Annotated;
        Some((variables, if is_annotated { self.arguments(body)[0] } else { body }))
    }

    /// Is there a binder other than `lambda` in any of `roots`? This walks them.
    pub(crate) fn has_binder(&self, roots: &[Term]) -> bool {
        !self.variables.index.is_empty()
            && self
                .subterms(roots, |_| false)
                .iter()
                .any(|&term| self.op(term).is_binder() && self.op(term) != Op::Lambda)
    }

    /// `term` with each free occurrence of a variable replaced by its value in `values`.
    ///
    /// # Panics
    /// Unless each pair is a variable and a closed term of its sort.
    pub fn substitute(&mut self, term: Term, values: &[(Term, Term)]) -> Term {
        for &(variable, value) in values {
            assert!(matches!(self.op(variable), Op::Variable(_)), "only a variable is replaced");
            assert_eq!(self.sort_of(variable), self.sort_of(value), "a value of another sort");
            assert!(self.is_closed(value), "a value with a free variable could be captured");
        }
        self.replace(term, values)
    }

    /// The body of the closed `binder`, with the closed `values` for its variables.
    pub(crate) fn instance(&mut self, binder: Term, values: &[Term]) -> Term {
        let (variables, body) = self.binder(binder).expect("only a binder has instances");
        let pairs: Vec<_> = variables.iter().copied().zip(values.iter().copied()).collect();
        self.substitute(body, &pairs)
    }

    /// [`Terms::substitute`], where the caller knows that no free variable of a value is bound in
    /// `term`, or is itself replaced.
    pub(crate) fn replace(&mut self, term: Term, values: &[(Term, Term)]) -> Term {
        let variables: FxHashSet<Term> = values.iter().map(|pair| pair.0).collect();
        let dependents = self.dependents(term, &variables);
        let mut bound = dependents.iter().filter_map(|&it| self.binder(it)).flat_map(|it| it.0);
        if bound.any(|variable| variables.contains(variable)) {
            // Taken alone, a variable leads the walk into no binder that hides it.
            return values.iter().fold(term, |term, &pair| self.replace(term, &[pair]));
        }
        let mut images: FxHashMap<Term, Term> = values.iter().rev().copied().collect();
        let mut arguments = Vec::new();
        for old in dependents.into_iter().filter(|old| !variables.contains(old)) {
            arguments.clear();
            arguments.extend(self.arguments(old).iter().map(|it| images.get(it).unwrap_or(it)));
            images.insert(old, self.intern(self.op(old), &arguments, self.sort_of(old)));
        }
        *images.get(&term).unwrap_or(&term)
    }
}

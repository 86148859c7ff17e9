//! Terms, as a hash-consed graph: each is stored once, as it was written. Nothing here simplifies,
//! and nothing recurses on a term's depth.
//!
//! The Booleans, numbers, arrays, functions and binders are known here. Any other sort or operator
//! is a theory's, and its [`Semantics`] says what it means. For bit-vectors, and for sorts that
//! have constructors, this folder has only the data types.

mod array_value;
mod binders;
mod bit_op;
mod bit_vector;
mod bits;
mod commands;
mod comprehensions;
mod constructed;
mod constructed_value;
mod functions;
mod identifier;
mod ids;
mod instances;
mod linear;
mod parameters;
mod polymorphism;
mod rational;
mod recursion;
mod semantics;
mod simplest;
mod sorting;
mod sorts;
mod table;
mod theories;
mod theory_value;
mod value;
mod work;

pub use array_value::ArrayValue;
pub(crate) use array_value::Rule;
pub use bit_op::BitOp;
pub use bit_vector::BitVector;
pub use commands::{CommandReader, Place, Refusal, Token};
pub use constructed::Constructor;
pub(crate) use constructed_value::Piece;
pub use identifier::Identifier;
pub(crate) use identifier::{TheoryId, TheorySet};
pub use ids::{BitLiteral, Function, Op, Operator, Signature, Sort, SortKind, Term};
pub(crate) use linear::Linear;
pub use rational::Rational;
pub(crate) use recursion::Definition;
pub use semantics::{ProofRule, Semantics};
pub(crate) use simplest::simplest_between;
pub use sorting::SortError;
pub(crate) use table::TermMap;
pub use theory_value::TheoryValue;
pub use value::Value;
#[cfg(test)]
pub(crate) use work::tests::OBSERVER;
pub(crate) use work::{Phase, Work};

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::store::BitSet;

/// A walk keeps a hash set until it has met one term in so many. From then on a bit for every term
/// is cheaper, and gives them in order.
const SPARSE: usize = 64;
/// So many come before the hash set, which most walks then never allocate.
const FEW: usize = 8;

#[derive(Clone, Copy, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    /// Where its arguments are in `arguments`; for a number, `start` is its place in `numbers`.
    start: u32,
    len: u32,
}

/// The owner of terms, sorts and declared functions. The default knows the built-in theories.
#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// The terms that are not numbers, by their operator and arguments. Each has its hash with it, so
    /// that neither a miss nor growing the table looks at a node.
    index: HashTable<(u32, Term)>,
    numbers: Vec<Rational>,
    number_index: FxHashMap<(Rational, Sort), Term>,
    literals: bits::Literals,
    sorts: sorts::Sorts,
    functions: Vec<Signature>,
    variables: binders::Variables,
    higher: functions::Functions,
    definitions: recursion::Definitions,
    templates: comprehensions::Templates,
    work: Work,
    theories: theories::Theories,
    declarations: constructed::Declarations,
    polymorphism: polymorphism::Polymorphism,
}

impl Terms {
    /// Terms that know no theory.
    pub(crate) fn bare() -> Self {
        let mut terms = Self {
            nodes: Vec::new(),
            arguments: Vec::new(),
            index: HashTable::new(),
            numbers: Vec::new(),
            number_index: FxHashMap::default(),
            literals: bits::Literals::default(),
            sorts: sorts::Sorts::default(),
            functions: Vec::new(),
            variables: binders::Variables::default(),
            higher: functions::Functions::default(),
            definitions: recursion::Definitions::default(),
            templates: comprehensions::Templates::default(),
            work: Work::default(),
            theories: theories::Theories::default(),
            declarations: constructed::Declarations::default(),
            polymorphism: polymorphism::Polymorphism::default(),
        };
        terms.intern(Op::True, &[], Sort::BOOL);
        terms.intern(Op::False, &[], Sort::BOOL);
        terms
    }

    /// The sort of this kind.
    ///
    /// # Panics
    /// At a width that is 0, or above [`BitVector::WIDTH_LIMIT`].
    pub fn sort(&mut self, kind: SortKind) -> Sort {
        if let SortKind::BitVector(width) = kind {
            assert!(BitVector::is_width(width.into()), "no bit-vector has {width} bits");
        }
        self.sorts.intern(kind)
    }

    /// What `sort` is.
    pub fn kind(&self, sort: Sort) -> &SortKind {
        self.sorts.kind(sort)
    }

    /// A new function, different from all others whatever its name.
    pub fn declare(&mut self, name: &str, parameters: &[Sort], result: Sort) -> Function {
        self.functions.push(Signature { name: name.into(), parameters: parameters.into(), result });
        Function(self.functions.len() as u32 - 1)
    }

    /// A new constant, as a term.
    pub fn constant(&mut self, name: &str, sort: Sort) -> Term {
        let function = self.declare(name, &[], sort);
        self.intern(Op::Apply(function), &[], sort)
    }

    /// What `function` takes and gives.
    pub fn signature(&self, function: Function) -> &Signature {
        &self.functions[function.index()]
    }

    /// `value` as a term of sort `Int`.
    ///
    /// # Panics
    /// If it is not whole.
    pub fn integer(&mut self, value: impl Into<Rational>) -> Term {
        self.number(value.into(), Sort::INT)
    }

    /// `value` as a term of sort `Real`.
    pub fn real(&mut self, value: impl Into<Rational>) -> Term {
        self.number(value.into(), Sort::REAL)
    }

    pub(crate) fn number(&mut self, value: Rational, sort: Sort) -> Term {
        assert!(sort == Sort::REAL || value.is_integer(), "{value} is not an integer");
        *self.number_index.entry((value, sort)).or_insert_with_key(|(value, _)| {
            self.nodes.push(Node {
                op: Op::Number,
                sort,
                start: self.numbers.len() as u32,
                len: 0,
            });
            self.numbers.push(value.clone());
            Term(self.nodes.len() as u32 - 1)
        })
    }

    /// `op` applied to `arguments`. An `Int` where a `Real` is wanted is converted. An `and`
    /// or an `or` of nothing is its constant.
    ///
    /// # Errors
    /// If there are too many or too few arguments, or one has the wrong sort.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, SortError> {
        let (sort, to_convert) = match self.theory_of_op(op) {
            Some(_) if self.as_constructor(op).is_some() => {
                (self.constructed_sort(op, arguments)?, Vec::new())
            }
            Some(theory) => {
                (self.shared_semantics(theory).result_sort(self, op, arguments)?, Vec::new())
            }
            None => sorting::check(self, op, arguments)?,
        };
        if let (Op::And | Op::Or, []) = (op, arguments) {
            return Ok(if op == Op::And { Term::TRUE } else { Term::FALSE });
        }
        if to_convert.is_empty() {
            return Ok(self.intern(op, arguments, sort));
        }
        let mut arguments = arguments.to_vec();
        for place in to_convert {
            arguments[place] = self.as_real(arguments[place]);
        }
        Ok(self.intern(op, &arguments, sort))
    }

    /// The `Int` `term` as a `Real`.
    pub(crate) fn as_real(&mut self, term: Term) -> Term {
        match self.numeral(term) {
            Some(value) => self.real(value.clone()),
            None => self.intern(Op::ToReal, &[term], Sort::REAL),
        }
    }

    /// [`Terms::apply`], for arguments that are known to fit.
    pub(crate) fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        match (op, arguments) {
            (Op::Not, [_]) => self.intern(op, arguments, Sort::BOOL),
            (Op::Eq, &[a, b]) if self.sort_of(a) == self.sort_of(b) => {
                self.intern(op, arguments, Sort::BOOL)
            }
            _ => self.apply(op, arguments).expect("the solver builds well-sorted terms"),
        }
    }

    fn intern(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Term {
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one((op, arguments)) as u32;
        let same = |&(other, term): &(u32, Term)| {
            other == hash && self.op(term) == op && self.arguments(term) == arguments
        };
        if let Some(&(_, known)) = self.index.find(widened(hash), same) {
            return known;
        }
        let term = Term(u32::try_from(self.nodes.len()).expect("fewer than 2^32 terms"));
        let start = u32::try_from(self.arguments.len()).expect("fewer than 2^32 arguments");
        self.nodes.push(Node { op, sort, start, len: arguments.len() as u32 });
        self.arguments.extend_from_slice(arguments);
        self.variables.enter(term, op, arguments);
        self.index.insert_unique(widened(hash), (hash, term), |entry| widened(entry.0));
        term
    }

    /// The head of `term`.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// The arguments of `term`.
    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let Node { start, len, .. } = self.nodes[term.index()];
        if len == 0 { &[] } else { &self.arguments[start as usize..][..len as usize] }
    }

    /// The sort of `term`.
    #[inline]
    pub fn sort_of(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    /// The value of `term`, if it is a number.
    #[inline]
    pub fn numeral(&self, term: Term) -> Option<&Rational> {
        let node = self.nodes[term.index()];
        (node.op == Op::Number).then(|| &self.numbers[node.start as usize])
    }

    /// The terms in `roots` and below, each once, arguments first. One that `is_done` is left out,
    /// and not looked into.
    pub fn subterms(&self, roots: &[Term], is_done: impl Fn(Term) -> bool) -> Vec<Term> {
        self.walk(roots, is_done, true)
    }

    /// [`subterms`](Self::subterms), without looking into any binder.
    pub(crate) fn outer_subterms(
        &self,
        roots: &[Term],
        is_done: impl Fn(Term) -> bool,
    ) -> Vec<Term> {
        self.walk(roots, is_done, false)
    }

    /// How many terms there are. Each has a lesser index.
    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The work of the check that is running. Outside a check it has no limit.
    #[inline]
    pub(crate) fn work(&self) -> &Work {
        &self.work
    }

    pub(crate) fn replace_work(&mut self, work: Work) -> Work {
        std::mem::replace(&mut self.work, work)
    }

    fn walk(
        &self,
        roots: &[Term],
        is_done: impl Fn(Term) -> bool,
        enters_binders: bool,
    ) -> Vec<Term> {
        let (mut few, mut count, mut seen) = ([Term::TRUE; FEW], 0, FxHashSet::default());
        let mut is_new = |&&term: &&Term| {
            if is_done(term) || few[..count].contains(&term) {
                return false;
            }
            let Some(slot) = few.get_mut(count) else { return seen.insert(term) };
            (*slot, count) = (term, count + 1);
            true
        };
        let mut found: Vec<Term> = roots.iter().filter(&mut is_new).copied().collect();
        let parts = |term: Term| {
            self.work.spend(Phase::Walk, 1);
            if enters_binders || !self.op(term).is_binder() { self.arguments(term) } else { &[] }
        };
        let mut next = 0;
        while found.len() * SPARSE < self.count() + SPARSE * SPARSE {
            let Some(&term) = found.get(next) else {
                found.sort_unstable();
                return found;
            };
            found.extend(parts(term).iter().filter(&mut is_new));
            next += 1;
        }
        let mut all: BitSet = found.iter().map(|it| it.index()).collect();
        found.drain(..next);
        while let Some(term) = found.pop() {
            found.extend(parts(term).iter().filter(|&&it| !is_done(it) && all.insert(it.index())));
        }
        found.extend(all.iter().map(|index| Term(index as u32)));
        found
    }
}

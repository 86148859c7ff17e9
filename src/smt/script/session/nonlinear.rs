//! The option `:abstract-nonlinear`: a product or quotient of unknowns becomes the value of a
//! function about which nothing is known.
//!
//! Invariant: with the operators for those functions, a term has the value that it had. So a
//! refutation still holds, and a model need not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::{Function, Op, Sort, Term, Terms};

#[derive(Default)]
pub(super) struct Abstraction {
    functions: FxHashMap<(Op, Sort), Function>,
}

impl Abstraction {
    /// `root`, with all its arithmetic linear.
    pub(super) fn of(&mut self, root: Term, terms: &mut Terms) -> Term {
        use Op::*;
        let mut images: FxHashMap<Term, Term> = FxHashMap::default();
        // The terms that lowering works out to numbers.
        let mut numbers: FxHashSet<Term> = FxHashSet::default();
        for term in terms.subterms(&[root], |_| false) {
            let op = terms.op(term);
            let parts: Vec<Term> = terms.arguments(term).iter().map(|part| images[part]).collect();
            let (mut known, mut unknown): (Vec<Term>, Vec<Term>) =
                parts.iter().partition(|part| numbers.contains(part));
            let image = match op {
                Mul if unknown.len() > 1 => {
                    // Sorted, so that `x·y` and `y·x` are one term.
                    unknown.sort_unstable();
                    known.push(self.chain(op, &unknown, terms));
                    if let [only] = known[..] { only } else { terms.make(Mul, &known) }
                }
                Divide | Div | Mod if parts[1..].iter().any(|part| !numbers.contains(part)) => {
                    self.chain(op, &parts, terms)
                }
                _ if parts == terms.arguments(term) => term,
                _ => terms.make(op, &parts),
            };
            let folds = matches!(op, Number | Add | Sub | Mul | Divide | Div | Mod | ToReal);
            if folds && unknown.is_empty() {
                numbers.insert(image);
            }
            images.insert(term, image);
        }
        images[&root]
    }

    /// The function for `op`, applied to `parts` from the left. They have one sort.
    fn chain(&mut self, op: Op, parts: &[Term], terms: &mut Terms) -> Term {
        let sort = terms.sort_of(parts[0]);
        let declare = || terms.declare("@nonlinear", &[sort, sort], sort);
        let function = Op::Apply(*self.functions.entry((op, sort)).or_insert_with(declare));
        parts[1..].iter().fold(parts[0], |left, &right| terms.make(function, &[left, right]))
    }
}

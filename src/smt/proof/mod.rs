//! Refutations in the rules of Alethe, from the assertions to the empty clause.
//!
//! The search only records which nogoods it was given and what it derived from which. The proof is
//! built afterwards, backwards from the last nogood, so what the refutation does not use costs
//! nothing. Read `refutation.rs` first.
//!
//! | part | proves |
//! |---|---|
//! | `refutation` | each learned nogood, by resolution |
//! | `given` | each other nogood, by where it came from |
//! | `inputs`, `replacement`, `exchange` | the conjuncts of the assertions, and what the passes made of them |
//! | `comparisons`, `switches` | that a comparison of `ite`s equals a formula over their tests |
//! | `lowering`, `implications` | that a term equals its core form; that a literal implies it |
//! | `boolean`, `equality`, `arithmetic`, `arrays`, `quantifiers` | clauses that hold by the meaning of their operators |
//! | `clauses` | the empty clause alone, from the nogoods that were given |
//! | `witnesses` | nothing: it says what the solver's own constants stand for |
//! | `builder`, `resolution` | a clause from others, by unit propagation |
//! | `steps`, `alethe` | nothing: they keep the steps, and write them |

mod alethe;
mod arithmetic;
mod arrays;
mod boolean;
mod builder;
mod clauses;
mod comparisons;
mod equality;
mod exchange;
mod given;
mod implications;
mod inputs;
mod lowering;
mod quantifiers;
mod refutation;
mod replacement;
mod resolution;
mod steps;
mod switches;
mod witnesses;

pub(super) use clauses::refute_clauses;
pub(super) use refutation::{Start, refute};

use std::sync::OnceLock;

use super::{Function, Op, Term, Terms};
use builder::Builder;
use steps::{Step, StepId, Steps};

/// A proof that some assertions have no model. It displays as Alethe.
#[derive(Clone, Debug)]
pub struct Proof {
    terms: Terms,
    steps: Steps,
    /// Those of `steps` that it is made of.
    order: Vec<StepId>,
    /// The same, once they have been asked for.
    listed: OnceLock<Vec<ProofStep>>,
    /// Each constant that the solver made up, with the term that it stands for.
    pub(crate) witnesses: Vec<(Term, Term)>,
    /// The functions that stand for an operator at a divisor of 0.
    pub(super) by_zero: Vec<(Op, Function)>,
    /// In a proof from the clauses of the search: each constant that stands for a formula, with that.
    pub(crate) atoms: Option<Vec<(Term, Term)>>,
}

impl Proof {
    /// The proof that ends in `last`.
    fn new(builder: Builder, last: StepId) -> Self {
        let (terms, steps, order) = builder.finish(last);
        let (listed, witnesses, by_zero, atoms) = Default::default();
        Self { terms, steps, order, listed, witnesses, by_zero, atoms }
    }

    fn used(&self) -> impl Iterator<Item = Step<'_>> {
        self.order.iter().map(|&step| self.steps.get(step))
    }

    /// The solver's terms under the same ids, and those that the proof added.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The assumptions, and then the steps that the last rests on. That one is the empty clause.
    pub fn steps(&self) -> &[ProofStep] {
        self.listed.get_or_init(|| {
            let places = self.steps.places(&self.order);
            let listed = |step: Step<'_>| ProofStep {
                rule: step.rule,
                clause: step.clause.into(),
                premises: step.premises.iter().map(|it| places[it.index()] as usize).collect(),
                arguments: step.arguments.into(),
            };
            self.used().map(listed).collect()
        })
    }
}

/// A clause, and why it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProofStep {
    /// Its name in Alethe, or `assume`. A step of `arrays_row` or `arrays_ext` stands for a subproof:
    /// its first literal denies the rule's premise.
    pub rule: &'static str,
    /// Formulas, one of which holds.
    pub clause: Vec<Term>,
    /// The places of earlier steps.
    pub premises: Vec<usize>,
    /// What the rule needs besides: the Farkas coefficients for `la_generic`, say.
    pub arguments: Vec<Term>,
}

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// [`Options::proofs`](super::Options::proofs) was off.
    #[error("proofs are off")]
    Off,
    /// The last check did not give `unsat`, or the assertions or options have changed since.
    #[error("the last check did not give `unsat`, or something has changed since")]
    NotRefuted,
    /// No rule justifies a clause that the refutation uses. A theory that was
    /// [added](super::Solver::add_theory) has no rules, and a plug-in only [its own](super::Semantics::proof_rules).
    #[error("no rule justifies a clause that the refutation uses")]
    Unjustified,
    /// The proof was to start from the assertions, and they have bit-vectors, or terms of another
    /// theory that is encoded.
    #[error(
        "there is no proof from the assertions, since no rule justifies steps on bit-vectors or floats"
    )]
    BitVectors,
    /// The assertions have this in them, for which there are no rules.
    #[error("there is no proof, since no rule justifies steps on {0}")]
    NoRule(&'static str),
}

/// What `assertions` have in them that no rule of proof speaks of, if anything.
pub(super) fn without_rules(terms: &Terms, assertions: &[Term]) -> Option<&'static str> {
    terms.subterms(assertions, |_| false).into_iter().find_map(|term| match terms.op(term) {
        Op::Recursive(_) => Some("recursive functions"),
        Op::Comprehension(_) => Some("a `lambda` or a `map` that is an array"),
        _ => terms.has_row(terms.sort_of(term)).then_some("arrays with several indices"),
    })
}

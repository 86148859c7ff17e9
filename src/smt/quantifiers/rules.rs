//! Copying comprehensions, arrays that have rules, and functions that have bodies, for a subsolver.
//!
//! The recursion here follows the nesting of those, which has a limit.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Instantiation;
use super::counterexample::{Finding, ModelCopy};
use crate::smt::plugin::Subsolvers;
use crate::smt::rewrite::TermManager;
use crate::smt::term::{Definition, Rule};
use crate::smt::{ArrayValue, Function, Model, Op, Term, Value};

/// The most terms that a copy may have, and the splits that a comparison may take.
const TERMS: usize = 1 << 18;
const SPLITS: u64 = 100_000;

/// An argument of a definition.
pub(super) enum Argument {
    Known(Value),
    Copied(Term),
}

/// Whether two values of the sort of `comprehension` agree at every index, in `model`.
pub(in crate::smt) fn compare_arrays(
    (manager, subsolvers): (&TermManager, &Subsolvers),
    model: &Model,
    (comprehension, arrays): (Term, [&ArrayValue; 2]),
    options: Instantiation,
) -> Finding {
    let terms = &manager.terms;
    let index = terms.definition_of(comprehension).and_then(|it| it.parameters.last());
    let (Some(&index), Some(mut copy)) = (index, ModelCopy::new(terms, model, subsolvers, options))
    else {
        return Finding::Unknown;
    };
    let (at, sort) = (copy.unknown(index), terms.sort_of(comprehension));
    let elements = arrays.map(|it| copy.read(&Value::Array(it.clone()), sort, at));
    let agree = copy.make(Op::Eq, &elements);
    copy.finding(agree, (&[index], &[at]), &terms.work().limits().splits(SPLITS)).0
}

impl ModelCopy<'_> {
    /// What `rule` gives at the copy `index`.
    pub(super) fn by_rule(&mut self, rule: &Rule, index: Term) -> Option<Term> {
        let key = (rule.clone(), index);
        if let Some(&known) = self.elements.get(&key) {
            return Some(known);
        }
        let arguments = rule.arguments.iter().cloned().map(Argument::Known).collect();
        let element = self.body_at(rule.template, arguments, index)?;
        self.elements.insert(key, element);
        Some(element)
    }

    /// The array that `template` makes of `arguments`.
    pub(super) fn comprehension(
        &mut self,
        template: Function,
        arguments: Vec<Argument>,
    ) -> Option<Term> {
        let index = self.terms.sort_of(*self.terms.definition(template)?.parameters.last()?);
        let [index, sort] = [index, self.terms.signature(template).result].map(|it| self.sort(it));
        let x = self.solver.terms_mut().index_variable(index);
        let body = self.body_at(template, arguments, x)?;
        self.solver.terms_mut().comprehension(x, body, sort).ok()
    }

    /// `None` over indices of which the copy has more than the model.
    fn body_at(
        &mut self,
        template: Function,
        mut arguments: Vec<Argument>,
        index: Term,
    ) -> Option<Term> {
        let (terms, definition) = (self.terms, self.terms.definition(template)?);
        terms.count_of(terms.sort_of(*definition.parameters.last()?))?;
        arguments.push(Argument::Copied(index));
        self.applied(definition, arguments)
    }

    /// The body of `definition` at `arguments`, unless it has a binder.
    pub(super) fn applied(
        &mut self,
        definition: &Definition,
        arguments: Vec<Argument>,
    ) -> Option<Term> {
        let (terms, all) = (self.terms, self.terms.subterms(&[definition.body], |_| false));
        if all.iter().any(|&it| terms.op(it).is_binder())
            || self.solver.terms().count() > TERMS
            || terms.work().is_exhausted()
        {
            return None;
        }
        let (literals, varying): (Vec<Term>, _) =
            all.into_iter().partition(|&it| terms.is_closed(it));
        let found = self.model.try_evaluate(terms, &literals);
        let valued = literals.into_iter().zip(found).map(|(term, value)| Some((term, value?)));
        let mut values: FxHashMap<Term, Value> = valued.collect::<Option<_>>()?;
        let outer = std::mem::take(&mut self.images);
        for (&parameter, argument) in definition.parameters.iter().zip(arguments) {
            match argument {
                Argument::Known(value) => _ = values.insert(parameter, value),
                Argument::Copied(term) => _ = self.images.insert(parameter, term),
            }
        }
        for term in
            varying.into_iter().filter(|it| !definition.parameters.contains(it)).collect_vec()
        {
            self.step(term, terms.arguments(term), &values);
        }
        let element = self.image(definition.body, &values);
        self.images = outer;
        Some(element)
    }
}

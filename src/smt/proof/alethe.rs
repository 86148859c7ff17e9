//! A proof as Alethe text: a line for each step, and each shared term named where it first stands.

use std::fmt::{self, Write};

use itertools::Itertools;

use super::arrays::HYPOTHETICAL;
use super::steps::Step;
use crate::smt::syntax::print::shared::{Dialect, Writer};
use crate::smt::syntax::print::{Text, problem, sort};
use crate::smt::{Proof, Term, Terms};

/// How many bytes are gathered before they are handed on.
const BATCH: usize = 1 << 16;

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.terms();
        let roots = self
            .used()
            .flat_map(|it| [it.clause, it.arguments, repeated(terms, it), repeated_literal(it)]);
        let mut writer = Writer::new(terms, roots.flatten(), Dialect::Alethe);
        self.witnesses.iter().for_each(|&(constant, term)| writer.alias(constant, term));
        self.by_zero.iter().for_each(|&(op, function)| writer.alias_by_zero(function, op));
        let places = self.steps.places(&self.order);
        let mut printer = Printer { terms, writer, places, text: Text::default() };
        for (step, place) in self.used().zip(0..) {
            match step.rule {
                "assume" => printer.assumption(place, step),
                "sko_forall" => printer.skolemisation(place, step),
                _ if is_hypothetical(step) => printer.hypothetical(place, step),
                _ => printer.inference(place, step),
            }
            if printer.text.len() >= BATCH {
                f.write_str(printer.text.as_str())?;
                printer.text.clear();
            }
        }
        f.write_str(printer.text.as_str())
    }
}

#[inline]
fn is_hypothetical(step: Step<'_>) -> bool {
    step.rule == HYPOTHETICAL[0] || step.rule == HYPOTHETICAL[1]
}

/// What the subproof of `step` writes of its first literal: the right side of a Skolem step's
/// equation, or the hypothesis.
#[inline]
fn repeated<'a>(terms: &'a Terms, step: Step<'_>) -> &'a [Term] {
    match step.rule {
        "sko_forall" => &terms.arguments(step.clause[0])[1..],
        _ if is_hypothetical(step) => terms.arguments(step.clause[0]),
        _ => &[],
    }
}

/// The conclusion from a hypothesis, which its subproof has too.
#[inline]
fn repeated_literal(step: Step<'_>) -> &[Term] {
    if is_hypothetical(step) { &step.clause[1..] } else { &[] }
}

impl Proof {
    /// If this proves only that the clauses of the search have no model, as for bit-vectors: those
    /// that it assumes, as an SMT-LIB script up to its `check-sat`, which it refutes.
    pub fn assumed_clauses(&self) -> Option<String> {
        self.atoms.as_ref()?;
        let assumed = self.used().filter(|step| step.rule == "assume");
        let formulas = assumed.map(|step| step.clause[0]).collect_vec();
        Some(problem(&mut self.terms.clone(), &formulas))
    }
}

struct Printer<'a> {
    terms: &'a Terms,
    writer: Writer<'a>,
    /// By step, the number in its id.
    places: Vec<u32>,
    text: Text,
}

impl Printer<'_> {
    /// `before`, which ends in the `t` of an id, the number of that, and `after`.
    #[inline(always)]
    fn id(&mut self, before: &str, place: u32, after: &str) {
        self.text.push(before);
        self.text.push_number(place);
        self.text.push(after);
    }

    /// Each of `terms` after a space, and a closing parenthesis.
    fn list(&mut self, terms: &[Term]) {
        for &term in terms {
            self.text.push(" ");
            self.writer.append(term, &mut self.text);
        }
        self.text.push(")");
    }

    fn assumption(&mut self, place: u32, step: Step<'_>) {
        self.id("(assume t", place, "");
        self.list(step.clause);
        self.text.push("\n");
    }

    fn inference(&mut self, place: u32, step: Step<'_>) {
        self.id("(step t", place, " (cl");
        self.list(step.clause);
        self.text.push(" :rule ");
        self.text.push(step.rule);
        if let [first, rest @ ..] = step.premises {
            self.id(" :premises (t", self.places[first.index()], "");
            for premise in rest {
                self.id(" t", self.places[premise.index()], "");
            }
            self.text.push(")");
        }
        if let [first, rest @ ..] = step.arguments {
            self.text.push(" :args (");
            self.writer.append(*first, &mut self.text);
            self.list(rest);
        }
        self.text.push(")\n");
    }

    /// A subproof that assumes what the first literal of `step` denies.
    fn hypothetical(&mut self, place: u32, step: Step<'_>) {
        self.id("(anchor :step t", place, ")\n");
        self.id("(assume t", place, ".0");
        self.list(repeated(self.terms, step));
        self.id("\n(step t", place, ".1 (cl");
        self.list(repeated_literal(step));
        self.text.push(" :rule ");
        self.text.push(step.rule);
        self.id(" :premises (t", place, ".0))\n");
        self.id("(step t", place, " (cl");
        self.list(step.clause);
        self.id(" :rule subproof :discharge (t", place, ".0))\n");
    }

    /// A subproof that gives each variable the term of its Skolem constant.
    fn skolemisation(&mut self, place: u32, step: Step<'_>) {
        let Self { terms, writer, text, .. } = self;
        let [formula, instance] = [0, 1].map(|side| terms.arguments(step.clause[0])[side]);
        let (variables, body) = terms.binder(formula).expect("a Skolem step is on a formula");
        writer.within(formula, |writer| {
            _ = write!(text, "(anchor :step t{place} :args (");
            for (&variable, &constant) in variables.iter().zip(step.arguments) {
                text.push(if variable == variables[0] { "(:= (" } else { " (:= (" });
                writer.append(variable, text);
                _ = write!(text, " {}) ", sort(terms, terms.sort_of(variable)));
                writer.append(constant, text);
                text.push(")");
            }
            _ = write!(text, "))\n(step t{place}.0 (cl (= ");
            writer.append(body, text);
            text.push(" ");
            writer.append(instance, text);
        });
        self.id(")) :rule refl)\n(step t", place, " (cl");
        self.list(step.clause);
        self.text.push(" :rule sko_forall)\n");
    }
}

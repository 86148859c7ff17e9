//! Conversions, by lemmas that a model calls for. Read `check_model` first.
//!
//! At first the float and the real of a conversion are unrelated. Where a model has values for them
//! that do not match, the search gets *cuts*: on both sides of the float that it has, on both sides of
//! the one that the real calls for, and halfway between the two. It also tries the latter. Each round
//! has a new cut, and a format has only so many, so this comes to an end.

use dashu_int::IBig;
use itertools::Itertools;

use super::lemmas::Conversion;
use crate::smt::term::Phase;
use crate::smt::theories::floats::semantics::{Float, as_mode, is_real_conversion, literal};
use crate::smt::theories::floats::signature::{Format, Mode};
use crate::smt::theories::retries::Retries;
use crate::smt::{Candidate, Conflict, Context, Op, Rational, Term, Terms, Theory};
use crate::theory::{Atom, Cause, Fact};

/// What a model says of a conversion.
struct Valued {
    conversion: Conversion,
    mode: Mode,
    float: Float,
    real: Rational,
}

impl Valued {
    /// `None` where the conversion is not specified.
    fn of(conversion: Conversion, candidate: &Candidate<'_>) -> Option<Self> {
        let float = Float::from_value(conversion.format, candidate.assigned(conversion.float)?);
        let real = candidate.assigned(conversion.real)?.as_number()?.clone();
        let mode = match conversion.mode {
            Some(mode) => as_mode(candidate.assigned(mode)?),
            None => float.is_finite().then_some(Mode::TowardZero)?,
        };
        Some(Self { conversion, mode, float, real })
    }

    /// The float that the real calls for.
    fn wanted(&self) -> Float {
        Float::from_real(&self.real, self.conversion.format, self.mode)
    }

    fn is_right(&self) -> bool {
        match self.conversion.mode {
            Some(_) => self.float == self.wanted(),
            None => self.float.to_real() == self.real,
        }
    }

    fn cuts(&self, terms: &mut Terms) -> Vec<Term> {
        let ranks = [self.float.rank(), self.wanted().rank()].map(Option::unwrap_or_default);
        let middle = (&ranks[0] + &ranks[1]) >> 1;
        let beside = ranks.into_iter().flat_map(|it| [&it - IBig::ONE, it]);
        let ranks = beside.chain([middle]).unique();
        ranks.filter_map(|rank| self.conversion.cut(terms, rank, self.mode)).collect()
    }
}

#[derive(Debug, Default)]
pub(super) struct RealSolver {
    all: Vec<Conversion>,
    guesses: Retries,
}

impl Theory for RealSolver {
    fn register(&mut self, _: &mut Context<'_>, _: Term, _: Atom) -> bool {
        false
    }

    fn register_term(&mut self, context: &mut Context<'_>, term: Term) {
        let terms = context.terms();
        let (float, real, mode) = match *terms.arguments(term) {
            _ if !is_real_conversion(terms, terms.op(term)) => return,
            [mode, real] => (term, real, Some(mode)),
            ref arguments => (arguments[0], term, None),
        };
        let format = Format::of(terms, float).expect("a conversion has a float");
        let conversion = Conversion { float, real, format, mode };
        self.all.push(conversion);
        if mode.is_some() {
            let lemma = conversion.sign(terms);
            context.add_lemma(&[], &[lemma]);
        }
    }

    fn assert(&mut self, _: &mut Context<'_>, _: Fact) -> Result<(), Conflict> {
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.guesses.ask(context);
        Ok(())
    }

    fn explain(&mut self, _: Fact, _: Cause, _: &mut Vec<Fact>) {
        unreachable!("it implies nothing")
    }

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {
        self.guesses.note_backtrack();
    }

    fn check_model(&mut self, context: &mut Context<'_>, candidate: &Candidate<'_>) {
        context.work().spend(Phase::Combination, 16 * self.all.len());
        let mut values = self.all.iter().filter_map(|&it| Valued::of(it, candidate)).collect_vec();
        self.guesses.clear();
        if values.iter().all(Valued::is_right) {
            return;
        }
        let (terms, mut lemmas) = (context.terms(), Vec::new());
        values.sort_by_cached_key(|it| (it.conversion.format.indices(), it.real.clone()));
        for (a, b) in values.iter().tuple_windows() {
            let (x, y) = (a.conversion, b.conversion);
            if x.format == y.format && a.float.compare(&b.float) != Some(a.real.cmp(&b.real)) {
                lemmas.extend([x.order(terms, y), y.order(terms, x)]);
            }
        }
        for it in &values {
            if !it.is_right() {
                lemmas.extend(it.cuts(terms));
            }
            let wanted = literal(terms, &it.wanted());
            self.guesses.add(terms.make(Op::Eq, &[it.conversion.float, wanted]));
        }
        lemmas.into_iter().for_each(|lemma| context.add_lemma(&[], &[lemma]));
    }
}

//! The polarity algebra, and the monotonicity analysis on the paper's examples and at its limits.

mod language;
mod truth_tables;

use global_search::lattice::Polarity::{self, Independent, Mixed, Negative, Positive};
use global_search::lattice::monotonicity::{Error, Term, Terms};
use global_search::lattice::{Lattice, PartialOrder};
use itertools::iproduct;

type Outcome = Result<(), Error>;

const DEEP: usize = 100_000;

/// The four functions from Booleans to Booleans.
const UNARY: [fn(bool) -> bool; 4] = [|_| false, |_| true, |a| a, |a| !a];

/// The least polarity that is true of `f`.
fn exact(f: impl Fn(bool) -> bool) -> Polarity {
    if f(false) == f(true) { Independent } else { Polarity::of(f(true)) }
}

fn variables<const N: usize>(terms: &mut Terms) -> [Term; N] {
    [(); N].map(|()| terms.variable())
}

#[test]
fn the_complement_swaps_the_signs_and_keeps_the_bounds() {
    assert_eq!(Polarity::ALL.map(|p| !p), [Independent, Negative, Positive, Mixed]);
    assert_eq!([true, false].map(Polarity::of), [Positive, Negative]);
    assert_eq!((Positive.join(&Negative), Positive.meet(&Negative)), (Mixed, Independent));
}

#[test]
fn composition_is_a_commutative_monoid_that_distributes_over_join() {
    for (p, q, r) in iproduct!(Polarity::ALL, Polarity::ALL, Polarity::ALL) {
        assert_eq!((p.compose(q), p.compose(Positive)), (q.compose(p), p));
        assert_eq!(p.compose(q).compose(r), p.compose(q.compose(r)));
        assert_eq!(p.compose(q.join(&r)), p.compose(q).join(&p.compose(r)));
    }
}

#[test]
fn composing_functions_composes_their_polarities() {
    for (f, g) in iproduct!(UNARY, UNARY) {
        assert_eq!(exact(|a| f(g(a))), exact(f).compose(exact(g)));
    }
}

#[test]
fn the_maximiser_and_the_minimiser_eliminate_a_boolean_quantifier() {
    assert_eq!(Polarity::ALL.map(Polarity::maximiser), [Some(true), Some(true), Some(false), None]);
    assert_eq!(Mixed.minimiser(), None);
    for (f, p) in iproduct!(UNARY, [Independent, Positive, Negative]) {
        if exact(f).leq(&p) {
            assert_eq!(p.maximiser().map(f), Some(f(false) || f(true)));
            assert_eq!(p.minimiser().map(f), Some(f(false) && f(true)));
        }
    }
}

#[test]
fn the_papers_formula_is_positive_negative_and_mixed() -> Outcome {
    let mut terms = Terms::new();
    let [a, b, c, unused] = variables(&mut terms);
    let conjuncts = [a, terms.implies(b, c)?, terms.not(c)?];
    let formula = terms.and(&conjuncts)?;
    let found = [a, b, c, unused].map(|variable| terms.polarity(formula, variable));
    assert_eq!(found, [Positive, Negative, Mixed, Independent].map(Ok));
    Ok(())
}

#[test]
fn slip_8_the_printed_meet_finds_the_papers_formula_independent_of_every_variable() {
    let printed = |a: Polarity, b: Polarity, c: Polarity| a.meet(&(!b).meet(&c)).meet(&!c);
    let (x, o) = (Positive, Independent);
    assert_eq!([printed(x, o, o), printed(o, x, o), printed(o, o, x)], [Independent; 3]);
    let formula = |a: bool, b: bool, c: bool| a && b.leq(&c) && !c;
    assert_eq!(exact(|a| formula(a, false, false)), Positive);
}

#[test]
fn slip_8_ignoring_the_test_finds_a_conditional_monotone_that_is_not() -> Outcome {
    // `if a then b else (a ∨ c)`: the branches are independent of `a` and positive in it.
    let mut terms = Terms::new();
    let [a, b, c] = variables(&mut terms);
    let otherwise = terms.or(&[a, c])?;
    assert_eq!(terms.polarity(b, a)?.join(&terms.polarity(otherwise, a)?), Positive);
    let value = |a: bool, b: bool, c: bool| if a { b } else { a || c };
    assert_eq!(exact(|a| value(a, false, true)), Negative);
    let conditional = terms.conditional(a, b, otherwise)?;
    assert_eq!(terms.polarity(conditional, a)?, Mixed);
    Ok(())
}

/// The polarity of `f(x) = if empty(x) then base else succ(f(tail(x)))` in the order of prefixes.
fn list_recursion(base: impl FnOnce(&mut Terms) -> Result<Term, Error>) -> Result<Polarity, Error> {
    let mut terms = Terms::new();
    let (f, x, base) = (terms.declare(1), terms.variable(), base(&mut terms)?);
    let [empty, tail, succ] = [Negative, Positive, Positive].map(|sign| terms.primitive(&[sign]));
    let step = [tail, f, succ].iter().try_fold(x, |inner, &outer| terms.call(outer, &[inner]))?;
    let is_empty = terms.call(empty, &[x])?;
    let body = terms.conditional(is_empty, base, step)?;
    terms.define(f, &[x], body)?;
    Ok(terms.signature(f)?[0])
}

#[test]
fn len_is_monotone() {
    assert_eq!(list_recursion(|terms| Ok(terms.least())), Ok(Positive));
}

#[test]
fn slip_8_the_printed_recurrence_for_len_is_solved_by_independent() {
    let recurrence = |len: Polarity| Independent.join(&Positive.compose(len.compose(Positive)));
    assert_eq!(recurrence(Independent), Independent);
    assert!(!list_recursion(|terms| Ok(terms.least())).unwrap().leq(&Independent));
}

/// With the base 5, and for `succ` the monotone function that halves, longer lists give less.
#[test]
fn a_recursion_whose_base_is_not_a_bound_is_mixed() {
    let five = |terms: &mut Terms| {
        let constant = terms.primitive(&[]);
        terms.call(constant, &[])
    };
    assert_eq!(list_recursion(five), Ok(Mixed));
}

#[test]
fn a_test_has_a_direction_only_where_the_branches_are_ordered() -> Outcome {
    let mut terms = Terms::new();
    let ([test, a, b], low, high) = (variables(&mut terms), terms.least(), terms.greatest());
    let cases = [
        (high, a, Positive),
        (a, low, Positive),
        (low, a, Negative),
        (a, high, Negative),
        (a, a, Independent),
        (a, b, Mixed),
    ];
    for (yes, no, expected) in cases {
        let conditional = terms.conditional(test, yes, no)?;
        assert_eq!(terms.polarity(conditional, test)?, expected);
        assert_eq!(terms.polarity(conditional, a)?, Positive);
    }
    Ok(())
}

#[test]
fn a_quantifier_hides_its_variable_only_inside_itself() -> Outcome {
    let mut terms = Terms::new();
    let [x, y] = variables(&mut terms);
    let body = terms.implies(x, y)?;
    let closed = terms.for_all(x, body)?;
    let both = terms.xor(closed, y)?;
    let reused = terms.and(&[both, body])?;
    assert_eq!([x, y].map(|v| terms.polarity(closed, v)), [Ok(Independent), Ok(Positive)]);
    assert_eq!([x, y].map(|v| terms.polarity(reused, v)), [Ok(Negative), Ok(Mixed)]);
    Ok(())
}

#[test]
fn polarities_travel_round_a_mutual_recursion() -> Outcome {
    // f(x, y, z) = x ∨ g(y, z) and g(x, y) = ¬f(x, ⊥, y).
    let mut terms = Terms::new();
    let ([x, y, z], f, g) = (variables(&mut terms), terms.declare(3), terms.declare(2));
    let calls = [terms.call(g, &[y, z])?, terms.call(f, &[x, terms.least(), y])?];
    let bodies = [terms.or(&[x, calls[0]])?, terms.not(calls[1])?];
    terms.define(f, &[x, y, z], bodies[0])?;
    terms.define(g, &[x, y], bodies[1])?;
    assert_eq!(terms.signature(f)?, [Positive, Negative, Independent]);
    assert_eq!(terms.signature(g)?, [Negative, Independent]);
    Ok(())
}

#[test]
fn a_deep_term_with_shared_parts_is_analysed_in_linear_time_without_recursion() -> Outcome {
    let mut terms = Terms::new();
    let (f, x) = (terms.declare(1), terms.variable());
    let mut body = x;
    for _ in 0..=DEEP {
        let bound = terms.variable();
        let doubled = terms.and(&[body, body, bound])?;
        let negated = terms.not(doubled)?;
        body = terms.exists(bound, negated)?;
    }
    terms.define(f, &[x], body)?;
    assert_eq!(terms.signature(f)?, [Negative]);
    Ok(())
}

#[test]
fn a_long_chain_of_definitions_is_analysed_without_recursion() -> Outcome {
    let mut terms = Terms::new();
    let (mut callee, x) = (terms.primitive(&[Negative]), terms.variable());
    for _ in 0..DEEP {
        let (caller, body) = (terms.declare(1), terms.call(callee, &[x])?);
        terms.define(caller, &[x], body)?;
        callee = caller;
    }
    assert_eq!(terms.signature(callee)?, [Negative]);
    Ok(())
}

#[test]
fn an_id_from_another_arena_is_refused() {
    let (mut terms, mut other) = (Terms::new(), Terms::new());
    let (x, f) = (terms.variable(), terms.declare(1));
    let (alien, g) = (other.variable(), other.declare(1));
    let made =
        [terms.not(alien), terms.call(f, &[alien]), terms.exists(alien, x), terms.exists(x, alien)];
    assert_eq!(made, [Err(Error::UnknownTerm(alien)); 4]);
    let asked = [terms.polarity(alien, x), terms.polarity(x, alien)];
    assert_eq!(asked, [Err(Error::UnknownTerm(alien)); 2]);
    assert_eq!(terms.define(f, &[x], alien), Err(Error::UnknownTerm(alien)));
    assert_eq!(terms.call(g, &[x]), Err(Error::UnknownFunction(g)));
    assert_eq!(terms.signature(g), Err(Error::UnknownFunction(g)));
}

#[test]
fn an_ill_formed_call_or_definition_is_refused_and_changes_nothing() -> Outcome {
    let mut terms = Terms::new();
    let ([x, y, z], f) = (variables(&mut terms), terms.declare(2));
    let call = terms.call(f, &[y, x])?;
    let bound = terms.exists(z, z)?;
    let leaky = terms.and(&[bound, z])?;
    assert_eq!(terms.call(f, &[x]).unwrap_err().to_string(), "function 0 has arity 2, not 1");
    let too_few = Error::WrongArity { function: f, expected: 2, found: 1 };
    assert_eq!(terms.define(f, &[x], x), Err(too_few));
    assert_eq!(terms.define(f, &[x, x], x), Err(Error::RepeatedParameter(x)));
    assert_eq!(terms.define(f, &[x, call], x), Err(Error::NotAVariable(call)));
    assert_eq!(terms.define(f, &[x, y], leaky), Err(Error::FreeVariable(z)));
    assert_eq!(terms.polarity(x, call), Err(Error::NotAVariable(call)));
    assert_eq!(terms.polarity(call, x), Err(Error::Undefined(f)));
    terms.define(f, &[x, y], y)?;
    assert_eq!(terms.define(f, &[x, y], x), Err(Error::AlreadyDefined(f)));
    assert_eq!(terms.polarity(call, x)?, Positive);
    Ok(())
}

//! Products of integers, by the digits of a factor.
//!
//! If the last digit of `x` in radix `k` is `d`, then `x·y = k·(div x k)·y + d·y`. With a lemma for each
//! `d`, that gives the product's residue. In radix 2, and again for the quotient, it blasts a bounded
//! factor into bits, and the product is then exact.

use super::cases::{FEW, each_value, narrowest};
use super::lemma::Lemmas;
use super::products::{Factor, Product};
use super::refinement::Round;
use crate::smt::term::Linear;
use crate::smt::{Context, Op, Rational, Sort, Term, Terms};

/// The most values of a factor that is blasted.
const VALUES: i64 = 1 << 20;
/// The largest modulus for whose every residue a factor gets a lemma.
const MODULUS: i64 = 64;

/// Blasts the narrower factor of `product`, if that is a bounded integer.
pub(super) fn blast(context: &mut Context<'_>, round: &mut Round<'_, '_>, product: &Product) {
    let Some((mut range, [x, y])) = narrowest(context, round.intervals, product) else { return };
    if &range[1] - &range[0] >= VALUES.into() {
        return;
    }
    let (terms, mut rest, two) = (context.terms(), x.form.clone(), Rational::from(2));
    while &range[1] - &range[0] >= FEW.into() {
        rest = last_digit(terms, [&rest, &y.form], &two, round.lemmas);
        range = range.map(|end| end.div_euclid(&two));
    }
    each_value(terms, [&rest, &y.form], &range, round.lemmas);
}

/// The residues of the products in the dividend of `rounding`, a `div` by a number, if that is small.
pub(super) fn residues(terms: &mut Terms, round: &mut Round<'_, '_>, rounding: Term) {
    let [dividend, divisor] = [0, 1].map(|place| terms.arguments(rounding)[place]);
    let modulus = terms.numeral(divisor).map(Rational::abs);
    let Some(modulus) = modulus.filter(|it| *it <= MODULUS.into()) else { return };
    for product in round.view.closure(terms, vec![dividend]) {
        let is_compound = |it: &[&Factor; 2]| round.view.products.is_compound(it[0]);
        let [x, y] = product.either_way().into_iter().min_by_key(is_compound).expect("two ways");
        last_digit(terms, [&x.form, &y.form], &modulus, round.lemmas);
    }
}

/// The lemma for each last digit of `x`. Returns `(div x radix)`.
fn last_digit(
    terms: &mut Terms,
    [x, y]: [&Linear; 2],
    radix: &Rational,
    lemmas: &mut Lemmas,
) -> Linear {
    let sides = [x.to_term(terms, Sort::INT), terms.integer(radix.clone())];
    let rest = terms.make(Op::Div, &sides);
    let digit = Linear::sum(terms, [(sides[0], Rational::ONE), (rest, -radix)]);
    each_value(terms, [&digit, y], &[Rational::ZERO, radix - &Rational::ONE], lemmas);
    Linear::of(terms, rest)
}

//! Comparisons of a polynomial in one variable, decided by its roots. Read `exclude` first.
//!
//! Where the exact value turns such a comparison, so does that at any point up to the nearest root
//! on each side. One lemma rules all those out, whatever the degree, and the search is sent beyond.

use std::cmp::Ordering;

use super::lemma::{Lemmas, minus, signed};
use super::refinement::Round;
use super::roots::Coefficients;
use super::view::View;
use crate::smt::term::Linear;
use crate::smt::{Context, Op, Sort, Term, Terms};

/// Rules out the stretch around the model in which `comparison` does not have its `truth`. Of the
/// points beyond, the search tries first the greater if it `goes_up`. This does nothing if there are
/// several variables, or the model is as near to an irrational root as it is worth going.
pub(super) fn exclude(
    context: &mut Context<'_>,
    Round { view, lemmas, .. }: &mut Round<'_, '_>,
    (comparison, truth): (Term, bool),
    goes_up: bool,
) {
    let terms = context.terms();
    let (op, sides) = (terms.op(comparison), terms.arguments(comparison));
    let form = Linear::difference(terms, sides[0], sides[1]);
    let Some((x, p)) = Coefficients::of(&view.products.expand(&form)) else {
        return;
    };
    let start = view.leaf(x);
    if view.products.get(x).is_some() {
        return;
    } else if p.sign_at(&start).is_eq() {
        let rest = view.products.form_of(terms, &p.without_root(&start).to_polynomial(x));
        return lemmas.zero(terms, [&minus(&Linear::of(terms, x), &start), &rest]);
    }
    let is_wanted = |sign: Ordering| match op {
        Op::Le => sign.is_le() == truth,
        Op::Ge => sign.is_ge() == truth,
        _ => sign.is_eq() == truth,
    };
    // A root at which the sign does not change is no end, unless it is a solution itself.
    let (form, changing) = match is_wanted(Ordering::Equal) {
        true => (form, p.clone()),
        false => without_squares(terms, view, (x, form, p.clone()), lemmas),
    };
    let [below, above] = [-1, 1].map(|direction| changing.walk(&start, direction, terms.work()));
    let ends = [below.as_ref(), above.as_ref()];
    if ends.iter().flatten().any(|it| it.at == start) && terms.sort_of(x) != Sort::INT {
        return;
    } else if !changing.is_constant() {
        lemmas.positive_between(terms, &signed(form, changing.sign_at(&start)), x, ends);
    }
    // The last split that is asked for is made first.
    let mut sides = [(above, Ordering::Less), (below, Ordering::Greater)];
    if !goes_up {
        sides.reverse();
    }
    for (end, sign) in sides.into_iter().filter_map(|(end, sign)| Some((end?, sign))) {
        if let Some(point) = [end.at, end.beyond].iter().find(|it| is_wanted(p.sign_at(it))) {
            let distance = minus(&Linear::of(context.terms(), x), point);
            let bound = signed(distance, sign).at_most_zero(context.terms());
            context.split_on(bound);
        }
    }
}

/// Takes the squares out of `p`, a polynomial in `x` that `form` is a positive multiple of. Returns
/// what is left, in both ways, and adds that `form` is 0 or has the sign of that.
fn without_squares(
    terms: &mut Terms,
    view: &View<'_>,
    (x, mut form, mut p): (Term, Linear, Coefficients),
    lemmas: &mut Lemmas,
) -> (Linear, Coefficients) {
    while let Some([root, rest]) = p.without_square() {
        let [root, left] =
            [&root, &rest].map(|it| view.products.form_of(terms, &it.to_polynomial(x)));
        let square = root.times(&root, terms);
        lemmas.not_negative(terms, [&root, &root]);
        if !rest.is_constant() {
            lemmas
                .not_negative(terms, [&signed(left.clone(), rest.sign_at(&view.leaf(x))), &square]);
        }
        (form, p) = (left, rest);
    }
    (form, p)
}

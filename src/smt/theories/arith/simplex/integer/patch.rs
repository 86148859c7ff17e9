//! Making integers whole by small moves that need no pivot.
//!
//! A move keeps the bounds of the variables that have rows. It may break that of a dormant one, so
//! a check must follow.

use crate::smt::Rational;
use crate::smt::term::{Phase, Work};
use crate::smt::theories::arith::numeric::Delta;
use crate::smt::theories::arith::simplex::Var;
use crate::smt::theories::arith::simplex::relaxation::Relaxation;
use crate::smt::theories::arith::simplex::tableau::Entry;
use crate::smt::theories::arith::simplex::variables::Variables;

/// Makes the integer `var` whole, by moving it or, if it is basic, one variable of its row. `false`
/// if that cannot be done.
pub(super) fn patch(
    variables: &Variables,
    relaxation: &mut Relaxation,
    var: Var,
    work: &Work,
) -> bool {
    let value = relaxation.value(var);
    if value.is_integer() || work.is_exhausted() {
        return true;
    }
    let gaps = [value.floor(), value.ceil()].map(|whole| &Delta::from(whole) - value);
    let is_harmless = |(var, step): &(Var, Delta)| {
        work.afford(Phase::Integers, 1 + relaxation.tableau().rows_with(*var).len())
            && is_harmless(variables, relaxation, *var, step)
    };
    let found = match relaxation.tableau().row_of(var) {
        None => gaps.into_iter().map(|gap| (var, gap)).find(is_harmless),
        Some(row) => {
            let row = relaxation.tableau().row(row);
            // A whole step of a variable whose slope is whole would leave the fraction as it is.
            let may_help =
                |entry: &&Entry| !(row.scale.is_one() && variables.is_integer(entry.var));
            let moves = row.entries.iter().filter(may_help).flat_map(|entry| {
                let slope = &entry.coefficient / &row.scale;
                let steps = if variables.is_integer(entry.var) {
                    whole_steps(value, &slope)
                } else {
                    Some(gaps.each_ref().map(|gap| gap / &slope))
                };
                steps.into_iter().flatten().map(|step| (entry.var, step))
            });
            moves.into_iter().find(is_harmless)
        }
    };
    found.map(|(var, step)| relaxation.shift(var, &step)).is_some()
}

/// The smallest whole steps up and down that make `value + slope · step` whole, if any do.
fn whole_steps(value: &Delta, slope: &Rational) -> Option<[Delta; 2]> {
    let modulus = slope.denominator();
    let residue =
        Some(&value.real * &modulus).filter(|r| r.is_integer() && value.delta.is_zero())?;
    let (modulus, factor) = (modulus.to_i64()?, (slope * &modulus).to_i64()?);
    let (modulus, factor) = (i128::from(modulus), i128::from(factor));
    // Euclid's algorithm. In each pair, `factor` times the second is the first, modulo `modulus`.
    let (mut this, mut next) = ((modulus, 0), (factor.rem_euclid(modulus), 1));
    while next.0 != 0 {
        let quotient = this.0 / next.0;
        (this, next) = (next, (this.0 - quotient * next.0, this.1 - quotient * next.1));
    }
    let up = (-i128::from(residue.to_i64()?) * this.1).rem_euclid(modulus);
    Some([up, up - modulus].map(|step| Rational::from(step as i64).into()))
}

/// Would adding `step` to `var`, which is not basic, keep every bound and every whole integer
/// whole?
fn is_harmless(variables: &Variables, relaxation: &Relaxation, var: Var, step: &Delta) -> bool {
    let can_move = |var: Var, step: &Delta| {
        let (old, new) = (relaxation.value(var), relaxation.value(var) + step);
        relaxation.bounds().broken_by(var, &new).is_none()
            && (new.is_integer() || !old.is_integer() || !variables.is_integer(var))
    };
    let mut column = relaxation.tableau().column(var);
    can_move(var, step) && column.all(|(row, k)| can_move(row.basic, &(step * &(k / &row.scale))))
}

//! Simple numbers near given ones. A lemma or a guess at one keeps the simplex's numbers small.

use dashu_base::BitTest;

use super::Rational;

/// The simplest number from `a` to `b`, in either order: 0, or else the integer that ends in the most
/// binary zeros, or else the fraction with the least denominator.
pub(crate) fn simplest_between(a: &Rational, b: &Rational) -> Rational {
    let (low, high) = (a.min(b), a.max(b));
    if high.is_negative() {
        -&simplest_between(&-low, &-high)
    } else if *low <= Rational::ZERO {
        Rational::ZERO
    } else if low.ceil() <= *high {
        roundest(&low.ceil(), &high.floor())
    } else {
        least_fraction(low.clone(), high.clone())
    }
}

/// For positive integers.
fn roundest(low: &Rational, high: &Rational) -> Rational {
    let (below, high) = ((low - &Rational::ONE).to_whole(), high.to_whole());
    let zeros = (&below ^ &high).bit_len() - 1;
    Rational::whole(high >> zeros << zeros)
}

/// By the continued fraction that the two positive ends share.
fn least_fraction(mut low: Rational, mut high: Rational) -> Rational {
    let mut wholes = Vec::new();
    while low.ceil() > high {
        let whole = low.floor();
        (low, high) = (&Rational::ONE / &(&high - &whole), &Rational::ONE / &(&low - &whole));
        wholes.push(whole);
    }
    wholes.iter().rev().fold(low.ceil(), |rest, whole| whole + &(&Rational::ONE / &rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_number_is_zero_or_round_or_has_the_least_denominator() {
        let ratio = |(n, d): (i64, i64)| &Rational::from(n) / &Rational::from(d);
        for (a, b, simplest) in [
            ((-3, 1), (1, 7), (0, 1)),
            ((100, 1), (70, 1), (96, 1)),
            ((5, 1), (5, 1), (5, 1)),
            ((3, 10), (7, 20), (1, 3)),
            ((-157, 50), (-63, 20), (-22, 7)),
            ((2, 7), (2, 7), (2, 7)),
        ] {
            assert_eq!(simplest_between(&ratio(a), &ratio(b)), ratio(simplest));
        }
    }
}

//! Formats and rounding modes.

use crate::smt::{Rational, Sort, SortError, SortKind, Term, Terms};

pub(crate) const FLOATING_POINT: &str = "FloatingPoint";
pub(crate) const ROUNDING_MODE: &str = "RoundingMode";

/// With no more bits than this, sums of a few exponents fit an `i64`.
const EXPONENT_LIMIT: u64 = 60;
const PRECISION_LIMIT: u64 = 1 << 16;

/// The sort `(_ FloatingPoint exponent precision)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    /// The bits of the exponent.
    pub(crate) exponent: usize,
    /// The bits of the significand, with the hidden one.
    pub(crate) precision: usize,
}

impl Format {
    pub(crate) fn new(exponent: u64, precision: u64) -> Result<Self, SortError> {
        match (exponent, precision) {
            (..2, _) => Err(SortError::Index { place: 0, wanted: "a width above 1" }),
            (_, ..2) => Err(SortError::Index { place: 1, wanted: "a width above 1" }),
            (..=EXPONENT_LIMIT, ..=PRECISION_LIMIT) => {
                Ok(Self { exponent: exponent as usize, precision: precision as usize })
            }
            (..=EXPONENT_LIMIT, _) => {
                Err(SortError::Unsupported("a significand of more than 65536 bits"))
            }
            _ => Err(SortError::Unsupported("an exponent of more than 60 bits")),
        }
    }

    /// The format that two `indices` name.
    pub(crate) fn read(indices: &[Rational]) -> Result<Self, SortError> {
        let width = |index: &Rational| index.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        Self::new(width(&indices[0]), width(&indices[1]))
    }

    /// `Float32` and its like.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let (exponent, precision) = match name {
            "Float16" => (5, 11),
            "Float32" => (8, 24),
            "Float64" => (11, 53),
            "Float128" => (15, 113),
            _ => return None,
        };
        Some(Self { exponent, precision })
    }

    pub(crate) fn of_kind(kind: &SortKind) -> Option<Self> {
        let &[exponent, precision] = indices(kind, FLOATING_POINT)? else { return None };
        Some(Self { exponent: exponent as usize, precision: precision as usize })
    }

    /// That of `term`, if it is a float.
    pub(crate) fn of(terms: &Terms, term: Term) -> Option<Self> {
        Self::of_kind(terms.kind(terms.sort_of(term)))
    }

    pub(crate) fn indices(self) -> [u32; 2] {
        [self.exponent as u32, self.precision as u32]
    }

    pub(crate) fn sort(self, terms: &mut Terms) -> Result<Sort, SortError> {
        terms.sort_named(FLOATING_POINT, &self.indices())
    }

    /// The bits of a value: the sign, the exponent, and the significand without its hidden bit.
    pub(crate) fn width(self) -> usize {
        self.exponent + self.precision
    }
}

/// The indices of `kind`, if it is the theory's sort of this `name`. A datatype may have the name too.
fn indices<'a>(kind: &'a SortKind, name: &str) -> Option<&'a [u32]> {
    let SortKind::Theory(it) = kind else { return None };
    (it.name() == name && !it.is_declared()).then(|| it.indices())
}

pub(crate) fn is_mode(terms: &Terms, term: Term) -> bool {
    indices(terms.kind(terms.sort_of(term)), ROUNDING_MODE).is_some()
}

/// A rounding mode. Its number is its tag as a value, and its word in a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    NearestEven,
    NearestAway,
    TowardPositive,
    TowardNegative,
    TowardZero,
}

impl Mode {
    pub(crate) const ALL: [Self; 5] = [
        Self::NearestEven,
        Self::NearestAway,
        Self::TowardPositive,
        Self::TowardNegative,
        Self::TowardZero,
    ];

    /// The short name and the long one.
    pub(crate) fn names(self) -> [&'static str; 2] {
        match self {
            Self::NearestEven => ["RNE", "roundNearestTiesToEven"],
            Self::NearestAway => ["RNA", "roundNearestTiesToAway"],
            Self::TowardPositive => ["RTP", "roundTowardPositive"],
            Self::TowardNegative => ["RTN", "roundTowardNegative"],
            Self::TowardZero => ["RTZ", "roundTowardZero"],
        }
    }
}

//! The rule for each operator: how many arguments it takes, of what sorts, and what sort it gives.

use itertools::Itertools;

use super::{Op, Sort, SortKind, Term, Terms};

/// Why an operator cannot be applied to some arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SortError {
    /// The number of arguments is wrong.
    #[error(
        "takes {}{wanted} argument{}, and has {found}",
        if *or_more { "at least " } else { "" },
        if *wanted == 1 { "" } else { "s" }
    )]
    Arity {
        /// How many it takes.
        wanted: usize,
        /// Or more than that.
        or_more: bool,
        /// How many it was given.
        found: usize,
    },
    /// An argument has the wrong sort.
    #[error("argument {} has the wrong sort", place + 1)]
    Argument {
        /// Which, from 0.
        place: usize,
        /// The sort that it should have; `None` for any array.
        wanted: Option<Sort>,
        /// The sort that it has.
        found: Sort,
    },
    /// A number is not an operator: make it with [`Terms::integer`] or [`Terms::real`].
    #[error("a number is not an operator")]
    Number,
    /// A binder needs different variables before its body, and an annotation patterns after it.
    #[error("needs different variables before its body, or patterns after it")]
    Binding,
    /// An argument is not a bit-vector.
    #[error("argument {} is not a bit-vector", place + 1)]
    NotBits {
        /// Which, from 0.
        place: usize,
        /// The sort that it has.
        found: Sort,
    },
    /// An argument has none of the sorts that would do.
    #[error("argument {} is not {wanted}", place + 1)]
    Kind {
        /// Which, from 0.
        place: usize,
        /// What it should be, in words.
        wanted: &'static str,
        /// The sort that it has.
        found: Sort,
    },
    /// The places of an `extract` are not in its argument, or not in order.
    #[error("needs a high and then a low place, both below the width of its argument")]
    Range,
    /// The value would have this width, which is 0 or above the limit.
    #[error("would have {0} bits, and the limits are 1 and {limit}", limit = super::BitVector::WIDTH_LIMIT)]
    Width(u64),
    /// The sort of a constant array is not that of an array.
    #[error("needs the sort of an array")]
    NotArray,
    /// No theory has this name, with this many indices.
    #[error("is not a name that a theory has, with that many indices")]
    Unknown,
    /// An index is out of range.
    #[error("needs {wanted} as index {}", place + 1)]
    Index {
        /// Which, from 0.
        place: usize,
        /// What it should be, in words.
        wanted: &'static str,
    },
    /// Its arguments leave open which instance of a sort with parameters it gives.
    #[error("could have several sorts: say which with `as`")]
    Ambiguous,
    /// The definition of a sort has this fault.
    #[error("{0}")]
    Definition(&'static str),
    /// It has a meaning, but has this in it, which is not supported.
    #[error("unsupported: {0}")]
    Unsupported(&'static str),
}

impl SortError {
    /// In words, what is not supported, if that is all that is wrong.
    pub(crate) fn unsupported(self) -> Option<String> {
        match self {
            Self::Unsupported(what) => Some(what.into()),
            Self::Width(_) => {
                Some(format!("a bit-vector of more than {} bits", super::BitVector::WIDTH_LIMIT))
            }
            _ => None,
        }
    }
}

/// The sort of `op` applied to `arguments`, and the places of those to convert from `Int` to
/// `Real`.
pub(super) fn check(
    terms: &mut Terms,
    op: Op,
    arguments: &[Term],
) -> Result<(Sort, Vec<usize>), SortError> {
    use Op::*;
    let (wanted, or_more) = match op {
        Number => return Err(SortError::Number),
        Apply(function) | Recursive(function) | Comprehension(function) => {
            (terms.signature(function).parameters.len(), false)
        }
        Bits(_) | BitLiteral(_) | Theory(_) => unreachable!("a theory has its own rules"),
        ConstantArray(_) => (1, false),
        True | False | Variable(_) => (0, false),
        And | Or => (0, true),
        Not | Abs | ToReal | ToInt | IsInt => (1, false),
        Add | Sub | Mul | Pattern => (1, true),
        Mod | Select | Choice | Lambda => (2, false),
        Forall | Exists | Annotated => (2, true),
        Implies | Xor | Eq | Distinct | Divide | Div | Le | Lt | Ge | Gt => (2, true),
        Ite | Store => (3, false),
    };
    if arguments.len() < wanted || arguments.len() > wanted && !or_more {
        return Err(SortError::Arity { wanted, or_more, found: arguments.len() });
    }

    if let (Lambda, &[x, body]) = (op, arguments) {
        let Variable(_) = terms.op(x) else { return Err(SortError::Binding) };
        return Ok((terms.function_sort(&[terms.sort_of(x)], terms.sort_of(body)), Vec::new()));
    }

    let terms = &*terms;
    let sort = |place: usize| terms.sort_of(arguments[place]);
    let numeric = |from| {
        if (from..arguments.len()).any(|i| sort(i) == Sort::REAL) { Sort::REAL } else { Sort::INT }
    };
    let common = |from| if sort(from).is_numeric() { numeric(from) } else { sort(from) };
    let array = || match *terms.kind(sort(0)) {
        SortKind::Array(index, element) => Ok([sort(0), index, element]),
        SortKind::Function(from, to) if op == Select => Ok([sort(0), from, to]),
        _ => Err(SortError::Argument { place: 0, wanted: None, found: sort(0) }),
    };
    // The last of the parameters stands for all further ones.
    let (parameters, result): (&[Sort], Sort) = match op {
        Forall | Exists | Choice | Lambda | Annotated => {
            return Ok((binding(terms, op, arguments)?, Vec::new()));
        }
        Pattern => return Ok((Sort::BOOL, Vec::new())),
        Apply(function) | Variable(function) | Recursive(function) | Comprehension(function) => {
            (&terms.signature(function).parameters, terms.signature(function).result)
        }
        True | False | Number | Not | And | Or | Implies | Xor => (&[Sort::BOOL], Sort::BOOL),
        Eq | Distinct => (&[common(0)], Sort::BOOL),
        Ite => (&[Sort::BOOL, common(1)], common(1)),
        Add | Sub | Mul | Abs => (&[numeric(0)], numeric(0)),
        Le | Lt | Ge | Gt => (&[numeric(0)], Sort::BOOL),
        Divide => (&[Sort::REAL], Sort::REAL),
        Div | Mod => (&[Sort::INT], Sort::INT),
        ToReal => (&[numeric(0)], Sort::REAL),
        ToInt => (&[Sort::REAL], Sort::INT),
        IsInt => (&[Sort::REAL], Sort::BOOL),
        Bits(_) | BitLiteral(_) | Theory(_) => unreachable!("a theory has its own rules"),
        ConstantArray(array) => match terms.kind(array) {
            SortKind::Array(_, element) => (std::slice::from_ref(element), array),
            _ => return Err(SortError::NotArray),
        },
        Select => (&array()?, array()?[2]),
        Store => (&array()?, sort(0)),
    };
    let mut to_convert = Vec::new();
    for place in 0..arguments.len() {
        match (sort(place), parameters[place.min(parameters.len() - 1)]) {
            (found, wanted) if found == wanted => {}
            (Sort::INT, Sort::REAL) => to_convert.push(place),
            (found, wanted) => {
                return Err(SortError::Argument { place, wanted: Some(wanted), found });
            }
        }
    }
    Ok((result, to_convert))
}

/// The sort of a binder or an annotation, which has enough arguments.
fn binding(terms: &Terms, op: Op, arguments: &[Term]) -> Result<Sort, SortError> {
    let last = arguments.len() - 1;
    let (place, fits) = if op == Op::Annotated {
        (0, arguments[1..].iter().all(|&it| terms.op(it) == Op::Pattern))
    } else {
        let mut variables = arguments[..last].iter();
        let are_variables = variables.clone().all(|&it| matches!(terms.op(it), Op::Variable(_)));
        (last, are_variables && variables.all_unique())
    };
    match terms.sort_of(arguments[place]) {
        _ if !fits => Err(SortError::Binding),
        Sort::BOOL if op == Op::Choice => Ok(terms.sort_of(arguments[0])),
        Sort::BOOL => Ok(Sort::BOOL),
        found => Err(SortError::Argument { place, wanted: Some(Sort::BOOL), found }),
    }
}

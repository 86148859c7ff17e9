//! Which theory solvers a problem calls for.

use itertools::Itertools;

use crate::smt::term::{Linear, TheoryId};
use crate::smt::{Op, Rational, Sort, SortKind, Term, Terms};

/// What some core terms have in them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::smt) struct Features {
    /// A number is an argument or the value of a function or an array.
    pub(in crate::smt) shares_numbers: bool,
    pub(in crate::smt) has_quantifiers: bool,
    /// A term is of a theory that is encoded.
    pub(in crate::smt) is_encoded: bool,
    /// A term is of a plug-in that takes part in the search. Its lemmas may have any term in them.
    pub(in crate::smt) has_lazy_plugins: bool,
    /// A term is a product of unknowns, or a division by one. That is a plug-in's business too.
    pub(in crate::smt) is_nonlinear: bool,
    pub(in crate::smt) has_stores: bool,
    /// A term is a recursive call or a comprehension; a term is a recursive call.
    pub(in crate::smt) has_definitions: bool,
    pub(in crate::smt) has_recursion: bool,
    /// Some bound, given or yet to be made, is not on a difference of two leaves.
    is_general: bool,
    /// A side of an equation is more than a leaf and a number. With shared numbers it may be
    /// compared with any other.
    has_wide_equation: bool,
    has_integers: bool,
    has_reals: bool,
}

impl Features {
    /// The features for which no ground term can come as a surprise.
    pub(in crate::smt) const ANY: Self = Self {
        shares_numbers: true,
        has_quantifiers: false,
        is_encoded: false,
        has_lazy_plugins: false,
        is_nonlinear: false,
        has_stores: false,
        has_definitions: false,
        has_recursion: false,
        is_general: true,
        has_wide_equation: true,
        has_integers: true,
        has_reals: true,
    };

    /// Will difference logic do for the arithmetic?
    pub(in crate::smt) fn is_difference(self) -> bool {
        !(self.is_general
            || self.has_wide_equation && self.shares_numbers
            || self.has_integers && self.has_reals)
    }

    /// Takes in the core `term`, and not those below it. `is_expanded` says which functions the
    /// congruence closure will not see. After a term that has a definition, it can also take the
    /// written terms of that.
    pub(in crate::smt) fn include(&mut self, terms: &Terms, term: Term, is_expanded: bool) {
        let (sort, arguments) = (terms.sort_of(term), terms.arguments(term));
        let is_numeric = |&term: &Term| terms.sort_of(term).is_numeric();
        let fits = |a: Term, b: Term| is_difference(&Linear::difference(terms, a, b));
        self.has_stores |= terms.op(term) == Op::Store;
        if Linear::is_leaf(terms, term) {
            self.has_integers |= sort == Sort::INT;
            self.has_reals |= sort == Sort::REAL;
        }
        match (terms.op(term), arguments) {
            (
                Op::Apply(_) | Op::Select | Op::Store | Op::ConstantArray(_) | Op::Distinct,
                [_, ..],
            ) => {
                self.shares_numbers |=
                    !is_expanded && (sort.is_numeric() || arguments.iter().any(is_numeric));
                self.is_general = self.is_general
                    || arguments.iter().filter(|x| is_numeric(x)).any(|&x| !is_offset(terms, x));
            }
            (op, _) if op.is_binder() => *self = Self { has_quantifiers: true, ..self.widened() },
            (op @ (Op::Recursive(_) | Op::Comprehension(_)), _) => {
                *self = Self { has_definitions: true, ..self.widened() };
                self.has_recursion |= matches!(op, Op::Recursive(_));
            }
            _ if terms.is_nonlinear(term) => {
                *self = Self { is_nonlinear: true, has_lazy_plugins: true, ..self.widened() };
            }
            _ if self.is_general => {}
            (Op::Le | Op::Ge | Op::Eq, &[a, b]) if is_numeric(&a) => {
                let sides_fit =
                    terms.op(term) != Op::Eq || is_offset(terms, a) && is_offset(terms, b);
                self.is_general = !fits(a, b);
                self.has_wide_equation |= !sides_fit;
            }
            (Op::Ite, &[_, a, b]) if sort.is_numeric() => {
                self.is_general = !is_offset(terms, a) || !is_offset(terms, b)
            }
            (Op::Div | Op::ToInt | Op::ToReal, _) => self.is_general = true,
            _ => {}
        }
        // Extensionality will make terms of an array's index and element sorts.
        self.include_parts_of(terms, sort);
        self.include_theory(terms, terms.theory_of_op(terms.op(term)));
    }

    /// These features, with any arithmetic.
    fn widened(self) -> Self {
        let Self { shares_numbers, is_general, has_wide_equation, has_integers, has_reals, .. } =
            Self::ANY;
        Self { shares_numbers, is_general, has_wide_equation, has_integers, has_reals, ..self }
    }

    fn include_theory(&mut self, terms: &Terms, theory: Option<TheoryId>) {
        match theory {
            Some(theory) if terms.is_encoded(theory) => self.is_encoded = true,
            Some(_) => *self = Self { has_lazy_plugins: true, ..self.widened() },
            None => {}
        }
    }

    fn include_parts_of(&mut self, terms: &Terms, array: Sort) {
        let (mut first, mut pending) = (Some(array), Vec::new());
        while let Some(sort) = first.take().or_else(|| pending.pop()) {
            self.include_theory(terms, terms.theory_of_sort(sort));
            // The theory of a sort with constructors will make terms for its fields.
            for theory in terms.constructed(sort).iter().flat_map(|it| it.theories.iter()) {
                self.include_theory(terms, Some(theory));
            }
            if let SortKind::Array(index, element) | SortKind::Function(index, element) =
                *terms.kind(sort)
            {
                self.has_integers |= [index, element].contains(&Sort::INT);
                self.has_reals |= [index, element].contains(&Sort::REAL);
                self.shares_numbers |= index.is_numeric() || element.is_numeric();
                pending.extend([index, element].into_iter().dedup());
            }
        }
    }
}

fn is_difference(linear: &Linear) -> bool {
    match &linear.summands[..] {
        [] | [_] => true,
        [(_, a), (_, b)] => (a + b).is_zero(),
        _ => false,
    }
}

/// Is `term` a number, or a leaf plus a number?
fn is_offset(terms: &Terms, term: Term) -> bool {
    match &Linear::of(terms, term).summands[..] {
        [] => true,
        [(_, coefficient)] => *coefficient == Rational::ONE,
        _ => false,
    }
}

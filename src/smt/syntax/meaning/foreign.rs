//! What the standard or Z3 gives a meaning to, and this reader does not. To use it is unsupported,
//! not wrong.

use crate::smt::{Op, Sort, SortError, SortKind, Terms};

/// A theory, its names, and the prefixes of its families of names.
const THEORIES: [(&str, &str, &str); 13] = [
    (
        "further operators on bit-vectors",
        "bvite bvultbv bvsltbv mkbv bit0 bit1 bvudiv0 bvurem0 bvsdiv0 bvsrem0 bvsmod0",
        "",
    ),
    ("strings", "String StringSequence RegLan RegEx Unicode Char int.to.str", "str. re. char. re-"),
    ("further operators on floating point", "to_fp_bv to_fp_signed to_fp_real", "fp.to_"),
    ("sequences", "Seq", "seq."),
    ("sets", "Set FiniteSet union intersection setminus complement subset", "set."),
    ("collections", "Bag List Tuple Relation tuple nil insert", "bag. rel. tuple."),
    ("further operators on arrays", "default array-ext eqrange", ""),
    (
        "further arithmetic",
        "^0 ** ~ rem exp log sqrt sin cos tan asin acos atan atan2 arctan2 sinh cosh tanh asinh \
         acosh atanh pi euler real.pi int.pow2 div0 mod0 rem0 /0 root-obj Complex",
        "complex. ff.",
    ),
    ("Z3's own spelling", "implies iff if if_then_else equals equiv && || bool =>", ""),
    ("Z3's own symbols", "choice Proof transitive-closure ac-op", ""),
    ("a reserved word between bars", "! _ as let forall exists match", ""),
    ("separation logic", "pto sep wand", "sep."),
    ("abstract values", "", "@"),
];

/// The theory that has `name`.
pub(super) fn theory_of(name: &str) -> Option<&'static str> {
    if name.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        return Some("a number with no space after it");
    }
    THEORIES.iter().find(|(_, names, prefixes)| has(names, prefixes, name)).map(|theory| theory.0)
}

fn has(names: &str, prefixes: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
        || prefixes.split_whitespace().any(|prefix| name.starts_with(prefix))
}

/// The most that a command may do to the answers of later checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Nothing,
    /// It gives a meaning to its first name.
    Declares,
    /// It rules out some models.
    Constrains,
    /// It may also take assertions back.
    Anything,
}

/// The commands of other solvers: an effect, the names, and the prefixes of families of names.
const COMMANDS: [(Effect, &str, &str); 4] = [
    (
        Effect::Nothing,
        "apply simplify check-sat-using query labels prefer reset-preferences set-simplifier \
         set-initial-value declare-tactic model-del mbi mbp mbp-qel qe-lite qel eufi euf-project",
        "get- display help dbg- ff-",
    ),
    (Effect::Declares, "define model-add", "declare- define-"),
    (Effect::Constrains, "assume infer rule", "assert- block-model"),
    (Effect::Anything, "include del", "|"),
];

impl Effect {
    /// That of the command spelled `word`, if another solver has it.
    pub(crate) fn of_command(word: &str) -> Option<Self> {
        COMMANDS.iter().find(|(_, names, prefixes)| has(names, prefixes, word)).map(|row| row.0)
    }
}

/// What lets Z3 or the standard accept an application that has `error` here, if anything does. Its
/// head is `op`, unless that is a term or a defined function.
pub(super) fn extension(op: Option<Op>, error: SortError, terms: &Terms) -> Option<&'static str> {
    use Op::*;
    let compares = matches!(op, Some(Eq | Distinct));
    let calculates = matches!(op, Some(Add | Sub | Mul | Divide | Div | Mod | Abs))
        || matches!(op, Some(Le | Lt | Ge | Gt | ToReal | ToInt | IsInt));
    match error {
        SortError::Arity { found: 0, or_more, .. } if op.is_some() || !or_more => {
            Some("a function as a value")
        }
        SortError::Arity { wanted: 2, or_more: true, .. } if !matches!(op, Some(Eq | Implies)) => {
            Some("a chain of one argument")
        }
        SortError::Argument { found, .. } if has_function(found, terms) => Some(FUNCTION_AS_ARRAY),
        SortError::Argument { place, wanted: Some(wanted), found } => {
            let is_branch = op == Some(Ite) && place > 0;
            let is_converted = match (found, wanted) {
                (Sort::REAL, Sort::INT) => !matches!(op, Some(ConstantArray(_))),
                (Sort::BOOL, Sort::INT | Sort::REAL) => calculates || compares || is_branch,
                (Sort::INT | Sort::REAL, Sort::BOOL) => compares || is_branch,
                _ => false,
            };
            let is_function = has_function(wanted, terms) && is_array(found, terms);
            is_converted
                .then_some("an implicit conversion")
                .or(is_function.then_some(FUNCTION_AS_ARRAY))
        }
        _ => None,
    }
}

/// To Z3 a function is an array, and an array can be applied.
pub(super) const FUNCTION_AS_ARRAY: &str = "a function as an array";

pub(super) fn is_array(sort: Sort, terms: &Terms) -> bool {
    matches!(terms.kind(sort), SortKind::Array(..) | SortKind::Function(..))
}

/// Is a term of `sort` an array, once it has all the arguments that it takes?
pub(super) fn gives_array(mut sort: Sort, terms: &Terms) -> bool {
    while let &SortKind::Function(_, result) = terms.kind(sort) {
        sort = result;
    }
    is_array(sort, terms)
}

/// Is `sort` that of a function, or has it one as a part? Its depth is bounded: see `sorts`.
pub(super) fn has_function(sort: Sort, terms: &Terms) -> bool {
    match terms.kind(sort) {
        SortKind::Function(..) => true,
        &SortKind::Array(index, element) => {
            has_function(index, terms) || has_function(element, terms)
        }
        SortKind::Declared(_, parts) => parts.iter().any(|&part| has_function(part, terms)),
        _ => false,
    }
}

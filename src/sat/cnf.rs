//! Formulas in conjunctive normal form, and what it means to satisfy one.
//!
//! This is the SAT problem's specification: [`Cnf`] is D, [`Valuation`] is R, and the simple
//! evaluator is O.

use std::fmt;

use crate::theory::{Atom, Fact, Problem};

/// A propositional variable: the atom "this variable is true".
pub type Var = Atom;

/// A variable or its negation.
pub type Lit = Fact;

impl Lit {
    /// The literal that DIMACS writes as `number`; `None` for 0 and past [`Var::LIMIT`].
    #[inline]
    pub fn from_dimacs(number: i32) -> Option<Self> {
        let index = (number.unsigned_abs() as usize).checked_sub(1)?;
        (index < Var::LIMIT).then(|| Var::new(index).is(number > 0))
    }

    /// The number that DIMACS writes for this literal.
    #[inline]
    pub fn to_dimacs(self) -> i32 {
        let number = self.atom().index() as i32 + 1;
        if self.value() { number } else { -number }
    }
}

/// A conjunction of clauses, each a disjunction of literals.
///
/// Clauses are kept as given: in order, with repeated literals and tautologies.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Cnf {
    /// Invariant: at least `used`.
    variables: usize,
    /// One more than the highest index in `literals`.
    used: usize,
    literals: Vec<Lit>,
    /// Where each clause ends in `literals`.
    ends: Vec<u32>,
}

impl Cnf {
    /// How many literals a formula can hold, over all its clauses.
    pub const LITERAL_LIMIT: usize = 1_000_000_000;

    /// The formula with no variables and no clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// A formula from clauses of DIMACS numbers.
    ///
    /// # Panics
    /// If a number is not a literal; see [`Lit::from_dimacs`].
    pub fn from_numbers(clauses: impl IntoIterator<Item = impl AsRef<[i32]>>) -> Self {
        let literal = |&number: &i32| Lit::from_dimacs(number).expect("not a DIMACS literal");
        let mut cnf = Self::new();
        for clause in clauses {
            cnf.add_clause(clause.as_ref().iter().map(literal));
        }
        cnf
    }

    /// Makes the formula range over at least `count` variables, used in a clause or not. This
    /// allocates nothing.
    ///
    /// # Panics
    /// If `count` is more than [`Var::LIMIT`].
    pub fn declare_variables(&mut self, count: usize) {
        assert!(count <= Var::LIMIT, "a formula has at most Var::LIMIT variables");
        self.variables = self.variables.max(count);
    }

    /// Appends a clause, and declares its variables.
    ///
    /// # Panics
    /// If the formula grows past [`Cnf::LITERAL_LIMIT`].
    #[inline]
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        for literal in clause {
            self.used = self.used.max(literal.atom().index() + 1);
            self.literals.push(literal);
        }
        self.variables = self.variables.max(self.used);
        assert!(self.literals.len() <= Self::LITERAL_LIMIT, "past Cnf::LITERAL_LIMIT");
        self.ends.push(self.literals.len() as u32);
    }

    /// The number of variables: those declared, or up to the highest one in a clause.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// The number of variables up to the highest one in a clause.
    pub(super) fn used_variable_count(&self) -> usize {
        self.used
    }

    /// The number of clauses.
    pub fn clause_count(&self) -> usize {
        self.ends.len()
    }

    /// The number of literals, over all clauses.
    pub fn literal_count(&self) -> usize {
        self.literals.len()
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        (0..self.variables).map(Var::new)
    }

    /// The clause numbered `index`, from 0.
    ///
    /// # Panics
    /// If there is no such clause.
    #[inline]
    pub fn clause(&self, index: usize) -> &[Lit] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.literals[start as usize..self.ends[index] as usize]
    }

    /// The clauses, in order.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = &[Lit]> + Clone {
        (0..self.clause_count()).map(|index| self.clause(index))
    }
}

impl Problem for Cnf {
    type Output = Valuation;

    /// The paper's `evalCNF`, on a valuation of exactly this formula's variables.
    fn is_solution(&self, valuation: &Valuation) -> bool {
        valuation.0.len() == self.variables
            && self.clauses().all(|clause| clause.iter().any(|&lit| valuation.satisfies(lit)))
    }
}

/// The formula as a DIMACS file.
impl fmt::Display for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "p cnf {} {}", self.variables, self.clause_count())?;
        self.clauses().try_for_each(|clause| {
            clause.iter().try_for_each(|literal| write!(f, "{literal} "))?;
            writeln!(f, "0")
        })
    }
}

impl fmt::Debug for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cnf({} variables, ", self.variables)?;
        write!(f, "{:?})", self.clauses().collect::<Vec<_>>())
    }
}

/// A truth value for each variable of a formula, collected from `bool`s in variable order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Valuation(Vec<bool>);

impl Valuation {
    /// The value of `variable`. One that the formula does not have is `false`.
    #[inline]
    pub fn value(&self, variable: Var) -> bool {
        self.0.get(variable.index()) == Some(&true)
    }

    /// Is `literal` true?
    #[inline]
    pub fn satisfies(&self, literal: Lit) -> bool {
        self.value(literal.atom()) == literal.value()
    }

    /// The true literal of each variable, in order.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = Lit> {
        self.0.iter().enumerate().map(|(index, &value)| Var::new(index).is(value))
    }
}

impl FromIterator<bool> for Valuation {
    fn from_iter<T: IntoIterator<Item = bool>>(values: T) -> Self {
        Self(values.into_iter().collect())
    }
}

impl fmt::Debug for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.literals().collect::<Vec<_>>())
    }
}

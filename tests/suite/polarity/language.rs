//! Random programs over the chain `0..=top`, with an evaluator that knows nothing of polarities.
//!
//! With `top = 1` the values are the Booleans. On a longer chain the connectives are those of
//! Kleene's logic, and a test holds if it is not 0.

use global_search::lattice::Polarity::{Independent, Mixed, Negative, Positive};
use global_search::lattice::monotonicity::{Error, Function, Term, Terms};
use quickcheck::{Arbitrary, Gen};

/// Every function has all the variables as its parameters.
pub(crate) const VARIABLES: usize = 3;

pub(crate) type Point = [u8; VARIABLES];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Least,
    Greatest,
    Variable(usize),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Xor,
    If,
    ForAll(usize),
    Exists(usize),
    /// `a - 1`, which 0 does not have.
    Predecessor,
    /// `a - b`, or 0, whatever `c` is.
    Monus,
    /// `a` and `b` compared for equality, and `c` if they are not equal.
    EqualOr,
    Call(usize),
}

use Operator::*;

#[derive(Clone, Debug)]
pub(crate) struct Expr(pub(crate) Operator, pub(crate) Vec<Expr>);

pub(crate) fn below(g: &mut Gen, bound: usize) -> usize {
    *g.choose(&Vec::from_iter(0..bound)).unwrap()
}

impl Expr {
    pub(crate) fn leaf(operator: Operator) -> Self {
        Self(operator, Vec::new())
    }

    /// An expression whose inner nodes are drawn from `operators`.
    pub(crate) fn random(g: &mut Gen, depth: usize, operators: &[Operator]) -> Self {
        let variable = Variable(below(g, VARIABLES));
        let is_leaf = depth == 0 || u8::arbitrary(g) % 5 == 1;
        let leaves = [Least, Greatest, variable, variable, variable, variable];
        let operator = *g.choose(if is_leaf { &leaves } else { operators }).unwrap();
        let arity = match operator {
            Least | Greatest | Variable(_) => 0,
            Not | ForAll(_) | Exists(_) | Predecessor => 1,
            And | Or | Implies | Iff | Xor => 2,
            If | Monus | EqualOr => 3,
            Call(_) => VARIABLES,
        };
        Self(operator, (0..arity).map(|_| Self::random(g, depth - 1, operators)).collect())
    }
}

/// `bodies[f]` defines the function that `Call(f)` calls.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(crate) top: u8,
    pub(crate) bodies: Vec<Expr>,
}

impl Program {
    /// `None` if a primitive has no value, or if calls nest more than `fuel` deep.
    pub(crate) fn evaluate(&self, expr: &Expr, point: Point, fuel: usize) -> Option<u8> {
        let Expr(operator, parts) = expr;
        let part = |index: usize| self.evaluate(&parts[index], point, fuel);
        let range = |bound: usize| {
            let at = |value| std::array::from_fn(|v| if v == bound { value } else { point[v] });
            let values = (0..=self.top).map(|value| self.evaluate(&parts[0], at(value), fuel));
            values.collect::<Option<Vec<u8>>>()
        };
        Some(match *operator {
            Least => 0,
            Greatest => self.top,
            Variable(variable) => point[variable],
            Not => self.top - part(0)?,
            And => part(0)?.min(part(1)?),
            Or => part(0)?.max(part(1)?),
            Implies => (self.top - part(0)?).max(part(1)?),
            Iff => self.top - part(0)?.abs_diff(part(1)?),
            Xor => part(0)?.abs_diff(part(1)?),
            If => part(if part(0)? > 0 { 1 } else { 2 })?,
            ForAll(bound) => range(bound)?.into_iter().min()?,
            Exists(bound) => range(bound)?.into_iter().max()?,
            Predecessor => part(0)?.checked_sub(1)?,
            Monus => part(2).and(part(0))?.saturating_sub(part(1)?),
            EqualOr => part(2)?.max(self.top * u8::from(part(0)? == part(1)?)),
            Call(function) => {
                let arguments = [part(0)?, part(1)?, part(2)?];
                self.evaluate(&self.bodies[function], arguments, fuel.checked_sub(1)?)?
            }
        })
    }

    /// The program in the language of the analysis, and its functions.
    pub(crate) fn translate(&self) -> Result<(Terms, Vec<Function>), Error> {
        let mut terms = Terms::new();
        let variables = [(); VARIABLES].map(|()| terms.variable());
        let functions: Vec<_> = self.bodies.iter().map(|_| terms.declare(VARIABLES)).collect();
        for (&function, body) in functions.iter().zip(&self.bodies) {
            let body = translate(body, &mut terms, &variables, &functions)?;
            terms.define(function, &variables, body)?;
        }
        Ok((terms, functions))
    }
}

fn translate(
    Expr(operator, parts): &Expr,
    terms: &mut Terms,
    variables: &[Term],
    functions: &[Function],
) -> Result<Term, Error> {
    let parts = parts.iter().map(|part| translate(part, terms, variables, functions));
    let parts = parts.collect::<Result<Vec<_>, _>>()?;
    let function = match *operator {
        Least => return Ok(terms.least()),
        Greatest => return Ok(terms.greatest()),
        Variable(variable) => return Ok(variables[variable]),
        Not => return terms.not(parts[0]),
        And => return terms.and(&parts),
        Or => return terms.or(&parts),
        Implies => return terms.implies(parts[0], parts[1]),
        Iff => return terms.iff(parts[0], parts[1]),
        Xor => return terms.xor(parts[0], parts[1]),
        If => return terms.conditional(parts[0], parts[1], parts[2]),
        ForAll(bound) => return terms.for_all(variables[bound], parts[0]),
        Exists(bound) => return terms.exists(variables[bound], parts[0]),
        Predecessor => terms.primitive(&[Positive]),
        Monus => terms.primitive(&[Positive, Negative, Independent]),
        EqualOr => terms.primitive(&[Mixed, Mixed, Positive]),
        Call(function) => functions[function],
    };
    terms.call(function, &parts)
}

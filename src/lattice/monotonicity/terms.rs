//! The term language. Each constructor states the polarity of its construct in each of its parts.

use super::arena::{Arena, Meaning, Node};
use super::fixpoint::{Fixpoint, Question};
use super::{Error, Function, Term, scope};
use crate::lattice::Polarity::{self, Independent, Mixed, Negative, Positive};

/// An arena of terms and of the functions that they call. A term may be used any number of times.
///
/// # Errors
/// Every method that takes an id refuses one from another arena. See [`Error`] for the rest.
#[derive(Debug)]
pub struct Terms {
    arena: Arena,
    least: Term,
    greatest: Term,
}

impl Terms {
    /// An arena with no variable and no function.
    pub fn new() -> Self {
        let mut arena = Arena::new();
        let [least, greatest] = [(); 2].map(|()| arena.add_term(Node::Operation(Vec::new())));
        Self { arena, least, greatest }
    }

    /// The least element of whichever sort is wanted: `false`, the natural number 0, the empty set.
    /// Any other constant is a [`primitive`](Self::primitive) without arguments.
    pub fn least(&self) -> Term {
        self.least
    }

    /// The greatest element of whichever sort is wanted, such as `true`.
    pub fn greatest(&self) -> Term {
        self.greatest
    }

    /// A new variable. It may be free, quantified, or a parameter of any number of definitions.
    pub fn variable(&mut self) -> Term {
        self.arena.add_term(Node::Variable)
    }

    /// `¬operand`.
    pub fn not(&mut self, operand: Term) -> Result<Term, Error> {
        self.operation([(operand, Negative)])
    }

    /// The conjunction of `operands`.
    pub fn and(&mut self, operands: &[Term]) -> Result<Term, Error> {
        self.uniform(operands, Positive)
    }

    /// The disjunction of `operands`.
    pub fn or(&mut self, operands: &[Term]) -> Result<Term, Error> {
        self.uniform(operands, Positive)
    }

    /// `premise ⇒ conclusion`.
    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Result<Term, Error> {
        self.operation([(premise, Negative), (conclusion, Positive)])
    }

    /// `left ⇔ right`.
    pub fn iff(&mut self, left: Term, right: Term) -> Result<Term, Error> {
        self.uniform(&[left, right], Mixed)
    }

    /// `¬(left ⇔ right)`.
    pub fn xor(&mut self, left: Term, right: Term) -> Result<Term, Error> {
        self.uniform(&[left, right], Mixed)
    }

    /// `if test then yes else no`, of which only the chosen branch need have a value.
    ///
    /// A test that changes moves the result from one branch to the other. That has a direction if
    /// a branch is [`least`](Self::least) or [`greatest`](Self::greatest), and no effect if the
    /// branches are one term. Otherwise the result is `Mixed` in all that the test depends on.
    pub fn conditional(&mut self, test: Term, yes: Term, no: Term) -> Result<Term, Error> {
        let switch = if yes == no {
            Independent
        } else if yes == self.greatest || no == self.least {
            Positive
        } else if yes == self.least || no == self.greatest {
            Negative
        } else {
            Mixed
        };
        self.operation([(test, switch), (yes, Positive), (no, Positive)])
    }

    /// `∀variable. body`, or the meet of `body` over a fixed range in any lattice.
    pub fn for_all(&mut self, variable: Term, body: Term) -> Result<Term, Error> {
        self.arena.check_variable(variable)?;
        self.arena.check_term(body)?;
        Ok(self.arena.add_term(Node::Quantifier { bound: variable, body }))
    }

    /// `∃variable. body`, or the join of `body` over a fixed range in any lattice.
    pub fn exists(&mut self, variable: Term, body: Term) -> Result<Term, Error> {
        // Both quantifiers are monotone in their bodies, and the analysis asks nothing else.
        self.for_all(variable, body)
    }

    /// A function known only by its polarity in each argument, which is taken on trust.
    ///
    /// A partial function must keep the promise when several arguments move at once, each in its
    /// own direction. For a total function that follows from moving them one at a time.
    pub fn primitive(&mut self, signature: &[Polarity]) -> Function {
        self.arena.add_function(Meaning::Primitive(signature.to_vec()))
    }

    /// A function that can be called now and [`define`](Self::define)d later, as recursion needs.
    pub fn declare(&mut self, arity: usize) -> Function {
        self.arena.add_function(Meaning::Declared { arity })
    }

    /// Gives a declared function its body. The `parameters` are distinct variables, and no other
    /// variable is free in `body`.
    pub fn define(
        &mut self,
        function: Function,
        parameters: &[Term],
        body: Term,
    ) -> Result<(), Error> {
        self.arena.check_arity(function, parameters.len())?;
        if !matches!(self.arena[function], Meaning::Declared { .. }) {
            return Err(Error::AlreadyDefined(function));
        }
        scope::check_closed(&self.arena, parameters, body)?;
        self.arena[function] = Meaning::Defined { parameters: parameters.to_vec(), body };
        Ok(())
    }

    /// `function(arguments)`, called by value.
    pub fn call(&mut self, function: Function, arguments: &[Term]) -> Result<Term, Error> {
        self.arena.check_arity(function, arguments.len())?;
        arguments.iter().try_for_each(|&argument| self.arena.check_term(argument))?;
        let arguments = arguments.iter().copied();
        Ok(self.arena.add_term(match &self.arena[function] {
            Meaning::Primitive(signs) => Node::Operation(arguments.zip(signs.clone()).collect()),
            _ => Node::Call(function, arguments.collect()),
        }))
    }

    /// The polarity of `term` in `variable`, the other variables being fixed.
    ///
    /// It takes time linear in `term`, and in each body that it reaches times that body's arity.
    pub fn polarity(&self, term: Term, variable: Term) -> Result<Polarity, Error> {
        self.arena.check_term(term)?;
        self.arena.check_variable(variable)?;
        Fixpoint::new(&self.arena).solve(Question { root: term, variable })
    }

    /// The polarity of `function` in each of its parameters.
    pub fn signature(&self, function: Function) -> Result<Vec<Polarity>, Error> {
        self.arena.check_function(function)?;
        if let Meaning::Primitive(signature) = &self.arena[function] {
            return Ok(signature.clone());
        }
        let mut fixpoint = Fixpoint::new(&self.arena);
        Fixpoint::questions(&self.arena, function)?.map(|asked| fixpoint.solve(asked)).collect()
    }

    fn uniform(&mut self, operands: &[Term], polarity: Polarity) -> Result<Term, Error> {
        self.operation(operands.iter().map(|&operand| (operand, polarity)))
    }

    fn operation(
        &mut self,
        operands: impl IntoIterator<Item = (Term, Polarity)>,
    ) -> Result<Term, Error> {
        let operands = Vec::from_iter(operands);
        operands.iter().try_for_each(|operand| self.arena.check_term(operand.0))?;
        Ok(self.arena.add_term(Node::Operation(operands)))
    }
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

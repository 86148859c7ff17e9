//! Terms and functions as the analysis sees them, and their ids.
//!
//! A connective, a primitive and a conditional all come down to operands with a polarity each.
//! Invariant: a term's parts are older than it is, and every id stored here is this arena's own.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Error;
use crate::lattice::Polarity;

/// A term of one [`Terms`](super::Terms).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    arena: usize,
    index: usize,
}

/// A primitive or a defined function of one [`Terms`](super::Terms).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    arena: usize,
    index: usize,
}

/// A call of a primitive is an `Operation`, not a `Call`.
#[derive(Debug)]
pub(super) enum Node {
    Variable,
    Operation(Vec<(Term, Polarity)>),
    Quantifier { bound: Term, body: Term },
    Call(Function, Vec<Term>),
}

impl Node {
    pub(super) fn parts(&self) -> Vec<Term> {
        match self {
            Self::Variable => Vec::new(),
            Self::Operation(operands) => operands.iter().map(|operand| operand.0).collect(),
            Self::Quantifier { body, .. } => vec![*body],
            Self::Call(_, arguments) => arguments.clone(),
        }
    }
}

#[derive(Debug)]
pub(super) enum Meaning {
    Primitive(Vec<Polarity>),
    Declared { arity: usize },
    Defined { parameters: Vec<Term>, body: Term },
}

#[derive(Debug)]
pub(super) struct Arena {
    /// Differs between any two arenas, so that a foreign id is never mistaken for a native one.
    tag: usize,
    nodes: Vec<Node>,
    meanings: Vec<Meaning>,
}

impl Arena {
    pub(super) fn new() -> Self {
        static NEXT_TAG: AtomicUsize = AtomicUsize::new(0);
        let tag = NEXT_TAG.fetch_add(1, Ordering::Relaxed);
        Self { tag, nodes: Vec::new(), meanings: Vec::new() }
    }

    pub(super) fn add_term(&mut self, node: Node) -> Term {
        self.nodes.push(node);
        Term { arena: self.tag, index: self.nodes.len() - 1 }
    }

    pub(super) fn add_function(&mut self, meaning: Meaning) -> Function {
        self.meanings.push(meaning);
        Function { arena: self.tag, index: self.meanings.len() - 1 }
    }

    pub(super) fn check_term(&self, term: Term) -> Result<(), Error> {
        if term.arena == self.tag { Ok(()) } else { Err(Error::UnknownTerm(term)) }
    }

    pub(super) fn check_variable(&self, term: Term) -> Result<(), Error> {
        self.check_term(term)?;
        if matches!(self[term], Node::Variable) { Ok(()) } else { Err(Error::NotAVariable(term)) }
    }

    pub(super) fn check_function(&self, function: Function) -> Result<(), Error> {
        if function.arena == self.tag { Ok(()) } else { Err(Error::UnknownFunction(function)) }
    }

    pub(super) fn check_arity(&self, function: Function, found: usize) -> Result<(), Error> {
        self.check_function(function)?;
        let expected = match &self[function] {
            Meaning::Primitive(signature) => signature.len(),
            Meaning::Declared { arity } => *arity,
            Meaning::Defined { parameters, .. } => parameters.len(),
        };
        if found == expected {
            Ok(())
        } else {
            Err(Error::WrongArity { function, expected, found })
        }
    }
}

impl Index<Term> for Arena {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.index]
    }
}

impl Index<Function> for Arena {
    type Output = Meaning;

    fn index(&self, function: Function) -> &Meaning {
        &self.meanings[function.index]
    }
}

impl IndexMut<Function> for Arena {
    fn index_mut(&mut self, function: Function) -> &mut Meaning {
        &mut self.meanings[function.index]
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "term {}", self.index)
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "function {}", self.index)
    }
}

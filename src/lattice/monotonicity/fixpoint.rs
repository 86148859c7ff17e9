//! The least solution of the polarity equations, found with a worklist.
//!
//! The paper computes a term's polarity from those of its parts. Composition distributes over
//! join, so the same answer comes from the top down: the *context* of a subterm is the join, over
//! the paths to it, of the polarities composed along the path, and the answer is the context of the
//! variable. An argument of a call is reached with the polarity of the callee in that parameter,
//! which is a question of the same kind, and is reached again when that answer rises.
//!
//! Contexts start at `Independent` and rise at most twice, so each question takes linear time.

use std::collections::HashMap;

use super::arena::{Arena, Meaning, Node};
use super::{Error, Function, Term};
use crate::lattice::{Lattice, PartialOrder, Polarity};

/// "What is the polarity of `root` in `variable`?"
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub(super) root: Term,
    pub(super) variable: Term,
}

/// A finding: in `question`, some path reaches `term` with the polarity `context`.
#[derive(Clone, Copy)]
struct Path {
    question: Question,
    term: Term,
    context: Polarity,
}

impl Path {
    fn then(self, term: Term, polarity: Polarity) -> Self {
        Self { term, context: self.context.compose(polarity), ..self }
    }
}

pub(super) struct Fixpoint<'a> {
    arena: &'a Arena,
    contexts: HashMap<(Question, Term), Polarity>,
    /// For a question about a parameter, the arguments passed for it, with their calls' contexts.
    arguments: HashMap<Question, Vec<Path>>,
    pending: Vec<Path>,
}

impl<'a> Fixpoint<'a> {
    pub(super) fn new(arena: &'a Arena) -> Self {
        Self { arena, contexts: HashMap::new(), arguments: HashMap::new(), pending: Vec::new() }
    }

    pub(super) fn solve(&mut self, question: Question) -> Result<Polarity, Error> {
        self.ask(question);
        while let Some(path) = self.pending.pop() {
            let known = self.contexts.entry((path.question, path.term)).or_default();
            if !path.context.leq(known) {
                *known = known.join(&path.context);
                self.extend(path)?;
            }
        }
        Ok(self.answer_so_far(question))
    }

    /// One question for each parameter of `function`, which is not a primitive.
    pub(super) fn questions(
        arena: &Arena,
        function: Function,
    ) -> Result<impl Iterator<Item = Question>, Error> {
        let Meaning::Defined { parameters, body } = &arena[function] else {
            return Err(Error::Undefined(function));
        };
        Ok(parameters.iter().map(|&variable| Question { root: *body, variable }))
    }

    fn ask(&mut self, question: Question) {
        self.pending.push(Path { question, term: question.root, context: Polarity::Positive });
    }

    fn answer_so_far(&self, question: Question) -> Polarity {
        self.contexts.get(&(question, question.variable)).copied().unwrap_or_default()
    }

    /// Takes `path` one step further in every way there is.
    fn extend(&mut self, path: Path) -> Result<(), Error> {
        match &self.arena[path.term] {
            Node::Variable if path.term == path.question.variable => {
                let arguments = self.arguments.get(&path.question).into_iter().flatten();
                self.pending.extend(arguments.map(|call| call.then(call.term, path.context)));
            }
            Node::Variable => {}
            Node::Operation(operands) => {
                self.pending.extend(operands.iter().map(|&(term, sign)| path.then(term, sign)));
            }
            Node::Quantifier { bound, .. } if *bound == path.question.variable => {}
            Node::Quantifier { body, .. } => self.pending.push(Path { term: *body, ..path }),
            Node::Call(function, arguments) => {
                for (inner, &term) in Self::questions(self.arena, *function)?.zip(arguments) {
                    self.ask(inner);
                    self.arguments.entry(inner).or_default().push(Path { term, ..path });
                    self.pending.push(path.then(term, self.answer_so_far(inner)));
                }
            }
        }
        Ok(())
    }
}

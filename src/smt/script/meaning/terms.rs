//! Tokens to terms. Read [`Reading::term`] first.
//!
//! This is recursive descent with the call stack made explicit: a [`Frame`] is a construct that has
//! been opened and waits for a term. A `let` binds its names to terms of the graph, so it leaves no
//! trace and copies nothing.

use rustc_hash::FxHashMap;

use super::head::{self, Head};
use super::scoped::Scoped;
use super::{Environment, Meaning, read_sort};
use crate::smt::script::fault::Result;
use crate::smt::script::syntax::{Cursor, Kind, Name, Reserved};
use crate::smt::{Op, Sort, SortError, Term, Terms};

/// What is kept from one term to the next.
#[derive(Default)]
pub(crate) struct TermReader {
    /// The variables of `let` and the parameters, each with its place on this map's trail.
    locals: Scoped<(Term, usize)>,
    /// The arguments of the open applications, and the values of the bindings not yet in force.
    values: Vec<Term>,
    /// What each call of a defined function was expanded to.
    expansions: FxHashMap<Term, Term>,
}

/// An identifier, with the sort that `as` says its result has.
struct Identifier<'a> {
    at: Cursor<'a>,
    head: Head,
    sort: Option<Sort>,
}

enum Frame<'a> {
    /// Waits for an argument. The earlier ones are in `values`, from this place on.
    Application(Identifier<'a>, usize),
    /// Waits for the value of a binding. The `let` has this many so far.
    Bindings(usize),
    /// Waits for the body of a `let`, after which only this many locals stay.
    Body(usize),
    /// Waits for the term after `(!`.
    Annotation,
}

/// The state of reading one term.
struct Reading<'a, 'r> {
    cursor: &'r mut Cursor<'a>,
    names: &'r mut Environment,
    terms: &'r mut Terms,
    kept: &'r mut TermReader,
    parameters: &'r [(Name<'a>, Term)],
    frames: Vec<Frame<'a>>,
    /// The names of the bindings that are not yet in force.
    binders: Vec<Name<'a>>,
}

impl TermReader {
    /// Reads a term in which `parameters` are bound. Adds to `names` those that `:named` gives.
    pub(crate) fn read<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        parameters: &[(Name<'a>, Term)],
        names: &mut Environment,
        terms: &mut Terms,
    ) -> Result<Term> {
        self.locals.truncate(0);
        self.values.clear();
        bind_together(&mut self.locals, parameters.iter().copied())?;
        let (frames, binders) = (Vec::new(), Vec::new());
        Reading { cursor, names, terms, kept: self, parameters, frames, binders }.term()
    }
}

fn bind_together<'a>(
    locals: &mut Scoped<(Term, usize)>,
    bindings: impl Iterator<Item = (Name<'a>, Term)>,
) -> Result<()> {
    let first = locals.len();
    for (name, term) in bindings {
        if locals.get(name.symbol).is_some_and(|&(_, place)| place >= first) {
            return Err(name.wrong("is bound twice"));
        }
        locals.bind(name.symbol, (term, locals.len()));
    }
    Ok(())
}

impl<'a> Reading<'a, '_> {
    fn term(&mut self) -> Result<Term> {
        loop {
            let mut finished = self.start()?;
            while let Some(term) = finished {
                let Some(frame) = self.frames.pop() else { return Ok(term) };
                finished = self.resume(frame, term)?;
            }
        }
    }

    /// Reads a whole term if it has none inside it, and otherwise opens its frame.
    fn start(&mut self) -> Result<Option<Term>> {
        let at = *self.cursor;
        match at.kind() {
            Kind::Numeral | Kind::Decimal => {
                self.cursor.skip();
                return head::number(at, self.names, self.terms).map(Some);
            }
            Kind::Bits => return Err(at.unsupported("bit-vectors")),
            Kind::String => return Err(at.unsupported("strings")),
            Kind::Close | Kind::Keyword | Kind::Reserved(_) => return Err(at.expected("a term")),
            Kind::Symbol(_) => return self.constant().map(Some),
            Kind::Open => self.cursor.open()?,
        }
        let frame = match self.cursor.kind() {
            Kind::Reserved(Reserved::As | Reserved::Indexed) => {
                *self.cursor = at;
                return self.constant().map(Some);
            }
            Kind::Reserved(Reserved::Quantifier) => return Err(at.unsupported("quantifiers")),
            Kind::Reserved(Reserved::Match) => return Err(at.unsupported("datatypes (`match`)")),
            Kind::Reserved(Reserved::Annotation) => {
                self.cursor.skip();
                Frame::Annotation
            }
            Kind::Reserved(Reserved::Let) => {
                self.cursor.skip();
                self.cursor.open()?;
                self.next_binding(0)?
            }
            _ => {
                let identifier = self.identifier()?;
                // A program that prints a list of conjuncts may find it empty.
                if matches!(identifier.head, Head::Op(Op::And | Op::Or))
                    && self.cursor.eat(Kind::Close)
                {
                    return self.apply(identifier, self.kept.values.len()).map(Some);
                }
                Frame::Application(identifier, self.kept.values.len())
            }
        };
        self.frames.push(frame);
        Ok(None)
    }

    /// Gives `frame` the term that it waits for. That finishes it, or it goes back to wait again.
    fn resume(&mut self, frame: Frame<'a>, term: Term) -> Result<Option<Term>> {
        let frame = match frame {
            Frame::Application(identifier, first) => {
                self.kept.values.push(term);
                if self.cursor.eat(Kind::Close) {
                    return self.apply(identifier, first).map(Some);
                }
                Frame::Application(identifier, first)
            }
            Frame::Bindings(count) => {
                self.kept.values.push(term);
                self.cursor.close()?;
                self.next_binding(count)?
            }
            Frame::Body(outer) => {
                self.kept.locals.truncate(outer);
                return self.cursor.close().map(|()| Some(term));
            }
            Frame::Annotation => return self.attributes(term).map(|()| Some(term)),
        };
        self.frames.push(frame);
        Ok(None)
    }

    /// What follows `count` bindings. A `let` is parallel: none is in force until all are read.
    fn next_binding(&mut self, count: usize) -> Result<Frame<'a>> {
        if !self.cursor.eat(Kind::Close) {
            self.cursor.open()?;
            self.binders.push(self.cursor.new_name()?);
            return Ok(Frame::Bindings(count + 1));
        }
        let TermReader { locals, values, .. } = self.kept;
        let outer = locals.len();
        let binders = self.binders.drain(self.binders.len() - count..);
        bind_together(locals, binders.zip(values.drain(values.len() - count..)))?;
        Ok(Frame::Body(outer))
    }

    fn attributes(&mut self, term: Term) -> Result<()> {
        loop {
            if self.cursor.keyword()? == ":named" {
                let name = self.cursor.new_name()?;
                if self.has_parameter(term) {
                    return Err(name.wrong("names a term that has a parameter in it"));
                }
                self.names.add_function(name, Meaning::Named(term, name.text().into()))?;
            } else if self.cursor.kind() != Kind::Keyword {
                self.cursor.skip();
            }
            if self.cursor.eat(Kind::Close) {
                return Ok(());
            }
        }
    }

    /// The parameters are fresh constants, so only a term as new as they are can have one.
    fn has_parameter(&self, term: Term) -> bool {
        let (Some(first), Some(last)) = (self.parameters.first(), self.parameters.last()) else {
            return false;
        };
        let newer = self.terms.subterms(&[term], |below| below < first.1);
        newer.first().is_some_and(|&oldest| oldest <= last.1)
    }

    fn constant(&mut self) -> Result<Term> {
        let identifier = self.identifier()?;
        if matches!(identifier.head, Head::Op(Op::And | Op::Or)) {
            return Err(identifier.at.expected("a term"));
        }
        self.apply(identifier, self.kept.values.len())
    }

    /// `f`, `(_ f index)`, or either within `(as ... sort)`.
    #[inline]
    fn identifier(&mut self) -> Result<Identifier<'a>> {
        let at = *self.cursor;
        if !(self.cursor.eat(Kind::Open) && self.cursor.eat(Kind::Reserved(Reserved::As))) {
            *self.cursor = at;
            return Ok(Identifier { at, head: self.head()?, sort: None });
        }
        let is_const = self.cursor.text() == "const";
        let head = self.head();
        let head =
            head.map_err(|f| if is_const { at.unsupported("constant arrays") } else { f })?;
        let sort = Some(read_sort(self.cursor, self.names, self.terms)?);
        self.cursor.close()?;
        Ok(Identifier { at, head, sort })
    }

    #[inline]
    fn head(&mut self) -> Result<Head> {
        if self.cursor.eat(Kind::Open) {
            self.cursor.take(Kind::Reserved(Reserved::Indexed), "`_` or `as`")?;
            return Head::indexed(self.cursor, self.terms);
        }
        let name = self.cursor.name()?;
        match self.kept.locals.get(name.symbol) {
            Some(&(term, _)) => Ok(Head::Term(term)),
            None => Head::named(name, self.names, self.terms),
        }
    }

    /// Applies `identifier` to the values from `first` on, and drops them.
    fn apply(&mut self, identifier: Identifier, first: usize) -> Result<Term> {
        let (Identifier { at, head, sort }, terms) = (identifier, &mut *self.terms);
        let arguments = &self.kept.values[first..];
        let arity = |wanted| SortError::Arity { wanted, or_more: false, found: arguments.len() };
        let applied = match (head, arguments) {
            (Head::Op(op), _) => terms.apply(op, arguments),
            (Head::Term(term), []) => Ok(term),
            (Head::Term(_), _) => Err(arity(0)),
            (Head::Defined(defined), _) => {
                terms.apply(Op::Apply(defined.function), arguments).map(|call| {
                    *self.kept.expansions.entry(call).or_insert_with(|| defined.expand(terms, call))
                })
            }
            (Head::Divisible(divisor), &[dividend]) => {
                let (remainder, zero) =
                    (terms.apply(Op::Mod, &[dividend, divisor]), terms.integer(0));
                remainder.map(|remainder| terms.make(Op::Eq, &[remainder, zero]))
            }
            (Head::Divisible(_), _) => Err(arity(1)),
        };
        self.kept.values.truncate(first);
        let term = applied.map_err(|error| head::misapplied(at, error, terms))?;
        sort.map_or(Ok(term), |sort| head::convert(at, term, sort, terms))
    }
}

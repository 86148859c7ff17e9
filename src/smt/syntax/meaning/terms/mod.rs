//! Tokens to terms. Read [`Reading::term`] first.
//!
//! This is recursive descent with the call stack made explicit: a [`Frame`] is a construct that has
//! been opened and waits for a term. A `let` binds its names to terms of the graph, so it leaves no
//! trace and copies nothing.
//!
//! That could put a variable under a second binder of its name, and so could a call of a defined
//! function. So a variable is tagged with how many binders of its name are around it, and with the
//! definition that it is in. Otherwise the same text gives the same term.

mod application;
mod maps;

use rustc_hash::FxHashMap;

use super::cases::Cases;
use super::elements::{self, Element};
use super::head::{self, Applied, Head};
use super::scoped::Scoped;
use super::sorts::check_limits;
use super::{Environment, Meaning, calls, numbers, read_sort, theories};
use crate::smt::syntax::fault::Result;
use crate::smt::syntax::tokens::{Cursor, Kind, Name, Reserved};
use crate::smt::{Op, Sort, Term, Terms};

/// What is kept from one term to the next.
#[derive(Default)]
pub(crate) struct TermReader {
    /// The variables of `let` and the parameters, each with its place on this map's trail.
    locals: Scoped<(Term, usize)>,
    /// For each name, how many of the open binders bind it.
    bound: Scoped<usize>,
    /// The arguments of the open applications, the values of the bindings not yet in force, and the
    /// variables and patterns of the open binders.
    values: Vec<Term>,
    /// What each call of a defined function was expanded to.
    expansions: FxHashMap<Term, Term>,
    /// Whether `choice` is read, and a redex left as it is.
    reads_proofs: bool,
    /// Whether a `lambda`, a `map` or an `as-array` has been read.
    has_lambda: bool,
    /// How many of `locals` last from one term to the next.
    context: usize,
    /// The abstract values that have been read, while they are allowed.
    pub(crate) elements: Option<Vec<Element>>,
}

/// An identifier, with the sort that `as` says its result has.
struct Identifier<'a> {
    at: Cursor<'a>,
    head: Head<'a>,
    sort: Option<Sort>,
}

enum Frame<'a> {
    /// Waits for an argument. The earlier ones are in `values`, from this place on.
    Application(Identifier<'a>, usize),
    /// Likewise, where the function, which starts here, is a term and the first of them.
    Call(Cursor<'a>, usize),
    /// Waits for the value of a binding. The `let` has this many so far.
    Bindings(usize),
    /// Waits for the body of a `let`, after which only this many locals stay.
    Body(usize),
    /// Waits for the term after `(!`.
    Annotation,
    /// Waits for the body, which starts here, of a binder with this many variables. They are in
    /// `values`, from the given place on, and the body's patterns come after them.
    Binder { op: Op, body: Cursor<'a>, first: usize, count: usize },
    /// Waits for a term of a `:pattern` of `body`. The earlier ones are in `values`.
    Pattern { body: Term, first: usize },
    /// Waits for the term that a `match`, which starts here, is on.
    Subject(Cursor<'a>),
    /// Waits for the body of a case, after which only this many locals stay.
    Case(Box<Cases<'a>>, usize),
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
    /// Whether each term has a parameter in it, as far as that has been asked.
    has_parameter: FxHashMap<Term, bool>,
}

impl TermReader {
    pub(crate) fn for_proofs() -> Self {
        Self { reads_proofs: true, ..Self::default() }
    }

    /// How many names [`bind`](Self::bind) has put in force.
    pub(crate) fn context(&self) -> usize {
        self.context
    }

    /// Lets `name` stand for `term` in the terms to come.
    pub(crate) fn bind(&mut self, name: Name, term: Term) {
        self.locals.truncate(self.context);
        self.locals.bind(name.symbol, (term, self.context));
        self.context += 1;
    }

    /// Goes back to an earlier [`context`](Self::context).
    pub(crate) fn unbind(&mut self, context: usize) {
        self.context = context;
    }

    /// Reads a term in which `parameters` are bound. Adds to `names` those that `:named` gives.
    pub(crate) fn read<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        parameters: &[(Name<'a>, Term)],
        names: &mut Environment,
        terms: &mut Terms,
    ) -> Result<Term> {
        self.locals.truncate(self.context);
        self.bound.truncate(0);
        self.values.clear();
        bind_together(&mut self.locals, parameters.iter().copied())?;
        let (frames, binders) = (Vec::new(), Vec::new());
        let has_parameter = FxHashMap::default();
        Reading { cursor, names, terms, kept: self, parameters, frames, binders, has_parameter }
            .term()
    }
}

fn bind_together<'a>(
    locals: &mut Scoped<(Term, usize)>,
    bindings: impl Iterator<Item = (Name<'a>, Term)>,
) -> Result<()> {
    let first = locals.len();
    for (name, term) in bindings {
        if locals.get(name.symbol).is_some_and(|&(_, place)| place >= first) {
            return Err(head::bound_twice(name));
        }
        locals.bind(name.symbol, (term, locals.len()));
    }
    Ok(())
}

/// `choice` and `lambda` are not reserved, but in a proof no argument of a function starts with
/// `((` and a symbol.
fn is_binder(mut cursor: Cursor, word: &str) -> bool {
    cursor.name().is_ok_and(|name| name.text() == word)
        && cursor.eat(Kind::Open)
        && cursor.eat(Kind::Open)
        && matches!(cursor.kind(), Kind::Symbol(_))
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
            Kind::Numeral | Kind::Decimal | Kind::Fraction => {
                self.cursor.skip();
                return numbers::number(at, self.names, self.terms).map(Some);
            }
            Kind::Bits | Kind::String => {
                self.cursor.skip();
                return theories::literal(at, self.terms).map(Some);
            }
            Kind::Close | Kind::Keyword | Kind::Reserved(_) | Kind::Joined => {
                return Err(at.expected("a term"));
            }
            Kind::Symbol(_) => return self.constant().map(Some),
            Kind::Open => self.cursor.open()?,
        }
        let frame = match self.cursor.kind() {
            Kind::Open | Kind::Reserved(Reserved::Indexed) | Kind::Symbol(_) if self.is_call() => {
                if self.cursor.kind() != Kind::Open {
                    self.cursor.skip();
                }
                Frame::Call(*self.cursor, self.kept.values.len())
            }
            Kind::Symbol(_) if self.is_lambda() => {
                self.kept.has_lambda = true;
                self.binder(Op::Lambda)?
            }
            Kind::Reserved(Reserved::As | Reserved::Indexed) => {
                *self.cursor = at;
                if let Some(known) = &mut self.kept.elements
                    && let Some(term) = elements::read(self.cursor, self.names, self.terms, known)?
                {
                    return Ok(Some(term));
                }
                return self.constant().map(Some);
            }
            Kind::Reserved(Reserved::Forall) => self.binder(Op::Forall)?,
            Kind::Reserved(Reserved::Exists) => self.binder(Op::Exists)?,
            Kind::Symbol(_) if self.kept.reads_proofs && is_binder(*self.cursor, "choice") => {
                self.binder(Op::Choice)?
            }
            Kind::Reserved(Reserved::Match) => {
                self.cursor.skip();
                Frame::Subject(*self.cursor)
            }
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
            Frame::Call(at, first) => {
                self.kept.values.push(term);
                if self.cursor.eat(Kind::Close) {
                    let parts = self.kept.values.split_off(first);
                    let head = Applied::Value(self.terms.sort_of(parts[0]));
                    let call = calls::applied(self.terms, &parts);
                    let call =
                        call.map_err(|error| head::misapplied(at, head, error, self.terms))?;
                    return Ok(Some(self.reduced(call)));
                }
                frame
            }
            Frame::Binder { op: Op::Lambda, body, first, count } => {
                self.cursor.close()?;
                let variables = self.close_scope(first, count);
                let lambda = match self.is_higher_order() {
                    true => self.terms.abstracted(&variables, term),
                    false => self.array(body, &variables, term)?,
                };
                return self.within_limits(body, lambda).map(Some);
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
            Frame::Subject(at) => {
                let cases = Cases::new(at, term, self.terms)?;
                self.cursor.open()?;
                self.next_case(Box::new(cases))?
            }
            Frame::Case(mut cases, outer) => {
                self.kept.locals.truncate(outer);
                self.cursor.close()?;
                cases.add_body(term);
                if self.cursor.eat(Kind::Close) {
                    self.cursor.close()?;
                    return cases.finish(self.terms).map(Some);
                }
                self.next_case(cases)?
            }
            Frame::Annotation if self.cursor.eat(Kind::Close) => return Ok(Some(term)),
            Frame::Annotation => return self.attributes(term),
            Frame::Binder { op, body, first, count } => {
                let body = head::convert(body, term, Sort::BOOL, self.terms)?;
                self.cursor.close()?;
                return Ok(Some(self.close_binder(op, body, first, count)));
            }
            Frame::Pattern { body, first } => {
                self.kept.values.push(term);
                if !self.cursor.eat(Kind::Close) {
                    frame
                } else {
                    let pattern = self.terms.make(Op::Pattern, &self.kept.values[first..]);
                    self.kept.values.truncate(first);
                    self.kept.values.push(pattern);
                    let is_last = self.cursor.eat(Kind::Close);
                    return if is_last { Ok(Some(body)) } else { self.attributes(body) };
                }
            }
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

    /// Reads a case of a `match` up to its body, and puts the names of its pattern in force.
    fn next_case(&mut self, mut cases: Box<Cases<'a>>) -> Result<Frame<'a>> {
        let outer = self.kept.locals.len();
        let bindings = cases.read_pattern(self.cursor, self.terms)?;
        bind_together(&mut self.kept.locals, bindings.into_iter())?;
        Ok(Frame::Case(cases, outer))
    }

    /// Reads a binder's word and its variables, and puts them in force. Of two with one name, the
    /// later hides the earlier.
    fn binder(&mut self, op: Op) -> Result<Frame<'a>> {
        self.cursor.skip();
        self.cursor.open()?;
        let definition = self.parameters.first().map_or(0, |parameter| parameter.1.index());
        let mut variables = Vec::new();
        while variables.is_empty() || op != Op::Choice && self.cursor.kind() != Kind::Close {
            self.cursor.open()?;
            let name = self.cursor.new_name()?;
            let sort = read_sort(self.cursor, self.names, self.terms)?;
            self.cursor.close()?;
            let depth = self.kept.bound.get(name.symbol).copied().unwrap_or(0);
            self.kept.bound.bind(name.symbol, depth + 1);
            let variable = self.terms.tagged_variable(name.text(), sort, (definition, depth));
            variables.push((name, variable));
        }
        self.cursor.close()?;
        let (first, count) = (self.kept.values.len(), variables.len());
        self.kept.values.extend(variables.iter().map(|variable| variable.1));
        for (name, variable) in variables {
            self.kept.locals.bind(name.symbol, (variable, self.kept.locals.len()));
        }
        Ok(Frame::Binder { op, body: *self.cursor, first, count })
    }

    /// Ends the scope of `count` variables. Returns the values from `first` on, which start with them.
    fn close_scope(&mut self, first: usize, count: usize) -> Vec<Term> {
        let TermReader { locals, bound, values, .. } = self.kept;
        locals.truncate(locals.len() - count);
        bound.truncate(bound.len() - count);
        values.split_off(first)
    }

    fn close_binder(&mut self, op: Op, mut body: Term, first: usize, count: usize) -> Term {
        let mut parts = self.close_scope(first, count);
        if parts.len() > count {
            let annotated: Vec<Term> = [body].into_iter().chain(parts.drain(count..)).collect();
            body = self.terms.make(Op::Annotated, &annotated);
        }
        parts.push(body);
        self.terms.make(op, &parts)
    }

    /// Is a `lambda` a function, and no array?
    fn is_higher_order(&self) -> bool {
        self.names.logic().is_higher_order || self.terms.is_higher_order() || self.kept.reads_proofs
    }

    /// Reads the attributes of `term` to their end, or up to the first term of a pattern.
    fn attributes(&mut self, term: Term) -> Result<Option<Term>> {
        loop {
            let (keyword, mut value) = (self.cursor.keyword()?, *self.cursor);
            if keyword == ":named" {
                let name = self.cursor.new_name()?;
                if self.has_parameter(term) {
                    return Err(name.wrong("names a term that has a parameter in it"));
                }
                if !self.terms.is_closed(term) {
                    return Err(name.wrong("names a term that has a free variable in it"));
                }
                let meaning = Meaning::Named(term, name.text().into());
                self.names.add_function(name, meaning, self.terms)?;
            } else if keyword == ":pattern"
                && value.eat(Kind::Open)
                && value.kind() != Kind::Close
                && self.is_at_quantified_body()
            {
                *self.cursor = value;
                self.frames.push(Frame::Pattern { body: term, first: self.kept.values.len() });
                return Ok(None);
            } else if self.cursor.kind() != Kind::Keyword {
                self.cursor.skip();
            }
            if self.cursor.eat(Kind::Close) {
                return Ok(Some(term));
            }
        }
    }

    /// Is the term just read the whole body of a quantifier? A pattern means nothing elsewhere.
    fn is_at_quantified_body(&self) -> bool {
        let around =
            self.frames.iter().rfind(|it| !matches!(it, Frame::Body(_) | Frame::Annotation));
        matches!(around, Some(Frame::Binder { op: Op::Forall | Op::Exists, .. }))
    }

    /// Is the cursor on `word`, to which the script has given no meaning?
    #[inline]
    fn is_at(&self, word: &str) -> bool {
        let Kind::Symbol(it) = self.cursor.kind() else { return false };
        self.cursor.text() == word
            && self.kept.locals.get(it).is_none()
            && self.names.function(it).is_none()
            && self.names.members.plain(word).is_empty()
    }

    fn is_lambda(&self) -> bool {
        self.is_at("lambda") || self.kept.reads_proofs && is_binder(*self.cursor, "lambda")
    }

    /// After a `(`: is this `(@ f a)`, `(_ f a)`, or an application whose head is a compound term?
    #[inline]
    fn is_call(&self) -> bool {
        let mut cursor = *self.cursor;
        let is_compound = cursor.eat(Kind::Open);
        if !cursor.eat(Kind::Reserved(Reserved::Indexed)) {
            return is_compound && cursor.kind() != Kind::Reserved(Reserved::As) || self.is_at("@");
        }
        let is_function = |name: Name| match self.kept.locals.get(name.symbol) {
            Some(&(term, _)) => self.terms.domain(term).is_some(),
            None if self.names.members.is_family(name.text()) => false,
            None => name.text() != "divisible" && calls::is_function(name, self.names, self.terms),
        };
        cursor.kind() == Kind::Open || cursor.name().is_ok_and(is_function)
    }

    fn reduced(&mut self, term: Term) -> Term {
        if self.kept.reads_proofs { term } else { self.terms.reduce(term) }
    }

    /// A function has a sort that no script wrote, and that may be too large.
    fn within_limits(&self, at: Cursor, function: Term) -> Result<Term> {
        check_limits(self.terms, self.terms.sort_of(function)).map_err(|it| at.unsupported(it))?;
        Ok(function)
    }
}

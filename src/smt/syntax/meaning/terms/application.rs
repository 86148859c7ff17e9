//! Reading the head of an application, and applying it. A call of a defined function is expanded.

use super::{Identifier, Reading};
use crate::smt::syntax::fault::Result;
use crate::smt::syntax::meaning::definition::Definition;
use crate::smt::syntax::meaning::environment::use_of_refused;
use crate::smt::syntax::meaning::head::{self, Head};
use crate::smt::syntax::meaning::{arrays, calls, members, read_sort};
use crate::smt::syntax::tokens::{Kind, Reserved};
use crate::smt::{Op, SortError, Term};

impl<'a> Reading<'a, '_> {
    pub(super) fn constant(&mut self) -> Result<Term> {
        let identifier = self.identifier()?;
        if matches!(identifier.head, Head::Op(Op::And | Op::Or)) {
            return Err(identifier.at.expected("a term").excused(Some("a function as a value")));
        }
        self.apply(identifier, self.kept.values.len())
    }

    /// `f`, `(_ f index)`, or either within `(as ... sort)`.
    #[inline]
    pub(super) fn identifier(&mut self) -> Result<Identifier<'a>> {
        let at = *self.cursor;
        if !(self.cursor.eat(Kind::Open) && self.cursor.eat(Kind::Reserved(Reserved::As))) {
            *self.cursor = at;
            return Ok(Identifier { at, head: self.head()?, sort: None });
        }
        let is_const = self.cursor.text() == "const";
        // The sort may be there to choose the meaning that was refused.
        if let Some(name) = self.cursor.spelled_name().filter(|it| self.names.is_refused(it.symbol))
            && self.kept.locals.get(name.symbol).is_none()
        {
            return Err(use_of_refused(name));
        }
        let head = self.head();
        let head = head.map(Some).or_else(|fault| if is_const { Ok(None) } else { Err(fault) })?;
        let sort = read_sort(self.cursor, self.names, self.terms)?;
        self.cursor.close()?;
        let head = head.unwrap_or(Head::Op(Op::ConstantArray(sort)));
        Ok(Identifier { at, head, sort: Some(sort) })
    }

    #[inline]
    pub(super) fn head(&mut self) -> Result<Head<'a>> {
        if self.cursor.eat(Kind::Open) {
            self.cursor.take(Kind::Reserved(Reserved::Indexed), "`_` or `as`")?;
            return match self.cursor.text() {
                "map" => self.map(),
                "as-array" => self.as_array(),
                _ => Head::indexed(self.cursor, self.names, self.terms),
            };
        }
        self.named_head()
    }

    #[inline]
    pub(super) fn named_head(&mut self) -> Result<Head<'a>> {
        let name = self.cursor.name()?;
        match self.kept.locals.get(name.symbol) {
            Some(&(term, _)) => Ok(Head::Term(term)),
            None => Head::named(name, self.names, self.terms),
        }
    }

    /// Applies `identifier` to the values from `first` on, and drops them.
    pub(super) fn apply(&mut self, identifier: Identifier, first: usize) -> Result<Term> {
        let Identifier { at, head, sort } = identifier;
        if let Head::Map(head, result) = head {
            let array = self.mapped(Identifier { at, head: *head, sort: result }, first)?;
            return sort.map_or(Ok(array), |sort| head::convert(at, array, sort, self.terms));
        }
        let head = head.resolved(self.terms, &self.kept.values[first..], sort);
        // In a script that is first-order so far, too few arguments are an error.
        let may_be_value = self.kept.has_lambda
            || self.names.logic().is_higher_order
            || self.terms.is_higher_order();
        let count = self.kept.values.len() - first;
        let value =
            may_be_value.then(|| calls::as_value(&head, count, self.names, self.terms)).flatten();
        let value = value.map(|it| self.within_limits(at, it)).transpose()?;
        let may_reduce = value.is_some() || matches!(head, Head::Defined(_) | Head::Generic(_));
        let (arguments, terms) = (&self.kept.values[first..], &mut *self.terms);
        let arity = |wanted| SortError::Arity { wanted, or_more: false, found: arguments.len() };
        let head = value.map_or(head, Head::Term);
        let applied = match (&head, arguments) {
            (&Head::Op(op), _) => arrays::apply(terms, op, arguments),
            (Head::Theory(operator), _) => {
                arrays::coercing(terms, arguments, |terms, it| operator.apply(terms, it))
            }
            (Head::Generic(generic), _) => generic.apply(terms, arguments, sort),
            (Head::Members(all) | Head::Overloaded(all, _), _) => {
                arrays::coercing(terms, arguments, |terms, it| members::apply(terms, all, it, sort))
            }
            (&Head::Term(term), _) => arrays::call(terms, term, arguments),
            (Head::Defined(defined), _) => {
                arrays::apply(terms, Op::Apply(defined.function), arguments)
            }
            (Head::Counting(counting), _) => counting.apply(terms, arguments),
            (Head::Map(..), _) => unreachable!("it has been applied"),
            (&Head::Divisible(divisor), &[dividend]) => {
                let (remainder, zero) =
                    (terms.apply(Op::Mod, &[dividend, divisor]), terms.integer(0));
                remainder.map(|remainder| terms.make(Op::Eq, &[remainder, zero]))
            }
            (Head::Divisible(_), _) => Err(arity(1)),
        };
        self.kept.values.truncate(first);
        let term =
            applied.map_err(|error| head::misapplied(at, head.as_applied(terms), error, terms))?;
        let term =
            if let Head::Defined(defined) = &head { self.expanded(defined, term) } else { term };
        let term = if may_reduce { self.reduced(term) } else { term };
        sort.map_or(Ok(term), |sort| head::convert(at, term, sort, self.terms))
    }

    /// The parameters are fresh constants, so only a term as new as they are can have one.
    pub(super) fn has_parameter(&mut self, term: Term) -> bool {
        let (Some(first), Some(last)) = (self.parameters.first(), self.parameters.last()) else {
            return false;
        };
        let known = &mut self.has_parameter;
        for below in self.terms.subterms(&[term], |it| it < first.1 || known.contains_key(&it)) {
            let mut parts = self.terms.arguments(below).iter();
            known.insert(below, below <= last.1 || parts.any(|it| known.get(it) == Some(&true)));
        }
        known.get(&term) == Some(&true)
    }

    /// What `call` of a defined function is in the term that is being read.
    fn expanded(&mut self, defined: &Definition, call: Term) -> Term {
        if defined.is_large() && !self.parameters.is_empty() {
            let deferred = defined.deferred(self.terms, call);
            // A function put in for a variable could ignore the parameters, and the body of an array
            // is out of reach.
            let is_final = self.terms.is_closed(deferred)
                || !self.terms.is_higher_order() && !self.kept.has_lambda;
            if is_final && self.has_parameter(deferred) {
                return deferred;
            }
            return self.expansion(defined, deferred);
        }
        self.expansion(defined, call)
    }

    fn expansion(&mut self, defined: &Definition, call: Term) -> Term {
        let expand = || defined.expand(self.terms, call, &self.names.large);
        *self.kept.expansions.entry(call).or_insert_with(expand)
    }
}

//! Terms as text that keeps their sharing, so that it is no larger than the graph.
//!
//! A compound term that is used twice gets a name. Where the name is defined depends on the reader:
//! see [`Writer::definitions`].

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{number, symbol};
use crate::smt::term::TermMap;
use crate::smt::{Function, Op, Sort, Term, Terms};

/// The two spellings of a negative or fractional number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `(- (/ 1.0 3.0))`.
    SmtLib,
    /// `-1/3`.
    Alethe,
}

/// Writes the terms below some roots.
pub(crate) struct Writer<'a> {
    terms: &'a Terms,
    dialect: Dialect,
    /// The terms that are used twice, arguments first.
    shared: Vec<Term>,
    /// For each of those, its number, and whether its name has been defined.
    numbers: TermMap<(u32, bool)>,
    /// Each function that occurs, under a name that no other has.
    functions: FxHashMap<Function, String>,
    /// No function's name starts with this, and that of each shared term does.
    prefix: String,
}

impl<'a> Writer<'a> {
    /// `roots` has a term once for each time that it will be written.
    pub(crate) fn new(terms: &'a Terms, roots: &[Term], dialect: Dialect) -> Self {
        let all = terms.subterms(roots, |_| false);
        let mut is_shared: TermMap<bool> = TermMap::default();
        for &term in roots.iter().chain(all.iter().flat_map(|&term| terms.arguments(term))) {
            is_shared.insert(term, is_shared.contains(term));
        }
        let (mut functions, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let applied = all.iter().filter_map(|&term| match terms.op(term) {
            Op::Apply(function) => Some(function),
            _ => None,
        });
        let mut applied: Vec<Function> = applied.collect();
        applied.sort_unstable();
        applied.dedup();
        for function in applied {
            let mut name = terms.signature(function).name.clone();
            while !taken.insert(name.clone()) {
                _ = write!(name, "!{}", function.index());
            }
            functions.insert(function, symbol(&name));
        }
        let mut prefix = String::from(if dialect == Dialect::Alethe { "@p" } else { "t!" });
        while taken.iter().any(|name| name.starts_with(&prefix)) {
            prefix.push('!');
        }
        let is_worth_a_name = |&term: &Term| is_shared[term] && !is_short(terms, term);
        let shared: Vec<Term> = all.into_iter().filter(is_worth_a_name).collect();
        let mut numbers = TermMap::default();
        shared.iter().zip(0..).for_each(|(&term, number)| numbers.insert(term, (number, false)));
        Self { terms, dialect, shared, numbers, functions, prefix }
    }

    /// The functions that occur, oldest first, each with the symbol that it is written as.
    pub(crate) fn functions(&self) -> Vec<(Function, &str)> {
        let mut all: Vec<_> = self.functions.iter().map(|(&f, name)| (f, &name[..])).collect();
        all.sort_unstable();
        all
    }

    /// The name, sort and text of each shared term, arguments first. Without this call,
    /// [`write`](Self::write) defines each name at its first use, with `:named`.
    pub(crate) fn definitions(&mut self) -> Vec<(String, Sort, String)> {
        let shared = self.shared.clone();
        let define = |term: Term| {
            let (number, mut text) = (self.numbers[term].0, String::new());
            self.walk(term, false, &mut text);
            (format!("{}{number}", self.prefix), self.terms.sort_of(term), text)
        };
        shared.into_iter().map(define).collect()
    }

    /// Appends `root` to `text`.
    pub(crate) fn write(&mut self, root: Term, text: &mut String) {
        self.walk(root, true, text);
    }

    fn walk(&mut self, root: Term, annotates: bool, text: &mut String) {
        let terms = self.terms;
        // Each open application, with the arguments that are still to come.
        let mut open: Vec<(Term, std::slice::Iter<'a, Term>)> = Vec::new();
        let mut next = Some(root);
        loop {
            match next.map(|term| (term, self.numbers.get(term))) {
                Some((_, Some(&(number, true)))) => _ = write!(text, "{}{number}", self.prefix),
                Some((term, _)) if terms.arguments(term).is_empty() => self.head(term, text),
                Some((term, named)) => {
                    text.push_str(if named.is_some() && annotates { "(! (" } else { "(" });
                    self.head(term, text);
                    open.push((term, terms.arguments(term).iter()));
                }
                None => {
                    let Some((term, _)) = open.pop() else { return };
                    text.push(')');
                    if let Some(&(number, _)) = self.numbers.get(term) {
                        self.numbers.insert(term, (number, true));
                        if annotates {
                            _ = write!(text, " :named {}{number})", self.prefix);
                        }
                    }
                }
            }
            next = open.last_mut().and_then(|(_, rest)| rest.next().copied());
            text.extend(next.map(|_| ' '));
        }
    }

    fn head(&self, term: Term, text: &mut String) {
        let (terms, sort) = (self.terms, self.terms.sort_of(term));
        match (terms.op(term), terms.numeral(term), self.dialect) {
            (_, Some(it), Dialect::SmtLib) => text.push_str(&number(it, sort)),
            (_, Some(it), Dialect::Alethe) if sort == Sort::REAL && it.is_integer() => {
                _ = write!(text, "{it}.0");
            }
            (_, Some(it), Dialect::Alethe) => _ = write!(text, "{it}"),
            (Op::Apply(function), ..) => text.push_str(&self.functions[&function]),
            (op @ (Op::And | Op::Or), ..) if terms.arguments(term).is_empty() => {
                text.push_str(if op == Op::And { "true" } else { "false" });
            }
            (op, ..) => text.extend(Op::NAMED.iter().find(|it| it.0 == op).map(|it| it.1)),
        }
    }
}

/// A leaf is written out each time, and so is its negation.
fn is_short(terms: &Terms, term: Term) -> bool {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Not, &[denied]) => terms.arguments(denied).is_empty(),
        (_, arguments) => arguments.is_empty(),
    }
}

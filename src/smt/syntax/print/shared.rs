//! Terms as text that keeps their sharing, so that it is no larger than the graph.
//!
//! A compound term that is used twice gets a name. Where the name is defined depends on the reader:
//! see [`Writer::definitions`]. A term with a free variable is named by a `let`: see [`lets`].

use std::fmt::Write;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lets::{self, can_be_named};
use super::naming::Naming;
use super::{Text, constructed, nested_sort, number, symbol};
use crate::smt::term::{Definition, TermMap};
use crate::smt::{Function, Identifier, Op, Sort, Term, Terms};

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
    /// For each term below the roots, whether it is used twice.
    is_shared: TermMap<bool>,
    /// The closed terms that are to have a name.
    shared: Vec<Term>,
    /// The number in the name of each term that has one in force.
    numbers: TermMap<Option<u32>>,
    /// How many names have been made.
    count: u32,
    naming: Naming,
    aliases: FxHashMap<Term, Term>,
    by_zero: FxHashMap<Function, Op>,
    /// Empty between calls, and kept for its room.
    tasks: Vec<Task>,
}

/// What is still to be written. The next is last.
enum Task {
    Piece(&'static str),
    Sort(Sort),
    /// A term, by its name if it has one.
    Term(Term),
    /// The same, after a space.
    Argument(Term),
    /// Names the closed term that was just written.
    Define(Term),
    /// A term inside the `let`s for what depends on these variables.
    Body(Term, Rc<FxHashSet<Term>>),
    /// Opens a `let` that names this term.
    Let(Term),
    /// Changes the name that is in force for an open term.
    Rename(Term, Option<u32>),
    /// Ends the scope of a variable, and puts back the symbol that it had outside.
    Unbind(Function, Option<String>),
}

impl<'a> Writer<'a> {
    /// `roots` has a term once for each time that it will be written.
    pub(crate) fn new<'r>(
        terms: &'a Terms,
        roots: impl IntoIterator<Item = &'r Term>,
        dialect: Dialect,
    ) -> Self {
        let mut writer = Self {
            terms,
            dialect,
            is_shared: TermMap::default(),
            shared: Vec::new(),
            numbers: TermMap::default(),
            count: 0,
            naming: Naming::new(if dialect == Dialect::Alethe { "@p" } else { "t!" }),
            aliases: FxHashMap::default(),
            by_zero: FxHashMap::default(),
            tasks: Vec::new(),
        };
        writer.enter(roots);
        writer
    }

    /// Counts one more use of each of `roots`, and names the functions that are new.
    fn enter<'r>(&mut self, roots: impl IntoIterator<Item = &'r Term>) {
        let terms = self.terms;
        let (mut used, mut applied, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
        roots.into_iter().for_each(|&root| {
            let mut next = Some(root);
            while let Some(term) = next {
                match self.is_shared.get(term) {
                    Some(true) => {}
                    Some(false) => {
                        self.is_shared.insert(term, true);
                        if !can_be_named(terms, term) {
                            used.extend_from_slice(terms.arguments(term));
                        } else if terms.is_closed(term) {
                            self.shared.push(term);
                        }
                    }
                    None => {
                        self.is_shared.insert(term, false);
                        used.extend_from_slice(terms.arguments(term));
                        match terms.op(term) {
                            Op::Apply(function) => applied.push(function),
                            Op::Comprehension(_) => bodies.push(term),
                            _ => {}
                        }
                    }
                }
                next = used.pop();
            }
        });
        let applied = applied.into_iter().sorted_unstable().dedup();
        applied.for_each(|function| _ = self.naming.function(terms, function));
        // The recursion follows the nesting of templates, which has a limit.
        for it in bodies.into_iter().sorted_unstable().filter_map(|it| terms.definition_of(it)) {
            self.enter(&[it.body]);
        }
    }

    /// Has `constant` written as `term`, which is closed, and gets a name at its first use. Call
    /// this before anything is written, and not with [`definitions`](Self::definitions).
    pub(crate) fn alias(&mut self, constant: Term, term: Term) {
        self.enter(&[term, term]);
        self.aliases.insert(constant, term);
    }

    /// Has `function` applied to `a` written as `op`, one of `div`, `mod` and `/`, of `a` and 0.
    pub(crate) fn alias_by_zero(&mut self, function: Function, op: Op) {
        self.by_zero.insert(function, op);
    }

    /// The functions that occur, oldest first, each with the symbol that it is written as.
    pub(crate) fn functions(&self) -> Vec<(Function, &str)> {
        let aliased: FxHashSet<Op> = self.aliases.keys().map(|&it| self.terms.op(it)).collect();
        let is_written = |f| !self.by_zero.contains_key(&f) && !aliased.contains(&Op::Apply(f));
        self.naming.functions().filter(|it| is_written(it.0)).sorted_unstable().collect()
    }

    /// The name, sort and text of each shared closed term, arguments first. Without this call,
    /// [`write`](Self::write) defines each name at its first use, with `:named`.
    pub(crate) fn definitions(&mut self) -> Vec<(String, Sort, String)> {
        let shared = std::mem::take(&mut self.shared);
        let define = |term: Term| {
            let (mut tasks, mut text) = (Vec::new(), Text::default());
            self.spell(term, &mut tasks, &mut text);
            self.run(&mut tasks, &mut text);
            let number = self.define(term);
            (
                format!("{}{number}", self.naming.prefix()),
                self.terms.sort_of(term),
                text.as_str().into(),
            )
        };
        shared.into_iter().sorted_unstable().map(define).collect()
    }

    /// Appends `root` to `text`. It may have free variables, or be one.
    pub(crate) fn write(&mut self, root: Term, text: &mut String) {
        let mut written = Text::default();
        self.append(root, &mut written);
        text.push_str(written.as_str());
    }

    /// [`write`](Self::write), for a text of many terms.
    #[inline]
    pub(crate) fn append(&mut self, root: Term, text: &mut Text) {
        match self.numbers.get(root) {
            Some(&Some(number)) if self.terms.is_closed(root) => self.name(number, text),
            _ => self.append_nameless(root, text),
        }
    }

    fn append_nameless(&mut self, root: Term, text: &mut Text) {
        let mut tasks = std::mem::take(&mut self.tasks);
        match self.terms.is_closed(root) {
            true => self.mention(root, &mut tasks, text),
            false => {
                tasks.push(Task::Body(root, Rc::new(self.terms.free_variables(root).collect())))
            }
        }
        self.run(&mut tasks, text);
        self.tasks = tasks;
    }

    #[inline]
    fn name(&self, number: u32, text: &mut Text) {
        match self.naming.prefix() {
            // A copy of a known length takes no call.
            "@p" => text.push("@p"),
            prefix => text.push(prefix),
        }
        text.push_number(number);
    }

    fn run(&mut self, tasks: &mut Vec<Task>, text: &mut Text) {
        while let Some(task) = tasks.pop() {
            match task {
                Task::Piece(piece) => text.push(piece),
                Task::Sort(sort) => text.push(&nested_sort(self.terms, sort)),
                Task::Term(term) => self.mention(term, tasks, text),
                Task::Argument(term) => {
                    text.push(" ");
                    self.mention(term, tasks, text);
                }
                Task::Define(term) => {
                    let number = self.define(term);
                    text.push(" :named ");
                    self.name(number, text);
                    text.push(")");
                }
                Task::Body(body, variables) => self.body(body, &variables, tasks),
                Task::Let(term) => {
                    _ = write!(text, "(let (({}{} ", self.naming.prefix(), self.count);
                    tasks.extend([Task::Rename(term, Some(self.count)), Task::Piece(")) ")]);
                    self.count += 1;
                    self.spell(term, tasks, text);
                }
                Task::Rename(term, number) => self.numbers.insert(term, number),
                Task::Unbind(variable, outer) => self.naming.unbind(variable, outer),
            }
        }
    }

    /// Returns the number in the name that `term` gets.
    fn define(&mut self, term: Term) -> u32 {
        self.numbers.insert(term, Some(self.count));
        self.count += 1;
        self.count - 1
    }

    fn mention(&mut self, term: Term, tasks: &mut Vec<Task>, text: &mut Text) {
        if let Some(&Some(number)) = self.numbers.get(term) {
            self.name(number, text);
        } else if let Some(&meant) = self.aliases.get(&term) {
            tasks.push(Task::Term(meant));
        } else {
            let is_shared = self.is_shared.get(term) == Some(&true);
            if is_shared && can_be_named(self.terms, term) && self.terms.is_closed(term) {
                text.push("(! ");
                tasks.push(Task::Define(term));
            }
            self.spell(term, tasks, text);
        }
    }

    /// Starts to write `term` itself, and not its name.
    fn spell(&mut self, term: Term, tasks: &mut Vec<Task>, text: &mut Text) {
        let (op, arguments) = (self.terms.op(term), self.terms.arguments(term));
        if matches!(op, Op::Comprehension(_))
            && let Some(definition) = self.terms.definition_of(term)
        {
            return self.comprehension(definition, arguments, tasks);
        }
        if arguments.is_empty() {
            return self.head(term, text);
        }
        if matches!(op, Op::Annotated) {
            return tasks.push(Task::Term(arguments[0]));
        }
        text.push("(");
        self.head(term, text);
        let end = match op {
            Op::Apply(function) if self.by_zero.contains_key(&function) => {
                if self.by_zero[&function] == Op::Divide { " 0.0)" } else { " 0)" }
            }
            _ => ")",
        };
        if op.is_binder()
            && let Some((variables, body)) = self.terms.binder(term)
        {
            tasks.push(Task::Piece(end));
            return self.binder(term, variables, body, tasks, text);
        }
        // Most terms of a proof have only arguments that have names.
        for (place, &argument) in arguments.iter().enumerate() {
            let Some(&Some(number)) = self.numbers.get(argument) else {
                tasks.push(Task::Piece(end));
                return tasks.extend(arguments[place..].iter().rev().map(|&it| Task::Argument(it)));
            };
            text.push(" ");
            self.name(number, text);
        }
        text.push(end);
    }

    /// A `lambda`, inside a `let` that gives the parameters of its template their `arguments`.
    fn comprehension(&self, definition: &Definition, arguments: &[Term], tasks: &mut Vec<Task>) {
        use Task::{Body, Piece, Sort, Term};
        let Definition { parameters, body } = definition;
        let (index, has_let) = (parameters[arguments.len()], !arguments.is_empty());
        let mut all = Vec::new();
        for (place, (&parameter, &argument)) in parameters.iter().zip(arguments).enumerate() {
            let start = Piece(if place == 0 { "(let ((" } else { ") (" });
            all.extend([start, Term(parameter), Piece(" "), Term(argument)]);
        }
        all.extend([Piece(if has_let { ")) (lambda ((" } else { "(lambda ((" }), Term(index)]);
        all.extend([Piece(" "), Sort(self.terms.sort_of(index)), Piece(")) ")]);
        all.push(Body(*body, Rc::new(parameters.iter().copied().collect())));
        all.push(Piece(if has_let { "))" } else { ")" }));
        tasks.extend(all.into_iter().rev());
    }

    fn binder(
        &mut self,
        term: Term,
        variables: &[Term],
        body: Term,
        tasks: &mut Vec<Task>,
        text: &mut Text,
    ) {
        let terms = self.terms;
        tasks.extend(self.bind(term, variables));
        for (place, &variable) in variables.iter().enumerate() {
            text.push(if place == 0 { " ((" } else { " (" });
            self.head(variable, text);
            _ = write!(text, " {})", nested_sort(terms, terms.sort_of(variable)));
        }
        text.push(") ");
        let last = terms.arguments(term)[variables.len()];
        let variables: Rc<FxHashSet<Term>> = Rc::new(variables.iter().copied().collect());
        if last != body && self.dialect == Dialect::SmtLib {
            text.push("(! ");
            tasks.push(Task::Piece(")"));
            for &pattern in terms.arguments(last)[1..].iter().rev() {
                tasks.push(Task::Piece(")"));
                for (place, &part) in terms.arguments(pattern).iter().enumerate().rev() {
                    let before = Task::Piece(if place == 0 { " :pattern (" } else { " " });
                    tasks.extend([Task::Body(part, variables.clone()), before]);
                }
            }
        }
        tasks.push(Task::Body(body, variables));
    }

    /// Names the `variables` of `binder`. Returns the tasks that end their scope.
    fn bind(&mut self, binder: Term, variables: &[Term]) -> Vec<Task> {
        let (terms, aliases) = (self.terms, &self.aliases);
        let id = |variable: Term| {
            if let Op::Variable(id) = terms.op(variable) { Some(id) } else { None }
        };
        let free = terms.free_variables(binder).filter_map(id);
        let mut visible: FxHashSet<String> =
            free.map(|it| self.naming.variable(terms, it).into()).collect();
        let occurring = std::cell::LazyCell::new(|| {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![binder]);
            while let Some(term) = pending.pop() {
                let below = terms.arguments(term).iter().chain(aliases.get(&term));
                pending.extend(below.filter(|&&it| seen.insert(it)));
            }
            seen.into_iter().map(|term| terms.op(term)).collect::<FxHashSet<Op>>()
        });
        let bind = |variable: Function| {
            let hides = |symbol: &str, function: Option<Function>| {
                visible.contains(symbol)
                    || function.is_some_and(|it| occurring.contains(&Op::Apply(it)))
            };
            let outer = self.naming.bind(terms, variable, hides);
            visible.insert(self.naming.variable(terms, variable).into());
            Task::Unbind(variable, outer)
        };
        variables.iter().copied().filter_map(id).map(bind).collect()
    }

    /// Has `write` write with the variables of `binder` under the symbols that they have in it.
    pub(crate) fn within(&mut self, binder: Term, write: impl FnOnce(&mut Self)) {
        let mut ends = self.bind(binder, self.terms.binder(binder).map_or(&[], |it| it.0));
        write(self);
        self.run(&mut ends, &mut Text::default());
    }

    /// An outer name that depends on `variables` means their outer namesakes, and is hidden.
    fn body(&mut self, body: Term, variables: &FxHashSet<Term>, tasks: &mut Vec<Task>) {
        let plan = lets::plan(self.terms, body, variables);
        for &(term, is_named) in &plan {
            let outer = self.numbers.get(term).copied().flatten();
            if is_named || outer.is_some() {
                self.numbers.insert(term, None);
                tasks.push(Task::Rename(term, outer));
            }
            tasks.extend(is_named.then_some(Task::Piece(")")));
        }
        tasks.push(Task::Term(body));
        tasks.extend(plan.iter().rev().filter(|it| it.1).map(|it| Task::Let(it.0)));
    }

    fn head(&mut self, term: Term, text: &mut Text) {
        let (terms, sort) = (self.terms, self.terms.sort_of(term));
        let op = match terms.op(term) {
            op @ Op::Apply(function) => self.by_zero.get(&function).copied().unwrap_or(op),
            op => op,
        };
        match (op, terms.numeral(term), self.dialect) {
            (Op::Not, ..) => text.push("not"),
            (Op::And, ..) => text.push("and"),
            (Op::Eq, ..) => text.push("="),
            (_, Some(it), Dialect::SmtLib) => text.push(&number(it, sort)),
            (_, Some(it), Dialect::Alethe) => {
                match it.to_i64() {
                    Some(small) => text.push(itoa::Buffer::new().format(small)),
                    None => _ = write!(text, "{it}"),
                }
                if sort == Sort::REAL && it.is_integer() {
                    text.push(".0");
                }
            }
            (Op::Apply(function), _, Dialect::Alethe) if terms.origin_of(function).is_some() => {
                let name = super::symbol(&terms.signature(function).name);
                _ = write!(text, "(as {name} {})", super::sort(terms, sort));
            }
            (Op::Apply(function), ..) => text.push(self.naming.function(terms, function)),
            (Op::Recursive(function), ..) => text.push(&symbol(&terms.signature(function).name)),
            (Op::Variable(variable), ..) => text.push(self.naming.variable(terms, variable)),
            _ if terms.identifier(op).is_some_and(Identifier::is_declared) => {
                text.push(&constructed::operator(terms, op));
            }
            _ if terms.theory_of_op(op).is_some() => {
                let mut operator = String::new();
                terms.write_theory_operator(term, &mut operator);
                text.push(&operator);
            }
            (Op::ConstantArray(_), ..) => {
                _ = write!(text, "(as const {})", nested_sort(terms, sort))
            }
            (Op::Forall, ..) => text.push("forall"),
            (Op::Exists, ..) => text.push("exists"),
            (Op::Choice, ..) => text.push("choice"),
            (Op::Lambda, ..) => text.push("lambda"),
            (Op::Select, ..) if terms.domain(terms.arguments(term)[0]).is_some() => text.push("@"),
            (op, ..) => text.push(Op::NAMED.iter().find(|it| it.0 == op).map_or("", |it| it.1)),
        }
    }
}

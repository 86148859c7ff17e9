//! The standard's assertion stack: the solver's assertions, and the names that are in force.
//!
//! Invariant: the solver has as many open scopes as `scopes`, and the same assertions.
//!
//! A command that is refused as unsupported leaves a trace here, so that no answer is given
//! of another problem than the script's: see [`Stack::refuse`].

use rustc_hash::FxHashSet;

use super::nonlinear::Abstraction;
use super::settings::Settings;
use crate::scheme::Limits;
use crate::smt::syntax::fault::{Fault, Result};
use crate::smt::syntax::meaning::{
    Effect, Element, Environment, Mark, Meaning, TermReader, commands, convert, declare, generics,
    recursive, refusal,
};
use crate::smt::syntax::print;
use crate::smt::syntax::tokens::{Command, Cursor, Kind, Verb};
use crate::smt::{
    Answer, Error, Options, Plugins, Priority, Proofs, Schedule, Solver, Sort, Term, UnknownReason,
};

/// Fewer terms of closed scopes than this are not worth a new solver.
const SLACK: usize = 50_000;
/// How many times as many it takes to give up a search that is under way.
const PATIENCE: usize = 8;

/// A term, with the text that a reply calls it by.
pub(super) type Labelled = (Term, String);

pub(super) struct Assertion {
    pub(super) term: Term,
    /// Its name, if it is tracked for the unsat core.
    pub(super) name: Option<Box<str>>,
    /// As it was written, if `:produce-assertions` is on.
    pub(super) text: Option<Box<str>>,
    /// A check made it of one that has sort parameters.
    is_instance: bool,
}

/// The scopes that one `push` opened, and the stack as it was then. All but the innermost are
/// empty, so the solver has one scope for them.
#[derive(Clone, Copy, Default)]
struct Scopes {
    depth: u64,
    assertions: usize,
    objectives: usize,
    mistakes: usize,
    names: Mark,
    /// How many recursive functions there were.
    recursive: usize,
    /// How many terms there were, but for those of closed scopes.
    live_terms: usize,
}

pub(super) struct Stack {
    solver: Solver,
    names: Environment,
    reader: TermReader,
    abstraction: Abstraction,
    assertions: Vec<Assertion>,
    /// What `get-objectives` calls each objective.
    objectives: Vec<Box<str>>,
    scopes: Vec<Scopes>,
    depth: u64,
    /// How many assertions of the open scopes were refused as wrong.
    mistakes: usize,
    /// A global declaration that constrains was refused, and no `pop` takes that back.
    is_incomplete: bool,
    /// A refused command may have changed which assertions are in force, so no answer holds.
    is_lost: bool,
    /// How many terms were made in scopes that are closed.
    dead_terms: usize,
    /// The last command closed one.
    has_popped: bool,
    /// How many scopes `reset-assertions` has closed. Z3 keeps them open.
    cleared_depth: u64,
    /// Declarations were global before a `reset`. To Z3 they still are.
    pub(super) was_global: bool,
}

impl Stack {
    pub(super) fn new(options: Options, plugins: Plugins) -> Self {
        Self {
            solver: Solver::with_plugins(options, plugins),
            names: Environment::default(),
            reader: TermReader::default(),
            abstraction: Abstraction::default(),
            assertions: Vec::new(),
            objectives: Vec::new(),
            scopes: Vec::new(),
            depth: 0,
            mistakes: 0,
            is_incomplete: false,
            is_lost: false,
            dead_terms: 0,
            has_popped: false,
            cleared_depth: 0,
            was_global: false,
        }
    }

    pub(super) fn solver(&self) -> &Solver {
        &self.solver
    }

    pub(super) fn set_options(&mut self, options: Options) {
        self.solver.set_options(options);
    }

    pub(super) fn set_schedule(&mut self, schedule: Option<Schedule>) {
        self.solver.set_schedule(schedule);
    }

    pub(super) fn set_priority(&mut self, priority: Priority) {
        self.solver.set_priority(priority);
    }

    pub(super) fn names(&self) -> &Environment {
        &self.names
    }

    pub(super) fn names_mut(&mut self) -> &mut Environment {
        &mut self.names
    }

    pub(super) fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub(super) fn objectives(&self) -> &[Box<str>] {
        &self.objectives
    }

    /// How many scopes are open.
    pub(super) fn depth(&self) -> u64 {
        self.depth
    }

    /// What must be said with a `sat`, if assertions that would be in force were wrong.
    pub(super) fn caveat(&self) -> Option<String> {
        let refused = match self.mistakes {
            0 => return None,
            1 => "1 assertion that was".into(),
            count => format!("{count} assertions that were"),
        };
        Some(format!("`sat` leaves out {refused} refused with an error"))
    }

    pub(super) fn declare(&mut self, verb: Verb, cursor: &mut Cursor) -> Result<()> {
        let (names, terms) = (&mut self.names, self.solver.terms_mut());
        match verb {
            Verb::DeclareSort => declare::sort(cursor, names),
            Verb::DeclareSortParameter => generics::declare(cursor, names, terms),
            Verb::DefineSort => declare::alias(cursor, names, terms),
            Verb::DeclareConst | Verb::DeclareFun => declare::function(verb, cursor, names, terms),
            _ => declare::definition(verb, cursor, &mut self.reader, names, terms),
        }
    }

    pub(super) fn declare_for_theory(&mut self, at: Cursor) -> Result<()> {
        commands::execute(at, &mut self.names, self.solver.terms_mut())
    }

    /// The verb stands `at`.
    pub(super) fn define_recursive(&mut self, at: Cursor) -> Result<()> {
        recursive::define(at, &mut self.reader, &mut self.names, self.solver.terms_mut())
    }

    pub(super) fn assert(&mut self, cursor: &mut Cursor, settings: Settings) -> Result<()> {
        let (at, before) = (*cursor, self.names.mark());
        let term = self.term(cursor, Some(Sort::BOOL))?;
        cursor.finish()?;
        let name_of_whole = |meaning: &Meaning| match meaning {
            Meaning::Named(named, name) if *named == term => Some(name.clone()),
            _ => None,
        };
        let name = self.names.since(before).filter_map(name_of_whole).last();
        let name = name.filter(|_| settings.produce_unsat_cores);
        let term = self.abstracted(term, settings);
        let assert = if name.is_some() { Solver::assert_tracked } else { Solver::assert };
        assert(&mut self.solver, term).map_err(|error| refused(at, error))?;
        let text = settings.produce_assertions.then(|| cursor.text_since(at).into());
        self.assertions.push(Assertion { term, name, text, is_instance: false });
        if self.is_generic(term) {
            self.solver.mark_incomplete();
        }
        Ok(())
    }

    /// Has `add` give the solver an objective or a soft constraint, whose `term` stands `at`.
    pub(super) fn add_objective(
        &mut self,
        (at, term): (Cursor, Term),
        label: &str,
        add: impl FnOnce(&mut Solver) -> std::result::Result<usize, Error>,
    ) -> Result<()> {
        if self.is_generic(term) {
            return Err(at.unsupported("an objective that has a sort parameter"));
        }
        let place = add(&mut self.solver).map_err(|error| refused(at, error))?;
        self.objectives.extend((place == self.objectives.len()).then(|| label.into()));
        Ok(())
    }

    fn is_generic(&self, formula: Term) -> bool {
        !generics::parameters(&self.names, self.solver.terms(), formula).is_empty()
    }

    /// Asserts the new instances of the assertions with sort parameters, for a check that has these
    /// `assumptions`. One that is unsupported is left out, as all the others at further sorts are.
    fn add_instances(&mut self, assumptions: &[Term]) {
        let (places, mut formulas): (Vec<usize>, Vec<Term>) = self
            .assertions
            .iter()
            .enumerate()
            .filter(|it| !it.1.is_instance)
            .map(|(place, it)| (place, it.term))
            .unzip();
        formulas.extend(assumptions);
        let known: FxHashSet<Term> = self.assertions.iter().map(|it| it.term).collect();
        for (place, term) in generics::instances(&self.names, self.solver.terms_mut(), &formulas) {
            let name = self.assertions[places[place]].name.clone();
            let assert = if name.is_some() { Solver::assert_tracked } else { Solver::assert };
            if !known.contains(&term) && assert(&mut self.solver, term).is_ok() {
                self.assertions.push(Assertion { term, name, text: None, is_instance: true });
            }
        }
    }

    /// What is asserted for `term`. A proof must start at the script's own terms.
    fn abstracted(&mut self, term: Term, settings: Settings) -> Term {
        if !settings.abstract_nonlinear || self.solver.options().proofs == Proofs::Whole {
            return term;
        }
        let linear = self.abstraction.of(term, self.solver.terms_mut());
        if linear != term {
            self.solver.mark_incomplete();
        }
        linear
    }

    /// Takes back the names that the command whose verb is `at` added since `before`, and leaves the
    /// trace of its `fault`. An assertion constrains, and so do the axioms of a datatype or a
    /// recursive definition. Any other declaration matters only once it is used.
    pub(super) fn refuse(
        &mut self,
        (verb, at): (Verb, Cursor),
        fault: Fault,
        before: Mark,
        settings: Settings,
    ) -> Fault {
        let fault =
            refusal::take_back(verb, at, fault, (&mut self.names, self.solver.terms()), before);
        match (verb, fault.is_unsupported()) {
            (Verb::Assert, false) => self.mistakes += 1,
            (Verb::Assert, true) => self.miss(Effect::Constrains),
            (Verb::DefineRecursive | Verb::DeclareDatatypes, true) => {
                self.miss(Effect::Constrains);
                self.is_incomplete |= settings.global_declarations;
            }
            (Verb::Push | Verb::Pop, true) => self.miss(Effect::Anything),
            _ => {}
        }
        fault
    }

    /// Likewise for a command whose first word, which is `at`, is no verb. One that no solver has
    /// may be a misspelled assertion, and is counted as one.
    pub(super) fn refuse_unknown(&mut self, at: Cursor) -> Fault {
        let (fault, effect) = refusal::unknown_command(at, &mut self.names);
        match effect {
            Some(effect) => self.miss(effect),
            None => self.mistakes += 1,
        }
        fault
    }

    /// Likewise for text that did not make a whole command, of which `part` was read.
    pub(super) fn refuse_text(&mut self, part: &Command, fault: &Fault) {
        if fault.is_unsupported() {
            self.miss(Effect::Anything);
        }
        self.mistakes += usize::from(part.first_word().and_then(Verb::named) == Some(Verb::Assert));
    }

    /// Notes that a command with this `effect` was not carried out.
    fn miss(&mut self, effect: Effect) {
        if matches!(effect, Effect::Constrains | Effect::Anything) {
            self.solver.mark_incomplete();
        }
        self.is_lost |= effect == Effect::Anything;
    }

    pub(super) fn push(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (at, count, depth) = (*cursor, last_count(cursor)?, self.depth);
        let too_many = || at.unsupported(format!("more than {} open scopes", u64::MAX));
        self.depth = depth.checked_add(count).ok_or_else(too_many)?;
        if count > 0 {
            let (assertions, mistakes) = (self.assertions.len(), self.mistakes);
            let (objectives, names) = (self.objectives.len(), self.names.mark());
            let recursive = self.solver.terms().recursive_functions().len();
            let live_terms = self.solver.terms().count() - self.dead_terms;
            self.scopes.push(Scopes {
                depth,
                assertions,
                objectives,
                mistakes,
                names,
                recursive,
                live_terms,
            });
            self.solver.push();
        }
        Ok(())
    }

    pub(super) fn pop(&mut self, cursor: &mut Cursor, settings: Settings) -> Result<()> {
        let (at, depth) = (*cursor, self.depth);
        let too_many = || at.wrong(format!("cannot pop {} at stack level {depth}", count_at(at)));
        let count =
            last_count(cursor).map_err(|it| if it.is_unsupported() { too_many() } else { it })?;
        let Some(kept) = depth.checked_sub(count) else {
            let was_open = count - depth <= self.cleared_depth;
            return Err(too_many().excused(was_open.then_some("a scope from before a reset")));
        };
        while let Some(scopes) = self.scopes.pop_if(|_| self.depth > kept) {
            self.solver.pop();
            (self.dead_terms, self.has_popped) =
                (self.solver.terms().count() - scopes.live_terms, true);
            if self.was_global && !settings.global_declarations {
                self.names.note_removal(scopes.names);
            }
            self.go_back(scopes, settings);
            if scopes.depth < kept {
                self.scopes.push(scopes);
                self.solver.push();
                self.depth = kept;
            }
        }
        Ok(())
    }

    /// Has a `pop` just left most terms dead, with nothing lasting that a new stack would lack?
    /// They must also outweigh the `cost` of making it.
    pub(super) fn is_worth_renewing(&mut self, cost: usize) -> bool {
        let enough = SLACK.max(cost).max(self.solver.terms().count() - self.dead_terms);
        std::mem::take(&mut self.has_popped)
            && self.dead_terms > if self.solver.has_search() { PATIENCE * enough } else { enough }
            && !(self.is_incomplete || self.is_lost || self.was_global)
    }

    /// Takes over the counts of `old`, which has the same assertions.
    pub(super) fn succeed(&mut self, old: &Self) {
        self.solver.succeed(&old.solver);
    }

    pub(super) fn clear(&mut self, settings: Settings) {
        self.solver.reset_assertions();
        self.scopes.clear();
        self.cleared_depth = self.cleared_depth.saturating_add(self.depth);
        if !settings.global_declarations {
            self.names.note_removal(Mark::default());
        }
        self.go_back(Scopes::default(), settings);
    }

    fn go_back(&mut self, to: Scopes, settings: Settings) {
        (self.depth, self.mistakes) = (to.depth, to.mistakes);
        self.assertions.truncate(to.assertions);
        self.objectives.truncate(to.objectives);
        if !settings.global_declarations {
            self.names.undo(to.names);
            self.solver.forget_recursive(to.recursive);
        }
        if self.is_incomplete {
            self.solver.mark_incomplete();
        }
    }

    pub(super) fn check(
        &mut self,
        at: Cursor,
        assumed: &[Labelled],
        limits: &Limits,
    ) -> Result<Answer> {
        if self.is_lost {
            return Ok(Answer::Unknown(UnknownReason::Incomplete));
        }
        let assumptions: Vec<Term> = assumed.iter().map(|assumed| assumed.0).collect();
        if assumptions.iter().any(|&it| self.is_generic(it)) {
            return Err(at.unsupported("an assumption that has a sort parameter"));
        } else if self.names.has_sort_parameters() {
            self.add_instances(&assumptions);
        }
        self.solver.check(&assumptions, limits).map_err(|error| refused(at, error))
    }

    /// What the passes leave of the problem of a check, as a script.
    pub(super) fn preprocessed(&mut self, at: Cursor, assumed: &[Labelled]) -> Result<String> {
        if self.solver.is_incomplete() || self.is_lost {
            return Err(at.unsupported("printing a problem of which a part was refused"));
        }
        if !self.solver.terms().recursive_functions().is_empty() {
            return Err(at.unsupported("printing a problem that has recursive definitions"));
        }
        let assumptions: Vec<Term> = assumed.iter().map(|assumed| assumed.0).collect();
        let result = self.solver.preprocess(&assumptions).map_err(|error| refused(at, error))?;
        Ok(print::problem(self.solver.terms_mut(), result.formulas()))
    }

    /// Reads the list of terms that ends a command.
    pub(super) fn last_list(
        &mut self,
        cursor: &mut Cursor,
        sort: Option<Sort>,
    ) -> Result<Vec<Labelled>> {
        let mut list = Vec::new();
        cursor.open()?;
        while !cursor.eat(Kind::Close) {
            let start = *cursor;
            list.push((self.term(cursor, sort)?, cursor.text_since(start).into()));
        }
        cursor.finish().map(|()| list)
    }

    /// Calls `read` with abstract values allowed in terms. Also returns those that it met.
    pub(super) fn reading_elements<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Element>) {
        self.reader.elements = Some(Vec::new());
        (read(self), self.reader.elements.take().unwrap_or_default())
    }

    pub(super) fn term(&mut self, cursor: &mut Cursor, sort: Option<Sort>) -> Result<Term> {
        let (at, terms) = (*cursor, self.solver.terms_mut());
        let term = self.reader.read(cursor, &[], &mut self.names, terms)?;
        sort.map_or(Ok(term), |sort| convert(at, term, sort, terms))
    }
}

/// The count of `push` or `pop`, which clients leave out if it is 1.
fn last_count(cursor: &mut Cursor) -> Result<u64> {
    let count = if cursor.kind() == Kind::Close { 1 } else { cursor.count()? };
    cursor.finish().map(|()| count)
}

/// That count as it was written.
fn count_at<'a>(at: Cursor<'a>) -> &'a str {
    if at.kind() == Kind::Close { "1" } else { at.text() }
}

fn refused(at: Cursor, error: Error) -> Fault {
    match error {
        Error::Unsupported(what) => at.unsupported(what),
        _ => at.wrong(error),
    }
}

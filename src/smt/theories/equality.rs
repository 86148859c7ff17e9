//! Uninterpreted functions and arrays, over one congruence closure.
//!
//! This file turns terms and facts into nodes and merges. A Boolean node is merged with `true` or
//! `false` when its fact is told, and its fact is implied when it lands in one of those classes. An
//! equation is such a node too, so congruence carries disequalities as well as equalities.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrays::Arrays;
use super::uf::{Explainer, Graph, MergeReason, Node};
use crate::smt::analysis::{Features, Plan};
use crate::smt::plugin::Classes;
use crate::smt::term::{Phase, TermMap};
use crate::smt::{Conflict, Context, Op, Sort, Term, Terms, Theory};
use crate::theory::{Atom, Cause, Fact};

#[derive(Debug)]
pub(in crate::smt) struct Equality {
    graph: Graph,
    explainer: Explainer,
    arrays: Arrays,
    plan: Plan,
    /// Are equations between numbers its business too?
    shares_numbers: bool,
    nodes: TermMap<Node>,
    /// By node: its term, and if that is Boolean, the fact that it is true.
    meanings: Vec<(Term, Option<Fact>)>,
    /// By atom, the Boolean nodes that it decides.
    decided: Vec<Vec<Node>>,
}

impl Equality {
    pub(in crate::smt) fn new(
        plan: Plan,
        Features { shares_numbers, has_quantifiers, has_definitions, has_lazy_plugins, .. }: Features,
        lazy_arrays: bool,
    ) -> Self {
        let (graph, explainer, mut arrays, mut nodes, decided) =
            <(_, _, Arrays, TermMap<_>, _)>::default();
        arrays.needs_all = has_quantifiers || plan.expands_any();
        arrays.is_open = has_quantifiers || has_definitions || has_lazy_plugins;
        arrays.is_eager = arrays.is_open || !lazy_arrays;
        nodes.insert(Term::TRUE, Node::TRUE);
        nodes.insert(Term::FALSE, Node::FALSE);
        let meanings = vec![(Term::TRUE, None), (Term::FALSE, None)];
        Self { graph, explainer, arrays, plan, shares_numbers, nodes, meanings, decided }
    }

    /// The terms that have nodes, arguments first.
    pub(in crate::smt) fn terms(&self) -> impl ExactSizeIterator<Item = Term> {
        self.meanings.iter().map(|meaning| meaning.0)
    }

    pub(in crate::smt) fn term(&self, index: usize) -> Term {
        self.meanings[index].0
    }

    /// The node that stands for all that is equal to `term`, if it has a node.
    pub(in crate::smt) fn class(&self, term: Term) -> Option<Node> {
        self.nodes.get(term).map(|&node| self.graph.root(node))
    }

    /// For each class of arrays that stores connect to a constant array: that one, and its element.
    pub(in crate::smt) fn backgrounds(&self) -> FxHashMap<Node, [Term; 2]> {
        let class = |term| self.graph.root(self.nodes[term]);
        self.arrays.constants.families(&self.arrays.stores, class)
    }

    /// Each index that was made up to read a constant array, with those that it differs from.
    pub(in crate::smt) fn fresh_indices(&self) -> &[(Term, Vec<Term>)] {
        &self.arrays.constants.witnesses
    }

    /// After a final check that passed: each select, with each other class of arrays that has the
    /// same element at its index.
    pub(in crate::smt) fn carried_reads(&self) -> &[(Node, Term)] {
        &self.arrays.reads.carried
    }

    /// The equations between arrays that are false, and have no witness to it.
    pub(in crate::smt) fn unwitnessed(&self) -> impl Iterator<Item = Term> {
        self.arrays.equations.iter().copied().filter(|&it| self.class(it) == Some(Node::FALSE))
    }

    /// Gives a witness to each of those `equations`.
    pub(in crate::smt) fn part(&mut self, context: &mut Context<'_>, equations: &FxHashSet<Term>) {
        self.arrays.part(context, |equation| equations.contains(&equation));
    }

    /// Takes the encoded `equation`, if it is news and each of its sides has a node or
    /// is a wide constant.
    pub(in crate::smt) fn adopt(&mut self, context: &mut Context<'_>, equation: Term) -> bool {
        let is_known = self.nodes.get(equation).is_some_and(|&it| self.graph.sides(it).is_some());
        let terms = context.terms();
        let adopts = !is_known
            && terms.op(equation) == Op::Eq
            && terms
                .arguments(equation)
                .iter()
                .all(|&side| self.nodes.contains(side) || is_wide_constant(terms, side));
        if adopts {
            self.add_application(context, equation);
        }
        adopts
    }

    /// The node of `term`. If it has none yet, it gets one with no arguments.
    fn leaf(&mut self, context: &mut Context<'_>, term: Term) -> Node {
        self.nodes.get(term).copied().unwrap_or_else(|| self.add(context, term, &[]))
    }

    fn add(&mut self, context: &mut Context<'_>, term: Term, arguments: &[Node]) -> Node {
        let node = self.graph.add(context.terms().op(term), arguments);
        let fact = context.fact_of(term);
        self.nodes.insert(term, node);
        self.meanings.push((term, fact));
        if let Some(fact) = fact {
            let atom = fact.atom().index();
            self.decided.resize_with(self.decided.len().max(atom + 1), Vec::new);
            self.decided[atom].push(node);
        }
        node
    }

    fn add_application(&mut self, context: &mut Context<'_>, term: Term) {
        let arguments = context.terms().arguments(term).to_vec();
        for fact in
            arguments.iter().filter_map(|&argument| context.fact_of(argument)).collect::<Vec<_>>()
        {
            context.watch(fact.atom());
        }
        let arguments: Vec<Node> =
            arguments.iter().map(|&argument| self.leaf(context, argument)).collect();
        self.add(context, term, &arguments);
        self.arrays.register(context, term);
    }

    fn is_application(&self, context: &mut Context<'_>, term: Term) -> bool {
        let terms = context.terms();
        match (terms.op(term), terms.arguments(term)) {
            (op, [_, ..]) if terms.is_function(op) => !self.plan.expands(terms, term),
            (Op::Eq, &[side, _]) => self.shares_numbers || !terms.sort_of(side).is_numeric(),
            (Op::Comprehension(_), _) => true,
            (Op::Mul | Op::Divide | Op::Div | Op::Mod, _) => terms.is_nonlinear(term),
            (op, _) => matches!(op, Op::Select | Op::Store | Op::ConstantArray(_) | Op::Distinct),
        }
    }

    /// Queues the merges that follow from the Boolean `node` being decided by `fact`.
    fn decide(&mut self, node: Node, fact: Fact) {
        let is_true = self.meanings[node.index()].1 == Some(fact);
        if let Some([a, b]) = self.graph.sides(node).filter(|_| is_true) {
            self.graph.queue(a, b, MergeReason::Told(fact));
        }
        self.graph.queue(
            node,
            if is_true { Node::TRUE } else { Node::FALSE },
            MergeReason::Told(fact),
        );
    }

    fn close(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        // A node may be newer than its fact, and is then not told of it.
        while let Some(node) = self.graph.attach_next() {
            if !context.work().afford(Phase::Congruence, 1) {
                return Ok(());
            }
            let facts = self.meanings[node.index()].1.into_iter().flat_map(|fact| [fact, !fact]);
            facts.filter(|&fact| context.holds(fact)).for_each(|fact| self.decide(node, fact));
        }
        let (work, mut imply) = context.work_and_imply();
        let closed = self.graph.close(work, |node, is_true| {
            if let Some(fact) = self.meanings[node.index()].1 {
                imply(if is_true { fact } else { !fact }, Cause(node.index() as u32));
            }
        });
        closed.map_err(|(a, b, why)| Conflict(self.explainer.clash(&self.graph, a, b, why)))
    }
}

/// Those with fewer values follow a chain of equations well enough by their clauses.
fn is_wide_constant(terms: &Terms, term: Term) -> bool {
    matches!((terms.op(term), terms.arguments(term)), (Op::Apply(_), []))
        && terms.count_of(terms.sort_of(term)) >= Some(256)
}

impl Classes for Equality {
    fn representative(&self, term: Term) -> Option<Term> {
        Some(self.term(self.class(term)?.index()))
    }
}

impl Theory for Equality {
    fn register(&mut self, context: &mut Context<'_>, term: Term, _: Atom) -> bool {
        let claims = self.is_application(context, term);
        if claims {
            self.add_application(context, term);
        }
        claims
    }

    fn register_term(&mut self, context: &mut Context<'_>, term: Term) {
        debug_assert_ne!(context.terms().sort_of(term), Sort::BOOL);
        if self.is_application(context, term) {
            self.add_application(context, term);
        } else if context.terms.constructed(context.terms.sort_of(term)).is_some() {
            // Its value is that of its class.
            self.leaf(context, term);
        }
    }

    fn assert(&mut self, _: &mut Context<'_>, fact: Fact) -> Result<(), Conflict> {
        for index in 0..self.decided.get(fact.atom().index()).map_or(0, Vec::len) {
            self.decide(self.decided[fact.atom().index()][index], fact);
        }
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.close(context)
    }

    fn explain(&mut self, _: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        let node = Node::at(cause.0 as usize);
        self.explainer.equality(&self.graph, node, self.graph.root(node), reason);
    }

    fn push(&mut self) {
        self.graph.push();
    }

    fn pop(&mut self, levels: usize) {
        self.graph.pop(levels);
    }

    fn final_check(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let nodes = self.meanings.iter().map(|meaning| meaning.0);
        self.arrays.instantiate(context, nodes, |term| self.graph.root(self.nodes[term]));
        Ok(())
    }
}

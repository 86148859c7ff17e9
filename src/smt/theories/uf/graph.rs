//! Congruence closure that can be undone. Read `merge` first.
//!
//! Each node knows its class's root, and the members of a class form a ring. `table` has one
//! application for each signature: an operator and the roots of its arguments. An application that
//! is not in the table is congruent to one that is, and `parents` of a root lists the table's
//! applications over its class. `true` and `false` are always roots.
//!
//! Each merge also adds one edge to a forest, labelled with why. The path between two nodes never
//! changes while they are equal, so a reason can be read off it late.

use std::hash::Hasher;
use std::mem;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use crate::smt::Op;
use crate::smt::term::{Phase, Work};
use crate::theory::Fact;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::smt) struct Node(u32);

impl Node {
    pub(in crate::smt) const TRUE: Self = Self(0);
    pub(in crate::smt) const FALSE: Self = Self(1);

    pub(in crate::smt::theories) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub(in crate::smt) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    fn is_constant(self) -> bool {
        self <= Self::FALSE
    }
}

/// Why two nodes are equal.
#[derive(Clone, Copy, Debug)]
pub(in crate::smt::theories) enum MergeReason {
    Told(Fact),
    /// Their arguments are equal, in order or, for equations, crosswise.
    Congruent {
        crosswise: bool,
    },
    /// This equation is `true`, since its sides are equal.
    Sides(Node),
}

/// The nodes as the table sees them.
#[derive(Debug, Default)]
struct Signatures {
    /// By node: its operator, and where its arguments are.
    heads: Vec<(Op, u32, u32)>,
    arguments: Vec<Node>,
    roots: Vec<Node>,
}

impl Signatures {
    #[inline]
    fn arguments(&self, node: Node) -> &[Node] {
        let (_, start, end) = self.heads[node.index()];
        &self.arguments[start as usize..end as usize]
    }

    #[inline]
    fn side_roots(&self, node: Node) -> Option<[Node; 2]> {
        match (self.heads[node.index()].0, self.arguments(node)) {
            (Op::Eq, &[a, b]) => Some([self.roots[a.index()], self.roots[b.index()]]),
            _ => None,
        }
    }

    #[inline]
    fn hash(&self, node: Node) -> u64 {
        let mut hasher = FxHasher::default();
        if let Some([a, b]) = self.side_roots(node) {
            hasher.write_u64(u64::from(a.min(b).0) << 32 | u64::from(a.max(b).0));
        } else {
            std::hash::Hash::hash(&self.heads[node.index()].0, &mut hasher);
            self.arguments(node).iter().for_each(|x| hasher.write_u32(self.roots[x.index()].0));
        }
        hasher.finish()
    }

    #[inline]
    fn congruence(&self, a: Node, b: Node) -> Option<MergeReason> {
        let same = |(x, y): (&Node, &Node)| self.roots[x.index()] == self.roots[y.index()];
        let (op, xs, ys) = (self.heads[a.index()].0, self.arguments(a), self.arguments(b));
        if op != self.heads[b.index()].0 {
            return None;
        }
        let crosswise = !xs.iter().zip(ys).all(same);
        (!crosswise || op == Op::Eq && xs.iter().rev().zip(ys).all(same))
            .then_some(MergeReason::Congruent { crosswise })
    }
}

#[derive(Clone, Debug)]
struct Member {
    /// The next in its class's ring.
    next: Node,
    /// At a root: the size of the class.
    size: u32,
    is_in_table: bool,
    edge: Option<(Node, MergeReason)>,
}

#[derive(Debug)]
enum Change {
    /// The class of `old` went into another, by an edge between `ends`.
    Merged {
        old: Node,
        ends: [Node; 2],
        parents_before: u32,
        removed_before: u32,
    },
    Attached(Node),
}

#[derive(Debug)]
pub(in crate::smt::theories) struct Graph {
    signatures: Signatures,
    members: Vec<Member>,
    parents: Vec<Vec<Node>>,
    table: HashTable<Node>,
    queue: Vec<(Node, Node, MergeReason)>,
    /// The nodes from this one on are not yet linked to their arguments. Backtracking past a node's
    /// birth unlinks it, and it is then linked again.
    attached: usize,
    changes: Vec<Change>,
    /// The applications that each merge took out of the table, end to end.
    removed: Vec<Node>,
    levels: Vec<usize>,
}

impl Default for Graph {
    fn default() -> Self {
        let (signatures, members, parents, table, queue, changes, removed, levels) =
            Default::default();
        let mut graph = Self {
            signatures,
            members,
            parents,
            table,
            queue,
            attached: 2,
            changes,
            removed,
            levels,
        };
        graph.add(Op::True, &[]);
        graph.add(Op::False, &[]);
        graph
    }
}

impl Graph {
    /// A new node, for good.
    pub(in crate::smt::theories) fn add(&mut self, op: Op, arguments: &[Node]) -> Node {
        let (node, start) = (Node::at(self.members.len()), self.signatures.arguments.len() as u32);
        self.signatures.heads.push((op, start, start + arguments.len() as u32));
        self.signatures.arguments.extend(arguments);
        self.signatures.roots.push(node);
        self.members.push(Member { next: node, size: 1, is_in_table: false, edge: None });
        match self.parents.get_mut(node.index()) {
            Some(parents) => parents.clear(),
            None => self.parents.push(Vec::new()),
        }
        node
    }

    /// Leaves only `true` and `false`, and keeps the room.
    pub(super) fn clear(&mut self) {
        self.signatures.heads.clear();
        self.signatures.arguments.clear();
        self.signatures.roots.clear();
        self.members.clear();
        self.table.clear();
        self.queue.clear();
        self.attached = 2;
        self.changes.clear();
        self.removed.clear();
        self.levels.clear();
        self.add(Op::True, &[]);
        self.add(Op::False, &[]);
    }

    pub(in crate::smt::theories) fn len(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(in crate::smt::theories) fn root(&self, node: Node) -> Node {
        self.signatures.roots[node.index()]
    }

    #[inline]
    pub(in crate::smt::theories) fn arguments(&self, node: Node) -> &[Node] {
        self.signatures.arguments(node)
    }

    /// The sides of `node`, if it is an equation.
    #[inline]
    pub(in crate::smt::theories) fn sides(&self, node: Node) -> Option<[Node; 2]> {
        self.arguments(node)
            .try_into()
            .ok()
            .filter(|_| self.signatures.heads[node.index()].0 == Op::Eq)
    }

    #[inline]
    pub(in crate::smt::theories) fn edge(&self, node: Node) -> Option<(Node, MergeReason)> {
        self.members[node.index()].edge
    }

    #[inline]
    pub(in crate::smt::theories) fn queue(&mut self, a: Node, b: Node, why: MergeReason) {
        self.queue.push((a, b, why));
    }

    /// Links the next node that is not linked to its arguments, and returns it.
    pub(in crate::smt::theories) fn attach_next(&mut self) -> Option<Node> {
        let node = (self.attached < self.len()).then(|| Node::at(self.attached))?;
        self.attached += 1;
        if !self.arguments(node).is_empty() && self.enter(node) {
            for &argument in self.signatures.arguments(node) {
                self.parents[self.signatures.roots[argument.index()].index()].push(node);
            }
        }
        self.changes.push(Change::Attached(node));
        Some(node)
    }

    /// Makes the queued merges and all that follow, and shows `decided` each node that becomes
    /// `true` or `false`. Stops at a merge that would join those two, and returns it. Also stops
    /// when the work is exhausted.
    pub(in crate::smt::theories) fn close(
        &mut self,
        work: &Work,
        mut decided: impl FnMut(Node, bool),
    ) -> Result<(), (Node, Node, MergeReason)> {
        let mut next = 0;
        while let Some(&(a, b, why)) = self.queue.get(next) {
            next += 1;
            let [x, y] = [a, b].map(|node| self.root(node));
            // Moving a class costs a step for each member and a few for each parent.
            let weight = |root: Node| {
                let cost =
                    self.members[root.index()].size as usize + 4 * self.parents[root.index()].len();
                (root.is_constant(), cost)
            };
            if x == y {
                continue;
            } else if x.is_constant() && y.is_constant() {
                self.queue.clear();
                return Err((a, b, why));
            }
            let (of_x, of_y) = (weight(x), weight(y));
            let (from, to, (_, cost)) = if of_x <= of_y { (a, b, of_x) } else { (b, a, of_y) };
            self.merge(from, to, why, &mut decided);
            if !work.afford(Phase::Congruence, cost) {
                break;
            }
        }
        self.queue.clear();
        Ok(())
    }

    /// Moves the class of `from` into that of `to`.
    fn merge(
        &mut self,
        from: Node,
        to: Node,
        why: MergeReason,
        decided: &mut impl FnMut(Node, bool),
    ) {
        let (old, new) = (self.root(from), self.root(to));
        let (parents_before, removed_before) =
            (self.parents[new.index()].len(), self.removed.len());
        self.changes.push(Change::Merged {
            old,
            ends: [from, to],
            parents_before: parents_before as u32,
            removed_before: removed_before as u32,
        });
        // The path from `from` to the top of its tree turns round, so that it can point to `to`.
        let mut edge = Some((from, to, why));
        while let Some((node, target, why)) = edge {
            edge = self.members[node.index()]
                .edge
                .replace((target, why))
                .map(|(above, why)| (above, node, why));
        }

        for index in 0..self.parents[old.index()].len() {
            let parent = self.parents[old.index()][index];
            if self.leave(parent) {
                self.removed.push(parent);
            }
        }
        self.relabel(old, new, |node| {
            if new.is_constant() {
                decided(node, new == Node::TRUE);
            }
        });
        self.splice(old, new);
        self.members[new.index()].size += self.members[old.index()].size;
        for index in removed_before..self.removed.len() {
            if self.enter(self.removed[index]) {
                self.parents[new.index()].push(self.removed[index]);
            }
        }
    }

    #[inline]
    fn relabel(&mut self, class: Node, root: Node, mut each: impl FnMut(Node)) {
        let mut node = class;
        loop {
            self.signatures.roots[node.index()] = root;
            each(node);
            node = self.members[node.index()].next;
            if node == class {
                return;
            }
        }
    }

    /// Joins the rings of `a` and `b`, or parts them again.
    #[inline]
    fn splice(&mut self, a: Node, b: Node) {
        let next = self.members[a.index()].next;
        self.members[a.index()].next = mem::replace(&mut self.members[b.index()].next, next);
    }

    /// Puts `node` in the table and returns `true`, or else queues the merge that makes it
    /// needless.
    #[inline]
    fn enter(&mut self, node: Node) -> bool {
        if self.signatures.side_roots(node).is_some_and(|[a, b]| a == b) {
            self.queue(node, Node::TRUE, MergeReason::Sides(node));
            return false;
        }
        let (signatures, hash) = (&self.signatures, self.signatures.hash(node));
        let twin = self
            .table
            .iter_hash(hash)
            .find_map(|&other| Some((other, signatures.congruence(node, other)?)));
        match twin {
            Some((other, why)) => self.queue(node, other, why),
            None => self.insert(node, hash),
        }
        twin.is_none()
    }

    #[inline]
    fn insert(&mut self, node: Node, hash: u64) {
        self.table.insert_unique(hash, node, |&other| self.signatures.hash(other));
        self.members[node.index()].is_in_table = true;
    }

    /// Takes `node` out of the table, and says whether it was there.
    #[inline]
    fn leave(&mut self, node: Node) -> bool {
        let was_in = mem::take(&mut self.members[node.index()].is_in_table);
        if was_in
            && let Ok(entry) =
                self.table.find_entry(self.signatures.hash(node), |&other| other == node)
        {
            entry.remove();
        }
        was_in
    }

    pub(in crate::smt::theories) fn push(&mut self) {
        if self.levels.is_empty() {
            self.changes.clear();
            self.removed.clear();
        }
        self.levels.push(self.changes.len());
    }

    pub(in crate::smt::theories) fn pop(&mut self, levels: usize) {
        self.queue.clear();
        let kept =
            self.levels.drain(self.levels.len() - levels..).next().unwrap_or(self.changes.len());
        while self.changes.len() > kept {
            match self.changes.pop() {
                Some(Change::Merged { old, ends, parents_before, removed_before }) => {
                    self.unmerge(old, ends, parents_before as usize, removed_before as usize);
                }
                Some(Change::Attached(node)) => self.detach(node),
                None => {}
            }
        }
    }

    fn unmerge(
        &mut self,
        old: Node,
        [from, to]: [Node; 2],
        parents_before: usize,
        removed_before: usize,
    ) {
        let new = self.root(old);
        for index in parents_before..self.parents[new.index()].len() {
            self.leave(self.parents[new.index()][index]);
        }
        self.parents[new.index()].truncate(parents_before);
        self.members[new.index()].size -= self.members[old.index()].size;
        self.splice(old, new);
        self.relabel(old, old, |_| {});
        for index in removed_before..self.removed.len() {
            self.insert(self.removed[index], self.signatures.hash(self.removed[index]));
        }
        self.removed.truncate(removed_before);
        // A later merge may have turned the edge round.
        let owner = if self.edge(from).is_some_and(|(target, _)| target == to) { from } else { to };
        self.members[owner.index()].edge = None;
    }

    fn detach(&mut self, node: Node) {
        if self.leave(node) {
            for &argument in self.signatures.arguments(node) {
                self.parents[self.signatures.roots[argument.index()].index()].pop();
            }
        }
        self.attached = node.index();
    }
}

//! The versions of one array, as a tree whose root is the version that the array holds.
//!
//! Invariants:
//! - Any other version is its parent with its own delta undone.
//! - A version that nobody holds has at least two children. So there are fewer than twice as many
//!   nodes as held versions, however many have come and gone.
//! - No delta grows much beyond twice the array's length, however many updates it spans.
//!
//! Nothing here clones, compares or drops a value: what falls out goes to the caller.

use std::mem;

use super::delta::{Delta, Garbage};

/// A node of a [`History`]. Its number is used again once it has been released.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Version(usize);

/// The children of a node, as far as they are ever asked for: how many, and which if just one.
#[derive(Clone, Copy, Default)]
struct Children {
    count: usize,
    xor: usize,
}

impl Children {
    fn add(&mut self, child: Version) {
        *self = Self { count: self.count + 1, xor: self.xor ^ child.0 };
    }

    fn remove(&mut self, child: Version) {
        *self = Self { count: self.count - 1, xor: self.xor ^ child.0 };
    }

    #[inline]
    fn only(self) -> Option<Version> {
        (self.count == 1).then_some(Version(self.xor))
    }
}

#[derive(Default)]
struct Node<T> {
    /// Means nothing at the root.
    parent: Version,
    children: Children,
    /// Empty at the root and in a free node.
    delta: Delta<T>,
    is_released: bool,
}

pub(super) struct History<T> {
    /// The contents of `current`. Every slot past the end counts as `T::default()`.
    slots: Vec<T>,
    current: Version,
    nodes: Vec<Node<T>>,
    free: Vec<Version>,
    garbage: Garbage<T>,
}

impl<T: Default> History<T> {
    /// A history whose only version, `Version::default()`, is `slots`.
    pub(super) fn new(slots: Vec<T>) -> Self {
        let (current, nodes) = (Version::default(), vec![Node::default()]);
        Self { slots, current, nodes, free: Vec::new(), garbage: Garbage::default() }
    }

    #[inline]
    pub(super) fn current(&self) -> Version {
        self.current
    }

    #[inline]
    pub(super) fn slots(&self) -> &[T] {
        &self.slots
    }

    /// A slot of any version, found by searching the deltas instead of undoing them.
    pub(super) fn look_up(&self, mut version: Version, index: usize) -> Option<&T> {
        while version != self.current {
            let node = &self.nodes[version.0];
            if let Some(value) = node.delta.find(index) {
                return Some(value);
            }
            version = node.parent;
        }
        self.slots.get(index)
    }

    /// Whether `version` can be written as things stand: it is current, and at most one delta,
    /// with room in it, has to hear of the change.
    #[inline]
    pub(super) fn is_writable(&self, version: Version) -> bool {
        let children = self.nodes[version.0].children;
        let has_room = |child: Version| !self.nodes[child.0].delta.is_bloated(self.slots.len());
        version == self.current && (children.count == 0 || children.only().is_some_and(has_room))
    }

    /// Changes the current version, which must be writable. Returns the old value if no other
    /// version needs it.
    #[inline]
    pub(super) fn write(&mut self, index: usize, value: T) -> Option<T> {
        debug_assert!(self.is_writable(self.current));
        if index >= self.slots.len() {
            self.slots.resize_with(index.saturating_add(1), T::default);
        }
        let old = mem::replace(&mut self.slots[index], value);
        let Some(child) = self.nodes[self.current.0].children.only() else { return Some(old) };
        self.nodes[child.0].delta.record(index, old);
        None
    }

    /// A writable version with the contents of `version`: that one itself if it can be and need
    /// not be kept, and otherwise a new one.
    pub(super) fn make_writable(&mut self, version: Version, must_keep: bool) -> Version {
        self.make_current(version);
        let children = self.nodes[version.0].children;
        if must_keep || children.count > 1 {
            self.fork();
        } else if let Some(child) = children.only() {
            self.nodes[child.0].delta.compact(self.slots.len(), &mut self.garbage);
        }
        self.current
    }

    /// Undoes the deltas between the current version and `target`.
    pub(super) fn make_current(&mut self, target: Version) {
        let start = self.current;
        // The links lead from `target` to `start`, and the deltas are undone the other way. So
        // turn the links round first, which is also how they must end up.
        let (mut previous, mut version) = (target, target);
        while version != start {
            let next = mem::replace(&mut self.nodes[version.0].parent, previous);
            (previous, version) = (version, next);
        }
        while self.current != target {
            self.descend(previous);
            previous = self.nodes[previous.0].parent;
        }
        self.prune(start);
    }

    /// Notes that nobody holds `version` any more.
    pub(super) fn release(&mut self, version: Version) {
        self.nodes[version.0].is_released = true;
        self.prune(version);
    }

    pub(super) fn take_garbage(&mut self) -> Garbage<T> {
        mem::take(&mut self.garbage)
    }

    /// Puts a new root, with the same contents, above the current version.
    fn fork(&mut self) {
        let root = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            Version(self.nodes.len() - 1)
        });
        self.raise(root);
    }

    /// Makes a child of the current version current.
    fn descend(&mut self, child: Version) {
        let [upper, lower] = pair(&mut self.nodes, self.current, child);
        lower.delta.undo(&mut self.slots);
        mem::swap(&mut upper.delta, &mut lower.delta);
        upper.children.remove(child);
        self.raise(child);
    }

    /// Makes `root` the root, with the former root as a child.
    fn raise(&mut self, root: Version) {
        self.nodes[self.current.0].parent = root;
        self.nodes[root.0].children.add(self.current);
        self.current = root;
    }

    /// Removes `version` if it is released and no branches meet in it, and likewise its neighbours.
    fn prune(&mut self, mut version: Version) {
        loop {
            let Node { parent, children, is_released, .. } = self.nodes[version.0];
            if !is_released || children.count > 1 {
                return;
            }
            match (children.only(), version == self.current) {
                (None, true) => return,
                // Every version that is left lies beyond this delta, so undoing it now costs
                // nothing extra. This is the backtracking step of a depth-first search.
                (Some(child), true) => self.descend(child),
                (Some(child), false) => return self.bypass(version, child),
                (None, false) => {
                    self.recycle(version);
                    version = parent;
                }
            }
        }
    }

    /// Removes `version` from between its parent and its only child.
    fn bypass(&mut self, version: Version, child: Version) {
        let [upper, lower] = pair(&mut self.nodes, version, child);
        lower.delta.absorb(&mut upper.delta);
        lower.delta.compact(self.slots.len(), &mut self.garbage);
        let parent = upper.parent;
        lower.parent = parent;
        self.nodes[parent.0].children.add(child);
        self.recycle(version);
    }

    fn recycle(&mut self, version: Version) {
        let node = &mut self.nodes[version.0];
        node.delta.clear(&mut self.garbage);
        (node.children, node.is_released) = (Children::default(), false);
        let parent = node.parent;
        self.nodes[parent.0].children.remove(version);
        self.free.push(version);
    }
}

fn pair<T>(nodes: &mut [Node<T>], parent: Version, child: Version) -> [&mut Node<T>; 2] {
    nodes.get_disjoint_mut([parent.0, child.0]).expect("no version is its own child")
}

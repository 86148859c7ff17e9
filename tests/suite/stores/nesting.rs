//! Values that hold stores, down to a version of the very map that holds them.

use std::cell::RefCell;
use std::rc::Rc;

use global_search::store::{Map, Set, Store, Versioned};

super::for_each_store!(sets_inside_a_map_keep_their_versions);

fn sets_inside_a_map_keep_their_versions<S: Store>() {
    let inner: S::Set<u32> = [1, 2].into_iter().collect();
    let before: S::Map<u32, S::Set<u32>> = (0..2).map(|key| (key, inner.clone())).collect();
    let mut after = before.clone();
    let mut changed = after.get(0).unwrap();
    changed.remove(1);
    after.insert(0, changed);
    assert_ne!(before, after);
    assert_eq!(format!("{before:?} {after:?}"), "{0: {1, 2}, 1: {1, 2}} {0: {2}, 1: {1, 2}}");
}

type Meddlers = <Versioned as Store>::Map<u32, Meddler>;

/// A value that reads, updates and drops versions of its own map when it is cloned or dropped.
#[derive(Debug, Default)]
struct Meddler {
    /// Versions in which key 0 has a value, and no key above it.
    victims: Rc<RefCell<Vec<Meddlers>>>,
}

impl Meddler {
    fn meddle(&self) {
        let Some(victim) = self.victims.borrow_mut().pop() else { return };
        assert!(victim.get(0).is_some() && victim.get(1).is_none());
        let mut changed = victim.clone();
        changed.insert(2, Self::default());
        assert_eq!((victim.iter().count(), changed.iter().count()), (1, 2));
    }
}

impl Clone for Meddler {
    fn clone(&self) -> Self {
        self.meddle();
        Self::default()
    }
}

impl Drop for Meddler {
    fn drop(&mut self) {
        self.meddle();
    }
}

impl PartialEq for Meddler {
    fn eq(&self, _: &Self) -> bool {
        self.meddle();
        true
    }
}

#[test]
fn a_value_may_use_its_own_versioned_map_while_it_is_cloned_or_dropped() {
    let (victims, token) = (Rc::<RefCell<Vec<Meddlers>>>::default(), Rc::default());
    let meddler = || Meddler { victims: Rc::clone(&victims) };
    let mut map = Meddlers::default();
    for _ in 0..1000 {
        map.insert(0, Meddler { victims: Rc::clone(&token) });
        victims.borrow_mut().push(map.clone());
    }
    while !victims.borrow().is_empty() {
        let mut branch = map.clone();
        // Enough to have values dropped by a compaction as well as with the branch.
        (0..100).for_each(|_| branch.insert(1, meddler()));
        assert!(branch.get(1).is_some() && branch.get(2).is_none());
        assert_ne!(branch, map);
    }
    map.remove(0);
    assert_eq!((Rc::strong_count(&token), Rc::strong_count(&victims)), (1, 1));
}

#[test]
fn a_versioned_map_may_hold_its_own_earlier_versions() {
    #[derive(Clone, Debug, PartialEq)]
    struct Snapshot(Snapshots);
    type Snapshots = <Versioned as Store>::Map<u32, Snapshot>;

    let mut map = Snapshots::default();
    (0..5).for_each(|key| map.insert(key, Snapshot(map.clone())));
    assert!(map.iter().all(|(key, earlier)| earlier.0.iter().count() == key as usize));
    assert_eq!(map, map.clone());
}

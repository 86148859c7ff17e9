//! Random trees of versions, each version beside a standard map and set that it must agree with.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use global_search::store::{Map, Set, Store};
use itertools::Itertools;
use quickcheck::{Arbitrary, Gen, QuickCheck};

super::for_each_store!(every_version_agrees_with_the_standard_collections);

/// More than one node of a persistent tree holds.
const KEYS: u32 = 40;

#[derive(Clone, Copy, Debug)]
enum Action {
    Clone,
    Drop,
    Insert,
    Remove,
    /// Enough updates in a row to make a delta compact itself.
    Churn,
    Read,
    Compare,
    IterateWhileAnotherChanges,
}

/// An action on a version, with a number that picks its key, its value or a second version.
#[derive(Clone, Debug)]
struct Step(Action, usize, u32);

impl Arbitrary for Step {
    fn arbitrary(g: &mut Gen) -> Self {
        use Action::*;
        let often = [Clone, Clone, Drop, Insert, Insert, Remove, Read];
        let seldom = [Churn, Compare, IterateWhileAnotherChanges];
        let action = *g.choose(&[&often[..], &often, &seldom].concat()).unwrap();
        Self(action, u8::arbitrary(g).into(), u16::arbitrary(g).into())
    }
}

/// A number, with a reference whose count tells how many values are alive.
type Value = (u32, Rc<()>);

#[derive(Clone, Default)]
struct Version<S: Store> {
    map: S::Map<u32, Value>,
    set: S::Set<u32>,
    model: BTreeMap<u32, u32>,
    /// The updates that led here: a number, and whether it was inserted or removed.
    updates: im::Vector<(u32, bool)>,
}

impl<S: Store> Version<S> {
    fn update(&mut self, number: u32, is_insertion: bool, alive: &Rc<()>) {
        let key = number % KEYS;
        self.updates.push_back((number, is_insertion));
        if is_insertion {
            self.map.insert(key, (number, Rc::clone(alive)));
            assert_eq!(self.set.insert(key), self.model.insert(key, number).is_none());
        } else {
            self.map.remove(key);
            assert_eq!(self.set.remove(key), self.model.remove(&key).is_some());
        }
    }

    fn entries(&self) -> impl Iterator<Item = (u32, u32)> {
        self.map.iter().map(|(key, value)| (key, value.0))
    }

    fn keys(&self) -> BTreeSet<u32> {
        self.model.keys().copied().collect()
    }

    fn check(&self) {
        for key in 0..=KEYS {
            assert_eq!(self.map.get(key).map(|value| value.0), self.model.get(&key).copied());
            assert_eq!(self.set.contains(key), self.model.contains_key(&key));
        }
        assert!(self.entries().sorted().eq(self.model.clone()));
        assert!(self.set.iter().sorted().eq(self.keys()));
        assert_eq!(
            (self.set.len(), self.set.is_empty()),
            (self.model.len(), self.model.is_empty())
        );
        assert_eq!(format!("{:?}", self.set), format!("{:?}", self.keys()));
    }

    /// The same updates, with no other version about, give the same order of iteration.
    fn check_order(&self, alive: &Rc<()>) {
        let mut alone = Self::default();
        self.updates.iter().for_each(|&(number, kind)| alone.update(number, kind, alive));
        assert!(self.entries().eq(alone.entries()) && self.set.iter().eq(alone.set.iter()));
    }
}

fn run<S: Store>(steps: Vec<Step>) {
    let alive = Rc::new(());
    let mut versions = vec![Version::<S>::default()];
    for Step(action, this, number) in steps {
        let (this, other) = (this % versions.len(), number as usize % versions.len());
        match action {
            Action::Clone => versions.push(versions[this].clone()),
            Action::Drop if versions.len() > 1 => drop(versions.swap_remove(this)),
            Action::Insert => versions[this].update(number, true, &alive),
            Action::Remove => versions[this].update(number, false, &alive),
            Action::Churn => (0..number % 400)
                .for_each(|round| versions[this].update(number + 7 * round, round % 3 > 0, &alive)),
            Action::Read | Action::Drop => versions[this].check(),
            Action::Compare => {
                let (a, b) = (&versions[this], &versions[other]);
                assert_eq!(a.map == b.map, a.model == b.model);
                assert_eq!(a.set == b.set, a.keys() == b.keys());
            }
            Action::IterateWhileAnotherChanges => {
                let (read, mut written) = (&versions[this], versions[other].clone());
                let both = || read.entries().zip(read.set.iter());
                let disturbed = both().inspect(|&(_, key)| written.update(key, key < 20, &alive));
                assert_eq!(disturbed.collect_vec(), both().collect_vec());
                written.check();
            }
        }
    }
    while let Some(version) = versions.pop() {
        version.check();
        version.check_order(&alive);
    }
    assert_eq!(Rc::strong_count(&alive), 1);
}

fn every_version_agrees_with_the_standard_collections<S: Store>() {
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(300, 0)).tests(400);
    check.quickcheck(run::<S> as fn(Vec<Step>));
}

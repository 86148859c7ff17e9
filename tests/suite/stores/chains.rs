//! Long histories: they need no deep stack, no quadratic time, and no memory once dropped.
//!
//! Values are clones of one `Rc`, whose count tells how many of them the stores still hold.

use std::rc::Rc;

use global_search::store::{Map, Set, Store, Versioned};

super::for_each_store!(
    a_million_versions_stay_readable_and_are_freed_in_any_order,
    a_million_entries_are_dropped_without_recursion,
    dropped_versions_do_not_pile_up_behind_a_live_root,
    abandoned_branches_do_not_pile_up,
    overwritten_values_are_freed_at_once_when_no_other_version_is_alive,
);

const MILLION: usize = 1_000_000;

type Counted<S> = <S as Store>::Map<usize, (usize, Rc<()>)>;

fn held(token: &Rc<()>) -> usize {
    Rc::strong_count(token) - 1
}

fn number<S: Store>(map: &Counted<S>, key: usize) -> Option<usize> {
    map.get(key).map(|value| value.0)
}

/// Version `n` is the one before it with `n % keys` mapped to `n`.
fn chain<S: Store>(keys: usize, token: &Rc<()>) -> Vec<Counted<S>> {
    let mut map = Counted::<S>::default();
    let next = |n| {
        map.insert(n % keys, (n, Rc::clone(token)));
        map.clone()
    };
    (0..MILLION).map(next).collect()
}

fn a_million_versions_stay_readable_and_are_freed_in_any_order<S: Store>() {
    let token = Rc::new(());
    for (oldest_is_read_last, oldest_goes_first) in
        itertools::iproduct!([true, false], [true, false])
    {
        let mut versions = chain::<S>(2, &token);
        assert_eq!([0, 1].map(|key| number::<S>(&versions[0], key)), [Some(0), None]);
        if !oldest_is_read_last {
            assert_eq!(number::<S>(&versions[MILLION - 1], 0), Some(MILLION - 2));
        }
        if !oldest_goes_first {
            versions.reverse();
        }
        versions.drain(..MILLION - 1);
        assert_eq!(held(&token), versions[0].iter().count());
        drop(versions);
        assert_eq!(held(&token), 0);
    }
}

#[test]
fn the_inside_of_a_versioned_chain_is_dropped_from_either_end_in_linear_time() {
    let token = Rc::new(());
    for backwards in [false, true] {
        let mut inside = chain::<Versioned>(MILLION, &token);
        let (newest, oldest) = (inside.pop().unwrap(), inside.remove(0));
        if backwards {
            inside.reverse();
        }
        drop(inside);
        assert_eq!((oldest.iter().count(), newest.iter().count()), (1, MILLION));
    }
    assert_eq!(held(&token), 0);
}

fn a_million_entries_are_dropped_without_recursion<S: Store>() {
    let token = Rc::new(());
    let whole: Counted<S> = (0..MILLION).map(|key| (key, (key, Rc::clone(&token)))).collect();
    let mut shorter = whole.clone();
    shorter.remove(MILLION - 1);
    assert_eq!((whole.iter().count(), shorter.iter().count()), (MILLION, MILLION - 1));
    drop((whole, shorter));
    assert_eq!(held(&token), 0);
}

fn dropped_versions_do_not_pile_up_behind_a_live_root<S: Store>() {
    let token = Rc::new(());
    for clones_at_each_step in [false, true] {
        let root: Counted<S> = [(0, (7, Rc::clone(&token)))].into_iter().collect();
        let mut latest = root.clone();
        for n in 0..MILLION {
            let _previous = clones_at_each_step.then(|| latest.clone());
            latest.insert(n % 4, (n, Rc::clone(&token)));
            assert!(held(&token) < 100);
        }
        assert_eq!([&root, &latest].map(|map| number::<S>(map, 0)), [Some(7), Some(MILLION - 4)]);
    }
}

fn abandoned_branches_do_not_pile_up<S: Store>() {
    const DEPTH: usize = 16;
    fn search<S: Store>(state: &Counted<S>, depth: usize, token: &Rc<()>) {
        for choice in (0..2).filter(|_| depth < DEPTH) {
            let mut child = state.clone();
            child.insert(depth, (choice, Rc::clone(token)));
            search::<S>(&child, depth + 1, token);
            assert_eq!([&child, state].map(|map| number::<S>(map, depth)), [Some(choice), None]);
        }
        assert!(held(token) <= depth * depth);
    }
    search::<S>(&Counted::<S>::default(), 0, &Rc::new(()));
}

fn overwritten_values_are_freed_at_once_when_no_other_version_is_alive<S: Store>() {
    let token = Rc::new(());
    let mut map = Counted::<S>::default();
    let older = map.clone();
    (0..10).for_each(|n| map.insert(0, (n, Rc::clone(&token))));
    drop(older);
    for n in 0..10 {
        assert_eq!(held(&token), 1);
        map.insert(0, (n, Rc::clone(&token)));
    }
}

/// If the two versions took the array in turns, this would undo some 10^11 updates.
#[test]
fn walking_two_distant_versions_side_by_side_takes_linear_time() {
    let low: <Versioned as Store>::Set<usize> = (0..MILLION / 2).collect();
    let mut high = low.clone();
    for key in 0..MILLION / 2 {
        assert!(high.remove(key) && high.insert(key + MILLION / 2));
    }
    assert!(low.iter().all(|key| !high.contains(key)));
    assert!(low.iter().zip(high.iter()).all(|(a, b)| a < b));
    assert_ne!(low, high);
}

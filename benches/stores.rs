//! The cost of a read, an update, and an update that is taken back, in each store.
//!
//! Every figure is for one batch of pseudo-random keys; the throughput counts single operations.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use global_search::store::{Lists, Map, Persistent, Set, Store, Versioned};

const SIZES: [usize; 2] = [100, 10_000];
const BATCH: usize = 256;
/// The updates that a search makes at one node before it backtracks.
const UPDATES_PER_NODE: usize = 16;

/// Keys below `size`, scattered by Fibonacci hashing.
fn keys(size: usize) -> Vec<usize> {
    let scatter = |n: u64| (n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % size;
    (0..BATCH as u64).map(scatter).collect()
}

/// Measures one collection, given how to read it and how to change it at a key.
fn measure<C: Clone>(
    criterion: &mut Criterion,
    name: &str,
    build: impl Fn(usize) -> C,
    read: impl Fn(&C, usize) -> bool,
    update: impl Fn(&mut C, usize),
) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(BATCH as u64));
    for size in SIZES {
        let (mut collection, keys) = (build(size), keys(size));
        group.bench_function(BenchmarkId::new("read", size), |bencher| {
            bencher.iter(|| keys.iter().filter(|&&key| read(black_box(&collection), key)).count());
        });
        group.bench_function(BenchmarkId::new("update", size), |bencher| {
            bencher.iter(|| keys.iter().for_each(|&key| update(black_box(&mut collection), key)));
        });
        let parent = build(size);
        group.bench_function(BenchmarkId::new("update-then-backtrack", size), |bencher| {
            bencher.iter(|| {
                for node in keys.chunks(UPDATES_PER_NODE) {
                    let mut child = parent.clone();
                    node.iter().for_each(|&key| update(&mut child, key));
                    drop(black_box(child));
                    black_box(read(&parent, node[0]));
                }
            });
        });
    }
    group.finish();
}

fn store<S: Store>(criterion: &mut Criterion) {
    measure::<S::Map<usize, usize>>(
        criterion,
        &format!("{:?}/map", S::default()),
        |size| (0..size).map(|key| (key, 0)).collect(),
        |map, key| map.get(key) == Some(0),
        |map, key| map.insert(key, key),
    );
    measure::<S::Set<usize>>(
        criterion,
        &format!("{:?}/set", S::default()),
        |size| (0..size).step_by(2).collect(),
        |set, key| set.contains(key),
        |set, key| _ = set.remove(key) || set.insert(key),
    );
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    store::<Lists>(&mut criterion);
    store::<Persistent>(&mut criterion);
    store::<Versioned>(&mut criterion);
    criterion.final_summary();
}

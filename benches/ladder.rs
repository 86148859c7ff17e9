//! Each rung of the ladder, the top one on each store, and the sequent solver on Horn formulas of
//! growing size. All input is generated.

use std::sync::Arc;

use criterion::{BenchmarkId, Criterion, Throughput};
use global_search::sat::{Algorithm, Cnf, Ladder, Run, Var};
use global_search::scheme::{Backjumping, Limits};
use global_search::store::{Lists, Persistent, Store, Versioned};

/// Numbers below a bound, the same on every run.
fn numbers() -> impl FnMut(usize) -> usize {
    let mut state = 1_u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    }
}

/// Random 3-SAT at the threshold.
fn three_sat(variables: usize) -> Arc<Cnf> {
    let (mut below, mut cnf) = (numbers(), Cnf::new());
    for _ in 0..variables * 426 / 100 {
        cnf.add_clause([(); 3].map(|()| Var::new(below(variables)).is(below(2) == 0)));
    }
    Arc::new(cnf)
}

/// A Horn formula in which every clause fires, last to first: each variable follows from the one
/// before it and one of the hundred before that.
fn horn(clauses: usize) -> Arc<Cnf> {
    let (mut below, mut cnf) = (numbers(), Cnf::new());
    for head in (1..clauses).rev() {
        let body = [head - 1, head - 1 - below(head.min(100))].map(|v| Var::new(v).is(false));
        cnf.add_clause(body.into_iter().chain([Var::new(head).is(true)]));
    }
    cnf.add_clause([Var::new(0).is(true)]);
    Arc::new(cnf)
}

fn rungs(criterion: &mut Criterion) {
    let (cnf, mut group) = (three_sat(40), criterion.benchmark_group("rung"));
    for rung in Algorithm::RUNGS {
        group.bench_function(rung.name(), |bencher| {
            bencher.iter(|| Run::new(rung).solve(Arc::clone(&cnf), &Limits::none(), &mut ()));
        });
    }
}

fn top_rung_on<S: Store>(criterion: &mut Criterion) {
    let ladder = Ladder::<S>::new(three_sat(80)).with_domains().with_index().with_counts();
    criterion.bench_function(&format!("sat10/{:?}", S::default()), |bencher| {
        bencher.iter(|| Backjumping::new(&ladder).solve(&Limits::none()));
    });
}

/// Building the instance is timed too.
fn sequent_on_horn(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("horn");
    for clauses in [1000, 10_000, 100_000, 1_000_000] {
        let cnf = horn(clauses);
        let solve =
            || Run::new(Algorithm::Sequent).solve(Arc::clone(&cnf), &Limits::none(), &mut ());
        let (_, stats) = solve();
        assert_eq!((stats.splits, stats.propagations), (0, clauses as u64));
        group.throughput(Throughput::Elements(clauses as u64));
        group.bench_function(BenchmarkId::new("sequent", clauses), |bencher| bencher.iter(solve));
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    rungs(&mut criterion);
    top_rung_on::<Lists>(&mut criterion);
    top_rung_on::<Persistent>(&mut criterion);
    top_rung_on::<Versioned>(&mut criterion);
    sequent_on_horn(&mut criterion);
    criterion.final_summary();
}

//! IPASIR, the C interface of incremental SAT solvers. `ipasir.h` has the contract of each call.
//!
//! This file turns pointers into references and closures, and has all the `unsafe`. `guard` keeps
//! panics and misuse from the host, `session` is the state machine, and `listener` runs callbacks.
//!
//! Invariant, which the caller keeps: a `solver` is null, or comes from [`ipasir_init`], has not
//! been released, and is in use by no other thread. So it arrives here as an `Option<&Guard>`. A
//! callback can be called with its `data` for as long as it is set, and returns.

mod guard;
mod listener;
mod numbering;
mod session;

use std::ffi::{c_char, c_int, c_void};

use guard::{Guard, enter};

// SAFETY, of each `no_mangle`: the names are IPASIR's, and a program links one library with them.

/// The name and version of the library.
#[unsafe(no_mangle)]
extern "C" fn ipasir_signature() -> *const c_char {
    concat!("gsolve ", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A new solver.
#[unsafe(no_mangle)]
extern "C" fn ipasir_init() -> Option<Box<Guard>> {
    std::panic::catch_unwind(Box::default).ok()
}

/// Frees `solver`, unless one of its calls is running.
#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_release(solver: *mut Guard) {
    // SAFETY: by the invariant it is null or alive.
    if unsafe { solver.as_ref() }.is_some_and(|guard| guard.is_idle("ipasir_release")) {
        // SAFETY: it is the box of `ipasir_init`, and no running call has a reference to it.
        drop(unsafe { Box::from_raw(solver) });
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_add(solver: Option<&Guard>, literal: i32) {
    guard::feed(solver, "ipasir_add", |session| session.add(literal));
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_assume(solver: Option<&Guard>, literal: i32) {
    guard::feed(solver, "ipasir_assume", |session| session.assume(literal));
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_solve(solver: Option<&Guard>) -> c_int {
    match enter(solver, "ipasir_solve", |session| session.solve()).flatten() {
        Some(true) => 10,
        Some(false) => 20,
        None => 0,
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_val(solver: Option<&Guard>, literal: i32) -> i32 {
    enter(solver, "ipasir_val", |session| session.value(literal)).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_failed(solver: Option<&Guard>, literal: i32) -> c_int {
    enter(solver, "ipasir_failed", |session| session.has_failed(literal)).map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_terminate(
    solver: Option<&Guard>,
    data: *mut c_void,
    terminate: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
) {
    // SAFETY: by the invariant it can be called with `data`.
    let terminate = terminate.map(|terminate| move || unsafe { terminate(data) } != 0);
    enter(solver, "ipasir_set_terminate", |session| {
        session.listener().set_terminate(terminate);
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_learn(
    solver: Option<&Guard>,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<unsafe extern "C" fn(*mut c_void, *mut i32)>,
) {
    let learn = learn.map(|learn| {
        // SAFETY: by the invariant it can be called with `data`, and the clause ends with 0.
        move |clause: &mut [i32]| unsafe { learn(data, clause.as_mut_ptr()) }
    });
    enter(solver, "ipasir_set_learn", |session| {
        session.listener().set_learn(max_length.try_into().unwrap_or(0), learn);
        Ok(())
    });
}

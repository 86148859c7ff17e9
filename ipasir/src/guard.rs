//! What stands between the host and a session. No panic passes it, and no call enters a session
//! that is inside another.
//!
//! Invariant: a session that has panicked, or has missed a literal, never answers again.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::session::{Refusal, Session};

/// What a `void *solver` points to.
#[derive(Default)]
pub(crate) struct Guard {
    session: RefCell<Session>,
    is_spoilt: Cell<bool>,
}

impl Guard {
    /// Is none of its calls running? If one is, this complains of `call`.
    pub(crate) fn is_idle(&self, call: &str) -> bool {
        self.session.try_borrow_mut().map_err(|_| complain(call, "called from a callback")).is_ok()
    }
}

/// The result of `act` on the session, or `None` after a complaint. A spoilt one has had its own.
pub(crate) fn enter<T>(
    guard: Option<&Guard>,
    call: &str,
    act: impl FnOnce(&mut Session) -> Result<T, Refusal>,
) -> Option<T> {
    let guard = guard.ok_or_else(|| complain(call, "the solver is null")).ok()?;
    if guard.is_spoilt.get() || !guard.is_idle(call) {
        return None;
    }
    let result = catch_unwind(AssertUnwindSafe(|| act(&mut guard.session.borrow_mut())));
    let result = result.unwrap_or_else(|_| {
        guard.is_spoilt.set(true);
        Err("internal error")
    });
    result.map_err(|cause| complain(call, cause)).ok().filter(|_| !guard.is_spoilt.get())
}

/// As [`enter`], for a call that states part of the problem. Without that part, an answer could be
/// wrong.
pub(crate) fn feed(
    guard: Option<&Guard>,
    call: &str,
    act: impl FnOnce(&mut Session) -> Result<(), Refusal>,
) {
    if let (None, Some(guard)) = (enter(guard, call, act), guard) {
        guard.is_spoilt.set(true);
    }
}

fn complain(call: &str, cause: &str) {
    let _ = writeln!(io::stderr(), "gsolve: error: {call}: {cause}");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_caught_and_spoils_the_solver() {
        let guard = Guard::default();
        assert_eq!(enter(Some(&guard), "solve", Session::solve), Some(Some(true)));
        assert_eq!(enter::<()>(Some(&guard), "fault", |_| panic!("on purpose")), None);
        assert_eq!(enter(Some(&guard), "solve", Session::solve), None);
        assert!(guard.is_idle("release"));
    }
}

//! When to go back to the root.
//!
//! Saved phases lead the search back to where it was, but by way of the atoms now most active. In
//! focused mode it goes back as soon as the nogoods being learned have more glue than usual. In
//! stable mode the gaps follow Luby's sequence 1, 1, 2, 1, 1, 2, 4, and so on.

/// The conflicts in one unit of Luby's sequence.
const LUBY_UNIT: u64 = 1024;
/// By how much recent glue must pass the usual.
const MARGIN: f64 = 1.1;

/// An exponential moving average. Until its window has filled, it is the plain mean.
#[derive(Debug)]
struct Average {
    value: f64,
    window: u32,
    samples: u32,
}

impl Average {
    fn over(window: u32) -> Self {
        Self { value: 0.0, window, samples: 0 }
    }

    fn add(&mut self, sample: f64) {
        self.samples = self.window.min(self.samples + 1);
        self.value += (sample - self.value) / f64::from(self.samples);
    }
}

#[derive(Debug)]
pub(super) struct Restarts {
    recent_glue: Average,
    usual_glue: Average,
    /// Since the last restart.
    conflicts: u64,
    /// In stable mode, Knuth's pair for Luby's sequence, whose second number is the gap.
    luby: Option<(u64, u64)>,
}

impl Default for Restarts {
    fn default() -> Self {
        let (recent_glue, usual_glue) = (Average::over(33), Average::over(100_000));
        Self { recent_glue, usual_glue, conflicts: 0, luby: None }
    }
}

impl Restarts {
    pub(super) fn set_stable(&mut self, is_stable: bool) {
        self.luby = is_stable.then_some((1, 1));
    }

    pub(super) fn conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        if self.luby.is_none() {
            self.recent_glue.add(glue.into());
            self.usual_glue.add(glue.into());
        }
    }

    #[inline]
    pub(super) fn is_due(&self, gap: u64) -> bool {
        self.conflicts >= gap.max(1)
            && match self.luby {
                Some((_, units)) => self.conflicts >= units * LUBY_UNIT,
                None => self.recent_glue.value > MARGIN * self.usual_glue.value,
            }
    }

    pub(super) fn restarted(&mut self) {
        self.conflicts = 0;
        let next =
            |(u, v): (u64, u64)| if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        self.luby = self.luby.map(next);
    }
}

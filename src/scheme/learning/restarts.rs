//! When to go back to the root: as soon as the nogoods being learned have more glue than usual.
//!
//! Saved phases lead the search back to where it was, but by way of the atoms now most active.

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
}

impl Default for Restarts {
    fn default() -> Self {
        Self { recent_glue: Average::over(33), usual_glue: Average::over(100_000), conflicts: 0 }
    }
}

impl Restarts {
    pub(super) fn conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.recent_glue.add(glue.into());
        self.usual_glue.add(glue.into());
    }

    #[inline]
    pub(super) fn is_due(&self, gap: u64) -> bool {
        self.conflicts >= gap.max(1) && self.recent_glue.value > MARGIN * self.usual_glue.value
    }

    pub(super) fn restarted(&mut self) {
        self.conflicts = 0;
    }
}

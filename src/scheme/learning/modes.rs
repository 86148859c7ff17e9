//! When to switch between focused and stable search.
//!
//! Focused search is better at refuting, and stable search at finding solutions. A focused spell
//! lasts for a growing number of conflicts, and the stable one after it for a share of its ticks.

/// The `n`th focused spell lasts for `n^1.5` times this many conflicts.
const FIRST_SPELL: u64 = 1000;

#[derive(Debug)]
pub(super) struct Modes {
    /// In percent.
    stable_share: u64,
    is_stable: bool,
    focused_spells: u64,
    /// The count at which this spell ends: of ticks if it is stable, and else of conflicts.
    end: u64,
    ticks_at_start: u64,
}

impl Modes {
    pub(super) fn new(stable_share: u64) -> Self {
        Self {
            stable_share,
            is_stable: false,
            focused_spells: 1,
            end: FIRST_SPELL,
            ticks_at_start: 0,
        }
    }

    #[inline]
    pub(super) fn is_stable(&self) -> bool {
        self.is_stable
    }

    /// Switches if it is time to, and says whether it was.
    #[inline]
    pub(super) fn switch(&mut self, conflicts: u64, ticks: u64) -> bool {
        if self.end > if self.is_stable { ticks } else { conflicts } {
            return false;
        }
        self.is_stable = !self.is_stable;
        self.end = if self.is_stable {
            ticks + (ticks - self.ticks_at_start).saturating_mul(self.stable_share) / 100
        } else {
            self.focused_spells += 1;
            conflicts + self.focused_spells * (self.focused_spells * FIRST_SPELL.pow(2)).isqrt()
        };
        self.ticks_at_start = ticks;
        true
    }
}

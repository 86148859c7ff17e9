//! When to switch between focused and stable search.
//!
//! Focused search is better at refuting, and stable search at finding solutions. A focused spell
//! lasts for a growing number of conflicts, and the stable one after it for as many ticks.

/// The `n`th focused spell lasts for `n^1.5` times this many conflicts.
const FIRST_SPELL: u64 = 1000;

#[derive(Debug)]
pub(super) struct Modes {
    is_stable: bool,
    focused_spells: u64,
    /// The count at which this spell ends: of ticks if it is stable, and else of conflicts.
    end: u64,
    ticks_at_start: u64,
}

impl Default for Modes {
    fn default() -> Self {
        Self { is_stable: false, focused_spells: 1, end: FIRST_SPELL, ticks_at_start: 0 }
    }
}

impl Modes {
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
            ticks + (ticks - self.ticks_at_start)
        } else {
            self.focused_spells += 1;
            conflicts + self.focused_spells * (self.focused_spells * FIRST_SPELL.pow(2)).isqrt()
        };
        self.ticks_at_start = ticks;
        true
    }
}

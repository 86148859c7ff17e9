//! An unbounded array with value semantics: a handle on one version of a shared [`History`].
//!
//! A value may hold a handle on the very history that stores it, so its `clone` or `drop` may call
//! back in. Two rules keep every borrow from failing:
//! - No foreign code runs under a mutable borrow. Old values are dropped after it has ended.
//! - A value is cloned under a shared borrow, so whatever wants a mutable one has a way to do
//!   without: a read searches the deltas, a write moves to a history of its own, and a release
//!   waits for the next edit.

use std::cell::RefCell;
use std::iter;
use std::rc::Rc;

use super::history::{History, Version};

/// Every slot starts as `T::default()`, which must not call back in.
#[derive(Clone)]
pub(super) struct Array<T: Default> {
    shared: Rc<Shared<T>>,
    version: Version,
    /// Its reference count is the number of handles on `version`.
    holders: Rc<()>,
}

struct Shared<T> {
    history: RefCell<History<T>>,
    /// Versions that lost their last handle, and that the history has yet to hear of.
    abandoned: RefCell<Vec<Version>>,
}

impl<T: Default> Shared<T> {
    /// Brings the history up to date and applies `change`; `None` if a value is being read.
    fn edit<R>(&self, change: impl FnOnce(&mut History<T>) -> R) -> Option<R> {
        let mut history = self.history.try_borrow_mut().ok()?;
        self.abandoned.borrow_mut().drain(..).for_each(|version| history.release(version));
        let result = change(&mut history);
        let garbage = history.take_garbage();
        drop(history);
        drop(garbage);
        Some(result)
    }
}

impl<T: Clone + Default> Array<T> {
    fn new(slots: Vec<T>) -> Self {
        let shared = Shared { history: History::new(slots).into(), abandoned: RefCell::default() };
        Self { shared: Rc::new(shared), version: Version::default(), holders: Rc::new(()) }
    }

    /// An index from which all slots have the default value.
    pub(super) fn extent(&self) -> usize {
        self.shared.history.borrow().slots().len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> T {
        self.view(index, T::clone)
    }

    /// Applies `look` to a slot, or gives the default if no version has reached that far.
    #[inline]
    pub(super) fn view<R: Default>(&self, index: usize, look: impl FnOnce(&T) -> R) -> R {
        let history = self.shared.history.borrow();
        if history.current() == self.version {
            return history.slots().get(index).map_or_else(R::default, look);
        }
        drop(history);
        self.view_displaced(index, look)
    }

    #[cold]
    fn view_displaced<R: Default>(&self, index: usize, look: impl FnOnce(&T) -> R) -> R {
        self.shared.edit(|history| history.make_current(self.version));
        self.shared.history.borrow().look_up(self.version, index).map_or_else(R::default, look)
    }

    /// The slots at `indices`, read as they are asked for. If another version takes the array
    /// meanwhile, the rest are copied at once, so that the two do not take turns at every step.
    pub(super) fn get_each(
        &self,
        mut indices: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = T> {
        let (mut has_begun, mut copied) = (false, None::<std::vec::IntoIter<T>>);
        iter::from_fn(move || {
            let mut unread = indices.by_ref().map(|index| self.get(index));
            if has_begun && copied.is_none() && !self.is_current() {
                copied = Some(Vec::from_iter(&mut unread).into_iter());
            }
            has_begun = true;
            copied.as_mut().map_or_else(|| unread.next(), Iterator::next)
        })
    }

    #[inline]
    fn is_current(&self) -> bool {
        self.shared.history.borrow().current() == self.version
    }

    #[inline]
    pub(super) fn set(&mut self, index: usize, value: T) {
        let old = loop {
            if !self.has_twin()
                && let Ok(mut history) = self.shared.history.try_borrow_mut()
                && history.is_writable(self.version)
            {
                break history.write(index, value);
            }
            self.make_writable();
        };
        drop(old);
    }

    #[cold]
    fn make_writable(&mut self) {
        match self.shared.edit(|history| history.make_writable(self.version, self.has_twin())) {
            Some(version) if version == self.version => {}
            Some(version) => {
                *self = Self { shared: Rc::clone(&self.shared), version, holders: Rc::new(()) };
            }
            None => *self = Self::new((0..self.extent()).map(|index| self.get(index)).collect()),
        }
    }
}

impl<T: Default> Array<T> {
    /// Whether another handle is on the same version.
    #[inline]
    fn has_twin(&self) -> bool {
        Rc::strong_count(&self.holders) > 1
    }
}

impl<T: Clone + Default> Default for Array<T> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<T: Default> Drop for Array<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.has_twin() && self.shared.edit(|history| history.release(self.version)).is_none() {
            self.shared.abandoned.borrow_mut().push(self.version);
        }
    }
}

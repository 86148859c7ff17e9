//! A singly linked list whose versions share their tails.
//!
//! An edit copies the cells before it that another list can reach, and changes the rest in place.

use std::iter;
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct List<T>(Option<Rc<Cons<T>>>);

#[derive(Clone)]
struct Cons<T> {
    head: T,
    tail: List<T>,
}

impl<T: Clone> List<T> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        iter::successors(self.0.as_deref(), |cons| cons.tail.0.as_deref()).map(|cons| &cons.head)
    }

    pub(super) fn push_front(&mut self, head: T) {
        let tail = Self(self.0.take());
        self.0 = Some(Rc::new(Cons { head, tail }));
    }

    /// The first item that is `wanted`, in a cell that no other list can reach.
    pub(super) fn find_mut(&mut self, wanted: impl FnMut(&T) -> bool) -> Option<&mut T> {
        let cons = self.suffix_from(wanted)?.0.as_mut()?;
        Some(&mut Rc::make_mut(cons).head)
    }

    /// Removes the first item that is `wanted`, and says whether there was one.
    pub(super) fn remove(&mut self, wanted: impl FnMut(&T) -> bool) -> bool {
        let Some(suffix) = self.suffix_from(wanted) else { return false };
        suffix.0 = suffix.0.take().and_then(|cons| cons.tail.0.clone());
        true
    }

    /// The link to the first item that is `wanted`. It looks before it copies, so that a miss
    /// leaves all sharing as it was.
    fn suffix_from(&mut self, wanted: impl FnMut(&T) -> bool) -> Option<&mut Self> {
        let position = self.iter().position(wanted)?;
        (0..position).try_fold(self, |list, _| Some(&mut Rc::make_mut(list.0.as_mut()?).tail))
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// The last item comes first.
impl<T: Clone> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::default();
        items.into_iter().for_each(|item| list.push_front(item));
        list
    }
}

/// The drop that the compiler writes would take a stack frame per cell.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some(mut cons) = self.0.take().and_then(Rc::into_inner) {
            self.0 = cons.tail.0.take();
        }
    }
}

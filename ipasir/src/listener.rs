//! The host's callbacks, as an observer of the learning scheme.

use global_search::scheme::{Cancel, TrailEvent, TrailObserver};

use crate::numbering::Numbering;

type Learn = dyn FnMut(&mut [i32]);

#[derive(Default)]
pub(crate) struct Listener {
    pub(crate) numbering: Numbering,
    terminate: Option<Box<dyn FnMut() -> bool>>,
    learn: Option<Box<Learn>>,
    max_length: usize,
    /// The switch of the search that is running. Between searches no callback is called.
    search: Option<Cancel>,
    clause: Vec<i32>,
}

impl Listener {
    pub(crate) fn set_terminate(&mut self, terminate: Option<impl FnMut() -> bool + 'static>) {
        self.terminate = terminate.map(|terminate| Box::new(terminate) as _);
    }

    /// `learn` gets each clause with a 0 after it.
    pub(crate) fn set_learn(
        &mut self,
        max_length: usize,
        learn: Option<impl FnMut(&mut [i32]) + 'static>,
    ) {
        (self.max_length, self.learn) = (max_length, learn.map(|learn| Box::new(learn) as _));
    }

    /// The switch for a search that is about to start.
    pub(crate) fn start(&mut self) -> Cancel {
        let cancel = self.search.insert(Cancel::new()).clone();
        self.poll();
        cancel
    }

    pub(crate) fn finish(&mut self) {
        self.search = None;
    }

    fn poll(&mut self) {
        if let (Some(cancel), Some(terminate)) = (&self.search, &mut self.terminate)
            && terminate()
        {
            cancel.cancel();
        }
    }
}

impl TrailObserver for Listener {
    #[inline]
    fn observe(&mut self, event: &TrailEvent<'_>) {
        match event {
            TrailEvent::Progress(_) => self.poll(),
            TrailEvent::Derived { nogood, .. } if (1..=self.max_length).contains(&nogood.len()) => {
                if let (Some(_), Some(learn)) = (&self.search, &mut self.learn) {
                    self.clause.clear();
                    self.clause.extend(nogood.iter().map(|&fact| self.numbering.outward(!fact)));
                    self.clause.push(0);
                    learn(&mut self.clause);
                }
            }
            _ => {}
        }
    }
}

//! The tables, plots and pages of `gsolve compare` and `gsolve ablate`, and the [`evidence`].
//!
//! This module is the program's, and not a stable interface.
//!
//! Nothing here runs a solver. The program fills a [`Comparison`] or an [`Ablation`] with
//! measurements. Either is a [`Report`], which becomes JSON as it stands, or a [`Document`] and
//! from that a terminal's text or a page.

mod ablation;
mod comparison;
mod document;
pub mod evidence;
mod measurement;
mod page;
mod plot;
pub mod scheduling;
mod setups;
mod techniques;
mod terminal;
mod text;
mod trace;
mod tree;
mod tree_svg;
mod trial;

use serde::Serialize;

pub use ablation::{Ablation, prefixes};
pub use comparison::Comparison;
pub use document::Document;
pub use measurement::{Answer, Measurement, Settings};
pub use setups::setups;
pub use techniques::{switch_off, techniques};
pub use text::printable;
pub use trace::Trace;
pub use trial::{Method, Trial};

/// Measurements, of which any may be missing.
pub trait Report: Serialize {
    /// Takes note that no more will come.
    fn close(&mut self, interrupted: bool);

    /// The report as people read it.
    fn document(&self) -> Document;

    /// The report as programs read it. `docs/compare.md` lists the fields.
    fn json(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<R> {
            version: u32,
            #[serde(flatten)]
            report: R,
        }
        let versioned = Versioned { version: 1, report: self };
        serde_json::to_string_pretty(&versioned).expect("every key is a string") + "\n"
    }
}

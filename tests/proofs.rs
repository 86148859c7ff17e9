//! The proofs that the solvers write, against the checker.

mod common;

use std::io::{self, Cursor, Write};

use common::{config, pigeonhole, sample, small_cnf, three_sat};
use global_search::input::Source;
use global_search::sat::check::check;
use global_search::sat::{Cdcl, Cnf, Dpll, ProofFormat, ProofWriter, TreeProof};
use global_search::scheme::{DepthFirst, Learning, LearningOptions, Limits, Outcome};
use proptest::prelude::*;

const FORMATS: [ProofFormat; 2] = [ProofFormat::Drat, ProofFormat::Lrat];

/// Whether the formula was found unsatisfiable, and the proof.
fn by_cdcl<W: Write>(cnf: &Cnf, format: ProofFormat, out: W) -> (bool, io::Result<W>) {
    let proof = ProofWriter::new(cnf, format, out);
    let mut search = Learning::observed(Cdcl::new(cnf.clone()), LearningOptions::default(), proof);
    (search.solve(&Limits::none()) == Outcome::NoSolution, search.into_parts().1.finish())
}

fn by_dpll<W: Write>(cnf: &Cnf, format: ProofFormat, out: W) -> (bool, io::Result<W>) {
    let dpll = Dpll::new(cnf.clone());
    let mut search = DepthFirst::observed(&dpll, TreeProof::new(cnf, format, out));
    (search.solve(&Limits::none()) == Outcome::NoSolution, search.into_observer().finish())
}

fn verdict(cnf: &Cnf, format: ProofFormat, proof: Vec<u8>) -> Result<(), String> {
    let source = Source::new("proof", Cursor::new(proof)).unwrap();
    check(cnf, source, Some(format)).map(drop).map_err(|error| error.to_string())
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_proof_holds_exactly_if_the_answer_is_unsatisfiable(
        cnf in prop_oneof![small_cnf(4), small_cnf(9), three_sat(20, 5.0)],
    ) {
        for (format, solve) in itertools::iproduct!(FORMATS, [by_cdcl, by_dpll]) {
            let (unsatisfiable, proof) = solve(&cnf, format, Vec::new());
            let verdict = verdict(&cnf, format, proof.unwrap());
            prop_assert_eq!(verdict.is_ok(), unsatisfiable, "{}: {:?}", format, verdict);
        }
    }
}

#[test]
fn the_proof_of_a_long_search_has_deletions_and_holds() {
    for (cnf, format) in itertools::iproduct!([pigeonhole(7), sample(three_sat(180, 4.6))], FORMATS)
    {
        let (unsatisfiable, proof) = by_cdcl(&cnf, format, Vec::new());
        let proof = proof.unwrap();
        assert!(unsatisfiable && proof.iter().filter(|&&byte| byte == b'd').count() > 500);
        assert_eq!(verdict(&cnf, format, proof), Ok(()));
    }
}

/// A disk that refuses its second write, and then has room again.
#[derive(Default)]
struct FlakyDisk {
    bytes: Vec<u8>,
    writes: usize,
}

impl Write for FlakyDisk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writes += 1;
        if self.writes == 2 {
            Err(io::ErrorKind::StorageFull.into())
        } else {
            self.bytes.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failed_write_is_reported_and_the_proof_goes_no_further() {
    for format in FORMATS {
        let (cnf, mut disk) = (pigeonhole(7), FlakyDisk::default());
        let error = by_cdcl(&cnf, format, &mut disk).1.err().unwrap();
        assert_eq!((error.kind(), disk.writes), (io::ErrorKind::StorageFull, 2));
        assert!(verdict(&cnf, format, disk.bytes).is_err());
    }
}

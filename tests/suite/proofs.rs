//! The proofs that the solvers write, against the checker.

use std::io::{self, Cursor, Write};

use crate::common::{config, pigeonhole, sample, small_cnf, three_sat};
use global_search::input::Source;
use global_search::sat::check::check;
use global_search::sat::{Algorithm, Cnf, ProofFormat, Run};
use global_search::scheme::{Limits, Outcome};
use proptest::prelude::*;

const FORMATS: [ProofFormat; 2] = [ProofFormat::Drat, ProofFormat::Lrat];

/// Solves `cnf` with a proof to `out`, and says whether it was unsatisfiable.
fn prove(
    algorithm: Algorithm,
    cnf: &Cnf,
    format: ProofFormat,
    out: &mut (dyn Write + Send),
) -> io::Result<bool> {
    let proved = Run::new(algorithm).prove(cnf.clone(), &Limits::none(), &mut (), (format, out));
    Ok(proved?.0 == Outcome::NoSolution)
}

fn verdict(cnf: &Cnf, format: ProofFormat, proof: Vec<u8>) -> Result<(), String> {
    let source = Source::new("proof", Cursor::new(proof)).unwrap();
    check(cnf, source, Some(format)).map(drop).map_err(|error| error.to_string())
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_proof_holds_exactly_if_the_answer_is_unsatisfiable(
        cnf in prop_oneof![small_cnf(4), small_cnf(9), three_sat(12, 5.0)],
    ) {
        for (format, &algorithm) in itertools::iproduct!(FORMATS, Algorithm::ALL) {
            let mut proof = Vec::new();
            let unsatisfiable = prove(algorithm, &cnf, format, &mut proof).unwrap();
            let verdict = verdict(&cnf, format, proof);
            prop_assert_eq!(verdict.is_ok(), unsatisfiable, "{} {}: {:?}", algorithm, format, verdict);
        }
    }
}

#[test]
fn the_proof_of_a_long_search_has_deletions_and_holds() {
    for (cnf, format) in itertools::iproduct!([pigeonhole(7), sample(three_sat(180, 4.6))], FORMATS)
    {
        let mut proof = Vec::new();
        let unsatisfiable = prove(Algorithm::Cdcl, &cnf, format, &mut proof).unwrap();
        assert!(unsatisfiable && proof.iter().filter(|&&byte| byte == b'd').count() > 500);
        assert_eq!(verdict(&cnf, format, proof), Ok(()));
    }
}

#[test]
fn the_proof_of_a_search_with_many_jumps_holds() {
    for format in FORMATS {
        let (cnf, mut proof) = (sample(three_sat(70, 5.0)), Vec::new());
        assert!(prove(Algorithm::Cdb, &cnf, format, &mut proof).unwrap());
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
        let error = prove(Algorithm::Cdcl, &cnf, format, &mut disk).unwrap_err();
        assert_eq!((error.kind(), disk.writes), (io::ErrorKind::StorageFull, 2));
        assert!(verdict(&cnf, format, disk.bytes).is_err());
    }
}

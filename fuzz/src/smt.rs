//! SMT-LIB and Alethe. Scripts are solved too, under small limits.

use std::io;

use global_search::scheme::Limits;
use global_search::smt::script::{self, Host};
use global_search::smt::{Options, Passes, Proofs, check};

use crate::{problem_and_proof, small_limits, source};

struct Client(Vec<String>);

impl Host for Client {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        // An error quotes the script only after a backtick.
        let own_words = text.split('`').next().unwrap_or_default();
        assert!(!(text.starts_with("(error") && own_words.contains("internal error")), "{text}");
        self.0.reply(text)
    }

    fn limits(&mut self) -> Limits {
        small_limits()
    }
}

fn replies(bytes: &[u8], options: Options) -> Option<Vec<String>> {
    let mut client = Client(Vec::new());
    script::run(source(bytes)?, options, &mut client).unwrap();
    Some(client.0)
}

/// No reply is an internal error, and other options do not give the opposite answer.
pub(crate) fn script(bytes: &[u8]) -> Option<()> {
    let mut options = Options::default();
    let first = replies(bytes, options)?;
    first.iter().find(|reply| *reply == "unsat")?;
    (options.passes, options.relevancy) = (Passes::NONE, bytes.len() % 2 == 0);
    options.proofs = Proofs::AfterPasses;
    for (first, second) in first.iter().zip(replies(bytes, options)?) {
        let pair = (first.as_str(), second.as_str());
        assert!(!matches!(pair, ("sat", "unsat") | ("unsat", "sat")), "the answers differ");
    }
    Some(())
}

/// No proof is accepted for a check that has a model.
pub(crate) fn proof(bytes: &[u8]) -> Option<()> {
    let (problem, proof) = problem_and_proof(bytes)?;
    let verified = check::check(source(problem)?, source(proof)?).ok()?;
    let mut answers = replies(problem, Options::default())?;
    answers.retain(|reply| ["sat", "unsat", "unknown"].contains(&reply.as_str()));
    if answers.len() as u64 == verified.checks {
        let has_model = |&check: &u64| answers[check as usize - 1] == "sat";
        assert!(!verified.refuted.iter().any(has_model), "a false proof was accepted");
    }
    Some(())
}

//! A proof as Alethe text: a line for each step, and each shared term named where it first stands.

use std::fmt::{self, Write};

use itertools::Itertools;

use super::shared::{Dialect, Writer};
use crate::smt::{Proof, Term};

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.steps();
        let roots = steps.iter().flat_map(|step| step.clause.iter().chain(&step.arguments));
        let mut writer = self.writer(&roots.copied().collect_vec(), Dialect::Alethe);
        let (mut line, mut digits) = (String::new(), itoa::Buffer::new());
        for (place, step) in steps.iter().enumerate() {
            let mut list = |line: &mut String, opening: &str, terms: &[Term]| {
                line.push_str(opening);
                for &term in terms {
                    line.extend((!line.ends_with('(')).then_some(' '));
                    writer.write(term, line);
                }
                line.push(')');
            };
            line.clear();
            if step.rule == "assume" {
                list(&mut line, &format!("(assume t{place}"), &step.clause);
            } else {
                line.extend(["(step t", digits.format(place)]);
                list(&mut line, " (cl", &step.clause);
                line.extend([" :rule ", step.rule]);
                for (index, &premise) in step.premises.iter().enumerate() {
                    line.extend([
                        if index == 0 { " :premises (t" } else { " t" },
                        digits.format(premise),
                    ]);
                }
                line.extend((!step.premises.is_empty()).then_some(')'));
                if !step.arguments.is_empty() {
                    list(&mut line, " :args (", &step.arguments);
                }
                line.push(')');
            }
            f.write_str(&line)?;
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl Proof {
    /// A writer for `roots` that spells out what the solver's own symbols stand for.
    pub(crate) fn writer(&self, roots: &[Term], dialect: Dialect) -> Writer<'_> {
        let mut writer = Writer::new(self.terms(), roots, dialect);
        self.witnesses.iter().for_each(|&(constant, term)| writer.alias(constant, term));
        self.by_zero.iter().for_each(|&(op, function)| writer.alias_by_zero(function, op));
        writer
    }
}

//! Changes that end conflicts, and the transformations of one rule.

use crate::document::inputs::{Inputs, Same};
use crate::document::query::{Query, Work, append};
use crate::explain::Evidence;
use crate::fix::{self, Cure, Mending, Policy, Remainder};
use crate::grammar::RuleId;
use crate::table::{ConflictId, Table};

/// One patch for the whole grammar.
#[derive(PartialEq)]
pub struct Mend {
    table: Same<Table>,
    policy: Policy,
}

impl Query for Mend {
    type Options = Policy;
    type Output = Mending;

    fn new(inputs: &Inputs, &policy: &Policy) -> Option<Self> {
        Some(Self { table: Same::of(inputs.table_in_use()?), policy })
    }

    fn run(&self, work: &Work<Mending>) {
        work.send(fix::mend(&self.table, self.policy, work.limits, work.progress));
    }
}

#[derive(Clone, PartialEq)]
pub struct FixOptions {
    pub conflicts: Vec<ConflictId>,
    pub evidence: Option<Evidence>,
}

/// The cures for one cause, to choose from.
#[derive(PartialEq)]
pub struct Fixes {
    table: Same<Table>,
    options: FixOptions,
}

#[derive(Default)]
pub struct FixesSoFar {
    pub cures: Vec<Cure>,
    /// It comes last, and only if no cure is safe.
    pub remainder: Option<Remainder>,
}

impl Query for Fixes {
    type Options = FixOptions;
    type Output = FixesSoFar;

    fn new(inputs: &Inputs, options: &FixOptions) -> Option<Self> {
        Some(Self { table: Same::of(inputs.table_in_use()?), options: options.clone() })
    }

    fn run(&self, work: &Work<FixesSoFar>) {
        let FixOptions { conflicts, evidence } = &self.options;
        let mut send = |cure| work.send(FixesSoFar { cures: vec![cure], remainder: None });
        let remainder = fix::alternatives(
            &self.table,
            conflicts,
            evidence.as_ref(),
            work.limits,
            work.progress,
            &mut send,
        );
        work.send(FixesSoFar { cures: Vec::new(), remainder });
    }

    fn merge(&self, earlier: Option<FixesSoFar>, part: FixesSoFar) -> FixesSoFar {
        FixesSoFar { cures: append(earlier.map(|earlier| earlier.cures), part.cures), ..part }
    }
}

#[derive(PartialEq)]
pub struct Transformations {
    table: Same<Table>,
    rule: RuleId,
}

impl Query for Transformations {
    type Options = RuleId;
    type Output = Vec<Cure>;

    fn new(inputs: &Inputs, &rule: &RuleId) -> Option<Self> {
        Some(Self { table: Same::of(inputs.table()?), rule })
    }

    fn run(&self, work: &Work<Vec<Cure>>) {
        fix::offers(&self.table, self.rule, work.limits, work.progress, &mut |cure| work.send(vec![cure]));
        work.send(Vec::new());
    }

    fn merge(&self, earlier: Option<Vec<Cure>>, part: Vec<Cure>) -> Vec<Cure> {
        append(earlier, part)
    }
}

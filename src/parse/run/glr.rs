//! What a run keeps of a GLR parse, beside its steps.

use std::collections::BTreeSet;
use std::ops::Range;

use smallvec::SmallVec;

use crate::base::IndexVec;
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};
use crate::parse::events::{DecisionId, StackNumber};
use crate::table::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stack {
    pub(crate) number: StackNumber,
    pub(crate) top: NodeId,
}

/// What one step did to one stack.
#[derive(Clone, Copy, Debug)]
pub(in crate::parse) struct StackMove {
    pub(in crate::parse) number: StackNumber,
    /// `None` if the stack died or joined another.
    pub(in crate::parse) new_top: Option<NodeId>,
}

/// All that the stacks do with one lookahead.
#[derive(Debug, Default)]
pub(in crate::parse) struct Round {
    /// If all the stacks die, these reach through the step that meets the error.
    pub(in crate::parse) steps: Range<usize>,
    /// The stacks before the first of the steps.
    pub(in crate::parse) stacks: SmallVec<[Stack; 2]>,
    /// In the round of the first split, the one stack as it was when the lookahead came up.
    pub(in crate::parse) top_before_reductions: Option<NodeId>,
    /// For each step, as long as there are stacks.
    pub(in crate::parse) moves: Vec<StackMove>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Settlement {
    /// One reading has the highest `%dprec` or `prec.dynamic`.
    Preferred,
    /// The readings with the highest `%dprec`, or with none, have the same `%merge`.
    Merged,
    /// Bison's parser fails with "syntax is ambiguous".
    Ambiguous,
    /// Several readings have the same `prec.dynamic`. tree-sitter takes one, and it is not known which.
    Tied,
}

/// What became of a nonterminal that had several readings of the same tokens.
#[derive(Debug)]
pub(crate) struct Decision {
    pub(crate) settlement: Settlement,
    pub(in crate::parse) step: usize,
    /// The root of each reading that is left. The parse goes on with the first. In an ambiguity, the first
    /// two are those that Bison's parser cannot choose between.
    pub(crate) trees: SmallVec<[NodeId; 2]>,
    /// The rules of the readings that lost by their `%dprec`.
    pub(crate) losers: SmallVec<[RuleId; 2]>,
}

#[derive(Debug, Default)]
pub(crate) struct GlrRecord {
    /// In the order in which they are made. Those inside the readings of an ambiguity are left out.
    pub(crate) decisions: IndexVec<DecisionId, Decision>,
    pub(crate) split_count: usize,
    /// The most stacks that took one token.
    pub(crate) most_stacks: usize,
    /// The first position in the input at which the stacks need more room than Bison's parser has by default.
    pub(crate) overflow: Option<usize>,
    pub(crate) abandonment: Option<Abandonment>,
    /// The rules with a `%?{ }` that were reduced as if it held.
    pub(crate) predicates: BTreeSet<RuleId>,
    /// In order. A run that keeps no steps has only the rounds that end in an error.
    pub(in crate::parse) rounds: Vec<Round>,
}

impl GlrRecord {
    pub(crate) fn decisions_by(&self, settlement: Settlement) -> impl Iterator<Item = &Decision> + Clone {
        self.decisions.iter().filter(move |decision| decision.settlement == settlement)
    }

    /// Whether Bison's parser fails, or may not end, for another reason than a syntax error.
    pub(crate) fn has_fault(&self) -> bool {
        self.first_fault().is_some()
    }

    pub(crate) fn first_ambiguity(&self) -> Option<&Decision> {
        self.decisions_by(Settlement::Ambiguous).next()
    }

    /// The step of the first ambiguity, or else that at which the stacks were given up.
    pub(crate) fn first_fault(&self) -> Option<usize> {
        self.first_ambiguity()
            .map(|decision| decision.step)
            .or(self.abandonment.as_ref().map(|abandonment| abandonment.step))
    }

    /// `None` unless the stack is split at that step.
    pub(in crate::parse) fn round_of(&self, step: usize) -> Option<&Round> {
        let round = self.rounds.get(self.rounds.partition_point(|round| round.steps.end <= step))?;
        round.steps.contains(&step).then_some(round)
    }
}

/// Why the stacks of a GLR parse were no longer followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AbandonReason {
    /// A stack reduces for ever, by this rule among others.
    Loop(RuleId),
    /// A reading of the nonterminal has the same node for a descendant.
    Cycle(Nonterminal),
    TooMuchWork,
}

impl AbandonReason {
    pub(crate) fn text(self, grammar: &Grammar) -> String {
        match self {
            Self::Loop(rule) => format!(
                "the stacks would go on reducing by {} for ever without reading a token, and so would Bison's",
                grammar.rule_text(rule)
            ),
            Self::Cycle(nonterminal) => format!(
                "`{}` derives itself here, which Bison's GLR parser cannot be relied on to handle",
                grammar.name(nonterminal)
            ),
            Self::TooMuchWork => "the stacks take more work than lrdbg spends on them".into(),
        }
    }
}

/// Where and why the stacks were no longer followed.
#[derive(Debug)]
pub(crate) struct Abandonment {
    pub(crate) reason: AbandonReason,
    pub(in crate::parse) step: usize,
    /// The position of the lookahead.
    pub(crate) at: usize,
    /// How many trees the table gives the whole input, if that is known.
    pub(crate) tree_count: Option<usize>,
    /// If it gives none, the tokens that could stand in place of the one that no stack takes.
    pub(in crate::parse) expected: Vec<Terminal>,
}

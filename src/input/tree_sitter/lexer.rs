//! The grammar's tokens as a lexer like any other, with a rule for each.

use std::sync::{Arc, OnceLock};

use super::automaton::Automaton;
use super::context::Context;
use super::cut::Cut;
use crate::base::{Diagnostic, Index, IndexVec, Span, WarningKind};
use crate::grammar::{Directives, Grammar, TokenRuleId};
use crate::input::digest::{Digest, Digests, TokenNames};
use crate::input::lexer::{Lexer, LexerRuleId, RuleResults};
use crate::input::token_list::TokenList;
use crate::table::Table;

#[derive(Debug)]
pub(in crate::input) struct TreeSitterLexer {
    /// The separators come after the tokens.
    pub(in crate::input) lexer: Arc<Lexer>,
    directives: Arc<Directives>,
    /// It is built when the first text is cut.
    automaton: OnceLock<Result<Automaton, Span>>,
}

impl TreeSitterLexer {
    pub(in crate::input) fn of(grammar: &Grammar) -> Option<Self> {
        let directives = grammar.directives.clone()?;
        let tokens = directives.tokens.iter().map(|rule| (rule.span, rule.regex.as_deref()));
        let separators = directives.separators.iter().map(|regex| (Span::default(), Some(regex.as_str())));
        let lexer = Arc::new(Lexer::led_by_parser(grammar.source.clone(), tokens.chain(separators)));
        Some(Self { lexer, directives, automaton: OnceLock::new() })
    }

    fn automaton(&self) -> &Result<Automaton, Span> {
        self.automaton.get_or_init(|| Automaton::new(&self.directives))
    }

    /// It fails with a warning if some pattern cannot be followed.
    pub(in crate::input) fn tokenize(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        text: &str,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        let automaton = self.automaton().as_ref().map_err(|&span| {
            let source = &self.lexer.source;
            let message =
                format!("lrdbg cannot follow the token at {}", source.line_words(&[source.line(span)]));
            let help =
                "so it cuts this input by the names of the tokens; with --tokens you can name them exactly";
            Diagnostic::warning(WarningKind::NotFollowed, Span::at(0), message).help(help)
        })?;
        Cut::new(grammar, &self.directives, automaton, text).run(table.map(Context::new), tokens)
    }

    /// Whether a rule matches all of a text.
    pub(in crate::input) fn takes_alone(&self, rule: LexerRuleId, text: &str) -> bool {
        let (Ok(automaton), directives) = (self.automaton(), &*self.directives) else { return false };
        if rule.index() < directives.tokens.len() {
            return automaton.end_of(directives, TokenRuleId::new(rule.index()), text, 0) == Some(text.len());
        }
        automaton.are_separators(directives, text)
    }

    pub(in crate::input) fn results(&self, grammar: &Grammar) -> IndexVec<LexerRuleId, RuleResults> {
        let mut all = IndexVec::filled(RuleResults::default(), self.lexer.rules.len());
        for (rule, token) in all.indices().zip(self.directives.tokens.iter()) {
            if token.terminal.is_some() {
                all[rule].add_named(&token.name, grammar.find_terminal(&token.name));
            }
        }
        all
    }

    pub(in crate::input) fn digests(&self, names: TokenNames) -> Digests {
        let (directives, results) = (&*self.directives, self.results(names.grammar));
        let digest = |rule: LexerRuleId| {
            let token = directives.tokens.get(rule.index());
            let facts = token
                .map(|own| (&own.inner_ranks, own.rank, own.is_immediate, own.is_external, own.is_extra));
            Digest::of((facts, names.of(&results[rule].tokens)))
        };
        let actions: IndexVec<_, _> = results.indices().map(digest).collect();
        // The rules and their precedence decide which tokens are looked for.
        let rules = names.grammar.useful_rules().map(|(id, rule)| {
            (names.grammar.rule_text(id), rule.marks.as_ref().map(|marks| &marks.positions))
        });
        Digests {
            parser_code: Digest::of((Vec::from_iter(rules), &directives.orders)),
            shared: Digest::of((Vec::from_iter(actions.iter()), directives.word, &directives.reserved)),
            uses_outside_code: directives.tokens.iter().any(|token| token.is_external),
            ..Digests::of_actions(actions)
        }
    }
}

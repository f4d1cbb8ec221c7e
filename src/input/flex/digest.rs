//! The digests of a flex file's actions and options.

use std::collections::BTreeSet;

use super::lexer::{Action, FlexLexer, quoted_token};
use super::parser_code::{self, tokens_reached};
use super::pattern::Split;
use crate::base::IndexVec;
use crate::input::digest::{Digest, Digests, PlainAction, TokenNames};
use crate::input::evaluator::CodeDigester;
use crate::input::lexer::LexerRuleId;
use crate::syntax::code::{Language, Outline};

impl FlexLexer {
    pub(in crate::input) fn digests(&self, names: TokenNames) -> Digests {
        let mut code = CodeDigester::new(&self.program, names);
        let hooks = &self.hooks;
        let hooks = [hooks.first_call, hooks.each_call, hooks.each_match, hooks.after_action, hooks.at_end]
            .map(|hook| {
                hook.filter(|&hook| !self.program.does_nothing(hook)).map(|hook| code.of_action(hook))
            });
        let has_hooks = hooks.iter().any(Option::is_some);

        let (mut actions, mut plain) = (IndexVec::<LexerRuleId, Digest>::default(), IndexVec::default());
        let (mut works_out_tokens, mut works_out_names) = (false, false);
        for (rule, results) in self.results(names.grammar).enumerated() {
            let (action, plain_action) = match self.actions[rule] {
                Action::Code(action) if !self.program.does_nothing(action) => {
                    (Some(code.of_action(action)), code.plain(action))
                }
                Action::Nothing | Action::Code(_) => (None, None),
                Action::Named(name) => {
                    let token = quoted_token(self.lexer.source.slice(name), names.grammar);
                    (Some(Digest::of(token.map(|token| names.names[token]))), token.map(PlainAction::Returns))
                }
            };
            works_out_tokens |= results.may_return_others;
            works_out_names |= results.may_return_others && plain_action.is_none();
            // Where a token ends within its match is up to the pattern.
            let is_whole_match = matches!(self.splits[rule], Split::TailOf(0));
            plain.push(if is_whole_match && !has_hooks { plain_action } else { None });
            let pattern = if is_whole_match { None } else { self.lexer.rules[rule].pattern.as_ref() };
            let pattern = pattern.map(|pattern| (&pattern.regex, &pattern.token_regex));
            actions.push(Digest::of((action, names.of(&results.tokens), pattern)));
        }
        let at_end: Vec<_> = self.rules_at_end.iter().map(|rule| rule.map(|rule| actions[rule])).collect();
        code.uses_token_order |= works_out_names;
        let definitions = code.of_definitions();
        let characters = works_out_tokens.then(|| names.renamed(|name| name.starts_with('\'')));
        let text = code.has_unread_code.then(|| (&self.lexer.source.text, names.renamed(|_| true)));
        let options = (self.has_default_rule, self.copies_text);
        Digests {
            actions,
            shared: Digest::of((hooks, at_end, definitions, characters, text, options, self.reading_code())),
            uses_outside_code: code.uses_outside_code,
            parser_code: parser_code::digest(names.grammar, &code),
            outside_tokens: (works_out_names && code.uses_outside_code)
                .then(|| Digest::of(BTreeSet::from_iter(names.named()))),
            follows_automaton: !code.has_reject,
            plain,
            plain_default: (!self.has_default_rule).then_some(PlainAction::Fails),
            characters: code.characters(),
        }
    }

    /// `YY_INPUT` and what it calls. lrdbg does not run that, but it may change the text before any rule sees it.
    fn reading_code(&self) -> Digest {
        let mut outline = Outline::default();
        outline.read(&self.lexer.source.text, &self.written_code().declarations, Language::C);
        Digest::of(tokens_reached(&outline, &["YY_INPUT"]))
    }
}

//! A lexer of any kind that lrdbg reads. The rest of the program does not ask which kind it has.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::agreement::{needed_tokens, unknown_token_warnings};
use super::digest::{Digests, TokenNames};
use super::flex::{FlexLexer, WrittenCode};
use super::jison::JisonLexer;
use super::lalrpop::MatchLexer;
use super::lark::LarkLexer;
use super::lexer::{Lexer, LexerRuleId, RuleResults};
use super::lexer_format::LexerFormat;
use super::ocamllex::OcamlLexer;
use super::ply::PlyLexer;
use super::shadowing::{RulesTaken, Shadowing, hidden_rules};
use super::token_list::TokenList;
use super::tree_sitter::TreeSitterLexer;
use crate::base::{Diagnostic, IndexVec, Rejection, Source, file};
use crate::grammar::{Grammar, Terminal};
use crate::syntax::code::Language;
use crate::table::Table;

/// A lexer seems to be for a grammar if it returns more than so many of its tokens for each other name. A few in
/// common show nothing, since the lexers of most languages have a `NUMBER` and an `AND`.
const OWN_NAMES_PER_OTHER: usize = 3;

/// A lexer that has been read, ready to cut inputs for any grammar.
#[derive(Debug)]
pub(crate) struct LexerFile {
    pub(crate) source: Arc<Source>,
    kind: Kind,
    rules_taken: OnceLock<Option<RulesTaken>>,
}

#[derive(Debug)]
enum Kind {
    Flex(Box<FlexLexer>),
    Ocamllex(Box<OcamlLexer>),
    Jison(JisonLexer),
    Lark(LarkLexer),
    Ply(PlyLexer),
    Lalrpop(MatchLexer),
    TreeSitter(TreeSitterLexer),
}

impl LexerFile {
    pub(crate) fn is_named_like_one(path: &Path) -> bool {
        const EXTENSIONS: [&str; 7] = ["l", "ll", "lex", "flex", "lpp", "mll", "jisonlex"];
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|&known| own == known))
    }

    fn new(source: Arc<Source>, kind: Kind) -> Self {
        Self { source, kind, rules_taken: OnceLock::new() }
    }

    pub(crate) fn read(source: Arc<Source>) -> Result<Self, Rejection> {
        let kind = file::check_size_for_close_reading(&source, "a lexer").and_then(|()| {
            Ok(match LexerFormat::of(&source)? {
                LexerFormat::Flex => Kind::Flex(Box::new(FlexLexer::read(&source)?)),
                LexerFormat::Ocamllex => Kind::Ocamllex(Box::new(OcamlLexer::read(&source)?)),
                LexerFormat::Ply => Kind::Ply(PlyLexer::read(&source)?),
                LexerFormat::Jison => Kind::Jison(JisonLexer::read(&source)),
            })
        });
        match kind {
            Ok(kind) => Ok(Self::new(source, kind)),
            Err(error) => Err(Rejection::new(&source, [error])),
        }
    }

    /// The lexer in a grammar's own file, if it has one, as Jison's and Lark's have.
    pub(crate) fn within(grammar: &Grammar) -> Option<Self> {
        if let Some(lark) = LarkLexer::of(grammar) {
            return Some(Self::new(grammar.source.clone(), Kind::Lark(lark)));
        }
        if let Some(own) = TreeSitterLexer::of(grammar) {
            return Some(Self::new(grammar.source.clone(), Kind::TreeSitter(own)));
        }
        if grammar.conventions().text.has_literal_patterns {
            return Some(Self::new(grammar.source.clone(), Kind::Lalrpop(MatchLexer::of(grammar)?)));
        }
        if grammar.syntax.language == Language::Python {
            return Some(Self::new(grammar.source.clone(), Kind::Ply(PlyLexer::read(&grammar.source).ok()?)));
        }
        Some(Self::new(grammar.source.clone(), Kind::Jison(JisonLexer::of(grammar)?)))
    }

    /// Its start conditions, and its rules with their patterns.
    pub(crate) fn lexer(&self) -> &Arc<Lexer> {
        match &self.kind {
            Kind::Flex(flex) => &flex.lexer,
            Kind::Ocamllex(ocaml) => &ocaml.lexer,
            Kind::Jison(jison) => &jison.lexer,
            Kind::Lark(lark) => &lark.lexer,
            Kind::Ply(ply) => &ply.lexer,
            Kind::Lalrpop(lalrpop) => &lalrpop.lexer,
            Kind::TreeSitter(own) => &own.lexer,
        }
    }

    /// What each rule may return, in this grammar's tokens.
    pub(crate) fn results(&self, grammar: &Grammar) -> IndexVec<LexerRuleId, RuleResults> {
        match &self.kind {
            Kind::Flex(flex) => flex.results(grammar),
            Kind::Ocamllex(ocaml) => ocaml.results(grammar),
            Kind::Jison(jison) => jison.results(grammar),
            Kind::Lark(lark) => lark.results(grammar),
            Kind::Ply(ply) => ply.results(grammar),
            Kind::Lalrpop(lalrpop) => lalrpop.results(grammar),
            Kind::TreeSitter(own) => own.results(grammar),
        }
    }

    /// What its actions do, in a form that can be compared with another version's.
    pub(crate) fn digests(&self, names: TokenNames) -> Digests {
        match &self.kind {
            Kind::Flex(flex) => flex.digests(names),
            Kind::Ocamllex(ocaml) => ocaml.digests(names),
            Kind::Jison(jison) => jison.digests(names, &self.source.text),
            Kind::Lark(lark) => lark.digests(names),
            Kind::Ply(ply) => ply.digests(names),
            Kind::Lalrpop(lalrpop) => lalrpop.digests(names),
            Kind::TreeSitter(own) => own.digests(names),
        }
    }

    /// The tokens that the grammar needs and no rule gives, for the lexers that a Python program may put a filter after.
    pub(super) fn tokens_left_to_program(&self, grammar: &Grammar) -> Vec<Terminal> {
        if !matches!(self.kind, Kind::Lark(_) | Kind::Ply(_)) {
            return Vec::new();
        }
        let results = self.results(grammar);
        if results.iter().any(|own| own.may_return_others) {
            return Vec::new();
        }
        let mut given = FxHashSet::from_iter(results.iter().flat_map(|own| own.tokens.iter().copied()));
        if let Some(guessed) = grammar.guessed_indentation() {
            given.extend([guessed.indent, guessed.dedent]);
        }
        let mut tokens = needed_tokens(grammar);
        tokens.retain(|token| !given.contains(token));
        tokens
    }

    /// Which rules can match, if that is known. It takes a walk of the whole automaton, so it is kept.
    pub(super) fn rules_taken(&self) -> Option<&RulesTaken> {
        // A terminal that another hides is still taken where the parser wants only that one.
        if matches!(self.kind, Kind::Lark(_) | Kind::TreeSitter(_)) {
            return None;
        }
        self.rules_taken.get_or_init(|| Shadowing::of(self.lexer())?.rules_taken(None)).as_ref()
    }

    /// Whether most of the names that it returns are tokens of this grammar.
    pub(crate) fn seems_to_be_for(&self, grammar: &Grammar) -> bool {
        let (own, others) = match &self.kind {
            Kind::Flex(flex) => flex.count_returned_tokens(grammar),
            Kind::Ocamllex(_)
            | Kind::Jison(_)
            | Kind::Lark(_)
            | Kind::Ply(_)
            | Kind::Lalrpop(_)
            | Kind::TreeSitter(_) => {
                let results = self.results(grammar);
                let own = FxHashSet::from_iter(results.iter().flat_map(|results| &results.tokens));
                let others = FxHashSet::from_iter(results.iter().flat_map(|results| &results.undeclared));
                (own.len(), others.len())
            }
        };
        own > OWN_NAMES_PER_OTHER * others
    }

    /// The rules that never match, the tokens that the grammar lacks, and what may make the real scanner give other
    /// tokens. They point into the lexer.
    pub(crate) fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut warnings = match &self.kind {
            Kind::Flex(flex) => flex.warnings(grammar),
            Kind::Ocamllex(ocaml) => ocaml.warnings(grammar),
            Kind::Jison(_) | Kind::Lark(_) | Kind::Ply(_) | Kind::Lalrpop(_) | Kind::TreeSitter(_) => {
                Vec::new()
            }
        };
        if !matches!(self.kind, Kind::Jison(_))
            && let Some(rules_taken) = self.rules_taken()
        {
            warnings.splice(0..0, hidden_rules(self.lexer(), rules_taken));
        }
        let mut results = self.results(grammar);
        if matches!(self.kind, Kind::Jison(_)) {
            // Jison needs no declaration of a token, so `. return 'INVALID'` is its way to report a stray character.
            for rule in self.lexer().rules.indices() {
                if self.source.slice(self.lexer().pattern_span(rule)) == "." {
                    results[rule].undeclared.clear();
                }
            }
        }
        warnings.extend(unknown_token_warnings(grammar, self.lexer(), &results));
        warnings.sort_by_key(|warning| warning.span);
        warnings
    }

    /// It fails with a warning, and not an error, where the names of the tokens may still cut the text.
    pub(super) fn tokenize(
        &self,
        grammar: &Grammar,
        table: Option<&Table>,
        text: &str,
        tokens: &mut TokenList,
    ) -> Result<(), Diagnostic> {
        match &self.kind {
            Kind::Flex(flex) => flex.tokenize(grammar, text, tokens),
            Kind::Ocamllex(ocaml) => ocaml.tokenize(grammar, text, tokens),
            Kind::Jison(jison) => jison.tokenize(grammar, text, tokens),
            Kind::Lark(lark) => lark.tokenize(grammar, table, text, tokens),
            Kind::Ply(ply) => ply.tokenize(grammar, text, tokens),
            Kind::Lalrpop(lalrpop) => lalrpop.tokenize(grammar, text, tokens),
            Kind::TreeSitter(own) => own.tokenize(grammar, table, text, tokens),
        }
    }

    /// Whether a rule takes a text where the parser wants only that rule's token. It is false for a lexer that does not go
    /// by the parser's state, since the way to learn what such a one does is to run it.
    pub(super) fn takes_in_context(&self, rule: LexerRuleId, text: &str) -> bool {
        match &self.kind {
            Kind::Lark(lark) => lark.takes_alone(rule, text),
            Kind::TreeSitter(own) => own.takes_alone(rule, text),
            _ => false,
        }
    }

    /// Its code, if that is in C.
    pub(super) fn written_code(&self) -> Option<WrittenCode<'_>> {
        match &self.kind {
            Kind::Flex(flex) => Some(flex.written_code()),
            Kind::Ocamllex(_)
            | Kind::Jison(_)
            | Kind::Lark(_)
            | Kind::Ply(_)
            | Kind::Lalrpop(_)
            | Kind::TreeSitter(_) => None,
        }
    }
}

//! Turns names into numbered symbols, and reports the names that are misused.
//!
//! Nonterminals are numbered as their rules come. Terminals are numbered as rules first use them, and
//! only then as they are declared, so that an edit to the declarations renumbers none that the automaton
//! knows.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::declarations::{Declarations, Declared};
use super::labels::label_terminals;
use super::name::Name;
use super::refusals::refusal;
use super::rules::{Element, Lhs, MadeId, PlainRule, PlainRules};
use super::starts;
use crate::base::{Diagnostic, Index, IndexVec, Rejection, Span, WarningKind, words};
use crate::grammar::{
    Expansion, Grammar, Level, LevelId, LevelMember, Nonterminal, NonterminalInfo, Origin, RightSide, Rule,
    RuleExpectation, RuleId, Symbol, Terminal, TerminalInfo,
};
use crate::syntax::{
    Check, EMPTY, Kind, Node, NodeId, SecondLevel, Signs, SyntaxTree, UndeclaredTokens, literal,
};

const END: &str = "$end";
const ERROR: &str = "error";
pub(super) const UNDEFINED: &str = "YYUNDEF";
/// Room for the tokens that need no declaration, such as `'+'`.
const USUAL_LITERALS: usize = 100;

/// Fills in the grammar's symbols, rules and levels. They are whole only if its remarks hold no error.
pub(super) fn resolve(
    grammar: &mut Grammar,
    tree: &SyntaxTree,
    declarations: &Declarations,
    plain: &PlainRules,
) {
    let terminals = declarations.tokens.len() + USUAL_LITERALS;
    grammar.names.reserve(terminals + plain.heads.len());
    grammar.terminals = IndexVec::with_capacity(terminals);
    grammar.nonterminals = IndexVec::with_capacity(plain.heads.len() + 1);
    grammar.rules = IndexVec::with_capacity(plain.rules.len() + 1);
    let mut resolver = Resolver {
        tree,
        declarations,
        plain,
        grammar,
        aliases: FxHashMap::default(),
        tokens: FxHashMap::with_capacity_and_hasher(declarations.tokens.len(), FxBuildHasher),
        made: IndexVec::default(),
        undefined_count: 0,
    };
    resolver.add_built_in_terminals();
    resolver.gather_tokens();
    resolver.gather_aliases();
    resolver.number_nonterminals();
    resolver.number_made_nonterminals();
    resolver.gather_precedence_tokens();
    resolver.add_rules();
    resolver.add_precedence_overrides();
    resolver.add_levels();
    resolver.check_mentions();
    resolver.describe_tokens();
    resolver.add_spellings();
    resolver.add_fallbacks();
    resolver.add_recorded_choices();
    label_terminals(grammar);
}

pub(super) fn add_built_in_terminals(grammar: &mut Grammar) {
    for (name, written, label) in [(END, "YYEOF", "$"), (ERROR, ERROR, ERROR)] {
        let info = TerminalInfo {
            name: name.into(),
            written: written.into(),
            label: label.into(),
            ..Default::default()
        };
        let terminal = grammar.terminals.push(info);
        grammar.names.insert(name.into(), terminal.into());
    }
}

/// For a grammar whose rules use every terminal that it has so far.
pub(super) fn finish_terminals(grammar: &mut Grammar) {
    grammar.used_terminals = grammar.terminals.len();
    grammar.undefined = grammar.terminals.push(TerminalInfo { name: UNDEFINED.into(), ..Default::default() });
    grammar.names.entry(UNDEFINED.into()).or_insert(grammar.undefined.into());
    label_terminals(grammar);
}

struct Resolver<'a> {
    tree: &'a SyntaxTree,
    declarations: &'a Declarations<'a>,
    plain: &'a PlainRules,
    grammar: &'a mut Grammar,
    /// Other spellings of a terminal, each with its main one.
    aliases: FxHashMap<&'a str, &'a str>,
    /// The names declared to be tokens, and where.
    tokens: FxHashMap<&'a str, Span>,
    made: IndexVec<MadeId, Nonterminal>,
    undefined_count: usize,
}

impl<'a> Resolver<'a> {
    fn name_inside(&self, node: NodeId) -> Option<Name<'a>> {
        Name::inside(self.tree.node(node))
    }

    fn heads(&self) -> impl Iterator<Item = Name<'a>> + use<'a> {
        let tree = self.tree;
        self.plain.heads.iter().filter_map(move |&head| Name::inside(tree.node(head)))
    }

    fn add_built_in_terminals(&mut self) {
        add_built_in_terminals(self.grammar);
        if self.tree.conventions().symbols.has_predefined_tokens {
            self.aliases.extend([("YYEOF", END), ("'\\000'", END), ("YYerror", ERROR)]);
            self.tokens.insert(UNDEFINED, Span::default());
        }
    }

    fn gather_tokens(&mut self) {
        for declared in self.declarations.all_tokens() {
            let name = &*declared.name.text;
            self.tokens.entry(name).or_insert(declared.name.span);
            if declared.number.is_some_and(|(number, _)| number == 0) || self.is_named_as_end_marker(name) {
                self.aliases.insert(name, END);
                self.grammar.terminals[Terminal::END].written = name.into();
            }
        }
    }

    fn is_named_as_end_marker(&self, name: &str) -> bool {
        let is_use = |node: Node| node.kind() == Kind::Symbol && node.text() == name;
        self.tree.conventions().symbols.end_marker_name == Some(name)
            && !self.tree.root().descendants().any(is_use)
    }

    fn gather_aliases(&mut self) {
        let mut with_alias = FxHashSet::default();
        for Declared { name, alias, .. } in &self.declarations.tokens {
            let Some(alias) = alias else { continue };
            let main = self.aliases.get(&*name.text).copied().unwrap_or(&name.text);
            let owner = self.aliases.get(&*alias.text).copied();
            if owner.is_none() && with_alias.insert(main) {
                self.aliases.insert(&alias.text, main);
            } else if owner != Some(main) {
                let warning = Diagnostic::warning(
                    WarningKind::Notation,
                    alias.span,
                    format!("the alias {} is ignored", alias.text),
                );
                self.grammar
                    .remarks
                    .push(warning.help("a token has one alias, and an alias names one token"));
            }
        }
    }

    /// As in Bison, a `%prec` is enough to declare a token.
    fn gather_precedence_tokens(&mut self) {
        for directive in self.plain.rules.iter().filter_map(|rule| rule.precedence) {
            if let Some(name) = self.tree.node(directive).name()
                && self.tree.conventions().symbols.precedence_declares_tokens
                && self.grammar.find(name.text()).is_none()
            {
                self.tokens.entry(name.text()).or_insert(name.span());
            }
        }
    }

    fn main_spelling<'n>(&self, name: &'n Name) -> Cow<'n, str>
    where
        'a: 'n,
    {
        if let Some(&main) = self.aliases.get(&*name.text) {
            return main.into();
        }
        if !(self.declarations.is_grmtools && name.is_literal()) {
            return Cow::Borrowed(&name.text);
        }
        let text = literal::contents(&name.text);
        if self.tokens.contains_key(text.as_str()) { text.into() } else { literal::name_for(&text).into() }
    }

    fn add_nonterminal(&mut self, name: &str, span: Span) -> Nonterminal {
        let info = NonterminalInfo { name: name.into(), span, ..Default::default() };
        let nonterminal = self.grammar.nonterminals.push(info);
        self.grammar.names.insert(name.into(), nonterminal.into());
        nonterminal
    }

    fn number_nonterminals(&mut self) {
        self.add_nonterminal("$accept", Span::default());
        for name in self.heads().chain(self.declarations.nonterminals.iter().cloned()) {
            let known = self.grammar.find(&name.text);
            if known.and_then(Symbol::nonterminal).is_some_and(|known| known != Nonterminal::ACCEPT) {
                continue;
            }
            let declaration = self.tokens.get(&*name.text).copied();
            let is_literal = name.is_literal() && !self.tree.conventions().symbols.quotes_make_names;
            if declaration.is_some() || known.is_some() || is_literal {
                let error = Diagnostic::error(
                    name.span,
                    format!("`{}` is a token, so it cannot have a rule", name.text),
                );
                self.grammar.remarks.push(match declaration {
                    Some(span) => error.related_to(span, "declared as a token here"),
                    None => error.help("literals and `error` are always tokens; choose another name"),
                });
            }
            self.add_nonterminal(&name.text, name.span);
        }
    }

    /// Two may be spelled alike, and the later ones then get a number.
    fn number_made_nonterminals(&mut self) {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for made in self.plain.made.iter() {
            let count = counts.entry(&made.spelling).or_default();
            *count += 1;
            let name = if *count == 1 { made.spelling.clone() } else { format!("{}#{count}", made.spelling) };
            let nonterminal = self.add_nonterminal(&name, made.span);
            self.grammar.nonterminals[nonterminal].is_made = true;
            self.made.push(nonterminal);
        }
    }

    /// The symbol that `name` stands for. A new name becomes a terminal.
    fn symbol(&mut self, name: &Name) -> Symbol {
        if let Some(symbol) = self.grammar.find(&name.text) {
            return symbol;
        }
        let main = self.main_spelling(name);
        if let Some(symbol) = self.grammar.find(&main) {
            return symbol;
        }
        // An edit must write `'\351'` as the file does: Bison would refuse `'é'`.
        let is_as_written =
            self.tree.conventions().text.signs == Signs::Bare || (main == name.text && name.is_literal());
        let terminal = self.grammar.terminals.push(TerminalInfo {
            name: main.as_ref().into(),
            written: if is_as_written {
                self.tree.source.slice(name.span).into()
            } else {
                main.as_ref().into()
            },
            text: main.starts_with(['\'', '"']).then(|| literal::contents(&main)),
            span: name.span,
            ..Default::default()
        });
        self.grammar.names.insert(main.into(), terminal.into());
        terminal.into()
    }

    /// Like [`Self::symbol`], for a place where only a terminal may stand.
    fn terminal(&mut self, name: &Name) -> Option<Terminal> {
        let terminal = self.symbol(name).terminal()?;
        let info = &mut self.grammar.terminals[terminal];
        info.span = info.span.min(name.span);
        Some(terminal)
    }

    /// Like [`Self::symbol`], for a right side, where a new name must have been declared.
    fn used_symbol(&mut self, name: &Name) -> Symbol {
        let known = self.grammar.terminals.len();
        let symbol = self.symbol(name);
        let is_new = self.grammar.terminals.len() > known;
        if is_new && self.needs_declaration(name) && !self.tokens.contains_key(&*self.main_spelling(name)) {
            self.report_undefined(name);
        }
        symbol
    }

    fn needs_declaration(&self, name: &Name) -> bool {
        match self.tree.conventions().symbols.undeclared_tokens {
            UndeclaredTokens::All => false,
            UndeclaredTokens::Literals => !name.is_literal(),
            UndeclaredTokens::AllWithoutList => {
                let is_quoted = self.tree.source.slice(name.span).ends_with(['\'', '"']);
                !is_quoted && !self.declarations.tokens.is_empty()
            }
            UndeclaredTokens::Capitalized => !name.text.starts_with(char::is_uppercase),
            UndeclaredTokens::Only(names) => !names.contains(&&*name.text),
        }
    }

    fn report_undefined(&mut self, name: &Name) {
        self.undefined_count += 1;
        if self.undefined_count > Rejection::MOST_ERRORS {
            return;
        }
        let near = words::nearest(&name.text, self.tokens.keys().copied().chain(self.nonterminal_names()));
        let help = match near.first() {
            _ if EMPTY.contains(&&*name.text) => "for the empty string, leave the right side empty".into(),
            // A name of one letter is one slip away from every other such name.
            Some(near) if name.text.len() > 1 => format!("did you mean `{near}`?"),
            _ if self.tree.conventions().symbols.undeclared_tokens == UndeclaredTokens::Capitalized => {
                "give it a rule; a token starts with a capital".into()
            }
            _ if self.tree.conventions().checks.contains(&Check::StrictDeclarations) => {
                "declare it on a `terminal` line, or on a `non terminal` line and give it a rule".into()
            }
            _ if self.tree.conventions().symbols.undeclared_tokens == UndeclaredTokens::AllWithoutList => {
                "give it a rule, or add it to `tokens`".into()
            }
            _ if self.tree.conventions().sugar.has_tiers => {
                "give it a rule, or name it in `match` or `extern`".into()
            }
            _ => format!("give it a rule, or declare it with `%token {}`", name.text),
        };
        let error = Diagnostic::error(name.span, format!("undefined symbol `{}`", name.text));
        self.grammar.remarks.push(error.help(help));
    }

    fn nonterminal_names(&self) -> impl Iterator<Item = &str> {
        let written =
            self.grammar.nonterminals.iter().skip(1).filter(|info| !info.is_mid_rule && !info.is_made);
        written.map(|info| info.name.as_str())
    }

    fn add_rules(&mut self) {
        self.grammar.rules.push(Rule::default());
        let mut unused_mid_rules = VecDeque::new();
        let mut mid_rule_count = 0;
        let mut head = None;
        let mut head_symbol = Nonterminal::ACCEPT;
        for plain in &self.plain.rules {
            if head != Some(plain.lhs) {
                head = Some(plain.lhs);
                head_symbol = self.nonterminal_of(plain.lhs).unwrap_or_default();
            }
            if let Origin::MidRuleAction(_) = plain.origin {
                mid_rule_count += 1;
                let lhs = self.add_nonterminal(&format!("$@{mid_rule_count}"), plain.span);
                self.grammar.nonterminals[lhs].is_mid_rule = true;
                unused_mid_rules.push_back(Symbol::from(lhs));
                self.add_rule(plain, lhs, RightSide::new());
                continue;
            }
            let elements = self.plain.rhs(plain);
            let mut rhs = RightSide::with_capacity(elements.len());
            for &element in elements {
                match element {
                    Element::Symbol(node) => {
                        rhs.extend(self.name_inside(node).map(|name| self.used_symbol(&name)))
                    }
                    Element::Made(made) => rhs.push(self.made[made].into()),
                    Element::MidRuleAction => rhs.extend(unused_mid_rules.pop_front()),
                }
            }
            self.add_rule(plain, head_symbol, rhs);
        }
        let first_head = self.heads().next();
        starts::add_rules(self.grammar, self.declarations, first_head);
        self.grammar.used_terminals = self.grammar.terminals.len();
    }

    fn nonterminal_of(&self, lhs: Lhs) -> Option<Nonterminal> {
        match lhs {
            Lhs::Head(head) => self.grammar.find(&self.name_inside(head)?.text)?.nonterminal(),
            Lhs::Made(made) => Some(self.made[made]),
        }
    }

    fn expansion(&mut self, plain: &PlainRule) -> Option<Arc<Expansion>> {
        let expanded = plain.expanded.as_ref()?;
        let mut members = Vec::new();
        for &member in expanded.members.iter() {
            members.extend(self.name_inside(member).and_then(|name| self.used_symbol(&name).terminal()));
        }
        Some(Arc::new(Expansion {
            symbol_spans: expanded.symbol_spans.clone(),
            inlined: expanded.inlined.clone(),
            members,
        }))
    }

    fn add_rule(&mut self, plain: &PlainRule, lhs: Nonterminal, rhs: RightSide) {
        let &PlainRule { origin, span, effects, gives_way, .. } = plain;
        let (glr, expansion) = (plain.glr.clone(), self.expansion(plain));
        let rule = Rule { lhs, rhs, origin, span, effects, glr, gives_way, expansion, ..Rule::default() };
        let rule = self.grammar.rules.push(rule);
        if let Some(expected) = &plain.expectation {
            self.grammar.settings.rule_expectations.push(RuleExpectation {
                rule,
                shift_reduce: expected.shift_reduce,
                reduce_reduce: expected.reduce_reduce,
                span: expected.span,
            });
        }
    }

    /// These come after all the right sides, since a token that only a `%prec` names is not a used one.
    fn add_precedence_overrides(&mut self) {
        for (rule, plain) in self.grammar.rules.indices().skip(1).zip(&self.plain.rules) {
            let Some(directive) = plain.precedence else { continue };
            let Some(name) = plain.precedence_token().and_then(|node| self.name_inside(node)) else {
                continue;
            };
            if let Some(terminal) = self.terminal(&name) {
                self.grammar.rules[rule].precedence_override =
                    Some((terminal, self.tree.node(directive).span()));
            } else {
                let message = format!("`%prec` needs a token, and `{}` is a nonterminal", name.text);
                self.grammar.remarks.push(Diagnostic::error(name.span, message));
            }
        }
    }

    fn add_levels(&mut self) {
        for declared in &self.declarations.levels {
            let level = self.grammar.levels.push(Level {
                associativity: declared.associativity,
                origin: Some(declared.node.id()),
                span: declared.node.span(),
                members: Vec::new(),
            });
            for Declared { name, .. } in &declared.members {
                let Some(terminal) = self.terminal(name) else { continue };
                self.grammar.levels[level].members.push(LevelMember { terminal, span: name.span });
                if let Some(earlier) = self.grammar.terminals[terminal].level.replace(level) {
                    self.report_second_level(name, terminal, earlier);
                }
            }
        }
    }

    fn report_second_level(&mut self, name: &Name, terminal: Terminal, earlier: LevelId) {
        let first = self.grammar.levels[earlier].members.iter().find(|member| member.terminal == terminal);
        let first = first.map_or(name.span, |member| member.span);
        let warning =
            refusal(self.tree.dialect, name.span, format!("`{}` is given a precedence twice", name.text))
                .related_to(first, "first given here");
        let help = match self.tree.conventions().symbols.second_level {
            SecondLevel::Refused => return self.grammar.refusals.push(warning),
            SecondLevel::FirstCounts => {
                self.grammar.terminals[terminal].level = Some(earlier);
                "the first one counts"
            }
            SecondLevel::LastCounts => "the later one counts",
            SecondLevel::DependsOnYacc => "the later one counts, as in Berkeley yacc; Bison refuses the file",
        };
        self.grammar.remarks.push(warning.help(help));
    }

    fn check_mentions(&mut self) {
        for name in &self.declarations.mentions {
            if name.is_literal() || self.tokens.contains_key(&*name.text) {
                self.terminal(name);
            } else if self.grammar.find(&name.text).is_none()
                && !self.plain.written_out_names.contains(&*name.text)
            {
                let message = format!("`{}` is declared, but it is no token and has no rule", name.text);
                self.grammar.remarks.push(Diagnostic::warning(WarningKind::Notation, name.span, message));
            }
        }
    }

    /// Gives each token of a `%token` line its place and its alias.
    fn describe_tokens(&mut self) {
        for Declared { name, alias, .. } in &self.declarations.tokens {
            let Some(terminal) = self.symbol(name).terminal() else { continue };
            let info = &mut self.grammar.terminals[terminal];
            if !info.is_declared {
                info.is_declared = true;
                info.span = name.span;
            }
            if let Some(alias) = alias.as_ref().filter(|alias| self.aliases.contains_key(&*alias.text)) {
                info.alias.get_or_insert_with(|| alias.text.to_string());
                info.text.get_or_insert_with(|| literal::contents(&alias.text));
            }
        }
        for (alias, main) in &self.aliases {
            if let Some(symbol) = self.grammar.find(main) {
                self.grammar.names.entry((*alias).into()).or_insert(symbol);
            }
        }
        let undefined = Name { text: UNDEFINED.into(), span: Span::default() };
        self.grammar.undefined = self.terminal(&undefined).unwrap_or(Terminal::ERROR);
    }

    /// grmtools' `%epp` and `%avoid_insert` may name a token with quotes or without.
    fn add_spellings(&mut self) {
        let find = |resolver: &Self, name: &Name| {
            let quoted = || resolver.grammar.find_terminal(&literal::name_for(&name.text));
            resolver.grammar.find_terminal(&resolver.main_spelling(name)).or_else(quoted)
        };
        for (name, spelling) in &self.declarations.spellings {
            if let Some(terminal) = find(self, name) {
                self.grammar.terminals[terminal].text = Some(spelling.clone());
            }
        }
        for name in &self.declarations.avoid_insert {
            if let Some(terminal) = find(self, name) {
                self.grammar.terminals[terminal].avoid_insert = true;
            }
        }
    }

    fn add_recorded_choices(&mut self) {
        for choice in self.tree.recorded_choices.iter().filter(|choice| choice.rule <= self.plain.rules.len())
        {
            if let Some(terminal) = self.grammar.find_terminal(&choice.token) {
                self.grammar.rules[RuleId::new(choice.rule)]
                    .recorded_choices
                    .push((terminal, choice.reduces));
            }
        }
    }

    fn add_fallbacks(&mut self) {
        for (token, target) in &self.declarations.fallbacks {
            if let (Some(token), target) = (self.terminal(token), self.terminal(target)) {
                self.grammar.terminals[token].fallback = target;
            }
        }
        self.grammar.settings.wildcard =
            self.declarations.wildcard.as_ref().and_then(|name| self.terminal(name));
    }
}

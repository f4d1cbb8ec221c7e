//! Turns names into numbered symbols, and reports the names that are misused.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::syntax::{Declared, Element, Name, Syntax};
use super::{literal, useless};
use crate::base::{Diagnostic, IndexVec, Rejection, Source, Span, words};
use crate::grammar::{
    Grammar, Items, Level, LevelMember, Nonterminal, NonterminalInfo, Notation, Numbering, Rule, RuleId,
    Symbol, Terminal, TerminalInfo,
};

/// The grammar is whole only if its remarks hold no error.
pub fn resolve(source: &Arc<Source>, syntax: &Syntax, numbering: Numbering) -> Grammar {
    let mut grammar = Grammar {
        source: source.clone(),
        numbering,
        settings: syntax.settings.clone(),
        remarks: syntax.diagnostics.clone(),
        ..Grammar::default()
    };
    let heads = syntax.rules.chunk_by(|a, b| a.lhs.span == b.lhs.span).count();
    let mid_rules =
        syntax.elements.iter().filter(|element| matches!(element, Element::MidRuleAction(..))).count();
    grammar.names.reserve(syntax.tokens.len() + 100 + heads + mid_rules);
    grammar.terminals = IndexVec::with_capacity(syntax.tokens.len() + 100);
    grammar.nonterminals = IndexVec::with_capacity(heads + mid_rules + 1);
    grammar.rules = IndexVec::with_capacity(syntax.rules.len() + mid_rules + 1);
    let mut resolver = Resolver {
        syntax,
        grammar,
        aliases: FxHashMap::default(),
        tokens: FxHashMap::with_capacity_and_hasher(syntax.tokens.len(), FxBuildHasher),
        undefined: 0,
    };
    resolver.gather_tokens();
    resolver.number_nonterminals();
    resolver.rules();
    resolver.declarations();
    resolver.start();
    let mut grammar = resolver.grammar;
    if !grammar.remarks.iter().any(Diagnostic::is_error) {
        label_terminals(&mut grammar);
        useless::mark(&mut grammar);
        grammar.items = Items::new(&grammar);
    }
    grammar
}

struct Resolver<'a> {
    syntax: &'a Syntax<'a>,
    grammar: Grammar,
    /// Other spellings of a terminal, each with its main one.
    aliases: FxHashMap<&'a str, &'a str>,
    /// The names declared to be tokens, and where.
    tokens: FxHashMap<&'a str, Span>,
    undefined: usize,
}

impl<'a> Resolver<'a> {
    fn all_declared(&self) -> impl Iterator<Item = &'a Declared<'a>> + use<'a> {
        self.syntax.tokens.iter().chain(self.syntax.levels.iter().flat_map(|level| &level.members))
    }

    fn gather_tokens(&mut self) {
        let (end, error) = ("$end", "error");
        for (name, label) in [(end, "$"), (error, error)] {
            let info = TerminalInfo {
                name: name.into(),
                written: name.into(),
                label: label.into(),
                ..Default::default()
            };
            let terminal = self.grammar.terminals.push(info);
            self.grammar.names.insert(name.into(), terminal.into());
        }
        self.grammar.terminals[Terminal::END].written = "YYEOF".into();
        if self.syntax.settings.notation == Notation::Yacc {
            self.aliases.extend([("YYEOF", end), ("'\\000'", end), ("YYerror", error)]);
            self.tokens.insert("YYUNDEF", Span::default());
        }
        for declared in self.all_declared() {
            let name = &*declared.name.text;
            self.tokens.entry(name).or_insert(declared.name.span);
            if declared.number.is_some_and(|(number, _)| number == 0) {
                self.aliases.insert(name, end);
                self.grammar.terminals[Terminal::END].written = name.into();
            }
        }
        let mut aliased = FxHashSet::default();
        for Declared { name, alias, .. } in &self.syntax.tokens {
            let Some(alias) = alias else { continue };
            let main = self.aliases.get(&*name.text).copied().unwrap_or(&name.text);
            match self.aliases.get(&*alias.text) {
                None if aliased.insert(main) => _ = self.aliases.insert(&alias.text, main),
                Some(&other) if other == main => {}
                _ => {
                    let warning =
                        Diagnostic::warning(alias.span, format!("the alias {} is ignored", alias.text));
                    self.grammar
                        .remarks
                        .push(warning.help("a token has one alias, and an alias names one token"));
                }
            }
        }
    }

    fn main_spelling<'n>(&self, name: &'n Name) -> Cow<'n, str>
    where
        'a: 'n,
    {
        match self.aliases.get(&*name.text) {
            Some(&main) => main.into(),
            None if self.syntax.is_grmtools && name.is_literal() => {
                let text = literal::contents(&name.text);
                if self.tokens.contains_key(text.as_str()) {
                    text.into()
                } else {
                    literal::name_for(&text).into()
                }
            }
            None => Cow::Borrowed(&name.text),
        }
    }

    fn add_nonterminal(&mut self, name: &str, span: Span) -> Nonterminal {
        let nonterminal =
            self.grammar.nonterminals.push(NonterminalInfo { name: name.into(), span, ..Default::default() });
        self.grammar.names.insert(name.into(), nonterminal.into());
        nonterminal
    }

    fn number_nonterminals(&mut self) {
        self.add_nonterminal("$accept", Span::default());
        let heads = self.syntax.rules.chunk_by(|a, b| a.lhs.span == b.lhs.span).map(|rules| &rules[0].lhs);
        for name in heads.chain(&self.syntax.nonterminals) {
            let known = self.grammar.find(&name.text);
            if matches!(known, Some(Symbol::Nonterminal(nonterminal)) if nonterminal != Nonterminal::ACCEPT) {
                continue;
            }
            let declaration = self.tokens.get(&*name.text).copied();
            if declaration.is_some() || known.is_some() || name.is_literal() {
                let error = Diagnostic::error(
                    name.span,
                    format!("`{}` is a token, so it cannot have a rule", name.text),
                );
                self.grammar.remarks.push(match declaration {
                    Some(span) => error.see(span, "declared as a token here"),
                    None => error.help("literals and `error` are always tokens; choose another name"),
                });
            }
            self.add_nonterminal(&name.text, name.span);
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
        let is_arrow = self.syntax.settings.notation == Notation::Arrow;
        let terminal = self.grammar.terminals.push(TerminalInfo {
            name: main.to_string(),
            written: if is_arrow { self.grammar.source.slice(name.span).into() } else { main.to_string() },
            text: main.starts_with(['\'', '"']).then(|| literal::contents(&main)),
            span: name.span,
            ..Default::default()
        });
        self.grammar.names.insert(main.into(), terminal.into());
        terminal.into()
    }

    /// Like [`Self::symbol`], for the place where only a terminal may stand.
    fn terminal(&mut self, name: &Name) -> Option<Terminal> {
        let terminal = self.symbol(name).terminal()?;
        let info = &mut self.grammar.terminals[terminal];
        info.span = info.span.min(name.span);
        Some(terminal)
    }

    fn used_symbol(&mut self, name: &Name) -> Symbol {
        let known = self.grammar.terminals.len();
        let symbol = self.symbol(name);
        let is_token = name.is_literal() || self.syntax.settings.notation == Notation::Arrow;
        if self.grammar.terminals.len() > known && !is_token && !self.tokens.contains_key(&*name.text) {
            self.report_undefined(name);
        }
        symbol
    }

    fn report_undefined(&mut self, name: &Name) {
        self.undefined += 1;
        if self.undefined > Rejection::MOST_ERRORS {
            return;
        }
        let known = self.tokens.keys().copied().chain(self.syntax.rules.iter().map(|rule| &*rule.lhs.text));
        let near = words::nearest(&name.text, known.filter(|_| name.text.len() > 1));
        let help = match near.first() {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("give it a rule, or declare it with `%token {}`", name.text),
        };
        self.grammar
            .remarks
            .push(Diagnostic::error(name.span, format!("undefined symbol `{}`", name.text)).help(help));
    }

    fn rules(&mut self) {
        self.grammar.rules.push(Rule::default());
        let (mut marks, mut mid_rules) = (Vec::new(), 0);
        for rule in &self.syntax.rules {
            let mut rhs = Vec::with_capacity(rule.rhs.len());
            for element in &self.syntax.elements[rule.rhs.clone()] {
                rhs.push(match *element {
                    Element::Symbol(ref name) => self.used_symbol(name),
                    Element::MidRuleAction(span, macros) => {
                        mid_rules += 1;
                        let lhs = self.add_nonterminal(&format!("$@{mid_rules}"), span);
                        self.grammar.nonterminals[lhs].is_mid_rule = true;
                        self.grammar.rules.push(Rule { lhs, span, macros, ..Rule::default() });
                        lhs.into()
                    }
                });
            }
            let lhs = self.grammar.find(&rule.lhs.text).and_then(Symbol::nonterminal).unwrap_or_default();
            let id = self.grammar.rules.push(Rule {
                lhs,
                rhs,
                span: rule.span,
                macros: rule.macros,
                expects_conflicts: rule.expects_conflicts,
                ..Rule::default()
            });
            marks.extend(rule.mark.as_deref().map(|mark| (id, mark)));
        }
        self.grammar.used_terminals = self.grammar.terminals.len();
        for (rule, (name, span)) in marks {
            self.grammar.rules[rule].precedence_override =
                self.terminal(name).map(|terminal| (terminal, *span));
            if self.grammar.rules[rule].precedence_override.is_none() {
                let message = format!("`%prec` needs a token, and `{}` is a nonterminal", name.text);
                self.grammar.remarks.push(Diagnostic::error(name.span, message));
            }
        }
    }

    fn declarations(&mut self) {
        for level in &self.syntax.levels {
            let (associativity, span, directive) = (level.associativity, level.span, level.directive);
            let id = self.grammar.levels.push(Level { associativity, span, directive, members: Vec::new() });
            for Declared { name, tag, number, .. } in &level.members {
                let Some(terminal) = self.terminal(name) else { continue };
                if let Some(earlier) = self.grammar.terminals[terminal].level.replace(id) {
                    let warning = Diagnostic::warning(
                        name.span,
                        format!("`{}` is given a precedence twice", name.text),
                    )
                    .help("the later one counts, as in Berkeley yacc; Bison refuses the file");
                    self.grammar
                        .remarks
                        .push(warning.see(self.grammar.levels[earlier].directive, "first given here"));
                }
                let span = number.map_or(name.span, |(_, span)| name.span.to(span));
                self.grammar.levels[id].members.push(LevelMember {
                    terminal,
                    span,
                    has_number: number.is_some(),
                    tag: *tag,
                });
            }
        }
        for name in &self.syntax.mentions {
            if name.is_literal() || self.tokens.contains_key(&*name.text) {
                self.terminal(name);
            } else if self.grammar.find(&name.text).is_none() {
                let message = format!("`{}` is declared, but it is no token and has no rule", name.text);
                self.grammar.remarks.push(Diagnostic::warning(name.span, message));
            }
        }
        for Declared { name, alias, .. } in &self.syntax.tokens {
            let Some(terminal) = self.symbol(name).terminal() else { continue };
            let alias = alias.as_ref().filter(|alias| self.aliases.contains_key(&*alias.text));
            let info = &mut self.grammar.terminals[terminal];
            if !std::mem::replace(&mut info.is_declared, true) {
                info.span = name.span;
            }
            info.alias = info.alias.take().or(alias.map(|alias| alias.text.to_string()));
            info.text = info.text.take().or(alias.map(|alias| literal::contents(&alias.text)));
        }
        self.spellings();
        self.grammar.undefined =
            self.terminal(&Name { text: "YYUNDEF".into(), span: Span::default() }).unwrap_or(Terminal::ERROR);
    }

    fn spellings(&mut self) {
        for (alias, main) in &self.aliases {
            if let Some(symbol) = self.grammar.find(main) {
                self.grammar.names.entry(alias.to_string()).or_insert(symbol);
            }
        }
        let find = |resolver: &Self, name: &Name| {
            let quoted = || resolver.grammar.find_terminal(&literal::name_for(&name.text));
            resolver.grammar.find_terminal(&resolver.main_spelling(name)).or_else(quoted)
        };
        for (name, spelling) in &self.syntax.spellings {
            if let Some(terminal) = find(self, name) {
                self.grammar.terminals[terminal].text = Some(spelling.clone());
            }
        }
        for name in &self.syntax.avoid_insert {
            if let Some(terminal) = find(self, name) {
                self.grammar.terminals[terminal].avoid_insert = true;
            }
        }
    }

    fn start(&mut self) {
        let name = self.syntax.starts.first().unwrap_or(&self.syntax.rules[0].lhs);
        let Some(start) = self
            .grammar
            .find(&name.text)
            .and_then(Symbol::nonterminal)
            .filter(|&start| start != Nonterminal::ACCEPT)
        else {
            let error = Diagnostic::error(name.span, format!("the start symbol `{}` has no rule", name.text));
            let near = words::nearest(&name.text, self.syntax.rules.iter().map(|rule| &*rule.lhs.text));
            let help = near.first().map(|near| format!("did you mean `{near}`?"));
            return self.grammar.remarks.push(Diagnostic { help, ..error });
        };
        self.grammar.rules[RuleId::ACCEPT] =
            Rule { rhs: vec![start.into()], span: name.span, ..Rule::default() };
        if let Some(other) = self.syntax.starts.iter().find(|other| other.text != name.text) {
            let warning = Diagnostic::warning(other.span, "lrdbg does not follow several start symbols");
            self.grammar.remarks.push(warning.help(format!("the table is for `{}` alone", name.text)));
        }
    }
}

/// A literal loses its quotes on the screen, unless it could then be taken for something else.
fn label_terminals(grammar: &mut Grammar) {
    for terminal in grammar.terminals.indices().skip(2) {
        let name = &grammar.terminals[terminal].name;
        let bare = name.starts_with(['\'', '"']).then(|| literal::contents(name)).filter(|bare| {
            let is_twin =
                || grammar.find(&literal::name_for(bare)).is_some_and(|twin| twin != terminal.into());
            !matches!(bare.as_str(), "" | "$" | "ε" | "•" | "→")
                && !bare.contains(|c: char| c.is_whitespace() || c.is_control())
                && grammar.find(bare).is_none()
                && !is_twin()
        });
        grammar.terminals[terminal].label = bare.unwrap_or_else(|| name.clone());
    }
    grammar.terminals[grammar.undefined].label = "invalid".into();
}

//! The parts of the file, still by name, and without the rules that nothing uses.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, Form, members, name_in};
use crate::base::{Diagnostic, Span, WarningKind, words};
use crate::grammar::{Rank, Written};
use crate::syntax::{Kind, Node, SyntaxTree};

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) expression: Expression,
}

/// A list of names, such as an entry of `conflicts`.
pub(super) struct Entry {
    pub(super) members: Vec<Expression>,
    pub(super) span: Span,
}

pub(super) struct File<'a> {
    tree: &'a SyntaxTree,
    /// The first is the start.
    pub(super) rules: Vec<Definition>,
    pub(super) word: Option<Expression>,
    pub(super) extras: Vec<Expression>,
    pub(super) externals: Vec<Expression>,
    pub(super) inline: Vec<Expression>,
    pub(super) supertypes: Vec<Expression>,
    pub(super) conflicts: Vec<Entry>,
    pub(super) precedences: Vec<Entry>,
    pub(super) reserved: Vec<(String, Vec<Expression>)>,
    pub(super) warnings: Vec<Diagnostic>,
}

fn list(node: Node) -> Result<Vec<Expression>, Diagnostic> {
    if !node.text().starts_with('[') {
        return Err(Diagnostic::error(node.span(), "expected a list in brackets"));
    }
    members(node).into_iter().map(Expression::of).collect()
}

fn entries(node: Node) -> Result<Vec<Entry>, Diagnostic> {
    members(node).into_iter().map(|entry| Ok(Entry { members: list(entry)?, span: entry.span() })).collect()
}

impl<'a> File<'a> {
    pub(super) fn of(tree: &'a SyntaxTree) -> Result<Self, Diagnostic> {
        let white_space = Form::Regex { text: r"\s".into(), ignores_case: false };
        let (rules, word, externals, inline, supertypes, conflicts, precedences, reserved, warnings) =
            Default::default();
        let extras = vec![Expression::new(white_space, Vec::new(), Written::default())];
        let mut file = Self {
            tree,
            rules,
            word,
            extras,
            externals,
            inline,
            supertypes,
            conflicts,
            precedences,
            reserved,
            warnings,
        };
        let mut names = FxHashSet::default();
        for part in tree.root().parts() {
            if let Some(head) = part.child(Kind::Head)
                && let Some(name) = name_in(head)
                && let Some(body) = part.child(Kind::Alternative).and_then(|side| side.child(Kind::Symbol))
            {
                if !names.insert(name.clone()) {
                    return Err(Diagnostic::error(head.span(), format!("`{name}` has a second rule")));
                }
                file.rules.push(Definition { name, span: head.span(), expression: Expression::of(body)? });
            } else if part.kind() == Kind::Declaration {
                file.add_declaration(part)?;
            }
        }
        file.check_precedences()?;
        file.drop_unused_rules();
        file.check_names()?;
        file.check_cycles()?;
        Ok(file)
    }

    pub(super) fn span(&self, expression: &Expression) -> Span {
        expression.written.0.map(|node| self.tree.node(node).span()).unwrap_or_default()
    }

    fn add_declaration(&mut self, node: Node) -> Result<(), Diagnostic> {
        let key = |node: Node<'_>| node.child(Kind::Pattern).map_or("", Node::text).to_owned();
        for set in node.children_of_kind(Kind::Label) {
            self.reserved.push((key(set), set.child(Kind::Symbol).map_or(Ok(Vec::new()), list)?));
        }
        let Some(value) = node.child(Kind::Symbol) else { return Ok(()) };
        match key(node).as_str() {
            "name" => {}
            "word" => self.word = Some(Expression::of(value)?),
            "extras" => self.extras = list(value)?,
            "externals" => self.externals = list(value)?,
            "inline" => self.inline = list(value)?,
            "supertypes" => self.supertypes = list(value)?,
            "conflicts" => self.conflicts = entries(value)?,
            "precedences" => self.precedences = entries(value)?,
            other => {
                let message = format!("a grammar has no part `{other}`, so it is skipped");
                self.warnings.push(Diagnostic::warning(WarningKind::Notation, node.span(), message));
            }
        }
        Ok(())
    }

    /// Each name in a `prec` must be in some list, and no two lists may order two members in opposite ways.
    fn check_precedences(&self) -> Result<(), Diagnostic> {
        let mut places: FxHashMap<&Form, FxHashMap<usize, usize>> = FxHashMap::default();
        for (number, order) in self.precedences.iter().enumerate() {
            // For each earlier list, the member so far that stands last in it.
            let mut lowest: FxHashMap<usize, (usize, &Expression)> = FxHashMap::default();
            for (position, member) in order.members.iter().enumerate() {
                let own_places = places.entry(&member.form).or_default();
                if own_places.contains_key(&number) {
                    continue;
                }
                for (&earlier, &place) in own_places.iter() {
                    if let Some((lowest_place, higher)) = lowest.insert(earlier, (place, member))
                        && lowest_place > place
                    {
                        let [higher, lower] =
                            [higher, member].map(|own| self.tree.source.slice(self.span(own)));
                        let message = format!(
                            "this list puts {higher} above {lower}, and an earlier one puts it below"
                        );
                        return Err(Diagnostic::error(self.span(member), message));
                    }
                }
                own_places.insert(number, position);
            }
        }
        for expression in self.rules.iter().flat_map(|rule| rule.expression.all()) {
            if let Some(Rank::Name(name)) = expression.marks().map(|marks| &marks.rank)
                && !places.contains_key(&Form::String(name.to_string()))
            {
                let error = Diagnostic::error(
                    self.span(expression),
                    format!("the precedence '{name}' is in no list"),
                );
                return Err(
                    error.help("a precedence that is a name gets its order from a list in `precedences`")
                );
            }
        }
        Ok(())
    }

    /// tree-sitter also drops each entry and each list that names such a rule.
    fn drop_unused_rules(&mut self) {
        let by_name =
            FxHashMap::from_iter(self.rules.iter().map(|rule| (rule.name.as_str(), &rule.expression)));
        let mut used = FxHashSet::from_iter([self.rules[0].name.as_str()]);
        let mut pending = Vec::from_iter(self.extras.iter().chain([&self.rules[0].expression]));
        while let Some(expression) = pending.pop() {
            for name in expression.all().into_iter().filter_map(Expression::name) {
                if used.insert(name) {
                    pending.extend(by_name.get(name));
                }
            }
        }
        used.extend(self.word.as_ref().and_then(Expression::name));
        let mut unused = FxHashSet::default();
        for rule in self.rules.iter().filter(|rule| !used.contains(rule.name.as_str())) {
            unused.insert(rule.name.clone());
            let warning = Diagnostic::warning(
                WarningKind::UselessRule,
                rule.span,
                format!("useless rule `{}`", rule.name),
            );
            self.warnings
                .push(warning.help(format!("no sentence derived from `{}` uses it", self.rules[0].name)));
        }
        let is_kept = |member: &Expression| member.name().is_none_or(|name| !unused.contains(name));
        self.rules.retain(|rule| !unused.contains(&rule.name));
        for list in [&mut self.externals, &mut self.inline, &mut self.supertypes] {
            list.retain(is_kept);
        }
        for (part, entries) in [("conflicts", &mut self.conflicts), ("precedences", &mut self.precedences)] {
            for entry in entries.extract_if(.., |entry| !entry.members.iter().all(is_kept)) {
                let message = format!("this entry of `{part}` does nothing");
                let warning = Diagnostic::warning(WarningKind::UnusedPrecedence, entry.span, message);
                self.warnings.push(warning.help("it names a useless rule, so tree-sitter drops all of it"));
            }
        }
    }

    /// No two rules may each be nothing but the other. A rule that leads to no other in that way is on no cycle, so such
    /// rules are taken away until only those on cycles are left, and those that lead to one.
    fn check_cycles(&self) -> Result<(), Diagnostic> {
        let mut targets = FxHashMap::default();
        let mut sources: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for Definition { name, expression, .. } in &self.rules {
            let mut own = expression.lone_names();
            own.remove(name.as_str());
            for &target in &own {
                sources.entry(target).or_default().push(name);
            }
            targets.insert(name.as_str(), own);
        }
        let has_no_target = |name: &&str| targets.get(name).is_none_or(BTreeSet::is_empty);
        let mut pending = Vec::from_iter(sources.keys().copied().filter(has_no_target));
        while let Some(target) = pending.pop() {
            for &source in sources.get(target).into_iter().flatten() {
                if let Some(own) = targets.get_mut(source)
                    && own.remove(target)
                    && own.is_empty()
                {
                    pending.push(source);
                }
            }
        }
        let next = |name: &str| targets.get(name)?.first().copied();
        let Some(first) = self.rules.iter().find_map(|rule| next(&rule.name)) else { return Ok(()) };
        // After as many steps as there are rules, the way has entered its cycle.
        let on_cycle = std::iter::successors(Some(first), |&name| next(name)).nth(self.rules.len());
        let Some(rule) = self.rules.iter().find(|rule| Some(rule.name.as_str()) == on_cycle) else {
            return Ok(());
        };
        let message = format!(
            "`{}` can be just `{}`, which leads back to it",
            rule.name,
            next(&rule.name).unwrap_or_default()
        );
        Err(Diagnostic::error(rule.span, message)
            .help("the parser could go round for ever, so tree-sitter refuses that"))
    }

    fn check_names(&self) -> Result<(), Diagnostic> {
        let defined = self.rules.iter().map(|rule| rule.name.as_str());
        let known =
            FxHashSet::from_iter(defined.clone().chain(self.externals.iter().filter_map(Expression::name)));
        let rules = self.rules.iter().map(|rule| &rule.expression);
        let listed = self.extras.iter().chain(&self.word).chain(&self.supertypes);
        let in_entries = self.conflicts.iter().flat_map(|entry| &entry.members);
        let reserved = self.reserved.iter().flat_map(|(_, words)| words);
        for expression in rules.chain(listed).chain(in_entries).chain(reserved).flat_map(Expression::all) {
            if let Some(name) = expression.name().filter(|name| !known.contains(name)) {
                let error = Diagnostic::error(self.span(expression), format!("`{name}` has no rule"));
                return Err(match words::nearest(name, defined).first() {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error.help("give it a rule, or name it in `externals`"),
                });
            }
        }
        let Definition { name, span, .. } = &self.rules[0];
        if name.starts_with('_') {
            let error = Diagnostic::error(*span, format!("the first rule, `{name}`, is hidden"));
            return Err(error.help("it is the root of every tree, so its name must not start with `_`"));
        }
        Ok(())
    }
}

//! The tree, and the ways through it.
//!
//! The nodes lie in one array, each before its descendants. A node records only where it starts and
//! which node is the first after its descendants. No byte is left out, so it ends where that one starts.

use std::fmt;
use std::sync::Arc;

use super::code::Language;
use super::guesses::Guesses;
use super::{Associativity, Conventions, Extensions, Keyword, Kind};
use crate::base::{Diagnostic, Dialect, Index, Source, Span, index_type};

index_type!(pub(crate) NodeId);

/// How deep the brackets in a rule may nest. The parsers and the lowering recurse on that.
pub(crate) const MOST_NESTED: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) kind: Kind,
    pub(super) start: u32,
    /// The first node that is neither this one nor a descendant.
    pub(super) after: NodeId,
}

/// What precedence chose between the rule with this number and the shift of a token.
#[derive(Debug)]
pub(crate) struct RecordedChoice {
    pub(crate) rule: usize,
    pub(crate) token: String,
    pub(crate) reduces: bool,
}

#[derive(Debug, Default)]
pub(crate) struct SyntaxTree {
    pub(crate) source: Arc<Source>,
    pub(crate) dialect: Dialect,
    /// What a line must start with to count: `> ` in a literate file.
    pub(crate) margin: &'static str,
    /// An error that the reader found, and that no error node shows.
    pub(super) flaw: Option<Diagnostic>,
    /// Warnings that only the reader can give.
    pub(crate) cautions: Vec<Diagnostic>,
    /// In place of levels, if the file is a generator's report.
    pub(crate) recorded_choices: Vec<RecordedChoice>,
    /// Only arrow notation needs any.
    pub(crate) guesses: Guesses,
    /// The language that the actions were read in.
    pub(crate) language: Language,
    /// The root is first. The last is no node: it marks the end of the text.
    entries: Vec<Entry>,
    /// The nodes whose kind is not [`Kind::is_common`]. Finding all the nodes of such a kind reads only this short list.
    uncommon: Vec<NodeId>,
}

impl SyntaxTree {
    pub(super) fn new(
        source: &Arc<Source>,
        dialect: Dialect,
        language: Language,
        entries: Vec<Entry>,
    ) -> Self {
        let mut uncommon = Vec::new();
        for (id, entry) in entries.iter().enumerate() {
            if !entry.kind.is_common() {
                uncommon.push(NodeId::new(id));
            }
        }
        Self { source: source.clone(), dialect, language, entries, uncommon, ..Self::default() }
    }

    /// `first` if it has no errors. Otherwise `parse_as` reads the file with its actions in each other language,
    /// and the tree whose first error comes latest is taken.
    pub(super) fn in_best_language(first: Self, parse_as: impl Fn(Language) -> Self) -> Self {
        let first_tried = first.language;
        let mut best = first;
        for language in Language::ALL {
            let Some(error_at) = best.first_error_offset() else { break };
            if language == first_tried || best.all(Kind::Excess).next().is_some() {
                continue;
            }
            // If the file is broken in every language, the right one most likely gets furthest.
            let other = parse_as(language);
            if other.first_error_offset().is_none_or(|offset| offset > error_at) {
                best = other;
            }
        }
        best
    }

    #[inline]
    pub(crate) fn conventions(&self) -> &'static Conventions {
        self.dialect.conventions()
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.node(NodeId::new(0))
    }

    pub(crate) fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }

    /// Every node of one kind, in the order of the file. The kind must not be a common one.
    pub(crate) fn all(&self, kind: Kind) -> impl Iterator<Item = Node<'_>> {
        debug_assert!(!kind.is_common());
        self.uncommon_nodes().filter(move |node| node.kind() == kind)
    }

    pub(crate) fn uncommon_nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.uncommon.iter().map(|&id| self.node(id))
    }

    /// The last node of one kind that starts before `node`.
    pub(crate) fn last_before(&self, node: Node, kind: Kind) -> Option<Node<'_>> {
        let position = self.entries[..node.id.index()].iter().rposition(|entry| entry.kind == kind)?;
        Some(self.node(NodeId::new(position)))
    }

    /// The leaves that have a byte within `span`, in order. The first is found by binary search.
    pub(crate) fn leaves_within(&self, span: Span) -> impl Iterator<Item = Node<'_>> {
        let nodes = &self.entries[..self.entries.len().saturating_sub(1)];
        // Of the nodes that start at or before a byte, the last is the leaf that holds it.
        let first = nodes.partition_point(|entry| entry.start as usize <= span.start()).saturating_sub(1);
        let end = nodes.partition_point(|entry| (entry.start as usize) < span.end());
        let within = (first..end).map(|id| self.node(NodeId::new(id)));
        within.filter(move |node| node.is_leaf() && node.span().end() > node.span().start().max(span.start()))
    }

    /// Whether the program that builds this file is known to take `%precedence` and `%define`.
    pub(crate) fn can_have_bison_extensions(&self) -> bool {
        match self.conventions().parser.bison_extensions {
            Extensions::Never => false,
            Extensions::IfFileHasOne => self.beyond_posix().next().is_some(),
            Extensions::Always => true,
        }
    }

    /// How an edit writes an empty right side. The file's own mark comes first: once it has a `%empty`, Bison warns
    /// of every empty rule without one.
    pub(crate) fn empty_alternative(&self) -> &str {
        self.all(Kind::Directive(Keyword::Empty))
            .next()
            .map_or(self.conventions().text.empty_alternative, Node::text)
    }

    /// The directives and labels that Berkeley yacc refuses.
    pub(crate) fn beyond_posix(&self) -> impl Iterator<Item = Node<'_>> {
        const CODE_OPTIONS: [&str; 6] =
            ["%defines", "%header", "%language", "%param", "%printer", "%require"];
        let is_bisons_alone = |node: &Node| match node.kind() {
            Kind::Directive(
                Keyword::Level(Associativity::Precedence)
                | Keyword::GlrParser
                | Keyword::Skeleton
                | Keyword::Nonterminal
                | Keyword::Define,
            ) => true,
            Kind::Directive(_) => CODE_OPTIONS.contains(&node.text()),
            kind => kind == Kind::Label,
        };
        self.uncommon_nodes().filter(is_bisons_alone)
    }

    /// The first `%%`, or the first rule if no `%%` comes before it. New declarations go before this.
    pub(crate) fn end_of_declarations(&self) -> Option<Node<'_>> {
        let is_declared =
            |rule: Node| !self.conventions().text.has_rule_modifiers && rule.keyword().is_some();
        let mut parts = self.root().children();
        parts
            .find(|&node| node.kind() == Kind::Separator || (node.kind() == Kind::Rule && !is_declared(node)))
    }
}

/// Prints the leaves, which gives back the file.
impl fmt::Display for SyntaxTree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for leaf in self.root().descendants().filter(|node| node.is_leaf()) {
            formatter.write_str(leaf.text())?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a SyntaxTree,
    id: NodeId,
}

impl<'a> Node<'a> {
    #[inline]
    fn entry(self) -> Entry {
        self.tree.entries[self.id.index()]
    }

    pub(crate) fn tree(self) -> &'a SyntaxTree {
        self.tree
    }

    pub(crate) fn id(self) -> NodeId {
        self.id
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        self.entry().kind
    }

    #[inline]
    pub(crate) fn span(self) -> Span {
        let entry = self.entry();
        Span::new(entry.start as usize, self.tree.entries[entry.after.index()].start as usize)
    }

    #[inline]
    pub(crate) fn text(self) -> &'a str {
        self.tree.source.slice(self.span())
    }

    /// Whether all its descendants are of the common kinds.
    #[inline]
    pub(crate) fn is_plain(self) -> bool {
        self.tree.entries[self.id.index()..self.entry().after.index()]
            .iter()
            .all(|entry| entry.kind.is_common())
    }

    /// Its parent, if it is the first child of that.
    pub(crate) fn opened_node(self) -> Option<Node<'a>> {
        let before = self.tree.node(NodeId::new(self.id.index().checked_sub(1)?));
        if before.is_leaf() { None } else { Some(before) }
    }

    /// The nodes that it stands in, from its parent outwards.
    pub(crate) fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        let earlier = (0..self.id.index()).rev().map(move |id| self.tree.node(NodeId::new(id)));
        earlier.filter(move |node| node.entry().after > self.id)
    }

    pub(super) fn enclosing_brackets(self) -> usize {
        self.ancestors().filter(|node| matches!(node.kind(), Kind::Group | Kind::Parameters)).count()
    }

    pub(crate) fn is_leaf(self) -> bool {
        self.entry().after.index() == self.id.index() + 1
    }

    #[inline]
    pub(crate) fn children(self) -> Nodes<'a> {
        Nodes { tree: self.tree, next: NodeId::new(self.id.index() + 1), end: self.entry().after }
    }

    /// The children without white space and comments.
    #[inline]
    pub(crate) fn parts(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.children().filter(|child| !child.kind().is_trivia())
    }

    #[inline]
    pub(crate) fn child(self, kind: Kind) -> Option<Node<'a>> {
        self.children().find(|child| child.kind() == kind)
    }

    pub(crate) fn children_of_kind(self, kind: Kind) -> impl Iterator<Item = Node<'a>> + Clone {
        self.children().filter(move |child| child.kind() == kind)
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let ids = self.id.index() + 1..self.entry().after.index();
        ids.map(move |id| self.tree.node(NodeId::new(id)))
    }

    /// The later siblings, then those of the parent, and so on to the end of the file.
    pub(crate) fn following(self) -> Nodes<'a> {
        Nodes { tree: self.tree, next: self.entry().after, end: self.tree.root().entry().after }
    }

    /// The name in a `Head`, a `Symbol`, a `DeclaredSymbol` or a `%prec`.
    #[inline]
    pub(crate) fn name(self) -> Option<Node<'a>> {
        self.children().find(|child| child.kind().is_name())
    }

    /// The directive that opens a `Declaration` or a `RuleDirective`.
    pub(crate) fn keyword(self) -> Option<Keyword> {
        match self.children().next()?.kind() {
            Kind::Directive(keyword) => Some(keyword),
            _ => None,
        }
    }
}

/// Nodes that lie side by side.
#[derive(Clone)]
pub(crate) struct Nodes<'a> {
    tree: &'a SyntaxTree,
    next: NodeId,
    end: NodeId,
}

impl<'a> Iterator for Nodes<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        if self.next >= self.end {
            return None;
        }
        let node = self.tree.node(self.next);
        self.next = node.entry().after;
        Some(node)
    }
}

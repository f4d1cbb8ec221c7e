//! Reads the sections and the rules of a yacc file. `declarations` reads the directives.

use std::borrow::Cow;

use super::code::{self, Language};
use super::lexer::{self, Kind, Token};
use super::literal;
use super::syntax::{Element, Name, Syntax};
use crate::base::{Diagnostic, Rejection, Span, words};

/// Files seldom say what language their actions are in, so each is tried until one fits.
pub fn read(text: &str) -> Syntax<'_> {
    let has = |sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some();
    let likely = match () {
        _ if ["%language \"d\"", "%language \"D\"", "lalr1.d"].into_iter().any(has) => Language::D,
        _ if ["%actiontype", "%grmtools", "-> Result<"].into_iter().any(has) => Language::Rust,
        _ => Language::C,
    };
    let fits = |syntax: &Syntax| !syntax.diagnostics.iter().any(Diagnostic::is_error);
    let first = read_as(text, likely);
    if fits(&first) {
        return first;
    }
    let others =
        [Language::C, Language::Rust, Language::D].into_iter().filter(|&language| language != likely);
    others.map(|language| read_as(text, language)).find(fits).unwrap_or(first)
}

fn read_as(text: &str, language: Language) -> Syntax<'_> {
    let lexed = lexer::lex(text, language);
    let opens_rule = |token: &&Token| matches!(token.kind, Kind::Mark(':' | '|'));
    let rules = Vec::with_capacity(lexed.tokens.iter().filter(opens_rule).count());
    let syntax = Syntax {
        comments: lexed.comments,
        rules,
        elements: Vec::with_capacity(lexed.tokens.len() * 2 / 3),
        ..Syntax::default()
    };
    let mut reader = Reader { text, tokens: lexed.tokens, position: 0, errors: 0, language, syntax };
    reader.file();
    let end = reader.peek().span;
    let mut syntax = reader.syntax;
    syntax.diagnostics.extend(lexed.unclosed);
    if syntax.rules.is_empty() && !syntax.diagnostics.iter().any(Diagnostic::is_error) {
        let error = Diagnostic::error(end, "the grammar has no rules");
        syntax
            .diagnostics
            .push(error.help("rules come after a line with `%%`, and look like `sum : sum '+' NUM | NUM ;`"));
    }
    syntax
}

pub(super) struct Reader<'a> {
    pub text: &'a str,
    tokens: Vec<Token>,
    position: usize,
    errors: usize,
    language: Language,
    pub syntax: Syntax<'a>,
}

impl<'a> Reader<'a> {
    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.span.range()]
    }

    pub fn peek(&self) -> Token {
        self.ahead(0)
    }

    pub fn previous(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    pub fn take(&mut self, kind: Kind) -> Option<Token> {
        (self.peek().kind == kind).then(|| self.advance())
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.syntax.diagnostics.push(diagnostic);
        if self.errors >= Rejection::MOST_ERRORS {
            self.position = self.tokens.len() - 1;
        }
    }

    /// Reports the next token, and skips the rest of its line so that one slip makes one message.
    pub fn unexpected(&mut self, wanted: &str) {
        let token = self.advance();
        let error = match token.kind {
            Kind::Mark(c) if !matches!(c, ':' | '|' | ';') => lexer::stray(c, token.span),
            Kind::End => {
                Diagnostic::error(token.span, format!("expected {wanted}, but the grammar ends here"))
            }
            _ => Diagnostic::error(
                token.span,
                format!("expected {wanted}, found `{}`", words::excerpt(self.text_of(token), 20)),
            ),
        };
        self.report(error);
        while self.continues_line() {
            self.advance();
        }
    }

    pub fn continues_line(&self) -> bool {
        let next = self.peek();
        let gap = self.text.get(self.previous().end()..next.span.start());
        next.kind != Kind::End && gap.is_some_and(|gap| !gap.contains(['\n', '\r']))
    }

    /// The symbol that comes next, unless it opens a rule.
    pub fn symbol(&mut self) -> Option<Name<'a>> {
        let token = self.peek();
        let text = match token.kind {
            Kind::Identifier if self.rule_head().is_none() => Cow::Borrowed(self.text_of(token)),
            Kind::String => Cow::Borrowed(self.text_of(token)),
            Kind::Character if literal::is_plain_character(self.text_of(token)) => {
                Cow::Borrowed(self.text_of(token))
            }
            Kind::Character => Cow::Owned(literal::name_for(&literal::contents(self.text_of(token)))),
            _ => return None,
        };
        self.advance();
        Some(Name { text, span: token.span })
    }

    /// If a rule opens here, the number of tokens between its name and its colon.
    pub fn rule_head(&self) -> Option<usize> {
        if self.peek().kind != Kind::Identifier {
            return None;
        }
        let between = match self.ahead(1).kind {
            Kind::Reference | Kind::ReturnType => 1,
            _ => self.arguments(1),
        };
        (self.ahead(1 + between).kind == Kind::Mark(':')).then_some(between)
    }

    /// The number of tokens in btyacc's `(arguments)`, if such stand `distance` ahead against a name.
    pub fn arguments(&self, distance: usize) -> usize {
        let (open, mut depth) = (self.ahead(distance), 0);
        if open.kind != Kind::Mark('(') {
            return 0;
        }
        let inside: Vec<Token> = (distance..distance + 100)
            .map(|distance| self.ahead(distance))
            .take_while(|token| {
                depth += i32::from(token.kind == Kind::Mark('(')) - i32::from(token.kind == Kind::Mark(')'));
                depth > 0
            })
            .collect();
        // Otherwise this is more likely a parenthesis that lacks its quotes.
        let is_attribute = |&token: &Token| self.text_of(token).starts_with('$') || token.kind == Kind::Tag;
        let touches = self.text[..open.span.start()].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        if depth == 0 && (touches || inside.iter().any(is_attribute)) { inside.len() + 1 } else { 0 }
    }

    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    fn file(&mut self) {
        let has_separator = self.tokens.iter().any(|token| token.kind == Kind::Separator);
        loop {
            let token = self.peek();
            self.syntax.settings.declarations_end = token.span.start();
            match token.kind {
                Kind::Separator => break self.skip(1),
                Kind::Directive => self.declaration(),
                Kind::Prologue | Kind::Mark(';') => self.skip(1),
                Kind::End => return,
                _ if self.rule_head().is_some() => {
                    if has_separator {
                        let error = Diagnostic::error(token.span, "this rule stands before the first `%%`");
                        self.report(
                            error.help("declarations come first, then a line with `%%`, then the rules"),
                        );
                    }
                    self.syntax.settings.lacks_separator = true;
                    break;
                }
                _ => self.unexpected("a declaration such as `%token`, or `%%`"),
            }
        }
        self.rules();
    }

    fn rules(&mut self) {
        let mut lhs: Option<Name> = None;
        loop {
            let token = self.peek();
            if let Some(between) = self.rule_head() {
                self.syntax.is_grmtools |= self.ahead(1).kind == Kind::ReturnType;
                if between > 1 {
                    self.not_followed(self.ahead(1).span, "inherited attributes");
                }
                self.skip(1 + between);
                let name = lhs.insert(Name { text: self.text_of(token).into(), span: token.span });
                self.alternative(name.clone());
                continue;
            }
            match (token.kind, &lhs) {
                (Kind::End | Kind::Separator, _) => return,
                (Kind::Mark('|'), Some(name)) => self.alternative(name.clone()),
                (Kind::Mark(';') | Kind::Prologue, _) => self.skip(1),
                (Kind::Directive, _) => self.declaration(),
                (Kind::Identifier, _) => {
                    self.skip(1);
                    self.unexpected(&format!("`:` after `{}`", words::excerpt(self.text_of(token), 40)));
                    lhs = Some(Name { text: self.text_of(token).into(), span: token.span });
                }
                _ => self.unexpected("a rule such as `name : symbols ;`"),
            }
        }
    }

    /// Reads one right side, from its `:` or `|`.
    fn alternative(&mut self, lhs: Name<'a>) {
        let opener = self.advance().span;
        let mut rule = self.syntax.new_rule(lhs, opener);
        let (mut written, mut empty): (Option<Span>, Option<Span>) = (None, None);
        // An action is the rule's own until a symbol or another action follows it.
        let mut action: Option<Token> = None;
        let (text, language) = (self.text, self.language);
        let macros = |action: Token| code::recovery_macros(&text[action.span.range()], language);
        let mid_rule = |action: Token| Element::MidRuleAction(action.span, macros(action));
        loop {
            let token = self.peek();
            if let Some(name) = self.symbol() {
                self.syntax.elements.extend(action.take().map(mid_rule));
                self.syntax.elements.push(Element::Symbol(name));
                self.take(Kind::Reference);
                self.skip(self.arguments(0));
            } else if token.kind == Kind::Directive && matches!(self.text_of(token), "%prec" | "%=") {
                self.skip(1);
                match self.symbol() {
                    Some(name) => rule.mark = Some(Box::new((name, token.span.to(self.previous())))),
                    None => self.unexpected("a token after `%prec`"),
                }
                if action.is_some() {
                    continue;
                }
            } else if token.kind == Kind::Directive && self.text_of(token) == "%empty" {
                empty = Some(self.advance().span);
            } else {
                match token.kind {
                    Kind::Action | Kind::TrialAction => {
                        if token.kind == Kind::TrialAction {
                            self.not_followed(token.span, "trial parses");
                        }
                        // In btyacc, `[trial] {final}` is one action.
                        let earlier = action.replace(self.advance());
                        let is_pair =
                            |earlier: &Token| earlier.kind == Kind::TrialAction && token.kind == Kind::Action;
                        self.syntax
                            .elements
                            .extend(earlier.filter(|earlier| !is_pair(earlier)).map(mid_rule));
                    }
                    Kind::Mark('=') if self.ahead(1).kind == Kind::Action => self.skip(1),
                    Kind::Tag if self.ahead(1).kind == Kind::Action => self.skip(1),
                    Kind::Reference => self.skip(1),
                    Kind::Directive if self.rule_directive() => {
                        rule.expects_conflicts |= self.text_of(token).starts_with("%expect")
                    }
                    Kind::Mark('|' | ';') | Kind::Identifier | Kind::Directive | Kind::Prologue => break,
                    Kind::Separator | Kind::End => break,
                    _ => self.unexpected("a symbol, an action, `|` or `;`"),
                }
                continue;
            }
            written = Some(written.unwrap_or(token.span).to(self.previous()));
        }
        rule.rhs.end = self.syntax.elements.len();
        if let Some(span) = empty.filter(|_| !rule.rhs.is_empty()) {
            self.report(Diagnostic::error(span, "`%empty` stands in a rule that is not empty"));
        }
        rule.span = written.unwrap_or(opener);
        rule.macros = action.map(macros).unwrap_or_default();
        self.syntax.rules.push(rule);
    }

    /// Reads a directive that may stand inside a rule, if one comes next.
    fn rule_directive(&mut self) -> bool {
        let token = self.peek();
        if !matches!(self.text_of(token), "%dprec" | "%merge" | "%?" | "%expect" | "%expect-rr") {
            return false;
        }
        self.skip(1);
        match self.text_of(token) {
            "%expect" => self.syntax.settings.expected_by_rules.0 += self.integer().unwrap_or(0),
            "%expect-rr" => self.syntax.settings.expected_by_rules.1 += self.integer().unwrap_or(0),
            "%dprec" => _ = self.integer(),
            "%merge" => _ = self.take(Kind::Tag),
            _ => {}
        }
        true
    }

    pub fn integer(&mut self) -> Option<usize> {
        let text = self.text_of(self.peek()).to_lowercase();
        let (digits, radix) = text.strip_prefix("0x").map_or((text.as_str(), 10), |digits| (digits, 16));
        let value = u32::from_str_radix(digits, radix).ok().filter(|_| self.peek().kind == Kind::Integer);
        match value {
            Some(_) => self.skip(1),
            None => self.unexpected("a number below 4,294,967,296"),
        }
        value.map(|value| value as usize)
    }

    /// Says once that one of btyacc's extensions is ignored.
    fn not_followed(&mut self, span: Span, what: &str) {
        let message = format!("lrdbg does not follow btyacc's {what}");
        if !self.syntax.diagnostics.iter().any(|earlier| earlier.message == message) {
            let warning = Diagnostic::warning(Span::new(span.start(), span.start() + 1), message);
            self.report(warning.help("it shows plain yacc's table, and btyacc's parser may act differently"));
        }
    }
}

//! Reads the `%` directives of Bison, POSIX yacc, Berkeley yacc, goyacc and grmtools.

use super::lexer::{Kind, Token};
use super::literal;
use super::syntax::{Declared, LevelSyntax, Name};
use super::yacc::Reader;
use crate::base::{Diagnostic, Span, words};
use crate::grammar::Associativity;

/// Directives that shape only the generated code.
const SKIPPED: &str = "%code %debug %defines %error %error-verbose %file-prefix %fixed-output-files %header %ident \
    %initial-action %language %lex-param %locations %name-prefix %no-lines %output %param %parse-param %pure-parser \
    %require %token-table %union %verbose %yacc %struct %expect-unused %parse-generics";
const FOLLOWED: &str = "%token %left %right %nonassoc %precedence %start %expect %expect-rr %define %type %nterm %default-prec %no-default-prec %glr-parser %destructor %printer";

pub fn associativity(directive: &str) -> Option<Associativity> {
    match directive {
        "%left" | "%<" => Some(Associativity::Left),
        "%right" | "%>" => Some(Associativity::Right),
        "%nonassoc" | "%binary" | "%2" => Some(Associativity::Nonassoc),
        "%precedence" => Some(Associativity::Precedence),
        _ => None,
    }
}

pub fn is_directive(name: &str) -> bool {
    FOLLOWED.split(' ').chain(SKIPPED.split(' ')).chain(super::COMMENT_DIRECTIVES).any(|known| known == name)
}

pub fn unknown_directive(name: &str, span: Span) -> Diagnostic {
    let warning = Diagnostic::warning(span, format!("unknown directive `{name}` is skipped"));
    if super::COMMENT_DIRECTIVES.contains(&name) {
        return warning
            .help(format!("yacc does not know it, so it belongs in a comment: /* lrdbg: {name} … */"));
    }
    match words::nearest(name, FOLLOWED.split(' ').chain(SKIPPED.split(' '))).first() {
        Some(near) => warning.help(format!("did you mean `{near}`?")),
        None => warning,
    }
}

impl<'a> Reader<'a> {
    pub(super) fn declaration(&mut self) {
        let directive = self.advance();
        let name = self.text_of(directive).replace('_', "-").replace('\\', "%").to_lowercase();
        if let Some(associativity) = associativity(&name) {
            let members = self.declared_symbols(false);
            let span = directive.span.to(self.previous());
            return self.syntax.levels.push(LevelSyntax {
                associativity,
                directive: directive.span,
                span,
                members,
            });
        }
        self.syntax.is_grmtools |=
            matches!(name.as_str(), "%epp" | "%avoid-insert" | "%actiontype" | "%grmtools");
        match name.as_str() {
            "%token" | "%term" | "%0" => {
                let tokens = self.declared_symbols(true);
                self.syntax.tokens.extend(tokens);
            }
            "%nterm" => {
                let names = self.names();
                self.syntax.nonterminals.extend(names);
            }
            "%type" | "%destructor" | "%printer" => {
                self.take(Kind::Action);
                let names = self.names();
                self.syntax.mentions.extend(names);
            }
            "%start" => self.start(),
            "%expect" => self.syntax.settings.expect = self.count(directive),
            "%expect-rr" => self.syntax.settings.expect_rr = self.count(directive),
            "%define" => self.define(),
            "%default-prec" => self.syntax.settings.no_default_precedence = false,
            "%no-default-prec" => self.syntax.settings.no_default_precedence = true,
            "%glr-parser" | "%nondeterministic-parser" => self.warn_of_glr(directive.span),
            "%skeleton" if self.text_of(self.peek()).contains("glr") => {
                let skeleton = self.advance().span;
                self.warn_of_glr(skeleton);
            }
            "%epp" => {
                if let (Some(token), Some(spelling)) = (self.symbol(), self.symbol()) {
                    self.syntax.spellings.push((token, literal::contents(&spelling.text)));
                }
            }
            "%avoid-insert" => self.syntax.avoid_insert = self.names(),
            "%implicit-tokens" => {
                self.report(Diagnostic::warning(directive.span, "lrdbg does not follow `%implicit_tokens`"));
                self.skip_arguments();
            }
            "%prec" | "%empty" => {
                self.report(Diagnostic::error(directive.span, format!("`{name}` belongs inside a rule")));
                self.skip_arguments();
            }
            "%skeleton" | "%actiontype" | "%grmtools" => self.skip_arguments(),
            _ => {
                if !SKIPPED.split(' ').any(|known| known == name) {
                    self.report(unknown_directive(self.text_of(directive), directive.span));
                }
                self.skip_arguments();
            }
        }
    }

    fn warn_of_glr(&mut self, span: Span) {
        let warning = Diagnostic::warning(span, "lrdbg does not follow GLR parsing");
        self.report(
            warning
                .help("the table is the same, but at a conflict lrdbg takes one action where GLR tries all"),
        );
    }

    fn skip_arguments(&mut self) {
        let ends = |kind| matches!(kind, Kind::Directive | Kind::Separator | Kind::Prologue | Kind::End);
        while !ends(self.peek().kind) && (self.continues_line() || self.rule_head().is_none()) {
            self.advance();
        }
    }

    fn count(&mut self, directive: Token) -> Option<(usize, Span)> {
        Some((self.integer()?, directive.span.to(self.previous())))
    }

    fn start(&mut self) {
        let names = self.names();
        if names.is_empty() {
            self.unexpected("a nonterminal after `%start`");
        }
        self.syntax.starts.extend(names);
    }

    fn define(&mut self) {
        let variable = self.advance();
        let value = self.peek();
        let is_value = matches!(value.kind, Kind::Identifier | Kind::String | Kind::Action)
            && self.rule_head().is_none();
        let bare = |text: &str| text.trim_matches(['{', '}', '"']).trim().to_owned();
        let (name, setting) = (
            bare(self.text_of(variable)).replace('_', "-"),
            if is_value { bare(self.text_of(value)) } else { String::new() },
        );
        if name == "lr.type" && !matches!(setting.as_str(), "lalr" | "ielr" | "canonical-lr") {
            let warning =
                Diagnostic::warning(value.span, format!("unknown `lr.type` `{setting}` is skipped"));
            self.report(warning.help("it may be lalr, ielr or canonical-lr"));
        }
        self.syntax.settings.defines.push((name, setting));
        self.skip_arguments();
    }

    fn names(&mut self) -> Vec<Name<'a>> {
        self.declared_symbols(false).into_iter().map(|declared| declared.name).collect()
    }

    /// `<tag> NAME 300 "alias" …`. Outside `%token`, a string is a symbol of its own.
    fn declared_symbols(&mut self, with_aliases: bool) -> Vec<Declared<'a>> {
        let (mut all, mut tag) = (Vec::new(), None);
        loop {
            if let Some(token) = self.take(Kind::Tag) {
                tag = Some(token.span);
            } else if let Some(name) = self.symbol() {
                self.skip(self.arguments(0));
                let span = self.peek().span;
                let number = (self.peek().kind == Kind::Integer).then(|| self.integer()).flatten();
                let alias = (with_aliases && !name.text.starts_with('"')).then(|| self.alias()).flatten();
                all.push(Declared { name, tag, number: number.map(|number| (number, span)), alias });
            } else if self.take(Kind::Mark(',')).is_none() {
                return all;
            }
        }
    }

    /// `"alias"`, or `_("alias")` where it is to be translated.
    fn alias(&mut self) -> Option<Name<'a>> {
        let is_translated = self.text_of(self.peek()) == "_" && self.arguments(1) == 3;
        self.skip(if is_translated { 2 } else { 0 });
        let alias = self.take(Kind::String)?;
        self.skip(is_translated.into());
        Some(Name { text: self.text_of(alias).into(), span: alias.span })
    }
}

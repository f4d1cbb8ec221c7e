//! Reads grammar.json, and gives each of its rules as the call that stands for it.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_derive::Deserialize;
use serde_json::value::RawValue;

use super::layout::{Call, name_use, quoted, regular_expression};
use crate::base::{Diagnostic, Source, Span, words};

/// The parts of the file, each as its text, so that its place is known.
#[derive(Deserialize)]
#[serde(expecting = "an object with a `name` and `rules`")]
pub(super) struct GrammarJson<'a> {
    pub(super) name: String,
    #[serde(borrow)]
    pub(super) rules: Members<'a>,
    pub(super) word: Option<String>,
    #[serde(default)]
    pub(super) extras: Vec<&'a RawValue>,
    #[serde(default)]
    pub(super) externals: Vec<&'a RawValue>,
    #[serde(default)]
    pub(super) inline: Vec<String>,
    #[serde(default)]
    pub(super) supertypes: Vec<String>,
    #[serde(default)]
    pub(super) conflicts: Vec<&'a RawValue>,
    #[serde(default)]
    pub(super) precedences: Vec<&'a RawValue>,
    #[serde(default)]
    pub(super) reserved: Members<'a>,
}

/// Those of an object, in the order of the file. That order has a meaning: the first rule is the start.
#[derive(Default)]
pub(super) struct Members<'a>(pub(super) Vec<(String, &'a RawValue)>);

impl<'de: 'a, 'a> Deserialize<'de> for Members<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
enum RuleType {
    Blank,
    String,
    Pattern,
    Symbol,
    Seq,
    Choice,
    Repeat,
    Repeat1,
    Prec,
    PrecLeft,
    PrecRight,
    PrecDynamic,
    Token,
    ImmediateToken,
    Field,
    Alias,
    Reserved,
}

#[derive(Deserialize)]
#[serde(expecting = "a rule, which is an object with a `type`")]
struct RuleJson {
    #[serde(rename = "type")]
    kind: RuleType,
    #[serde(alias = "context_name")]
    name: Option<String>,
    value: Option<serde_json::Value>,
    flags: Option<String>,
    #[serde(default)]
    named: bool,
    content: Option<Box<RuleJson>>,
    members: Option<Vec<RuleJson>>,
}

pub(super) struct JsonReader<'a>(pub(super) &'a Source);

impl<'a> JsonReader<'a> {
    pub(super) fn grammar(&self) -> Result<GrammarJson<'a>, Diagnostic> {
        let grammar: GrammarJson = self.read(self.0.text.trim_start_matches('\u{feff}'))?;
        if grammar.rules.0.is_empty() {
            return Err(no_grammar(Span::at(0), "it has no rules"));
        }
        Ok(grammar)
    }

    pub(super) fn line(&self, part: &RawValue) -> usize {
        self.0.line(Span::within(&self.0.text, part.get()))
    }

    pub(super) fn rule(&self, part: &'a RawValue) -> Result<Call, Diagnostic> {
        call(self.read(part.get())?)
            .map_err(|cause| no_grammar(Span::within(&self.0.text, part.get()), cause))
    }

    pub(super) fn rules(&self, parts: &[&'a RawValue]) -> Result<Call, Diagnostic> {
        Ok(Call::list(parts.iter().map(|part| self.rule(part)).collect::<Result<_, _>>()?))
    }

    pub(super) fn list_of_rules(&self, part: &'a RawValue) -> Result<Call, Diagnostic> {
        self.rules(&self.read::<Vec<_>>(part.get())?)
    }

    pub(super) fn list_of_names(&self, part: &'a RawValue) -> Result<Vec<String>, Diagnostic> {
        self.read(part.get())
    }

    /// `text` is a part of the file.
    fn read<T: Deserialize<'a>>(&self, text: &'a str) -> Result<T, Diagnostic> {
        serde_json::from_str(text).map_err(|error| {
            let before: usize =
                text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let within = text.floor_char_boundary(before + error.column().saturating_sub(1));
            let span = Span::at(Span::within(&self.0.text, text).start() + within);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            if cause.starts_with("recursion limit") {
                let error =
                    Diagnostic::error(span, "this rule is nested more deeply than tree-sitter allows");
                error.help("give the inner part a rule of its own")
            } else if error.is_data() {
                no_grammar(span, &words::excerpt(cause, LONGEST_CAUSE))
            } else {
                Diagnostic::error(span, format!("this is not valid JSON: {cause}"))
            }
        })
    }
}

/// A cause quotes the value that does not fit, which may be as long as the file.
const LONGEST_CAUSE: usize = 100;

fn no_grammar(span: Span, cause: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this JSON is no tree-sitter grammar: {cause}"))
        .help("open src/grammar.json, which `tree-sitter generate` writes")
}

/// It recurses no more deeply than the reader of JSON did.
fn call(rule: RuleJson) -> Result<Call, &'static str> {
    let RuleJson { kind, name, value, flags, named, content, members } = rule;
    let name = || name.as_deref().ok_or("a part of this rule lacks its `name`");
    let text =
        || value.as_ref().and_then(|value| value.as_str()).ok_or("a part of this rule lacks its `value`");
    let level = || match value.as_ref().and_then(|value| value.as_i64()) {
        Some(number) => Ok(number.to_string()),
        None => text().map(quoted),
    };
    let is_level_zero = value.as_ref().is_some_and(|value| value == 0);
    let (before, after) = match kind {
        RuleType::Blank => return Ok(Call::plain("blank()".into())),
        RuleType::String => return Ok(Call::plain(quoted(text()?))),
        RuleType::Pattern => return Ok(Call::plain(regular_expression(text()?, flags.as_deref()))),
        RuleType::Symbol => return Ok(Call::plain(name_use(name()?))),
        RuleType::Seq | RuleType::Choice => {
            return of_members(kind, members.ok_or("a part of this rule lacks its `members`")?);
        }
        RuleType::Repeat => ("repeat(".into(), None),
        RuleType::Repeat1 => ("repeat1(".into(), None),
        RuleType::PrecLeft if is_level_zero => ("prec.left(".into(), None),
        RuleType::PrecRight if is_level_zero => ("prec.right(".into(), None),
        RuleType::Prec => (format!("prec({}, ", level()?), None),
        RuleType::PrecLeft => (format!("prec.left({}, ", level()?), None),
        RuleType::PrecRight => (format!("prec.right({}, ", level()?), None),
        RuleType::PrecDynamic => (format!("prec.dynamic({}, ", level()?), None),
        RuleType::Token => ("token(".into(), None),
        RuleType::ImmediateToken => ("token.immediate(".into(), None),
        RuleType::Field => (format!("field({}, ", quoted(name()?)), None),
        RuleType::Reserved => (format!("reserved({}, ", quoted(name()?)), None),
        RuleType::Alias => ("alias(".into(), Some(if named { name_use(text()?) } else { quoted(text()?) })),
    };
    let inner = call(*content.ok_or("a part of this rule lacks its `content`")?)?;
    Ok(inner.within(&before, &after.map_or(")".into(), |last| format!(", {last})"))))
}

fn of_members(kind: RuleType, mut members: Vec<RuleJson>) -> Result<Call, &'static str> {
    if kind == RuleType::Choice && members.len() == 2 && members[1].kind == RuleType::Blank {
        return Ok(call(members.swap_remove(0))?.within("optional(", ")"));
    }
    let members = members.into_iter().map(call).collect::<Result<_, _>>()?;
    Ok(Call::of(if kind == RuleType::Seq { "seq(" } else { "choice(" }, members, ")"))
}

//! Findings as a log in SARIF 2.1.0, which code scanning reads. Each kind of finding is one of its "rules".

use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use serde_json::{Value, json};

use crate::base::{Span, file};
use crate::report::findings::{Finding, Kind, Place};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `is_complete` unless a file could not be read, so that findings may be missing.
pub(crate) fn write(out: &mut impl Write, findings: &[Finding], is_complete: bool) -> io::Result<()> {
    let folder = std::env::current_dir().unwrap_or_default();
    let mut kinds: Vec<Kind> = Vec::new();
    let mut results = Vec::new();
    for finding in findings {
        if !kinds.contains(&finding.kind) {
            kinds.push(finding.kind);
        }
        let mut related = Vec::new();
        for (id, (place, label)) in finding.related.iter().enumerate() {
            related.push(
                json!({ "id": id, "physicalLocation": location(place, &folder), "message": message(label) }),
            );
        }
        results.push(json!({
            "ruleId": finding.kind.name(),
            "ruleIndex": kinds.iter().position(|&kind| kind == finding.kind),
            "level": finding.severity.name(),
            "message": message(&finding.full_message()),
            "locations": [{ "physicalLocation": location(&finding.place, &folder) }],
            "relatedLocations": related,
        }));
    }
    let rule = |kind: &Kind| json!({ "id": kind.name(), "shortDescription": message(kind.summary()) });
    let rules = Vec::from_iter(kinds.iter().map(rule));
    let run = json!({
        "tool": { "driver": { "name": "lrdbg", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules } },
        "invocations": [{ "executionSuccessful": is_complete }],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    });
    serde_json::to_writer(&mut *out, &json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] }))?;
    writeln!(out)
}

/// In SARIF's plain text, `{0}` is a placeholder and `[a](1)` a link. A sentence of a grammar can look like either.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('[', "\\[").replace(']', "\\]");
    }
    json!({ "text": text })
}

fn location(place: &Place, folder: &Path) -> Value {
    let mut region = json!({ "startLine": place.line(), "startColumn": place.column() });
    // With no end, the region is the rest of the line, which shows better than an empty one.
    if !place.span.range().is_empty() && place.source.originals.is_none() {
        let end = Span::at(place.span.end());
        region["endLine"] = place.source.line(end).into();
        region["endColumn"] = place.source.column(end).into();
    }
    json!({ "artifactLocation": { "uri": uri(place.file(), folder) }, "region": region })
}

/// Relative to `folder` if the file is under it, since code scanning knows files by their paths in the repository.
fn uri(name: &str, folder: &Path) -> String {
    let whole = file::without_dots(&folder.join(name));
    let path = whole.strip_prefix(folder).unwrap_or(&whole);
    let text = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let mut uri = String::new();
    if path.is_absolute() {
        uri += if text.starts_with('/') { "file://" } else { "file:///" };
    }
    for byte in text.bytes() {
        // A colon in a relative path would be taken for the end of a scheme.
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || (byte == b':' && path.is_absolute()) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_a_uri_from_the_current_folder() {
        let uri = |name| uri(name, Path::new("/repo"));
        assert_eq!(["./src/../a.y", "/repo/a.y", "../repo/a.y"].map(uri), ["a.y"; 3]);
        assert_eq!(uri("c:é #1%.y"), "c%3A%C3%A9%20%231%25.y");
        assert_eq!(uri("../repository/a.y"), "file:///repository/a.y");
    }

    #[test]
    fn a_sentence_is_no_placeholder_and_no_link() {
        assert_eq!(message("{0} a[1]")["text"], "{{0}} a[1]");
        assert_eq!(message("a[i](1)")["text"], "a\\[i\\](1)");
    }
}

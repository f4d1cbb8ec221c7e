//! Reads the file of a grammar, which for tree-sitter takes two: src/grammar.json, and the grammar.js beside `src`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};

use super::script::Script;
use super::text::text_of;
use crate::base::{Dialect, Limits, Originals, ReadingOptions, Rejection, Source, file};

const JSON: &str = "grammar.json";
const SCRIPT: &str = "grammar.js";

/// A checkout writes both files within a moment of each other, and in any order.
const SECONDS_OF_ONE_CHECKOUT: u64 = 2;

/// The grammar.json that stands for `path`, if that is a grammar's folder or its grammar.js.
pub(crate) fn json_of(path: &Path) -> Option<PathBuf> {
    let folder = if path.is_dir() {
        path
    } else if path.ends_with(SCRIPT) {
        path.parent()?
    } else {
        return None;
    };
    [folder.join("src").join(JSON), folder.join(JSON)].into_iter().find(|json| json.is_file())
}

fn script_of(json: &Path) -> Option<PathBuf> {
    let folder = json.parent().filter(|folder| json.ends_with(JSON) && folder != &Path::new("-"))?;
    let is_in_src = folder.ends_with("src") || file::resolve(json).ok()?.parent()?.ends_with("src");
    let above =
        if folder.ends_with("src") { folder.with_file_name(SCRIPT) } else { folder.join("..").join(SCRIPT) };
    [folder.join(SCRIPT)].into_iter().chain(is_in_src.then_some(above)).find(|script| script.is_file())
}

/// The text of a grammar in any dialect.
pub(crate) fn read_file(path: &Path, limits: &Limits, options: ReadingOptions) -> Result<Source> {
    if path.join(SCRIPT).is_file() {
        bail!("{} has no src/{JSON}; `tree-sitter generate --no-parser` makes it", path.display());
    }
    let source = file::read(path, limits)?.with_options(options);
    if !is_json(&source) {
        return Ok(source);
    }
    let Some(script_path) = script_of(path) else { return Ok(written_out(source, None)?) };
    let mut written = written_out(source, file::read_regular(&script_path, limits).ok().as_ref())?;
    if let Some(originals) = &mut written.originals {
        originals.is_stale = is_newer(&script_path, path).unwrap_or(false);
    }
    Ok(written)
}

fn is_newer(one: &Path, other: &Path) -> Option<bool> {
    let [one, other] = [one, other].map(|path| path.metadata().and_then(|facts| facts.modified()).ok());
    Some(one?.duration_since(other?).ok()?.as_secs() >= SECONDS_OF_ONE_CHECKOUT)
}

fn is_json(source: &Source) -> bool {
    let text = source.text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let opens_with_key = text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    source.options.dialect.is_none_or(|dialect| dialect == Dialect::TreeSitter)
        && (source.name.to_ascii_lowercase().ends_with(".json") || opens_with_key)
}

/// A grammar.json as readable text. Any other grammar comes back as it is.
pub(crate) fn written_out(source: Source, script: Option<&Source>) -> Result<Source, Rejection> {
    if !is_json(&source) {
        return Ok(source);
    }
    let is_small = file::check_size_for_close_reading(&source, "a grammar in JSON");
    let text = match is_small.and_then(|()| text_of(&source, script.map(Script::new).as_ref())) {
        Ok(text) => text,
        Err(error) => return Err(Rejection::new(&Arc::new(source), [error])),
    };
    let names = Vec::from_iter(script.into_iter().chain([&source]).map(|file| file.name.clone()));
    let options = ReadingOptions { dialect: Some(Dialect::TreeSitter), ..source.options };
    let mut written = Source::new(&names[0], text).with_options(options);
    written.originals = Some(Originals { names, is_stale: false });
    Ok(written)
}

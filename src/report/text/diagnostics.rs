//! Errors and warnings: in rustc's style for the command line, and as rows for the screen.

use std::borrow::Cow;

use annotate_snippets::renderer::DEFAULT_LINE_NUM_STYLE;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::base::{Diagnostic, FilePlace, Source, Span, words};
use crate::report::{Link, Page, Row, Tone};

/// The bytes shown of each part of an excerpt. A line can be as long as the whole file.
const LONGEST_PART: usize = 100;

pub(crate) fn render(source: &Source, diagnostic: &Diagnostic, has_colour: bool) -> String {
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.render(&[snippets(source, diagnostic)]);
    // The renderer would count columns in the excerpt, which is cut and escaped. So it gets no file name,
    // and the line with the location is put in afterwards.
    let (title, body) = text.split_once('\n').unwrap_or((&text, ""));
    format!("{title}\n{}\n{body}", location(source, diagnostic, has_colour))
}

/// The message, an excerpt for each place, and the help.
fn snippets<'a>(source: &Source, diagnostic: &'a Diagnostic) -> Group<'a> {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(
        level.primary_title(words::escaped(&diagnostic.message) + Cow::from(kind_tag(diagnostic))),
    );
    group = group.element(snippet(source, diagnostic.span, AnnotationKind::Primary, None));
    for (span, label) in &diagnostic.related {
        group = group.element(snippet(source, *span, AnnotationKind::Context, Some(label)));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(words::escaped(help)));
    }
    group
}

/// ` [unused-token]`, which is what `--allow` takes.
fn kind_tag(diagnostic: &Diagnostic) -> String {
    diagnostic.kind().map(|kind| format!(" [{}]", kind.name())).unwrap_or_default()
}

fn snippet<'a>(
    source: &Source,
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Snippet<'a, Annotation<'a>> {
    let [before, marked, after] = excerpt(source, span);
    let annotation = kind.span(before.len()..before.len() + marked.len()).label(label.map(words::escaped));
    Snippet::source(before + &marked + &after).line_start(source.file_place(span).line).annotation(annotation)
}

/// ` --> expr.y:3:7`, indented past the widest line number.
fn location(source: &Source, diagnostic: &Diagnostic, has_colour: bool) -> String {
    let FilePlace { file, line, column } = source.file_place(diagnostic.span);
    let last_line =
        diagnostic.related.iter().map(|&(span, _)| source.file_place(span).line).fold(line, usize::max);
    let indent = " ".repeat(last_line.to_string().len());
    let style = if has_colour { DEFAULT_LINE_NUM_STYLE } else { anstyle::Style::new() };
    format!("{indent}{style}-->{style:#} {}:{line}:{column}", words::escaped(file))
}

/// What stands before, in and after `span` on its first line, escaped and cut to a readable length.
pub(crate) fn excerpt(source: &Source, span: Span) -> [String; 3] {
    let text = &source.text;
    let line = Span::within(text, source.bare_line(source.line_text(source.line(span))));
    let start = span.start().min(line.end());
    let end = text.floor_char_boundary(span.end().min(line.end()).min(span.start() + LONGEST_PART));
    let from = text.ceil_char_boundary(start.saturating_sub(LONGEST_PART).max(line.start()));
    let to = text.floor_char_boundary((end + LONGEST_PART).min(line.end()));
    [from..start, start..end, end..to].map(|part| words::escaped(&text[part].replace('\t', "    ")).into())
}

/// `is_grammar` makes the rows lead to their source lines. Any other file is named.
pub(crate) fn write(page: &mut Page, source: &Source, diagnostic: &Diagnostic, is_grammar: bool) {
    let line = source.line(diagnostic.span);
    let kind =
        if diagnostic.is_error() { Row::of(Tone::Bad, "error") } else { Row::of(Tone::Warning, "warning") };
    let mut title = kind.plain(": ").strong(&diagnostic.message).dim(kind_tag(diagnostic));
    let in_file = source.file_place(diagnostic.span);
    let mut place = format!("{}:{}  ", in_file.line, in_file.column);
    if is_grammar {
        title = title.link(Link::Line(line));
    } else {
        let file_name = source.name.rsplit('/').next().unwrap_or_default();
        place = format!("{file_name}:{place}");
    }
    page.wrap(title, 2);
    page.indented(2, |page| {
        let text = marked_line(source, diagnostic.span, page.width / 2);
        page.push(Row::of(Tone::Dim, place).then(text).clipped(page.width));
        if let Some(help) = &diagnostic.help {
            page.note(help);
        }
    });
}

/// What stands before the span is cut to `room_before`, so that the span stays in sight.
pub(super) fn marked_line(source: &Source, span: Span, room_before: usize) -> Row {
    let [before, marked, after] = excerpt(source, span);
    // An empty span, such as the end of the file, needs something to show it.
    let marked = if marked.is_empty() { " " } else { &marked };
    Row::of(Tone::Plain, before.trim_start())
        .clipped_in_front(room_before)
        .with(Tone::Marked, marked)
        .plain(after)
}

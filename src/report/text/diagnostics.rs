//! Errors and warnings: in rustc's style for the command line, and as rows for the screen.

use annotate_snippets::renderer::DEFAULT_LINE_NUM_STYLE;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::base::{Diagnostic, Source, Span, words};
use crate::report::{Link, Page, Row, Tone};

pub fn render(source: &Source, diagnostic: &Diagnostic, has_colour: bool) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let (line, column) = (source.line(diagnostic.span), source.column(diagnostic.span));
    let mut group = Group::with_title(level.primary_title(words::escaped(&diagnostic.message)));
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| (*span, AnnotationKind::Context, Some(words::escaped(label))));
    for (span, kind, label) in [(diagnostic.span, AnnotationKind::Primary, None)].into_iter().chain(related) {
        let [before, marked, after] = excerpt(source, span);
        let annotation = kind.span(before.len()..before.len() + marked.len()).label(label);
        group = group.element(
            Snippet::source(before + &marked + &after).line_start(source.line(span)).annotation(annotation),
        );
    }
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(words::escaped(help)));
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.render(&[group.elements(help)]);
    // The renderer would count columns in the excerpt, which is cut and escaped.
    let (title, body) = text.split_once('\n').unwrap_or((&text, ""));
    let gutter = diagnostic
        .related
        .iter()
        .map(|(span, _)| source.line(*span))
        .fold(line, usize::max)
        .to_string()
        .len();
    let arrow = if has_colour { DEFAULT_LINE_NUM_STYLE } else { anstyle::Style::new() };
    format!(
        "{title}\n{:gutter$}{arrow}-->{arrow:#} {}:{line}:{column}\n{body}",
        "",
        words::escaped(&source.name)
    )
}

/// What stands before, in and after `span` on its first line, escaped and cut to a readable length.
pub fn excerpt(source: &Source, span: Span) -> [String; 3] {
    const REACH: usize = 100;
    let line = Span::within(&source.text, source.line_text(source.line(span)));
    let text = &source.text;
    let (start, end) = (
        span.start().min(line.end()),
        text.floor_char_boundary(span.end().min(line.end()).min(span.start() + REACH)),
    );
    let from = text.ceil_char_boundary(start.saturating_sub(REACH).max(line.start()));
    let to = text.floor_char_boundary((end + REACH).min(line.end()));
    [from..start, start..end, end..to].map(|part| words::escaped(&text[part].replace('\t', "    ")).into())
}

/// `is_grammar` makes the rows lead to their source lines.
pub fn write(page: &mut Page, source: &Source, diagnostic: &Diagnostic, is_grammar: bool) {
    let (tone, kind) = if diagnostic.is_error() { (Tone::Bad, "error") } else { (Tone::Warning, "warning") };
    let line = source.line(diagnostic.span);
    page.wrap(
        Row::of(tone, kind)
            .plain(": ")
            .strong(&diagnostic.message)
            .link(is_grammar.then_some(Link::Line(line))),
        2,
    );
    page.indented(2, |page| {
        let [before, marked, after] = excerpt(source, diagnostic.span);
        let name = if is_grammar { "" } else { source.name.rsplit('/').next().unwrap_or_default() };
        let place =
            format!("{name}{}{line}:{}  ", if is_grammar { "" } else { ":" }, source.column(diagnostic.span));
        let before = Row::of(Tone::Plain, before.trim_start()).clipped_in_front(page.width / 2);
        let marked = if marked.is_empty() { " " } else { &marked };
        page.push(
            Row::of(Tone::Dim, place)
                .then(before)
                .with(Tone::Marked, marked)
                .plain(after)
                .clipped(page.width),
        );
        diagnostic.help.iter().for_each(|help| page.note(help));
    });
}

//! What the edits do, against the file as it is saved, or what an edit from outside did.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::compare::{Answer, Change, Effect, Sides};
use crate::document::queries::{Baseline, Build, Comparison, Silenced};
use crate::grammar::Terminal;
use crate::input::{LexerFile, RawInput};
use crate::report::text::effect::{LINK_TO_ALL, Listing};
use crate::report::text::size::Size;
use crate::report::text::{effect, fix};
use crate::report::{Link, Page, Row, Tone};
use crate::tui::actions::stepping;
use crate::tui::component::{Component, Context, Pane};
use crate::tui::keys::{Hint, Motion};
use crate::tui::model::{Model, PaneId};
use crate::tui::widgets::{PageWindow, frame};

#[derive(Default)]
pub(super) struct EffectPane {
    window: PageWindow,
    /// The revision of the table for which the user has asked to see all the sentences.
    expanded: Option<u64>,
    /// The revision of the last table whose sentences have arrived, and the lexer that they were for.
    last_arrival: Option<(u64, Option<Arc<LexerFile>>)>,
    /// The revision of the last table whose settled conflicts lose sentences.
    last_warning: Option<u64>,
}

impl EffectPane {
    fn follow(&mut self, link: Link, context: &mut Context) {
        if link == LINK_TO_ALL {
            self.expanded = Some(context.model.tables.revision());
        } else {
            follow(link, context);
        }
    }
}

impl Pane for EffectPane {
    fn id(&self) -> PaneId {
        PaneId::Effect
    }
}

impl Component for EffectPane {
    /// Lost sentences are not to go unnoticed while the pane is out of sight.
    fn update(&mut self, model: &mut Model) {
        if !silenced(model).is_empty()
            && self.last_warning != Some(model.tables.revision())
            && !model.focus.is_editing()
        {
            self.last_warning = Some(model.tables.revision());
            if !model.focus.visible.contains(&PaneId::Effect) {
                model.status.show(Row::of(Tone::Bad, "This choice loses sentences").plain("; d shows them."));
            }
        }
        let Some(found) = sentences(model) else { return };
        let lexer = &model.document.settings().lexer;
        let is_known = self.last_arrival.as_ref().is_some_and(|(revision, last)| {
            *revision == model.tables.revision()
                && last.as_ref().map(Arc::as_ptr) == lexer.as_ref().map(Arc::as_ptr)
        });
        if is_known || model.focus.is_editing() {
            return;
        }
        self.last_arrival = Some((model.tables.revision(), lexer.clone()));
        if found.has(Change::Lost) == Answer::Yes && !model.focus.visible.contains(&PaneId::Effect) {
            let mut message = Row::of(Tone::Plain, "The edit ").then(effect::outcome(found));
            message.push(Tone::Plain, "; d shows them.");
            if !model.document.is_edited()
                && let Some(change) = change_in_size(model)
            {
                message = Row::of(Tone::Plain, format!("Loaded the file again: {change}. ")).then(message);
            }
            model.status.show(message);
        }
    }

    fn prepare(&mut self, model: &Model, area: Rect) {
        self.window.set_topic(model.tables.revision());
        let listing = if self.expanded == Some(model.tables.revision()) {
            Listing::All
        } else {
            Listing::OneForEachCause
        };
        let against = match model.document.baseline() {
            Some(Baseline::BeforeReload) => "against the old text",
            _ if model.document.is_new() => "against the first text",
            _ => "against the saved file",
        };
        let title = frame::title("Effect", [Row::of(Tone::Plain, against)]);
        self.window.prepare(area, title, model.frames.revision(), |page| write(page, model, listing));
    }

    fn draw(&self, buffer: &mut Buffer, is_active: bool) {
        self.window.draw(buffer, is_active);
    }

    fn navigate(&mut self, motion: Motion, context: &mut Context) {
        match motion {
            Motion::Follow => self.follow(self.window.link().unwrap_or(first_link(context.model)), context),
            Motion::Horizontal(direction) => stepping::step_by(context.model, direction.sign()),
            _ => context.scroll(&mut self.window, motion),
        }
    }

    fn click(&mut self, point: Position, context: &mut Context) {
        if let Some(link) = self.window.click(point) {
            self.follow(link, context);
        }
    }

    fn hints(&self, _model: &Model) -> Vec<Hint> {
        Hint::list(&["↑", "Enter", "u"])
    }

    fn selected_link(&self) -> Option<Link> {
        self.window.link()
    }
}

fn sentences(model: &Model) -> Option<&Effect> {
    model.document.result::<Comparison>()?.effect.as_ref()
}

/// What the settled conflicts lose beyond what the old parser accepted, in the old grammar's terminals.
fn silenced(model: &Model) -> &[Vec<Terminal>] {
    match (sentences(model), model.document.result::<Silenced>()) {
        (Some(_), Some(verdict)) if verdict.was_loss_by_default => &verdict.lost,
        _ => &[],
    }
}

fn first_link(model: &Model) -> Link {
    if silenced(model).is_empty() { Link::Sentence(0) } else { Link::Example(0) }
}

fn follow(link: Link, context: &mut Context) {
    let found = sentences(context.model);
    match link {
        Link::Sentence(number) => {
            let Some((found, sentence)) = found.and_then(|found| Some((found, found.sentences.get(number)?)))
            else {
                return;
            };
            // With a lexer, it is the text that is lost, and its old tokens may well be accepted.
            if found.lexers.is_some()
                && let Some(text) = sentence.text.as_deref()
            {
                let input = RawInput::typed(text);
                stepping::load_given(context.model, input);
            } else {
                let names = found.new_names(sentence);
                stepping::load_sentence(context.model, &names);
            }
        }
        Link::Example(number) => {
            if let Some((found, tokens)) = found.zip(silenced(context.model).get(number)) {
                let names = found.in_new_names(tokens);
                stepping::load_sentence(context.model, &names);
            }
        }
        Link::Entry(_) => {
            if let Some(names) = found.and_then(Effect::broken_input) {
                stepping::load_sentence(context.model, &names);
            }
        }
        _ => context.follow(link),
    }
}

fn change_in_size(model: &Model) -> Option<String> {
    let compared = model.document.result::<Comparison>()?;
    Size::of(model.table()).change_since(Size::of(&compared.old))
}

fn write(page: &mut Page, model: &Model, listing: Listing) {
    if !model.shows_last_grammar() && model.document.result::<Build>().is_some_and(Result::is_err) {
        return page.note("The table of this version could not be built, so there is nothing to compare.");
    }
    if model.document.text_error().is_some() {
        page.note("The text has an error. This is the effect of the last version without one.");
    }
    // An edit that was made here has been quoted. Of one from outside, this is the first that the user sees.
    let found = sentences(model);
    match found {
        Some(found) if !silenced(model).is_empty() => {
            fix::write_silenced(page, &model.document.writer(), found, silenced(model))
        }
        Some(found) => page.wrap(effect::verdict(found), 0),
        None => page.note("Looking for sentences that show it…"),
    }
    if let Some(compared) = model.document.result::<Comparison>() {
        let tables = Sides { old: &*compared.old, new: model.table() };
        // The conflicts have lines of their own.
        let Sides { old, new } = tables.map(|table| Size::of(table).without_conflicts());
        if !model.document.is_edited()
            && let Some(change) = new.change_since(old)
        {
            page.paragraph(format!("{change}."));
        }
        effect::write_conflicts(page, tables, &compared.differences);
    }
    if let Some(found) = found {
        effect::write_new_keywords(page, found);
        effect::write_sentences(page, found, Sides { old: "before", new: "now" }, listing);
    }
}

//! The text field at the bottom, and the questions that take one key.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::InputRequest;
use tui_input::backend::crossterm::EventHandler;

use crate::input::RawInput;
use crate::report::text::find;
use crate::tui::commands::Direction;
use crate::tui::state::{App, OverlayKind, Prompt, Question, Request};

impl App {
    pub(super) fn answer(&mut self, key: KeyEvent) {
        let Some(mut prompt) = self.view.prompt.take() else { return };
        let is_interrupt = key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL);
        match (prompt.question.clone(), key.code) {
            (Question::Quit, code) if code == KeyCode::Char('y') || is_interrupt => {
                self.request = Some(Request::Quit)
            }
            (Question::Quit, KeyCode::Char('w')) => self.save("", true),
            (Question::Overwrite { path, then_quits, .. }, KeyCode::Char('y')) => {
                self.write(path, then_quits)
            }
            (Question::Quit | Question::Overwrite { .. }, _) => {}
            (question, code) if code == KeyCode::Esc || is_interrupt => {
                if question == Question::Find {
                    self.view.overlays.clear();
                }
            }
            (_, KeyCode::Enter) => self.submit(prompt),
            (question, code) => {
                let has_changed =
                    prompt.field.handle_event(&Event::Key(key)).is_some_and(|change| change.value);
                match (self.view.active_scroll().filter(|_| question == Question::Find), code) {
                    (Some(scroll), KeyCode::Up) => scroll.advance(Direction::Back),
                    (Some(scroll), KeyCode::Down | KeyCode::Tab) => scroll.advance(Direction::Forward),
                    (Some(scroll), _) if has_changed => scroll.rewind(),
                    _ => {}
                }
                self.view.prompt = Some(prompt);
            }
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.view.revision += 1;
        match &mut self.view.prompt {
            // Line ends may matter to the lexer, and the field cannot hold them.
            Some(Prompt { question: Question::Input, .. })
                if text.trim_end().contains(['\n', '\r']) || text.len() > 10_000 =>
            {
                self.view.prompt = None;
                self.load_given(RawInput::typed(&text.replace("\r\n", "\n").replace('\r', "\n")));
            }
            Some(prompt) => {
                let characters =
                    text.trim_end().chars().take(10_000).map(|c| if c.is_control() { ' ' } else { c });
                characters.for_each(|c| _ = prompt.field.handle(InputRequest::InsertChar(c)));
            }
            None => self.say("To paste an input, press i first."),
        }
    }

    fn submit(&mut self, prompt: Prompt) {
        let text = prompt.field.value().trim();
        match prompt.question {
            Question::Input => self.load_given(RawInput::typed(prompt.field.value())),
            Question::Find => {
                let link = self
                    .view
                    .active_scroll()
                    .filter(|scroll| scroll.revision.is_some())
                    .and_then(|scroll| scroll.link());
                self.view.overlays.clear();
                match link.or_else(|| find::matches(self.table(), text).first()?.link) {
                    Some(link) => self.follow(link),
                    None => self.say(format!("Nothing matches `{text}`.")),
                }
            }
            _ if text.is_empty() => {}
            Question::State if text.parse::<usize>().is_err() => {
                self.complain(format!("`{text}` is no state number."))
            }
            _ => self.typed_command(text),
        }
    }

    fn typed_command(&mut self, text: &str) {
        let (word, rest) = text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim()));
        match (word, word.parse()) {
            (_, Ok(number)) => self.go_to_state_number(number),
            ("w" | "w!", _) => self.save(rest, false),
            ("wq" | "x", _) => self.save(rest, true),
            ("q", _) => self.quit(),
            ("q!", _) => self.request = Some(Request::Quit),
            ("e" | "e!", _) if rest.is_empty() => self.reload(true),
            ("help" | "h", _) => self.show(OverlayKind::Help),
            ("draft", _) => self.adopt_draft(),
            ("break", _) => self.toggle_named_breakpoint(rest),
            _ if word.starts_with('%') => self.declare(text),
            _ => self.complain(format!(
                "`{word}` is no command. A declaration starts with %, and ? lists the rest."
            )),
        }
    }
}

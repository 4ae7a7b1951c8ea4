//! Random keys, clicks, resizes and reloads, in any order and at any moment.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event as TerminalEvent, MouseButton, MouseEventKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::explorer::{
    SAMPLE, TestExplorer, WORKSHOP, loaded, mouse_event, start_on_file, start_on_sample,
};
use crate::source::Loaded;
use crate::source::follow::Update;
use crate::testing::{any_model_json, seeded};
use crate::tui::dialogs::prompt::PromptPurpose;
use crate::tui::event::Event;
use crate::tui::{FirstScreen, Start, keys};

/// Single keys seldom get as far as a file, so these runs of keys edit, save and export.
const PHRASES: [&[&str]; 4] = [
    &["e", "m", "o", "d", "e", "<enter>"],
    &["e", "m", "o", "d", "e", "<enter>", "s", "<enter>"],
    &["o", "<down>", "<down>", "<enter>", "<enter>"],
    &["<esc>", "<esc>", "<esc>"],
];

const ERRORS: [&str; 5] = [
    "ARERR [330] You do not have write access to field :\r\n8",
    "ERROR (302): Entry does not exist",
    "ARERR 332 field 2",
    "(ARERR 20002)",
    "353",
];

/// Something that happens to the explorer.
#[derive(Clone, Debug)]
enum Happening {
    Key(String),
    Phrase(&'static [&'static str]),
    PasteError(&'static str),
    Mouse(MouseEventKind, u16, u16),
    Resize(u16, u16),
    ReloadSample,
    ReloadWorkshop,
    ReloadOtherModel,
}

/// A happening, and how much of the work that it starts is done before the next.
#[derive(Clone, Debug)]
struct RandomStep {
    happening: Happening,
    finishes_jobs: bool,
    finds_fixes: bool,
}

/// Every bound key, some of the commonest more than once, and two letters that are not ASCII.
fn any_key() -> impl Strategy<Value = String> {
    let mut names = Vec::new();
    for key in keys::bindings().flat_map(|binding| binding.keys) {
        let name = key.to_string();
        if name.len() > 1 {
            names.push(format!("<{name}>"));
        } else {
            names.push(name);
        }
    }
    names.extend(["<enter>"; 3].map(String::from));
    names.extend(["<down>", "<down>", "<esc>", "W", "é", "日"].map(String::from));
    select(names)
}

fn any_step() -> impl Strategy<Value = RandomStep> {
    let mouse = select(vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollDown,
    ]);
    let happening = prop_oneof![
        100 => any_key().prop_map(Happening::Key),
        8 => select(&PHRASES[..]).prop_map(Happening::Phrase),
        2 => select(&ERRORS[..]).prop_map(Happening::PasteError),
        8 => (mouse, 0..140u16, 0..40u16).prop_map(|(kind, x, y)| Happening::Mouse(kind, x, y)),
        6 => (0..140u16, 0..40u16).prop_map(|(width, height)| Happening::Resize(width, height)),
        1 => Just(Happening::ReloadSample),
        1 => Just(Happening::ReloadWorkshop),
        1 => Just(Happening::ReloadOtherModel),
    ];
    let finishes_jobs = prop::bool::weighted(0.75);
    let finds_fixes = prop::bool::weighted(0.125);
    (happening, finishes_jobs, finds_fixes).prop_map(|(happening, finishes_jobs, finds_fixes)| {
        RandomStep {
            happening,
            finishes_jobs,
            finds_fixes,
        }
    })
}

/// An explorer that can write only into `folder`.
struct ConfinedExplorer<'a> {
    explorer: TestExplorer,
    folder: &'a Path,
    other_model: Arc<Loaded>,
}

impl ConfinedExplorer<'_> {
    fn take(&mut self, step: &RandomStep) {
        self.explorer.headless.finds_fixes = step.finds_fixes;
        match step.happening {
            Happening::Key(ref key) => self.press(key),
            Happening::Phrase(keys) => {
                for key in keys {
                    self.press(key);
                    self.explorer.headless.finish_jobs();
                }
            }
            Happening::PasteError(text) => {
                self.press("/");
                self.explorer.paste(text);
                self.press("<enter>");
            }
            Happening::Mouse(kind, x, y) => self.explorer.send(mouse_event(kind, x, y)),
            Happening::Resize(width, height) => self.explorer.resize(width, height),
            Happening::ReloadSample => self.reload(loaded(SAMPLE)),
            Happening::ReloadWorkshop => self.reload(loaded(WORKSHOP)),
            Happening::ReloadOtherModel => self.reload(self.other_model.clone()),
        }
        if step.finishes_jobs {
            self.explorer.headless.finish_jobs();
        }
    }

    fn reload(&mut self, model: Arc<Loaded>) {
        // A save would miss the file that this model claims to come from.
        let mut model = Arc::unwrap_or_clone(model);
        model.origins.clear();

        let event = Event::Source(Update::Changed(Arc::new(model)));
        self.explorer.headless.send(event);
    }

    /// Only Enter accepts a prompt, so before that, whatever was typed as a file's name is replaced.
    fn press(&mut self, key: &str) {
        if key == "<enter>"
            && let Some(name) = self.file_to_name()
        {
            let path = self.folder.join(name);
            self.explorer.headless.key("<ctrl-u>");
            let text = path.display().to_string();
            self.explorer.send(TerminalEvent::Paste(text));

            let prompt = self.explorer.headless.app.dialogs.open_prompt();
            assert_eq!(prompt.unwrap().path(), path);
        }
        self.explorer.headless.key(key);
    }

    /// The name to give, if the open prompt asks for a file.
    fn file_to_name(&self) -> Option<&'static str> {
        match self.explorer.headless.app.dialogs.open_prompt()?.purpose {
            PromptPurpose::SaveAs { .. } => Some("saved.json"),
            PromptPurpose::Export { .. } => Some("exported"),
            PromptPurpose::SubjectFilter
            | PromptPurpose::FieldFilter
            | PromptPurpose::Request(_)
            | PromptPurpose::CustomState(_) => None,
        }
    }
}

#[test]
fn random_keys_clicks_resizes_and_reloads_never_break_it() {
    let saved_in_place = Cell::new(false);
    let saved_as_new_file = Cell::new(false);
    let exported = Cell::new(false);

    let first_screen = select(vec![FirstScreen::Form, FirstScreen::Overview]);
    let cases = (
        vec(any_step(), 0..300),
        any_model_json(),
        any::<bool>(),
        first_screen,
    );
    proptest!(seeded(16), |((steps, other_model, starts_on_file, first_screen) in cases)| {
        let folder = tempfile::tempdir().unwrap();
        let source = folder.path().join("model.json");
        fs::write(&source, SAMPLE).unwrap();
        let start = if starts_on_file { start_on_file(&source) } else { start_on_sample() };
        let start = Start { first_screen, ..start };

        let mut confined = ConfinedExplorer {
            explorer: TestExplorer::new(start, 80, 24),
            folder: folder.path(),
            other_model: loaded(&other_model.to_string()),
        };
        for step in &steps {
            confined.take(step);
        }

        // From wherever that has led, esc leads back to a working grid, or to the whole server.
        let explorer = &mut confined.explorer;
        explorer.resize(160, 45);
        explorer.press(&"<esc>".repeat(60)).shows("? help q quit").shows("┌ Why");

        if fs::read_to_string(&source).unwrap() != SAMPLE {
            saved_in_place.set(true);
        }
        if folder.path().join("saved.json").exists() {
            saved_as_new_file.set(true);
        }
        if folder.path().join("exported").exists() {
            exported.set(true);
        }
    });
    assert!(saved_in_place.get(), "no case saved in place");
    assert!(saved_as_new_file.get(), "no case saved a new file");
    assert!(exported.get(), "no case exported");
}

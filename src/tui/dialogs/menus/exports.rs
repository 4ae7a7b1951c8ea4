//! The menu of what can be exported.

use crate::access::Perspective;
use crate::report::OutputFormat;
use crate::session::Session;
use crate::support::word::Word;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::prompt::{Prompt, PromptPurpose};
use crate::tui::export::what_if;
use crate::tui::export::writer::ExportKind;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::Selection;

const FORMATS: [OutputFormat; 4] = [
    OutputFormat::Html,
    OutputFormat::Excel,
    OutputFormat::Csv,
    OutputFormat::Json,
];

/// The exports of one thing.
struct ExportGroup {
    /// The page that shows that thing, or `None` for the grid.
    page: Option<PageKind>,
    items: Vec<PickerItem>,
}

/// What an export is called in the menu, and how the name of its file starts.
struct ExportName {
    what: String,
    stem: String,
}

impl ExportName {
    /// The columns of a CSV file are the same in every perspective, so its name has to tell.
    fn new(what: &str, stem: &str, perspective: Perspective) -> Self {
        if perspective == Perspective::Permissions {
            return Self {
                what: what.to_owned(),
                stem: stem.to_owned(),
            };
        }
        Self {
            what: format!("{what} ({perspective})"),
            stem: format!("{stem}-{}", perspective.word()),
        }
    }
}

/// What the open `page` shows comes first. `selection` is that of the grid.
pub(super) fn menu(session: &Session, selection: &Selection, page: Option<&PageKind>) -> Picker {
    let perspective = selection.perspective;
    let grid = ExportName::new("This grid", &file_stem(&selection.form), perspective);
    let findings = ExportName::new("Audit findings", "audit", Perspective::Permissions);
    let changes = ExportName::new("Marked changes", "changes", perspective);

    let mut groups = vec![
        ExportGroup {
            page: None,
            items: in_each_format(session, &grid, ExportKind::Grid),
        },
        ExportGroup {
            page: Some(PageKind::Findings),
            items: in_each_format(session, &findings, ExportKind::Findings),
        },
    ];
    if !session.model().users.is_empty() {
        let users = ExportName::new("The list of users", "user-review", Perspective::Permissions);
        groups.push(ExportGroup {
            page: Some(PageKind::Users),
            items: in_each_format(session, &users, ExportKind::Users),
        });
    }
    if session.marks().is_some() {
        groups.push(ExportGroup {
            page: Some(PageKind::Feed),
            items: in_each_format(session, &changes, ExportKind::Changes),
        });
    }
    if session.has_unsaved_edits() {
        let label = "Checklist of the edits";
        groups.push(ExportGroup {
            page: Some(PageKind::Edits),
            items: vec![item(label, "checklist-what-if.txt", ExportKind::Checklist)],
        });
    }

    let page = match page {
        Some(PageKind::Finding(..)) => Some(&PageKind::Findings),
        _ => page,
    };
    groups.sort_by_key(|group| group.page.as_ref() != page);
    let items = groups.into_iter().flat_map(|group| group.items);
    Picker::new("Export", items.collect())
}

fn in_each_format(
    session: &Session,
    name: &ExportName,
    kind: fn(OutputFormat) -> ExportKind,
) -> Vec<PickerItem> {
    let ExportName { what, stem } = name;
    let mut items = Vec::new();
    for format in FORMATS {
        let label = format!("{what} as {format}");
        let is_what_if = !what_if::unsaved_in(kind(format), session).is_empty();
        let mark = if is_what_if { "-what-if" } else { "" };
        let file = format!("{stem}{mark}.{}", format.word());
        items.push(item(&label, &file, kind(format)));
    }
    items
}

fn item(label: &str, file: &str, kind: ExportKind) -> PickerItem {
    let purpose = PromptPurpose::Export {
        kind,
        warned_about: None,
    };
    let title = format!("Export: {label}");
    let prompt = Prompt::single(purpose, &title, "The file to write.", file);
    PickerItem::new(label, file, Choice::Ask(prompt))
}

/// A form's name, made fit for the name of a file.
fn file_stem(form: &str) -> String {
    form.replace(|letter: char| !letter.is_alphanumeric(), "-")
        .to_ascii_lowercase()
}

//! Menus that choose what to look at: a form, filters, a request, someone to compare with, an export.

use super::{Choice, Export};
use crate::access::{Cell, Subject};
use crate::analysis::filter::CellFilter;
use crate::model::{FieldId, Form, Grantee, Model, Name, Request};
use crate::report::Format;
use crate::source::Loaded;
use crate::support::text;
use crate::support::word::Word;
use crate::tui::action::Action;
use crate::tui::dialogs::picker::{Item, Picker};
use crate::tui::dialogs::prompt::{Prompt, Purpose};
use crate::tui::screens::grid::state::{Filters, Selection, is_same};
use crate::tui::screens::page::view::Target;
use crate::tui::screens::pages::PageKind;

pub(crate) fn forms(loaded: &Loaded, open: &Name) -> Picker {
    let item = |name: &Name, detail: String| {
        Item::new(name.as_str(), detail, Choice::Form(name.clone(), None))
    };
    let fetched = loaded.model.forms.iter().map(|form| {
        let owner = form
            .application
            .as_ref()
            .map_or(String::new(), |name| format!("{name} · "));
        item(
            &form.name,
            format!("{owner}{}", text::count(form.fields().len(), "field")),
        )
    });
    let unfetched = loaded
        .unfetched
        .iter()
        .map(|name| item(name, "not fetched yet".to_owned()));
    Picker::of("Form", fetched.chain(unfetched)).starting_at(
        loaded
            .model
            .forms
            .iter()
            .position(|form| form.name == *open),
    )
}

pub(crate) fn filters(model: &Model, now: &Filters) -> Picker {
    let advice = "Keeps what holds all of these words. Commas separate alternatives; nothing clears the filter.";
    let ask =
        |purpose, title, typed: &str| Choice::Ask(Prompt::single(purpose, title, advice, typed));
    let state = |is_on: bool, key: &str| format!("{}  ({key})", if is_on { "on" } else { "off" });
    let group = now
        .member_of
        .as_ref()
        .map(|(grantee, owner)| model.describe(*grantee, owner.as_ref()));
    let items = [
        Item::new(
            "User…",
            &now.subject,
            ask(
                Purpose::SubjectFilter,
                "Filter by login or name",
                &now.subject,
            ),
        ),
        Item::new(
            "Group or role…",
            group.unwrap_or_default(),
            Choice::FilterByGroup,
        ),
        Item::new(
            "Field…",
            &now.field,
            ask(
                Purpose::FieldFilter,
                "Filter by field name, label or ID",
                &now.field,
            ),
        ),
        Item::new(
            "Level…",
            now.cells.cell.map_or("", Cell::word),
            Choice::FilterByLevel,
        ),
        Item::new(
            "Only rows that differ",
            state(now.cells.only_differing, "d"),
            Choice::Run(Action::OnlyDiffering),
        ),
        Item::new(
            "Merge identical users",
            state(now.cells.fold_alike, "="),
            Choice::Run(Action::MergeAlike),
        ),
        Item::new(
            "Clear all filters",
            "(esc)",
            Choice::Filter(Filters::default()),
        ),
    ];
    Picker::of("Filter", items)
}

pub(crate) fn groups_to_filter(model: &Model, form: &Form, now: &Filters) -> Picker {
    let keeping = |member_of| {
        Choice::Filter(Filters {
            member_of,
            ..now.clone()
        })
    };
    let grantees = super::edit::grantees(model, form.application.as_ref())
        .filter(|it| !it.group().is_some_and(|id| id.is_row_level()));
    let item = |it: Grantee| {
        Item::new(
            model.describe(it, form.application.as_ref()),
            it.to_string(),
            keeping(Some((it, form.application.clone()))),
        )
    };
    Picker::of(
        "Only the members of",
        std::iter::once(Item::new("(anyone)", "", keeping(None))).chain(grantees.map(item)),
    )
}

pub(crate) fn levels(now: &Filters) -> Picker {
    let keeping = |cell| {
        Choice::Filter(Filters {
            cells: CellFilter { cell, ..now.cells },
            ..now.clone()
        })
    };
    let label = |cell: Cell| {
        if cell == Cell::None {
            "- (none)"
        } else {
            cell.word()
        }
    };
    let cells =
        Cell::OF_FIELDS.map(|cell| Item::new(label(cell), cell.meaning(), keeping(Some(cell))));
    Picker::of(
        "Only rows and columns that have",
        std::iter::once(Item::new("(any level)", "", keeping(None))).chain(cells),
    )
}

pub(crate) fn requests(form: &Form, now: Option<&Request>) -> Picker {
    let name = |id: FieldId| {
        form.field(id)
            .map_or(format!("field {id}"), |field| field.name.to_string())
    };
    let samples = form.requests.iter().map(|request| {
        let values: Vec<_> = request
            .values()
            .iter()
            .map(|(id, value)| format!("{} {value}", name(*id)))
            .collect();
        Item::new(
            format!("{}  {}", request.id, values.join(", ")),
            "",
            Choice::Request(Some(request.clone())),
        )
    });
    let mut drivers: Vec<_> = form
        .fields()
        .iter()
        .map(|field| field.id)
        .filter(|id| id.drives_a_group())
        .collect();
    drivers.sort_unstable();
    let lines = drivers.iter().map(|&id| {
        (
            name(id),
            now.map_or("", |request| request.value(id)).to_owned(),
        )
    });
    let advice =
        "Submitter and assignee are one login each. A list is like: 'maria';Network Team;1003";
    let typed = Choice::Ask(Prompt::new(
        Purpose::Request(drivers.clone()),
        "A request's values",
        advice,
        lines,
    ));
    let own = [
        Item::new(
            "Any request",
            "conditional cells stay open",
            Choice::Request(None),
        ),
        Item::new("Type its values…", "", typed),
    ];
    let current = now.and_then(|now| form.requests.iter().position(|request| request == now));
    Picker::of("Request", own.into_iter().chain(samples)).starting_at(current.map(|at| at + 2))
}

pub(crate) fn compare(model: &Model, form: &Form, selection: &Selection) -> Picker {
    let others = selection
        .subject
        .kind()
        .subjects(model, form)
        .into_iter()
        .filter(|other| !is_same(other, &selection.subject));
    let item = |other: Subject| {
        let name = other
            .user()
            .and_then(|user| user.name.as_ref())
            .map_or(String::new(), |name| format!(" ({name})"));
        Item::new(
            format!("{}{name}", other.label()),
            other.license().label(),
            Choice::Go(Target::Page(PageKind::Compare(other.clone()))),
        )
    };
    Picker::of(
        format!("Compare {} with", selection.subject.label()),
        others.map(item),
    )
}

/// What `place` shows comes first.
pub(crate) fn exports(
    place: Option<&PageKind>,
    form: &str,
    has_edits: bool,
    has_marks: bool,
) -> Picker {
    let stem: String = form
        .chars()
        .map(|c| {
            if c.is_alphanumeric() {
                c.to_ascii_lowercase()
            } else {
                '-'
            }
        })
        .collect();
    let item = |label: String, file: String, export| {
        let prompt = Prompt::single(
            Purpose::Export(export, None),
            &format!("Export: {label}"),
            "The file to write.",
            &file,
        );
        Item::new(label, file, Choice::Ask(prompt))
    };
    let formats = |what: &str, stem: &str, export: fn(Format) -> Export| {
        let formats = [Format::Html, Format::Excel, Format::Csv, Format::Json];
        formats
            .map(|format| {
                item(
                    format!("{what} as {format}"),
                    format!("{stem}.{}", format.word()),
                    export(format),
                )
            })
            .to_vec()
    };
    let mut kinds = vec![
        (None, formats("This grid", &stem, Export::Grid)),
        (
            Some(PageKind::Findings),
            formats("Audit findings", "audit", Export::Findings),
        ),
    ];
    kinds.extend(has_marks.then(|| {
        (
            Some(PageKind::Feed),
            formats("Marked changes", "changes", Export::Changes),
        )
    }));
    let checklist = || {
        item(
            "Checklist of the edits".to_owned(),
            "checklist.txt".to_owned(),
            Export::Checklist,
        )
    };
    kinds.extend(has_edits.then(|| (Some(PageKind::Edits), vec![checklist()])));
    kinds.sort_by_key(|(home, _)| home.as_ref() != place);
    Picker::of("Export", kinds.into_iter().flat_map(|(_, items)| items))
}

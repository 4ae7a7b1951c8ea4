//! What one subject gets of each field of a view. Every answer comes from the evaluator.

use super::outline::SketchOutline;
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{
    Certainty, Entry, FormAccess, Operation, Population, Presence, SOURCE_GATES, Scenario, Subject,
};
use crate::model::{Field, FieldId, FieldKind, Form, GridRow, Model};

/// How the subject finds one field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FieldLook {
    pub(super) presence: Presence,
    pub(super) entry: Entry,
    /// For a column, whether its cells have values.
    pub(super) cells: Certainty,
}

impl FieldLook {
    /// Whether the field is, or may be, there as the form opens.
    pub(super) fn is_present(self) -> bool {
        matches!(self.presence, Presence::Shown | Presence::MayBeShown)
    }
}

/// How far the subject gets before any one field is considered.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Admission {
    #[default]
    Admitted,
    FormClosed,
    NoRequest,
    SomeRequests,
    NoField,
}

impl Admission {
    /// The row whose explanation says why there is nothing to draw, if that is so.
    pub(super) fn obstacle(self) -> Option<GridRow> {
        match self {
            Self::FormClosed | Self::NoField => Some(GridRow::Form),
            Self::NoRequest => Some(GridRow::Field(FieldId::REQUEST_ID)),
            Self::Admitted | Self::SomeRequests => None,
        }
    }
}

/// One subject's screen.
#[derive(Default)]
pub(super) struct FormLooks {
    /// These are in the order of the outline's fields.
    pub(super) fields: Vec<FieldLook>,
    pub(super) admission: Admission,
    /// How many fields are not there as the form opens. Text and containers do not count.
    pub(super) absent_count: usize,
    /// Whether a table without columns may have some that the sources do not assign to it.
    pub(super) has_stray_columns: bool,
}

impl FormLooks {
    /// `scenario` must ask about the screen.
    pub(super) fn new(
        model: &Model,
        form: &Form,
        scenario: &Scenario,
        subject: &Subject,
        outline: &SketchOutline,
    ) -> Self {
        let population = Population::new(model, std::slice::from_ref(subject));
        let access = FormAccess::new(&population, form, scenario);
        let existing = FormAccess::on_view(&population, form, scenario.view);

        let mut looks = Self {
            has_stray_columns: access.has_stray_columns(),
            ..Self::default()
        };
        for entry in &outline.fields {
            let is_in_missing_container = entry
                .parent
                .is_some_and(|outer| looks.fields[outer].presence == Presence::Missing);
            let look = match form.field(entry.id) {
                Some(field) if !entry.is_never_shown && !is_in_missing_container => {
                    look_of(field, &access, &existing)
                }
                _ => MISSING,
            };
            let counts = !matches!(
                entry.kind,
                FieldKind::Trim | FieldKind::Panel | FieldKind::PanelHolder
            );
            looks.absent_count += usize::from(counts && !look.is_present());
            looks.fields.push(look);
        }
        looks.admission = admission(&access, &looks.fields);
        looks
    }
}

const MISSING: FieldLook = FieldLook {
    presence: Presence::Missing,
    entry: Entry::Locked,
    cells: Certainty::Never,
};

/// `existing` asks about existing requests, which is what a table lists even on a new one.
fn look_of<'a>(field: &'a Field, access: &FormAccess<'a>, existing: &FormAccess<'a>) -> FieldLook {
    let appearance = access.appearance(field).of(ONLY_SUBJECT);
    let cells = match field.kind {
        FieldKind::Column => existing
            .answers_at(field, &SOURCE_GATES)
            .view
            .of(ONLY_SUBJECT),
        _ => Certainty::Always,
    };
    FieldLook {
        presence: appearance.presence,
        entry: appearance.entry,
        cells,
    }
}

fn admission(access: &FormAccess, looks: &[FieldLook]) -> Admission {
    if access.can_open().of(ONLY_SUBJECT) == Certainty::Never {
        return Admission::FormClosed;
    }
    let sees_requests = sees_requests(access);
    if sees_requests == Certainty::Never {
        Admission::NoRequest
    } else if !looks.iter().any(|look| look.is_present()) {
        Admission::NoField
    } else if sees_requests == Certainty::OnSomeRequests {
        Admission::SomeRequests
    } else {
        Admission::Admitted
    }
}

/// A new request, and a form that stores none, need no access to the Request ID.
fn sees_requests(access: &FormAccess) -> Certainty {
    let form = access.form();
    match form.field(FieldId::REQUEST_ID) {
        Some(request_id)
            if access.operation() == Operation::Existing && form.stores(request_id) =>
        {
            let answers = access.answers_ignoring_containers(request_id);
            answers.view.of(ONLY_SUBJECT)
        }
        _ => Certainty::Always,
    }
}

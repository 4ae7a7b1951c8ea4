//! The gates between a user and a field: which apply, and what each allows.

use super::{Answers, ColumnSource, FormAccess, ListOwner, Operation, SubjectBounds};
use crate::model::{Field, FieldId, FieldKind, FieldMode, FormType, GroupId, Level, State};

/// Where a gate carries a field, it is the one asked about, except that a container's is the container.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gate<'a> {
    Account,
    Application,
    Form,
    RequestId(&'a Field),
    Container(&'a Field),
    Field(&'a Field),
    SourceForm(ColumnSource<'a>),
    SourceRequestId(ColumnSource<'a>),
    SourceField(ColumnSource<'a>),
    License(&'a Field),
    ReadOnly(&'a Field),
    Submit(&'a Field),
}

impl Gate<'_> {
    pub(crate) const TO_OPEN: [Self; 3] = [Self::Account, Self::Application, Self::Form];

    pub(super) fn name(self) -> super::explain::GateName {
        use super::explain::GateName;
        match self {
            Self::Account => GateName::Account,
            Self::Application => GateName::Application,
            Self::Form => GateName::Form,
            Self::RequestId(_) => GateName::RequestId,
            Self::Container(_) => GateName::Container,
            Self::Field(_) => GateName::Field,
            Self::SourceForm(_) => GateName::SourceForm,
            Self::SourceRequestId(_) => GateName::SourceRequestId,
            Self::SourceField(_) => GateName::SourceField,
            Self::License(_) => GateName::License,
            Self::ReadOnly(_) => GateName::ReadOnly,
            Self::Submit(_) => GateName::Submit,
        }
    }

    /// Whether all fields with the same parent that are alike in being stored get the same from it.
    pub(super) fn is_shared(self) -> bool {
        matches!(
            self,
            Self::Account
                | Self::Application
                | Self::Form
                | Self::RequestId(_)
                | Self::Container(_)
                | Self::License(_)
        )
    }
}

/// Why nobody can write to a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ReadOnly {
    SystemField,
    LockedSubmitter,
    HoldsNoData,
}

impl<'a> FormAccess<'a> {
    /// Every gate of `field`, in the order in which an explanation lists them.
    pub(crate) fn gates(&self, field: &'a Field) -> Vec<Gate<'a>> {
        let mut gates = Vec::with_capacity(16);
        gates.extend(Gate::TO_OPEN);
        if self.context.operation == Operation::Submit {
            gates.extend([Gate::ReadOnly(field), Gate::Submit(field)]);
            return gates;
        }
        gates.push(Gate::RequestId(field));
        let outermost = gates.len();
        gates.extend(
            self.form()
                .ancestors(field, self.context.view)
                .map(Gate::Container),
        );
        gates[outermost..].reverse();
        gates.push(Gate::Field(field));
        if field.kind == FieldKind::Column {
            let source = ColumnSource::of(self.model(), self.form(), field);
            gates.extend([
                Gate::SourceForm(source),
                Gate::SourceRequestId(source),
                Gate::SourceField(source),
            ]);
        }
        gates.extend([Gate::License(field), Gate::ReadOnly(field)]);
        gates
    }

    /// What `gate` lets through, or `None` where it does not apply.
    pub(crate) fn allows(&self, gate: Gate<'a>) -> Option<Answers> {
        let unless_admin =
            |allowed: Answers| allowed.highest(&Answers::open_to(&self.context.admins));
        match gate {
            Gate::Account => Some(Answers::open_to(&SubjectBounds::surely(
                &self.population().enabled,
            ))),
            Gate::Application => self.application_gate().map(unless_admin),
            Gate::Form => Some(unless_admin(self.form_gate())),
            Gate::RequestId(field) if self.form().stores(field) => {
                self.request_id_gate().map(unless_admin)
            }
            Gate::Container(container) => Some(unless_admin(self.shows(container))),
            Gate::Field(field) => Some(unless_admin(
                self.context.membership.delivered(&field.permissions),
            )),
            Gate::SourceForm(source) => self.source_form_gate(source),
            Gate::SourceRequestId(source) => self.source_request_id_gate(source),
            Gate::SourceField(source) => self.source_field_gate(source),
            Gate::License(field) if self.form().stores(field) => {
                Some(unless_admin(self.license_gate()))
            }
            Gate::ReadOnly(field) => Some(self.read_only_gate(field)),
            Gate::Submit(field) => Some(unless_admin(self.submit_gate(field))),
            // What is not stored holds nothing of the request, so these two do not gate it (assumed).
            Gate::RequestId(_) | Gate::License(_) => None,
        }
    }

    /// An application's own list controls its entry points and is no gate on data (assumed).
    fn application_gate(&self) -> Option<Answers> {
        let application = self
            .model()
            .applications
            .get(self.form().application.as_ref()?);
        let is_closed =
            application.is_some_and(|application| *application.state() == State::Maintenance);
        Some(if is_closed {
            Answers::NONE
        } else {
            Answers::CHANGE
        })
    }

    fn form_gate(&self) -> Answers {
        Answers::open_to(&self.context.membership.holding(
            self.form().permissions.grantees(),
            ListOwner::form(self.form()),
        ))
    }

    fn request_id_gate(&self) -> Option<Answers> {
        match self.form().field(FieldId::REQUEST_ID) {
            Some(request_id) => Some(self.shows(request_id)),
            None => (self.form().form_type == FormType::Regular).then_some(Answers::NONE),
        }
    }

    /// View is enough, and does not cap what lies behind.
    fn shows(&self, field: &Field) -> Answers {
        Answers::open_to(&self.context.membership.delivered(&field.permissions).view)
    }

    fn source_form_gate(&self, source: ColumnSource<'a>) -> Option<Answers> {
        match source {
            ColumnSource::Local(_) => None,
            ColumnSource::Form(form, _) => Some(
                self.on_other_form(form)
                    .lowest(&[Gate::Application, Gate::Form]),
            ),
            ColumnSource::Unknown(_) => Some(self.context.unknown(Level::View)),
        }
    }

    fn source_request_id_gate(&self, source: ColumnSource<'a>) -> Option<Answers> {
        match source {
            ColumnSource::Local(_) => None,
            ColumnSource::Form(form, Ok(field)) => {
                self.on_other_form(form).allows(Gate::RequestId(field))
            }
            ColumnSource::Form(_, Err(_)) | ColumnSource::Unknown(_) => {
                Some(self.context.unknown(Level::View))
            }
        }
    }

    fn source_field_gate(&self, source: ColumnSource<'a>) -> Option<Answers> {
        match source {
            ColumnSource::Local(field) => self.allows(Gate::Field(field)),
            ColumnSource::Form(form, Ok(field)) => {
                self.on_other_form(form).allows(Gate::Field(field))
            }
            ColumnSource::Form(_, Err(_)) | ColumnSource::Unknown(_) => {
                Some(self.context.unknown(Level::View))
            }
        }
    }

    fn license_gate(&self) -> Answers {
        let mut change = SubjectBounds::surely(&self.population().with_write_license);
        if self.model().settings.is_locked() {
            let readers = SubjectBounds::surely(&self.population().with_read_license);
            change = change.or(&readers.and(&self.context.membership.members(GroupId::SUBMITTER)));
        }
        Answers {
            view: SubjectBounds::EVERYBODY,
            change,
        }
    }

    pub(super) fn read_only_reason(&self, field: &Field) -> Option<ReadOnly> {
        let is_locked =
            self.context.operation == Operation::Existing && self.model().settings.is_locked();
        if !field.kind.holds_data() {
            Some(ReadOnly::HoldsNoData)
        } else if field.mode == FieldMode::System {
            Some(ReadOnly::SystemField)
        } else {
            (is_locked && field.id == FieldId::SUBMITTER && self.form().stores(field))
                .then_some(ReadOnly::LockedSubmitter)
        }
    }

    fn read_only_gate(&self, field: &Field) -> Answers {
        match (self.read_only_reason(field), self.context.operation) {
            (None, _) => Answers::CHANGE,
            (Some(_), Operation::Existing) => {
                Answers::granted(Level::View, &SubjectBounds::EVERYBODY)
            }
            (Some(_), Operation::Submit) => Answers::NONE,
        }
    }

    fn submit_gate(&self, field: &Field) -> Answers {
        if field.any_user_submit {
            return Answers::CHANGE;
        }
        let licensed = SubjectBounds::surely(&self.population().with_write_license);
        Answers::open_to(
            &self
                .context
                .membership
                .delivered(&field.permissions)
                .change
                .and(&licensed),
        )
    }
}

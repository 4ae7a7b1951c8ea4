//! Narrating each gate.

use super::{Assumption, Check, Explainer, GateName, ONLY_SUBJECT, heading};
use crate::access::gate::ReadOnly;
use crate::access::reasons::{
    AdminStanding, GateWording, ListReason, PermissionList, RequestCondition,
};
use crate::access::{Answer, Certainty, ColumnSource, Gate, Operation, UnknownSource};
use crate::model::{Field, FieldId, FormType, GroupId, Level, License, State};
use crate::support::word::Word;

impl<'a> Explainer<'_, 'a> {
    pub(crate) fn check(self, gate: Gate<'a>) -> Check {
        let allows = self
            .access
            .allows(gate)
            .map(|allowed| allowed.of(ONLY_SUBJECT));
        let form = self.form();
        let source_form = |source| match source {
            ColumnSource::Form(form, _) => form.name.as_str(),
            ColumnSource::Unknown(UnknownSource::FormNotLoaded(name)) => name,
            ColumnSource::Local(_) => &form.name,
            ColumnSource::Unknown(_) => "",
        };
        let (name, object) = match gate {
            Gate::Account => (GateName::Account, self.who()),
            Gate::Application => (
                GateName::Application,
                form.application.as_deref().unwrap_or_default(),
            ),
            Gate::Form => (GateName::Form, form.name.as_str()),
            Gate::RequestId(_) => (
                GateName::RequestId,
                form.field(FieldId::REQUEST_ID).map_or("", |id| &id.name),
            ),
            Gate::Container(container) => (GateName::Container, container.name.as_str()),
            Gate::Field(field) => (GateName::Field, field.name.as_str()),
            Gate::SourceForm(source) => (GateName::SourceForm, source_form(source)),
            Gate::SourceRequestId(source) => (GateName::SourceRequestId, source_form(source)),
            Gate::SourceField(source) => (
                GateName::SourceField,
                source.field(form).map_or("", |(_, field)| &field.name),
            ),
            Gate::License(_) => (GateName::License, self.subject().license().label()),
            Gate::ReadOnly(field) => (GateName::ReadOnly, field.name.as_str()),
            Gate::Submit(field) => (GateName::Submit, field.name.as_str()),
        };
        let mut check = Check::new(name, object, allows, self.story(gate));
        match gate {
            Gate::Container(container) => {
                check.title = format!("{} {}", heading(container), container.name)
            }
            Gate::Field(field) => check.title = heading(field),
            _ => {}
        }
        if let Some(errors) = allows.and_then(|allowed| self.likely_errors(gate, allowed)) {
            check.detail += &format!(" (likely error {errors})");
        }
        check
    }

    fn story(self, gate: Gate<'a>) -> GateWording {
        let form = self.form();
        match gate {
            Gate::Account => self.account(),
            Gate::Application => self.application(),
            Gate::Form => self.unless_admin(
                &PermissionList::of_form(form),
                &format!("the form {}", form.name),
            ),
            Gate::RequestId(field) | Gate::License(field) if !form.stores(field) => {
                GateWording::new("not a stored field")
            }
            Gate::RequestId(_) => self.request_id("Request ID".to_owned()),
            Gate::Container(container) => {
                self.field_list(container, container.describe(), Level::View)
            }
            Gate::Field(field) if field.kind.holds_data() => {
                self.field_list(field, "the field".to_owned(), Level::Change)
            }
            Gate::Field(field) => {
                self.field_list(field, format!("the {}", field.kind), Level::View)
            }
            Gate::SourceForm(source) => self.source_form(source),
            Gate::SourceRequestId(source) => self.source_request_id(source),
            Gate::SourceField(source) => self.source_field(source),
            Gate::License(_) => self.license(),
            Gate::ReadOnly(field) => self.read_only(field),
            Gate::Submit(field) => self.submit(field),
        }
    }

    /// Which error a server gives when several apply is not documented.
    fn likely_errors(self, gate: Gate<'a>, allowed: Answer) -> Option<&'static str> {
        match (gate, allowed.up_to) {
            (Gate::Account, Level::None) => Some("623"),
            (Gate::Application, Level::None) => Some("353"),
            (Gate::Form, Level::None) => Some("353 or 9264"),
            (Gate::RequestId(_), Level::None) => Some("302"),
            (Gate::Field(field), Level::None) if self.form().stores(field) => Some("333"),
            (Gate::Field(field), Level::View)
                if self.form().stores(field) && self.access.read_only_reason(field).is_none() =>
            {
                Some("330 or 331")
            }
            (Gate::License(_), Level::View) => Some("8932"),
            (Gate::ReadOnly(field), _)
                if self.access.read_only_reason(field) == Some(ReadOnly::LockedSubmitter) =>
            {
                Some("371")
            }
            (Gate::Submit(_), Level::None) => Some("332"),
            _ => None,
        }
    }

    fn is_administrator(self) -> bool {
        self.access
            .population()
            .administrators
            .contains(ONLY_SUBJECT)
    }

    fn or_as_admin(self, story: impl FnOnce() -> GateWording) -> GateWording {
        AdminStanding::of(&self.context()).wording(self.context().names(), story())
    }

    pub(super) fn unless_admin(self, list: &PermissionList<'a>, what: &str) -> GateWording {
        ListReason::find(&self.context(), list).wording(self.context().names(), what)
    }

    fn field_list(self, field: &Field, what: String, enough: Level) -> GateWording {
        self.unless_admin(&PermissionList::of_field(self.form(), field, enough), &what)
    }

    fn account(self) -> GateWording {
        match (self.subject().is_enabled(), self.subject().grantee()) {
            (false, _) => GateWording::new("disabled").with_cause("the account is disabled"),
            (true, None) => GateWording::new("enabled"),
            (true, Some(_)) => GateWording::new(format!(
                "stands for a Fixed-licence user with only {}",
                self.who()
            )),
        }
    }

    fn application(self) -> GateWording {
        let Some(name) = &self.form().application else {
            return GateWording::new("the form is in no application");
        };
        match self
            .model()
            .applications
            .get(name)
            .and_then(|application| application.given_state.as_ref())
        {
            Some(State::Maintenance) => self.or_as_admin(|| {
                GateWording::new(format!("{name} is in Maintenance"))
                    .with_cause(format!("the application {name} is in Maintenance"))
            }),
            Some(state) => GateWording::new(format!("{name} is in {state}")),
            None if self.is_administrator() => {
                GateWording::new(format!("{name} is taken to be in Production"))
            }
            None => GateWording::new(format!("{name} is taken to be in Production"))
                .assuming(Assumption::StateNotGiven(name.clone())),
        }
    }

    fn request_id(self, what: String) -> GateWording {
        match self.form().field(FieldId::REQUEST_ID) {
            Some(request_id) => self.field_list(request_id, what, Level::View),
            None if self.form().form_type == FormType::Regular => self.or_as_admin(|| {
                GateWording::new(format!("{} has no Request ID field", self.form().name))
            }),
            None => GateWording::new(format!(
                "a {} form needs no Request ID field",
                self.form().form_type
            )),
        }
    }

    fn unknown(self, gap: UnknownSource) -> GateWording {
        let story = GateWording::new(gap.to_string()).with_brief("unknown");
        if self.is_administrator() {
            self.or_as_admin(|| story)
        } else {
            story
        }
    }

    fn source_form(self, source: ColumnSource<'a>) -> GateWording {
        match source {
            ColumnSource::Local(_) => GateWording::new("the column shows a field of its own form"),
            ColumnSource::Unknown(gap) => self.unknown(gap),
            ColumnSource::Form(form, _) => {
                let there = Explainer {
                    access: &self.access.on_other_form(form),
                };
                let application = there.application();
                if there
                    .access
                    .lowest(&[Gate::Application])
                    .of(ONLY_SUBJECT)
                    .access
                    == Level::None
                {
                    let detail = format!("{}: {}", form.name, application.detail);
                    let cause = format!("on the source form {}, {}", form.name, application.cause);
                    return GateWording {
                        detail,
                        cause,
                        ..application
                    };
                }
                let what = format!("the source form {}", form.name);
                let mut story = there
                    .unless_admin(&PermissionList::of_form(form), &what)
                    .about(&form.name)
                    .on_requests_of(form);
                story.assumptions.extend(application.assumptions);
                story
            }
        }
    }

    fn source_request_id(self, source: ColumnSource<'a>) -> GateWording {
        match source {
            ColumnSource::Local(_) => self.source_form(source),
            ColumnSource::Unknown(gap) | ColumnSource::Form(_, Err(gap)) => self.unknown(gap),
            ColumnSource::Form(form, Ok(field)) if !form.stores(field) => {
                GateWording::new("the source field is not stored")
            }
            ColumnSource::Form(form, Ok(_)) => Explainer {
                access: &self.access.on_other_form(form),
            }
            .request_id(format!("Request ID on {}", form.name))
            .on_requests_of(form),
        }
    }

    fn source_field(self, source: ColumnSource<'a>) -> GateWording {
        let what = |field: &Field| format!("the source field {}", field.name);
        let (field, story) = match source {
            ColumnSource::Unknown(gap) | ColumnSource::Form(_, Err(gap)) => {
                return self.unknown(gap);
            }
            ColumnSource::Local(field) => (field, self.field_list(field, what(field), Level::View)),
            ColumnSource::Form(form, Ok(field)) => (
                field,
                Explainer {
                    access: &self.access.on_other_form(form),
                }
                .field_list(field, what(field), Level::View)
                .on_requests_of(form),
            ),
        };
        GateWording {
            detail: format!("{}: {}", field.name, story.detail),
            ..story
        }
    }

    fn license(self) -> GateWording {
        let license = self.subject().license();
        let view_only = || {
            GateWording::new(format!("{license}: view only"))
                .with_cause(format!("a {license} licence allows viewing only"))
        };
        let submitter = self
            .access
            .context
            .membership
            .members(GroupId::SUBMITTER)
            .of(ONLY_SUBJECT);
        match (license, self.model().settings.is_locked(), submitter) {
            (License::Fixed, ..) => GateWording::new("Fixed"),
            (License::Floating, ..) => GateWording::new("Floating: a token must be free"),
            (License::Read, true, Certainty::Always) => {
                GateWording::new("Read, but the submitter may write in Locked mode")
            }
            (License::Read, true, Certainty::OnSomeRequests) => {
                let Some(condition) =
                    RequestCondition::new(self.form(), GroupId::SUBMITTER, Level::Change)
                else {
                    return view_only();
                };
                let requests = condition.words(self.context().names());
                let mut story =
                    GateWording::new(format!("Read: view, and in Locked mode change {requests}"))
                        .with_cause(format!("a Read licence allows changes only {requests}"));
                story.conditions.push(condition);
                story
            }
            _ => view_only(),
        }
    }

    fn read_only(self, field: &Field) -> GateWording {
        match self.access.read_only_reason(field) {
            None => GateWording::new("no, it can be written"),
            Some(ReadOnly::SystemField) => GateWording::new("a system field")
                .with_cause("only the server writes a system field"),
            Some(ReadOnly::LockedSubmitter) => GateWording::new("Submitter Mode is Locked"),
            Some(ReadOnly::HoldsNoData) => {
                GateWording::new(format!("a {} holds no data", field.kind))
            }
        }
    }

    fn submit(self, field: &'a Field) -> GateWording {
        debug_assert_eq!(self.access.context.operation, Operation::Submit);
        if field.any_user_submit {
            return GateWording::new("Allow Any User to Submit is on");
        }
        self.or_as_admin(|| {
            let list = PermissionList::of_field(self.form(), field, Level::Change);
            let mut story = ListReason::find(&self.context(), &list)
                .wording_for_non_admin(self.context().names(), &field.name);
            let granted = self
                .access
                .context
                .membership
                .delivered(&field.permissions)
                .change
                .of(ONLY_SUBJECT);
            let license = self.subject().license();
            if !license.can_write() {
                let lack = format!("a {license} licence cannot write");
                story.detail += &format!("; {lack}");
                story.cause = if granted == Certainty::Never {
                    format!("{}, and {lack}", story.cause)
                } else {
                    lack
                };
            } else if license == License::Floating && granted > Certainty::Never {
                story.add_detail("a floating token must be free");
            }
            if granted < Certainty::Always || !license.can_write() {
                story.detail += "; Allow Any User to Submit is off";
            }
            if granted == Certainty::OnSomeRequests && license.can_write() {
                story.assumptions.push(Assumption::RowLevelOnSubmit);
            }
            story
        })
    }
}

impl Check {
    pub(super) fn new(
        gate: GateName,
        object: &str,
        allows: Option<Answer>,
        story: GateWording,
    ) -> Self {
        let GateWording {
            detail,
            brief,
            cause,
            assumptions,
            conditions,
        } = story;
        Self {
            gate,
            title: gate.to_string(),
            object: object.into(),
            allows,
            detail,
            brief,
            cause,
            assumptions,
            conditions,
        }
    }
}

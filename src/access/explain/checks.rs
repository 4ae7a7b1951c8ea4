//! Narrating each gate.

use super::list::{List, Story};
use super::{Assumption, Check, Explainer, GateName, ONLY_SUBJECT, heading};
use crate::access::gate::ReadOnly;
use crate::access::{Answer, Certainty, ColumnSource, Gate, ListOwner, Operation, UnknownSource};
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

    fn story(self, gate: Gate<'a>) -> Story {
        let form = self.form();
        match gate {
            Gate::Account => self.account(),
            Gate::Application => self.application(),
            Gate::Form => self.unless_admin(&self.form_list()),
            Gate::RequestId(field) | Gate::License(field) if !form.stores(field) => {
                Story::plain("not a stored field")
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

    fn as_admin(self) -> Option<Story> {
        let who = self.who();
        if self.is_administrator() {
            return Some(
                Story::plain("administrator").because(format!("{who} is an administrator")),
            );
        }
        (self.access.admins.of(ONLY_SUBJECT) == Certainty::Always).then(|| {
            Story::plain("subadministrator")
                .because(format!(
                    "{who} is a subadministrator of {}",
                    self.form().name
                ))
                .assuming([Assumption::SubadministratorData])
        })
    }

    /// Adds to the story of someone who may be a subadministrator without surely being one.
    fn or_as_admin(self, story: impl FnOnce() -> Story) -> Story {
        self.as_admin().unwrap_or_else(|| {
            let mut story = story();
            if self.access.admins.of(ONLY_SUBJECT) > Certainty::Never {
                let perhaps = format!("; {} may pass as a subadministrator", self.who());
                story.detail += &perhaps;
                story.cause += &perhaps;
                story.conditions.clear();
                story.assumptions.push(Assumption::SubadministratorData);
            }
            story
        })
    }

    pub(super) fn unless_admin(self, list: &List) -> Story {
        self.or_as_admin(|| self.tell(list))
    }

    fn form_list(self) -> List<'a> {
        List::of_form(
            &self.form().permissions,
            ListOwner::form(self.form()),
            format!("the form {}", self.form().name),
        )
    }

    fn field_list(self, field: &Field, what: String, enough: Level) -> Story {
        self.unless_admin(&List::of_field(
            &field.permissions,
            ListOwner::form(self.form()),
            what,
            enough,
        ))
    }

    fn account(self) -> Story {
        match (self.subject().is_enabled(), self.subject().grantee()) {
            (false, _) => Story::plain("disabled").because("the account is disabled"),
            (true, None) => Story::plain("enabled"),
            (true, Some(_)) => Story::plain(format!(
                "stands for a Fixed-licence user with only {}",
                self.who()
            )),
        }
    }

    fn application(self) -> Story {
        let Some(name) = &self.form().application else {
            return Story::plain("the form is in no application");
        };
        match self
            .model()
            .applications
            .get(name)
            .and_then(|application| application.given_state.as_ref())
        {
            Some(State::Maintenance) => self.or_as_admin(|| {
                Story::plain(format!("{name} is in Maintenance"))
                    .because(format!("the application {name} is in Maintenance"))
            }),
            Some(state) => Story::plain(format!("{name} is in {state}")),
            None => Story::plain(format!("{name} is taken to be in Production")).assuming(
                (!self.is_administrator()).then(|| Assumption::StateNotGiven(name.clone())),
            ),
        }
    }

    fn request_id(self, what: String) -> Story {
        match self.form().field(FieldId::REQUEST_ID) {
            Some(request_id) => self.field_list(request_id, what, Level::View),
            None if self.form().form_type == FormType::Regular => self.or_as_admin(|| {
                Story::plain(format!("{} has no Request ID field", self.form().name))
            }),
            None => Story::plain(format!(
                "a {} form needs no Request ID field",
                self.form().form_type
            )),
        }
    }

    fn unknown(self, gap: UnknownSource) -> Story {
        match self.as_admin() {
            Some(story) if self.is_administrator() => story,
            _ => Story::plain(gap.to_string()).briefly("unknown"),
        }
    }

    fn source_form(self, source: ColumnSource<'a>) -> Story {
        match source {
            ColumnSource::Local(_) => Story::plain("the column shows a field of its own form"),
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
                    return Story {
                        detail,
                        cause,
                        ..application
                    };
                }
                let story = there.unless_admin(&List {
                    what: format!("the source form {}", form.name),
                    ..there.form_list()
                });
                Story {
                    detail: format!("{}: {}", form.name, story.detail),
                    ..story
                }
                .on_rows_of(&form.name)
                .assuming(application.assumptions)
            }
        }
    }

    fn source_request_id(self, source: ColumnSource<'a>) -> Story {
        match source {
            ColumnSource::Local(_) => self.source_form(source),
            ColumnSource::Unknown(gap) | ColumnSource::Form(_, Err(gap)) => self.unknown(gap),
            ColumnSource::Form(form, Ok(field)) if !form.stores(field) => {
                Story::plain("the source field is not stored")
            }
            ColumnSource::Form(form, Ok(_)) => Explainer {
                access: &self.access.on_other_form(form),
            }
            .request_id(format!("Request ID on {}", form.name))
            .on_rows_of(&form.name),
        }
    }

    fn source_field(self, source: ColumnSource<'a>) -> Story {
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
                .on_rows_of(&form.name),
            ),
        };
        Story {
            detail: format!("{}: {}", field.name, story.detail),
            ..story
        }
    }

    fn license(self) -> Story {
        let license = self.subject().license();
        let view_only = || {
            Story::plain(format!("{license}: view only"))
                .because(format!("a {license} licence allows viewing only"))
        };
        let submitter = self
            .access
            .scope
            .members(GroupId::SUBMITTER)
            .of(ONLY_SUBJECT);
        match (license, self.model().settings.is_locked(), submitter) {
            (License::Fixed, ..) => Story::plain("Fixed"),
            (License::Floating, ..) => Story::plain("Floating: a token must be free"),
            (License::Read, true, Certainty::Always) => {
                Story::plain("Read, but the submitter may write in Locked mode")
            }
            (License::Read, true, Certainty::OnSomeRequests) => {
                let condition = self.condition(GroupId::SUBMITTER, Level::Change);
                let story =
                    Story::plain(format!("Read: view, and in Locked mode change {condition}"))
                        .because(format!("a Read licence allows changes only {condition}"));
                Story {
                    conditions: vec![condition],
                    ..story
                }
            }
            _ => view_only(),
        }
    }

    fn read_only(self, field: &Field) -> Story {
        match self.access.read_only_reason(field) {
            None => Story::plain("no, it can be written"),
            Some(ReadOnly::SystemField) => {
                Story::plain("a system field").because("only the server writes a system field")
            }
            Some(ReadOnly::LockedSubmitter) => Story::plain("Submitter Mode is Locked"),
            Some(ReadOnly::HoldsNoData) => Story::plain(format!("a {} holds no data", field.kind)),
        }
    }

    fn submit(self, field: &'a Field) -> Story {
        debug_assert_eq!(self.access.operation, Operation::Submit);
        if field.any_user_submit {
            return Story::plain("Allow Any User to Submit is on");
        }
        self.or_as_admin(|| {
            let list = List::of_field(
                &field.permissions,
                ListOwner::form(self.form()),
                field.name.to_string(),
                Level::Change,
            );
            let mut story = self.tell(&list);
            let granted = self
                .access
                .scope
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
                story.detail += "; a floating token must be free";
            }
            if granted < Certainty::Always || !license.can_write() {
                story.detail += "; Allow Any User to Submit is off";
            }
            story.assuming(
                (granted == Certainty::OnSomeRequests && license.can_write())
                    .then_some(Assumption::RowLevelOnSubmit),
            )
        })
    }
}

impl Check {
    pub(super) fn new(gate: GateName, object: &str, allows: Option<Answer>, story: Story) -> Self {
        let Story {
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

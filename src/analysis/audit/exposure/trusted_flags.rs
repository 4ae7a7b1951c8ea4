//! Finds filters whose refusal a client can avoid by sending a flag.
//!
//! An active link sets a field, say to whether the user is a manager, and a filter refuses the save
//! unless it is set. An API client runs no links, and sends whatever value it likes.

use std::cell::OnceCell;

use super::filter_effects::{FilterRun, may_run_on, surely_runs_before, writes};
use super::plumbing::views_of;
use super::user_conditions::{ConditionalActions, OnRequests, UserConditions, WantedTest};
use crate::access::{FormAccess, SubjectSet};
use crate::analysis::audit::finding::{AffectedFields, FindingList};
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::scratch::is_scratch;
use crate::analysis::audit::wording::{MAX_NAMED, field_names};
use crate::model::{
    ActiveLink, Field, FieldId, FieldMode, Filter, Operand, Trigger, WorkflowAction,
};
use crate::support::text;

/// The operations in which a client sends values.
const SAVES: [Trigger; 3] = [Trigger::Submit, Trigger::Modify, Trigger::Merge];

pub(super) fn find<'a>(
    access: &FormAccess<'a>,
    conditions: &UserConditions<'a>,
    findings: &mut FindingList,
) {
    let search = FlagSearch {
        access,
        conditions,
        writers: OnceCell::new(),
    };
    for filter in search.filters() {
        // At most one finding for a filter, since its name is in the finding's ID.
        for branch in ConditionalActions::of(&filter.execution) {
            if !branch.raise_an_error() {
                continue;
            }
            let flags = search.trusted_flags(filter, branch);
            if !flags.is_empty() {
                search.report(filter, branch, &flags, findings);
                break;
            }
        }
    }
}

/// Finds the flags that the filters of one form trust.
struct FlagSearch<'s, 'a> {
    access: &'s FormAccess<'a>,
    conditions: &'s UserConditions<'a>,
    /// The subjects who can change some stored field of some request.
    writers: OnceCell<SubjectSet>,
}

impl<'a> FlagSearch<'_, 'a> {
    fn filters(&self) -> impl Iterator<Item = &'a Filter> + use<'a> {
        let workflow = &self.access.model().workflow;
        let filters = workflow.filters_on(&self.access.form().name);
        filters.filter(|filter| filter.enabled)
    }

    /// The enabled links that write `field`.
    fn setters(&self, field: FieldId) -> impl Iterator<Item = &'a ActiveLink> + use<'a> {
        let workflow = &self.access.model().workflow;
        let links = workflow.links_on(&self.access.form().name);
        links.filter(move |link| link.enabled && writes(&link.set_fields, &link.writes, field))
    }

    /// The flags that `branch` rests on, with the subjects whom it can refuse and who can send one.
    fn trusted_flags(&self, filter: &Filter, branch: ConditionalActions) -> AffectedFields<'a> {
        let mut flags = AffectedFields::default();
        for test in branch.tests() {
            let Some(flag) = self.tested_flag(test) else {
                continue;
            };
            let refused = self.refused(branch);
            for trigger in SAVES {
                if may_run_on(filter, trigger) {
                    let senders = self.senders(flag, trigger).and(&refused);
                    flags.add(
                        flag,
                        &senders.without(&self.set_before(filter, flag.id, trigger)),
                    );
                }
            }
        }
        flags
    }

    /// The field, if `wanted` tests a flag rather than validating a value.
    fn tested_flag(&self, wanted: WantedTest) -> Option<&'a Field> {
        let (id, other) = wanted.sent_field()?;
        let field = self.access.form().field(id)?;
        if !self.conditions.flagged_groups(id).is_empty() {
            return Some(field);
        }

        let is_constant = matches!(
            other,
            Operand::Number(_) | Operand::Text(_) | Operand::List(_)
        );
        if self.is_typed_by_users(field) || !(is_constant || *other == Operand::Null) {
            return None;
        }

        // A refusal that takes one particular value rejects a command, such as Action = "DELETE".
        // Leaving the value out avoids the command along with the refusal.
        let demands_a_value = is_constant && wanted.wants_equal() == Some(false);
        let records_the_user = self
            .setters(id)
            .any(|link| self.conditions.ask_about_user(&link.execution));
        let is_command = matches!(other, Operand::Text(_)) && wanted.wants_equal() == Some(true);
        (demands_a_value || (records_the_user && !is_command)).then_some(field)
    }

    /// Whether the field is there for people to fill in, so that a test of it is validation.
    fn is_typed_by_users(&self, field: &Field) -> bool {
        if is_scratch(field) {
            return false;
        }
        if !field.display.is_given() {
            return field.mode != FieldMode::DisplayOnly;
        }
        let is_shown = views_of(self.access.form())
            .any(|view| field.display.on(view).is_some_and(|shown| !shown.hidden));
        is_shown
            || (field.mode != FieldMode::DisplayOnly && self.setters(field.id).next().is_none())
    }

    /// The subjects for whom another filter surely writes `flag` first, and so replaces what the
    /// client sent.
    fn set_before(&self, filter: &Filter, flag: FieldId, trigger: Trigger) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        for other in self.filters() {
            if surely_runs_before(other, filter, trigger) {
                let run = FilterRun {
                    access: self.access,
                    conditions: self.conditions,
                    filter: other,
                    trigger,
                    changed: None,
                };
                subjects.add(&run.surely_replaces(flag));
            }
        }
        subjects
    }

    /// The names of the other filters that may write one of `flags` first.
    fn possible_setters(&self, filter: &Filter, flags: &[&Field]) -> Vec<&'a str> {
        let mut names = Vec::new();
        for other in self.filters() {
            let may_be_earlier = SAVES.iter().any(|&trigger| {
                may_run_on(filter, trigger)
                    && may_run_on(other, trigger)
                    && !surely_runs_before(filter, other, trigger)
            });
            let writes_a_flag = flags
                .iter()
                .any(|flag| writes(&other.set_fields, &other.writes, flag.id));
            if other.name != filter.name && may_be_earlier && writes_a_flag {
                names.push(other.name.as_str());
            }
        }
        names
    }

    /// The subjects whom `branch` can refuse if they send the truth, apart from administrators.
    fn refused(&self, branch: ConditionalActions) -> SubjectSet {
        let refused = self.conditions.may_take(branch, OnRequests::Some);
        let refused = refused.without(&self.access.admins().possibly);

        // Whether a role's holders are in a group is not known, so groups make the better example.
        let without_roles = refused
            .clone()
            .without(&self.access.population().role_stand_ins);
        if without_roles.is_empty() {
            refused
        } else {
            without_roles
        }
    }

    /// The subjects who can make this kind of save, and put a value for `flag` in it.
    fn senders(&self, flag: &'a Field, trigger: Trigger) -> SubjectSet {
        let access = self.access;
        let form = access.form();
        if trigger == Trigger::Submit {
            let new_request = FormAccess::new_request(access.population(), form);
            let submitters = new_request.can_submit().on_some;
            if flag.any_user_submit {
                return submitters;
            }
            let granted = access.delivered(&flag.permissions).change.on_some;
            return submitters
                .and(&granted)
                .and(&access.population().with_write_license);
        }

        let setting = access.answers_ignoring_containers(flag).change.on_some;
        setting.and(self.writers.get_or_init(|| self.find_writers()))
    }

    fn find_writers(&self) -> SubjectSet {
        let form = self.access.form();
        let mut writers = SubjectSet::Nobody;
        for field in form.fields().iter().filter(|field| form.stores(field)) {
            writers.add(
                &self
                    .access
                    .answers_ignoring_containers(field)
                    .change
                    .on_some,
            );
        }
        writers
    }

    fn report(
        &self,
        filter: &Filter,
        branch: ConditionalActions,
        flags: &AffectedFields,
        findings: &mut FindingList,
    ) {
        let form = self.access.form();
        let mut links = Vec::new();
        for flag in &flags.fields {
            links.extend(self.setters(flag.id).map(|link| link.name.clone()));
        }
        links.sort();
        links.dedup();

        let source = if links.is_empty() {
            "which no earlier filter surely sets".to_owned()
        } else {
            let noun = text::agree(links.len(), "link", "links");
            let verb = text::agree(links.len(), "sets", "set");
            format!(
                "which the {noun} {} {verb} in the client",
                text::some(&links, MAX_NAMED)
            )
        };
        let message = format!(
            "On {}, the filter {} trusts {}, {source}. With an API client, {} can probably avoid \
             its {} by sending another value.{}{}",
            form.name,
            filter.name,
            field_names(&flags.fields),
            findings.names(&flags.subjects),
            error_words(branch),
            setters_sentence(&self.possible_setters(filter, &flags.fields)),
            self.doubt(),
        );

        let object = FindingObject::Filter(form, &filter.name);
        let finding = findings.add_on_fields(Rule::FilterTrustsClient, object, flags, message);
        finding.links = links;
        finding.name_subjects();
    }

    /// A further sentence, if there is workflow whose targets are not known.
    fn doubt(&self) -> &'static str {
        let settings = &self.access.model().settings;
        let may_write_any = self.filters().any(|filter| {
            filter.writes.fields().is_none()
                || writes(&filter.set_fields, &filter.writes, FieldId::MATCHING_IDS)
        });
        if may_write_any || settings.set_fields_unknown || settings.locked_objects {
            " The sources do not say all that filters write, so one may set it first."
        } else {
            ""
        }
    }
}

/// It starts with a space, unless it is empty.
fn setters_sentence(filters: &[&str]) -> String {
    if filters.is_empty() {
        return String::new();
    }
    format!(
        " The {} {} may set it first, but not surely for them: check Run If, the else-actions and \
         the order.",
        text::agree(filters.len(), "filter", "filters"),
        text::some(filters, MAX_NAMED),
    )
}

fn error_words(branch: ConditionalActions) -> String {
    for action in branch.actions {
        if let WorkflowAction::Error(error) = action {
            return format!("error {}", error.number);
        }
    }
    "error".to_owned()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use crate::analysis::audit::exposure::examples::{assert_none, only_finding, push, shop};
    use crate::analysis::audit::rule::Rule;
    use crate::testing::assert_has;

    fn refusing(run_if: &str) -> Value {
        let mut json = shop();
        json["filters"] = json!([{
            "name": "Check", "forms": ["Order"], "on": ["modify"], "order": 500, "run_if": run_if,
            "actions": [{ "error": 20001, "text": "No." }],
        }]);
        json
    }

    #[test]
    fn only_those_count_who_are_refused_and_can_send_the_flag() {
        let mut json = refusing("'903' != 1");
        let finding = only_finding(&json, Rule::FilterTrustsClient);
        assert_eq!(
            finding.message,
            "On Order, the filter Check trusts Is Manager, which the link Read Role sets in the \
             client. With an API client, clerk can probably avoid its error 20001 by sending \
             another value."
        );
        assert_eq!(
            finding.id.as_str(),
            "filter-trusts-client:Order/filter=Check"
        );

        json["forms"][0]["fields"][3]["permissions"] = json!({ "Managers": "change" });
        assert_none(&json, Rule::FilterTrustsClient);
    }

    #[test]
    fn an_error_among_the_else_actions_counts() {
        let mut json = refusing("'903' = 1");
        json["filters"][0]["else_actions"] = json["filters"][0]["actions"].take();
        json["filters"][0]["actions"] = json!([]);
        assert_has(
            &only_finding(&json, Rule::FilterTrustsClient).message,
            "client, clerk can",
        );
    }

    #[test]
    fn only_a_filter_that_runs_earlier_in_the_same_save_mends_it() {
        for (order, trigger, is_mended) in [
            (1, "modify", true),
            (900, "modify", false),
            (1, "submit", false),
        ] {
            let mut json = refusing("'903' != 1");
            let setter = json!({
                "name": "Set", "forms": ["Order"], "on": [trigger], "order": order,
                "set_fields": [{ "target": 903, "confirms_group": 4100 }],
            });
            push(&mut json, "/filters", setter);
            if is_mended {
                assert_none(&json, Rule::FilterTrustsClient);
            } else {
                only_finding(&json, Rule::FilterTrustsClient);
            }
        }
    }

    #[test]
    fn an_earlier_filter_mends_it_only_for_those_it_surely_runs_for() {
        let for_clerks = r#"$GROUPIDS$ LIKE "%;4200;%""#;
        let mut mended = refusing("'903' != 1");
        let setter = json!({
            "name": "Set", "forms": ["Order"], "on": ["modify"], "order": 1, "run_if": for_clerks,
            "set_fields": [{ "target": 903 }],
        });
        push(&mut mended, "/filters", setter);
        assert_none(&mended, Rule::FilterTrustsClient);

        for (key, value) in [
            ("run_if", json!(r#"$GROUPIDS$ LIKE "%;4100;%""#)),
            ("run_if", json!("'7' = 1")),
            ("run_if", json!("'903' != 1")),
            ("order", json!(500)),
            ("on", json!([])),
            // With another action for when Run If holds, the assignment may be an else-action.
            ("actions", json!([{ "error": 20002, "text": "No." }])),
        ] {
            let mut json = mended.clone();
            json["filters"][1][key] = value;
            let message = only_finding(&json, Rule::FilterTrustsClient).message;
            assert_has(&message, "client, clerk can");
            assert_has(&message, "The filter Set may set it first");
        }
    }

    #[test]
    fn an_earlier_filter_mends_it_in_the_branches_that_set_the_flag() {
        // The Run If holds for boss, and only clerk is refused.
        for (branches, is_mended) in [
            (&["if", "else"][..], true),
            (&["else"], true),
            (&["if"], false),
        ] {
            let mut set_fields = Vec::new();
            for branch in branches {
                set_fields.push(json!({ "target": 903, "branch": branch }));
            }
            let setter = json!({
                "name": "Set", "forms": ["Order"], "on": ["modify"], "order": 1,
                "run_if": r#"$GROUPIDS$ LIKE "%;4100;%""#, "set_fields": set_fields,
            });
            let mut json = refusing("'903' != 1");
            push(&mut json, "/filters", setter);

            if is_mended {
                assert_none(&json, Rule::FilterTrustsClient);
            } else {
                only_finding(&json, Rule::FilterTrustsClient);
            }
        }
    }

    #[test]
    fn validation_and_commands_are_no_flags() {
        for run_if in [
            "'7' != 1",
            "'901' = $NULL$",
            r#"'903' = "DELETE""#,
            "'903' = $NULL$",
        ] {
            let mut json = refusing(run_if);
            json["active_links"] = json!([]);
            assert_none(&json, Rule::FilterTrustsClient);
        }
    }

    #[test]
    fn a_display_only_field_that_must_hold_one_value_is_a_flag() {
        let mut json = refusing(r#"'903' != "Yes""#);
        json["active_links"] = json!([]);
        assert_has(
            &only_finding(&json, Rule::FilterTrustsClient).message,
            "boss and clerk can",
        );

        // On the screen it is a box for the user to tick.
        json["forms"][0]["fields"][3]["display"] = json!({ "*": {} });
        assert_none(&json, Rule::FilterTrustsClient);
    }
}

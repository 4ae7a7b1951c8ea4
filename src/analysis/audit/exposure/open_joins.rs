//! Finds joins that let users see more requests than a member does.
//!
//! A join has its own lists, and a new one starts with Public on Request ID. Whether a server
//! also applies the members' lists is not documented, so the finding says "may".

use crate::access::{FormAccess, SubjectSet};
use crate::analysis::audit::finding::FindingList;
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::wording::MAX_NAMED;
use crate::model::{FieldId, Form, Grant, Grantee};
use crate::support::text;

pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let join = access.form();
    let Some(members) = &join.members else {
        return;
    };

    let mut names = vec![&members.primary, &members.secondary];
    names.dedup();
    let mut affected = SubjectSet::Nobody;
    let mut clauses = Vec::new();
    for name in names {
        let Some(member) = access.model().forms.get(name) else {
            continue;
        };
        for gain in gains_over(access, member) {
            if !gain.subjects.is_empty() {
                let who = findings.names(&gain.subjects);
                clauses.push(format!("to {who}, {}", gain.on_member));
                affected.add(&gain.subjects);
            }
        }
    }
    if affected.is_empty() {
        return;
    }

    let message = format!(
        "The join {} is more open than a member, so it may expose requests {}.",
        join.name,
        clauses.join("; and "),
    );
    let object = FindingObject::Form(join);
    let finding = findings.add(Rule::JoinMoreOpen, object, &affected, message);
    let request_id = join.field(FieldId::REQUEST_ID);
    finding.fields.extend(request_id.map(|field| field.id));
    finding.name_subjects();
}

/// Subjects who see more through a join than one member lets them.
struct JoinGain {
    subjects: SubjectSet,
    /// The clause that says what they get of the member.
    on_member: String,
}

fn gains_over<'a>(join: &FormAccess<'a>, member: &'a Form) -> Vec<JoinGain> {
    let name = &member.name;
    let member = FormAccess::any_request(join.population(), member);
    if !member.takes_requests() {
        return Vec::new();
    }
    let on_member = member.sees_requests();
    let on_join = join.sees_requests();

    // Where a member's answer is unknown, it may be as open as the join's.
    let left_out = on_member.unknown().or(&join.admins().possibly);
    let gaining = on_join.on_some.without(&left_out);
    let can_open = member.can_open().possibly;
    let seeing_none = gaining.clone().without(&on_member.on_some);
    let seeing_some = gaining.and(&on_member.on_some).without(&on_member.always);

    vec![
        JoinGain {
            subjects: seeing_none.clone().without(&can_open),
            on_member: format!("who cannot open {name}"),
        },
        JoinGain {
            subjects: seeing_none.and(&can_open),
            on_member: format!("to whom {name} shows no request"),
        },
        JoinGain {
            subjects: seeing_some.clone().and(&on_join.always),
            on_member: format!("to whom {name} shows only some requests"),
        },
        row_level_gain(join, &member, &seeing_some.without(&on_join.always)),
    ]
}

/// Those of `subjects` whom the join reaches through a row-level group that the member does not use.
fn row_level_gain(join: &FormAccess, member: &FormAccess, subjects: &SubjectSet) -> JoinGain {
    let on_member = row_level_groups(member);
    let mut reached = SubjectSet::Nobody;
    let mut names = Vec::new();
    for group in row_level_groups(join) {
        let holders = join.delivered_by(group, Grant::View).view.on_some;
        if !on_member.contains(&group) && holders.overlaps(subjects) {
            reached.add(&holders);
            names.push(join.model().describe(group, None));
        }
    }

    JoinGain {
        subjects: reached.and(subjects),
        on_member: format!(
            "to whom {} shows no request through {}, as the join does",
            member.form().name,
            text::some(&names, MAX_NAMED),
        ),
    }
}

/// The row-level groups on Request ID, apart from those that the form has no field to drive.
fn row_level_groups(access: &FormAccess) -> Vec<Grantee> {
    let mut groups = Vec::new();
    for group in access.row_level_groups_on_request_id() {
        let driver = group.driving_field().and_then(|id| access.form().field(id));
        if driver.is_some() && !groups.contains(&Grantee::Group(group)) {
            groups.push(Grantee::Group(group));
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use crate::analysis::audit::exposure::examples::{assert_none, only_finding, push, shop};
    use crate::analysis::audit::rule::Rule;
    use crate::testing::assert_has;

    /// A join of Order and Pay that shows Public every request.
    fn joined(pay_request_id: Value) -> Value {
        let mut json = shop();
        let public = json!({ "Public": "visible" });
        let pay = json!({ "name": "Pay", "permissions": public, "fields": [
            { "id": 1, "name": "ID", "permissions": pay_request_id },
            { "id": 2, "name": "Submitter" },
        ] });
        let join = json!({
            "name": "Both", "type": "join", "members": ["Order", "Pay"], "permissions": public,
            "fields": [{ "id": 1, "name": "ID", "permissions": { "Public": "view" } }],
        });
        push(&mut json, "/forms", pay);
        push(&mut json, "/forms", join);
        json
    }

    #[test]
    fn it_names_those_who_see_more_through_the_join() {
        let finding = only_finding(&joined(json!({ "Managers": "view" })), Rule::JoinMoreOpen);
        assert_has(
            &finding.message,
            "to clerk and reader, to whom Pay shows no request.",
        );

        let row_level = joined(json!({ "Managers": "view", "Submitter": "view" }));
        let finding = only_finding(&row_level, Rule::JoinMoreOpen);
        assert_has(
            &finding.message,
            "to clerk and reader, to whom Pay shows only some",
        );
    }

    #[test]
    fn it_names_those_who_cannot_open_a_member() {
        let mut json = joined(json!({ "Public": "view" }));
        json["forms"][1]["permissions"] = json!({ "Managers": "visible" });
        assert_has(
            &only_finding(&json, Rule::JoinMoreOpen).message,
            "to clerk and reader, who cannot open Pay.",
        );
    }

    #[test]
    fn a_further_row_level_group_opens_more() {
        let mut json = joined(json!({ "Managers": "view", "Submitter": "view" }));
        json["forms"][2]["fields"] = json!([
            { "id": 1, "name": "ID", "permissions": { "Submitter": "view", "Assignee Group": "view" } },
            { "id": 2, "name": "Submitter" },
        ]);
        assert_none(&json, Rule::JoinMoreOpen);

        push(
            &mut json,
            "/forms/2/fields",
            json!({ "id": 112, "name": "Team" }),
        );
        assert_has(
            &only_finding(&json, Rule::JoinMoreOpen).message,
            "to clerk and reader, to whom Pay shows no request through Assignee Group",
        );
    }

    #[test]
    fn a_member_that_is_as_open_or_not_loaded_is_no_finding() {
        assert_none(&joined(json!({ "Public": "view" })), Rule::JoinMoreOpen);

        let mut json = joined(json!({}));
        json["forms"][2]["members"][1] = json!("Elsewhere");
        assert_none(&json, Rule::JoinMoreOpen);
    }

    #[test]
    fn those_who_cannot_open_the_join_do_not_count() {
        let mut json = joined(json!({ "Managers": "view" }));
        json["forms"][2]["permissions"] = json!({ "Managers": "visible" });
        assert_none(&json, Rule::JoinMoreOpen);
    }
}

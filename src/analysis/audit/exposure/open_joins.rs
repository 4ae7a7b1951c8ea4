//! Finds joins whose Request ID lets users see more requests than a member's does.
//!
//! A join has its own list on Request ID, and a new one starts with Public on it. Whether a server
//! also applies the members' lists is not documented, so the finding says "may".

use crate::access::{FormAccess, SubjectSet, gates};
use crate::analysis::audit::finding::{AffectedFields, FindingList};
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::model::{FieldId, Form};

pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let join = access.form();
    let Some(members) = &join.members else {
        return;
    };
    let Some(request_id) = join.field(FieldId::REQUEST_ID) else {
        return;
    };

    let mut names = vec![&members.primary, &members.secondary];
    names.dedup();
    let mut affected = AffectedFields::default();
    let mut clauses = Vec::new();
    for name in names {
        let Some(member) = access.model().forms.get(name) else {
            continue;
        };
        let gain = JoinGain::over(access, member);
        for (subjects, extent) in [
            (&gain.over_none, "no request"),
            (&gain.over_some, "only some requests"),
        ] {
            if !subjects.is_empty() {
                let who = findings.names(subjects);
                clauses.push(format!("to {who}, to whom {name} shows {extent}"));
                affected.add(request_id, subjects);
            }
        }
    }
    if affected.is_empty() {
        return;
    }

    let message = format!(
        "The join {} has a more open Request ID than a member, so it may expose requests {}.",
        join.name,
        clauses.join("; and "),
    );
    findings
        .add_on_fields(
            Rule::JoinMoreOpen,
            FindingObject::Form(join),
            &affected,
            message,
        )
        .name_subjects();
}

/// The subjects who see more through a join than one member's Request ID lets them.
#[derive(Default)]
struct JoinGain {
    /// They see requests of the join, and none of the member.
    over_none: SubjectSet,
    /// They see every request of the join, and only some of the member.
    over_some: SubjectSet,
}

impl JoinGain {
    fn over<'a>(join: &FormAccess<'a>, member: &'a Form) -> Self {
        let Some(request_id) = member.field(FieldId::REQUEST_ID) else {
            return Self::default();
        };
        let on_member = FormAccess::any_request(join.population(), member)
            .answers_at(request_id, &[gates::request_id::NAME])
            .view;
        let on_join = join.sees_requests();

        // Where a member's answer is unknown, it may be as open as the join's.
        let left_out = on_member.unknown().or(&join.admins().possibly);
        let on_some_only = on_member.on_some.clone().without(&on_member.always);
        Self {
            over_none: on_join
                .on_some
                .without(&on_member.on_some)
                .without(&left_out),
            over_some: on_join.always.and(&on_some_only).without(&left_out),
        }
    }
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

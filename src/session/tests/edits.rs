use std::sync::Arc;

use crate::edit::{self, Edit};
use crate::model::{FieldId, Grant, Grantee, GroupId, License};
use crate::report::checklist::write_checklist;
use crate::session::undo::EditHistory;
use crate::testing::{assert_has, assert_lacks, model, random_edits, random_json, sample};

const BROWSER: GroupId = GroupId(1005);

fn grant(field: u32, group: GroupId, grant: Grant) -> Edit {
    Edit::FieldGrant {
        form: "Ticket".into(),
        field: FieldId(field),
        grantee: Grantee::Group(group),
        grant: Some(grant),
    }
}

fn history() -> EditHistory {
    let mut history = EditHistory::default();
    history.rebase(Arc::new(sample()));
    history
}

#[test]
fn invalid_edits_are_refused_with_the_reason_and_change_nothing() {
    let mut history = history();
    let mut refusal = |edit| {
        history
            .edit(vec![grant(910, BROWSER, Grant::View), edit])
            .unwrap_err()
            .0
    };
    assert_eq!(
        refusal(grant(8, BROWSER, Grant::Change)),
        "the maximum of Browser is View, so it cannot be granted Change"
    );
    assert_has(
        &refusal(Edit::Parent {
            group: GroupId(1001),
            parent: Some(GroupId(1002)),
        }),
        "that is a cycle",
    );
    assert_has(
        &refusal(Edit::Membership {
            login: "rick".into(),
            group: GroupId(1011),
            member: true,
        }),
        "no say in who is in Own Staff",
    );
    assert_eq!(**history.current(), sample());
}

#[test]
fn undoing_everything_gives_the_model_back_and_redoing_the_edits() {
    for seed in 0..40 {
        let (mut history, original) = (EditHistory::default(), model(&random_json(seed)));
        history.rebase(Arc::new(original.clone()));
        random_edits(seed, &original, 8)
            .into_iter()
            .for_each(|edit| drop(history.edit(vec![edit])));
        let edited = history.current().clone();
        while history.undo().is_some() {}
        assert_eq!(**history.current(), original);
        while history.redo().is_some() {}
        assert_eq!(*history.current(), edited);
    }
}

#[test]
fn a_reload_keeps_the_edits_that_fit_and_reports_the_rest() {
    let mut history = history();
    let license = Edit::License {
        login: "rick".into(),
        license: License::Fixed,
    };
    for edit in [
        grant(8, GroupId(1004), Grant::Change),
        grant(910, BROWSER, Grant::View),
        license.clone(),
    ] {
        history.edit(vec![edit]).unwrap();
    }
    let reloaded = edit::applied(
        &sample(),
        &[
            Edit::Maximum {
                group: GroupId(1004),
                max: crate::model::Level::View,
            },
            license,
        ],
    )
    .unwrap();
    let conflicts = history.rebase(Arc::new(reloaded));
    assert_eq!(conflicts.len(), 1);
    assert_has(
        &conflicts[0],
        "Sales Staff: View to Change on Short Description (Ticket) (the maximum of Sales Staff is View",
    );
    assert_eq!(
        history
            .steps()
            .iter()
            .map(|step| &step.words)
            .collect::<Vec<_>>(),
        ["Browser: none to View on Internal (Ticket)"]
    );
}

#[test]
fn default_permissions_replace_a_list() {
    let model = sample();
    let ticket = model.forms.get(&"Ticket".into()).unwrap();
    let edited = edit::applied(
        &model,
        &Edit::defaults(&model, ticket, Some(FieldId(8))).unwrap(),
    )
    .unwrap();
    let list = &edited
        .forms
        .get(&ticket.name)
        .unwrap()
        .field(FieldId(8))
        .unwrap()
        .permissions;
    assert_eq!(
        *list,
        model
            .applications
            .get(&"Help Desk".into())
            .unwrap()
            .field_defaults
    );
    assert_has(
        &Edit::defaults(&model, model.forms.get(&"Asset".into()).unwrap(), None)
            .unwrap_err()
            .0,
        "in no loaded application",
    );
}

#[test]
fn the_checklist_has_the_net_edits_by_where_they_are_made() {
    let join = |member| Edit::Membership {
        login: "rick".into(),
        group: GroupId(1008),
        member,
    };
    let license = Edit::License {
        login: "rick".into(),
        license: License::Floating,
    };
    let edited = edit::applied(
        &sample(),
        &[
            grant(910, BROWSER, Grant::View),
            join(true),
            license,
            join(false),
        ],
    )
    .unwrap();
    let mut text = Vec::new();
    write_checklist(&sample(), &edited, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_has(
        &text,
        "In Developer Studio (save each object afterwards)\n[ ] Form Ticket, field Internal (910), Permissions: set Browser (1005) to View",
    );
    assert_has(&text, "[ ] User form, rick: set License Type to Floating");
    assert_lacks(&text, "Finance");
}

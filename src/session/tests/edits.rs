//! Making, refusing, undoing and redoing edits.

use std::cell::Cell;

use proptest::prelude::*;

use super::fixtures::*;
use crate::edit::{self, Edit};
use crate::model::{Grant, GridRow, GroupId, License};
use crate::report::checklist::write_checklist;
use crate::session::marks::MarkedSince;
use crate::support::progress::{Cancelled, Progress};
use crate::testing::{any_edits, any_model, assert_has, assert_lacks, sample, seeded};

fn rick_joins(group: GroupId) -> Edit {
    Edit::Membership {
        login: "rick".into(),
        group,
        member: true,
    }
}

fn rick_leaves(group: GroupId) -> Edit {
    Edit::Membership {
        login: "rick".into(),
        group,
        member: false,
    }
}

/// Why `edit` is refused as the second of a step. The first must not be made either.
fn refusal_of(edit: Edit) -> String {
    let mut session = session_on(sample());
    let result = session.edit(vec![open_internal_panel(), edit], NOW);

    assert_eq!(**session.model(), sample());
    assert!(!session.has_unsaved_edits());
    assert!(session.feed().entries().is_empty());
    result.unwrap_err().to_string()
}

#[test]
fn invalid_edits_are_refused_with_the_reason_and_change_nothing() {
    let above_maximum = ticket_grant(SHORT_DESCRIPTION, BROWSER, Some(Grant::Change));
    assert_eq!(
        refusal_of(above_maximum),
        "the maximum of Browser is View, so it cannot be granted Change"
    );

    let child_as_parent = Edit::Parent {
        group: GroupId(1001),
        parent: Some(GroupId(1002)),
    };
    assert_has(&refusal_of(child_as_parent), "that is a cycle");

    let into_computed_group = rick_joins(OWN_STAFF);
    assert_has(
        &refusal_of(into_computed_group),
        "no say in who is in Own Staff",
    );
}

#[test]
fn an_edit_that_changes_nothing_is_refused() {
    let mut session = session_on(sample());
    session.edit(vec![open_internal_panel()], NOW).unwrap();
    let refusal = session.edit(vec![open_internal_panel()], NOW).unwrap_err();
    assert_eq!(refusal.to_string(), "that is how it is already");
}

#[test]
fn undoing_everything_gives_the_model_back_and_redoing_gives_the_edits() {
    let steps_undone = Cell::new(0);
    proptest!(seeded(40), |(original in any_model(), edits in any_edits(8..=8))| {
        let mut session = session_on(original.clone());
        for edit in edits {
            // The model may refuse a random edit.
            let _ = session.edit(vec![edit], NOW);
        }
        let edited = session.model().clone();
        steps_undone.set(steps_undone.get() + session.unsaved_steps().len());

        while session.has_unsaved_edits() {
            session.undo(NOW).unwrap();
        }
        prop_assert_eq!(&**session.model(), &original);

        while session.history().can_redo() {
            session.redo(NOW).unwrap();
        }
        prop_assert_eq!(session.model(), &edited);
    });
    assert!(steps_undone.get() > 40, "too few edits were accepted");
}

#[test]
fn a_new_edit_leaves_nothing_to_redo() {
    let mut session = session_on(sample());
    session.edit(vec![open_internal_panel()], NOW).unwrap();
    session.undo(NOW).unwrap();
    assert!(session.history().can_redo());

    session.edit(vec![rick_joins(FINANCE)], NOW).unwrap();
    assert!(!session.history().can_redo());
}

#[test]
fn the_marks_show_all_unsaved_edits_together_and_go_with_the_last() {
    let mut session = session_on(sample());
    session.edit(vec![open_internal_panel()], NOW).unwrap();
    session.edit(vec![rick_joins(FINANCE)], NOW).unwrap();

    let marks = session.marks().unwrap();
    assert_eq!(marks.since, MarkedSince::Edits);
    assert_eq!(*marks.before, sample());

    session.undo(NOW).unwrap();
    session.undo(NOW).unwrap();
    assert!(session.marks().is_none());
}

#[test]
fn each_step_enters_the_feed_and_gets_its_effect_later() {
    let mut session = session_on(sample());
    session.edit(vec![open_internal_panel()], NOW).unwrap();
    session.undo(NOW).unwrap();

    let feed = session.feed_mut();
    let (edit, transition) = feed.start_comparison().unwrap();
    let (undo, _) = feed.start_comparison().unwrap();
    assert!(feed.start_comparison().is_none());
    assert_eq!(feed.get(edit).unwrap().effect(), "working out the effect…");

    feed.finish_comparison(edit, transition.compare(&Progress::default()));
    feed.finish_comparison(undo, Err(Cancelled));
    let edit = feed.get(edit).unwrap();
    assert_has(&edit.cause(), "What-if: Browser: none to View on Internal");
    assert_has(&edit.effect(), "2 users gain View on 2 fields");
    let undo = feed.get(undo).unwrap();
    assert_has(&undo.cause(), "Undone: Browser: none to View on Internal");
    assert_has(&undo.effect(), "was cancelled");
}

#[test]
fn default_permissions_replace_a_list() {
    let model = sample();
    let ticket = model.forms.get(&"Ticket".into()).unwrap();
    let edits = edit::reset_to_defaults(&model, ticket, GridRow::Field(SHORT_DESCRIPTION)).unwrap();
    let edited = edit::applied(&model, &edits).unwrap();

    let edited_ticket = edited.forms.get(&ticket.name).unwrap();
    let field = edited_ticket.field(SHORT_DESCRIPTION).unwrap();
    let application = model.applications.get(&"Help Desk".into()).unwrap();
    assert_eq!(field.permissions, application.field_defaults);

    let asset = model.forms.get(&"Asset".into()).unwrap();
    let refusal = edit::reset_to_defaults(&model, asset, GridRow::Form).unwrap_err();
    assert_has(&refusal.to_string(), "in no loaded application");
}

#[test]
fn the_checklist_has_the_net_edits_by_where_they_are_made() {
    let edits = [
        open_internal_panel(),
        rick_joins(FINANCE),
        set_license("rick", License::Floating),
        rick_leaves(FINANCE),
    ];
    let edited = edit::applied(&sample(), &edits).unwrap();
    let mut checklist = Vec::new();
    write_checklist(&sample(), &edited, &mut checklist).unwrap();

    let checklist = String::from_utf8(checklist).unwrap();
    assert_has(
        &checklist,
        "In Developer Studio (save each object afterwards)\n\
         [ ] Form Ticket, field Internal (910), Permissions: set Browser (1005) to View",
    );
    assert_has(
        &checklist,
        "[ ] User form, rick: set License Type to Floating",
    );
    assert_lacks(&checklist, "Finance");
}

//! Sources that change under a session.

use jiff::Timestamp;

use super::fixtures::*;
use crate::edit::{self, Edit};
use crate::model::{Grant, Level, License, Model};
use crate::session::marks::MarkedSince;
use crate::source::follow::Update;
use crate::testing::{assert_has, sample};

const LATER: Timestamp = Timestamp::constant(60, 0);

fn sample_with(edits: &[Edit]) -> Model {
    edit::applied(&sample(), edits).unwrap()
}

#[test]
fn a_reload_keeps_the_edits_that_fit_and_parks_the_rest() {
    let mut session = session_on(sample());
    let made_on_both_sides = set_license("rick", License::Fixed);
    for edit in [
        ticket_grant(SHORT_DESCRIPTION, SALES_STAFF, Some(Grant::Change)),
        open_internal_panel(),
        made_on_both_sides.clone(),
    ] {
        session.edit(vec![edit], NOW).unwrap();
    }

    let lower_maximum = Edit::Maximum {
        group: SALES_STAFF,
        max: Level::View,
    };
    let changed = loaded(sample_with(&[lower_maximum, made_on_both_sides]));
    session.apply_update(Update::Changed(changed), NOW);

    let parked: Vec<_> = session.history().parked().collect();
    assert_eq!(parked.len(), 1);
    assert_has(
        &parked[0].parked_because().unwrap(),
        "the maximum of Sales Staff is View",
    );
    assert_eq!(
        unsaved_descriptions(&session),
        ["Browser: none to View on Internal (Ticket)"]
    );

    session.apply_update(Update::Changed(loaded(sample())), NOW);
    assert_eq!(session.unsaved_steps().len(), 2);
    assert!(session.history().has_conflict());
}

#[test]
fn a_change_enters_the_feed_and_is_marked_until_that_is_cleared() {
    let mut session = session_on(sample());
    let changed = loaded(sample_with(&[open_internal_panel()]));
    session.apply_update(Update::Changed(changed), LATER);

    assert_eq!(session.feed().notice().unwrap().cause(), "Source changed");
    let marks = session.marks().unwrap();
    assert_eq!(marks.since, MarkedSince::Change(LATER));
    assert_eq!(*marks.before, sample());

    session.clear_marks();
    assert!(session.marks().is_none());
    assert!(session.feed().notice().is_none());
    assert_eq!(session.feed().entries().len(), 1);
}

#[test]
fn a_failure_keeps_the_model_and_the_same_model_again_is_no_news() {
    let mut session = session_on(sample());
    let reload = session.apply_update(Update::Failed("cut off".into()), LATER);
    assert!(reload.is_none());
    assert_eq!(session.status().failure.as_deref(), Some("cut off"));
    assert_eq!(session.status().read_at, NOW);
    assert_eq!(**session.model(), sample());

    let reload = session.apply_update(Update::Changed(loaded(sample())), LATER);
    assert!(reload.unwrap().replaced.is_none());
    assert_eq!(session.status().failure, None);
    assert_eq!(session.status().read_at, LATER);
    assert!(session.feed().entries().is_empty());
}

#[test]
fn the_marks_against_a_baseline_outlast_edits_reloads_and_clearing() {
    let older = sample_with(&[set_license("rick", License::Fixed)]);
    let mut session = session_on(sample());
    session.set_baseline(loaded(older.clone()), NOW);

    session.edit(vec![open_internal_panel()], NOW).unwrap();
    let changed = loaded(sample_with(&[set_license("dana", License::Read)]));
    session.apply_update(Update::Changed(changed), LATER);
    session.clear_marks();

    let marks = session.marks().unwrap();
    assert_eq!(marks.since, MarkedSince::Baseline);
    assert_eq!(*marks.before, older);
}

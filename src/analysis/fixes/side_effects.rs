//! What a fix opens that the cells of the grid asked about do not show.

use std::collections::{BTreeMap, BTreeSet};

use super::goal::{FixGoal, FixTarget};
use super::opened_requests::OpenedRequests;
use crate::access::{Answer, Operation, Perspective};
use crate::analysis::diff::{Aspect, GainOrLoss, Impact};
use crate::edit::{self, Edit, is_forbidden_grantee};
use crate::model::{GridRow, Level, Model, Name};
use crate::support::text;

/// Up to this many subjects, and this many objects, are named. More are counted.
const MOST_NAMED: usize = 2;

/// Who gains in one aspect, and on what.
#[derive(Default)]
struct AspectGains<'a> {
    subjects: BTreeSet<&'a Name>,
    objects: Vec<&'a Name>,
}

/// What the subject gets on the very field that was asked about, beyond what was asked for.
pub(super) fn beyond_the_goal(
    model: &Model,
    edited: &Model,
    target: &FixTarget,
    requests: &OpenedRequests,
) -> Vec<String> {
    let goal = target.goal;
    let mut as_asked = goal.clone();
    // What really opens is a matter of permissions, however little of it the screen shows.
    if goal.scenario.perspective == Perspective::Screen {
        as_asked.scenario.perspective = Perspective::Permissions;
    }
    let mut on_any_request = as_asked.clone();
    on_any_request.scenario.request = None;
    let [before, after] = [model, edited].map(|model| answer(model, &on_any_request, target.row));

    let mut clauses = Vec::new();
    let gains_change = [&as_asked, &on_any_request].iter().any(|question| {
        answer(edited, question, target.row).reaches(Level::Change)
            > answer(model, question, target.row).reaches(Level::Change)
    });
    if target.need < Level::Change && gains_change {
        clauses.push("gives Change as well as View".to_owned());
    }
    if goal.scenario.request.is_some() && after.access > before.access && !requests.is_every_request
    {
        clauses.push("gives it on every request".to_owned());
    }
    clauses
}

fn answer(model: &Model, question: &FixGoal, row: GridRow) -> Answer {
    let answer = question.ask(model, |explainer| explainer.row(row).answer);
    answer.unwrap_or(Answer::NONE)
}

/// For a fix of the permissions, what the screen still keeps from the subject afterwards.
pub(super) fn left_on_screen(edited: &Model, target: &FixTarget) -> Option<&'static str> {
    let mut on_screen = target.goal.clone();
    if on_screen.scenario.perspective != Perspective::Permissions {
        return None;
    }
    on_screen.scenario.perspective = Perspective::Screen;
    let answer = on_screen.ask(edited, |explainer| explainer.row(target.row).answer)?;

    let is_submit = on_screen.scenario.operation == Operation::Submit;
    if answer.access >= target.need {
        None
    } else if answer.up_to >= target.need {
        Some("the screen may still not allow it")
    } else if is_submit {
        Some("the screen still does not allow it")
    } else if answer.up_to == Level::None {
        Some("the screen still hides it")
    } else {
        Some("the screen still allows no change")
    }
}

/// Warns of a fix that works only through a grant which BMC forbids on the form.
pub(super) fn stripped_grant(edited: &Model, target: &FixTarget) -> Option<&'static str> {
    let form = edited.forms.get(&target.goal.form)?;
    let mut removals = Vec::new();
    for grantee in form.permissions.grantees() {
        if is_forbidden_grantee(form, grantee) {
            removals.push(Edit::FormGrant {
                form: form.name.clone(),
                grantee,
                visibility: None,
            });
        }
    }
    for field in form.fields() {
        for grantee in field.permissions.grantees() {
            if is_forbidden_grantee(form, grantee) {
                removals.push(Edit::FieldGrant {
                    form: form.name.clone(),
                    field: field.id,
                    grantee,
                    grant: None,
                });
            }
        }
    }
    if removals.is_empty() {
        return None;
    }

    let stripped = edit::applied(edited, &removals).ok()?;
    let rests_on_one = target.is_reached(edited) && !target.is_reached(&stripped);
    rests_on_one.then_some("rests on a grant to a group, which a server strips from this form")
}

/// For example `also lets clerk set Amount on new requests, and run Payment:Release`.
pub(super) fn clauses(target: &FixTarget, impact: &Impact) -> Vec<String> {
    let asked = Aspect::of_cells(target.goal.scenario.operation);

    // Aspects in which the same subjects gain share a clause.
    let mut deeds_by_subjects: Vec<(BTreeSet<&Name>, Vec<String>)> = Vec::new();
    for (aspect, gains) in gains_by_aspect(target, impact) {
        let objects = named_or_counted(&gains.objects, &aspect.to_string());
        let verb = aspect.verb().unwrap_or("use");
        let more = if aspect == asked {
            " on more requests"
        } else {
            aspect.place()
        };
        let deed = format!("{verb} {objects}{more}");
        match deeds_by_subjects
            .iter_mut()
            .find(|(subjects, _)| *subjects == gains.subjects)
        {
            Some((_, deeds)) => deeds.push(deed),
            None => deeds_by_subjects.push((gains.subjects, vec![deed])),
        }
    }

    let mut clauses = Vec::new();
    for (subjects, deeds) in deeds_by_subjects {
        let subjects = named_or_counted(&Vec::from_iter(subjects), &impact.by().to_string());
        clauses.push(format!("also lets {subjects} {}", text::join(deeds, "and")));
    }
    clauses
}

fn gains_by_aspect<'a>(
    target: &FixTarget,
    impact: &'a Impact,
) -> BTreeMap<Aspect, AspectGains<'a>> {
    let goal = target.goal;
    let operation = goal.scenario.operation;

    let mut by_aspect: BTreeMap<Aspect, AspectGains> = BTreeMap::new();
    for part in &impact.parts {
        let is_in_cells = part.aspect == Aspect::of_cells(operation)
            && part.kind != GainOrLoss::GainsMoreRequests;
        let is_the_goal = target.row == GridRow::Form
            && part.aspect == Aspect::of_form(operation)
            && part.objects == [&goal.form]
            && part.subjects.iter().eq([goal.subject.label()]);
        let is_goal_by_api = goal.scenario.perspective == Perspective::Api
            && part.aspect == Aspect::FieldByApi
            && part.objects.len() == 1
            && part.subjects.iter().eq([goal.subject.label()])
            && !impact.cell_gainers.contains(goal.subject.label());
        if !part.kind.is_gain() || is_in_cells || is_the_goal || is_goal_by_api {
            continue;
        }
        let gains = by_aspect.entry(part.aspect).or_default();
        gains.subjects.extend(&part.subjects);

        // Subjects can gain in different ways on the same objects, which are then in several parts.
        let earlier: BTreeSet<&Name> = gains.objects.iter().copied().collect();
        let further = part.objects.iter().filter(|name| !earlier.contains(name));
        gains.objects.extend(further);
    }
    by_aspect
}

fn named_or_counted(names: &[&Name], noun: &str) -> String {
    if names.len() <= MOST_NAMED {
        text::join(names, "and")
    } else {
        text::count(names.len(), noun)
    }
}

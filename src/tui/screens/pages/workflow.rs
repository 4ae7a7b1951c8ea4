//! Active links and guides: whether each runs for a subject, and whether its values arrive.

use super::{Context, PageKind};
use crate::access::Certainty;
use crate::access::explain::{Explainer, Explanation, GateName, Outcome};
use crate::model::{FieldId, Level, Name};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target, Topic};
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, strong, toned, verdict};

/// `runs`, or the gate that stops it.
fn outcome(explanation: &Explanation, granting: GateName) -> Rich {
    let runs = explanation.answer.reaches(Level::View);
    let is_deciding = |outcome: Outcome| runs < Certainty::Always && outcome == runs.into();
    let check = explanation
        .checks
        .iter()
        .find(|check| is_deciding(check.outcome_for(Level::View)));
    let why = match check.or(explanation
        .checks
        .iter()
        .find(|check| check.gate == granting))
    {
        Some(check) if check.gate == GateName::Enabled => "disabled".to_owned(),
        Some(check) if check.gate == GateName::Trigger => format!("attached to {}", check.object),
        Some(check) if check.gate == granting => check.brief.replace("Granted, ", "through "),
        Some(check) => format!("{}: {}", check.title, check.brief),
        None => String::new(),
    };
    verdict(
        runs,
        ["does not run", "unknown", "on some requests", "runs"],
    )
    .and(Tone::Muted, format!(" · {why}"))
}

pub(crate) fn overview<'a>(explainer: Explainer<'_, 'a>, field: Option<FieldId>, page: &mut Page) {
    let (form, workflow) = (explainer.form(), &explainer.model().workflow);
    let all: Vec<_> = workflow.links_on(&form.name).collect();
    let mut links: Vec<_> = all
        .iter()
        .copied()
        .filter(|link| field.is_none_or(|id| link.touches(&form.name, id)))
        .collect();
    if let Some(field) = field
        .and_then(|id| form.field(id))
        .filter(|_| links.len() < all.len())
    {
        let (total, name) = (text::count(all.len(), "active link"), &field.name);
        if links.is_empty() {
            page.prose(muted(format!(
                "No active link uses {name}. These are the form's {total}."
            )));
            links = all;
        } else {
            let words = format!(
                "{name} is used by {} of the form's {total}. Enter here lists all.",
                links.len()
            );
            page.prose(muted(words))
                .opens(Target::Page(PageKind::Workflow(None)));
        }
    }
    if explainer.model().settings.set_fields_unknown {
        page.prose(toned(
            Tone::Caution,
            "Set Fields actions are not shown: a server does not supply them.",
        ));
    }
    page.end_head();
    page.prose(strong(if links.is_empty() {
        "No active link of this form is loaded"
    } else {
        "Active links"
    }));
    for link in &links {
        let explanation = explainer.link(link);
        let runs = explanation.answer.reaches(Level::View);
        let stopped = explanation
            .assignments
            .iter()
            .filter(|it| it.arrives == Certainty::Never && runs > Certainty::Never)
            .count();
        let stopped = if stopped == 0 {
            String::new()
        } else {
            format!(
                " · {stopped} of {} stopped",
                text::count(explanation.assignments.len(), "value")
            )
        };
        let row = page.cells([
            outcome_symbol(runs).and(Tone::Plain, &link.name),
            outcome(&explanation, GateName::Link).and(Tone::Bad, stopped),
        ]);
        row.about(Topic::Link(link.name.clone()))
            .opens(Target::Page(PageKind::Link(link.name.clone())));
    }
    let mut heading = Some("Guides");
    for guide in workflow
        .guides_on(&form.name)
        .filter(|guide| links.iter().any(|link| guide.links.contains(&link.name)))
    {
        heading
            .take()
            .into_iter()
            .for_each(|heading| page.heading(heading));
        let explanation = explainer.guide(guide);
        let name =
            outcome_symbol(explanation.answer.reaches(Level::View)).and(Tone::Plain, &guide.name);
        page.cells([name, outcome(&explanation, GateName::Guide)])
            .about(Topic::Guide(guide.name.clone()));
        for name in &guide.links {
            let Some(link) = workflow.links().get(name) else {
                page.cells([
                    muted(format!("    {name}")),
                    toned(Tone::Odd, "unknown: not loaded"),
                ]);
                continue;
            };
            let runs = explainer.link(link).answer.reaches(Level::View);
            page.cells([
                muted(format!("    {name}")),
                verdict(
                    runs,
                    ["skipped", "unknown", "on some requests", "runs when called"],
                ),
            ]);
        }
    }
}

pub(crate) fn link<'a>(
    context: Context,
    explainer: Explainer<'_, 'a>,
    name: &Name,
    page: &mut Page,
) {
    let model = explainer.model();
    let Some(link) = model.workflow.links().get(name) else {
        page.prose(plain("This link is no longer in the model."));
        return;
    };
    let (explanation, topic) = (explainer.link(link), Topic::Link(name.clone()));
    page.prose(
        strong(name)
            .and(Tone::Plain, " ")
            .then(outcome(&explanation, GateName::Link)),
    )
    .about(topic.clone());
    page.end_head();
    let list: Vec<_> = link
        .permissions
        .iter()
        .map(|&grantee| model.describe(grantee, link.application.as_ref()))
        .collect();
    let list = if list.is_empty() {
        "empty, so administrators only".to_owned()
    } else {
        text::join(list, "and")
    };
    page.beside(muted("Its list: "), plain(list));
    page.heading(
        match (
            explanation.assignments.is_empty(),
            model.settings.set_fields_unknown,
        ) {
            (false, _) => "Set Fields, when it runs",
            (true, false) => "It sets no fields",
            (true, true) => "Set Fields actions are not shown: a server does not supply them",
        },
    );
    for assignment in &explanation.assignments {
        let tone = if assignment.arrives == Certainty::Always {
            Tone::Muted
        } else {
            Tone::Plain
        };
        let row = page.beside(
            outcome_symbol(assignment.arrives),
            strong(assignment.heading()).and(tone, format!(": {}", assignment.detail)),
        );
        row.about(topic.clone()).target = assignment
            .target_id
            .map(|id| Target::Cell(context.selection.clone(), Some(id)));
    }
}

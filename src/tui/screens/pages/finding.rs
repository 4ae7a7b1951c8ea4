//! One finding, with its ID and the whole lists that its message cuts short.

use super::context::{PageContext, add_caveat};
use super::finding_places::PlaceFinder;
use super::finding_targets::{FindingTargets, with_targets};
use crate::access::{Population, Subject, SubjectSet};
use crate::analysis::audit::{self, Finding, FindingId, Rule};
use crate::model::GridRow;
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::support::word::Word;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{Selection, SubjectKey};
use crate::tui::widgets::rich::{muted, plain, strong, toned};

/// Laying out a longer list would hold up a key.
const LONGEST_LIST: usize = 5_000;
const THE_REST: &str = "; o exports them all";

pub(super) fn build(
    page: &mut PageContent,
    context: &PageContext,
    rule: Rule,
    id: &FindingId,
) -> Result<(), Cancelled> {
    let mut other_rules = Rule::ALL.to_vec();
    other_rules.retain(|other| *other != rule);
    let findings = audit::audit(context.model, &other_rules, context.progress)?;

    let severity = rule.severity();
    page.prose(toned(severity.into(), format!("{severity}: ")).then(strong(rule.label())));
    page.beside(muted("ID: "), plain(id.to_string()));
    page.end_head();
    let Some(finding) = findings.iter().find(|finding| finding.id == *id) else {
        page.prose(plain("The audit no longer finds this."));
        return Ok(());
    };

    let subjects = Subject::users(context.model);
    let users = Population::new(context.model, &subjects);
    with_targets(finding, context, &users, |targets| {
        let message = page.prose(plain(&finding.message));
        if let Some(target) = targets.best() {
            message.opens(target);
        }
        page.beside(toned(Tone::Calm, "To do: "), muted(rule.advice()));

        add_fields(page, finding, targets);
        add_links(page, finding, targets);
        add_places(page, context, finding);

        let noun = match &finding.example {
            Some(example) => example.kind().to_string(),
            None => "user".to_owned(),
        };
        add_subjects(page, context, targets, &finding.subjects, &noun);
        let only_named = finding.named.clone().without(&finding.subjects);
        add_subjects(page, context, targets, &only_named, "other user");
    });
    add_caveat(page, Caveat::Both);
    Ok(())
}

fn add_fields(page: &mut PageContent, finding: &Finding, targets: &FindingTargets) {
    let Some(form) = targets.form else {
        return;
    };
    if finding.fields.is_empty() {
        return;
    }

    let count = text::count(finding.fields.len(), "field");
    page.heading(format!("{count} of {}", form.name));
    for field in finding.fields.iter().filter_map(|&id| form.field(id)) {
        page.bullet(plain(&field.name).and(Tone::Muted, format!(" {}", field.id)))
            .opens(targets.of_row(GridRow::Field(field.id)));
    }
}

fn add_links(page: &mut PageContent, finding: &Finding, targets: &FindingTargets) {
    if finding.links.is_empty() {
        return;
    }
    page.heading(text::count(finding.links.len(), "active link"));
    for link in &finding.links {
        page.bullet(plain(link)).opens(targets.of_link(link));
    }
}

fn add_places(page: &mut PageContent, context: &PageContext, finding: &Finding) {
    if finding.places.is_empty() {
        return;
    }
    let form = finding.form.as_ref().unwrap_or(&context.form.name);
    let subject = SubjectKey::of(finding.example.as_ref().unwrap_or(&context.subject));
    let finder = PlaceFinder {
        context,
        selection: Selection::new(form.clone(), subject),
    };

    page.heading(text::count(finding.places.len(), "place"));
    for place in finding.places.iter().take(LONGEST_LIST) {
        let row = page.bullet(plain(place));
        if let Some(target) = finder.target(place) {
            row.opens(target);
        }
    }
    page.count_the_rest(finding.places.len(), LONGEST_LIST, THE_REST);
}

fn add_subjects(
    page: &mut PageContent,
    context: &PageContext,
    targets: &FindingTargets,
    set: &SubjectSet,
    noun: &str,
) {
    let count = set.count(targets.subjects.len());
    if count == 0 {
        return;
    }

    page.heading(text::count(count, noun));
    for position in set.members(targets.subjects.len()).take(LONGEST_LIST) {
        let subject = &targets.subjects[position];
        let target = targets.of_subject(position);
        page.bullet(plain(subject.label()))
            .opens(target.unwrap_or_else(|| context.subject_page(subject)));
    }
    page.count_the_rest(count, LONGEST_LIST, THE_REST);
}

//! Who gains or loses the running of an active link.
//!
//! Only the links that were themselves added, changed or removed are evaluated.

use super::batch::{PairedPopulations, PairedSubjects};
use super::scope::{DiffScope, FormPair};
use crate::access::{FormAccess, Population, SubjectBounds, SubjectKind, SubjectSet};
use crate::model::{ActiveLink, Form, ItemChange, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::{Set, text};

/// Up to two clauses, such as `2 users can now run 1 active link`.
pub(super) fn clauses(scope: DiffScope, progress: &Progress) -> Result<Vec<String>, Cancelled> {
    let changed_links = scope
        .old
        .workflow
        .links()
        .changes_to(scope.new.workflow.links());
    if changed_links.is_empty() {
        return Ok(Vec::new());
    }

    // Users are the same on every form, so their populations are built once. Stand-ins are not.
    let users = match scope.by {
        SubjectKind::Users => Some(PairedSubjects::users(scope, &scope.users())),
        SubjectKind::Groups => None,
    };
    let user_populations = users.as_ref().map(|users| users.populations(scope));

    let mut impact = LinkImpact::default();
    for link in &changed_links {
        progress.check()?;
        for name in &link.latest().forms {
            let Some(form) = scope.form(name) else {
                continue;
            };
            if let Some(populations) = &user_populations {
                impact.add(link, form, populations);
            } else {
                let stand_ins = PairedSubjects::stand_ins(scope, form);
                impact.add(link, form, &stand_ins.populations(scope));
            }
        }
    }

    let mut clauses = Vec::new();
    clauses.extend(impact.gained.clause(scope.by, "can now run"));
    clauses.extend(impact.lost.clause(scope.by, "can no longer run"));
    Ok(clauses)
}

/// The gains and the losses, over all links.
#[derive(Default)]
struct LinkImpact {
    gained: SubjectsAndLinks,
    lost: SubjectsAndLinks,
}

impl LinkImpact {
    /// Compares for whom `link` runs on one of its forms.
    fn add(
        &mut self,
        link: &ItemChange<ActiveLink>,
        form: FormPair,
        populations: &PairedPopulations,
    ) {
        let old = runs_for(link.before(), form.old, &populations.old);
        let new = runs_for(link.after(), form.new, &populations.new);

        let name = &link.latest().name;
        self.gained.add(name, &ahead(&new, &old), &populations.new);
        self.lost.add(name, &ahead(&old, &new), &populations.new);
    }
}

/// The subjects who gain some link, or who lose some, and those links.
#[derive(Default)]
struct SubjectsAndLinks {
    subjects: Set<Name>,
    links: Set<Name>,
}

impl SubjectsAndLinks {
    fn add(&mut self, link: &Name, subjects: &SubjectSet, population: &Population) {
        if subjects.is_empty() {
            return;
        }
        self.links.insert(link.clone());
        self.subjects
            .extend(population.labels(subjects).map(Name::from));
    }

    fn clause(&self, by: SubjectKind, verb: &str) -> Option<String> {
        if self.links.is_empty() {
            return None;
        }
        let subjects = text::count(self.subjects.len(), &by.to_string());
        let links = text::count(self.links.len(), "active link");
        Some(format!("{subjects} {verb} {links}"))
    }
}

/// For whom a link runs on one side. It runs for nobody if that side lacks the link or the form.
fn runs_for<'a>(
    link: Option<&'a ActiveLink>,
    form: Option<&'a Form>,
    population: &'a Population<'a>,
) -> SubjectBounds {
    if let Some(link) = link
        && let Some(form) = form
    {
        return FormAccess::any_request(population, form).runs(link);
    }
    SubjectBounds::NOBODY
}

/// The subjects who are more surely in `these` than in `those`.
fn ahead(these: &SubjectBounds, those: &SubjectBounds) -> SubjectSet {
    let always = these.always.clone().without(&those.always);
    let possibly = these.possibly.clone().without(&those.possibly);
    always.or(&possibly)
}

//! Where Enter leads from a finding, and from each user, field and link of it.

use super::context::{PageContext, grantee_page};
use crate::access::{Population, Subject, SubjectKind, SubjectSet};
use crate::analysis::audit::{Evidence, Finding, RowEvidence, Rule};
use crate::model::{Form, GridRow, Name};
use crate::tui::action::Action;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Selection, SubjectKey};
use crate::tui::target::NavTarget;

/// A finding, with the cells that show it.
pub(super) struct FindingTargets<'a> {
    finding: &'a Finding,
    pub(super) form: Option<&'a Form>,
    /// Those whom the finding's sets of subjects refer to.
    pub(super) subjects: &'a [Subject],
    evidence: Evidence,
    current: &'a Selection,
}

/// Calls `read` with the targets of `finding`. `users` is the population of all users.
pub(super) fn with_targets<T>(
    finding: &Finding,
    context: &PageContext,
    users: &Population,
    read: impl FnOnce(&FindingTargets) -> T,
) -> T {
    let model = context.model;
    let form = finding.form.as_ref().and_then(|name| model.forms.get(name));
    if let Some(form) = form
        && finding.example.as_ref().is_some_and(Subject::is_stand_in)
    {
        let stand_ins = SubjectKind::Groups.subjects(model, form);
        let population = Population::new(model, &stand_ins);
        return read(&FindingTargets::new(
            finding,
            Some(form),
            &population,
            context,
        ));
    }
    read(&FindingTargets::new(finding, form, users, context))
}

impl<'a> FindingTargets<'a> {
    fn new(
        finding: &'a Finding,
        form: Option<&'a Form>,
        population: &'a Population<'a>,
        context: &'a PageContext,
    ) -> Self {
        let evidence = form.map(|form| Evidence::of(finding, population, form));
        Self {
            finding,
            form,
            subjects: population.subjects,
            evidence: evidence.unwrap_or_default(),
            current: context.selection,
        }
    }

    /// The screen that shows the finding best. There is none for a finding about a list that
    /// touches nobody, since every screen of a form explains somebody.
    pub(super) fn best(&self) -> Option<NavTarget> {
        let finding = self.finding;
        if finding.rule == Rule::NotLoaded {
            return Some(NavTarget::Run(Action::SourcesPage));
        }
        if let Some((grantee, application)) = &finding.grantee
            && finding.form.is_none()
        {
            return Some(grantee_page(*grantee, application.as_ref()));
        }
        let example = finding.example.as_ref()?;
        if let Some(target) = self.showing(&SubjectSet::Everybody) {
            return Some(target);
        }

        let selection = self.selection_of(Some(example));
        let kind = match (finding.fields.first(), finding.links.first()) {
            (None, Some(link)) => PageKind::Link(link.clone()),
            (Some(&field), _) => PageKind::Who(GridRow::Field(field)),
            (None, None) if self.form.is_some() => PageKind::Who(GridRow::Form),
            (None, None) => PageKind::User,
        };
        Some(NavTarget::PageAs(kind, selection))
    }

    /// A cell of this row that shows the finding, or else the row's stored list.
    pub(super) fn of_row(&self, row: GridRow) -> NavTarget {
        let of_row = self.evidence.rows.iter().filter(|shown| shown.row == row);
        if let Some(cell) = self.cell(&of_row.collect::<Vec<_>>(), &SubjectSet::Everybody) {
            return cell;
        }
        let selection = self.selection_of(self.finding.example.as_ref());
        NavTarget::PageAs(PageKind::Who(row), selection)
    }

    pub(super) fn of_link(&self, name: &Name) -> NavTarget {
        let mut links = self.evidence.links.iter();
        let blocked = links.find(|(link, _)| link == name);
        let subject = blocked.and_then(|(_, subjects)| self.first(subjects));
        let selection = self.selection_of(subject.or(self.finding.example.as_ref()));
        NavTarget::PageAs(PageKind::Link(name.clone()), selection)
    }

    /// Where the finding shows for the subject at `position`, if it does anywhere.
    pub(super) fn of_subject(&self, position: usize) -> Option<NavTarget> {
        self.showing(&SubjectSet::of(self.subjects.len(), [position]))
    }

    /// A link or a cell that shows the finding for one of `wanted`.
    fn showing(&self, wanted: &SubjectSet) -> Option<NavTarget> {
        for (link, blocked) in &self.evidence.links {
            if let Some(subject) = self.first(&blocked.clone().and(wanted)) {
                let selection = self.selection_of(Some(subject));
                return Some(NavTarget::PageAs(PageKind::Link(link.clone()), selection));
            }
        }
        self.cell(&self.evidence.rows.iter().collect::<Vec<_>>(), wanted)
    }

    /// The first cell of `rows` and `wanted` that shows the finding plainly, or else at all.
    fn cell(&self, rows: &[&RowEvidence], wanted: &SubjectSet) -> Option<NavTarget> {
        let (shown, subjects) = match rows.iter().find(|row| row.plainly.overlaps(wanted)) {
            Some(row) => (row, &row.plainly),
            None => {
                let row = rows.iter().find(|row| row.subjects.overlaps(wanted))?;
                (row, &row.subjects)
            }
        };
        let subject = SubjectKey::of(self.first(&subjects.clone().and(wanted))?);
        let selection = Selection::of_scenario(self.form?, shown.scenario.clone(), subject);
        Some(NavTarget::Cell(selection, shown.row))
    }

    fn first(&self, set: &SubjectSet) -> Option<&'a Subject> {
        let position = set.members(self.subjects.len()).next()?;
        Some(&self.subjects[position])
    }

    /// The finding's form and `subject`. Where there is none, the current one stays.
    fn selection_of(&self, subject: Option<&Subject>) -> Selection {
        let form = self.finding.form.as_ref().unwrap_or(&self.current.form);
        let subject = match subject {
            Some(subject) => SubjectKey::of(subject),
            None => self.current.subject.clone(),
        };
        Selection::new(form.clone(), subject)
    }
}

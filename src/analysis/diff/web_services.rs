//! Who can call a web service in one model and not in another.

use std::sync::Arc;

use super::aspect::Aspect;
use super::batch::{PairedSubjects, identity};
use super::gain_or_loss::{GainOrLoss, Lead, LevelLead, kinds_of_gain, kinds_of_loss};
use super::reach;
use super::scope::DiffScope;
use crate::access::{
    Answers, Perspective, Population, ServiceAccess, Subject, SubjectBounds, SubjectKind,
    SubjectSet,
};
use crate::model::{Level, Name, WebService};
use crate::support::{Set, text};

/// Some subjects' gain or loss on one web service.
#[derive(Clone, Debug)]
pub(crate) struct ServiceChange {
    pub(crate) service: Name,
    pub(crate) kind: GainOrLoss,
    /// These are positions in `population`.
    pub(super) subjects: SubjectSet,
    population: Arc<[Subject]>,
}

impl ServiceChange {
    pub(crate) fn labels(&self) -> Vec<&str> {
        let positions = self.subjects.members(self.population.len());
        positions
            .map(|position| self.population[position].label())
            .collect()
    }

    /// For example `alice and omar can now call the web service Orders`. At most `limit` subjects
    /// are named.
    pub(crate) fn sentence(&self, limit: usize) -> String {
        let labels = self.labels();
        self.kind.sentence(
            Aspect::WebService,
            Perspective::Permissions,
            &text::some(&labels, limit),
            labels.len(),
            &format!("the web service {}", self.service),
            Aspect::WebService.place(),
        )
    }
}

/// What came of comparing some web services for the same subjects.
pub(super) struct ComparedServices {
    pub(super) population: Arc<[Subject]>,
    pub(super) changes: Vec<ServiceChange>,
    /// How many of the services have an answer that is unknown on both sides.
    pub(super) unknown: usize,
}

/// A web service as each side has it, if it does.
#[derive(Clone, Copy)]
struct ServicePair<'a> {
    name: &'a Name,
    old: Option<&'a WebService>,
    new: Option<&'a WebService>,
}

impl ServicePair<'_> {
    /// Whether the service or its application has changed, which can reach anybody.
    fn has_changed(self, scope: DiffScope) -> bool {
        let application = self.new.and_then(|service| service.application.as_ref());
        self.old != self.new
            || scope.old.application(application) != scope.new.application(application)
    }
}

/// Web services are no part of one form, of the screen, or of what an API client gets of a field.
pub(super) fn are_compared(scope: DiffScope) -> bool {
    scope.only.is_none() && scope.perspective == Perspective::Permissions
}

/// Compares each service for the subjects whose answer on it can have changed.
pub(super) fn compare(scope: DiffScope, mut visit: impl FnMut(ComparedServices)) {
    if !are_compared(scope) {
        return;
    }
    let all = pairs(scope);

    if scope.by == SubjectKind::Groups {
        let has_other_groups = scope.old.groups.declared() != scope.new.groups.declared();
        for pair in all {
            if has_other_groups || pair.has_changed(scope) {
                visit(compare_for(scope, &[pair], stand_ins(scope, pair)));
            }
        }
        return;
    }

    let (changed, unchanged): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|pair| pair.has_changed(scope));
    if !changed.is_empty() {
        visit(compare_for(
            scope,
            &changed,
            PairedSubjects::users(scope, &scope.users()),
        ));
    }
    if !unchanged.is_empty() {
        let users = reach::users_reached_everywhere(scope);
        if !users.is_empty() {
            visit(compare_for(
                scope,
                &unchanged,
                PairedSubjects::users(scope, &users),
            ));
        }
    }
}

/// The services of the new model, then those that were removed.
fn pairs(scope: DiffScope<'_>) -> Vec<ServicePair<'_>> {
    let mut pairs = Vec::new();
    for service in scope.new.web_services.iter() {
        pairs.push(ServicePair {
            name: &service.name,
            old: scope.old.web_services.get(&service.name),
            new: Some(service),
        });
    }
    for service in scope.old.web_services.iter() {
        if scope.new.web_services.get(&service.name).is_none() {
            pairs.push(ServicePair {
                name: &service.name,
                old: Some(service),
                new: None,
            });
        }
    }
    pairs
}

/// A stand-in for each group and role that bears on the service on either side.
fn stand_ins(scope: DiffScope, pair: ServicePair) -> PairedSubjects {
    let mut stand_ins = Vec::new();
    let mut seen = Set::default();
    for (model, side) in [(scope.new, pair.new), (scope.old, pair.old)] {
        let Some(service) = side else { continue };
        for stand_in in ServiceAccess::new(service).subjects(model, SubjectKind::Groups) {
            if seen.insert(identity(&stand_in)) {
                stand_ins.push(stand_in);
            }
        }
    }
    PairedSubjects {
        old: stand_ins.clone(),
        new: stand_ins,
    }
}

fn compare_for(
    scope: DiffScope,
    pairs: &[ServicePair],
    subjects: PairedSubjects,
) -> ComparedServices {
    let population: Arc<[Subject]> = subjects.new.into();
    let old_population = Population::new(scope.old, &subjects.old);
    let new_population = Population::new(scope.new, &population);

    let mut changes = Vec::new();
    let mut unknown = 0;
    for pair in pairs {
        let old = callers(pair.old, &old_population);
        let new = callers(pair.new, &new_population);
        let stays_unknown = old.unknown().and(&new.unknown());
        unknown += usize::from(!stays_unknown.is_empty());

        // An answer can be unknown before and after, and still rest on a further entry.
        let mut gain = lead(&new, &old);
        let further = callers(further_entries(*pair).as_ref(), &new_population);
        gain.view.possibly_on_more = stays_unknown.and(&further.possibly);

        let mut kinds = kinds_of_gain(&gain, Aspect::WebService);
        kinds.extend(kinds_of_loss(
            &lead(&old, &new),
            &Answers::granted(Level::View, &new),
            Aspect::WebService,
            Perspective::Permissions,
        ));
        for (kind, subjects) in kinds {
            changes.push(ServiceChange {
                service: pair.name.clone(),
                kind,
                subjects,
                population: Arc::clone(&population),
            });
        }
    }
    ComparedServices {
        population: Arc::clone(&population),
        changes,
        unknown,
    }
}

fn callers(service: Option<&WebService>, population: &Population) -> SubjectBounds {
    match service {
        Some(service) => ServiceAccess::new(service).callers(population),
        None => SubjectBounds::NOBODY,
    }
}

fn lead(ahead: &SubjectBounds, behind: &SubjectBounds) -> Lead {
    let SubjectBounds {
        always,
        on_some,
        possibly,
    } = ahead.beyond(behind);
    Lead {
        view: LevelLead {
            always,
            on_some,
            possibly,
            ..LevelLead::default()
        },
        change: LevelLead::default(),
    }
}

/// The new service with only those entries that can reach somebody whom the old one's did not. This
/// is `None` if there are none.
fn further_entries(pair: ServicePair) -> Option<WebService> {
    let old = pair.old?;
    let mut further = pair.new?.clone();
    let has_begun_to_inherit = further.inherit && !old.inherit;
    if further.application == old.application && !has_begun_to_inherit {
        for grantee in old.permissions.grantees() {
            further.permissions.set(grantee, None);
        }
    }
    if further.permissions.is_empty() {
        return None;
    }
    Some(further)
}

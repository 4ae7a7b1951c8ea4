//! The smallest sets of edits that would give a subject the access they lack.

use super::diff::{Comparison, Impact};
use super::edit::{self, Edit, Object, Wording};
use super::holdings;
use crate::access::explain::{self, ALONE, Explainer};
use crate::access::{Cell, Certainty, ColumnSource, Gate, Operation, Owner, Scenario, Subject, routes};
use crate::model::{Field, FieldId, Form, Grantee, GroupId, Level, License, Model, Name, State, Visibility};
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;

/// Partial fixes that are carried from one round of the search to the next.
const BEAM: usize = 16;
/// Edits of each kind that are tried for one gate.
const BRANCHES: usize = 10;
/// Fixes whose effect on the whole model is worked out, and how many of those are offered.
const MEASURED: usize = 12;
const OFFERED: usize = 5;
const LONGER_OFFERED: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wish {
    pub(crate) subject: Subject,
    pub(crate) form: Name,
    /// `None` wishes to open the form or, when submitting, to submit it.
    pub(crate) field: Option<FieldId>,
    pub(crate) scenario: Scenario,
    /// `None` wishes for what the subject has only on some requests, or else for the next level up.
    pub(crate) need: Option<Level>,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) edits: Vec<Edit>,
    /// Each edit as something to do.
    pub(crate) steps: Vec<String>,
    /// The field that it opens, which for a blank table or pool is one inside it, and how far.
    pub(crate) field: Option<FieldId>,
    pub(crate) gives: Level,
    /// `give View`, `fill in the column Price`.
    pub(crate) goal: String,
    /// What else it opens, in words and counted.
    pub(crate) effect: String,
    pub(crate) other_subjects: usize,
    pub(crate) other_cells: usize,
}

impl Fix {
    pub(crate) fn summary(&self) -> String {
        text::join(&self.steps, "and")
    }
}

/// The fixes that open the least else come first.
pub(crate) fn find(model: &Model, wish: &Wish, progress: &Progress) -> Result<Vec<Fix>, Cancelled> {
    let inside = wish.inside_blank(model);
    let wish = inside.as_ref().unwrap_or(wish);
    let Some(need) = wish.need.or_else(|| wish.next_level(model)) else { return Ok(Vec::new()) };
    let need = if wish.scenario.operation == Operation::Submit { Level::Change } else { need };
    let goal = match wish.field.and_then(|id| model.forms.get(&wish.form)?.field(id)) {
        Some(field) if inside.is_some() => format!("fill in {}", field.describe()),
        _ if wish.scenario.operation == Operation::Submit => "allow it".to_owned(),
        Some(_) => format!("give {need}"),
        None => "open the form".to_owned(),
    };
    let search = Search { model, wish, need, goal };
    let candidates = search.run(progress)?;
    progress.start(candidates.len() as u64);
    let mut fixes = Vec::new();
    for edits in candidates {
        let Ok(edited) = edit::applied(model, &edits) else { continue };
        let comparison = Comparison {
            by: wish.subject.kind(),
            operation: wish.scenario.operation,
            ..Comparison::new(model, &edited)
        };
        fixes.push(search.measured(edits, &comparison.impact(&progress.step())?));
        progress.advance(1)?;
    }
    fixes.sort_by_key(|fix| (fix.other_cells, fix.edits.len()));
    // A longer fix earns its place only by opening less than any of the shortest.
    let fewest = fixes.iter().map(|fix| fix.edits.len()).min().unwrap_or(0);
    let narrower = fixes.iter().position(|fix| fix.edits.len() == fewest).unwrap_or(0).min(LONGER_OFFERED);
    let mut positions = 0..;
    fixes.retain(|fix| (positions.next() < Some(narrower)) | (fix.edits.len() == fewest));
    fixes.truncate(OFFERED);
    Ok(fixes)
}

impl Wish {
    fn ask<T>(&self, model: &Model, ask: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T) -> Option<T> {
        Some(explain::about(
            model,
            model.forms.get(&self.form)?,
            &self.scenario,
            &self.subject.as_in(model),
            ask,
        ))
    }

    /// Whether there is anything left to wish for. This is quick, unlike finding fixes.
    pub(crate) fn is_unmet(&self, model: &Model) -> bool {
        self.next_level(model).is_some() || self.inside_blank(model).is_some()
    }

    fn next_level(&self, model: &Model) -> Option<Level> {
        let explanation = self.ask(model, |explainer| explainer.row(self.field))?;
        let answer = explanation.answer;
        [answer.up_to, Level::View, Level::Change]
            .into_iter()
            .find(|&level| answer.access < level && level <= explanation.ceiling)
    }

    /// What is wrong with a blank table or pool is inside it, so the wish moves to the field there that lacks least.
    fn inside_blank(&self, model: &Model) -> Option<Self> {
        let nearest = self.ask(model, |explainer| {
            let container = explainer
                .form()
                .field(self.field?)
                .filter(|&field| explainer.cell(Some(field)) == Cell::Blank)?;
            let obstacles = |id: &FieldId| {
                explainer
                    .row(Some(*id))
                    .checks
                    .iter()
                    .filter(|it| it.allows.is_some_and(|it| it.access == Level::None))
                    .count()
            };
            explainer
                .form()
                .children(container.id, self.scenario.view)
                .map(|inner| inner.id)
                .min_by_key(obstacles)
        })??;
        Some(Self { field: Some(nearest), need: Some(Level::View), ..self.clone() })
    }
}

struct Search<'a> {
    model: &'a Model,
    wish: &'a Wish,
    need: Level,
    goal: String,
}

/// Where a set of edits leaves the subject.
struct Standing {
    /// How many gates still stop them.
    obstacles: usize,
    /// Edits that get them through the first of those.
    remedies: Vec<Edit>,
    /// On how many forms they have an administrator's access. A fix never adds to that.
    administered: usize,
}

impl Search<'_> {
    fn run(&self, progress: &Progress) -> Result<Vec<Vec<Edit>>, Cancelled> {
        let Some(start) = self.standing(&[]).filter(|start| start.obstacles > 0) else {
            return Ok(Vec::new());
        };
        let administered = start.administered;
        // A field's gate can take two edits when submitting: a grant and a licence.
        let mut most_edits = 2 * start.obstacles;
        let (mut partial, mut whole) = (vec![(Vec::new(), start)], Vec::<Vec<Edit>>::new());
        while partial.first().is_some_and(|(edits, _)| edits.len() < most_edits) {
            let mut longer = Vec::new();
            for (edits, standing) in &partial {
                progress.check()?;
                for remedy in standing.remedies.iter().filter(|remedy| !edits.contains(*remedy)) {
                    let edits = [edits.as_slice(), std::slice::from_ref(remedy)].concat();
                    let next = self.standing(&edits).filter(|next| next.administered <= administered);
                    longer.extend(next.map(|next| (edits, next)));
                }
            }
            longer.sort_by_key(|(edits, standing)| (standing.obstacles, is_mixed(edits)));
            partial = longer.split_off(longer.partition_point(|(_, standing)| standing.obstacles == 0));
            partial.truncate(BEAM);
            for (edits, _) in longer {
                let is_known = whole.iter().any(|known| known.iter().all(|edit| edits.contains(edit)));
                if !is_known && self.needs_every_one(&edits) {
                    whole.push(edits);
                }
            }
            // One edit more than the fewest can still be the narrower way in.
            most_edits = whole.first().map_or(most_edits, |fewest| fewest.len() + 1);
        }
        whole.truncate(MEASURED);
        Ok(whole)
    }

    fn needs_every_one(&self, edits: &[Edit]) -> bool {
        let without = |at: usize| [&edits[..at], &edits[at + 1..]].concat();
        (0..edits.len()).all(|at| self.standing(&without(at)).is_none_or(|standing| standing.obstacles > 0))
    }

    /// `None` if the edits are refused or cannot lead anywhere.
    fn standing(&self, edits: &[Edit]) -> Option<Standing> {
        let model = edit::applied(self.model, edits).ok()?;
        self.wish.ask(&model, |explainer| {
            let access = explainer.access;
            let gates: Vec<Gate> = match (self.wish.field, access.operation) {
                (Some(id), _) => {
                    access.gates(access.form().field(id).filter(|field| access.is_about(field))?)
                }
                (None, Operation::Existing) => Gate::TO_OPEN.to_vec(),
                (None, Operation::Submit) if !access.takes_requests() => return None,
                (None, Operation::Submit) => {
                    Gate::TO_OPEN.into_iter().chain(access.required_fields().map(Gate::Submit)).collect()
                }
            };
            let obstacles: Vec<Gate> =
                gates.into_iter().filter(|gate| access.lowest([gate]).of(ALONE).access < self.need).collect();
            let remedies = Remedies { explainer, need: self.need };
            let forms = explainer
                .model()
                .forms
                .iter()
                .filter(|form| form.name == self.wish.form || !form.subadministrators.is_empty());
            Some(Standing {
                obstacles: obstacles.len(),
                remedies: obstacles.first().map(|&gate| remedies.of(gate)).unwrap_or_default(),
                administered: forms
                    .filter(|form| access.on_other_form(form).admins.of(ALONE) > Certainty::Never)
                    .count(),
            })
        })?
    }

    fn measured(&self, edits: Vec<Edit>, impact: &Impact) -> Fix {
        let (who, totals) = (self.wish.subject.label(), impact.totals);
        let wished = usize::from(self.wish.field.is_some() && impact.gainers.contains(who));
        let other_subjects = impact.gainers.len() - usize::from(impact.gainers.contains(who));
        let other_cells = totals.cells_gained.saturating_sub(wished);
        let forms = if impact.forms.len() > 1 {
            format!(" on {}", text::count(impact.forms.len(), "form"))
        } else {
            String::new()
        };
        let mut effect = match (other_subjects, other_cells) {
            (0, 0) => "opens nothing else".to_owned(),
            (0, _) => format!("also opens {}{forms} to {who}", text::count(other_cells, "other field")),
            _ => {
                let mut others: Vec<_> = impact.gainers.iter().filter(|label| *label != who).collect();
                others.sort_unstable();
                let others = match others.len() {
                    ..=3 => text::join(others, "and"),
                    many => text::count(many, &format!("other {}", impact.by())),
                };
                format!("opens {}{forms}, also to {others}", text::count(totals.fields_gained, "field"))
            }
        };
        if totals.cells_lost > 0 {
            effect += &format!("; access is lost in {}", text::count(totals.cells_lost, "cell"));
        }
        let steps =
            edits.iter().map(|edit| Wording::within(self.model).proposal(edit, &self.wish.form)).collect();
        Fix {
            edits,
            steps,
            field: self.wish.field,
            gives: self.need,
            goal: self.goal.clone(),
            effect,
            other_subjects,
            other_cells: other_cells + totals.cells_lost,
        }
    }
}

/// Grants to several different groups are harder to keep track of than grants to one.
fn is_mixed(edits: &[Edit]) -> bool {
    let mut grantees = edits.iter().filter_map(|edit| match edit {
        Edit::FieldGrant { grantee, .. } | Edit::FormGrant { grantee, .. } => Some(grantee),
        _ => None,
    });
    grantees.next().is_some_and(|first| grantees.any(|other| other != first))
}

/// The single edits that open one gate.
#[derive(Clone, Copy)]
struct Remedies<'e, 'a> {
    explainer: Explainer<'e, 'a>,
    need: Level,
}

impl<'a> Remedies<'_, 'a> {
    fn of(self, gate: Gate<'a>) -> Vec<Edit> {
        let form = self.explainer.form();
        let request_id =
            |form: &'a Form| form.field(FieldId::REQUEST_ID).map(|id| self.on_field(form, id, Level::View));
        match gate {
            Gate::Application => self.reopen(form).into_iter().collect(),
            Gate::Form => self.on_form(form),
            Gate::RequestId(_) => request_id(form).unwrap_or_default(),
            Gate::Container(container) => self.on_field(form, container, Level::View),
            Gate::Field(field) => self.on_field(form, field, self.need),
            Gate::SourceForm(ColumnSource::Form(source, _)) => {
                self.reopen(source).map_or_else(|| self.on_form(source), |edit| vec![edit])
            }
            Gate::SourceRequestId(ColumnSource::Form(source, Ok(_))) => {
                request_id(source).unwrap_or_default()
            }
            Gate::SourceField(source) => {
                source.field(form).map_or(Vec::new(), |(on, field)| self.on_field(on, field, Level::View))
            }
            Gate::License(_) => self.license(),
            Gate::Submit(field) if self.explainer.subject().license().can_write() => {
                self.on_field(form, field, Level::Change)
            }
            Gate::Submit(_) => self.license(),
            _ => Vec::new(),
        }
    }

    fn reopen(self, form: &Form) -> Option<Edit> {
        let closed = self
            .explainer
            .model()
            .application(form.application.as_ref())
            .filter(|it| *it.state() == State::Maintenance);
        closed.map(|application| Edit::State {
            application: application.name.clone(),
            state: State::Production,
        })
    }

    /// Floating, since a Fixed licence would also wake a dormant Administrator membership.
    fn license(self) -> Vec<Edit> {
        let user = self.explainer.subject().user();
        user.map(|user| Edit::License { login: user.login.clone(), license: License::Floating })
            .into_iter()
            .collect()
    }

    fn on_form(self, form: &'a Form) -> Vec<Edit> {
        let mut edits = self.through(form, form.permissions.grantees(), Level::None);
        let grant = |grantee| Edit::FormGrant {
            form: form.name.clone(),
            grantee,
            visibility: Some(Visibility::Visible),
        };
        edits.extend(self.own_grantees(form, Level::None).into_iter().map(grant));
        edits
    }

    fn on_field(self, form: &'a Form, field: &Field, level: Level) -> Vec<Edit> {
        let sufficient =
            field.permissions.iter().filter(|(_, grant)| grant.level() >= level).map(|(grantee, _)| grantee);
        let mut edits = self.through(form, sufficient, level);
        let grant = |grantee| Edit::FieldGrant {
            form: form.name.clone(),
            field: field.id,
            grantee,
            grant: level.grant(),
        };
        edits.extend(self.own_grantees(form, level).into_iter().map(grant));
        edits
    }

    /// Ways to be reached by entries that exist: join a group, or let inheritance work.
    fn through(self, form: &'a Form, entries: impl Iterator<Item = Grantee>, level: Level) -> Vec<Edit> {
        let (model, mut edits) = (self.explainer.model(), Vec::new());
        let inheriting = Owner { inherit: true, ..Owner::form(form) };
        for route in
            entries.flat_map(|named| routes(model, named, inheriting)).filter(|route| route.cap >= level)
        {
            let group = route.holder;
            let is_privileged = [GroupId::ADMINISTRATOR, GroupId::SUB_ADMINISTRATOR].contains(&group);
            if !form.inherit && route.named.group().is_some_and(|named| named != group) {
                if self.explainer.access.population().members(group).of(ALONE) == Certainty::Always {
                    text::push_new(
                        &mut edits,
                        Edit::Inherit { object: Object::Form(form.name.clone()), on: true },
                    );
                }
            } else if let Some(user) =
                self.explainer.subject().user().filter(|_| model.groups.is_joinable(group) && !is_privileged)
            {
                text::push_new(
                    &mut edits,
                    Edit::Membership { login: user.login.clone(), group, member: true },
                );
            }
        }
        edits.truncate(BRANCHES);
        edits
    }

    /// The subject's own groups and roles that can carry `level`; Public only where there is no other.
    fn own_grantees(self, form: &Form, level: Level) -> Vec<Grantee> {
        let (model, subject) = (self.explainer.model(), self.explainer.subject());
        let is_ordinary = |id: GroupId| id.0 > 9;
        let groups = holdings::groups(model, subject)
            .into_iter()
            .filter(|held| held.counts && is_ordinary(held.group));
        let roles = model
            .application(form.application.as_ref())
            .into_iter()
            .flat_map(|owner| holdings::roles(model, subject, owner));
        let mut own: Vec<_> = subject.grantee().into_iter().collect();
        groups
            .map(|held| Grantee::Group(held.group))
            .chain(roles.map(|held| Grantee::Role(held.role.id)))
            .for_each(|it| text::push_new(&mut own, it));
        own.retain(|&grantee| model.maximum(grantee, form.application.as_ref()) >= level);
        own.truncate(BRANCHES);
        if own.is_empty() { vec![Grantee::PUBLIC] } else { own }
    }
}

//! Findings about the server as a whole: its users, groups, roles and applications.

use std::collections::BTreeMap;

use super::{Finding, Findings, Rule};
use crate::access::{Population, SubjectSet};
use crate::model::{FieldId, Grantee, GroupId, Membership, Model, Name, State};
use crate::support::text;

pub(super) fn check(everybody: &Population) -> Vec<Finding> {
    let mut findings = Findings {
        population: everybody,
        form: None,
        found: Vec::new(),
    };
    let model = everybody.model;
    not_loaded(model, &mut findings);
    for (group, name) in [
        (GroupId::ADMINISTRATOR, "Administrator"),
        (GroupId::SUB_ADMINISTRATOR, "Sub Administrator"),
    ] {
        let dormant = everybody
            .listing(group)
            .and(&everybody.enabled)
            .without(&everybody.with_fixed_license);
        if !dormant.is_empty() {
            let message = format!(
                "{} in {name} without a Fixed licence, so the membership is ignored.",
                findings.who(&dormant, "is", "are")
            );
            findings.add(Rule::AdminWithoutFixed, &[], &dormant, message);
        }
    }
    let mentions = mentions(model);
    applications(everybody, &mentions, &mut findings);
    dangling(everybody, &mentions, &mut findings);
    findings.found
}

fn not_loaded(model: &Model, findings: &mut Findings) {
    let is_undescribed =
        |grantee: Grantee| grantee.group().is_some_and(|id| !model.groups.exists(id));
    let no_groups = model.groups.declared().is_empty()
        && model
            .forms
            .iter()
            .any(|form| form.grantees().any(is_undescribed));
    let uses_roles =
        |form: &&crate::model::Form| form.grantees().any(|grantee| grantee.group().is_none());
    let no_roles = model
        .forms
        .iter()
        .filter(uses_roles)
        .any(|form| model.roles_unknown(form.application.as_ref()));
    let gaps = [
        (
            model.users.is_empty(),
            "No users are loaded, so groups and roles stand in for them and licences are not checked.",
        ),
        (
            no_groups,
            "No groups are loaded, so group IDs, maximums and parents are not checked.",
        ),
        (
            no_roles,
            "Some applications' roles are not loaded, so who holds them is unknown.",
        ),
    ];
    let missing: Vec<_> = gaps
        .into_iter()
        .filter_map(|(is_missing, words)| is_missing.then_some(words))
        .collect();
    if !missing.is_empty() {
        findings.add(Rule::NotLoaded, &[], &SubjectSet::Nobody, missing.join(" "));
    }
}

/// Where a group or role is named.
#[derive(Default)]
struct Mentions<'a> {
    count: usize,
    /// The first of them, in words.
    first: String,
    on_form: Option<(&'a Name, Option<FieldId>)>,
}

/// A role's key includes its application.
type Key<'a> = (Grantee, Option<&'a Name>);

/// The mentions of every group and role that reaches nobody for being undefined or unmapped.
fn mentions(model: &Model) -> BTreeMap<Key<'_>, Mentions<'_>> {
    let mut all: BTreeMap<Key, Mentions> = BTreeMap::new();
    let mut note = |grantee: Grantee, application, on_form, place: &dyn Fn() -> String| {
        let key = match grantee {
            Grantee::Group(id) if model.groups.exists(id) => return,
            Grantee::Group(_) => (grantee, None),
            Grantee::Role(id) => {
                let mapped = model
                    .application(application)
                    .and_then(|owner| Some(owner.role(id)?.groups_in(owner.state())));
                if mapped.is_some_and(|groups| !groups.is_empty()) {
                    return;
                }
                (grantee, application)
            }
        };
        all.entry(key)
            .or_insert_with(|| Mentions {
                count: 0,
                first: place(),
                on_form,
            })
            .count += 1;
    };
    for form in model.forms.iter() {
        let (name, owner) = (&form.name, form.application.as_ref());
        for grantee in form
            .permissions
            .grantees()
            .chain(form.subadministrators.iter().copied())
        {
            note(grantee, owner, Some((name, None)), &|| {
                format!("the form {name}")
            });
        }
        for field in form.fields() {
            let place = || format!("{} on {name}", field.name);
            field
                .permissions
                .grantees()
                .for_each(|grantee| note(grantee, owner, Some((name, Some(field.id))), &place));
        }
    }
    for link in model.workflow.links().iter() {
        link.permissions.iter().for_each(|&it| {
            note(it, link.application.as_ref(), None, &|| {
                format!("the link {}", link.name)
            })
        });
    }
    for guide in model.workflow.guides.iter() {
        guide.permissions.grantees().for_each(|it| {
            note(it, guide.application.as_ref(), None, &|| {
                format!("the guide {}", guide.name)
            })
        });
    }
    for owner in model.applications.iter() {
        let mapped = owner
            .roles
            .iter()
            .flat_map(|role| &role.mappings)
            .flat_map(|(_, groups)| groups)
            .copied();
        for grantee in owner
            .permissions
            .grantees()
            .chain(mapped.map(Grantee::Group))
        {
            note(grantee, Some(&owner.name), None, &|| {
                format!("the application {}", owner.name)
            });
        }
    }
    for group in model.groups.declared().iter() {
        let operands = if let Membership::Computed { expression, .. } = &group.membership {
            expression.groups()
        } else {
            Vec::new()
        };
        group.parent.into_iter().chain(operands).for_each(|id| {
            note(Grantee::Group(id), None, None, &|| {
                format!("the group {}", group.name)
            })
        });
    }
    for user in model.users.iter() {
        user.groups.iter().for_each(|&id| {
            note(Grantee::Group(id), None, None, &|| {
                format!("the user {}", user.login)
            })
        });
    }
    all
}

impl Mentions<'_> {
    fn words(&self) -> String {
        match self.count {
            1 => self.first.clone(),
            many => format!(
                "{} and {}",
                self.first,
                text::count(many - 1, "other place")
            ),
        }
    }

    fn point_at(&self, finding: &mut Finding) {
        finding.form = self.on_form.map(|(form, _)| form.clone());
        finding.fields = self
            .on_form
            .and_then(|(_, field)| field)
            .into_iter()
            .collect();
    }
}

fn applications(
    everybody: &Population,
    mentions: &BTreeMap<Key, Mentions>,
    findings: &mut Findings,
) {
    let model = everybody.model;
    for owner in model.applications.iter() {
        let (name, state) = (&owner.name, owner.state());
        if *state == State::Maintenance {
            let forms: Vec<_> = model
                .forms
                .iter()
                .filter(|form| form.application.as_ref() == Some(name))
                .collect();
            let message = format!(
                "{name} is in Maintenance, so only administrators can open its {}.",
                text::count(forms.len(), "form")
            );
            let shut_out = everybody.enabled.clone().without(&everybody.administrators);
            findings
                .add(Rule::InMaintenance, &[], &shut_out, message)
                .form = forms.first().map(|form| form.name.clone());
            continue;
        }
        for role in owner
            .roles
            .iter()
            .filter(|role| role.groups_in(state).is_empty())
        {
            let mentions = mentions.get(&(Grantee::Role(role.id), Some(name)));
            let idle = mentions.map_or(String::new(), |it| {
                format!(", so its grant on {} reaches nobody", it.words())
            });
            let message = format!(
                "Role {} of {name} is mapped to no group in {state}{idle}.",
                role.name
            );
            let elsewhere = role.mappings.iter().flat_map(|(_, groups)| groups);
            let would_hold = elsewhere.fold(SubjectSet::Nobody, |all, &group| {
                all.or(&everybody.members(group).always)
            });
            let finding = findings.add(Rule::UnmappedRole, &[], &would_hold, message);
            finding.grantee = Some((Grantee::Role(role.id), Some(name.clone())));
            mentions
                .into_iter()
                .for_each(|mentions| mentions.point_at(finding));
        }
    }
}

fn dangling(everybody: &Population, mentions: &BTreeMap<Key, Mentions>, findings: &mut Findings) {
    let model = everybody.model;
    for (&(grantee, application), mentions) in mentions {
        let lack = match (grantee, application) {
            (Grantee::Group(_), _) if model.groups.declared().is_empty() => continue,
            (Grantee::Role(id), _)
                if model.roles_unknown(application) || model.role(application, id).is_some() =>
            {
                continue;
            }
            (Grantee::Group(_), _) => "is not among the loaded groups".to_owned(),
            (Grantee::Role(_), Some(owner)) => format!("is not among the roles of {owner}"),
            (Grantee::Role(_), None) => "means nothing outside an application".to_owned(),
        };
        let name = text::capitalize(&model.describe(grantee, application));
        let members = grantee
            .group()
            .map_or(SubjectSet::Nobody, |group| everybody.listing(group));
        let finding = findings.add(
            Rule::DanglingGroup,
            &[],
            &members,
            format!("{name} is named by {}, but {lack}.", mentions.words()),
        );
        finding.grantee = Some((grantee, application.cloned()));
        mentions.point_at(finding);
    }
}

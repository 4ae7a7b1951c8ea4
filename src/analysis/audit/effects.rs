//! Findings that show only once a form's rules are worked out for everybody.

use super::{Findings, Rule, named};
use crate::access::explain::GateName;
use crate::access::{
    Answers, Cell, FormAccess, Scenario, SubjectBounds, SubjectSet, WorkflowField,
};
use crate::model::{Field, FieldId, FieldKind, Grantee};
use crate::support::{Map, text};

/// The fields on which something befalls somebody, and whom.
#[derive(Default)]
struct Hits<'a> {
    fields: Vec<&'a Field>,
    crowd: SubjectSet,
}

impl<'a> Hits<'a> {
    fn add(&mut self, field: &'a Field, crowd: &SubjectSet) {
        if !crowd.is_empty() {
            self.fields.extend(
                self.fields
                    .iter()
                    .all(|known| known.id != field.id)
                    .then_some(field),
            );
            self.crowd.add(crowd);
        }
    }

    /// Records `field` if any of `suspects` is among its `holders`. [`Self::among`] then narrows the
    /// crowd once, which is cheaper than doing so for each field.
    fn suspect(&mut self, field: &'a Field, holders: &SubjectSet, suspects: &SubjectSet) {
        if holders.overlaps(suspects) {
            self.fields.push(field);
            self.crowd.add(holders);
        }
    }

    fn among(self, suspects: &SubjectSet) -> Self {
        Self {
            crowd: self.crowd.and(suspects),
            ..self
        }
    }

    fn report(
        self,
        rule: Rule,
        findings: &mut Findings,
        message: impl Fn(&Findings, &Self) -> String,
    ) {
        if !self.fields.is_empty() {
            let message = message(findings, &self);
            findings.add(rule, &self.fields, &self.crowd, message);
        }
    }
}

pub(super) fn check<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let can_open = access.can_open();
    idle_grants(access, &can_open, findings);
    if !can_open.possibly.is_empty() {
        blanks(access, findings);
        submitting(access, &can_open, findings);
        set_fields(access, findings);
    }
}

/// Grants on a field that another gate defeats.
fn idle_grants<'a>(access: &FormAccess<'a>, can_open: &SubjectBounds, findings: &mut Findings) {
    let form = access.form();
    let some_stored = form.fields().iter().find(|field| form.stores(field));
    let gate = |gate: GateName| {
        some_stored.map_or(Answers::CHANGE, |field| access.answers_at(field, &[gate]))
    };
    let sees_rows = can_open.clone().and(&gate(GateName::RequestId).view);
    let without_form = access.reaches_form().always.without(&can_open.possibly);
    let without_rows = can_open.always.clone().without(&sees_rows.possibly);
    let without_license = sees_rows
        .on_some
        .clone()
        .without(&gate(GateName::License).change.always);
    let only_admins_open = can_open
        .possibly
        .clone()
        .without(&access.admins().possibly)
        .is_empty();

    let (mut no_form, mut no_rows, mut no_license) =
        (Hits::default(), Hits::default(), Hits::default());
    let mut hidden: Map<FieldId, (SubjectSet, Hits)> = Map::default();
    for field in form.fields() {
        let granted = access.delivered(&field.permissions);
        if !without_form.is_empty() {
            // A grant to everybody behind a restricted form is the usual design, not a slip.
            let is_to_all = |grantee: Grantee| grantee == Grantee::PUBLIC;
            let named_only = || {
                let entries = field
                    .permissions
                    .iter()
                    .filter(|&(grantee, _)| !is_to_all(grantee));
                entries.fold(SubjectSet::Nobody, |all, (grantee, grant)| {
                    all.or(&access.delivered_by(grantee, grant).view.always)
                })
            };
            let is_mixed = !only_admins_open && field.permissions.grantees().any(is_to_all);
            no_form.suspect(
                field,
                &if is_mixed {
                    named_only()
                } else {
                    granted.view.always.clone()
                },
                &without_form,
            );
        }
        if !form.stores(field) {
            continue;
        }
        no_rows.suspect(field, &granted.view.on_some, &without_rows);
        if granted.change.always.overlaps(&without_license) && is_writable(access, field) {
            no_license.suspect(field, &granted.change.always, &without_license);
        }
        if let Some(parent) = field.parent_on(access.view()) {
            let (shut_out, hits) = hidden.entry(parent).or_insert_with(|| {
                (
                    sees_rows.on_some.clone().without(
                        &access
                            .answers_at(field, &[GateName::Container])
                            .view
                            .possibly,
                    ),
                    Hits::default(),
                )
            });
            hits.suspect(field, &granted.view.on_some, shut_out);
        }
    }

    let mut exposed = Hits::default();
    for (shut_out, hits) in hidden.into_values() {
        exposed.crowd.add(&hits.crowd.and(&shut_out));
        exposed.fields.extend(hits.fields);
    }
    exposed.fields.sort_by_key(|field| form.position(field.id));
    let name = &form.name;
    exposed.report(Rule::HiddenOnlyByContainer, findings, |findings, hits| {
        let (fields, who) = (named(&hits.fields, "field"), findings.who(&hits.crowd, "", ""));
        format!("On {name}, only a container hides {fields} from {who}; an API client can probably still read the data.")
    });
    no_form
        .among(&without_form)
        .report(Rule::NoFormAccess, findings, |findings, hits| {
            format!(
                "{} granted {} but cannot open {name}.",
                findings.who(&hits.crowd, "is", "are"),
                named(&hits.fields, "field")
            )
        });
    no_rows.among(&without_rows).report(Rule::NoRequestId, findings, |findings, hits| {
        let (who, fields) = (findings.who(&hits.crowd, "is", "are"), named(&hits.fields, "field"));
        format!("{who} granted {fields} on {name} but can never see Request ID, so no request opens.")
    });
    no_license.among(&without_license).report(
        Rule::ChangeWithoutLicense,
        findings,
        |findings, hits| {
            let (who, fields) = (
                findings.who(&hits.crowd, "is", "are"),
                named(&hits.fields, "field"),
            );
            format!("{who} granted Change on {fields} of {name} without a write licence.")
        },
    );
}

fn is_writable<'a>(access: &FormAccess<'a>, field: &'a Field) -> bool {
    !access
        .answers_at(field, &[GateName::ReadOnly])
        .change
        .possibly
        .is_empty()
}

fn blanks<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let (mut tables, mut columns, mut pools) = (Hits::default(), Hits::default(), Hits::default());
    for field in access.form().fields() {
        match field.kind {
            FieldKind::Table => tables.add(field, &access.field_cells(field).having(Cell::Blank)),
            FieldKind::AttachmentPool => {
                match access.form().views_filling(field.id, access.view()).first() {
                    None => pools.add(field, &access.field_cells(field).having(Cell::Blank)),
                    Some(&view) => {
                        let scenario = Scenario {
                            view,
                            ..Scenario::default()
                        };
                        pools.add(
                            field,
                            &FormAccess::new(access.population(), access.form(), &scenario)
                                .field_cells(field)
                                .having(Cell::Blank),
                        );
                    }
                }
            }
            FieldKind::Column => {
                let source = [
                    GateName::SourceForm,
                    GateName::SourceRequestId,
                    GateName::SourceField,
                ];
                let readers = access.answers_at(field, &source).view.possibly;
                if readers != SubjectSet::Everybody {
                    columns.add(
                        field,
                        &access
                            .answers_apart_from(field, &source)
                            .view
                            .always
                            .without(&readers),
                    );
                }
            }
            _ => {}
        }
    }
    let kinds = [
        (tables, Rule::BlankTable, "table", "with nothing in it"),
        (columns, Rule::BlankColumn, "column", "with blank cells"),
        (pools, Rule::BlankPool, "pool", "with no attachment in it"),
    ];
    for (hits, rule, noun, how) in kinds {
        hits.report(rule, findings, |findings, hits| {
            let what = if hits.fields.len() == 1 {
                hits.fields[0].describe()
            } else {
                named(&hits.fields, noun)
            };
            format!(
                "On {}, {} {what} {how}.",
                access.form().name,
                findings.who(&hits.crowd, "sees", "see")
            )
        });
    }
}

fn submitting<'a>(access: &FormAccess<'a>, can_open: &SubjectBounds, findings: &mut Findings) {
    let mut blocked = Hits::default();
    for field in access.required_fields() {
        blocked.add(
            field,
            &can_open
                .always
                .clone()
                .without(&access.gets_past(field).possibly),
        );
    }
    blocked.report(Rule::CannotSubmit, findings, |findings, hits| {
        let (who, fields) = (
            findings.who(&hits.crowd, "", ""),
            named(&hits.fields, "field"),
        );
        format!(
            "{who} can open {} but cannot set what it requires: {fields}.",
            access.form().name
        )
    });
}

fn set_fields<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let (mut blocked, mut links) = (Hits::default(), Vec::new());
    for link in access
        .model()
        .workflow
        .links_on(&access.form().name)
        .filter(|link| !link.set_fields.is_empty())
    {
        let running = access.runs(link).always;
        for assignment in access
            .assignments(link)
            .into_iter()
            .filter(|_| !running.is_empty())
        {
            // No grant would help where nobody can write.
            let WorkflowField::Own(target) = assignment.target else {
                continue;
            };
            let failing = running
                .clone()
                .without(&access.arrives(&assignment).possibly);
            if !failing.is_empty() && is_writable(access, target) {
                blocked.add(target, &failing);
                text::push_new(&mut links, link.name.clone());
            }
        }
    }
    if blocked.fields.is_empty() {
        return;
    }
    let which = if links.len() == 1 {
        format!("{} runs", links[0])
    } else {
        format!("{} run", text::count(links.len(), "active link"))
    };
    let (who, targets) = (
        findings.who(&blocked.crowd, "", ""),
        named(&blocked.fields, "field"),
    );
    let message = format!(
        "On {}, {which} for {who} but cannot set {targets}.",
        access.form().name
    );
    findings
        .add(
            Rule::SetFieldsBlocked,
            &blocked.fields,
            &blocked.crowd,
            message,
        )
        .links = links;
}

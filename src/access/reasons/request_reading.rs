//! What the row-level fields of the chosen request hold, and which entry names the subject or comes
//! near.

use super::entry_fit::{EntryFault, EntryFit};
use super::grant_path::GrantPath;
use super::permission_list::{ListKind, PermissionList};
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::{
    StaleTarget, describe_item, named_in, row_level_groups_reached, stale_targets,
};
use crate::model::{Field, GroupId, Level, Request};
use crate::support::{OrderedSet, text};

/// How many entries each length of wording names before it counts the rest.
const NAMED_IN_DETAIL: usize = 8;
const NAMED_IN_CAUSE: usize = 3;

/// The row-level fields of the chosen request, as they bear on one permission list.
#[derive(Debug, Default)]
pub(super) struct RequestReading<'a> {
    fields: Vec<FieldReading<'a>>,
}

#[derive(Debug)]
struct FieldReading<'a> {
    field: &'a Field,
    /// The row-level group whose members the field names.
    group: GroupId,
    /// Whether the list gives that group anything.
    is_granted: bool,
    origin: ValueOrigin,
    entries: Vec<ReadEntry<'a>>,
    /// A group of the subject's that dynamic inheritance should have written into the field.
    lacks: Option<GroupId>,
}

/// Where a field's value comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum ValueOrigin {
    Given,
    /// It is given, but is not what dynamic inheritance would write today.
    Stale,
    /// It is worked out by dynamic inheritance.
    Derived,
    NotGiven,
}

#[derive(Debug)]
struct ReadEntry<'a> {
    name: String,
    fit: EntryFit<'a>,
}

impl<'a> RequestReading<'a> {
    /// Reads the fields whose groups `list` grants. For Request ID it also reads any other that
    /// holds something, since people expect each of them to open the request.
    /// `sure` is the best path that the subject surely holds.
    pub(super) fn of(
        context: &SubjectContext<'a>,
        list: &PermissionList,
        sure: Option<GrantPath>,
    ) -> Self {
        let Some(request) = context.membership().request() else {
            return Self::default();
        };
        let granted = deciding_groups(context, list, sure);
        if granted.is_empty() && list.kind != ListKind::RequestId {
            return Self::default();
        }

        let stale = stale_targets(context.model(), context.form(), request);
        let mut fields = Vec::new();
        for &group in context.form_context().row_level_groups() {
            let Some(field) = group
                .driving_field()
                .and_then(|id| context.form().field(id))
            else {
                continue;
            };
            let stale = stale.iter().find(|stale| stale.pair.target == field.id);
            let reading = FieldReading {
                field,
                group,
                is_granted: granted.contains(&group),
                origin: ValueOrigin::of(context, request, field, stale),
                entries: read_entries(context, request, field),
                lacks: stale.and_then(|stale| lacking_group(context, stale)),
            };
            let is_of_interest = list.kind == ListKind::RequestId && !reading.entries.is_empty();
            if reading.is_granted || is_of_interest {
                fields.push(reading);
            }
        }
        Self { fields }
    }

    /// A clause for each field, which says what it holds and whether that names the subject.
    pub(super) fn holdings(&self, names: Names) -> Vec<String> {
        let mut clauses = Vec::new();
        for reading in &self.fields {
            let owner = if clauses.is_empty() {
                "this request's"
            } else {
                "its"
            };
            clauses.push(format!("{owner} {}", reading.holding(names)));
        }
        clauses
    }

    /// A clause for each thing that nearly names the subject. `object` is what the list belongs to.
    pub(super) fn near_misses(&self, names: Names, object: &str) -> Vec<String> {
        let mut decisive = OrderedSet::default();
        let mut others = OrderedSet::default();
        for reading in &self.fields {
            let field = reading.name();
            if !reading.is_granted {
                if reading.matching().next().is_some() {
                    let group = names.group(reading.group);
                    decisive.insert(format!(
                        "{field} names {}, but {group} has no grant on {object}",
                        names.who()
                    ));
                }
                continue;
            }

            if let Some(group) = reading.lacks {
                let group = names.group(group);
                decisive.insert(format!("{field} is out of date, and lacks {group}"));
            }
            for entry in &reading.entries {
                let EntryFit::Near(fault) = &entry.fit else {
                    continue;
                };
                let clause = format!("in {field}, {}", fault.words(names, &entry.name));
                if *fault != EntryFault::NoSuchName {
                    others.insert(clause);
                }
            }
        }
        decisive.extend(others);
        decisive.extend(self.unknown_names(names));
        Vec::from_iter(decisive)
    }

    /// The entries that name nothing. They may have nothing to do with this subject.
    fn unknown_names(&self, names: Names) -> Vec<String> {
        let mut clauses = Vec::new();
        for reading in self.granted_fields() {
            for entry in &reading.entries {
                if let EntryFit::Near(fault @ EntryFault::NoSuchName) = &entry.fit {
                    let fault = fault.words(names, &entry.name);
                    clauses.push(format!("in {}, {fault}", reading.name()));
                }
            }
        }
        clauses.truncate(NAMED_IN_CAUSE);
        clauses
    }

    /// For a summary: why the request does not let the subject in, if it has a say and does not.
    pub(super) fn cause(&self, names: Names, object: &str) -> Option<String> {
        let mut named = OrderedSet::default();
        for entry in self.granted_fields().flat_map(|reading| &reading.entries) {
            if matches!(entry.fit, EntryFit::Matches | EntryFit::MayMatch) {
                return None;
            }
            named.insert(&entry.name);
        }

        let near_miss = self.near_misses(names, object).into_iter().next();
        if self.granted_fields().next().is_none() {
            return near_miss;
        }
        let who = names.who();
        let names_subject_elsewhere = self
            .fields
            .iter()
            .any(|reading| reading.matching().next().is_some());
        Some(match near_miss {
            Some(miss) if names_subject_elsewhere => miss,
            Some(miss) => format!("this request does not name {who}: {miss}"),
            None if named.is_empty() => format!("this request does not name {who}"),
            None => {
                let others = text::some_of(&named, named.len(), NAMED_IN_CAUSE);
                format!("this request does not name {who}, only {others}")
            }
        })
    }

    /// What puts the subject in `group`, as in `Readers (field 112) names Desk`.
    pub(super) fn naming(&self, group: GroupId) -> Option<String> {
        let reading = self.fields.iter().find(|reading| reading.group == group)?;
        let matching: Vec<&str> = reading.matching().collect();
        if matching.is_empty() {
            return None;
        }
        let entries = text::join(matching, "and");
        Some(format!("{} names {entries}", reading.name()))
    }

    fn granted_fields(&self) -> impl Iterator<Item = &FieldReading<'a>> {
        self.fields.iter().filter(|reading| reading.is_granted)
    }
}

impl FieldReading<'_> {
    fn name(&self) -> String {
        format!("{} (field {})", self.field.name, self.field.id)
    }

    /// The names of the entries that surely name the subject.
    fn matching(&self) -> impl Iterator<Item = &str> {
        self.with_fit(EntryFit::Matches)
    }

    fn with_fit(&self, fit: EntryFit<'static>) -> impl Iterator<Item = &str> {
        let entries = self.entries.iter();
        entries
            .filter(move |entry| entry.fit == fit)
            .map(|entry| entry.name.as_str())
    }

    /// For example `Readers (field 112) holds Desk and Sales, of which Desk names ada`.
    fn holding(&self, names: Names) -> String {
        let field = self.name();
        if self.entries.is_empty() {
            return match self.origin {
                ValueOrigin::NotGiven => format!("{field} has no value in the sources"),
                _ => format!("{field} is empty"),
            };
        }

        let all = self.entries.iter().map(|entry| &entry.name);
        let held = text::some_of(all, self.entries.len(), NAMED_IN_DETAIL);
        let verb = match self.origin {
            ValueOrigin::Derived => "inherits",
            ValueOrigin::Stale => "is out of date and holds",
            ValueOrigin::Given | ValueOrigin::NotGiven => "holds",
        };
        format!("{field} {verb} {held}, {}", self.verdict(names.who()))
    }

    fn verdict(&self, who: &str) -> String {
        let matching: Vec<&str> = self.matching().collect();
        if matching.len() == self.entries.len() {
            return format!("which matches {who}");
        }
        if !matching.is_empty() {
            let verb = text::agree(matching.len(), "matches", "match");
            return format!("of which {} {verb} {who}", text::join(matching, "and"));
        }

        let unknown: Vec<&str> = self.with_fit(EntryFit::MayMatch).collect();
        if unknown.is_empty() {
            format!("which does not name {who}")
        } else {
            format!("and {who} may be in {}", text::join(unknown, "or"))
        }
    }
}

impl ValueOrigin {
    fn of(
        context: &SubjectContext,
        request: &Request,
        field: &Field,
        stale: Option<&StaleTarget>,
    ) -> Self {
        let mut pairs = context.form().dynamic_inheritance.iter();
        if stale.is_some() {
            Self::Stale
        } else if request.given(field.id).is_some() {
            Self::Given
        } else if pairs.any(|pair| pair.target == field.id) {
            Self::Derived
        } else {
            Self::NotGiven
        }
    }
}

/// The row-level groups that the answer of `list` rests on: those that give it, or would give more.
fn deciding_groups(
    context: &SubjectContext,
    list: &PermissionList,
    sure: Option<GrantPath>,
) -> Vec<GroupId> {
    let sure_level = sure.map_or(Level::None, |path| path.level);
    let mut grantees = Vec::new();
    for &entry in &list.entries {
        let gives_it = sure.is_some_and(|path| path.entry == entry);
        let gives_more = entry.permission.level().min(list.enough) > sure_level;
        if gives_it || gives_more || list.kind == ListKind::RequestId {
            grantees.push(entry.grantee);
        }
    }
    row_level_groups_reached(context.model(), grantees, list.owner)
}

fn read_entries<'a>(
    context: &SubjectContext<'a>,
    request: &Request,
    field: &Field,
) -> Vec<ReadEntry<'a>> {
    let model = context.model();
    let form = context.form();
    let mut entries = Vec::new();
    for item in named_in(model, form, request, field.id) {
        entries.push(ReadEntry {
            name: describe_item(model, form, field.id, &item),
            fit: EntryFit::of(context, field.id, &item),
        });
    }
    entries
}

fn lacking_group(context: &SubjectContext, stale: &StaleTarget) -> Option<GroupId> {
    let mut missing = stale.missing.iter().copied();
    missing.find(|&group| context.is_always_in(group))
}

//! Groups come first, since everything else names them.

use super::resolver::{Resolver, group_named};
use crate::model::{Catalog, Expression, Group, GroupId, Groups, Level, Membership, Model};
use crate::source::document::GroupEntry;
use crate::source::document::JsonPath;
use crate::source::{LoadError, ParsedSource};
use crate::support::{Map, Set, text};

/// An entry, with the part that it is from and its position there.
struct Declared {
    part: usize,
    position: usize,
    entry: GroupEntry,
}

impl Declared {
    fn at<T>(
        &self,
        parts: &mut [ParsedSource],
        model: &Model,
        act: impl FnOnce(&mut Resolver, &JsonPath) -> T,
    ) -> T {
        let mut resolver = Resolver {
            line: self.entry.line,
            ..Resolver::new(&parts[self.part], model)
        };
        let result = act(
            &mut resolver,
            &JsonPath::Top.key("groups").nth(self.position),
        );
        let warnings = resolver.warnings;
        for (line, text) in warnings {
            parts[self.part].warn(line, text);
        }
        result
    }

    fn unlinked(&self) -> Group {
        let GroupEntry {
            id,
            name,
            aliases,
            max,
            ..
        } = self.entry.clone();
        Group {
            aliases,
            max: max.unwrap_or(Level::Change),
            ..Group::new(id, name)
        }
    }
}

pub(super) fn merge(parts: &mut [ParsedSource]) -> Result<Groups, LoadError> {
    let declared = collect(parts)?;
    let mut catalog = Catalog::default();
    declared
        .iter()
        .for_each(|group| drop(catalog.insert(group.unlinked())));
    let names = Model {
        groups: Groups::new(catalog.clone()),
        ..Model::default()
    };

    // An earlier declaration may name groups that have since been renamed, so only the last must resolve.
    let last: Map<GroupId, usize> = declared
        .iter()
        .map(|group| group.entry.id)
        .zip(0..)
        .collect();
    let mut earlier: Map<GroupId, Option<Group>> = Map::default();
    for (position, group) in declared.iter().enumerate() {
        let (id, linked) = (
            group.entry.id,
            group.at(parts, &names, |resolver, place| {
                link(resolver, place, group)
            }),
        );
        if earlier
            .insert(id, linked.clone().ok())
            .is_some_and(|earlier| earlier.as_ref() != linked.as_ref().ok())
        {
            let warning = format!(
                "the group {} ({id}) replaces an earlier one that differs",
                group.entry.name
            );
            group.at(parts, &names, |resolver, _| resolver.warn(warning));
        }
        if last[&id] == position {
            catalog.insert(linked?);
        }
    }

    let mut refuse = |id: GroupId, key: &str, cause: String, done: &str| {
        declared[last[&id]].at(parts, &names, |resolver, place| {
            resolver.oddity(&place.key(key), cause, done)
        })
    };
    for cycle in parent_cycles(&catalog) {
        let names = cycle
            .iter()
            .chain(&cycle[..1])
            .map(|&id| names.groups.describe(id))
            .take(12)
            .collect::<Vec<_>>();
        refuse(
            cycle[0],
            "parent",
            format!("the parents form a cycle: {}", names.join(" > ")),
            "its first link is ignored",
        )?;
        catalog
            .get_mut(&cycle[0])
            .into_iter()
            .for_each(|group| group.parent = None);
    }
    let ordered: Set<GroupId> = Groups::new(catalog.clone())
        .computed_order()
        .iter()
        .copied()
        .collect();
    let is_circular =
        |group: &&Group| group.membership != Membership::Listed && !ordered.contains(&group.id);
    for id in catalog
        .iter()
        .filter(is_circular)
        .map(|group| group.id)
        .collect::<Vec<_>>()
    {
        let cause = format!(
            "the definition of {} rests on a cycle of computed groups",
            names.groups.describe(id)
        );
        refuse(id, "computed", cause, "its members are unknown")?;
        catalog
            .get_mut(&id)
            .into_iter()
            .for_each(|group| group.membership = Membership::Unknown);
    }
    Ok(Groups::new(catalog))
}

/// Every part's groups. Exported rows that share an ID become one group with aliases.
fn collect(parts: &mut [ParsedSource]) -> Result<Vec<Declared>, LoadError> {
    let (mut declared, no_model) = (Vec::<Declared>::new(), Model::default());
    for part in 0..parts.len() {
        let mut in_this_part: Map<GroupId, usize> = Map::default();
        for (position, entry) in std::mem::take(&mut parts[part].document.groups)
            .into_iter()
            .enumerate()
        {
            let group = Declared {
                part,
                position,
                entry,
            };
            let Some(first) = in_this_part
                .get(&group.entry.id)
                .map(|&at| &mut declared[at].entry)
            else {
                in_this_part.insert(group.entry.id, declared.len());
                declared.push(group);
                continue;
            };
            let GroupEntry {
                id,
                name,
                max,
                parent,
                computed,
                ..
            } = &group.entry;
            let differs = (max, parent, computed) != (&first.max, &first.parent, &first.computed);
            if differs || parts[part].is_typed() {
                let cause = format!(
                    "duplicate group ID {id}: it is given to both {} and {name}",
                    first.name
                );
                group.at(parts, &no_model, |resolver, place| {
                    resolver.oddity(
                        place,
                        cause,
                        "they differ, and the first one's settings are kept",
                    )
                })?;
            }
            if *name != first.name {
                text::push_new(&mut first.aliases, name.clone());
            }
        }
    }
    Ok(declared)
}

fn link(
    resolver: &mut Resolver,
    place: &JsonPath,
    declared: &Declared,
) -> Result<Group, LoadError> {
    let (entry, mut group) = (&declared.entry, declared.unlinked());
    resolver.name(place, "name", entry.name.clone())?;
    match resolver.groups(&place.key("parent"), entry.parent.as_slice()) {
        Ok(parent) => group.parent = parent.first().copied(),
        Err(error) => resolver.oddity(
            &place.key("parent"),
            error.cause,
            &format!("{} is left without a parent", entry.name),
        )?,
    }
    if entry.members_unknown {
        group.membership = Membership::Unknown;
        resolver.warn(format!(
            "{} is computed from a definition that is not known, so its members are unknown",
            entry.name
        ));
    } else if let Some(text) = &entry.computed {
        let groups = &resolver.model.groups;
        let expression = Expression::parse(text)
            .and_then(|parsed| parsed.resolve(&|name| group_named(groups, name)));
        group.membership = match expression {
            Ok(expression) => Membership::Computed {
                text: text.clone(),
                expression,
            },
            Err(cause) => {
                let cause = format!("the definition of {} cannot be read: {cause}", entry.name);
                resolver.oddity(&place.key("computed"), cause, "its members are unknown")?;
                Membership::Unknown
            }
        };
    }
    Ok(group)
}

fn parent_cycles(groups: &Catalog<Group>) -> Vec<Vec<GroupId>> {
    let (mut cycles, mut seen) = (Vec::new(), Set::default());
    for group in groups.iter() {
        let (mut chain, mut next) = (Vec::new(), Some(group.id));
        while let Some(id) = next.filter(|&id| seen.insert(id)) {
            chain.push(id);
            next = groups.get(&id).and_then(|group| group.parent);
        }
        if let Some(start) = chain.iter().position(|&id| Some(id) == next) {
            cycles.push(chain.split_off(start));
        }
    }
    cycles
}

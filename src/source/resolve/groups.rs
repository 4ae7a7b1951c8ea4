//! Groups. They name each other as parents and in definitions, so all their names are gathered
//! before any of them is resolved.

use std::mem;

use super::group_names::group_named;
use super::resolver::Resolver;
use crate::model::{
    Catalog, Expression, Gap, GapTopic, Group, GroupId, Groups, Level, Membership, Model, Name,
};
use crate::source::document::{GroupEntry, JsonPath, ParsedSource};
use crate::source::notes::LoadError;
use crate::support::{Map, Set};

/// How many groups of a cycle a message names.
const NAMED_IN_CYCLE: usize = 12;

pub(super) fn merge(sources: &mut [ParsedSource]) -> Result<Groups, LoadError> {
    let declarations = take_declarations(sources)?;

    let mut merger = GroupMerger::new(sources, &declarations);
    merger.resolve_all(&declarations)?;
    merger.cut_parent_cycles()?;
    merger.cut_definition_cycles()?;
    Ok(Groups::new(merger.groups))
}

/// A group as one source declares it.
struct GroupDeclaration {
    /// A position in the list of sources.
    source: usize,
    /// The entry's position among that source's groups.
    position: usize,
    entry: GroupEntry,
}

impl GroupDeclaration {
    /// Calls `action` with a resolver for this declaration, and adds any warnings to its source.
    fn with_resolver<T>(
        &self,
        sources: &mut [ParsedSource],
        model: &Model,
        action: impl FnOnce(&mut Resolver, &JsonPath) -> T,
    ) -> T {
        let source = &mut sources[self.source];
        let mut resolver = Resolver::new(source, model);
        resolver.line = self.entry.line;

        let list_path = JsonPath::Top.key("groups");
        let result = action(&mut resolver, &list_path.nth(self.position));
        resolver.into_warnings().add_to(source);
        result
    }
}

/// Takes the groups out of every source. Exported rows that share an ID become one group with
/// aliases.
fn take_declarations(sources: &mut [ParsedSource]) -> Result<Vec<GroupDeclaration>, LoadError> {
    let mut declarations: Vec<GroupDeclaration> = Vec::new();
    for source in 0..sources.len() {
        let entries = mem::take(&mut sources[source].document.groups);
        let mut first_with_id: Map<GroupId, usize> = Map::default();

        for (position, entry) in entries.into_iter().enumerate() {
            let id = entry.id;
            let declaration = GroupDeclaration {
                source,
                position,
                entry,
            };
            if let Some(&first) = first_with_id.get(&id) {
                add_alias(&mut declarations[first].entry, &declaration, sources)?;
            } else {
                first_with_id.insert(id, declarations.len());
                declarations.push(declaration);
            }
        }
    }
    Ok(declarations)
}

/// Folds a second declaration of one ID in one source into the first.
fn add_alias(
    first: &mut GroupEntry,
    second: &GroupDeclaration,
    sources: &mut [ParsedSource],
) -> Result<(), LoadError> {
    let GroupEntry {
        id,
        name,
        aliases: _,
        max,
        parent,
        overruled_parent: _,
        computed,
        members_unknown: _,
        gaps: _,
        line: _,
    } = &second.entry;

    let differs = *max != first.max || *parent != first.parent || *computed != first.computed;
    if differs || sources[second.source].is_typed() {
        let cause = format!(
            "duplicate group ID {id}: it is given to both {} and {name}",
            first.name
        );
        let remedy = "they differ, and the first one's settings are kept";
        second.with_resolver(sources, &Model::default(), |resolver, path| {
            resolver.refuse_or_warn(path, cause, remedy)
        })?;
    }

    if *name != first.name && !first.aliases.contains(name) {
        first.aliases.push(name.clone());
    }
    Ok(())
}

/// The groups of all sources on their way into the model.
struct GroupMerger<'a> {
    sources: &'a mut [ParsedSource],
    /// The declaration that counts for each ID.
    last: Map<GroupId, &'a GroupDeclaration>,
    /// A model that has only the groups' names, for looking them up.
    names: Model,
    groups: Catalog<Group>,
}

impl<'a> GroupMerger<'a> {
    fn new(sources: &'a mut [ParsedSource], declarations: &'a [GroupDeclaration]) -> Self {
        let mut last = Map::default();
        let mut groups = Catalog::default();
        for declaration in declarations {
            let entry = &declaration.entry;
            last.insert(entry.id, declaration);
            groups.insert(Group {
                aliases: entry.aliases.clone(),
                ..Group::new(entry.id, entry.name.clone())
            });
        }

        let names = Model {
            groups: Groups::new(groups.clone()),
            ..Model::default()
        };
        Self {
            sources,
            last,
            names,
            groups,
        }
    }

    /// An earlier declaration may name groups that have since been renamed, so only the last one of
    /// each group must resolve. The others are resolved to see whether they differ.
    fn resolve_all(&mut self, declarations: &[GroupDeclaration]) -> Result<(), LoadError> {
        let mut previous: Map<GroupId, Option<Group>> = Map::default();
        for declaration in declarations {
            let entry = &declaration.entry;
            let id = entry.id;
            let resolved =
                declaration.with_resolver(self.sources, &self.names, |resolver, path| {
                    resolve_group(resolver, path, entry)
                });

            if let Some(earlier) = previous.insert(id, resolved.clone().ok())
                && earlier.as_ref() != resolved.as_ref().ok()
            {
                let name = &entry.name;
                let warning =
                    format!("the group {name} ({id}) replaces an earlier one that differs");
                self.sources[declaration.source].warn(entry.line, warning);
            }

            // A source declares each ID at most once.
            if self.last[&id].source == declaration.source {
                let group = resolved?;
                if entry.parent.is_some() && group.parent.is_none() {
                    self.sources[declaration.source].lack(entry.line, unknown_parent(id));
                }
                self.groups.insert(group);
            }
        }
        Ok(())
    }

    fn cut_parent_cycles(&mut self) -> Result<(), LoadError> {
        for mut cycle in parent_cycles(&self.groups) {
            let first = cycle[0];
            cycle.push(first);
            cycle.truncate(NAMED_IN_CYCLE);
            let names: Vec<String> = cycle
                .iter()
                .map(|&id| self.names.groups.describe(id))
                .collect();

            let cause = format!("the parents form a cycle: {}", names.join(" > "));
            self.refuse_or_warn(first, "parent", cause, "its first link is ignored")?;
            if let Some(group) = self.groups.get_mut(&first) {
                group.parent = None;
            }
        }
        Ok(())
    }

    /// A computed group that has no place in the order of computing rests on a cycle.
    fn cut_definition_cycles(&mut self) -> Result<(), LoadError> {
        let groups = Groups::new(self.groups.clone());
        let computable: Set<GroupId> = groups.computed_order().iter().copied().collect();

        for group in groups.declared().iter() {
            let id = group.id;
            if group.membership == Membership::Listed || computable.contains(&id) {
                continue;
            }

            let name = self.names.groups.describe(id);
            let cause = format!("the definition of {name} rests on a cycle of computed groups");
            self.refuse_or_warn(id, "computed", cause, "its members are unknown")?;
            if let Some(group) = self.groups.get_mut(&id) {
                group.membership = Membership::Unknown;
            }
        }
        Ok(())
    }

    /// Reports what is wrong with `key` in the declaration that counts for the group `id`.
    fn refuse_or_warn(
        &mut self,
        id: GroupId,
        key: &str,
        cause: String,
        remedy: &str,
    ) -> Result<(), LoadError> {
        self.last[&id].with_resolver(self.sources, &self.names, |resolver, path| {
            resolver.refuse_or_warn(&path.key(key), cause, remedy)
        })
    }
}

fn unknown_parent(id: GroupId) -> Gap {
    let text =
        "some groups have a Parent Group that is not loaded, so inherited access goes unseen";
    let mut gap = Gap::new(GapTopic::GroupParents, text);
    gap.scope.groups.insert(id);
    gap
}

fn resolve_group(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: &GroupEntry,
) -> Result<Group, LoadError> {
    let GroupEntry {
        id,
        name,
        aliases,
        max,
        parent,
        overruled_parent,
        computed,
        members_unknown,
        gaps: _,
        line: _,
    } = entry;
    resolver.require_name(path, "name", name)?;

    let parent_path = path.key("parent");
    let parent = match resolver.groups(&parent_path, parent.as_slice()) {
        Ok(parents) => parents.first().copied(),
        Err(error) => {
            let remedy = format!("{name} is left without a parent");
            resolver.refuse_or_warn(&parent_path, error.cause, &remedy)?;
            None
        }
    };

    if let Some(overruled) = overruled_parent {
        warn_if_parents_differ(resolver, name, parent, overruled);
    }

    let membership = if *members_unknown {
        resolver.warn(format!(
            "{name} is computed from a definition that is not known, so its members are unknown"
        ));
        Membership::Unknown
    } else if let Some(definition) = computed {
        resolve_definition(resolver, &path.key("computed"), name, definition)?
    } else {
        Membership::Listed
    };

    Ok(Group {
        id: *id,
        name: name.clone(),
        aliases: aliases.clone(),
        max: max.unwrap_or(Level::Change),
        parent,
        membership,
    })
}

/// One column may have the parent's name and the other its ID, so only the groups can tell whether
/// they agree.
fn warn_if_parents_differ(
    resolver: &mut Resolver,
    group: &Name,
    parent: Option<GroupId>,
    overruled: &Name,
) {
    let groups = &resolver.model.groups;
    let named = groups.named(overruled);
    let overruled_id = overruled.parse().ok().map(GroupId);
    let may_agree = match parent {
        None => overruled_id == Some(GroupId::PUBLIC),
        Some(id) => {
            let are_both_unknown = !groups.exists(id) && named.is_empty() && overruled_id.is_none();
            overruled_id == Some(id) || named.contains(&id) || are_both_unknown
        }
    };
    if may_agree {
        return;
    }

    let taken = match parent {
        Some(id) => format!("its parent is taken to be {}", groups.describe(id)),
        None => "it is taken to have no parent".to_owned(),
    };
    resolver.warn(format!(
        "the Parent Group columns of {group} disagree; {taken}, and \"{overruled}\" is ignored"
    ));
}

fn resolve_definition(
    resolver: &mut Resolver,
    path: &JsonPath,
    group: &Name,
    definition: &Name,
) -> Result<Membership, LoadError> {
    let groups = &resolver.model.groups;
    let expression = Expression::parse(definition)
        .and_then(|parsed| parsed.resolve(&|name| group_named(groups, name)));

    match expression {
        Ok(expression) => Ok(Membership::Computed {
            text: definition.clone(),
            expression,
        }),
        Err(cause) => {
            let cause = format!("the definition of {group} cannot be read: {cause}");
            resolver.refuse_or_warn(path, cause, "its members are unknown")?;
            Ok(Membership::Unknown)
        }
    }
}

/// Every cycle of parents, each once. No group is visited twice.
fn parent_cycles(groups: &Catalog<Group>) -> Vec<Vec<GroupId>> {
    let mut cycles = Vec::new();
    let mut visited = Set::default();
    for group in groups.iter() {
        let mut chain = Vec::new();
        let mut next = Some(group.id);
        while let Some(id) = next
            && visited.insert(id)
        {
            chain.push(id);
            next = groups.get(&id).and_then(|group| group.parent);
        }

        // The walk stopped at a group that it had visited. If that was on this walk, it is a cycle.
        if let Some(start) = chain.iter().position(|&id| Some(id) == next) {
            cycles.push(chain.split_off(start));
        }
    }
    cycles
}

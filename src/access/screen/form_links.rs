//! The active links of one form, indexed by what their actions can do.

use crate::model::{ActiveLink, FieldId, Form, Guide, Jump, Model, Name, Trigger, WorkflowAction};
use crate::support::{Map, OrderedSet};

/// A link's position among [`FormLinks`]. On one trigger, a lower one runs first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LinkIndex(usize);

/// A kind of action that a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ActionKind {
    HidesOrShows(FieldId),
    LocksOrUnlocks(FieldId),
    /// Changes a field that is chosen at run time.
    ChangesAnyField,
    RaisesError,
    OpensForm,
    /// Calls a guide that is not loaded, or one with a link that is not.
    CallsUnloaded,
    /// Goes on with another execution order, so that the links in between are skipped.
    SkipsLinks,
}

impl ActionKind {
    /// The kinds that `action` is of.
    fn of(action: &WorkflowAction, model: &Model) -> [Option<Self>; 2] {
        let kind = match action {
            WorkflowAction::ChangeField(change) if change.indirect => Self::ChangesAnyField,
            WorkflowAction::ChangeField(change) => {
                return [
                    change.hidden.and(Some(Self::HidesOrShows(change.field))),
                    change.access.and(Some(Self::LocksOrUnlocks(change.field))),
                ];
            }
            WorkflowAction::Error(_) => Self::RaisesError,
            WorkflowAction::OpenForm(_) => Self::OpensForm,
            WorkflowAction::CallGuide(call) if !is_loaded(model, &call.guide) => {
                Self::CallsUnloaded
            }
            WorkflowAction::Jump(Jump::GoToOrder) => Self::SkipsLinks,
            _ => return [None, None],
        };
        [Some(kind), None]
    }

    pub(crate) fn includes(self, action: &WorkflowAction, model: &Model) -> bool {
        Self::of(action, model).contains(&Some(self))
    }
}

fn is_loaded(model: &Model, guide: &Name) -> bool {
    let workflow = &model.workflow;
    let Some(guide) = workflow.guides.get(guide) else {
        return false;
    };
    // Not every export says which links a guide has.
    let mut links = guide.links.iter();
    !guide.links.is_empty() && links.all(|link| workflow.links().get(link).is_some())
}

/// The enabled links of a form that have any action besides Set Fields.
pub(crate) struct FormLinks<'a> {
    model: &'a Model,
    /// By execution order, and ties by name (assumed).
    links: Vec<&'a ActiveLink>,
    by_kind: Map<ActionKind, Vec<LinkIndex>>,
    /// For each link, those that call it through a guide or fire it.
    callers: Map<LinkIndex, Vec<LinkIndex>>,
}

impl<'a> FormLinks<'a> {
    pub(crate) fn on(model: &'a Model, form: &Form) -> Self {
        // Each key is read once, since a large form's links are spread all over memory.
        let mut keyed = Vec::new();
        for link in model.workflow.links_on(&form.name) {
            if link.enabled && link.execution.all_actions().next().is_some() {
                keyed.push((running_order(link), link));
            }
        }
        keyed.sort_unstable_by_key(|(order, _)| *order);
        let links: Vec<&ActiveLink> = keyed.into_iter().map(|(_, link)| link).collect();

        let mut indexed = Self {
            model,
            by_kind: Map::with_capacity_and_hasher(links.len(), Default::default()),
            links,
            callers: Map::default(),
        };
        for index in (0..indexed.links.len()).map(LinkIndex) {
            indexed.index_actions(index);
        }
        indexed
    }

    fn index_actions(&mut self, index: LinkIndex) {
        for action in self.get(index).execution.all_actions() {
            for kind in ActionKind::of(action, self.model).into_iter().flatten() {
                let links = self.by_kind.entry(kind).or_default();
                if links.last() != Some(&index) {
                    links.push(index);
                }
            }
            for called in self.started_by(action) {
                self.callers.entry(called).or_default().push(index);
            }
        }
    }

    pub(crate) fn get(&self, index: LinkIndex) -> &'a ActiveLink {
        self.links[index.0]
    }

    /// The links that have an action of this kind themselves, in running order.
    pub(crate) fn having(&self, kind: ActionKind) -> &[LinkIndex] {
        self.by_kind.get(&kind).map_or(&[], Vec::as_slice)
    }

    /// The links that have an action of this kind, or start one that leads to it, in running order.
    pub(crate) fn leading_to(&self, kind: ActionKind) -> Vec<LinkIndex> {
        let mut found: OrderedSet<LinkIndex> = self.having(kind).iter().copied().collect();
        let mut next = 0;
        while let Some(index) = found.get_index(next) {
            found.extend(self.callers.get(index).into_iter().flatten());
            next += 1;
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    /// `first` and all that it can start, at any depth.
    pub(super) fn reachable_from(&self, first: LinkIndex) -> OrderedSet<LinkIndex> {
        let mut found = OrderedSet::from_iter([first]);
        let mut next = 0;
        while let Some(&index) = found.get_index(next) {
            for action in self.get(index).execution.all_actions() {
                found.extend(self.started_by(action));
            }
            next += 1;
        }
        found
    }

    /// The links that `action` calls or fires, in the order in which they run.
    pub(super) fn started_by(&self, action: &WorkflowAction) -> Vec<LinkIndex> {
        match action {
            WorkflowAction::CallGuide(call) => match self.model.workflow.guides.get(&call.guide) {
                Some(guide) => guide
                    .links
                    .iter()
                    .filter_map(|name| self.named(name))
                    .collect(),
                None => Vec::new(),
            },
            WorkflowAction::FireLinks { trigger, field } => self.fired_by(*trigger, *field),
            _ => Vec::new(),
        }
    }

    fn named(&self, name: &Name) -> Option<LinkIndex> {
        let wanted = running_order(self.model.workflow.links().get(name)?);
        let position = self
            .links
            .binary_search_by_key(&wanted, |link| running_order(link));
        position.ok().map(LinkIndex)
    }

    fn fired_by(&self, trigger: Trigger, field: Option<FieldId>) -> Vec<LinkIndex> {
        let mut fired = Vec::new();
        for (position, link) in self.links.iter().enumerate() {
            if link.execution.fires_on(trigger) && field.is_none_or(|id| link.fields.contains(&id))
            {
                fired.push(LinkIndex(position));
            }
        }
        fired
    }

    /// Whether a link of `guide` can leave it or jump within it.
    pub(super) fn has_jump(&self, guide: &Guide) -> bool {
        let links = guide.links.iter().filter_map(|name| self.named(name));
        let mut actions = links.flat_map(|index| self.get(index).execution.all_actions());
        actions.any(|action| matches!(action, WorkflowAction::Jump(_)))
    }
}

fn running_order(link: &ActiveLink) -> (u32, &str) {
    (link.execution.order, &link.name)
}

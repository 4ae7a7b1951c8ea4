//! Narrating a permission list: by which path a grant arrives, or who has it instead.

use std::cmp::Reverse;

use super::describe_route;
use super::{Assumption, Explainer, ONLY_SUBJECT};
use crate::access::{Certainty, ListOwner, Route, routes};
use crate::model::{
    FieldId, Grant, Grantee, GroupId, Level, Membership, Model, Permissions, Visibility,
};
use crate::support::text;

/// A permission list of any kind.
pub(super) struct List<'a> {
    pub(super) entries: Vec<(Grantee, Entry)>,
    pub(super) owner: ListOwner<'a>,
    /// The object as a sentence names it.
    pub(super) what: String,
    /// More than this makes no difference to the gate.
    pub(super) enough: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Entry {
    Field(Grant),
    Form(Visibility),
    Link,
}

impl<'a> List<'a> {
    pub(super) fn of_field(
        list: &Permissions<Grant>,
        owner: ListOwner<'a>,
        what: String,
        enough: Level,
    ) -> Self {
        Self {
            entries: list
                .iter()
                .map(|(id, grant)| (id, Entry::Field(grant)))
                .collect(),
            owner,
            what,
            enough,
        }
    }

    pub(super) fn of_form(
        list: &Permissions<Visibility>,
        owner: ListOwner<'a>,
        what: String,
    ) -> Self {
        let entries = list
            .iter()
            .map(|(id, visibility)| (id, Entry::Form(visibility)))
            .collect();
        Self {
            entries,
            owner,
            what,
            enough: Level::View,
        }
    }
}

impl Entry {
    /// What the entry delivers under `cap`. Maximums play a part on fields only.
    pub(super) fn level_under(self, cap: Level) -> Level {
        match self {
            Self::Field(grant) => grant.level().min(cap),
            Self::Form(_) | Self::Link => Level::Change,
        }
    }
}

/// One way in which an entry reaches the subject.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) named: Grantee,
    pub(super) entry: Entry,
    /// `None` for a role that is held outright, or whose mappings are not loaded.
    pub(super) route: Option<Route>,
    pub(super) level: Level,
    pub(super) held: Certainty,
}

impl Path {
    fn word(self) -> String {
        match self.entry {
            Entry::Field(_) => self.level.to_string(),
            Entry::Form(visibility) => visibility.to_string(),
            Entry::Link => "Granted".to_owned(),
        }
    }

    fn is_inherited(self) -> bool {
        self.route.is_some_and(|route| route.holder != route.start)
    }
}

/// The parts of a [`Check`](super::Check) that are words.
#[derive(Default)]
pub(super) struct Story {
    pub(super) detail: String,
    pub(super) brief: String,
    pub(super) cause: String,
    pub(super) assumptions: Vec<Assumption>,
    pub(super) conditions: Vec<Condition>,
}

/// Requests on which a row-level group gives `level`.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub(super) level: Level,
    pub(super) group: String,
    /// `requests`, or `Asset requests` for a column's source.
    pub(super) rows: String,
    /// `that maria submitted`.
    pub(super) which: String,
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "on {} {}", self.rows, self.which)
    }
}

impl Story {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            detail: text.clone(),
            brief: text.clone(),
            cause: text,
            ..Self::default()
        }
    }

    pub(super) fn briefly(self, brief: impl Into<String>) -> Self {
        Self {
            brief: brief.into(),
            ..self
        }
    }

    pub(super) fn because(self, cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            ..self
        }
    }

    /// For a gate of a column's source form, whose rows are not the host's requests.
    pub(super) fn on_rows_of(mut self, form: &str) -> Self {
        self.conditions
            .iter_mut()
            .for_each(|condition| condition.rows = format!("{form} requests"));
        self
    }

    pub(super) fn assuming(mut self, assumptions: impl IntoIterator<Item = Assumption>) -> Self {
        self.assumptions.extend(assumptions);
        self
    }
}

impl<'a> Explainer<'_, 'a> {
    /// Every path that the subject may hold, the most telling first.
    pub(super) fn paths(self, list: &List) -> Vec<Path> {
        let (model, scope) = (self.model(), &self.access.scope);
        let mut paths = Vec::new();
        for &(named, entry) in &list.entries {
            let held = scope
                .holding_without_route(named, list.owner)
                .of(ONLY_SUBJECT);
            let level = entry.level_under(model.maximum(named, list.owner.application));
            paths.push(Path {
                named,
                entry,
                route: None,
                level,
                held,
            });
            paths.extend(routes(model, named, list.owner).map(|route| {
                let held = scope.members(route.holder).of(ONLY_SUBJECT);
                Path {
                    named,
                    entry,
                    route: Some(route),
                    level: entry.level_under(route.cap),
                    held,
                }
            }));
        }
        paths.retain(|path| path.held > Certainty::Never);
        paths.sort_by_key(|path| {
            (
                Reverse((path.held, path.level)),
                path.is_inherited(),
                Reverse(path.entry),
            )
        });
        paths
    }

    pub(super) fn tell(self, list: &List) -> Story {
        let paths = self.paths(list);
        let sure = paths
            .first()
            .copied()
            .filter(|path| path.held == Certainty::Always && path.level > Level::None);
        let floor = sure.map_or(Level::None, |path| path.level);
        let adds =
            |path: &&Path| path.held < Certainty::Always && path.level.min(list.enough) > floor;
        let unsure: Vec<Path> = paths.iter().filter(adds).copied().collect();

        let mut story = match (sure, &unsure[..]) {
            (None, []) => self.tell_denial(list),
            (Some(sure), []) => self.tell_grant(list, sure, &paths),
            _ => self.tell_conditions(list, sure, &unsure),
        };
        if floor < list.enough {
            let misses = self.near_misses(list, &paths, floor);
            if let (Some(first), true) = (misses.first(), unsure.is_empty()) {
                story.cause = match sure {
                    Some(_) => format!("the best grant is View; {}", first.text),
                    None => format!("{}; {}", story.cause, first.text),
                };
            }
            for miss in misses {
                story.detail += &format!("; {}", miss.text);
                story.assumptions.extend(miss.assumption);
            }
        }
        let by_role_ancestor =
            |path: &Path| path.is_inherited() && matches!(path.named, Grantee::Role(_));
        let role_ancestors = sure
            .iter()
            .chain(&unsure)
            .any(by_role_ancestor)
            .then_some(Assumption::RoleAncestors);
        let precedence = self
            .rests_on_precedence(list, sure, floor)
            .then_some(Assumption::Precedence);
        story.assuming(role_ancestors).assuming(precedence)
    }

    fn tell_denial(self, list: &List) -> Story {
        let (what, holders) = (&list.what, self.grantees_above(list, Level::None, &[]));
        if list.entries.is_empty() {
            let story = Story::plain("the list is empty, so only administrators have it")
                .briefly("no grant at all");
            return story.because(format!(
                "{what} is granted to nobody, so only administrators have it"
            ));
        }
        let cause = match self.subject().grantee() {
            Some(_) => format!("{what} is granted only to {}", text::some(&holders, 3)),
            None => format!("{what} is not granted to any of {}'s groups", self.who()),
        };
        Story::plain(format!("granted only to {}", text::some(&holders, 6)))
            .briefly(format!("only {}", text::some(&holders, 2)))
            .because(cause)
    }

    fn tell_grant(self, list: &List, sure: Path, paths: &[Path]) -> Story {
        let (word, through) = (sure.word(), self.through(list, sure));
        let brief = format!(
            "{word}, {}",
            self.model().describe(sure.named, list.owner.application)
        );
        let mut story = Story::plain(format!("{word} through {through}")).briefly(brief);
        if sure.entry == Entry::Link {
            story.cause = format!("it is granted through {through}");
        }
        if sure.level >= list.enough {
            return story;
        }
        let which = if paths.iter().all(|path| path.named == sure.named) {
            "only"
        } else {
            "best"
        };
        let mut story = story.because(format!("the {which} grant is View, through {through}"));
        let changers = self.grantees_above(list, Level::View, paths);
        if !changers.is_empty() {
            story.detail += &format!("; Change is granted to {}", text::some(&changers, 6));
        }
        story
    }

    fn tell_conditions(self, list: &List, sure: Option<Path>, unsure: &[Path]) -> Story {
        let sure_part =
            sure.map(|path| format!("{} through {}", path.word(), self.through(list, path)));
        let mut parts: Vec<String> = sure_part.into_iter().collect();
        let (mut conditions, mut gaps) = (Vec::new(), Vec::new());
        for &path in unsure {
            let (word, through) = (path.word(), self.through(list, path));
            match path
                .route
                .filter(|_| path.held == Certainty::OnSomeRequests)
            {
                Some(route) => {
                    let level = if path.level >= list.enough {
                        Level::Change
                    } else {
                        path.level
                    };
                    let condition = self.condition(route.holder, level);
                    parts.push(format!("{word} through {through}, {condition}"));
                    conditions.push(condition);
                }
                None => {
                    parts.push(format!("perhaps {word} through {through}"));
                    text::push_new(&mut gaps, self.gap(list, path));
                }
            }
        }
        let what = if sure.is_some() {
            format!("Change on {}", list.what)
        } else {
            list.what.clone()
        };
        let cause = match gaps.is_empty() {
            true => format!("{what} is granted only {}", text::join(&conditions, "or")),
            false => gaps.join(", and "),
        };
        parts.extend(gaps);
        let brief = format!(
            "{} if {}",
            unsure[0].word(),
            self.model()
                .describe(unsure[0].named, list.owner.application)
        );
        Story {
            conditions,
            ..Story::plain(parts.join("; ")).briefly(brief).because(cause)
        }
    }

    fn through(self, list: &List, path: Path) -> String {
        let Some(route) = path.route else {
            return self.model().describe(path.named, list.owner.application);
        };
        let said = describe_route(self.model(), route, list.owner);
        let is_named = self.access.scope.request.is_some()
            && route.holder.is_row_level()
            && self.subject().user().is_some();
        if is_named {
            format!("{said} on this request")
        } else {
            said
        }
    }

    /// On which requests the subject is in a row-level group.
    pub(super) fn condition(self, group: GroupId, level: Level) -> Condition {
        let who = if self.subject().grantee().is_some() {
            "the user"
        } else {
            self.who()
        };
        let which = match group.driving_field() {
            Some(FieldId::SUBMITTER) => format!("that {who} submitted"),
            Some(FieldId::ASSIGNED_TO) => format!("assigned to {who}"),
            other => {
                let field = other.and_then(|id| self.form().field(id));
                format!(
                    "whose {} includes {who}",
                    field.map_or(String::new(), |it| format!("{} (field {})", it.name, it.id))
                )
            }
        };
        Condition {
            level,
            group: self.model().groups.describe(group),
            rows: "requests".to_owned(),
            which,
        }
    }

    fn gap(self, list: &List, path: Path) -> String {
        match (path.route, list.owner.application) {
            (Some(route), _) if !route.holder.is_row_level() => {
                format!(
                    "the members of {} are unknown",
                    self.model().groups.describe(route.holder)
                )
            }
            (Some(_), _) | (None, None) => {
                "the request names a group or role whose members are unknown".to_owned()
            }
            (None, Some(application)) => format!("the roles of {application} are not loaded"),
        }
    }

    /// Those granted more than `level`, other than whom the subject's `own` paths start at.
    fn grantees_above(self, list: &List, level: Level, own: &[Path]) -> Vec<String> {
        let is_own = |grantee| own.iter().any(|path| path.named == grantee);
        let above = list.entries.iter().filter(|&&(grantee, entry)| {
            entry.level_under(Level::Change) > level && !is_own(grantee)
        });
        above
            .map(|&(grantee, _)| self.model().describe(grantee, list.owner.application))
            .collect()
    }

    /// Whether a computed group that decides, or could have decided, mixes its operators.
    fn rests_on_precedence(self, list: &List, sure: Option<Path>, floor: Level) -> bool {
        let groups = &self.model().groups;
        let missed = list
            .entries
            .iter()
            .filter(|(_, entry)| entry.level_under(list.enough).min(list.enough) > floor);
        let missed = missed.flat_map(|&(named, _)| routes(self.model(), named, list.owner));
        let mut waiting: Vec<GroupId> = missed
            .chain(sure.and_then(|path| path.route))
            .map(|route| route.holder)
            .collect();
        let mut seen = crate::support::Set::default();
        while let Some(id) = waiting.pop() {
            let membership = groups
                .get(id)
                .filter(|_| seen.insert(id))
                .map(|group| &group.membership);
            if let Some(Membership::Computed { expression, .. }) = membership {
                if expression.mixes_operators() {
                    return true;
                }
                waiting.extend(expression.groups());
            }
        }
        false
    }
}

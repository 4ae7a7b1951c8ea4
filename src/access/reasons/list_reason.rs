//! Why a permission list gives one subject what it does: by which path, or who has it instead.

use super::admin::AdminStanding;
use super::assumption::Assumption;
use super::condition::RequestCondition;
use super::grant_path::GrantPath;
use super::near_miss::NearMiss;
use super::permission_list::{Permission, PermissionList};
use super::request_reading::RequestReading;
use super::request_ways::RequestWays;
use super::stripped_grant::StrippedPath;
use super::wording::GateWording;
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::{ListOwner, routes};
use crate::access::sets::Certainty;
use crate::model::{Grantee, GroupId, Level, Membership, Model, Name};
use crate::support::{OrderedSet, Set, text};

/// How many groups and roles each length of wording names before it counts the rest.
const NAMED_IN_DETAIL: usize = 6;
const NAMED_IN_CAUSE: usize = 3;
const NAMED_IN_BRIEF: usize = 2;

#[derive(Debug)]
pub(crate) struct ListReason<'a> {
    pub(crate) admin: AdminStanding<'a>,
    owner: ListOwner<'a>,
    verdict: ListVerdict<'a>,
    near_misses: Vec<NearMiss<'a>>,
    /// What the chosen request holds, where that bears on the list.
    request: RequestReading<'a>,
    ways: RequestWays,
    stripped: Option<StrippedPath>,
    assumptions: Vec<Assumption>,
}

#[derive(Debug)]
enum ListVerdict<'a> {
    Empty,
    /// No entry gives the subject anything.
    Denied {
        granted_to: Vec<Grantee>,
    },
    /// This path gives all that the gate asks for, on every request.
    Granted(GrantPath),
    /// The gate asks for Change, and the best path gives View.
    OnlyView {
        path: GrantPath,
        is_only_grant: bool,
        change_granted_to: Vec<Grantee>,
    },
    /// Paths that the subject does not surely hold would give more than `sure` does. There is at
    /// least one.
    Unsure {
        sure: Option<GrantPath>,
        paths: Vec<UnsurePath<'a>>,
    },
}

#[derive(Debug)]
struct UnsurePath<'a> {
    path: GrantPath,
    depends_on: Dependency<'a>,
}

/// What decides whether the subject holds a path.
#[derive(Debug)]
enum Dependency<'a> {
    Request(RequestCondition),
    UnknownMembers(GroupId),
    /// The chosen request names a group or role whose members are unknown.
    UnknownNamedInRequest,
    UnknownRoles {
        application: &'a Name,
    },
}

impl<'a> ListReason<'a> {
    pub(crate) fn find(context: &SubjectContext<'a>, list: &PermissionList<'a>) -> Self {
        let paths = GrantPath::all(context, list);
        let best = paths.first().copied();
        let sure = best.filter(|path| path.held == Certainty::Always && path.level > Level::None);
        let sure_level = sure.map_or(Level::None, |path| path.level);

        let mut unsure = Vec::new();
        for &path in &paths {
            if path.held < Certainty::Always && path.level.min(list.enough) > sure_level {
                let depends_on = dependency(context, list, path);
                unsure.push(UnsurePath { path, depends_on });
            }
        }

        let mut assumptions = Vec::new();
        if sure.is_some_and(GrantPath::is_inherited_role)
            || unsure.iter().any(|unsure| unsure.path.is_inherited_role())
        {
            assumptions.push(Assumption::RoleAncestors);
        }
        if rests_on_precedence(context.model(), list, sure) {
            assumptions.push(Assumption::Precedence);
        }

        let near_misses = if sure_level < list.enough {
            NearMiss::all(context, list, &paths, sure_level)
        } else {
            Vec::new()
        };
        let verdict = if unsure.is_empty() {
            sure_verdict(list, sure, &paths)
        } else {
            ListVerdict::Unsure {
                sure,
                paths: unsure,
            }
        };
        Self {
            admin: AdminStanding::of(context),
            owner: list.owner,
            verdict,
            near_misses,
            request: RequestReading::of(context, list, sure),
            ways: RequestWays::of(context, list, &paths),
            stripped: StrippedPath::find(list, &paths),
            assumptions,
        }
    }

    /// `object` is what the list belongs to, as in `the panel HR`.
    pub(crate) fn wording(&self, names: Names, object: &str) -> GateWording {
        self.admin
            .wording(names, self.wording_for_non_admin(names, object))
    }

    /// What the list itself says, for a gate that has more to add before admins are considered.
    pub(crate) fn wording_for_non_admin(&self, names: Names, object: &str) -> GateWording {
        let mut wording = self.verdict_wording(names, object);

        let mut misses = OrderedSet::default();
        for miss in &self.near_misses {
            if misses.insert(miss.words(names, self.owner, object)) {
                wording.assumptions.extend(miss.assumption());
            }
        }
        for miss in &misses {
            wording.add_detail(miss);
        }
        if let Some(first) = misses.first() {
            match self.verdict {
                ListVerdict::Empty | ListVerdict::Denied { .. } => {
                    wording.cause += &format!("; {first}")
                }
                ListVerdict::OnlyView { .. } => {
                    wording.cause = format!("the best grant is View; {first}")
                }
                ListVerdict::Granted(_) | ListVerdict::Unsure { .. } => {}
            }
        }

        self.add_request(&mut wording, names, object);
        wording.through = self.ways.words(names, self.owner, &self.request);
        wording.stripped = self.stripped.map(|path| path.in_words(names, object));
        wording.assumptions.extend(self.assumptions.iter().cloned());
        wording
    }

    /// Adds what the chosen request holds and, unless the list gives enough, what came near.
    fn add_request(&self, wording: &mut GateWording, names: Names, object: &str) {
        for holding in self.request.holdings(names) {
            wording.add_detail(&holding);
        }
        if matches!(self.verdict, ListVerdict::Granted(_)) {
            return;
        }

        for miss in self.request.near_misses(names, object) {
            wording.add_detail(&miss);
        }
        if !matches!(self.verdict, ListVerdict::Unsure { .. })
            && let Some(cause) = self.request.cause(names, object)
        {
            wording.cause += &format!("; {cause}");
        }
    }

    fn verdict_wording(&self, names: Names, object: &str) -> GateWording {
        match &self.verdict {
            ListVerdict::Empty => {
                GateWording::new("the list is empty, so only administrators have it")
                    .with_brief("no grant at all")
                    .with_cause(format!(
                        "{object} is granted to nobody, so only administrators have it"
                    ))
            }
            ListVerdict::Denied { granted_to } => self.denied_wording(names, object, granted_to),
            ListVerdict::Granted(path) => self.granted_wording(names, *path),
            ListVerdict::OnlyView {
                path,
                is_only_grant,
                change_granted_to,
            } => {
                let which = if *is_only_grant { "only" } else { "best" };
                let route = path.route_words(names, self.owner);
                let mut wording = self.granted_wording(names, *path);
                wording.cause = format!("the {which} grant is View, through {route}");
                if !change_granted_to.is_empty() {
                    let changers = self.some_of(names, change_granted_to, NAMED_IN_DETAIL);
                    wording.add_detail(&format!("Change is granted to {changers}"));
                }
                wording
            }
            ListVerdict::Unsure { sure, paths } => self.unsure_wording(names, object, *sure, paths),
        }
    }

    fn denied_wording(&self, names: Names, object: &str, granted_to: &[Grantee]) -> GateWording {
        let cause = if names.subject.is_stand_in() {
            let grantees = self.some_of(names, granted_to, NAMED_IN_CAUSE);
            format!("{object} is granted only to {grantees}")
        } else {
            format!("{object} is not granted to any of {}'s groups", names.who())
        };
        let in_detail = self.some_of(names, granted_to, NAMED_IN_DETAIL);
        let in_brief = self.some_of(names, granted_to, NAMED_IN_BRIEF);
        GateWording::new(format!("granted only to {in_detail}"))
            .with_brief(format!("only {in_brief}"))
            .with_cause(cause)
    }

    fn granted_wording(&self, names: Names, path: GrantPath) -> GateWording {
        let grantee = self.describe(names, path.entry.grantee);
        let mut wording = GateWording::new(path.words(names, self.owner));
        wording.brief = format!("{}, {grantee}", path.level_word());
        if path.entry.permission == Permission::Link {
            let route = path.route_words(names, self.owner);
            wording.cause = format!("it is granted through {route}");
        }
        wording
    }

    fn unsure_wording(
        &self,
        names: Names,
        object: &str,
        sure: Option<GrantPath>,
        paths: &[UnsurePath],
    ) -> GateWording {
        let mut clauses = Vec::new();
        if let Some(sure) = sure {
            clauses.push(sure.words(names, self.owner));
        }
        let mut conditions = Vec::new();
        let mut unknowns = OrderedSet::default();
        for UnsurePath { path, depends_on } in paths {
            let path = path.words(names, self.owner);
            let dependency = depends_on.words(names);
            if let Dependency::Request(condition) = depends_on {
                clauses.push(format!("{path}, {dependency}"));
                conditions.push(condition.clone());
            } else {
                clauses.push(format!("perhaps {path}"));
                unknowns.insert(dependency);
            }
        }
        let unknowns: Vec<String> = unknowns.into_iter().collect();

        let cause = if unknowns.is_empty() {
            let lacking = if sure.is_some() { "Change on " } else { "" };
            let requests = conditions.iter().map(|condition| condition.words(names));
            format!(
                "{lacking}{object} is granted only {}",
                text::join(requests, "or")
            )
        } else {
            unknowns.join(", and ")
        };
        let first = paths[0].path;
        let first_grantee = self.describe(names, first.entry.grantee);
        clauses.extend(unknowns);

        let mut wording = GateWording::new(clauses.join("; "))
            .with_brief(format!("{} if {first_grantee}", first.level_word()))
            .with_cause(cause);
        wording.conditions = conditions;
        wording
    }

    fn describe(&self, names: Names, grantee: Grantee) -> String {
        names.model.describe(grantee, self.owner.application)
    }

    fn some_of(&self, names: Names, grantees: &[Grantee], limit: usize) -> String {
        let described = grantees
            .iter()
            .map(|&grantee| self.describe(names, grantee));
        text::some_of(described, grantees.len(), limit)
    }
}

impl Dependency<'_> {
    fn words(&self, names: Names) -> String {
        match self {
            Self::Request(condition) => condition.words(names),
            Self::UnknownMembers(group) => {
                format!("the members of {} are unknown", names.group(*group))
            }
            Self::UnknownNamedInRequest => {
                "the request names a group or role whose members are unknown".to_owned()
            }
            Self::UnknownRoles { application } => {
                format!("the roles of {application} are not loaded")
            }
        }
    }
}

/// The verdict when nothing depends on the request or is unknown.
fn sure_verdict<'a>(
    list: &PermissionList,
    sure: Option<GrantPath>,
    paths: &[GrantPath],
) -> ListVerdict<'a> {
    if list.entries.is_empty() {
        return ListVerdict::Empty;
    }
    let Some(path) = sure else {
        let granted_to = list.entries.iter().map(|entry| entry.grantee).collect();
        return ListVerdict::Denied { granted_to };
    };
    if path.level >= list.enough {
        return ListVerdict::Granted(path);
    }

    let mut change_granted_to = Vec::new();
    for entry in &list.entries {
        // An entry that reaches the subject and is capped is told as a near miss instead.
        let reaches_subject = paths.iter().any(|path| path.entry.grantee == entry.grantee);
        if entry.permission.level() == Level::Change && !reaches_subject {
            change_granted_to.push(entry.grantee);
        }
    }
    ListVerdict::OnlyView {
        path,
        is_only_grant: paths
            .iter()
            .all(|other| other.entry.grantee == path.entry.grantee),
        change_granted_to,
    }
}

fn dependency<'a>(
    context: &SubjectContext,
    list: &PermissionList<'a>,
    path: GrantPath,
) -> Dependency<'a> {
    let Some(route) = path.route else {
        return match list.owner.application {
            Some(application) => Dependency::UnknownRoles { application },
            None => Dependency::UnknownNamedInRequest,
        };
    };
    // A gate that has enough sets no limit on the gates behind it.
    let allows = if path.level >= list.enough {
        Level::Change
    } else {
        path.level
    };
    match RequestCondition::new(context.form(), route.holder, allows) {
        Some(condition) if path.held == Certainty::OnSomeRequests => Dependency::Request(condition),
        Some(_) => Dependency::UnknownNamedInRequest,
        None => Dependency::UnknownMembers(route.holder),
    }
}

/// Whether a computed group that decides, or could have given more, mixes its operators without
/// parentheses.
fn rests_on_precedence(model: &Model, list: &PermissionList, sure: Option<GrantPath>) -> bool {
    let sure_level = sure.map_or(Level::None, |path| path.level);
    let mut waiting = Vec::new();
    if let Some(route) = sure.and_then(|path| path.route) {
        waiting.push(route.holder);
    }
    for entry in &list.entries {
        if entry.permission.level().min(list.enough) > sure_level {
            for route in routes(model, entry.grantee, list.owner) {
                waiting.push(route.holder);
            }
        }
    }

    let mut seen = Set::default();
    while let Some(id) = waiting.pop() {
        if seen.insert(id)
            && let Some(group) = model.groups.get(id)
            && let Membership::Computed { expression, .. } = &group.membership
        {
            if expression.mixes_operators() {
                return true;
            }
            waiting.extend(expression.groups());
        }
    }
    false
}

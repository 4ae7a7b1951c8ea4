//! The one sentence that an explanation starts with.

use super::{Check, Explainer, Explanation, GateName};
use crate::access::context::Names;
use crate::access::reasons::RequestCondition;
use crate::access::{Answer, Cell, Certainty, Operation};
use crate::model::{Field, FieldKind, GridRow, Level};
use crate::support::text;

/// The causes of the checks that keep the subject from surely having `level`, as surely as `certainty`.
pub(super) fn causes(checks: &[Check], level: Level, certainty: Certainty) -> String {
    let mut causes = Vec::new();
    for check in checks
        .iter()
        .filter(|check| check.allowed().reaches(level) == certainty)
    {
        text::push_new(&mut causes, check.cause.as_str());
    }
    match causes[..] {
        [first, _, ..] if certainty == Certainty::Never && level == Level::View => {
            let others = causes.len() - 1;
            format!(
                "{first} ({} also {})",
                text::count(others, "other gate"),
                text::agree(others, "blocks", "block")
            )
        }
        _ => causes.join(", and "),
    }
}

/// On which requests `level` holds: `on requests that maria submitted (through Submitter)`.
fn occasions(names: Names, checks: &[Check], level: Level) -> String {
    let conditional = checks
        .iter()
        .filter(|check| check.allowed().reaches(level) == Certainty::OnSomeRequests);
    let mut gates: Vec<Vec<&RequestCondition>> = conditional
        .map(|check| {
            check
                .conditions
                .iter()
                .filter(|it| it.level >= level)
                .collect()
        })
        .collect();
    if gates.iter().any(Vec::is_empty) {
        return format!(
            "on some requests: {}",
            causes(checks, level, Certainty::OnSomeRequests)
        );
    }
    // A gate says nothing new if every way through a narrower gate gets through it as well.
    gates.sort_by_key(Vec::len);
    let implies = |narrow: &[&RequestCondition], wide: &[&RequestCondition]| {
        narrow
            .iter()
            .all(|a| wide.iter().any(|b| a.is_on_same_requests(b)))
    };
    let needed = gates
        .iter()
        .enumerate()
        .filter(|&(at, gate)| !gates[..at].iter().any(|narrower| implies(narrower, gate)));
    let (mut groups, mut clauses) = (Vec::new(), Vec::new());
    for (_, ways) in needed {
        let mut which = Vec::new();
        for way in ways {
            text::push_new(&mut groups, names.group(way.group));
            text::push_new(&mut which, way.which(names));
        }
        clauses.push(format!(
            "on {} {}",
            ways[0].requests(),
            text::join(which, "or")
        ));
    }
    let noun = text::agree(groups.len(), "group", "groups");
    format!(
        "{}, through the row-level {noun} {}",
        clauses.join(", and then only "),
        text::join(groups, "and")
    )
}

fn cause_of(checks: &[Check], gate: GateName) -> &str {
    checks
        .iter()
        .find(|check| check.gate == gate)
        .map_or("", |check| &check.cause)
}

impl<'a> Explainer<'_, 'a> {
    /// "`who` can `deed`", or why not, for a question with no middle level.
    pub(super) fn verdict_summary(
        self,
        deed: &str,
        explanation: &Explanation,
        granting: GateName,
    ) -> String {
        let (who, checks) = (self.who(), &explanation.checks);
        let certainty = explanation.answer.reaches(Level::View);
        let why = causes(checks, Level::View, certainty);
        match certainty {
            Certainty::Always => format!("{who} can {deed}: {}.", cause_of(checks, granting)),
            Certainty::OnSomeRequests => {
                format!(
                    "{who} can {deed} only {}.",
                    occasions(self.context().names(), checks, Level::View)
                )
            }
            Certainty::Unknown => format!("Whether {who} can {deed} is unknown: {why}."),
            Certainty::Never => format!("{who} cannot {deed}: {why}."),
        }
    }

    pub(super) fn field_summary(self, field: &Field, explanation: &Explanation) -> String {
        let (who, name, checks) = (self.who(), field.describe(), &explanation.checks);
        if self.access.context.operation == Operation::Submit {
            return self.verdict_summary(
                &format!("set {name} on a new request"),
                explanation,
                GateName::Submit,
            );
        }
        let Answer { access, up_to, .. } = explanation.answer;
        if up_to == Level::None || !field.kind.holds_data() {
            return self.verdict_summary(&format!("see {name}"), explanation, GateName::Field);
        }
        let why = |level, certainty| causes(checks, level, certainty);
        let certainty = explanation.answer.reaches(up_to);
        let (can, doubt) = (
            if up_to == Level::Change {
                "change"
            } else {
                "view"
            },
            why(up_to, certainty),
        );
        match (access, certainty) {
            (Level::Change, _) => format!(
                "{who} can change {name}: {}.",
                cause_of(checks, GateName::Field)
            ),
            (Level::View, Certainty::Always) => {
                let read_only = checks.iter().find(|check| check.gate == GateName::ReadOnly);
                let why = match read_only.filter(|check| check.allowed().up_to < Level::Change) {
                    Some(check) => check.cause.clone(),
                    None => why(Level::Change, Certainty::Never),
                };
                format!("{who} can view but not change {name}: {why}.")
            }
            (Level::View, Certainty::Unknown) => {
                format!("{who} can view {name}; whether they can change it is unknown: {doubt}.")
            }
            (Level::View, _) => {
                format!(
                    "{who} can always view {name}, but change it only {}.",
                    occasions(self.context().names(), checks, up_to)
                )
            }
            (Level::None, Certainty::Unknown) => {
                format!("Whether {who} can {can} {name} is unknown: {doubt}.")
            }
            (Level::None, _) => {
                format!(
                    "{who} can {can} {name} only {}.",
                    occasions(self.context().names(), checks, up_to)
                )
            }
        }
    }

    pub(super) fn blank_summary(self, field: &'a Field) -> String {
        let mut contents = self.form().children(field.id, self.access.context.view);
        let inner = if field.kind == FieldKind::Table {
            "column"
        } else {
            "attachment"
        };
        let why = if contents.clone().next().is_none() {
            format!("it has no {inner}")
        } else if contents.all(|inner| self.permits(inner) == Certainty::Never) {
            format!("no {inner} in it is granted to {}", self.who())
        } else if field.kind == FieldKind::Table {
            "no permitted column has a readable source, so no row is shown".to_owned()
        } else {
            "its attachments are stored fields, and Request ID is not granted".to_owned()
        };
        format!(
            "{} sees {}, but it is blank: {why}.",
            self.who(),
            field.describe()
        )
    }

    pub(super) fn opening_summary(self, explanation: &Explanation) -> String {
        let unlisted = if self.cell(GridRow::Form) == Cell::Hidden {
            ", though it is kept out of lists"
        } else {
            ""
        };
        self.verdict_summary(
            &format!("open {}{unlisted}", self.form().name),
            explanation,
            GateName::Form,
        )
    }

    pub(super) fn submitting_summary(self, explanation: &Explanation) -> String {
        let (who, form) = (self.who(), &self.form().name);
        let certainty = explanation.answer.reaches(Level::Change);
        let (required, opening): (Vec<_>, Vec<_>) = (explanation.checks.iter())
            .filter(|check| check.allowed().reaches(Level::Change) == certainty)
            .partition(|check| check.gate == GateName::Submit);
        let names = text::join(required.iter().map(|check| &check.object), "and");
        let fields = format!(
            "the required {} {names}",
            text::agree(required.len(), "field", "fields")
        );
        match certainty {
            _ if !self.access.takes_requests() => {
                format!("Nobody can submit {form}: it stores no field.")
            }
            Certainty::Always => {
                format!(
                    "{who} can submit {form}: every required field has a default or can be set."
                )
            }
            _ if !opening.is_empty() => {
                self.verdict_summary(&format!("submit {form}"), explanation, GateName::Form)
            }
            Certainty::OnSomeRequests => {
                format!("{who} can submit {form} only if a row-level grant counts for {fields}.")
            }
            Certainty::Unknown => {
                format!("Whether {who} can submit {form} is unknown: it depends on {fields}.")
            }
            Certainty::Never => format!(
                "{who} cannot submit {form}: they cannot set {fields} (likely error 307 or 326), though a filter might fill {}.",
                text::agree(required.len(), "it", "them")
            ),
        }
    }
}

//! The summary that an explanation starts with.

use super::explanation::Explanation;
use crate::access::cell::Cell;
use crate::access::context::{Names, SubjectContext};
use crate::access::gates;
use crate::access::gates::check::{Check, causes};
use crate::access::gates::field::FieldGate;
use crate::access::gates::gate::{GateName, allowed_by};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::new_request;
use crate::access::reasons::RequestCondition;
use crate::access::scenario::Operation;
use crate::access::sets::{Answer, Certainty};
use crate::model::{ActiveLink, Field, FieldKind, Guide, Level};
use crate::support::{OrderedSet, text};

/// `name` is what the sentence calls the field.
pub(super) fn of_field(
    context: &SubjectContext,
    field: &Field,
    name: &str,
    explanation: &Explanation,
) -> String {
    let names = context.names();
    if context.form_context().operation == Operation::Submit {
        let deed = format!("set {name} on a new request");
        return yes_or_no(names, &deed, explanation, gates::submit::NAME);
    }
    if explanation.answer.up_to == Level::None || !field.kind.holds_data() {
        return yes_or_no(
            names,
            &format!("see {name}"),
            explanation,
            gates::field::NAME,
        );
    }

    let summary = view_or_change(names, name, explanation);
    match through_request_id(explanation) {
        Some(through) if context.membership().is_on_one_request() => {
            format!("{summary} They see this request {through}.")
        }
        _ => summary,
    }
}

/// The ways in which the subject passes Request ID, where there is more to say than Public.
fn through_request_id(explanation: &Explanation) -> Option<&str> {
    let mut checks = explanation.checks.iter();
    let check = checks.find(|check| check.gate == gates::request_id::NAME)?;
    check.through.as_deref()
}

/// The summary for a field that holds data, and that the subject can at least view on some request.
fn view_or_change(names: Names, field: &str, explanation: &Explanation) -> String {
    let who = names.who();
    let checks = &explanation.checks;
    let Answer { access, up_to, .. } = explanation.answer;
    let verb = if up_to == Level::Change {
        "change"
    } else {
        "view"
    };

    match (access, explanation.answer.reaches(up_to)) {
        (Level::Change, _) => format!(
            "{who} can change {field}: {}.",
            cause_of(checks, gates::field::NAME)
        ),
        (Level::View, Certainty::Always) => {
            format!(
                "{who} can view but not change {field}: {}.",
                why_view_only(checks)
            )
        }
        (Level::View, Certainty::Unknown) => {
            let why = causes(checks, up_to, Certainty::Unknown);
            format!("{who} can view {field}; whether they can change it is unknown: {why}.")
        }
        (Level::View, _) => {
            let requests = on_which_requests(names, checks, up_to);
            format!("{who} can always view {field}, but change it only {requests}.")
        }
        (Level::None, Certainty::Unknown) => {
            let why = causes(checks, up_to, Certainty::Unknown);
            format!("Whether {who} can {verb} {field} is unknown: {why}.")
        }
        (Level::None, _) => {
            let requests = on_which_requests(names, checks, up_to);
            format!("{who} can {verb} {field} only {requests}.")
        }
    }
}

/// If nobody can write to a field, it does not help to hear about grants and licences as well.
fn why_view_only(checks: &[Check]) -> String {
    for check in checks {
        if check.gate == gates::read_only::NAME && check.allowed().up_to < Level::Change {
            return check.cause.clone();
        }
    }
    causes(checks, Level::Change, Certainty::Never)
}

pub(super) fn of_field_not_stored(field: &Field) -> String {
    format!(
        "{} is not stored, so a new request takes no value for it.",
        field.name
    )
}

/// The summary for a table or pool that the subject sees with nothing in it.
pub(super) fn of_blank(context: &SubjectContext, container: &Field) -> String {
    let who = context.names().who();
    let form_context = context.form_context();
    let is_table = container.kind == FieldKind::Table;
    let content = if is_table { "column" } else { "attachment" };

    let mut is_empty = true;
    let mut some_permitted = false;
    for field in context.form().children(container.id, form_context.view) {
        let permitted = allowed_by(form_context, &FieldGate { field }).view;
        is_empty = false;
        some_permitted |= permitted.of(ONLY_SUBJECT) > Certainty::Never;
    }

    let why = if is_empty {
        format!("it has no {content}")
    } else if !some_permitted {
        format!("no {content} in it is granted to {who}")
    } else if is_table {
        "no permitted column has a readable source, so no row is shown".to_owned()
    } else {
        "its attachments are stored fields, and Request ID is not granted".to_owned()
    };
    format!(
        "{who} sees {}, but it is blank: {why}.",
        container.describe()
    )
}

pub(super) fn of_opening(
    context: &SubjectContext,
    cell: Cell,
    explanation: &Explanation,
) -> String {
    let mut deed = format!("open {}", context.form().name);
    if cell == Cell::Hidden {
        deed += ", though it is kept out of lists";
    }
    yes_or_no(context.names(), &deed, explanation, gates::form::NAME)
}

/// Whether the subject sees the chosen request, or the form's requests if none is chosen.
pub(super) fn of_request(context: &SubjectContext, explanation: &Explanation) -> String {
    let form = &context.form().name;
    if !new_request::takes_requests(context.form()) {
        return format!("Nobody can see a request of {form}: it stores no field.");
    }
    let deed = match context.membership().request() {
        Some(request) => format!("see request {} of {form}", request.id),
        None => format!("see the requests of {form}"),
    };
    let names = context.names();
    if explanation.answer.access == Level::View
        && let Some(through) = through_request_id(explanation)
    {
        return format!(
            "{} can {deed}: Request ID is granted to them {through}.",
            names.who()
        );
    }
    yes_or_no(names, &deed, explanation, gates::request_id::NAME)
}

pub(super) fn of_submitting(context: &SubjectContext, explanation: &Explanation) -> String {
    let who = context.names().who();
    let form = &context.form().name;
    if !new_request::takes_requests(context.form()) {
        return format!("Nobody can submit {form}: it stores no field.");
    }

    let certainty = explanation.answer.reaches(Level::Change);
    let mut deciding_fields = Vec::new();
    for check in &explanation.checks {
        if certainty == Certainty::Always || check.allowed().reaches(Level::Change) != certainty {
            continue;
        }
        if check.gate != gates::submit::NAME {
            // Opening the form is the trouble, so its required fields are beside the point.
            let deed = format!("submit {form}");
            return yes_or_no(context.names(), &deed, explanation, gates::form::NAME);
        }
        deciding_fields.push(&check.object);
    }

    let count = deciding_fields.len();
    let noun = text::agree(count, "field", "fields");
    let fields = format!("the required {noun} {}", text::join(deciding_fields, "and"));
    match certainty {
        Certainty::Always => {
            format!("{who} can submit {form}: every required field has a default or can be set.")
        }
        Certainty::OnSomeRequests => {
            format!("{who} can submit {form} only if a row-level grant counts for {fields}.")
        }
        Certainty::Unknown => {
            format!("Whether {who} can submit {form} is unknown: it depends on {fields}.")
        }
        Certainty::Never => {
            let them = text::agree(count, "it", "them");
            format!(
                "{who} cannot submit {form}: they cannot set {fields} (likely error 307 or 326), \
                 though a filter might fill {them}."
            )
        }
    }
}

pub(super) fn of_link(
    context: &SubjectContext,
    link: &ActiveLink,
    explanation: &Explanation,
) -> String {
    let deed = format!("run {}", link.name);
    let summary = yes_or_no(context.names(), &deed, explanation, gates::link::NAME);

    let assignments = explanation.assignments.iter();
    let stopped = assignments
        .filter(|assignment| assignment.arrives == Certainty::Never)
        .count();
    if stopped == 0 || explanation.answer.up_to == Level::None {
        return summary;
    }
    let start = summary.strip_suffix('.').unwrap_or(&summary);
    let values = text::count(stopped, "Set Fields value");
    format!(
        "{start}, but {values} {} not arrive.",
        text::agree(stopped, "does", "do")
    )
}

pub(super) fn of_guide(
    context: &SubjectContext,
    guide: &Guide,
    explanation: &Explanation,
) -> String {
    let deed = format!("call {}", guide.name);
    yes_or_no(context.names(), &deed, explanation, gates::guide::NAME)
}

/// Says that the subject can do `deed`, or why not. A yes is credited to the gate named `granting`.
fn yes_or_no(names: Names, deed: &str, explanation: &Explanation, granting: GateName) -> String {
    let who = names.who();
    let checks = &explanation.checks;
    match explanation.answer.reaches(Level::View) {
        Certainty::Always => format!("{who} can {deed}: {}.", cause_of(checks, granting)),
        Certainty::OnSomeRequests => {
            let requests = on_which_requests(names, checks, Level::View);
            format!("{who} can {deed} only {requests}.")
        }
        Certainty::Unknown => {
            let why = causes(checks, Level::View, Certainty::Unknown);
            format!("Whether {who} can {deed} is unknown: {why}.")
        }
        Certainty::Never => {
            let why = causes(checks, Level::View, Certainty::Never);
            format!("{who} cannot {deed}: {why}.")
        }
    }
}

fn cause_of(checks: &[Check], gate: GateName) -> &str {
    match checks.iter().find(|check| check.gate == gate) {
        Some(check) => &check.cause,
        None => "",
    }
}

/// The conditions of which a request must meet any one to get through a gate.
type Alternatives<'c> = Vec<&'c RequestCondition>;

/// For example `on requests that maria submitted, through the row-level group Submitter`.
fn on_which_requests(names: Names, checks: &[Check], level: Level) -> String {
    let mut gates: Vec<Alternatives> = Vec::new();
    for check in checks {
        if check.allowed().reaches(level) == Certainty::OnSomeRequests {
            let conditions = check.conditions.iter();
            gates.push(
                conditions
                    .filter(|condition| condition.level >= level)
                    .collect(),
            );
        }
    }
    if gates.iter().any(Vec::is_empty) {
        let why = causes(checks, level, Certainty::OnSomeRequests);
        return format!("on some requests: {why}");
    }

    gates.sort_by_key(Vec::len);
    let mut groups = OrderedSet::default();
    let mut clauses = Vec::new();
    for (position, gate) in gates.iter().enumerate() {
        // A gate adds nothing if every request that passes a narrower gate passes it as well.
        if gates[..position]
            .iter()
            .any(|narrower| implies(narrower, gate))
        {
            continue;
        }
        let mut which = OrderedSet::default();
        for condition in gate {
            groups.insert(names.group(condition.group));
            which.insert(condition.which(names));
        }
        clauses.push(format!(
            "on {} {}",
            gate[0].requests(),
            text::join(which, "or")
        ));
    }

    let requests = clauses.join(", and then only ");
    let noun = text::agree(groups.len(), "group", "groups");
    format!(
        "{requests}, through the row-level {noun} {}",
        text::join(groups, "and")
    )
}

fn implies(narrow: &Alternatives, wide: &Alternatives) -> bool {
    narrow.iter().all(|condition| {
        wide.iter()
            .any(|other| condition.is_on_same_requests(other))
    })
}

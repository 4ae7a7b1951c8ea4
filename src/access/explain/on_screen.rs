//! The screen answer that comes with every explanation, and the sentence that gives it.

use super::limits;
use crate::access::appearance::Presence;
use crate::access::cell::Cell;
use crate::access::context::SubjectContext;
use crate::access::form_access::FormAccess;
use crate::access::gates::check::Check;
use crate::access::gates::{display, screen_order};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::scenario::{Operation, Perspective};
use crate::access::sets::Answer;
use crate::model::{Field, FieldKind, GridRow, Level};
use crate::support::OrderedSet;

/// What is left of a permission answer on the screen.
#[derive(Clone, Debug)]
pub(crate) struct OnScreen {
    pub(crate) answer: Answer,
    /// The gates that the screen adds.
    pub(crate) checks: Vec<Check>,
    /// The sentence that gives the answer.
    pub(crate) summary: String,
    /// How the screen gives less than the permissions, and why, if it is known to.
    pub(crate) shortfall: Option<String>,
    /// What the answer could not consider.
    pub(crate) limits: Vec<String>,
}

impl OnScreen {
    /// For something to which the screen adds no gate.
    pub(super) fn unchanged(permitted: Answer) -> Self {
        Self {
            answer: permitted,
            checks: Vec::new(),
            summary: String::new(),
            shortfall: None,
            limits: Vec::new(),
        }
    }

    fn with_checks(permitted: Answer, checks: Vec<Check>) -> Self {
        let mut on_screen = Self::unchanged(permitted);
        for check in &checks {
            on_screen.answer = on_screen.answer.lowest(check.allowed());
        }
        on_screen.checks = checks;
        on_screen
    }

    pub(super) fn of_field<'a>(
        access: &FormAccess<'a>,
        field: &'a Field,
        permitted: Answer,
    ) -> Self {
        let context = access.subject_context();
        let checks = Check::of_each(&context, &screen_order::of_field(access.screen(), field));
        let mut on_screen = Self::with_checks(permitted, checks);
        on_screen.limits = limits::of_field(access.screen(), field.id);
        if access.form().record_definition {
            return on_screen;
        }

        let place = place(&context);
        // A button holds no data, but being disabled takes its use away.
        let is_usable_button = field.kind == FieldKind::Button && permitted.up_to > Level::None;
        if on_screen
            .checks
            .iter()
            .any(|check| takes_away(check, permitted))
        {
            let presence = access.appearance(field).of(ONLY_SUBJECT).presence;
            let outcome = on_screen.outcome(&context, field, permitted, presence);
            on_screen.shortfall = Some(format!(
                "{place}, {outcome}: {}.",
                on_screen.causes(permitted)
            ));
        } else if is_usable_button
            && let Some(display) = on_screen
                .checks
                .iter()
                .find(|check| check.allowed().access < Level::Change)
        {
            let verb = if display.allowed().up_to == Level::Change {
                "may not be able to"
            } else {
                "cannot"
            };
            let who = context.names().who();
            on_screen.shortfall = Some(format!(
                "{place}, {who} {verb} press {}: {}.",
                labelled(&context, field),
                display.cause
            ));
        } else if is_blank(access, field, Perspective::Screen)
            && !is_blank(access, field, Perspective::Permissions)
        {
            let who = context.names().who();
            on_screen.shortfall = Some(format!(
                "{place}, {who} finds {} blank: all that is granted in it is hidden.",
                field.describe()
            ));
        }
        on_screen
    }

    pub(super) fn of_submitting(access: &FormAccess, permitted: Answer) -> Self {
        let context = access.subject_context();
        let mut checks = Check::of_each(&context, &screen_order::to_submit(access.screen()));
        // The permission gates list every required field already.
        checks
            .retain(|check| check.gate != display::NAME || check.allowed().access < Level::Change);
        let mut on_screen = Self::with_checks(permitted, checks);
        on_screen.limits = limits::of_form(access.screen());
        if on_screen.answer != permitted && !access.form().record_definition {
            let verb = if on_screen.answer.up_to == Level::None {
                "cannot"
            } else {
                "may not be able to"
            };
            on_screen.shortfall = Some(format!(
                "{}, {} {verb} submit {}, though permissions allow it: {}.",
                place(&context),
                context.names().who(),
                context.form().name,
                on_screen.causes(permitted),
            ));
        }
        on_screen
    }

    /// What the subject is left with, as a clause. It is less than they are `permitted`.
    fn outcome(
        &self,
        context: &SubjectContext,
        field: &Field,
        permitted: Answer,
        presence: Presence,
    ) -> String {
        let who = context.names().who();
        let name = labelled(context, field);
        if context.form_context().operation == Operation::Submit {
            return match self.answer.up_to {
                Level::Change => format!("{who} may not be able to set {name} on a new request"),
                _ => format!("{who} cannot set {name} on a new request"),
            };
        }
        if self.answer.up_to == Level::None && context.membership().request().is_some() {
            return format!("{who} does not see {name} on this request");
        }
        if self.answer.up_to == Level::None {
            return format!("{who} never sees {name}");
        }

        let can_never_change = self.answer.up_to < permitted.up_to;
        let ending = if can_never_change {
            ", and cannot change it"
        } else {
            ""
        };
        if presence == Presence::Later {
            format!("{who} finds {name} hidden at first{ending}")
        } else if self
            .checks
            .iter()
            .any(|check| check.allowed().access == Level::None)
        {
            format!("{who} may not see {name}{ending}")
        } else if can_never_change {
            format!("{who} cannot change {name}")
        } else {
            format!("{who} may find {name} locked")
        }
    }

    /// Words the answer, given the permission answer and its summary.
    pub(super) fn summarize(&mut self, context: &SubjectContext, permitted: Answer, summary: &str) {
        if context.form().record_definition && permitted.up_to > Level::None {
            self.summary = format!(
                "On the screen, what {} gets is unknown. {}",
                context.names().who(),
                led_by("By permissions", summary)
            );
            return;
        }

        let depends_on_request =
            self.answer.up_to > Level::None && permitted.access < permitted.up_to;
        self.summary = match &self.shortfall {
            None => led_by(&place(context), summary),
            Some(shortfall) if depends_on_request => {
                format!("{shortfall} {}", led_by("By permissions", summary))
            }
            Some(shortfall) => shortfall.clone(),
        };
    }

    /// The causes of those gates that take something away. Where one leaves nothing at all, the
    /// others are beside the point.
    fn causes(&self, permitted: Answer) -> String {
        let mut causes = OrderedSet::default();
        for check in &self.checks {
            let is_beside_the_point =
                self.answer.up_to == Level::None && check.allowed().up_to > Level::None;
            if takes_away(check, permitted) && !is_beside_the_point {
                causes.insert(check.cause.as_str());
            }
        }
        Vec::from_iter(causes).join("; ")
    }
}

/// A field that is granted on some requests only can be hidden on some of those. The two levels then
/// stay as they are, though the subject gets less.
fn takes_away(check: &Check, permitted: Answer) -> bool {
    let allowed = check.allowed();
    permitted.lowest(allowed) != permitted
        || (check.gate == display::NAME && allowed.access < permitted.up_to)
}

fn is_blank(access: &FormAccess, field: &Field, perspective: Perspective) -> bool {
    let cells = access
        .seen_from(perspective)
        .cells(GridRow::Field(field.id));
    cells.of(ONLY_SUBJECT) == Cell::Blank
}

/// The field with the label that the user sees, as in `Search Box ("Find")`.
pub(super) fn labelled(context: &SubjectContext, field: &Field) -> String {
    match field.label_on(context.form_context().view) {
        Some(label) if *label != field.name && field.kind != FieldKind::Trim => {
            format!("{} (\"{label}\")", field.describe())
        }
        _ => field.describe(),
    }
}

/// A screen answer is about one view, so it names that where there are others.
pub(super) fn place(context: &SubjectContext) -> String {
    let views = &context.form().views;
    match views.get(context.form_context().view.0) {
        Some(view) if views.len() > 1 => format!("On the screen ({view})"),
        _ => "On the screen".to_owned(),
    }
}

/// Puts `lead`, such as `By API`, before a summary. One that starts with a name keeps its case.
pub(super) fn led_by(lead: &str, summary: &str) -> String {
    for (word, in_lower_case) in [
        ("Whether ", "whether "),
        ("Nobody ", "nobody "),
        ("As far ", "as far "),
        ("On the screen", "on the screen"),
    ] {
        if let Some(rest) = summary.strip_prefix(word) {
            return format!("{lead}, {in_lower_case}{rest}");
        }
    }
    format!("{lead}, {summary}")
}

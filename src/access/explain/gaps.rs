//! Which of a model's gaps an explanation rests on.

use super::explanation::{Explained, Explanation};
use super::on_screen::led_by;
use crate::access::context::SubjectContext;
use crate::access::reasons::Assumption;
use crate::model::{Gap, GapTopic, Level};
use crate::support::{OrderedSet, text};

/// Adds the gaps that could change `explanation` to its assumptions, and makes its summaries say
/// that they are not certain. Its answer must still be that of the permissions.
pub(super) fn add_to(explanation: &mut Explanation, context: &SubjectContext) {
    let mut of_permissions = OrderedSet::default();
    let mut of_screen = OrderedSet::default();
    for gap in context.model().gaps.iter() {
        if !gap.scope.has_form(&context.form().name) || !bears_on(gap, explanation, context) {
            continue;
        }
        explanation.other_assumptions.push(Assumption::of_gap(gap));

        of_screen.insert(gap.topic);
        let is_about_workflow =
            matches!(explanation.topic, Explained::Link(_) | Explained::Guide(_));
        if gap.topic != GapTopic::UnreadWorkflow || is_about_workflow {
            of_permissions.insert(gap.topic);
        }
    }
    qualify(&mut explanation.summary, &of_permissions);
    qualify(&mut explanation.on_screen.summary, &of_screen);
}

fn qualify(summary: &mut String, lacking: &OrderedSet<GapTopic>) {
    if !lacking.is_empty() {
        let lead = format!("As far as is known without {}", text::join(lacking, "or"));
        *summary = led_by(&lead, summary);
    }
}

fn bears_on(gap: &Gap, explanation: &Explanation, context: &SubjectContext) -> bool {
    match gap.topic {
        GapTopic::UnreadWorkflow => match &explanation.topic {
            // What is not known of a link or a guide may be who can run it.
            Explained::Link(name) | Explained::Guide(name) => gap.scope.has_workflow(name),
            // Workflow can only take away what the permissions give.
            Explained::Form | Explained::Field(..) => explanation.answer.up_to > Level::None,
        },
        _ => context.subject().is_enabled(),
    }
}

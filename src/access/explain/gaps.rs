//! How an explanation tells of the gaps that it rests on.

use super::explanation::{Explained, Explanation};
use super::gap_bearing::GapBearing;
use super::on_screen::led_by;
use crate::access::context::SubjectContext;
use crate::access::new_request::takes_requests;
use crate::access::reasons::Assumption;
use crate::access::scenario::Operation;
use crate::model::{Gap, GapTopic};
use crate::support::{OrderedSet, text};

/// Adds the gaps that could change `explanation` to its assumptions, and makes its summaries say
/// that they are not certain. Its answer must still be that of the permissions.
pub(super) fn add_to(explanation: &mut Explanation, context: &SubjectContext) {
    // No grant lets anybody submit a form that stores nothing.
    let is_submitting = matches!(explanation.topic, Explained::Form)
        && context.form_context().operation == Operation::Submit;
    if is_submitting && !takes_requests(context.form()) {
        return;
    }

    let bearing = GapBearing::new(context, explanation);
    let recorded = context.model().gaps.iter();
    let mut gaps: Vec<&Gap> = recorded.filter(|gap| bearing.rests_on(gap)).collect();
    let undescribed = bearing.undescribed();
    gaps.extend(&undescribed);

    let mut of_permissions = OrderedSet::default();
    let mut of_screen = OrderedSet::default();
    for gap in gaps {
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

//! The errors from workflow that bear on one question.

use crate::access::context::SubjectContext;
use crate::access::screen::effect::Effect;
use crate::access::screen::form_links::ActionKind;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::refusal;
use crate::access::screen::refusal_words::{
    ExplainedRefusal, RefusalKind, Refused, explain_refusals,
};
use crate::model::{ActiveLink, Field, Level};
use crate::support::{OrderedSet, text};

const MOST_NAMED: usize = 2;

/// Those of using the field, of opening its form if they are certain, and of saving it.
pub(super) fn of_field<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
    field: &Field,
) -> Vec<ExplainedRefusal> {
    let mut refusals = of_action(context, screen, |link| fires_from(link, field));

    let mut at_opening = of_opening(context, screen);
    at_opening.retain(|refusal| refusal.is_certain);
    refusals.extend(at_opening);

    if context.form().stores(field) {
        refusals.extend(of_save(context, screen));
    }
    refusals
}

pub(super) fn of_form<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
) -> Vec<ExplainedRefusal> {
    let mut refusals = of_opening(context, screen);
    refusals.extend(of_save(context, screen));
    refusals
}

/// Those that the links raise which `counts` picks, once the form is open.
pub(super) fn of_action<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
    counts: impl Fn(&ActiveLink) -> bool,
) -> Vec<ExplainedRefusal> {
    let effect = screen.workflow.later(ActionKind::RaisesError, counts);
    of_links(context, screen, effect, Refused::Action)
}

/// Whether something that the user does to `field` fires `link`.
pub(super) fn fires_from(link: &ActiveLink, field: &Field) -> bool {
    let mut triggers = link.execution.triggers.iter();
    link.fields.contains(&field.id) && triggers.any(|trigger| trigger.is_on_a_field())
}

fn of_opening<'a>(context: &SubjectContext<'a>, screen: &FormScreen<'a>) -> Vec<ExplainedRefusal> {
    let effect = screen.workflow.at_opening(ActionKind::RaisesError);
    of_links(context, screen, effect, Refused::Opening)
}

fn of_save<'a>(context: &SubjectContext<'a>, screen: &FormScreen<'a>) -> Vec<ExplainedRefusal> {
    let conditions = &screen.workflow.conditions;
    explain_refusals(
        conditions,
        context.names(),
        screen.save_refusals(),
        Refused::Save,
    )
}

fn of_links<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
    effect: Effect<'a>,
    refuses: Refused,
) -> Vec<ExplainedRefusal> {
    let conditions = &screen.workflow.conditions;
    explain_refusals(
        conditions,
        context.names(),
        &refusal::of_links(effect),
        refuses,
    )
}

/// The sentences that a summary owes to `refusals`. A save matters only if the subject has Change `up_to`.
pub(super) fn warnings(refusals: &[ExplainedRefusal], up_to: Level) -> Vec<String> {
    let mut warnings = Vec::new();
    for refuses in [Refused::Opening, Refused::Action] {
        let mut certain = refusals.iter().filter(|refusal| refusal.is_certain);
        if let Some(refusal) = certain.find(|refusal| refusal.refuses == refuses) {
            let lead = match refuses {
                Refused::Opening => "as the form opens, which can stop it from opening, ",
                _ => "",
            };
            warnings.push(sentence(&format!("{lead}{}", refusal.with_text())));
        }
    }

    let mut personal = OrderedSet::default();
    for refusal in refusals {
        if refusal.refuses == Refused::Save && refusal.depends_on_user {
            personal.insert(format!("{} (error {})", refusal.name, refusal.error.number));
        }
    }
    if up_to == Level::Change && !personal.is_empty() {
        let names = text::some_of(&personal, personal.len(), MOST_NAMED);
        warnings.push(format!(
            "For this user, a save can still be refused by {names}."
        ));
    }
    warnings
}

/// A filter that surely refuses a save on the screen does so for any other client.
pub(super) fn warning_for_api(refusals: &[ExplainedRefusal]) -> Option<String> {
    let mut certain = refusals.iter().filter(|refusal| refusal.is_certain);
    let refusal = certain.find(|refusal| refusal.kind == RefusalKind::Filter)?;
    Some(sentence(&format!(
        "filters bind an API client too: on a save, {}",
        refusal.with_text()
    )))
}

fn sentence(clause: &str) -> String {
    let full_stop = if clause.ends_with('"') { "" } else { "." };
    text::capitalize(clause) + full_stop
}

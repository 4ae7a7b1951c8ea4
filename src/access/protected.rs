//! Everything on a form that has gates, so that one piece of code can compare any of it.

use super::context::{FormContext, Siblings};
use super::gates::gate::{Gates, lowest};
use super::gates::order;
use super::gates::workflow_order;
use super::new_request;
use super::scenario::Operation;
use super::sets::Answers;
use crate::model::{ActiveLink, Field, Guide, Level};

/// Something on a form that a subject can have access to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Protected<'a> {
    /// Opening the form or, for a new request, submitting it.
    Form,
    Field(&'a Field),
    /// A field as an API client gets it, whatever its containers.
    FieldByApi(&'a Field),
    Link(&'a ActiveLink),
    Guide(&'a Guide),
}

/// Gates that a subject must all pass, and what they allow together.
pub(super) struct WayIn<'a> {
    pub(super) gates: Gates<'a>,
    pub(super) answers: Answers,
    /// The field whose gates are among them, if there is one.
    pub(super) field: Option<&'a Field>,
    /// The fields that have the same shared gates. Without a field, those are the gates to opening.
    pub(super) siblings: Option<Siblings>,
}

impl<'a> Protected<'a> {
    /// Everybody's access. For a question of yes or no, yes is View.
    pub(super) fn answers(self, context: &FormContext<'a>) -> Answers {
        let yes = match self {
            Self::Field(field) => return order::answers(context, field),
            Self::FieldByApi(field) => {
                return order::answers_without_containers(context, field);
            }
            Self::Form if context.operation == Operation::Submit => {
                new_request::can_submit(context)
            }
            Self::Form => lowest(context, &order::to_open()).view,
            Self::Link(link) => lowest(context, &workflow_order::of_link(link)).view,
            Self::Guide(guide) => lowest(context, &workflow_order::of_guide(guide)).view,
        };
        Answers::granted(Level::View, &yes)
    }

    /// The ways in, of which any one will do. Only a link on several fields has more than one.
    /// `answers` are what [`Self::answers`] gave.
    pub(super) fn ways_in(self, context: &FormContext<'a>, answers: &Answers) -> Vec<WayIn<'a>> {
        let (gates, field) = match self {
            Self::Link(link) if !link.fields.is_empty() => return attached_link(context, link),
            Self::Link(link) => (workflow_order::of_link(link), None),
            Self::Guide(guide) => (workflow_order::of_guide(guide), None),
            Self::Field(field) => (order::of_field(context, field), Some(field)),
            Self::FieldByApi(field) => (order::without_containers(context, field), Some(field)),
            Self::Form => match context.operation {
                Operation::Existing => (order::to_open(), None),
                Operation::Submit => (order::to_submit(context.form()), None),
            },
        };
        let siblings = match self {
            Self::Field(field) => Some(context.siblings_of(field)),
            Self::FieldByApi(field) => Some(context.siblings_without_containers(field)),
            Self::Form | Self::Link(_) | Self::Guide(_) => None,
        };
        vec![WayIn {
            gates,
            answers: answers.clone(),
            field,
            siblings,
        }]
    }
}

/// A way in for each field that `link` is attached to, with that field's gates spelled out.
fn attached_link<'a>(context: &FormContext<'a>, link: &'a ActiveLink) -> Vec<WayIn<'a>> {
    let mut ways = Vec::new();
    for &id in &link.fields {
        let mut gates = workflow_order::of_link_itself(link);
        let field = context.form().field(id);
        let sees_field = match field {
            Some(field) => order::answers(context, field),
            None => context.unknown(Level::View),
        };
        let runs = lowest(context, &gates).view.and(&sees_field.view);
        if let Some(field) = field {
            gates.extend(order::of_field(context, field));
        }
        let answers = Answers::granted(Level::View, &runs);
        ways.push(WayIn {
            gates,
            answers,
            field,
            siblings: field.map(|field| context.siblings_of(field)),
        });
    }
    ways
}

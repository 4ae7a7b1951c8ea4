//! An active link that is attached to a field or button runs only for the users who see it. If it
//! is attached to several, any one of them will do (assumed).

use super::check::{Check, causes};
use super::gate::{Gate, GateName};
use super::order;
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{Assumption, GateWording};
use crate::access::sets::{Answers, Certainty, SubjectBounds};
use crate::model::{ActiveLink, Field, FieldId, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "attached-field",
    label: "Attached to",
};

/// Only a link that is attached to at least one field has this gate.
pub(crate) struct AttachedFieldGate<'a> {
    pub(crate) link: &'a ActiveLink,
}

impl<'a> Gate<'a> for AttachedFieldGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        Some(Answers::open_to(&seeing_any(context, self.link)))
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        let mut names = Vec::new();
        for &id in &self.link.fields {
            match context.form().field(id) {
                Some(field) => names.push(field.name.to_string()),
                None => names.push(format!("field {id}")),
            }
        }
        names.join(", ").into()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        AttachedFieldReason::find(context, self.link).wording(context.names())
    }
}

fn seeing_any(context: &FormContext, link: &ActiveLink) -> SubjectBounds {
    let mut seeing = SubjectBounds::NOBODY;
    for &id in &link.fields {
        let answers = match context.form().field(id) {
            Some(field) => order::answers(context, field),
            None => context.unknown(Level::View),
        };
        seeing = seeing.or(&answers.view);
    }
    seeing
}

struct AttachedFieldReason<'a> {
    fields: Vec<AttachedField<'a>>,
    /// The subject sees one of the fields less surely than another.
    rests_on_any_one: bool,
}

enum AttachedField<'a> {
    Seen(&'a Field),
    NotSurelySeen {
        field: &'a Field,
        certainty: Certainty,
        checks: Vec<Check>,
    },
    NotLoaded {
        form: &'a Name,
        id: FieldId,
    },
}

impl<'a> AttachedFieldReason<'a> {
    fn find(context: &SubjectContext<'a>, link: &ActiveLink) -> Self {
        let form = context.form();
        let form_context = context.form_context();
        let sees_any = seeing_any(form_context, link).of(ONLY_SUBJECT);

        let mut fields = Vec::new();
        let mut rests_on_any_one = false;
        for &id in &link.fields {
            let Some(field) = form.field(id) else {
                let form = &form.name;
                fields.push(AttachedField::NotLoaded { form, id });
                continue;
            };
            let certainty = order::answers(form_context, field).view.of(ONLY_SUBJECT);
            rests_on_any_one |= certainty < sees_any;
            if certainty == Certainty::Always {
                fields.push(AttachedField::Seen(field));
                continue;
            }
            let checks = if form_context.is_about(field) {
                Check::of_each(context, &order::of_field(form_context, field))
            } else {
                Vec::new()
            };
            fields.push(AttachedField::NotSurelySeen {
                field,
                certainty,
                checks,
            });
        }
        Self {
            fields,
            rests_on_any_one,
        }
    }

    fn wording(&self, names: Names) -> GateWording {
        let clauses: Vec<String> = self.fields.iter().map(|field| field.words(names)).collect();
        let detail = clauses.join("; ");
        let wording = GateWording::new(&detail).with_cause(format!("it is attached to {detail}"));
        if self.rests_on_any_one {
            wording.assuming(Assumption::AnyAttachedField)
        } else {
            wording
        }
    }
}

impl AttachedField<'_> {
    fn words(&self, names: Names) -> String {
        match self {
            Self::Seen(field) => format!("{}, which {} sees", field.describe(), names.who()),
            Self::NotSurelySeen {
                field,
                certainty,
                checks,
            } => {
                let why = causes(checks, Level::View, *certainty);
                format!("{}, but {why}", field.describe())
            }
            Self::NotLoaded { form, id } => format!("{form} as loaded has no field {id}"),
        }
    }
}

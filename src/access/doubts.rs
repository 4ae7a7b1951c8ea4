//! The doubts about forms and web services, for answers that are about more than one cell.

use super::reasons::Assumption;
use crate::model::{Field, Form, Model, Name};
use crate::support::{OrderedSet, text};

/// A report gives this many doubts in full, and counts the rest.
const MOST_LISTED: usize = 5;
const MOST_NAMED: usize = 3;

/// One reason why answers on a form or a web service may be wrong.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ObjectDoubt<'a> {
    object: &'a Name,
    text: &'a str,
}

impl<'a> ObjectDoubt<'a> {
    pub(crate) fn on_forms(forms: impl IntoIterator<Item = &'a Form>) -> Vec<Self> {
        let mut doubts = Vec::new();
        for form in forms {
            doubts.extend(Self::on_object(&form.name, &form.doubts));
        }
        doubts
    }

    /// Those on `forms`, and on the forms that their tables draw from.
    pub(crate) fn bearing_on(
        model: &'a Model,
        forms: impl IntoIterator<Item = &'a Form>,
    ) -> Vec<Self> {
        let mut names = OrderedSet::default();
        for form in forms {
            names.insert(&form.name);
            names.extend(form.fields().iter().filter_map(Field::source_form));
        }
        Self::on_forms(names.into_iter().filter_map(|name| model.forms.get(name)))
    }

    pub(crate) fn on_web_services(model: &'a Model) -> Vec<Self> {
        let mut doubts = Vec::new();
        for service in model.web_services.iter() {
            doubts.extend(Self::on_object(&service.name, &service.doubts));
        }
        doubts
    }

    /// Those on every form and every web service.
    pub(crate) fn in_model(model: &'a Model) -> Vec<Self> {
        let mut doubts = Self::on_forms(model.forms.iter());
        doubts.extend(Self::on_web_services(model));
        doubts
    }

    fn on_object(object: &'a Name, texts: &'a [String]) -> impl Iterator<Item = Self> {
        texts.iter().map(move |text| Self { object, text })
    }

    /// The first few of `doubts`, and one more line for all the rest.
    pub(crate) fn briefly(doubts: &[Self]) -> Vec<Assumption> {
        let (listed, rest) = doubts.split_at(doubts.len().min(MOST_LISTED));
        let mut lines: Vec<Assumption> = listed.iter().map(Self::assumption).collect();
        if !rest.is_empty() {
            lines.push(Assumption::Doubt(format!(
                "answers on {}, for {} that explain gives",
                Self::name_objects(rest),
                text::count(rest.len(), "more reason")
            )));
        }
        lines
    }

    /// Names the first few of the objects that `doubts` are about.
    pub(crate) fn name_objects(doubts: &[Self]) -> String {
        let names: OrderedSet<&Name> = doubts.iter().map(|doubt| doubt.object).collect();
        text::some_of(&names, names.len(), MOST_NAMED)
    }

    /// In a list, a doubt has to say which object it is about.
    fn assumption(&self) -> Assumption {
        let Self { object, text } = *self;
        if text.contains(object.as_str()) {
            return Assumption::Doubt(text.to_owned());
        }
        Assumption::Doubt(format!("on {object}, {text}"))
    }
}

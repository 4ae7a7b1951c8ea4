//! Names with `*` in them, and the forms and fields that a name or a pattern stands for.

use crate::model::lookup::{self, NotFound};
use crate::model::{Field, FieldId, Form, Model, Name, ViewIndex};

const WILDCARD: char = '*';

/// Text in which `*` stands for any run of characters. Letter case does not count.
struct NamePattern {
    /// What stands before, between and after the wildcards. There are at least two.
    parts: Vec<String>,
}

impl NamePattern {
    /// This is `None` if `text` has no wildcard.
    fn parse(text: &str) -> Option<Self> {
        if !text.contains(WILDCARD) {
            return None;
        }
        let parts = text.split(WILDCARD).map(fold_case).collect();
        Some(Self { parts })
    }

    fn matches(&self, name: &str) -> bool {
        let [first, middle @ .., last] = &self.parts[..] else {
            return false;
        };
        let name = fold_case(name);
        let Some(mut rest) = name.strip_prefix(first) else {
            return false;
        };
        for part in middle {
            let Some((_, after)) = rest.split_once(part) else {
                return false;
            };
            rest = after;
        }
        rest.ends_with(last)
    }

    fn matches_field(&self, form: &Form, field: &Field) -> bool {
        if self.matches(&field.name) {
            return true;
        }
        let views = (0..form.views.len()).map(ViewIndex);
        let on_views = views.filter_map(|view| field.label_on(view));
        let mut labels = on_views.chain(&field.label);
        labels.any(|label| self.matches_label(label))
    }

    /// Screens end a label with marks that are no part of what it says.
    fn matches_label(&self, label: &Name) -> bool {
        self.matches(label) || self.matches(label.trim_end_matches(['*', '+', ':', ' ']).trim())
    }
}

/// Each character is folded by itself, so that a part of a word folds as the whole word does.
fn fold_case(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}

/// What a name stands for.
pub(super) enum NameMatch<T> {
    Exact(T),
    /// What a pattern matches.
    Pattern(Vec<T>),
}

/// The form that is called `wanted`, or else those that it matches. There is at least one.
pub(super) fn forms<'a>(model: &'a Model, wanted: &str) -> Result<NameMatch<&'a Form>, NotFound> {
    let not_found = match lookup::form(model, wanted) {
        Ok(form) => return Ok(NameMatch::Exact(form)),
        Err(not_found) => not_found,
    };
    let Some(pattern) = NamePattern::parse(wanted) else {
        return Err(not_found);
    };

    let all = model.forms.iter();
    let forms: Vec<&Form> = all.filter(|form| pattern.matches(&form.name)).collect();
    if forms.is_empty() {
        return Err(NotFound(format!("no form matches \"{wanted}\"")));
    }
    Ok(NameMatch::Pattern(forms))
}

/// The field that is called `wanted`, or else those that it matches. There may be none of those.
pub(super) fn fields<'a>(form: &'a Form, wanted: &str) -> Result<NameMatch<&'a Field>, NotFound> {
    match matching_fields(form, wanted) {
        Some(fields) => Ok(NameMatch::Pattern(fields)),
        None => lookup::field(form, wanted).map(NameMatch::Exact),
    }
}

/// Every field that `wanted` can mean, by name in any letter case, by label or as a pattern. None
/// of those wins over another, but an ID means one field alone.
pub(super) fn any_fields<'a>(form: &'a Form, wanted: &str) -> Vec<&'a Field> {
    if let Some(field) = wanted.parse().ok().and_then(|id| form.field(FieldId(id))) {
        return vec![field];
    }

    let mut fields: Vec<&Field> = form.fields().iter().collect();
    if let Some(pattern) = NamePattern::parse(wanted) {
        fields.retain(|field| pattern.matches_field(form, field));
        return fields;
    }

    let lower_case = wanted.to_lowercase();
    let labelled = lookup::fields_labelled(form, wanted);
    fields.retain(|field| {
        field.name.to_lowercase() == lower_case || labelled.iter().any(|other| other.id == field.id)
    });
    fields
}

/// This is `None` if `wanted` is no pattern on this form.
fn matching_fields<'a>(form: &'a Form, wanted: &str) -> Option<Vec<&'a Field>> {
    let pattern = NamePattern::parse(wanted)?;
    if lookup::has_field_named(form, wanted) {
        return None;
    }
    let all = form.fields().iter();
    let fields = all.filter(|field| pattern.matches_field(form, field));
    Some(fields.collect())
}

#[cfg(test)]
mod tests {
    use super::NamePattern;

    fn matches(pattern: &str, name: &str) -> bool {
        NamePattern::parse(pattern).unwrap().matches(name)
    }

    #[test]
    fn a_pattern_covers_the_whole_name_and_only_the_star_is_special() {
        assert!(matches("hr:*", "HR:Pay"));
        assert!(matches("*a*a", "aa"));
        assert!(matches("É*", "école"));
        assert!(!matches("a*a", "a"));
        assert!(!matches("*cost", "Cost Centre"));
        assert!(!matches("a.?*", "abc"));
    }
}

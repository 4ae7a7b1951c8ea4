//! The words that a field carries in a sketch: its label, and what its input area holds.

use crate::model::{
    DisplayStyle, Field, FieldId, FieldKind, Form, Request, SelectionOption, ViewIndex,
};
use crate::support::text;

/// The client draws this field as asterisks, whatever its display properties say.
const PASSWORD: FieldId = FieldId(102);

/// What it means that a field has no label on a view.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AbsentLabel {
    /// A model that is written by hand gives only the labels that differ from the names.
    SameAsName,
    /// An export gives every label, so users see none.
    Unlabelled,
}

impl AbsentLabel {
    /// A view gives every label if it has one that only repeats a name, or if two in three of its
    /// fields have one.
    pub(super) fn on(form: &Form, view: ViewIndex) -> Self {
        let mut on_view = 0;
        let mut labelled = 0;
        for field in form.fields() {
            let Some(properties) = field.display.on(view) else {
                continue;
            };
            if properties.label.as_ref() == Some(&field.name) {
                return Self::Unlabelled;
            }
            on_view += 1;
            labelled += usize::from(properties.label.is_some());
        }
        if labelled > 0 && labelled * 3 >= on_view * 2 {
            return Self::Unlabelled;
        }
        Self::SameAsName
    }
}

/// What users know `field` by, or else its database name in braces. Returns `None` for trim that has
/// nothing to read.
pub(super) fn label(field: &Field, view: ViewIndex, absent: AbsentLabel) -> Option<String> {
    let given = field.label_on(view).map_or("", |label| label.as_str());
    if field.kind == FieldKind::Trim {
        let words = one_line(&without_markup(given));
        let is_text = matches!(style(field, view), None | Some(DisplayStyle::Text));
        return (is_text && words.contains(char::is_alphanumeric)).then_some(words);
    }

    if !given.trim().is_empty() {
        return Some(one_line(given));
    }
    match naming_option(field, view) {
        Some(option) => Some(one_line(&option.label)),
        None if absent == AbsentLabel::SameAsName => Some(one_line(&field.name)),
        None => Some(format!("{{{}}}", one_line(&field.name))),
    }
}

/// A lone check box or radio button often has no label, and is known by its one value.
fn naming_option(field: &Field, view: ViewIndex) -> Option<&SelectionOption> {
    let [only] = options(field, view) else {
        return None;
    };
    let only = relabelled(only, field, view);
    let has_label = field
        .label_on(view)
        .is_some_and(|label| !label.trim().is_empty());
    (has_marks(field, view) && !has_label && !only.label.trim().is_empty()).then_some(only)
}

/// What stands in the input area of a field.
#[derive(Default)]
pub(super) struct InputContent {
    /// This is empty where the value is not known.
    pub(super) value: String,
    /// The check boxes or radio buttons that are not chosen.
    pub(super) choices: Vec<String>,
    pub(super) has_menu: bool,
    /// It is one check box or radio button, which needs no more room than itself.
    pub(super) is_lone_mark: bool,
}

impl InputContent {
    pub(super) fn of(field: &Field, view: ViewIndex, request: Option<&Request>) -> Self {
        let value = request.and_then(|request| value_in(request, field));
        let is_masked = field.display.on(view).is_some_and(|shown| shown.masked);
        if is_masked || field.id == PASSWORD {
            return Self {
                value: if value.is_some() { "***" } else { "" }.to_owned(),
                ..Self::default()
            };
        }

        let chosen = value.and_then(|value| chosen_option(field, view, value));
        if has_marks(field, view) {
            return Self::of_marks(field, view, chosen);
        }
        let shown = chosen.map(|option| option.label.as_str()).or(value);
        Self {
            value: one_line(shown.unwrap_or_default()),
            has_menu: !options(field, view).is_empty()
                || field.menu_form.is_some()
                || style(field, view) == Some(DisplayStyle::DropDown),
            ..Self::default()
        }
    }

    /// The columns that it takes in full.
    pub(super) fn width(&self) -> usize {
        let choices = self.choices.iter().map(|choice| text::width(choice) + 1);
        text::width(&self.value) + choices.sum::<usize>() + usize::from(self.has_menu)
    }

    fn of_marks(field: &Field, view: ViewIndex, chosen: Option<&SelectionOption>) -> Self {
        let [off, on] = match style(field, view) {
            Some(DisplayStyle::Radio) => ["○", "●"],
            _ => ["□", "■"],
        };
        let mut content = Self::default();
        let options = options(field, view);
        if options.is_empty() || naming_option(field, view).is_some() {
            content.value = if chosen.is_some() { on } else { off }.to_owned();
            content.is_lone_mark = true;
            return content;
        }

        for option in options {
            let label = one_line(&relabelled(option, field, view).label);
            if chosen.is_some_and(|chosen| chosen.number == option.number) {
                content.value = format!("{on} {label}");
            } else {
                content.choices.push(format!("{off} {label}"));
            }
        }
        content
    }
}

fn style(field: &Field, view: ViewIndex) -> Option<DisplayStyle> {
    field.display.on(view)?.style
}

fn has_marks(field: &Field, view: ViewIndex) -> bool {
    matches!(
        style(field, view),
        Some(DisplayStyle::CheckBox | DisplayStyle::Radio)
    )
}

fn options(field: &Field, view: ViewIndex) -> &[SelectionOption] {
    match field.display.on(view) {
        Some(shown) if field.options.is_empty() => shown.options.as_slice(),
        _ => field.options.as_slice(),
    }
}

/// The option as `view` labels it.
fn relabelled<'a>(
    option: &'a SelectionOption,
    field: &'a Field,
    view: ViewIndex,
) -> &'a SelectionOption {
    let shown = field.display.on(view);
    let on_view = shown.and_then(|shown| shown.options.numbered(option.number));
    on_view.unwrap_or(option)
}

fn value_in<'a>(request: &'a Request, field: &Field) -> Option<&'a str> {
    let value = match request.given(field.id) {
        None if field.id == FieldId::REQUEST_ID => request.id.as_str(),
        given => given?,
    };
    (!value.is_empty()).then_some(value)
}

fn chosen_option<'a>(
    field: &'a Field,
    view: ViewIndex,
    value: &str,
) -> Option<&'a SelectionOption> {
    Some(relabelled(field.options.find(value)?, field, view))
}

fn one_line(words: &str) -> String {
    let words: Vec<_> = words.split_whitespace().collect();
    text::safe(&words.join(" ")).into_owned()
}

/// The text of a trim can hold HTML tags, which a browser does not show.
fn without_markup(mut words: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = words.split_once('<') {
        kept.push_str(before);
        let opens_tag = rest.starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
        match rest.split_once('>') {
            Some((_, after)) if opens_tag => {
                kept.push(' ');
                words = after;
            }
            _ => {
                kept.push('<');
                words = rest;
            }
        }
    }
    kept + words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_are_dropped_from_trim_and_comparisons_are_kept() {
        let words = without_markup("See <a href=\"x\">the guide</a>\nif cost < 5 or > 9");
        assert_eq!(one_line(&words), "See the guide if cost < 5 or > 9");
    }
}

//! What a field's display properties on one view mean, and the labels of a selection's values.

use std::fmt::Display;

use compact_str::ToCompactString;

use super::fields;
use super::properties::{Properties, tag};
use crate::model::{DisplayAccess, DisplayStyle, FieldId, FieldKind, Name};
use crate::source::document::{DisplayEntry, FieldEntry, FormEntry, Pairs, ParsedSource};
use crate::support::Set;

/// Exports give coordinates in hundredths of a pixel.
const UNITS_PER_PIXEL: i32 = 100;

// These are the ways of drawing a character field that matter.
const CHARACTER_DROP_DOWN: u32 = 1;
const CHARACTER_MASKED: u32 = 2;

/// How `field` looks on the view that these are its properties for. Its options are set already.
pub(super) fn entry(field: &FieldEntry, properties: &Properties) -> DisplayEntry {
    // Clients mask the password field because of its ID, whatever its properties say.
    let is_masked = field.id == FieldId::PASSWORD
        || properties.code(tag::CHARACTER_STYLE) == Some(CHARACTER_MASKED);

    DisplayEntry {
        hidden: is_hidden(field.kind, properties),
        access: access(field.kind, properties),
        masked: field.kind == FieldKind::Data && is_masked,
        label: label(field.kind, properties),
        bounds: bounds(properties),
        order: order(field.kind, properties),
        style: style(field, properties),
        options: relabelled_options(field, properties),
    }
}

/// A field's properties on one view that could not be read to their end.
pub(crate) struct DamagedInstance<'a> {
    pub(crate) field: &'a str,
    pub(crate) line: usize,
    pub(crate) is_parent_known: bool,
}

impl DamagedInstance<'_> {
    /// Warns, and gives `form` a doubt that says what is not known.
    pub(crate) fn report(
        self,
        cause: impl Display,
        form: &mut FormEntry,
        parsed: &mut ParsedSource,
    ) {
        let Self {
            field,
            line,
            is_parent_known,
        } = self;
        let warning = format!(
            "the display properties of {field} on {} are damaged: {cause}",
            form.name
        );
        parsed.warn(Some(line), warning);

        let parent = if is_parent_known {
            ""
        } else {
            ", or what holds it there"
        };
        form.add_doubt(format!(
            "the export does not say whether {field} is hidden or locked on one of the views{parent}"
        ));
    }
}

/// Adds a value to a selection field. Call [`drop_repeated_options`] after the last.
pub(crate) fn add_option(field: &mut FieldEntry, number: i64, label: Name) {
    field.options.0.push((number.to_compact_string(), label));
}

/// If a number comes twice, the first counts.
pub(crate) fn drop_repeated_options(field: &mut FieldEntry) {
    let mut seen = Set::default();
    field
        .options
        .0
        .retain(|(number, _)| seen.insert(number.clone()));
}

/// The access in a field's display properties or in a Change Field action. 0 says nothing.
pub(crate) fn access_of_code(code: u32) -> Option<DisplayAccess> {
    match code {
        1 => Some(DisplayAccess::ReadOnly),
        2 => Some(DisplayAccess::ReadWrite),
        3 => Some(DisplayAccess::Disabled),
        _ => None,
    }
}

/// A column without width counts as hidden (assumed).
fn is_hidden(kind: FieldKind, properties: &Properties) -> bool {
    let has_no_width = kind == FieldKind::Column && properties.code(tag::COLUMN_WIDTH) == Some(0);
    has_no_width || properties.code(tag::VISIBLE) == Some(0)
}

fn access(kind: FieldKind, properties: &Properties) -> DisplayAccess {
    const COLUMN_READ_ONLY: u32 = 0;
    const COLUMN_READ_ONLY_HTML: u32 = 2;

    let stated = properties.code(tag::ACCESS).and_then(access_of_code);
    let stated = stated.unwrap_or_default();
    if stated.is_locked() {
        return stated;
    }

    let is_read_only = match kind {
        // A field that is drawn as plain text offers nowhere to type (assumed).
        FieldKind::Data => properties.code(tag::AS_PLAIN_TEXT) == Some(1),
        // A column is read-only by its own tag, and also if it lacks that tag (assumed).
        FieldKind::Column => matches!(
            properties.code(tag::COLUMN_STYLE),
            None | Some(COLUMN_READ_ONLY | COLUMN_READ_ONLY_HTML)
        ),
        _ => false,
    };
    if is_read_only {
        DisplayAccess::ReadOnly
    } else {
        DisplayAccess::ReadWrite
    }
}

fn label(kind: FieldKind, properties: &Properties) -> Option<Name> {
    let tags: &[u64] = match kind {
        FieldKind::Button => &[tag::BUTTON_TEXT, tag::MENU_ITEM_TEXT, tag::LABEL],
        FieldKind::Trim => &[tag::TRIM_TEXT, tag::LABEL],
        _ => &[tag::LABEL],
    };
    let text = tags.iter().find_map(|&tag| properties.text(tag))?;
    Some(fields::with_line_breaks(text))
}

/// The rectangle around the points of the box. One that is all zeros says nothing.
fn bounds(properties: &Properties) -> Option<[i32; 4]> {
    let mut numbers = properties.get(tag::BOX)?.split_terminator('\\');
    let [mut left, mut top, mut right, mut bottom] = [i32::MAX, i32::MAX, i32::MIN, i32::MIN];
    while let Some(x) = numbers.next() {
        let x = pixels(x)?;
        let y = pixels(numbers.next()?)?;
        left = left.min(x);
        top = top.min(y);
        right = right.max(x);
        bottom = bottom.max(y);
    }

    let bounds = [left, top, right, bottom];
    (left <= right && bounds != [0; 4]).then_some(bounds)
}

fn pixels(coordinate: &str) -> Option<i32> {
    Some(coordinate.trim().parse::<i32>().ok()? / UNITS_PER_PIXEL)
}

/// No tag holds the order of panels, but their places in the tab order differ (assumed to be it).
fn order(kind: FieldKind, properties: &Properties) -> Option<u32> {
    match kind {
        FieldKind::Panel => properties.code(tag::TAB_ORDER),
        FieldKind::Column => properties.code(tag::COLUMN_ORDER),
        _ => None,
    }
}

fn style(field: &FieldEntry, properties: &Properties) -> Option<DisplayStyle> {
    const BUTTON_BIT: u32 = 1;
    const MENU_ITEM_BIT: u32 = 2;

    match field.kind {
        FieldKind::Data if field.options.0.is_empty() => {
            let code = properties.code(tag::CHARACTER_STYLE)?;
            (code == CHARACTER_DROP_DOWN).then_some(DisplayStyle::DropDown)
        }
        FieldKind::Data => match properties.code(tag::SELECTION_STYLE)? {
            0 => Some(DisplayStyle::DropDown),
            1 => Some(DisplayStyle::Radio),
            2 => Some(DisplayStyle::CheckBox),
            _ => None,
        },
        FieldKind::Trim => match properties.code(tag::TRIM_STYLE)? {
            1 => Some(DisplayStyle::Line),
            2 => Some(DisplayStyle::Box),
            3 => Some(DisplayStyle::Text),
            4 => Some(DisplayStyle::Image),
            _ => None,
        },
        FieldKind::Button => {
            let bits = properties.code(tag::CONTROL_STYLE)? & (BUTTON_BIT | MENU_ITEM_BIT);
            (bits == MENU_ITEM_BIT).then_some(DisplayStyle::MenuItem)
        }
        // Splitters, accordions and later kinds all show several panels at once.
        FieldKind::PanelHolder => match properties.code(tag::HOLDER_STYLE)? {
            0 => Some(DisplayStyle::Tabs),
            _ => Some(DisplayStyle::Stacked),
        },
        _ => None,
    }
}

/// The selection labels of this view that are not the field's own. The property is a count and
/// then numbers and labels, all separated by backslashes and without lengths.
fn relabelled_options(field: &FieldEntry, properties: &Properties) -> Pairs<Name, Name> {
    let Some(list) = properties.get(tag::SELECTION_LABELS) else {
        return Pairs::default();
    };

    let mut relabelled: Vec<(Name, Name)> = Vec::new();
    let mut tokens = list.split('\\').skip(1);
    while let Some(number) = tokens.next()
        && let Some(label) = tokens.next()
    {
        // A backslash in a label has put the tokens out of step, so none can be trusted.
        if number.parse::<i64>().is_err() {
            return Pairs::default();
        }
        let mut own_options = field.options.0.iter();
        let differs = own_options.any(|(own, own_label)| own == number && own_label != label);
        let is_repeat = relabelled.iter().any(|(known, _)| known == number);
        if differs && !is_repeat && !label.is_empty() {
            relabelled.push((number.into(), label.into()));
        }
    }
    Pairs(relabelled)
}

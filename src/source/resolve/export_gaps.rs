//! What definition exports lack once their overlays are folded: filters, display properties, and
//! the flawed parts of links, filters, guides and applications.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Gap, GapTopic, Name, WorkflowAction};
use crate::source::document::{
    ActionEntry, Document, Flaw, Flaws, Layer, ParsedSource, SourceGap, origin_name,
};
use crate::support::{Set, text};

const MOST_NAMED: usize = 3;

/// Gives one line for each kind of lack, however many objects and files share it.
pub(super) fn record(sources: &mut [ParsedSource]) {
    note_lack_of_filters(sources);
    note_lack_of_display(sources);

    for ((kind, flaw), objects) in find_flawed(sources) {
        let text = describe(kind, flaw, &objects.names);
        let forms = match kind {
            ObjectKind::Link | ObjectKind::Filter => objects.forms,
            ObjectKind::Guide => forms_of_guides(&objects.names, sources),
            ObjectKind::Application => forms_of_applications(&objects, sources),
        };

        // An overlay alone may not say which forms it is on. Any other object that is on no form
        // bears on no answer.
        let source = &mut sources[objects.source];
        if objects.may_be_on_any_form {
            source.lack(objects.line, gap(kind, text, objects.names));
        } else if forms.is_empty() {
            source.note_missing(objects.line, text);
        } else {
            source.lack(objects.line, gap(kind, text, objects.names).on_forms(forms));
        }
    }
}

/// A model file may list the lack of overlays that another source holds. This ends such gaps, and
/// must come before the overlays are folded.
pub(super) fn end_for_loaded_overlays(sources: &mut [ParsedSource]) {
    let mut overlaid: BTreeMap<ObjectKind, BTreeSet<Name>> = BTreeMap::new();
    for source in sources.iter().filter(|source| !source.is_typed()) {
        for object in list_objects(&source.document) {
            if object.layer.is_overlay() {
                let origin = Name::from(origin_name(object.name));
                overlaid.entry(object.kind).or_default().insert(origin);
            }
        }
    }

    for source in sources.iter_mut().filter(|source| source.is_typed()) {
        for listed in &mut source.gaps.list {
            for (&kind, names) in &overlaid {
                take_out_overlaid(listed, kind, names);
            }
        }
    }
}

/// If `listed` is about missing overlays of objects of this `kind`, takes `overlaid` out of it.
fn take_out_overlaid(listed: &mut SourceGap, kind: ObjectKind, overlaid: &BTreeSet<Name>) {
    let flaw = Flaw::OverlayNotLoaded;
    let gap = &mut listed.gap;

    // A gap about applications names them only in its text.
    if kind == ObjectKind::Application {
        listed.is_filled |= gap.text == describe(kind, flaw, overlaid);
        return;
    }
    let names = &mut gap.scope.workflow;
    if names.is_empty() || gap.text != describe(kind, flaw, names) {
        return;
    }

    names.retain(|name| !overlaid.contains(name));
    if names.is_empty() {
        listed.is_filled = true;
    } else {
        gap.text = describe(kind, flaw, names);
    }
}

/// Explanations say so themselves, since they can tell from the model.
fn note_lack_of_filters(sources: &mut [ParsedSource]) {
    let has_filters = sources
        .iter()
        .any(|source| source.tally.has_filters || !source.document.filters.is_empty());

    if !has_filters && let Some(source) = sources.iter_mut().find(|source| source.tally.has_forms) {
        let text = "no filters, so what would refuse a save is unknown; export them with the forms";
        source.note_missing(None, text.to_owned());
    }
}

/// Explanations say so themselves, since they can tell from the model.
fn note_lack_of_display(sources: &mut [ParsedSource]) {
    let mut first_source = None;
    let mut names = Vec::new();
    for (position, source) in sources.iter().enumerate() {
        for form in &source.document.forms {
            if source.tally.forms_without_layout.contains(&form.name)
                && form.fields.iter().all(|field| field.display.is_none())
            {
                first_source.get_or_insert(position);
                names.push(form.name.clone());
            }
        }
    }

    if let Some(position) = first_source {
        let text = format!(
            "no views or display properties for {}, so what the screen hides or locks is unknown",
            text::some(&names, MOST_NAMED)
        );
        sources[position].note_missing(None, text);
    }
}

/// The kinds of object that can have a flaw.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum ObjectKind {
    Link,
    Filter,
    Guide,
    Application,
}

impl ObjectKind {
    fn noun(self) -> &'static str {
        match self {
            Self::Link => "active link",
            Self::Filter => "filter",
            Self::Guide => "guide",
            Self::Application => "application",
        }
    }
}

/// An object of any of those kinds.
struct ListedObject<'a> {
    kind: ObjectKind,
    name: &'a Name,
    forms: &'a [Name],
    flaws: &'a Flaws,
    layer: &'a Layer,
    line: Option<usize>,
}

fn list_objects(document: &Document) -> Vec<ListedObject<'_>> {
    let mut objects = Vec::new();
    for link in &document.active_links {
        objects.push(ListedObject {
            kind: ObjectKind::Link,
            name: &link.name,
            forms: &link.forms,
            flaws: &link.flaws,
            layer: &link.layer,
            line: link.line,
        });
    }
    for filter in &document.filters {
        objects.push(ListedObject {
            kind: ObjectKind::Filter,
            name: &filter.name,
            forms: &filter.forms,
            flaws: &filter.flaws,
            layer: &filter.layer,
            line: filter.line,
        });
    }
    for guide in &document.guides {
        objects.push(ListedObject {
            kind: ObjectKind::Guide,
            name: &guide.name,
            forms: &[],
            flaws: &guide.flaws,
            layer: &guide.layer,
            line: guide.line,
        });
    }
    // Rows of roles and states also make entries for an application, and those replace nothing.
    for application in &document.applications {
        if application.permissions.is_some() {
            objects.push(ListedObject {
                kind: ObjectKind::Application,
                name: &application.name,
                forms: &application.forms,
                flaws: &application.flaws,
                layer: &application.layer,
                line: application.line,
            });
        }
    }
    objects
}

/// The objects of one kind that share a flaw, with the place of one of them.
#[derive(Default)]
struct FlawedObjects {
    source: usize,
    line: Option<usize>,
    names: BTreeSet<Name>,
    forms: BTreeSet<Name>,
    may_be_on_any_form: bool,
}

/// A later object replaces an earlier one of its name, so only the last of each name counts.
fn find_flawed(sources: &[ParsedSource]) -> BTreeMap<(ObjectKind, Flaw), FlawedObjects> {
    let mut found: BTreeMap<_, FlawedObjects> = BTreeMap::new();
    let mut seen = Set::default();
    for (position, source) in sources.iter().enumerate().rev() {
        for object in list_objects(&source.document).iter().rev() {
            if !seen.insert((object.kind, object.name)) {
                continue;
            }
            let is_on_forms = matches!(object.kind, ObjectKind::Link | ObjectKind::Filter);
            for flaw in object.flaws.iter() {
                let objects = found.entry((object.kind, flaw)).or_default();
                objects.source = position;
                objects.line = object.line;
                objects.names.insert(object.name.clone());
                objects.forms.extend(object.forms.iter().cloned());
                objects.may_be_on_any_form |=
                    is_on_forms && flaw == Flaw::OriginNotLoaded && object.forms.is_empty();
            }
        }
    }
    found
}

/// The forms of the links that call one of `guides`, or that are in one.
fn forms_of_guides(guides: &BTreeSet<Name>, sources: &[ParsedSource]) -> BTreeSet<Name> {
    let mut members = Set::default();
    for guide in sources.iter().flat_map(|source| &source.document.guides) {
        if guides.contains(&guide.name) {
            members.extend(&guide.links);
        }
    }

    let mut forms = BTreeSet::new();
    for link in sources
        .iter()
        .flat_map(|source| &source.document.active_links)
    {
        let mut actions = link.actions.iter().chain(&link.else_actions);
        let calls_one = actions.any(|ActionEntry(action)| {
            matches!(action, WorkflowAction::CallGuide(call) if guides.contains(&call.guide))
        });
        if calls_one || members.contains(&link.name) {
            forms.extend(link.forms.iter().cloned());
        }
    }
    forms
}

/// The forms that one of `applications` lists, and those that name one as their owner.
fn forms_of_applications(applications: &FlawedObjects, sources: &[ParsedSource]) -> BTreeSet<Name> {
    let mut forms = applications.forms.clone();
    for form in sources.iter().flat_map(|source| &source.document.forms) {
        if let Some(owner) = &form.application
            && applications.names.contains(owner)
        {
            forms.insert(form.name.clone());
        }
    }
    forms
}

fn gap(kind: ObjectKind, text: String, names: BTreeSet<Name>) -> Gap {
    if kind == ObjectKind::Application {
        return Gap::new(GapTopic::UnreadPermissions, text);
    }
    let mut gap = Gap::new(GapTopic::UnreadWorkflow, text);
    gap.scope.workflow = names;
    gap
}

fn describe(kind: ObjectKind, flaw: Flaw, names: &BTreeSet<Name>) -> String {
    let count = names.len();
    let objects = format!(
        "the {}{} {}",
        kind.noun(),
        text::agree(count, "", "s"),
        text::some_of(names, count, MOST_NAMED)
    );

    match flaw {
        Flaw::Locked => format!(
            "part of {objects} is locked and cannot be read, so it may do more than is shown"
        ),
        Flaw::UnreadAction => {
            format!("part of {objects} cannot be read, so it may do more than is shown")
        }
        Flaw::UnreadProperties => format!(
            "the properties or permissions of {objects} cannot all be read, \
             so an overlay, inheritance or a grant may be missed"
        ),
        Flaw::UnknownLinks => format!(
            "the links of guides are unknown in XML, so what {objects} {} on the screen is \
             missing; a .def export has them",
            text::agree(count, "does", "do")
        ),
        Flaw::OverlayNotLoaded => format!(
            "{objects} {} an overlay that is not loaded, and the origin is taken in its place; \
             export in Best Practice Customization mode",
            text::agree(count, "has", "each have")
        ),
        Flaw::OriginNotLoaded => format!(
            "the overlay of {objects} builds on an origin that is not loaded, \
             so what it inherits is left out; export the origin too"
        ),
    }
}

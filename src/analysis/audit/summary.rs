//! Folds the findings that share a harmless cause into one line for each cause.

use indexmap::IndexMap;

use super::finding::Finding;
use super::minor::{MinorCause, MinorPart};
use super::wording::MAX_NAMED;
use crate::access::Population;
use crate::model::Model;
use crate::support::{OrderedSet, text};

/// Leaves the other findings as they are. A line is filed under the first form that it touches.
pub(super) fn fold_minor(findings: Vec<Finding>, users: &Population) -> Vec<Finding> {
    let mut folded = Vec::new();
    let mut by_cause: IndexMap<MinorCause, Vec<Finding>> = IndexMap::new();
    for finding in findings {
        match &finding.minor {
            Some(MinorPart { cause, .. }) => by_cause.entry(*cause).or_default().push(finding),
            None => folded.push(finding),
        }
    }

    for (cause, parts) in by_cause {
        let mut line = match &parts[..] {
            [only] => only.clone(),
            _ => merge(cause, &parts, users),
        };
        line.id = cause.id(line.rule);
        line.message.push_str(cause.remark());
        folded.push(line);
    }
    folded
}

fn merge(cause: MinorCause, parts: &[Finding], users: &Population) -> Finding {
    let mut line = parts[0].clone();
    line.places.clear();

    let mut labels = OrderedSet::default();
    for part in parts {
        let Some(MinorPart { label, .. }) = &part.minor else {
            continue;
        };
        line.places.extend(places_of(part, label, users.model));
        labels.insert(label);

        // Groups that stand in for users differ from form to form, so they cannot be added up.
        if line.users.is_some() {
            line.subjects.add(&part.subjects);
            line.named.add(&part.named);
        }
    }
    if line.users.is_some() {
        line.users = Some(line.subjects.count(users.size()));
    }

    let who = match line.named.count(users.size()) {
        0 => "some groups".to_owned(),
        count => text::some_of(users.labels(&line.named), count, MAX_NAMED),
    };
    let labels = text::some_of(&labels, labels.len(), MAX_NAMED);
    line.message = cause.message(&labels, &who);
    line
}

/// All that `part` is about, each item led by its `label`.
fn places_of(part: &Finding, label: &str, model: &Model) -> Vec<String> {
    let mut items = part.places.clone();
    if items.is_empty()
        && let Some(form) = part.form.as_ref().and_then(|name| model.forms.get(name))
    {
        let fields = part.fields.iter().filter_map(|&id| form.field(id));
        items.extend(fields.map(|field| field.describe()));
    }
    items.extend(part.links.iter().map(|name| format!("the link {name}")));

    if items.is_empty() {
        return vec![label.to_owned()];
    }
    items
        .iter()
        .map(|item| format!("{label}: {item}"))
        .collect()
}

//! The fields that nobody ever sees on a view, whoever they are.

use super::form_links::{ActionKind, FormLinks};
use crate::model::{Field, FieldId, Form, Model, ViewIndex, WorkflowAction, tree};
use crate::support::Set;

/// The fields that are not on `view`, or are hidden there with no link that names them to show
/// them, and all that is inside those.
pub(crate) fn never_shown(model: &Model, form: &Form, view: ViewIndex) -> Set<FieldId> {
    let links = FormLinks::on(model, form);
    let mut never_shown = Set::default();
    // A container comes before what is in it.
    for nested in tree(form, view, None) {
        let field = nested.field;
        let parent = field.parent_on(view);
        if parent.is_some_and(|id| never_shown.contains(&id)) || !can_be_shown(&links, field, view)
        {
            never_shown.insert(field.id);
        }
    }
    never_shown
}

fn can_be_shown(links: &FormLinks, field: &Field, view: ViewIndex) -> bool {
    let Some(properties) = field.display.on(view) else {
        return false;
    };
    if !properties.hidden {
        return true;
    }
    for &index in links.having(ActionKind::HidesOrShows(field.id)) {
        for action in links.get(index).execution.all_actions() {
            if let WorkflowAction::ChangeField(change) = action
                && change.field == field.id
                && change.hidden == Some(false)
            {
                return true;
            }
        }
    }
    false
}

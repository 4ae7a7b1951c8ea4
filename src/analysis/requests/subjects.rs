//! Whom a list of requests is about, when nobody in particular is asked for.

use crate::access::{Subject, SubjectKind};
use crate::model::{Form, Grantee, GroupId, ListItem, Model};
use crate::support::OrderedSet;

/// Every user, or the stand-ins for the groups and roles that the model or a request names.
///
/// A row-level group gets none. Its stand-in is in it on every request, which no real user is.
pub(crate) fn subjects_for_requests(kind: SubjectKind, model: &Model, form: &Form) -> Vec<Subject> {
    let subjects = kind.subjects(model, form);
    if kind == SubjectKind::Users {
        return subjects;
    }

    let mut grantees: OrderedSet<Grantee> = subjects.iter().filter_map(Subject::grantee).collect();
    for request in &form.requests {
        for &(field, _) in request.values() {
            for item in request.named_in(field) {
                if let ListItem::Id(grantee) = item {
                    grantees.insert(grantee);
                }
            }
        }
    }

    let mut stand_ins = Vec::new();
    for grantee in grantees {
        if !grantee.group().is_some_and(GroupId::is_row_level) {
            stand_ins.push(Subject::stand_in(model, form, grantee));
        }
    }
    stand_ins
}

//! All that a comparison is about: the forms and the subjects that either model has.

use crate::access::{Perspective, Subject, SubjectKind};
use crate::model::{Form, Model, Name};

/// The two models, and which of their forms and subjects are compared.
#[derive(Clone, Copy)]
pub(super) struct DiffScope<'a> {
    pub(super) old: &'a Model,
    pub(super) new: &'a Model,
    pub(super) by: SubjectKind,
    pub(super) perspective: Perspective,
    /// Limits the comparison to the form with this name.
    pub(super) only: Option<&'a Name>,
}

/// A form as each side has it, if it does.
#[derive(Clone, Copy)]
pub(super) struct FormPair<'a> {
    pub(super) name: &'a Name,
    pub(super) old: Option<&'a Form>,
    pub(super) new: Option<&'a Form>,
    pub(super) compared: ComparedParts,
}

/// Which parts of a form need to be evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ComparedParts {
    /// The columns of its tables, which can change with another form.
    pub(super) columns: bool,
    /// Its active links and guides, which can change by themselves.
    pub(super) workflow: bool,
    /// Its other fields, and the form itself.
    pub(super) rest: bool,
}

impl ComparedParts {
    pub(super) const ALL: Self = Self {
        columns: true,
        workflow: true,
        rest: true,
    };
    pub(super) const NONE: Self = Self {
        columns: false,
        workflow: false,
        rest: false,
    };

    pub(super) fn others(self) -> Self {
        Self {
            columns: !self.columns,
            workflow: !self.workflow,
            rest: !self.rest,
        }
    }
}

impl<'a> DiffScope<'a> {
    /// The form with this name, unless the comparison is limited to another.
    pub(super) fn form(self, name: &'a Name) -> Option<FormPair<'a>> {
        if self.only.is_some_and(|only| only != name) {
            return None;
        }
        Some(FormPair {
            name,
            old: self.old.forms.get(name),
            new: self.new.forms.get(name),
            compared: ComparedParts::ALL,
        })
    }

    /// The forms of the new model, then those that were removed.
    pub(super) fn forms(self) -> Vec<FormPair<'a>> {
        let mut pairs = Vec::new();
        for form in self.new.forms.iter() {
            pairs.extend(self.form(&form.name));
        }
        for form in self.old.forms.iter() {
            if self.new.forms.get(&form.name).is_none() {
                pairs.extend(self.form(&form.name));
            }
        }
        pairs
    }

    /// The users of the new model, then those who were removed. A guest counts as a user.
    pub(super) fn users(self) -> Vec<Subject> {
        let mut users = Subject::users(self.new);
        for user in Subject::users(self.old) {
            if matches!(user.as_in(self.new), Subject::Absent(_)) {
                users.push(user);
            }
        }
        users
    }
}

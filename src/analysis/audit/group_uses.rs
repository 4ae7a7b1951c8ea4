//! Every way in which a model puts a group to use. In doubt, a group counts as used.

use std::iter;

use crate::model::{Execution, Form, Grantee, Group, GroupId, Groups, ListItem, Model, SetField};
use crate::support::Set;

/// What the model says about groups, apart from who is in them.
pub(super) struct GroupUses<'a> {
    model: &'a Model,
    used: Set<GroupId>,
    /// The pieces of text in conditions that test the user's groups. With LIKE, a piece can match
    /// a part of a group's name.
    tested_pieces: Set<String>,
}

impl<'a> GroupUses<'a> {
    /// The declared groups that are not built in, and that nothing uses.
    pub(super) fn unused_groups(model: &'a Model) -> Vec<&'a Group> {
        let mut uses = Self {
            model,
            used: Groups::default().iter().map(|group| group.id).collect(),
            tested_pieces: Set::default(),
        };
        for form in model.forms.iter() {
            uses.add_form(form);
        }
        uses.add_applications();
        uses.add_workflow();
        for service in model.web_services.iter() {
            uses.add(service.permissions.grantees());
        }
        uses.add_computed_and_tested();
        uses.add_hierarchy();

        let mut unused: Vec<&Group> = model.groups.declared().iter().collect();
        unused.retain(|group| !group.id.is_row_level() && !uses.used.contains(&group.id));
        unused
    }

    fn add(&mut self, grantees: impl IntoIterator<Item = Grantee>) {
        let groups = grantees.into_iter().filter_map(Grantee::group);
        self.used.extend(groups);
    }

    fn add_item(&mut self, item: ListItem) {
        match item {
            ListItem::Id(grantee) => self.add([grantee]),
            ListItem::Name(name) => self.used.extend(self.model.groups.named(&name)),
            ListItem::Login(_) => {}
        }
    }

    /// Adds the groups of a list such as `12000;Managers`.
    fn add_list(&mut self, list: &str) {
        for item in ListItem::parse_list(list) {
            self.add_item(item);
        }
    }

    fn add_form(&mut self, form: &Form) {
        self.add(form.grantees());
        self.add(form.subadministrators.iter().copied());

        for field in form.fields() {
            if field.id.drives_a_group()
                && let Some(default) = &field.default
            {
                self.add_list(default);
            }
        }
        for request in &form.requests {
            for (_, value) in request.values() {
                self.add_list(value);
            }
        }
    }

    fn add_applications(&mut self) {
        for application in self.model.applications.iter() {
            self.add(application.permissions.grantees());
            for role in &application.roles {
                self.used.extend(role.groups_in_any_state());
            }
        }
    }

    fn add_workflow(&mut self) {
        let workflow = &self.model.workflow;
        for guide in workflow.guides.iter() {
            self.add(guide.permissions.grantees());
        }
        for link in workflow.links().iter() {
            self.add(link.permissions.iter().copied());
            self.add_tests(&link.execution, &link.set_fields);
        }
        for filter in workflow.filters().iter() {
            self.add_tests(&filter.execution, &filter.set_fields);
        }
    }

    /// Adds the groups that a link or filter asks about. Any text in its Run If may name one,
    /// because workflow can copy the user's groups into a field first.
    fn add_tests(&mut self, execution: &Execution, set_fields: &[SetField]) {
        let confirmed = set_fields.iter().filter_map(|set| set.confirms_group);
        self.used.extend(confirmed);

        let Some(run_if) = &execution.run_if else {
            return;
        };
        let condition = run_if.to_string();
        let tests_groups = condition.contains("$GROUP");
        for quoted in condition.split('"').skip(1).step_by(2) {
            for piece in quoted.split(['%', ';']).map(str::trim) {
                self.add_list(piece);
                if tests_groups && !piece.is_empty() {
                    self.tested_pieces.insert(piece.to_owned());
                }
            }
        }
    }

    fn add_computed_and_tested(&mut self) {
        for group in self.model.groups.declared().iter() {
            self.used.extend(group.operands());
            if !self.used.contains(&group.id) && self.is_tested(group) {
                self.used.insert(group.id);
            }
        }
    }

    fn is_tested(&self, group: &Group) -> bool {
        iter::once(&group.name).chain(&group.aliases).any(|name| {
            let mut pieces = self.tested_pieces.iter();
            pieces.any(|piece| name.contains(piece.as_str()) || piece.contains(name.as_str()))
        })
    }

    /// Adds the groups above and below those that are used, since access can pass between them.
    fn add_hierarchy(&mut self) {
        let groups = &self.model.groups;
        let mut related = Vec::new();
        for group in groups.declared().iter() {
            if self.used.contains(&group.id) {
                related.extend(groups.ancestors(group.id));
            } else if groups.ancestors(group.id).any(|id| self.used.contains(&id)) {
                related.push(group.id);
            }
        }
        self.used.extend(related);
    }
}

//! A field or a form from the other side: its stored list, and who ends up with it.

use super::context::{MOST_LISTED, PageContext, grantee_page};
use crate::access::{
    Cell, Cells, Certainty, FormAccess, ListOwner, Operation, Perspective, Population, SubjectSet,
};
use crate::analysis::who::FieldAccessList;
use crate::model::{Field, Form, Grantee, GridRow, Level, Model, ViewIndex};
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{SubjectKey, Topic};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

pub(super) fn build(page: &mut PageContent, context: &PageContext, row: GridRow) {
    let subjects = context.subject.kind().subjects(context.model, context.form);
    let population = Population::new(context.model, &subjects);
    let mut who_page = WhoPage {
        page,
        context,
        access: &FormAccess::new(&population, context.form, &context.scenario),
        row,
    };
    match row.field(context.form) {
        Some(field) => who_page.add_field(field),
        None => who_page.add_form(),
    }
    page.gap();
    page.prose(muted(format!("This page is about {}.", context.scope())));
    context.add_limits(page, Caveat::Both, [context.form]);
}

/// What a section says about one subject.
struct SubjectLine {
    cell: Cell,
    detail: Rich,
}

impl From<Cell> for SubjectLine {
    fn from(cell: Cell) -> Self {
        Self {
            cell,
            detail: Rich::default(),
        }
    }
}

/// The page as it is being filled.
struct WhoPage<'p, 'a> {
    page: &'p mut PageContent,
    context: &'p PageContext<'a>,
    /// The access of every subject to the form.
    access: &'p FormAccess<'a>,
    row: GridRow,
}

impl<'a> WhoPage<'_, 'a> {
    fn add_field(&mut self, field: &'a Field) {
        let PageContext { model, form, .. } = *self.context;
        self.page.prose(field_facts(field, self.access.view()));
        self.page.end_head();

        self.add_list_heading(field.permissions.is_empty());
        for (grantee, grant) in field.permissions.iter() {
            let mut level = plain(grant.to_string());
            let maximum = model.maximum(grantee, form.application.as_ref());
            if maximum < grant.level() {
                level.push(Tone::Bad, format!(" capped at {maximum}"));
            }
            self.add_entry(grantee, level);
        }

        let who = FieldAccessList::new(self.access, field);
        let view = &who.answers.view;
        let change = &who.answers.change;
        let uncertain_heading = match self.access.perspective() {
            Perspective::Screen => "May see it",
            Perspective::Permissions | Perspective::Api => "On some requests, or unknown",
        };
        let sections = [
            ("Change", change.always.clone()),
            ("View", view.always.clone().without(&change.always)),
            (
                uncertain_heading,
                view.possibly.clone().without(&view.always),
            ),
        ];
        for (heading, subjects) in sections {
            self.add_section(heading, &subjects, |position| {
                let holder = who.holder(position);
                SubjectLine {
                    cell: Cell::of(holder.answer),
                    detail: muted(holder.through.join(", ")),
                }
            });
        }
        let heading = "On the list, but stopped by another gate";
        self.add_section(heading, &who.stopped(), |_| Cell::None.into());

        if self.access.perspective() == Perspective::Permissions {
            self.add_cut_down_count(&who.cut_down_on_screen());
        }
    }

    fn add_cut_down_count(&mut self, cut_down: &SubjectSet) {
        if cut_down.is_empty() {
            return;
        }
        let count = self.count(cut_down);
        let words = format!("The screen gives less to {count}, or may; p shows it.");
        self.page.gap();
        self.page.prose(toned(Tone::Caution, words));
    }

    fn add_form(&mut self) {
        let PageContext { model, form, .. } = *self.context;
        self.page.prose(form_facts(form, model));
        self.page.end_head();
        for doubt in &form.doubts {
            let warning = toned(Tone::Odd, format!("May be wrong: {doubt}."));
            self.page.prose(warning);
        }

        self.add_list_heading(form.permissions.is_empty());
        for (grantee, visibility) in form.permissions.iter() {
            self.add_entry(grantee, plain(visibility.to_string()));
        }
        if !form.subadministrators.is_empty() {
            let grantees = form.subadministrators.iter();
            let names = grantees.map(|&grantee| model.describe(grantee, form.application.as_ref()));
            let words = format!("Subadministrator list: {}", text::join(names, "and"));
            self.page.prose(muted(words));
        }
        self.add_form_sections();
    }

    fn add_form_sections(&mut self) {
        let access = self.access;
        let cells = access.form_cells();
        let able = cells.answers.at_least(Level::View).possibly;
        let can_open = access.can_open().possibly;

        if access.operation() == Operation::Existing {
            self.add_able("Can open it", &cells);
        } else {
            self.add_able("Can submit", &cells);

            let mut required = Vec::new();
            for field in access.required_fields() {
                required.push((&field.name, access.can_supply(field)));
            }
            let blocked = can_open.clone().without(&able);
            self.add_section("Blocked by required fields", &blocked, |position| {
                let mut blocking = Vec::new();
                for (name, can_supply) in &required {
                    if can_supply.of(position) == Certainty::Never {
                        blocking.push(name);
                    }
                }
                SubjectLine {
                    cell: cells.of(position),
                    detail: plain(text::join(blocking, "and")),
                }
            });
        }

        let shut_out = SubjectSet::Everybody.without(&can_open);
        self.add_section("Cannot open it", &shut_out, |position| {
            cells.of(position).into()
        });
    }

    /// Lists under `heading` those who are known to be able, and after them those who may be.
    fn add_able(&mut self, heading: &str, cells: &Cells) {
        let able = cells.answers.at_least(Level::View);
        let unknown = able.unknown();
        self.add_section(heading, &able.on_some, |position| cells.of(position).into());
        self.add_section("Unknown", &unknown, |position| cells.of(position).into());
    }

    fn add_list_heading(&mut self, is_list_empty: bool) {
        self.page.heading("Stored list");
        if is_list_empty {
            self.page
                .prose(muted(
                    "Empty. Administrators and subadministrators need no entry.",
                ))
                .about(Topic::Row(self.row));
        }
    }

    /// Adds one entry of the stored list, with how many subjects it reaches.
    fn add_entry(&mut self, grantee: Grantee, level: Rich) {
        let PageContext { model, form, .. } = *self.context;
        let holders = self.access.holding([grantee], ListOwner::form(form));
        let reach = if holders.on_some != holders.possibly {
            "whom it reaches is unknown".to_owned()
        } else if holders.always != holders.on_some {
            "whom it reaches depends on the request".to_owned()
        } else {
            format!("reaches {}", self.count(&holders.always))
        };

        let application = form.application.as_ref();
        let name = plain(model.describe(grantee, application));
        self.page
            .cells([name, level, muted(reach)])
            .about(Topic::Row(self.row))
            .as_entry_of(grantee)
            .opens(grantee_page(grantee, application));
    }

    /// Lists `subjects`, if there are any. `describe` gets each one's position in the population.
    fn add_section(
        &mut self,
        heading: &str,
        subjects: &SubjectSet,
        describe: impl Fn(usize) -> SubjectLine,
    ) {
        if subjects.is_empty() {
            return;
        }
        let count = self.count(subjects);
        self.page.heading(format!("{heading}: {count}"));

        let population = self.access.population();
        for position in subjects.members(population.size()).take(MOST_LISTED) {
            let subject = &population.subjects[position];
            let SubjectLine { cell, detail } = describe(position);
            self.page
                .cells([plain(subject.label()), cell.into(), detail])
                .about(Topic::Row(self.row))
                .as_subject(SubjectKey::of(subject))
                .opens(self.context.subject_page(subject));
        }

        let total = subjects.count(population.size());
        let ending = "; `fieldlens who` and `fieldlens grid` list them all";
        self.page.count_the_rest(total, MOST_LISTED, ending);
    }

    /// As in `3 users`.
    fn count(&self, subjects: &SubjectSet) -> String {
        let count = subjects.count(self.access.population().size());
        text::count(count, &self.context.subject.kind().to_string())
    }
}

/// The field's name, the label that users see, and its properties.
fn field_facts(field: &Field, view: ViewIndex) -> Rich {
    let mut line = plain(&field.name);
    if let Some(label) = field.label_on(view) {
        line.push(Tone::Muted, format!(" \"{label}\""));
    }

    let mut facts = vec![format!("{} {}", field.kind, field.id)];
    if field.kind.holds_data() {
        facts.push(field.mode.to_string());
        if let Some(default) = &field.default {
            facts.push(format!("default {default}"));
        }
        if field.any_user_submit {
            facts.push("any user may submit".to_owned());
        }
    }
    line.and(Tone::Muted, format!(" · {}", facts.join(" · ")))
}

fn form_facts(form: &Form, model: &Model) -> Rich {
    let mut facts = vec![format!("{} form", form.form_type)];
    if let Some(name) = &form.application {
        facts.push(match model.application(Some(name)) {
            Some(application) => format!("{name} ({})", application.state()),
            None => name.to_string(),
        });
    }
    let inheritance = if form.inherit { "on" } else { "off" };
    facts.push(format!("static inheritance {inheritance}"));
    strong(&form.name).and(Tone::Muted, format!(" · {}", facts.join(" · ")))
}

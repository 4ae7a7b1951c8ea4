//! A field or a form from the other side: its stored list, and who ends up with it.

use super::{Context, LISTED, PageKind, labelled};
use crate::access::{Cell, Certainty, FormAccess, ListOwner, Operation, Population, SubjectSet};
use crate::analysis::who::Who;
use crate::model::{Field, FieldId, Grantee, Level};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target, Topic};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

const ALL_OF_THEM: &str = "; `fieldlens who` and `fieldlens grid` list them all";

pub(crate) fn build(context: Context, id: Option<FieldId>, page: &mut Page) {
    let subjects = context.kind().subjects(context.model, context.form);
    let population = Population::new(context.model, &subjects);
    let access = FormAccess::new(&population, context.form, &context.selection.scenario);
    let mut builder = Builder {
        context,
        access: &access,
        id,
        page,
    };
    match id.and_then(|id| context.form.field(id)) {
        Some(field) => builder.field(field),
        None => builder.form(),
    }
}

struct Builder<'b, 'a> {
    context: Context<'a>,
    access: &'b FormAccess<'a>,
    id: Option<FieldId>,
    page: &'b mut Page,
}

impl<'a> Builder<'_, 'a> {
    fn counted(&self, crowd: &SubjectSet) -> String {
        text::count(
            crowd.count(self.access.population().size()),
            &self.context.kind().to_string(),
        )
    }

    fn entry(&mut self, grantee: Grantee, level: Rich) {
        let Context { model, form, .. } = self.context;
        let holders = self.access.holding([grantee], ListOwner::form(form));
        let reach = match &holders {
            it if it.on_some != it.possibly => "whom it reaches is unknown".to_owned(),
            it if it.always != it.on_some => "whom it reaches depends on the request".to_owned(),
            it => format!("reaches {}", self.counted(&it.always)),
        };
        let row = self.page.cells([
            plain(model.describe(grantee, form.application.as_ref())),
            level,
            muted(reach),
        ]);
        row.about(Topic::Row(self.id))
            .opens(Target::Page(PageKind::Group(
                grantee,
                form.application.clone(),
            )))
            .grantee = Some(grantee);
    }

    fn list_heading(&mut self, is_empty: bool) {
        self.page.heading("Stored list");
        if is_empty {
            self.page
                .prose(muted("Empty, so only administrators have it."))
                .about(Topic::Row(self.id));
        }
    }

    fn section(
        &mut self,
        heading: &str,
        crowd: &SubjectSet,
        mut cells: impl FnMut(usize) -> [Rich; 2],
    ) {
        let population = self.access.population();
        if !crowd.is_empty() {
            self.page
                .heading(format!("{heading}: {}", self.counted(crowd)));
        }
        for position in crowd.members(population.size()).take(LISTED) {
            let (subject, [cell, detail]) = (&population.subjects[position], cells(position));
            let row = self.page.cells([plain(subject.label()), cell, detail]);
            row.about(Topic::Row(self.id))
                .opens(self.context.visit(subject))
                .subject = Some(subject.clone());
        }
        self.page
            .more(crowd.count(population.size()), LISTED, ALL_OF_THEM);
    }

    fn field(&mut self, field: &'a Field) {
        let Context { model, form, .. } = self.context;
        let data_facts = [
            Some(field.mode.to_string()),
            field
                .default
                .as_ref()
                .map(|default| format!("default {default}")),
            field
                .any_user_submit
                .then(|| "any user may submit".to_owned()),
        ];
        let facts = [format!("{} {}", field.kind, field.id)].into_iter().chain(
            data_facts
                .into_iter()
                .flatten()
                .filter(|_| field.kind.holds_data()),
        );
        self.page.prose(labelled(field).and(
            Tone::Muted,
            format!(" · {}", facts.collect::<Vec<_>>().join(" · ")),
        ));
        self.page.end_head();
        self.list_heading(field.permissions.is_empty());
        for (grantee, grant) in field.permissions.iter() {
            let max = model.maximum(grantee, form.application.as_ref());
            let capped = if max < grant.level() {
                format!(" capped at {max}")
            } else {
                String::new()
            };
            self.entry(grantee, plain(grant.to_string()).and(Tone::Bad, capped));
        }
        let who = Who::new(self.access, field);
        let (view, change) = (&who.answers.view, &who.answers.change);
        let through = |position| {
            let holder = who.holder(position);
            [
                Cell::of(holder.answer).into(),
                muted(holder.through.join(", ")),
            ]
        };
        self.section("Change", &change.always, through);
        self.section(
            "View",
            &view.always.clone().without(&change.always),
            through,
        );
        self.section(
            "On some requests, or unknown",
            &view.possibly.clone().without(&view.always),
            through,
        );
        self.section(
            "On the list, but stopped by another gate",
            &who.stopped(),
            |_| [Cell::None.into(), Rich::default()],
        );
    }

    fn form(&mut self) {
        let Context { model, form, .. } = self.context;
        let state = model
            .application(form.application.as_ref())
            .map_or(String::new(), |owner| format!(" ({})", owner.state()));
        let owner = form
            .application
            .as_ref()
            .map_or(String::new(), |name| format!(" · {name}{state}"));
        let inherit = if form.inherit { "on" } else { "off" };
        self.page.prose(strong(&form.name).and(
            Tone::Muted,
            format!(
                " · {} form{owner} · static inheritance {inherit}",
                form.form_type
            ),
        ));
        self.page.end_head();
        for doubt in &form.doubts {
            self.page
                .prose(toned(Tone::Odd, format!("May be wrong: {doubt}.")));
        }
        self.list_heading(form.permissions.is_empty());
        form.permissions
            .iter()
            .for_each(|(grantee, visibility)| self.entry(grantee, plain(visibility.to_string())));
        if !form.subadministrators.is_empty() {
            let names = form
                .subadministrators
                .iter()
                .map(|&it| model.describe(it, form.application.as_ref()));
            self.page.prose(muted(format!(
                "Subadministrator list: {}",
                text::join(names, "and")
            )));
        }
        let (access, cells) = (self.access, self.access.form_cells());
        let cell = |position| [cells.of(position).into(), Rich::default()];
        let (able, can_open) = (
            cells.answers.at_least(Level::View).possibly,
            access.can_open().possibly,
        );
        if access.operation() == Operation::Existing {
            self.section("Can open it", &able, cell);
        } else {
            let required: Vec<_> = access
                .required_fields()
                .map(|field| (&field.name, access.gets_past(field)))
                .collect();
            self.section("Can submit", &able, cell);
            self.section(
                "Blocked by required fields",
                &can_open.clone().without(&able),
                |position| {
                    let blocking = required
                        .iter()
                        .filter(|(_, able)| able.of(position) == Certainty::Never)
                        .map(|(name, _)| name);
                    [
                        cells.of(position).into(),
                        plain(text::join(blocking, "and")),
                    ]
                },
            );
        }
        self.section(
            "Cannot open it",
            &SubjectSet::Everybody.without(&can_open),
            cell,
        );
    }
}

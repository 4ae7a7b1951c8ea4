//! After every event: bringing what is derived from the state up to date, so that drawing only reads.

use std::sync::Arc;

use super::{App, Dialog, Effect, Screen, form_of};
use crate::access::explain::{self, Explanation};
use crate::analysis::fixes::{self, FixGoal};
use crate::model::GridRow;
use crate::support::progress::Progress;
use crate::tui::draw;
use crate::tui::jobs::Task;
use crate::tui::layout::{self, Areas, WhySize};
use crate::tui::screens::page::view::Topic;
use crate::tui::screens::pages;

impl App {
    pub(super) fn refresh_derived(&mut self) {
        let open = self
            .awaited
            .clone()
            .unwrap_or_else(|| self.selection().form.clone());
        if self.opened.replace(open.clone()) != Some(open.clone()) {
            self.effects.push(Effect::Open(open));
        }
        self.build_grid();
        self.fit();
        self.build_page();
        self.explain();
        self.fit();
    }

    /// Has the screen built again, because what it shows or how has changed.
    pub(super) fn invalidate(&mut self) {
        self.grid_built_from = None;
        if let Screen::Page(sheet) = self.screen_mut() {
            sheet.built_from = None;
        }
    }

    pub(in crate::tui) fn areas(&self) -> Areas {
        let why = match self.sheet() {
            Some(sheet) if !sheet.place.has_why() => WhySize::Absent,
            _ if self.why.is_focused => WhySize::Focused,
            Some(sheet) => WhySize::BelowPage(sheet.length()),
            None => WhySize::Normal,
        };
        Areas::new(self.area, draw::banners(self).len(), why)
    }

    fn build_grid(&mut self) {
        let model = self.model().clone();
        let Some(Screen::Grid(grid)) = self.screens.last_mut() else {
            return;
        };
        if self
            .grid_built_from
            .replace(model.clone())
            .is_some_and(|built| Arc::ptr_eq(&built, &model))
        {
            return;
        }
        grid.load_columns(&model, form_of(&model, &grid.selection));
        self.jobs.cancel(Task::Filter);
        if grid.is_filtered() {
            let (filters, selection) = (grid.filters.clone(), grid.selection.clone());
            let narrow = move |progress: &Progress| {
                filters.narrow(&model, form_of(&model, &selection), &selection, progress)
            };
            self.jobs.start(Task::Filter, narrow, |app, narrowed| {
                if let (Screen::Grid(grid), Ok(narrowed)) = (app.screen_mut(), narrowed) {
                    grid.narrow_to(narrowed);
                    app.load_rows();
                }
            });
        }
        self.load_rows();
    }

    pub(super) fn load_rows(&mut self) {
        let model = self.model().clone();
        if let Some(Screen::Grid(grid)) = self.screens.last_mut() {
            grid.load_rows(
                form_of(&model, &grid.selection),
                self.folds.entry(grid.selection.form.clone()).or_default(),
            );
        }
    }

    fn build_page(&mut self) {
        let (model, unfetched) = (self.model().clone(), self.loaded.unfetched.len());
        let Screen::Page(sheet) = self.screen_mut() else {
            return;
        };
        let is_current = sheet
            .built_from
            .replace(model.clone())
            .is_some_and(|built| Arc::ptr_eq(&built, &model));
        let (place, selection) = (sheet.place.clone(), sheet.selection.clone());
        if place.is_of_session() {
            return self.show_page(pages::session::build(self, &place, &selection));
        }
        if is_current {
            return;
        }
        let is_slow = place.is_slow();
        let build = move |progress: &Progress| {
            pages::build(&model, &place, &selection, unfetched, progress)
        };
        let show = |app: &mut Self, page: Result<_, _>| {
            page.into_iter().for_each(|page| app.show_page(page))
        };
        if is_slow {
            self.jobs.start(Task::Page, build, show)
        } else {
            show(self, build(&Progress::default()))
        }
    }

    fn show_page(&mut self, page: crate::tui::screens::page::view::Page) {
        if let Screen::Page(sheet) = self.screen_mut() {
            sheet.show(page);
        }
    }

    fn fit(&mut self) {
        let (main, model, area) = (self.areas().main, self.model().clone(), self.area);
        match self.screen_mut() {
            Screen::Grid(grid) => {
                grid.keep_cursor_visible(form_of(&model, &grid.selection), layout::inside(main))
            }
            Screen::Page(sheet) => sheet.fit(
                usize::from(layout::padded(main).width),
                usize::from(layout::padded(main).height),
            ),
        }
        if let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() {
            picker.keep_cursor_visible(usize::from(
                layout::inside(layout::dialog(area, picker.lines()))
                    .height
                    .saturating_sub(1),
            ));
        }
        let why = layout::padded(self.areas().why);
        let lines = if self.why.is_focused {
            draw::why_text(self).map_or(0, |it| it.whole(why.width.into()).len())
        } else {
            0
        };
        self.why.top = self.why.top.min(lines.saturating_sub(why.height.into()));
    }

    fn explain(&mut self) {
        let has_why = self.sheet().is_none_or(|sheet| sheet.place.has_why());
        let (topic, selection) = self.focus();
        let (topic, model) = (topic.filter(|_| has_why), self.model().clone());
        let subject = selection.subject.as_in(&model);
        self.why.explanation = topic.as_ref().and_then(|topic| {
            explain::with_explainer(
                &model,
                form_of(&model, &selection),
                &selection.scenario,
                &subject,
                |it| -> Option<Explanation> {
                    match topic {
                        Topic::Row(field) => Some(it.row(GridRow::field_or_form(*field))),
                        Topic::Link(name) => Some(it.link(it.model().workflow.links().get(name)?)),
                        Topic::Guide(name) => Some(it.guide(it.model().workflow.guides.get(name)?)),
                    }
                },
            )
        });
        self.why.is_focused &= self.why.explanation.is_some();

        let goal = match topic {
            Some(Topic::Row(field)) => Some(FixGoal {
                subject,
                form: selection.form,
                row: GridRow::field_or_form(field),
                scenario: selection.scenario,
                need: None,
            }),
            _ => None,
        };
        let asked = self
            .why
            .goal
            .as_ref()
            .filter(|(_, of)| Arc::ptr_eq(of, &model))
            .map(|(goal, _)| goal);
        if goal.is_some() && asked == goal.as_ref() {
            return;
        }
        self.jobs.cancel(Task::Fixes);
        (self.why.fixes, self.why.wanted_fix) = (Some(Vec::new()), None);
        self.why.goal = goal.clone().map(|goal| (goal, model.clone()));
        if let Some(goal) = goal.filter(|goal| goal.is_unmet(&model)) {
            self.why.fixes = None;
            self.jobs.start(
                Task::Fixes,
                move |progress| fixes::find(&model, &goal, progress),
                |app, fixes| {
                    app.why.fixes = Some(fixes.unwrap_or_default());
                    app.why
                        .wanted_fix
                        .take()
                        .into_iter()
                        .for_each(|position| app.try_fix(position));
                },
            );
        }
    }
}

//! From the state to a frame: handing each pane the data that it draws. Nothing here changes state.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::app::App;
use super::navigator::Navigator;
use super::screens::grid::draw::GridPane;
use super::screens::grid::requests::draw::RequestGridPane;
use super::screens::overview::draw::OverviewPane;
use super::screens::page::draw::PagePane;
use super::screens::sketch::draw::SketchPane;
use super::screens::sketch::paint::SketchSymbols;
use super::screens::{OVERVIEW_CRUMB, Screen};
use super::widgets::canvas::Canvas;
use super::widgets::header::{self, Breadcrumb, HeaderStatus};
use super::widgets::why::{self, WhyMode};
use super::widgets::{ascii, footer};
use super::{hints, layout};
use crate::model::Model;
use crate::session::Session;

pub(crate) fn draw(app: &App, frame: &mut Frame) {
    let App {
        options,
        session,
        navigator,
        dialogs,
        ..
    } = app;
    let canvas = &mut Canvas {
        buffer: frame.buffer_mut(),
        palette: options.palette,
    };
    let banners = app.banner_lines();
    let areas = app.areas_below(&banners);

    let status = HeaderStatus {
        session,
        perspective: navigator.shown_perspective(),
        jobs: app.jobs.running(),
        clock: &app.clock,
        is_fetching_form: navigator.is_awaiting_form(),
        is_read_only: options.read_only,
    };
    let breadcrumb = breadcrumb(navigator, session.model());
    header::draw(canvas, areas.header, &breadcrumb, &status);
    canvas.put_lines(areas.banners, &banners);

    let symbols = if options.ascii {
        SketchSymbols::ASCII
    } else {
        SketchSymbols::UNICODE
    };
    draw_screen(canvas, areas.main, navigator, session, symbols);
    let mode = if navigator.is_in_why_pane() {
        WhyMode::Scrolled(app.why.top())
    } else {
        WhyMode::Fitted
    };
    why::draw(canvas, areas.why, app.why.text(), app.why.aim(), mode);
    let why_area = layout::padded(areas.why);
    canvas.put_lines(why_area, &app.why.lone_note(why_area.width.into()));

    let hints = match dialogs.hints() {
        Some(hints) => hints,
        None => hints::for_screen(&app.availability()),
    };
    footer::draw(canvas, areas.footer, &hints);
    let text_cursor = dialogs.draw(canvas, app.area, session.history());
    if let Some(message) = &app.message {
        footer::draw_message(canvas, areas.footer, message);
    }

    if options.ascii {
        ascii::replace_symbols(canvas.buffer);
    }
    if let Some(position) = text_cursor
        && frame.area().contains(position)
    {
        frame.set_cursor_position(position);
    }
}

fn draw_screen(
    canvas: &mut Canvas,
    pane: Rect,
    navigator: &Navigator,
    session: &Session,
    symbols: SketchSymbols,
) {
    let model = session.model();
    let is_active = !navigator.is_in_why_pane();
    match navigator.screen() {
        Screen::Grid(grid) => GridPane {
            grid,
            model,
            marks: session.marks(),
            is_active,
        }
        .draw(canvas, pane),
        Screen::Requests(grid) => RequestGridPane {
            grid,
            model,
            marks: session.marks(),
            is_active,
        }
        .draw(canvas, pane),
        Screen::Overview(overview) => OverviewPane {
            overview,
            model,
            is_active,
        }
        .draw(canvas, pane),
        Screen::Sketch(sketch) => SketchPane {
            sketch,
            symbols,
            model,
            is_active,
        }
        .draw(canvas, pane),
        Screen::Page(page) => PagePane {
            page,
            model,
            is_active,
        }
        .draw(canvas, pane),
    }
}

fn breadcrumb(navigator: &Navigator, model: &Model) -> Breadcrumb {
    let screens = navigator.screens();
    let mut context = Vec::new();
    if let Some(grid) = screens[0].as_grid() {
        if navigator.came_from_overview() {
            context.push(OVERVIEW_CRUMB.to_owned());
        }
        let application = &grid.selection.form_in(model).application;
        context.extend(application.as_ref().map(ToString::to_string));
    }

    let mut crumbs: Vec<_> = screens.iter().map(|screen| screen.crumb(model)).collect();
    Breadcrumb {
        context,
        current: crumbs.pop().unwrap_or_default(),
        earlier: crumbs,
    }
}

//! What the benchmarks need of the internals.
//!
//! This is not an API, and it changes without notice.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::access::{Cells, FormAccess, Population, Subject};
use crate::analysis::diff::Comparison;
use crate::analysis::{audit, users};
use crate::model::Level;
use crate::source::{self, Loaded, Sources};
use crate::support::progress::Progress;
use crate::tui::Start;
use crate::tui::headless::Headless;

/// The size of the screen that the explorer draws on.
const SCREEN_COLUMNS: u16 = 160;
const SCREEN_ROWS: u16 = 45;

/// A loaded model, with the work on it that is measured.
pub struct LoadedModel(Arc<Loaded>);

impl LoadedModel {
    /// Loads a file or a folder, as the command line does.
    pub fn load(path: &Path) -> Result<Self> {
        let sources = Sources {
            paths: vec![path.to_owned()],
            ..Sources::default()
        };
        let loaded = sources.load(&Progress::default())?;
        Ok(Self(Arc::new(loaded)))
    }

    /// Loads the contents of one file, in any format.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let parsed = source::read_bytes("bytes", bytes)?;
        let loaded = Sources::default().assemble(vec![parsed])?;
        Ok(Self(Arc::new(loaded)))
    }

    /// The number of fields on all forms together.
    pub fn fields(&self) -> usize {
        self.0.model.field_count()
    }

    /// Evaluates every user against every field of the first form, with nothing cached.
    pub fn fill_grid(&self) -> FilledGrid {
        let model = &self.0.model;
        let users = Subject::users(model);
        let population = Population::new(model, &users);
        let access = FormAccess::any_request(&population, &model.forms.shared()[0]);

        let rows = access.fields().map(|field| access.field_cells(field));
        FilledGrid {
            rows: rows.collect(),
            users: users.len(),
        }
    }

    /// Runs every rule of the audit, and returns the number of findings.
    pub fn audit(&self) -> Result<usize> {
        let findings = audit::audit(&self.0.model, &[], &Progress::default())?;
        Ok(findings.len())
    }

    /// Lists the users without any flags, and returns the number of rows.
    pub fn list_users(&self) -> Result<usize> {
        let list = users::list(&self.0.model, None, &[], &[], &Progress::default())?;
        Ok(list.rows.len())
    }

    /// Compares this model with `newer`, and returns the sentence that sums the change up.
    pub fn diff(&self, newer: &Self) -> Result<String> {
        let comparison = Comparison::new(&self.0.model, &newer.0.model);
        Ok(comparison.summary(&Progress::default())?.effect)
    }

    /// Opens the explorer on the first cell, without its search for fixes.
    pub fn explore(&self) -> HeadlessExplorer {
        let start = Start::at_first_cell(Sources::default(), Arc::clone(&self.0));
        let mut headless = Headless::new(start, SCREEN_COLUMNS, SCREEN_ROWS);
        headless.finds_fixes = false;
        HeadlessExplorer(headless)
    }
}

/// The answers of one form, for every field and user.
pub struct FilledGrid {
    rows: Vec<Cells>,
    users: usize,
}

impl FilledGrid {
    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.rows.len() * self.users
    }

    /// Whether the user can view, and whether they can change, the field. Both are given by
    /// position.
    pub fn allows(&self, field: usize, user: usize) -> (bool, bool) {
        let access = self.rows[field].answers.of(user).access;
        (access >= Level::View, access == Level::Change)
    }
}

/// The explorer, drawing its frames to memory instead of a terminal.
pub struct HeadlessExplorer(Headless);

impl HeadlessExplorer {
    /// Handles one key, up to the frame that answers it.
    pub fn key(&mut self, key: &str) {
        self.0.key(key);
    }

    /// Handles keys, with the background work that each starts and the frame after that.
    pub fn press(&mut self, keys: &str) {
        self.0.press(keys);
    }
}

//! What the benchmarks and a fuzzer need of the internals. This is not an API, and changes without notice.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::access::{Cells, FormAccess, Population, Subject};
use crate::analysis::diff::Comparison;
use crate::model::Level;
use crate::source::{Loaded, Sources};
use crate::support::progress::Progress;
use crate::tui::Start;
use crate::tui::headless::Headless;

pub struct Model(Arc<Loaded>);

impl Model {
    pub fn load(path: &Path) -> Result<Self> {
        Ok(Self(Arc::new(
            Sources {
                paths: vec![path.to_owned()],
                ..Sources::default()
            }
            .load(&Progress::default())?,
        )))
    }

    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Ok(Self(Arc::new(Sources::default().assemble(vec![
            crate::source::read_bytes("bytes", bytes)?,
        ])?)))
    }

    pub fn fields(&self) -> usize {
        self.0.model.field_count()
    }

    /// Whether the model, written out, reads back the same.
    pub fn survives_conversion(&self) -> bool {
        let mut json = Vec::new();
        crate::source::json::write_model(&self.0.model, &mut json).is_ok()
            && Self::parse(&json).is_ok_and(|again| again.0.model == self.0.model)
    }

    /// Every user against every field of the first form, from the bare model.
    pub fn fill_grid(&self) -> Grid {
        let (model, users) = (&self.0.model, Subject::users(&self.0.model));
        let population = Population::new(model, &users);
        let access = FormAccess::any_request(&population, &model.forms.shared()[0]);
        Grid {
            rows: access
                .fields()
                .map(|field| access.field_cells(field))
                .collect(),
            users: users.len(),
        }
    }

    /// Returns the number of findings.
    pub fn audit(&self) -> Result<usize> {
        Ok(crate::analysis::audit::audit(&self.0.model, &[], &Progress::default())?.len())
    }

    /// Returns the summary's sentence.
    pub fn diff(&self, newer: &Self) -> Result<String> {
        Ok(Comparison::new(&self.0.model, &newer.0.model)
            .change(&Progress::default())?
            .effect)
    }

    pub fn explore(&self) -> Explorer {
        let mut headless = Headless::new(
            Start::at_first_cell(Sources::default(), self.0.clone()),
            160,
            45,
        );
        headless.finds_fixes = false;
        Explorer(headless)
    }
}

pub struct Grid {
    rows: Vec<Cells>,
    users: usize,
}

impl Grid {
    pub fn cells(&self) -> usize {
        self.rows.len() * self.users
    }

    /// Whether the user can view, and can change, the field. Both are given by position.
    pub fn allows(&self, field: usize, user: usize) -> (bool, bool) {
        let access = self.rows[field].answers.of(user).access;
        (access >= Level::View, access == Level::Change)
    }
}

pub struct Explorer(Headless);

impl Explorer {
    /// One key, up to the frame that answers it.
    pub fn key(&mut self, key: &str) {
        self.0.key(key);
    }

    /// Keys, with the background work that each starts and the frame after that.
    pub fn press(&mut self, keys: &str) {
        self.0.press(keys);
    }
}

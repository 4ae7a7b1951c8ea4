//! The numbers that a server stores for the words of a model file.

use serde_json::Value;

/// How a server sends codes and Group Lists.
#[derive(Clone, Copy, Default)]
pub enum Spelling {
    #[default]
    Numbers,
    Names,
}

/// Words that have consecutive numbers.
pub(super) struct Codes {
    /// The number of the first word.
    first: usize,
    words: &'static [&'static str],
}

impl Codes {
    const fn new(first: usize, words: &'static [&'static str]) -> Self {
        Self { first, words }
    }

    /// The value that stands for `word`. An unknown word has the first number.
    pub(super) fn value(&self, word: &str, spelling: Spelling) -> Value {
        let word = word.to_lowercase();
        match spelling {
            Spelling::Names => word.replace('_', " ").into(),
            Spelling::Numbers => {
                let position = self.words.iter().position(|known| *known == word);
                (self.first + position.unwrap_or(0)).into()
            }
        }
    }
}

pub(super) const LICENSE: Codes = Codes::new(0, &["read", "fixed", "floating", "restricted_read"]);
pub(super) const USER_STATUS: Codes = Codes::new(0, &["current", "disabled"]);
pub(super) const GROUP_TYPE: Codes = Codes::new(0, &["none", "view", "change"]);
pub(super) const GROUP_CATEGORY: Codes = Codes::new(0, &["regular", "dynamic", "computed"]);

pub(super) const VISIBILITY: Codes = Codes::new(1, &["visible", "hidden"]);
pub(super) const GRANT: Codes = Codes::new(1, &["view", "change"]);

pub(super) const CONTAINER_TYPE: Codes = Codes::new(1, &["guide", "application"]);
pub(super) const FORM_TYPE: Codes =
    Codes::new(1, &["regular", "join", "view", "display_only", "vendor"]);
pub(super) const LINK_STATUS: Codes = Codes::new(0, &["disabled", "enabled"]);

pub(super) const ENTRY_MODE: Codes =
    Codes::new(1, &["required", "optional", "system", "display_only"]);
pub(super) const CREATE_MODE: Codes = Codes::new(1, &["open", "protected"]);

// The data types of fields lie in three separate ranges.
pub(super) const CHARACTER_TYPE: Codes = Codes::new(4, &["character"]);
pub(super) const ATTACHMENT_TYPE: Codes = Codes::new(11, &["attachment"]);
pub(super) const NON_DATA_TYPE: Codes = Codes::new(
    31,
    &[
        "trim",
        "button",
        "table",
        "column",
        "panel",
        "panel_holder",
        "attachment_pool",
    ],
);

/// The ID of the group that every server has under this name.
pub(super) fn built_in_group(name: &str) -> Option<i64> {
    match name {
        "Public" => Some(0),
        "Administrator" => Some(1),
        "Customize" => Some(2),
        "Submitter" => Some(3),
        "Assignee" => Some(4),
        "Sub Administrator" => Some(5),
        "Assignee Group" => Some(7),
        _ => None,
    }
}

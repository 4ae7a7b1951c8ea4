//! The names that a server may send in place of a numeric code.

/// Each code with the names that it may go by, in lower case and without spaces.
pub(super) type CodeNames = &'static [(u32, &'static [&'static str])];

/// For a column that holds a plain number.
pub(super) const NONE: CodeNames = &[];

pub(super) const FORM_TYPES: CodeNames = &[
    (1, &["regular"]),
    (2, &["join"]),
    (3, &["view"]),
    (4, &["dialog", "displayonly"]),
    (5, &["vendor"]),
    (6, &["placeholder"]),
];

/// The types that hold data are not told apart, so all of them get the code of a character field.
pub(super) const DATA_TYPES: CodeNames = &[
    (4, &["character", "char", "diary", "enum", "selection"]),
    (4, &["integer", "real", "decimal", "currency"]),
    (4, &["time", "datetime", "date", "timeofday"]),
    (4, &["bitmask", "bytes"]),
    (11, &["attach", "attachment"]),
    (31, &["trim"]),
    (32, &["control", "button"]),
    (33, &["table"]),
    (34, &["column"]),
    (35, &["page", "panel"]),
    (36, &["pageholder", "panelholder"]),
    (37, &["attachpool", "attachmentpool"]),
    (42, &["view", "display"]),
    (42, &["datavisualization", "datavisualisation"]),
];

pub(super) const OPTIONS: CodeNames = &[
    (1, &["required"]),
    (2, &["optional"]),
    (3, &["system"]),
    (4, &["display", "displayonly"]),
];

pub(super) const CREATE_MODES: CodeNames = &[
    (1, &["open", "openatcreate"]),
    (2, &["protected", "protectedatcreate"]),
];

/// The levels of both kinds of permission list.
pub(super) const LEVELS: CodeNames = &[
    (0, &["none"]),
    (1, &["visible", "view", "readonly"]),
    (2, &["hidden", "change", "readwrite"]),
];

/// All that matters is whether a column shows a field of its table's source form, which is 0.
pub(super) const COLUMN_SOURCES: CodeNames = &[
    (0, &["data", "datafield"]),
    (1, &["display", "displayfield", "control", "controlfield"]),
    (1, &["trim", "trimfield", "view", "viewfield"]),
];

/// Whether something is switched on, or whether a row belongs to an overlay.
pub(super) const SWITCH: CodeNames = &[
    (0, &["no", "false", "disable", "disabled"]),
    (0, &["base", "origin", "original"]),
    (1, &["yes", "true", "enable", "enabled"]),
    (1, &["overlay", "custom"]),
];

pub(super) const CONTAINER_TYPES: CodeNames = &[
    (1, &["guide", "activelinkguide"]),
    (2, &["app", "application"]),
    (3, &["pack", "packinglist"]),
    (4, &["filterguide"]),
    (5, &["webservice"]),
];

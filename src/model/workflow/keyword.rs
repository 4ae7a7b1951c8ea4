//! Keywords such as `$USER$`, whose values the client or the server supplies.

use std::fmt;

/// A keyword, by the number that exports give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keyword(pub(crate) u32);

/// The names, in the order of their numbers. Later releases add more.
const NAMES: [&str; 53] = [
    "DEFAULT",
    "USER",
    "TIMESTAMP",
    "TIME",
    "DATE",
    "SCHEMA",
    "SERVER",
    "WEEKDAY",
    "GROUPS",
    "OPERATION",
    "HARDWARE",
    "OS",
    "DATABASE",
    "LASTID",
    "LASTCOUNT",
    "VERSION",
    "VUI",
    "GUIDETEXT",
    "FIELDHELP",
    "GUIDE",
    "APPLICATION",
    "LOCALE",
    "CLIENT-TYPE",
    "SCHEMA-ALIAS",
    "ROWSELECTED",
    "ROWCHANGED",
    "BROWSER",
    "VUI-TYPE",
    "TCPPORT",
    "HOMEURL",
    "ROLES",
    "EVENTTYPE",
    "EVENTSRCWINID",
    "CURRENTWINID",
    "LASTOPENEDWINID",
    "INBULKTRANSACTION",
    "FIELDID",
    "FIELDNAME",
    "FIELDLABEL",
    "SERVERTIMESTAMP",
    "GROUPIDS",
    "EVENTDATA",
    "ERRNO",
    "ERRMSG",
    "ERRAPPENDMSG",
    "INCLIENTTRANSACTION",
    "DRAGSRCFIELDID",
    "DROPTGTFIELDID",
    "SHIFT_KEY",
    "CTRL_KEY",
    "ALT_KEY",
    "AUTHSTRING",
    "ROWVISIBLE",
];

/// What comes before the number of a keyword that has no name here.
const UNNAMED: &str = "KEYWORD-";

impl Keyword {
    pub(crate) const USER: Self = Self(1);
    pub(crate) const SCHEMA: Self = Self(5);
    pub(crate) const OPERATION: Self = Self(9);
    pub(crate) const VUI: Self = Self(16);
    pub(crate) const GROUP_IDS: Self = Self(40);

    pub(crate) fn names() -> &'static [&'static str] {
        &NAMES
    }

    /// `name` is what stands between the dollar signs.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if let Some(number) = name.strip_prefix(UNNAMED) {
            return number.parse().ok().map(Self);
        }
        let position = NAMES.iter().position(|known| *known == name)?;
        Some(Self(position as u32))
    }
}

impl fmt::Display for Keyword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.get(self.0 as usize) {
            Some(name) => write!(f, "${name}$"),
            None => write!(f, "${UNNAMED}{}$", self.0),
        }
    }
}

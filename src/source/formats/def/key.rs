//! The `key : value` lines of a `.def`, and the keys that bear on what a user gets.

use std::fmt;

/// Declares [`DefKey`] with the spelling of each key.
macro_rules! def_keys {
    ($($key:ident = $spelling:literal,)+) => {
        /// A key whose values are kept. All others are dropped as they are read.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum DefKey {
            $($key,)+
        }

        impl DefKey {
            #[inline]
            pub(super) fn parse(spelling: &[u8]) -> Option<Self> {
                match spelling {
                    $($spelling => Some(Self::$key),)+
                    // Only Set Fields is known to be locked so, but any other part would be as well.
                    other => other.starts_with(b"encrypt-").then_some(Self::Encrypted),
                }
            }

            fn spelling(self) -> &'static [u8] {
                match self {
                    $(Self::$key => $spelling,)+
                }
            }
        }
    };
}

def_keys! {
    AccessOption = b"access-opt",
    AddedForm = b"add-schema-name",
    AddedSubadministrators = b"add-schema-admn",
    AddPermission = b"add-permission",
    CallGuide = b"call-guide",
    CallOutput = b"call-output",
    CallServer = b"call-server",
    CallTable = b"call-tableid",
    ColumnField = b"colfield-datafield",
    ColumnSource = b"colfield-datasrc",
    ColumnTable = b"colfield-parent",
    Command = b"command",
    Control = b"actlink-control",
    CreateMode = b"create-mode",
    DataType = b"datatype",
    Default = b"default",
    DefaultView = b"default-vui",
    DisplayInstance = b"display-instance",
    DisplayProperties = b"display-prop",
    Enable = b"enable",
    Encrypted = b"encrypt-set-field",
    ErrorHandler = b"errhandler-opt",
    ExitGuide = b"exit guide",
    FieldCount = b"num-fields",
    FilterOrder = b"filter-order",
    FilterRunIf = b"filter-query",
    FilterTriggers = b"filter-op",
    Focus = b"actlink-focus",
    FormName = b"schema-name",
    FormType = b"schema-type",
    GoToLabel = b"goto guide",
    GoToOrder = b"goto action",
    Id = b"id",
    Label = b"label",
    LinkOrder = b"actlink-order",
    LinkRunIf = b"actlink-query",
    LinkTriggers = b"actlink-mask",
    Menu = b"char-menu",
    MessageNumber = b"message-num",
    MessageText = b"message-text",
    MessageType = b"message-type",
    Name = b"name",
    NumberedSelectionValue = b"enum-value-num",
    Object = b"object",
    OpenForm = b"open-schema",
    OpenOutput = b"open-output",
    OpenServer = b"open-server",
    Option = b"option",
    Permission = b"permission",
    Primary = b"primary",
    Properties = b"object-prop",
    Secondary = b"secondary",
    SelectionValue = b"enum-value",
    ServiceOutput = b"svc-OutFld-map",
    SetField = b"set-field",
    Subadministrators = b"schema-admin",
    TableForm = b"tablefield-schema",
    TableServer = b"tablefield-server",
    Type = b"type",
}

impl fmt::Display for DefKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.spelling()))
    }
}

/// Splits a line into its key and its value. The value starts two bytes after the colon, and any
/// further spaces are part of it.
#[inline]
pub(super) fn split_line(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    let key = line[..colon].trim_ascii();
    let value = &line[colon + 1..];
    Some((key, value.strip_prefix(b" ").unwrap_or(value)))
}

/// A line that starts with byte 1 has no key. It goes on with the value of the line before.
#[inline]
pub(super) fn is_keyless(line: &[u8]) -> bool {
    line.first() == Some(&1)
}

//! Rows of the access-control forms, from whichever format. A form is recognised by its fields.

mod cells;

use std::borrow::Cow;

pub(crate) use cells::{group_list, integer, simplified};

use crate::model::{FieldId, GroupId, Level, License, Name, Request, RoleId, State};
use crate::source::ParsedSource;
use crate::source::document::{
    ApplicationEntry, GroupEntry, PossibleMapping, Reference, RoleEntry, UserEntry,
};

/// Field IDs of the User, Group, Roles and AR System Application State forms.
pub(crate) mod id {
    use crate::model::FieldId;

    pub(crate) const STATUS: FieldId = FieldId(7);
    pub(crate) const FULL_NAME: FieldId = FieldId(8);
    pub(crate) const LOGIN: FieldId = FieldId(101);
    pub(crate) const GROUP_LIST: FieldId = FieldId(104);
    pub(crate) const GROUP_NAME: FieldId = FieldId(105);
    pub(crate) const GROUP_ID: FieldId = FieldId(106);
    pub(crate) const GROUP_TYPE: FieldId = FieldId(107);
    pub(crate) const LICENSE: FieldId = FieldId(109);
    pub(crate) const GROUP_CATEGORY: FieldId = FieldId(120);
    pub(crate) const GROUP_DEFINITION: FieldId = FieldId(121);
    pub(crate) const PARENT_GROUP: FieldId = FieldId(134);
    pub(crate) const PARENT_GROUP_SHOWN: FieldId = FieldId(135);
    pub(crate) const ROLE_APPLICATION: FieldId = FieldId(1700);
    pub(crate) const ROLE_NAME: FieldId = FieldId(1701);
    pub(crate) const ROLE_ID: FieldId = FieldId(1702);
    pub(crate) const TEST: FieldId = FieldId(2001);
    pub(crate) const PRODUCTION: FieldId = FieldId(2002);
    pub(crate) const STATE_APPLICATION: FieldId = FieldId(2200);
    pub(crate) const STATE: FieldId = FieldId(2201);

    pub(crate) fn is_mapping(field: FieldId) -> bool {
        (TEST.0..STATE_APPLICATION.0).contains(&field.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct DataColumn {
    /// `None` for a CSV column whose header is not recognised.
    pub(crate) id: Option<FieldId>,
    pub(crate) name: Name,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TableKind {
    Users,
    Groups,
    Roles,
    States,
    /// Any other form.
    Requests,
}

impl TableKind {
    pub(crate) const ACCESS_CONTROL: [Self; 4] =
        [Self::Users, Self::Groups, Self::Roles, Self::States];

    pub(crate) fn of(columns: &[DataColumn]) -> Self {
        let has = |wanted| columns.iter().any(|column| column.id == Some(wanted));
        if has(id::LOGIN) && (has(id::GROUP_LIST) || has(id::LICENSE)) {
            Self::Users
        } else if has(id::GROUP_NAME) && has(id::GROUP_ID) {
            Self::Groups
        } else if has(id::ROLE_APPLICATION) && has(id::ROLE_ID) {
            Self::Roles
        } else if has(id::STATE_APPLICATION) && has(id::STATE) {
            Self::States
        } else {
            Self::Requests
        }
    }

    /// Whether a row's value of `field` is read at all. A password never is.
    pub(crate) fn needs(self, field: FieldId) -> bool {
        use id::*;
        match self {
            Self::Users => [LOGIN, FULL_NAME, GROUP_LIST, LICENSE, STATUS].contains(&field),
            Self::Groups => [
                GROUP_NAME,
                GROUP_ID,
                GROUP_TYPE,
                GROUP_CATEGORY,
                GROUP_DEFINITION,
                PARENT_GROUP,
                PARENT_GROUP_SHOWN,
            ]
            .contains(&field),
            Self::Roles => {
                [ROLE_APPLICATION, ROLE_NAME, ROLE_ID].contains(&field) || is_mapping(field)
            }
            Self::States => [STATE_APPLICATION, STATE].contains(&field),
            Self::Requests => field == FieldId::REQUEST_ID || field.drives_a_group(),
        }
    }
}

pub(crate) struct RowReader {
    kind: TableKind,
    form: Name,
    /// The columns that are needed, with their positions.
    columns: Vec<(usize, DataColumn)>,
}

struct Row<'a> {
    values: Vec<(&'a DataColumn, Cow<'a, str>)>,
    line: Option<usize>,
}

impl RowReader {
    pub(crate) fn new(
        form: &str,
        columns: &[DataColumn],
        line: Option<usize>,
        part: &mut ParsedSource,
    ) -> Result<Self, String> {
        let kind = TableKind::of(columns);
        let is_needed = |column: &DataColumn| {
            column
                .id
                .map_or(kind == TableKind::Roles, |id| kind.needs(id))
        };
        let columns: Vec<_> = columns
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, column)| is_needed(column))
            .collect();
        let lacks = |wanted| columns.iter().all(|(_, column)| column.id != Some(wanted));
        let assumed: &[_] = match kind {
            TableKind::Users if lacks(id::GROUP_LIST) => {
                return Err(
                    "these are users, but without the Group List column (field 104)".into(),
                );
            }
            TableKind::Users => &[
                (
                    id::LICENSE,
                    "there is no License Type column (field 109), so every user is taken to have a Read licence",
                ),
                (
                    id::STATUS,
                    "there is no Status column (field 7), so no user is taken to be disabled",
                ),
            ],
            TableKind::Groups => &[(
                id::GROUP_TYPE,
                "there is no Group Type column (field 107), so no group is taken to be a View group",
            )],
            _ => &[],
        };
        assumed
            .iter()
            .filter(|&&(field, _)| lacks(field))
            .for_each(|&(_, warning)| part.warn(line, warning));
        Ok(Self {
            kind,
            form: form.into(),
            columns,
        })
    }

    pub(crate) fn ignored() -> Self {
        Self {
            kind: TableKind::Requests,
            form: Name::default(),
            columns: Vec::new(),
        }
    }

    /// How many values a row must have for every needed column to be among them.
    pub(crate) fn needed_width(&self) -> usize {
        self.columns
            .iter()
            .filter(|(_, column)| column.id.is_some())
            .map(|(at, _)| at + 1)
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn read_row<'v>(
        &self,
        value: impl Fn(usize) -> Cow<'v, str>,
        line: Option<usize>,
        part: &mut ParsedSource,
    ) -> Result<(), String> {
        let row = Row {
            values: self
                .columns
                .iter()
                .map(|(at, column)| (column, value(*at)))
                .collect(),
            line,
        };
        match self.kind {
            TableKind::Users => row.user(part).map(|user| part.document.users.push(user)),
            TableKind::Groups => row.group().map(|group| part.document.groups.push(group)),
            TableKind::Roles => row.role(part),
            TableKind::States => row.state(part),
            TableKind::Requests => {
                row.request(&self.form, part);
                Ok(())
            }
        }
    }
}

impl Row<'_> {
    /// Empty where the column is absent or the value is null.
    fn get(&self, field: FieldId) -> &str {
        self.values
            .iter()
            .find(|(column, _)| column.id == Some(field))
            .map_or("", |(_, value)| value.trim())
    }

    fn optional(&self, field: FieldId) -> Option<Name> {
        Some(self.get(field))
            .filter(|value| !value.is_empty())
            .map(Name::from)
    }

    fn required(&self, field: FieldId, what: &str) -> Result<Name, String> {
        self.optional(field)
            .ok_or_else(|| format!("the {what} is empty"))
    }

    fn id<T: TryFrom<i64>>(&self, field: FieldId, what: &str) -> Result<T, String> {
        let text = self.required(field, what)?;
        let id = integer(&text)?.and_then(|id| T::try_from(id).ok());
        id.ok_or_else(|| format!("\"{text}\" is no {what}"))
    }

    fn user(&self, part: &mut ParsedSource) -> Result<UserEntry, String> {
        use License::{Fixed, Floating, Read, RestrictedRead};
        let login = self.required(id::LOGIN, "Login Name")?;
        let licenses = [
            ("Read", Some(Read)),
            ("Fixed", Some(Fixed)),
            ("Floating", Some(Floating)),
            ("Restricted Read", Some(RestrictedRead)),
            ("Bundled", None),
        ];
        let license =
            cells::selection("License Type", self.get(id::LICENSE), &licenses)?.map(|license| {
                license.unwrap_or_else(|| {
                    part.warn(
                        self.line,
                        format!("{login} has a Bundled licence, which is taken to be Floating"),
                    );
                    Floating
                })
            });
        let status = if self.get(id::STATUS).eq_ignore_ascii_case("enabled") {
            "Current"
        } else {
            self.get(id::STATUS)
        };
        let disabled =
            cells::selection("Status", status, &[("Current", false), ("Disabled", true)])?;
        Ok(UserEntry {
            name: self.optional(id::FULL_NAME),
            license,
            groups: group_list(self.get(id::GROUP_LIST))?,
            disabled: disabled.unwrap_or(false),
            line: self.line,
            login,
        })
    }

    fn group(&self) -> Result<GroupEntry, String> {
        let mut group = GroupEntry::new(
            GroupId(self.id(id::GROUP_ID, "Group ID")?),
            self.required(id::GROUP_NAME, "Group Name")?,
        );
        let types = [
            ("None", Level::None),
            ("View", Level::View),
            ("Change", Level::Change),
        ];
        group.max = cells::selection("Group Type", self.get(id::GROUP_TYPE), &types)?;
        let categories = [("Regular", false), ("Dynamic", false), ("Computed", true)];
        let is_computed =
            cells::selection("Group Category", self.get(id::GROUP_CATEGORY), &categories)?;
        group.computed = self
            .optional(id::GROUP_DEFINITION)
            .filter(|_| is_computed != Some(false));
        group.members_unknown = is_computed == Some(true) && group.computed.is_none();
        if let Some(parent) = self
            .optional(id::PARENT_GROUP)
            .or_else(|| self.optional(id::PARENT_GROUP_SHOWN))
        {
            group.parent = match integer(&parent)? {
                Some(0) => None,
                Some(id) => Some(Reference::parse(&id.to_string())),
                None => Some(Reference::Name(parent.as_str().into())),
            };
        }
        group.line = self.line;
        Ok(group)
    }

    /// A column that the table lacks leaves an earlier mapping alone; an empty one clears it.
    fn role(&self, part: &mut ParsedSource) -> Result<(), String> {
        let mut role = RoleEntry::new(self.id::<RoleId>(id::ROLE_ID, "Role ID")?);
        (role.name, role.line) = (self.optional(id::ROLE_NAME), self.line);
        for (column, value) in &self.values {
            let state = match column.id {
                Some(id::TEST) => State::Test,
                Some(id::PRODUCTION) => State::Production,
                Some(other) if !id::is_mapping(other) => continue,
                _ => State::from(column.name.clone()),
            };
            match column.id {
                Some(_) => role.groups.0.push((state, group_list(value)?)),
                None => role.possible_mappings.push(PossibleMapping {
                    state,
                    groups: group_list(value),
                }),
            }
        }
        self.application(id::ROLE_APPLICATION, part)?
            .roles
            .push(role);
        Ok(())
    }

    fn state(&self, part: &mut ParsedSource) -> Result<(), String> {
        let state = self.optional(id::STATE);
        if let Some(number) = state.as_ref().filter(|state| state.parse::<i64>().is_ok()) {
            let name = self.get(id::STATE_APPLICATION);
            part.warn(
                self.line,
                format!(
                    "the state of {name} is the number {number}, whose meaning is not documented"
                ),
            );
            return Ok(());
        }
        self.application(id::STATE_APPLICATION, part)?.state = state.map(State::from);
        Ok(())
    }

    fn application<'p>(
        &self,
        field: FieldId,
        part: &'p mut ParsedSource,
    ) -> Result<&'p mut ApplicationEntry, String> {
        let name = self.required(field, "Application Name")?;
        let applications = &mut part.document.applications;
        let position = applications
            .iter()
            .rposition(|known| known.name == name)
            .unwrap_or(applications.len());
        if position == applications.len() {
            applications.push(ApplicationEntry {
                line: self.line,
                ..ApplicationEntry::new(name)
            });
        }
        Ok(&mut applications[position])
    }

    fn request(&self, form: &Name, part: &mut ParsedSource) {
        let Some(id) = self.optional(FieldId::REQUEST_ID) else {
            return;
        };
        let values = self
            .values
            .iter()
            .filter_map(|(column, value)| Some((column.id?, value.trim().into())));
        let request = Request::new(id, values);
        part.add_request(form, request);
    }
}

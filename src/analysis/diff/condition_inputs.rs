//! What a Run If reads, and so which changes can alter its value.

use crate::model::{FieldId, GroupId, Keyword, Operand, Qualification, Relation, RelationalTest};

/// The keywords besides `$GROUPIDS$` that follow from the user's memberships.
const MEMBERSHIP_KEYWORDS: [&str; 2] = ["GROUPS", "ROLES"];

/// All that one condition reads.
#[derive(Default)]
pub(super) struct ConditionInputs {
    pub(super) fields: Vec<FieldId>,
    /// The groups that it tests one by one.
    pub(super) groups: Vec<GroupId>,
    /// It reads the user's memberships in some other way.
    pub(super) any_group: bool,
    /// It is not known here, so it may read any field.
    pub(super) any_field: bool,
    pub(super) view: bool,
}

impl ConditionInputs {
    pub(super) fn add(&mut self, qualification: &Qualification) {
        match qualification {
            Qualification::And(terms) | Qualification::Or(terms) => {
                for term in terms {
                    self.add(term);
                }
            }
            Qualification::Not(term) => self.add(term),
            Qualification::Test(test) => self.add_test(test),
            Qualification::External(_) | Qualification::Undecoded(_) => {
                self.any_group = true;
                self.any_field = true;
                self.view = true;
            }
        }
    }

    fn add_test(&mut self, test: &RelationalTest) {
        if let Some(group) = single_tested_group(test) {
            self.groups.push(group);
            return;
        }
        self.add_operand(&test.left);
        self.add_operand(&test.right);
    }

    fn add_operand(&mut self, operand: &Operand) {
        match operand {
            Operand::Field(id) | Operand::Stored(id) | Operand::Transaction(id) => {
                self.fields.push(*id);
            }
            Operand::Keyword(keyword) => {
                self.view |= *keyword == Keyword::VUI;
                self.any_group |= follows_from_memberships(*keyword);
            }
            Operand::List(items) => {
                for item in items {
                    self.add_operand(item);
                }
            }
            Operand::Arithmetic(arithmetic) => {
                self.add_operand(&arithmetic.left);
                self.add_operand(&arithmetic.right);
            }
            Operand::Negated(inner) => self.add_operand(inner),
            Operand::Other(_) => self.any_field = true,
            Operand::Null | Operand::Number(_) | Operand::Text(_) => {}
        }
    }
}

fn follows_from_memberships(keyword: Keyword) -> bool {
    let mut names = MEMBERSHIP_KEYWORDS.iter();
    keyword == Keyword::GROUP_IDS || names.any(|name| Keyword::named(name) == Some(keyword))
}

/// The group N, if `test` is `$GROUPIDS$ LIKE "%;N;%"` and no request decides who is in N.
fn single_tested_group(test: &RelationalTest) -> Option<GroupId> {
    if test.left != Operand::Keyword(Keyword::GROUP_IDS) || test.relation != Relation::Like {
        return None;
    }
    let Operand::Text(pattern) = &test.right else {
        return None;
    };
    let digits = pattern.strip_prefix("%;")?.strip_suffix(";%")?;
    let group = GroupId(digits.parse().ok()?);
    (!group.is_row_level()).then_some(group)
}

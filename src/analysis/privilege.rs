//! Who has a power that no permission list shows.

use crate::access::{FormAccess, Population, SubjectSet};
use crate::model::{GroupId, Name};
use crate::support::Map;
use crate::support::word::{Word, words};

words! {
    /// A power that comes with one of the built-in groups.
    Privilege, "privilege" {
        Administrator = "administrator" "administrator",
        Subadministrator = "subadministrator" "subadministrator",
        StructAdmin = "struct-admin" "structure administrator",
        /// Listed as an administrator or a subadministrator, without the Fixed licence.
        Dormant = "dormant" "dormant",
    }
}

impl Privilege {
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Administrator => "Passes every permission list, on every form.",
            Self::Subadministrator => {
                "Passes every permission list on the forms that name them as subadministrators."
            }
            Self::StructAdmin => "Can change definitions, but gets no data from that by itself.",
            Self::Dormant => {
                "Is in Administrator or Sub Administrator without a Fixed licence. Getting one \
                 would be enough, and a Bundled one may be."
            }
        }
    }
}

/// The subjects of a population who have each privilege, whether or not their account is enabled.
pub(crate) struct Privileges {
    administrators: SubjectSet,
    subadministrators: SubjectSet,
    struct_admins: SubjectSet,
    dormant: SubjectSet,
}

impl Privileges {
    pub(crate) fn new(population: &Population) -> Self {
        let licensed = population.licensed_to_administer();
        let administrators = population.members(GroupId::ADMINISTRATOR);
        let in_sub_administrator = population.members(GroupId::SUB_ADMINISTRATOR).always;
        let listed = population
            .listing(GroupId::ADMINISTRATOR)
            .or(&in_sub_administrator);
        let dormant = listed.without(&licensed.always);

        let struct_admins = population.members(GroupId::STRUCT_ADMIN).always;
        let struct_subadmins = population.members(GroupId::STRUCT_SUBADMIN).always;
        Self {
            administrators: administrators.always,
            subadministrators: in_sub_administrator.and(&licensed.always),
            struct_admins: struct_admins.or(&struct_subadmins),
            dormant,
        }
    }

    pub(crate) fn holders(&self, privilege: Privilege) -> &SubjectSet {
        match privilege {
            Privilege::Administrator => &self.administrators,
            Privilege::Subadministrator => &self.subadministrators,
            Privilege::StructAdmin => &self.struct_admins,
            Privilege::Dormant => &self.dormant,
        }
    }

    /// The privileges of the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Vec<Privilege> {
        let all = Privilege::ALL.iter().copied();
        all.filter(|&privilege| self.holders(privilege).contains(subject))
            .collect()
    }
}

/// For each of `subadministrators`, by position, the loaded forms that they administer.
pub(crate) fn administered_forms(
    users: &Population,
    subadministrators: &SubjectSet,
) -> Map<usize, Vec<Name>> {
    let mut administered: Map<usize, Vec<Name>> = Map::default();
    if subadministrators.is_empty() {
        return administered;
    }

    for form in users.model.forms.iter() {
        if form.subadministrators.is_empty() {
            continue;
        }
        let access = FormAccess::any_request(users, form);
        let on_form = subadministrators.clone().and(&access.admins().always);
        for position in on_form.members(users.size()) {
            let forms = administered.entry(position).or_default();
            forms.push(form.name.clone());
        }
    }
    administered
}

//! On a form that needs an application licence, changing a stored field of an existing request takes
//! that licence as well as a write licence. Admins pass (assumed).
//!
//! A stand-in for a group or role has every licence, so that its grants show.

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::LicenseHolding;
use crate::access::reasons::{AdminStanding, Assumption, GateWording};
use crate::access::sets::{Answers, SubjectBounds};
use crate::edit::Edit;
use crate::model::{ApplicationLicenseKind, ErrorNumber, Field, Level, License, Name};

pub(crate) const NAME: GateName = GateName {
    key: "application-license",
    label: "App licence",
};

/// Only a form that needs a licence has this gate.
pub(crate) struct ApplicationLicenseGate<'a> {
    pub(crate) field: &'a Field,
    pub(crate) license: &'a Name,
}

impl<'a> Gate<'a> for ApplicationLicenseGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if !context.form().stores(self.field) {
            return None;
        }
        let change = context.population().with_application_license(self.license);
        Some(context.admins_pass(Answers {
            view: SubjectBounds::EVERYBODY,
            change,
        }))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.license.clone()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        if !context.form().stores(self.field) {
            return GateWording::new("not a stored field");
        }
        let holding = LicenseHolding::of(context.subject(), self.license);
        let ordinary = holding_wording(holding, context.names(), self.license);
        if let LicenseHolding::Has(_) | LicenseHolding::StandIn = holding {
            return ordinary;
        }
        match AdminStanding::of(context) {
            AdminStanding::NoAdmin => ordinary,
            admin => admin
                .wording(context.names(), ordinary)
                .assuming(Assumption::AdminsNeedNoApplicationLicense),
        }
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::View => &[ErrorNumber(9850)],
            Level::None | Level::Change => &[],
        }
    }

    /// Where it is unknown whether the user has the licence, giving it may mend nothing.
    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        let subject = context.subject();
        let Some(user) = subject.user() else {
            return Vec::new();
        };
        let LicenseHolding::Lacks = LicenseHolding::of(subject, self.license) else {
            return Vec::new();
        };
        let kind = match user.license {
            License::Fixed => ApplicationLicenseKind::Fixed,
            _ => ApplicationLicenseKind::Floating,
        };
        vec![Edit::ApplicationLicense {
            login: user.login.clone(),
            license: self.license.clone(),
            kind: Some(kind),
        }]
    }
}

fn holding_wording(holding: LicenseHolding, names: Names, license: &Name) -> GateWording {
    let who = names.who();
    let needed = format!("the form needs the application licence {license}");
    GateWording::new(match holding {
        LicenseHolding::Has(ApplicationLicenseKind::Fixed) => format!("{license}, Fixed"),
        LicenseHolding::Has(ApplicationLicenseKind::Floating) => {
            format!("{license}, Floating: a token must be free")
        }
        LicenseHolding::StandIn => format!("{needed}, which each member must have as well"),
        LicenseHolding::Lacks => format!("{needed}, which {who} does not have"),
        LicenseHolding::NotExported => {
            format!("{needed}, and {who}'s application licences were not exported")
        }
        LicenseHolding::Bundled => {
            format!("{needed}, and what {who}'s Bundled licence includes is not known")
        }
    })
}

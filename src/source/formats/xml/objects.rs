//! Forms, active links and containers from their elements.

use super::element::Element;
use crate::model::{
    FieldId, FieldKind, FieldMode, FieldRef, FormType, Grant, Grantee, Name, SetField, Visibility,
};
use crate::source::ParsedSource;
use crate::source::document::{FieldEntry, FormEntry, LinkEntry, Pairs, Reference};
use crate::source::export::{self, Container, ContainerKind, Properties, ViewId, Views};
use crate::source::notes::ReadError;
use crate::support::{suggest, text};

impl Element {
    fn missing(&self, name: &str) -> ReadError {
        ReadError::at(self.line, format!("<{}> has no <{name}>", self.name))
    }

    fn required(&self, name: &str) -> Result<Name, ReadError> {
        self.text_of(name)
            .map(Name::from)
            .ok_or_else(|| self.missing(name))
    }

    fn parsed<T>(&self, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, ReadError> {
        let text = self.text.trim();
        parse(text).ok_or_else(|| {
            ReadError::at(
                self.line,
                format!("<{}> is \"{text}\", which is not {expected}", self.name),
            )
        })
    }

    fn number(&self, name: &str) -> Result<Option<u32>, ReadError> {
        let child = self
            .child(name)
            .filter(|child| !child.text.trim().is_empty());
        child
            .map(|child| child.parsed("a number", |text| text.parse().ok()))
            .transpose()
    }

    fn id(&self, name: &str) -> Result<u32, ReadError> {
        self.number(name)?.ok_or_else(|| self.missing(name))
    }

    fn choice<T: Copy>(&self, name: &str, options: &[(&str, T)]) -> Result<Option<T>, ReadError> {
        let Some(word) = self.text_of(name) else {
            return Ok(None);
        };
        let found = options
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(word));
        found.map(|&(_, value)| Some(value)).ok_or_else(|| {
            let known: Vec<_> = options.iter().map(|&(known, _)| known).collect();
            let line = self.child(name).map_or(self.line, |child| child.line);
            ReadError::at(
                line,
                format!(
                    "unknown <{name}> \"{word}\"{}",
                    suggest::hint_or_list(word, &known)
                ),
            )
        })
    }

    fn reference(&self) -> Result<Reference, ReadError> {
        self.parsed("a group or role ID", Grantee::parse)
            .map(Reference::Id)
    }

    fn references(&self, path: &str) -> Result<Vec<Reference>, ReadError> {
        self.all(path).into_iter().map(Self::reference).collect()
    }

    fn permissions<L: Copy>(
        &self,
        path: &str,
        rights: &str,
        levels: &[(&str, Option<L>)],
    ) -> Result<Pairs<Reference, L>, ReadError> {
        let mut list = Vec::new();
        for entry in self.all(path) {
            let grantee = entry
                .child("groupID")
                .ok_or_else(|| entry.missing("groupID"))?
                .reference()?;
            let level = entry
                .choice(rights, levels)?
                .ok_or_else(|| entry.missing(rights))?;
            list.extend(level.map(|level| (grantee, level)));
        }
        Ok(Pairs(list))
    }

    fn view_permissions(&self) -> Result<Pairs<Reference, Visibility>, ReadError> {
        let levels = [
            ("visible", Some(Visibility::Visible)),
            ("hidden", Some(Visibility::Hidden)),
            ("none", None),
        ];
        self.permissions("viewPermissionList/viewPermission", "viewRights", &levels)
    }

    fn properties(&self, list: &str) -> Properties {
        let tagged = |property: &Element| {
            let value = property.child("value").map_or("", Element::innermost_text);
            Some((property.text_of("tag")?.parse().ok()?, value.trim().into()))
        };
        Properties(
            self.child(list)
                .iter()
                .flat_map(|list| &list.children)
                .filter_map(tagged)
                .collect(),
        )
    }
}

/// Returns how many columns the form has, since their tables and sources cannot be read.
pub(super) fn read_form(element: &Element, part: &mut ParsedSource) -> Result<usize, ReadError> {
    let properties = element.properties("objectProperties");
    let mut form = FormEntry::exported(
        element.required("formName")?,
        &properties,
        Some(element.line),
    );
    let compound = element
        .child("compoundForm")
        .and_then(|compound| compound.children.first());
    form.form_type = match compound.map_or("regularForm", |kind| &kind.name) {
        "regularForm" => FormType::Regular,
        "joinForm" => FormType::Join,
        "viewForm" => FormType::View,
        "vendorForm" => FormType::Vendor,
        "dialogForm" | "displayOnlyForm" => FormType::DisplayOnly,
        other => {
            let doubt = format!(
                "the type <{other}> of {} is not known, and is taken to be regular",
                form.name
            );
            part.warn(form.line, &doubt);
            form.add_doubt(doubt);
            FormType::Regular
        }
    };
    form.permissions = element.view_permissions()?;
    form.subadministrators = element.references("subAdminAccessList/groupID")?;

    let view = |view: &Element| {
        let id = view.id("viewID")?;
        Ok((
            ViewId(id),
            view.text_of("viewName")
                .map_or_else(|| id.to_string().into(), Name::from),
        ))
    };
    let views = element
        .all("views/view")
        .into_iter()
        .map(view)
        .collect::<Result<Vec<_>, ReadError>>()?;
    let views = Views::new(views, element.text_of("defaultVUI"));
    form.views = views.names();
    for definition in element.all("fields/field/definition") {
        form.fields.push(field(definition, &views)?);
    }
    let columns = form
        .fields
        .iter()
        .filter(|field| field.kind == FieldKind::Column)
        .count();
    part.document.forms.push(form);
    Ok(columns)
}

fn field(definition: &Element, views: &Views) -> Result<FieldEntry, ReadError> {
    let mut field = FieldEntry::new(
        FieldId(definition.id("fieldID")?),
        definition.required("fieldName")?,
    );
    field.kind = match definition.kind.as_str() {
        "attachment" => FieldKind::Attachment,
        "attachmentPool" => FieldKind::AttachmentPool,
        "table" => FieldKind::Table,
        "column" => FieldKind::Column,
        "page" => FieldKind::Panel,
        "pageHolder" => FieldKind::PanelHolder,
        "control" => FieldKind::Button,
        "trim" | "view" | "display" => FieldKind::Trim,
        _ => FieldKind::Data,
    };
    let modes = [
        ("required", FieldMode::Required),
        ("optional", FieldMode::Optional),
        ("system", FieldMode::System),
        ("displayOnly", FieldMode::DisplayOnly),
    ];
    field.mode = definition.choice("entryMode", &modes)?;
    field.any_user_submit = definition
        .choice("createMode", &[("open", true), ("protected", false)])?
        .unwrap_or(false);
    let levels = [
        ("readOnly", Some(Grant::View)),
        ("readWrite", Some(Grant::Change)),
        ("none", None),
    ];
    field.permissions = definition.permissions(
        "modifyPermissionList/modifyPermission",
        "modifyRights",
        &levels,
    )?;
    field.layer = definition.properties("objectProperties").layer();
    if let Some(default) = definition.child("defaultValue") {
        let is_keyword = default
            .children
            .first()
            .is_some_and(|value| value.name.starts_with("keyword"));
        let text = default.innermost_text().trim();
        field.set_default(&if is_keyword {
            format!("${}$", text.trim_matches('$').to_uppercase())
        } else {
            text.to_owned()
        });
    }
    let placement = |instance: &Element| {
        Ok(instance
            .properties("displayProperties")
            .placement(ViewId(instance.id("viewID")?)))
    };
    let instances = definition
        .all("displayInstanceList/displayInstance")
        .into_iter();
    views.place(
        &mut field,
        &instances
            .map(placement)
            .collect::<Result<Vec<_>, ReadError>>()?,
    );
    Ok(field)
}

pub(super) fn read_link(element: &Element, part: &mut ParsedSource) -> Result<(), ReadError> {
    let mut link = LinkEntry::new(element.required("activeLinkName")?);
    let properties = element.properties("objectProperties");
    (link.application, link.inherit, link.layer) = (
        properties.application(),
        properties.inherit(),
        properties.layer(),
    );
    link.line = Some(element.line);
    link.forms = element
        .all("workflowConnect/formNameList/formName")
        .iter()
        .map(|name| name.text.trim().into())
        .collect();
    link.permissions = element.references("accessList/groupID")?;
    link.enabled = element.choice(
        "enabled",
        &[("true", true), ("false", false), ("1", true), ("0", false)],
    )?;
    for name in ["controlFieldID", "focusFieldID"] {
        link.field
            .0
            .extend(element.number(name)?.and_then(export::field_id));
    }
    let branches = ["ifActions", "elseActions"]
        .into_iter()
        .filter_map(|branch| element.child(branch));
    for assignment in
        branches.flat_map(|branch| branch.all("action/setFields/setFieldList/setField"))
    {
        let set = SetField {
            target: FieldId(assignment.id("fieldID")?),
            sources: sources(assignment)?,
        };
        text::push_new(&mut link.set_fields, set);
    }
    part.document.active_links.push(link);
    Ok(())
}

/// Sources also hide inside arithmetic and functions. A source's own qualification reads nothing.
fn sources(assignment: &Element) -> Result<Vec<FieldRef>, ReadError> {
    let (mut sources, mut waiting) = (Vec::new(), assignment.all("fieldValue"));
    while let Some(element) = waiting.pop() {
        if element.name == "field" && element.child("fieldID").is_some() {
            let name = |name| element.text_of(name).unwrap_or_default();
            let form = export::source_form(name("serverName"), name("formName"));
            text::push_new(
                &mut sources,
                FieldRef {
                    form,
                    field: FieldId(element.id("fieldID")?),
                },
            );
        } else {
            waiting.extend(element.children.iter().rev());
        }
    }
    Ok(sources)
}

pub(super) fn read_container(element: &Element, part: &mut ParsedSource) -> Result<(), ReadError> {
    let kind = match element.text_of("containerType") {
        Some("application") => ContainerKind::Application,
        Some("activeLinkGuide") => ContainerKind::Guide,
        _ => return Ok(()),
    };
    let container = Container {
        kind,
        name: element.required("containerName")?,
        permissions: element.view_permissions()?,
        properties: element.properties("objectProperties"),
        members: Vec::new(),
        line: Some(element.line),
    };
    container.add_to(&mut part.document);
    Ok(())
}

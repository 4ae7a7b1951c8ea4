//! Triggers and actions of active links and filters, from what either kind of export says.

use super::fields;
use crate::model::{
    ErrorMessage, ErrorNumber, FieldId, Gap, GapTopic, GroupId, GuideCall, Keyword, Name, SetField,
    Trigger, WorkflowAction, WorkflowBranch,
};
use crate::source::document::{
    ActionEntry, FilterEntry, Layer, ParsedSource, is_chosen_at_run_time,
};

/// The triggers of one kind of workflow in the order of their bits, each with its word in XML.
/// `None` is no event: it says only that a guide may call the filter.
pub(crate) struct TriggerTable(&'static [(&'static str, Option<Trigger>)]);

pub(crate) const LINK_TRIGGERS: TriggerTable = TriggerTable(&[
    ("button", Some(Trigger::Button)),
    ("return", Some(Trigger::Return)),
    ("submit", Some(Trigger::Submit)),
    ("modify", Some(Trigger::Modify)),
    ("display", Some(Trigger::Display)),
    ("modifyAll", Some(Trigger::ModifyAll)),
    ("menuOpen", Some(Trigger::MenuOpen)),
    ("menuChoice", Some(Trigger::MenuChoice)),
    ("loseFocus", Some(Trigger::LoseFocus)),
    ("setDefault", Some(Trigger::SetDefault)),
    ("query", Some(Trigger::Search)),
    ("afterModify", Some(Trigger::AfterModify)),
    ("afterSubmit", Some(Trigger::AfterSubmit)),
    ("gainFocus", Some(Trigger::GainFocus)),
    ("windowOpen", Some(Trigger::WindowOpen)),
    ("windowClose", Some(Trigger::WindowClose)),
    ("undisplay", Some(Trigger::Undisplay)),
    ("copySubmit", Some(Trigger::CopyToNew)),
    ("windowLoaded", Some(Trigger::WindowLoaded)),
    ("onInterval", Some(Trigger::Interval)),
    ("onEvent", Some(Trigger::Event)),
    ("tableContentChange", Some(Trigger::TableContentChange)),
    ("hoverOnFieldLabel", Some(Trigger::HoverOnLabel)),
    ("hoverOnFieldData", Some(Trigger::HoverOnData)),
    ("hoverOnField", Some(Trigger::HoverOnField)),
    ("expand", Some(Trigger::PanelExpand)),
    ("collapse", Some(Trigger::PanelCollapse)),
    ("drag", Some(Trigger::Drag)),
    ("drop", Some(Trigger::Drop)),
]);

pub(crate) const FILTER_TRIGGERS: TriggerTable = TriggerTable(&[
    ("getEntry", Some(Trigger::Get)),
    ("modify", Some(Trigger::Modify)),
    ("submit", Some(Trigger::Submit)),
    ("delete", Some(Trigger::Delete)),
    ("merge", Some(Trigger::Merge)),
    ("guide", None),
    ("svcAction", Some(Trigger::Service)),
]);

impl TriggerTable {
    /// A bit that no trigger has, which is how an unknown word is counted.
    pub(crate) const UNKNOWN_BIT: u32 = 1 << 31;

    pub(crate) fn of_mask(&self, mask: u32) -> Vec<Trigger> {
        let mut triggers = Vec::new();
        for (position, &(_, trigger)) in self.0.iter().enumerate() {
            if mask & (1 << position) != 0 {
                triggers.extend(trigger);
            }
        }
        if mask >> self.0.len() != 0 {
            triggers.push(Trigger::Other);
        }
        triggers
    }

    pub(crate) fn bit_of_word(&self, word: &str) -> u32 {
        let mut words = self.0.iter().map(|&(known, _)| known);
        match words.position(|known| known.eq_ignore_ascii_case(word)) {
            Some(position) => 1 << position,
            None if word == "none" => 0,
            None => Self::UNKNOWN_BIT,
        }
    }
}

pub(crate) fn error(number: u32, text: &str) -> WorkflowAction {
    WorkflowAction::Error(ErrorMessage {
        number: ErrorNumber(number),
        text: fields::with_line_breaks(&with_keyword_names(text)),
    })
}

/// Exports write a keyword in a text as its number with a minus, so `$-1$` is `$USER$`.
fn with_keyword_names(text: &str) -> String {
    let mut pieces = text.split("$-");
    let mut named = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((digits, rest)) = piece.split_once('$')
            && let Ok(number) = digits.parse()
        {
            named.push_str(&Keyword(number).to_string());
            named.push_str(rest);
        } else {
            named.push_str("$-");
            named.push_str(piece);
        }
    }
    named
}

/// A guide on another server gets a name that no loaded guide has, as has one whose name is chosen
/// at run time. `table` is the table whose rows it runs for.
pub(crate) fn guide_call(server: &str, guide: &str, table: Option<FieldId>) -> WorkflowAction {
    let guide = if fields::means_this_one(server) {
        guide.into()
    } else {
        format!("{guide} on server {server}").into()
    };
    WorkflowAction::CallGuide(GuideCall {
        guide,
        table_loop: table.is_some(),
    })
}

/// `None` unless the action names another form, and one that is on this server.
pub(crate) fn open_window(server: &str, form: &str) -> Option<WorkflowAction> {
    let is_named = !fields::means_this_one(form) && !is_chosen_at_run_time(form);
    (is_named && fields::means_this_one(server)).then(|| WorkflowAction::OpenForm(form.into()))
}

/// What a Run Process action does, if it is `PERFORM-ACTION-ACTIVE-LINK <bit> <field>`. A bit or a
/// field that is chosen at run time may be any.
pub(crate) fn fired_links(command: &str) -> Vec<WorkflowAction> {
    let mut words = command.split_whitespace();
    if words.next() != Some("PERFORM-ACTION-ACTIVE-LINK") {
        return Vec::new();
    }
    let mask = words.next().and_then(literal_number).unwrap_or(u32::MAX);
    let field = words.next().and_then(literal_number).filter(|&id| id != 0);

    let mut actions = Vec::new();
    for trigger in LINK_TRIGGERS.of_mask(mask) {
        let field = field.filter(|_| trigger.is_on_a_field()).map(FieldId);
        actions.push(WorkflowAction::FireLinks { trigger, field });
    }
    actions
}

/// The group, if `command` is nothing but `Application-Confirm-Group` with a literal ID. `@@:`
/// before it means that this server runs it.
pub(crate) fn confirmed_group(command: &str) -> Option<GroupId> {
    let command = command.trim();
    let command = command.strip_prefix("@@:").unwrap_or(command);
    let words: Vec<&str> = command.split_whitespace().collect();
    let ["Application-Confirm-Group", id] = words[..] else {
        return None;
    };
    literal_number(id).map(GroupId)
}

/// An argument of a command, which may be in quotes.
fn literal_number(argument: &str) -> Option<u32> {
    argument.trim_matches('"').parse().ok()
}

/// Records what a filter writes. It runs as an administrator, so what it reads decides nothing
/// and is not kept, except for the form that "all matching IDs" copies from.
pub(crate) fn add_writes(
    filter: &mut FilterEntry,
    branch: WorkflowBranch,
    assignments: Vec<SetField>,
) {
    filter.set_fields.reserve_exact(assignments.len());
    for mut assignment in assignments {
        assignment.branch = Some(branch);
        if assignment.target != FieldId::MATCHING_IDS {
            assignment.sources = Vec::new();
        }
        if !filter.set_fields.contains(&assignment) {
            filter.set_fields.push(assignment);
        }
    }
}

/// Assignments that are a filter's only actions count as its if-actions unless they say otherwise.
/// Most filters are like that, and so stay equal to those of a model file that gives no branches.
pub(crate) fn forget_plain_branches(filter: &mut FilterEntry) {
    let mut assignments = filter.set_fields.iter();
    let has_else = assignments.any(|assignment| assignment.branch == Some(WorkflowBranch::Else));
    if has_else || !filter.actions.is_empty() {
        return;
    }
    for assignment in &mut filter.set_fields {
        assignment.branch = None;
    }
}

/// Whether a filter may raise an error or write a field. An overlay and its origin are kept in any
/// case, since only the two together say what runs.
pub(crate) fn is_worth_keeping(filter: &FilterEntry) -> bool {
    let mut actions = filter.actions.iter().chain(&filter.else_actions);
    filter.layer != Layer::Plain
        || !filter.flaws.is_empty()
        || !filter.set_fields.is_empty()
        || !filter.writes.is_empty()
        || actions.any(|ActionEntry(action)| matches!(action, WorkflowAction::Error(_)))
}

/// Says that the filter on `line` is left out, in the load and in answers on its `forms`.
pub(crate) fn leave_out_unnamed_filter(line: usize, forms: Vec<Name>, parsed: &mut ParsedSource) {
    let text = "a filter without a name is left out";
    if forms.is_empty() {
        parsed.warn(Some(line), text);
    } else {
        parsed.lack(
            Some(line),
            Gap::new(GapTopic::UnreadWorkflow, text).on_forms(forms),
        );
    }
}

/// Records objects that a vendor has locked, of which nothing can be read.
pub(crate) fn leave_out_lock_block(line: usize, parsed: &mut ParsedSource) {
    let warning = "a lock block cannot be read, so the objects in it are left out";
    parsed.warn(Some(line), warning);
    parsed.document.settings.locked_objects = Some(true);
}

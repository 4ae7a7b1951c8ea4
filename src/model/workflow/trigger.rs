//! The events on which active links and filters fire.

use crate::support::word::words;

words! {
    /// A link's triggers come first, in the order of their bits in an export. `Submit` and `Modify`
    /// fire filters too, and those from `Get` onward fire only filters.
    Trigger, "trigger" {
        Button = "button" "a button",
        Return = "return" "Return",
        Submit = "submit" "submit",
        Modify = "modify" "modify",
        Display = "display" "display",
        ModifyAll = "modify_all" "modify all",
        MenuOpen = "menu_open" "opening a menu",
        MenuChoice = "menu_choice" "a menu or row choice",
        LoseFocus = "lose_focus" "losing focus",
        SetDefault = "set_default" "set default",
        Search = "search" "search",
        AfterModify = "after_modify" "a finished modify",
        AfterSubmit = "after_submit" "a finished submit",
        GainFocus = "gain_focus" "gaining focus",
        WindowOpen = "window_open" "window open",
        WindowClose = "window_close" "window close",
        Undisplay = "undisplay" "un-display",
        CopyToNew = "copy_to_new" "copy to new",
        WindowLoaded = "window_loaded" "window loaded",
        Interval = "interval" "an interval",
        Event = "event" "an event",
        TableContentChange = "table_content_change" "a table refresh",
        HoverOnLabel = "hover_on_label" "hovering on a label",
        HoverOnData = "hover_on_data" "hovering on data",
        HoverOnField = "hover_on_field" "hovering on a field",
        PanelExpand = "panel_expand" "expanding a panel",
        PanelCollapse = "panel_collapse" "collapsing a panel",
        Drag = "drag" "drag",
        Drop = "drop" "drop",
        /// A trigger of a later release, which has no name here.
        Other = "other" "another event",
        Get = "get" "get",
        Delete = "delete" "delete",
        Merge = "merge" "merge",
        Service = "service" "service",
    }
}

impl Trigger {
    pub(crate) fn fires_links(self) -> bool {
        self < Self::Get
    }

    pub(crate) fn fires_filters(self) -> bool {
        self >= Self::Other || matches!(self, Self::Submit | Self::Modify)
    }
}

impl Trigger {
    /// Whether it is something that happens to one field, and not to the whole form.
    pub(crate) fn is_on_a_field(self) -> bool {
        matches!(
            self,
            Self::Button
                | Self::Return
                | Self::MenuOpen
                | Self::MenuChoice
                | Self::LoseFocus
                | Self::GainFocus
                | Self::TableContentChange
                | Self::HoverOnLabel
                | Self::HoverOnData
                | Self::HoverOnField
                | Self::PanelExpand
                | Self::PanelCollapse
                | Self::Drag
                | Self::Drop
        )
    }
}

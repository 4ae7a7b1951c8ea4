//! Making sure that every chain of containers on a form ends, and ends soon. Code that walks from a
//! field up to its form relies on that.

use std::collections::BTreeMap;

use super::resolver::Resolver;
use crate::model::{Field, Form, Parent, ViewIndex};
use crate::source::document::JsonPath;
use crate::source::io::limits::CONTAINER_DEPTH;
use crate::source::notes::LoadError;

/// Where the chain of parents above a container leads.
enum ParentChain {
    Ends,
    /// It comes back to that container.
    Cycles,
    /// It goes past the limit. It may only be circling in a cycle further up.
    GoesOn,
}

/// Refuses containers that nest too deep. A cycle is refused in a model file, and cut in an export.
/// `path` is that of the form's list of fields.
pub(super) fn check(
    resolver: &mut Resolver,
    path: &JsonPath,
    form: &mut Form,
) -> Result<(), LoadError> {
    // A container without a parent on a view starts no chain there. The first view is always
    // checked, and stands for those on which no container has a parent of its own.
    let mut always_nested = Vec::new();
    let mut nested_by_view = BTreeMap::from([(ViewIndex(0), Vec::new())]);
    for (position, field) in form.fields().iter().enumerate() {
        if !field.kind.is_container() {
            continue;
        }
        match &field.parent {
            Parent::None => {}
            Parent::Always(_) => always_nested.push(position),
            Parent::ByView(parents) => {
                for &(view, _) in parents {
                    nested_by_view.entry(view).or_default().push(position);
                }
            }
        }
    }

    for (view, mut containers) in nested_by_view {
        containers.extend(&always_nested);
        containers.sort_unstable();
        check_view(resolver, path, form, &containers, view)?;
    }
    Ok(())
}

/// `containers` are positions among the form's fields.
fn check_view(
    resolver: &mut Resolver,
    path: &JsonPath,
    form: &mut Form,
    containers: &[usize],
    view: ViewIndex,
) -> Result<(), LoadError> {
    let mut first_suspect = None;
    for &position in containers {
        let field = &form.fields()[position];
        match follow_parents(form, field, view) {
            ParentChain::Ends => {}
            ParentChain::Cycles => cut_cycle(resolver, path, form, position)?,
            ParentChain::GoesOn => first_suspect = first_suspect.or(Some(position)),
        }
    }

    // What hung below a cycle only seemed too deep, so look again now that the cycles are cut.
    let Some(first) = first_suspect else {
        return Ok(());
    };
    for field in &form.fields()[first..] {
        if form.ancestors(field, view).nth(CONTAINER_DEPTH).is_some() {
            let cause = format!(
                "containers on {} nest deeper than the limit of {CONTAINER_DEPTH}",
                form.name
            );
            return Err(resolver.error(&path.nth(first), cause));
        }
    }
    Ok(())
}

fn follow_parents(form: &Form, container: &Field, view: ViewIndex) -> ParentChain {
    for (depth, ancestor) in form.ancestors(container, view).enumerate() {
        if ancestor.id == container.id {
            return ParentChain::Cycles;
        }
        if depth == CONTAINER_DEPTH {
            return ParentChain::GoesOn;
        }
    }
    ParentChain::Ends
}

/// Takes the parent from the container at `position`, which is inside itself.
fn cut_cycle(
    resolver: &mut Resolver,
    path: &JsonPath,
    form: &mut Form,
    position: usize,
) -> Result<(), LoadError> {
    let container = &form.fields()[position];
    let id = container.id;
    let cause = format!(
        "the parents form a cycle: {} on {} is inside itself",
        container.name, form.name
    );
    let remedy = "it is taken to have no parent";
    resolver.refuse_or_warn(&path.nth(position).key("parent"), cause.clone(), remedy)?;

    form.doubts.push(cause);
    if let Some(container) = form.field_mut(id) {
        container.parent = Parent::None;
    }
    Ok(())
}

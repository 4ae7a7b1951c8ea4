//! Removing the repeats from a list, in time that follows its length.

use std::hash::Hash;

use super::Set;

/// Up to this length, searching a list costs less than building a set. Nearly all lists are short.
pub(crate) const SHORT_LIST: usize = 32;

/// Keeps the first of each item, in their order.
pub(crate) fn remove<T: Clone + Eq + Hash>(items: &mut Vec<T>) {
    if items.len() > SHORT_LIST {
        let mut seen = Set::default();
        items.retain(|item| seen.insert(item.clone()));
        return;
    }
    for position in (1..items.len()).rev() {
        if items[..position].contains(&items[position]) {
            items.remove(position);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_each_item_stays_in_a_short_list_and_in_a_long_one() {
        for times in [1, SHORT_LIST] {
            let mut items = [3, 1, 3, 2, 1, 1].repeat(times);
            remove(&mut items);
            assert_eq!(items, [3, 1, 2]);
        }
    }
}

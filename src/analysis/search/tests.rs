//! What a search finds, and in which order.

use super::{Query, SearchIndex, SearchMatches};

const NAMES: [&str; 6] = [
    "Émile Roy",
    "José Straße",
    "John Smith",
    "Smithy's job",
    "Status",
    "John Smith",
];

/// Searches without preferring any item, and with room for all of them.
fn search(index: &SearchIndex, typed: &str) -> SearchMatches {
    index.search(&Query::new(typed), &(0..0), 9)
}

fn names_found(typed: &str) -> Vec<&'static str> {
    let matches = search(&SearchIndex::new(NAMES.iter()), typed);
    matches.best.iter().map(|&item| NAMES[item]).collect()
}

#[test]
fn accents_case_and_word_order_are_forgiven() {
    assert_eq!(names_found("émile"), ["Émile Roy"]);
    assert_eq!(names_found("STRASSE jose"), ["José Straße"]);
    assert_eq!(names_found("smith john"), ["John Smith", "John Smith"]);
}

#[test]
fn a_whole_word_beats_a_start_and_a_scattered_match() {
    assert_eq!(
        names_found("smith"),
        ["John Smith", "John Smith", "Smithy's job"]
    );
    assert_eq!(names_found("sttus"), ["Status"]);
}

#[test]
fn a_preferred_item_comes_first_and_the_total_ignores_the_limit() {
    let matches = SearchIndex::new(NAMES.iter()).search(&Query::new("smith"), &(5..6), 2);
    assert_eq!(matches.best, [5, 2]);
    assert_eq!(matches.total, 3);
}

#[test]
fn words_may_name_the_heading_but_the_text_itself_ranks_higher() {
    let fields = ["Status", "Cost", "Status", "Cost", "Asset Status"];
    let forms = vec![("Ticket", 0..2), ("Asset", 2..5)];
    let index = SearchIndex::new(fields.iter()).with_headings(forms);

    assert_eq!(search(&index, "ticket status").best, [0]);
    assert_eq!(search(&index, "status asset").best, [4, 2]);
    assert_eq!(search(&index, "status asset").total, 2);
    assert_eq!(search(&index, "ticket").total, 0);
}

#[test]
fn highlights_point_into_the_unfolded_text() {
    assert_eq!(Query::new("asse").highlights("Straße"), [3, 4, 4, 5]);
}

//! Typed conditions, from the text in a model file to the tree and its warning.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::model::{
    Arithmetic, ArithmeticOperator, FieldId, Keyword, Operand, Qualification, Relation,
    RelationalTest,
};
use crate::source::notes::NoteKind;
use crate::testing::{assert_has, load_files, seeded};

/// What a link on two forms makes of a Run If.
struct Outcome {
    condition: Option<Qualification>,
    warnings: Vec<String>,
}

fn read(run_if: &str) -> Outcome {
    let model = json!({
        "forms": [
            {"name": "Order", "fields": [
                {"id": 7, "name": "Status", "label": "Stage"},
                {"id": 8, "name": "Summary", "label": "Status"},
                {"id": 900, "name": "Buyer's Cost", "display": {"*": {"label": "Price"}}},
                {"id": 901, "name": "Region"}]},
            {"name": "Quote", "fields": [{"id": 902, "name": "Region"}]}],
        "active_links": [{"name": "L", "forms": ["Order", "Quote"], "run_if": run_if}]
    });
    let loaded = load_files(&[("f", model.to_string().as_bytes())]).unwrap();

    let link = loaded.model.workflow.links().iter().next().unwrap();
    let warnings = loaded
        .notes
        .iter()
        .filter(|note| note.kind == NoteKind::Warning);
    Outcome {
        condition: link.execution.run_if.clone(),
        warnings: warnings.map(ToString::to_string).collect(),
    }
}

#[test]
fn reads_what_admins_type() {
    for (typed, expected) in [
        (r#"'Status'="say ""hi""""#, r#"'7' = "say ""hi""""#),
        ("'Stage' <> $Price$", "'7' != '900'"),
        ("'db.status' >= 'TR.Buyer''s Cost'", "'DB.7' >= 'TR.900'"),
        (
            "$7$ = null or $user$ = $-1$",
            "'7' = $NULL$ OR $USER$ = $USER$",
        ),
        ("1=1 || 2=2 &&\r\n!3=3", "1 = 1 OR (2 = 2 AND NOT (3 = 3))"),
        ("(('7' + 1) * 2 < -3.5)", "(('7' + 1) * 2) < -3.5"),
        ("1 - 2 - 3 % -'7' <= 0", "((1 - 2) - (3 % -('7'))) <= 0"),
        ("'7' not in (1,\"a\")", "'7' NOT IN (1, \"a\")"),
        ("'8' Not Like \"a%\"", "NOT ('8' LIKE \"a%\")"),
        ("external($Summary$)", "EXTERNAL($8$)"),
        ("‘Status’\u{a0}= “New”", "'7' = \"New\""),
        ("'8' = \"“a”\"", "'8' = \"“a”\""),
        ("'Price.USD' > LENGTH(('8'))", "'Price.USD' > LENGTH(('8'))"),
        (
            "'Status History.New.USER' = 1",
            "'Status History.New.USER' = 1",
        ),
    ] {
        let outcome = read(typed);
        assert_eq!(outcome.warnings, [""; 0], "{typed}");
        assert_eq!(outcome.condition.unwrap().to_string(), expected);
    }
    assert_eq!(read(" \n").condition, None);
}

#[test]
fn a_syntax_error_leaves_the_whole_undecided_with_one_warning() {
    for (typed, cause) in [
        ("'7' = \"New", "at character 7, a \" is never closed"),
        ("'7' = New", "New needs quotes"),
        ("('7' = 1", "expected an operator or \")\", found the end"),
        ("'7' = 1 '8' = 2", "expected an operator, found '8'"),
        (
            "'7' = 1 AND '8'",
            "at character 13, this value is compared with nothing",
        ),
        (
            "('7' = 1) + 2 = 3",
            "a condition stands where a value belongs",
        ),
        ("'7' IN (1,", "expected a field or a value, found the end"),
        (r"4\1\1\7\2\0\", r#""\" has no meaning"#),
    ] {
        let outcome = read(typed);
        assert_eq!(
            outcome.condition,
            Some(Qualification::Undecoded(typed.into()))
        );
        assert_eq!(outcome.warnings.len(), 1, "{typed}");
        assert_has(&outcome.warnings[0], "warning: f:1:");
        assert_has(&outcome.warnings[0], "the Run If of the active link L");
        assert_has(&outcome.warnings[0], cause);
    }
}

#[test]
fn a_name_that_fits_no_single_field_leaves_only_its_operand_undecided() {
    for (name, cause) in [
        ("'Sumary'", "is named \"Sumary\"; did you mean \"Summary\"?"),
        ("'Region'", "\"Region\" can be field 901 or 902"),
        ("$USRE$", "unknown keyword $USRE$; did you mean \"USER\"?"),
    ] {
        let outcome = read(&format!("{name} = {name} OR 'Status' = 1"));
        let expected = format!("{name} = {name} OR '7' = 1");
        assert_eq!(outcome.condition.unwrap().to_string(), expected);
        assert_eq!(outcome.warnings.len(), 1);
        assert_has(&outcome.warnings[0], cause);
    }
}

#[test]
fn nesting_has_a_limit_and_a_flat_run_has_none() {
    let levels = Qualification::MAX_DEPTH - 1;
    let deepest = format!("{}1 = 1{}", "NOT (".repeat(levels), ")".repeat(levels));
    assert_eq!(read(&deepest).condition.unwrap().to_string(), deepest);
    assert!(read(&["1 = 1"; 5000].join(" OR ")).warnings.is_empty());

    for start in ["(", "NOT ", "- ", "1 + ", "-("] {
        let outcome = read(&format!("{}1 = 1", start.repeat(20_000)));
        assert_has(&outcome.warnings[0], "nested more than 100 levels deep");
    }
}

fn any_operand() -> impl Strategy<Value = Operand> {
    use ArithmeticOperator::{Add, Divide, Modulo, Multiply, Subtract};

    let plain = prop_oneof![
        any::<u32>().prop_map(|id| Operand::Field(FieldId(id))),
        Just(Operand::Stored(FieldId(7))),
        Just(Operand::Transaction(FieldId(8))),
        Just(Operand::Null),
        (0..70_u32).prop_map(|number| Operand::Keyword(Keyword(number))),
        "-?[0-9]{1,3}(\\.[0-9])?".prop_map(|digits| Operand::Number(digits.into())),
        "[a\"'$()“” \n]{0,5}".prop_map(|text| Operand::Text(text.into())),
        select(vec![
            "'15.4.USER'",
            "'DB.900.VALUE'",
            "'Gone'",
            "F(1, \")\")"
        ])
        .prop_map(|text| Operand::Other(text.into())),
    ];
    plain.prop_recursive(3, 6, 2, |inner| {
        let operator = select(vec![Add, Subtract, Multiply, Divide, Modulo]);
        prop_oneof![
            inner
                .clone()
                .prop_map(|operand| Operand::Negated(Box::new(operand))),
            (inner.clone(), operator, inner).prop_map(|(left, operator, right)| {
                Operand::Arithmetic(Box::new(Arithmetic {
                    left,
                    operator,
                    right,
                }))
            }),
        ]
    })
}

fn any_qualification() -> impl Strategy<Value = Qualification> {
    use Relation::{Equal, Greater, GreaterOrEqual, In, Less, LessOrEqual, Like, NotEqual, NotIn};

    let plain = vec![
        Equal,
        NotEqual,
        Greater,
        GreaterOrEqual,
        Less,
        LessOrEqual,
        Like,
    ];
    let list = vec(any_operand(), 0..3).prop_map(Operand::List);
    let right = prop_oneof![
        (select(plain), any_operand()),
        (select(vec![In, NotIn]), list)
    ];
    let leaf = prop_oneof![
        4 => (any_operand(), right).prop_map(|(left, (relation, right))| {
            Qualification::Test(Box::new(RelationalTest { left, relation, right }))
        }),
        1 => Just(Qualification::External(FieldId(8))),
        1 => select(vec!["", "1 = 1", "(not decoded)", "4\\1\\\""])
            .prop_map(|text| Qualification::Undecoded(text.into())),
    ];
    leaf.prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(Qualification::And),
            vec(inner.clone(), 2..4).prop_map(Qualification::Or),
            inner.prop_map(|term| Qualification::Not(Box::new(term))),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn what_is_displayed_reads_back_the_same(qualification in any_qualification()) {
        prop_assert_eq!(read(&qualification.to_string()).condition, Some(qualification));
    }

    #[test]
    fn any_text_gives_a_condition_that_survives_being_written(
        text in "('7'|'x|\\$|\"|“|é|1|\\(|\\)|,|=|-|!| IN | OR |EXTERNAL|UNDECODED){1,8}"
    ) {
        let outcome = read(&text);
        prop_assert!(outcome.warnings.len() <= 1);
        let written = outcome.condition.as_ref().unwrap().to_string();
        prop_assert_eq!(read(&written).condition, outcome.condition);
    }
}

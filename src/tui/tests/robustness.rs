use crossterm::event::{Event as Input, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::*;
use crate::testing::random_json;
use crate::tui::Options;

/// Keys that lead from the first screen to each kind of view, and words that prove it was reached.
const VIEWS: [(&str, &str); 25] = [
    ("", "│ Field │"),
    ("t", "│ User │"),
    ("n", "submitting new requests"),
    ("b=", "Public"),
    ("<tab>", "✓ Account enabled"),
    ("Fuser<enter>nobody<enter>", "nobody"),
    ("/related<enter><enter>", "(table) · as"),
    ("/tabs<enter><enter>", "(holder) · as"),
    ("/invoice<enter><enter>", "(pool) · as"),
    ("jji", "Stored list"),
    ("i", "Stored list"),
    ("w", "Active links"),
    ("wj<enter>", "Set Fields"),
    ("u", "Fixed licence"),
    ("/role agent<enter>", "> role Agent"),
    ("/1008<enter>", "Finance · ID 1008"),
    ("c<enter>", "john and alice"),
    ("a", "2 errors"),
    ("llGxC", "> changes"),
    ("llGxE", "These edits exist only here"),
    ("llGxq", "Quit with"),
    ("!", "Read: 6 forms"),
    ("?", "> help"),
    ("/cost", "Find a user"),
    ("rtype<enter>maria", "A request's values"),
];

fn resize(explorer: &mut Headless, width: u16, height: u16) {
    explorer.send(Event::Input(Input::Resize(width, height)));
}

#[test]
fn every_view_draws_at_every_size_and_is_whole_again_afterwards() {
    use rayon::prelude::*;
    VIEWS.par_iter().for_each(|(keys, proof)| {
        let mut explorer = narrow();
        let footer = explorer
            .press(keys)
            .shows(proof)
            .screen()
            .lines()
            .last()
            .unwrap()
            .to_owned();
        let small = (0..=30).flat_map(|width| (0..=12).map(move |height| (width, height)));
        for (width, height) in small.chain([(119, 13), (120, 5), (160, 45), (300, 80), (80, 24)]) {
            resize(&mut explorer, width, height);
            assert!(
                explorer
                    .screen()
                    .lines()
                    .all(|line| text::width(line) <= width.into()),
                "{keys} at {width}x{height}"
            );
        }
        assert_eq!(explorer.screen().lines().last().unwrap(), footer, "{keys}");
    });
}

#[test]
fn random_keys_clicks_resizes_and_reloads_never_break_it() {
    // Saving and exporting are left out, since they would write files with random names.
    let keys: Vec<_> = crate::tui::keys::bindings()
        .flat_map(|binding| binding.keys)
        .map(ToString::to_string)
        .collect();
    let keys = keys
        .iter()
        .filter(|key| !["s", "ctrl-s", "o", "E"].contains(&key.as_str()));
    let keys = keys.map(|key| {
        if key.chars().count() > 1 {
            format!("<{key}>")
        } else {
            key.clone()
        }
    });
    let keys: Vec<_> = keys
        .chain(
            [
                "<enter>", "<enter>", "<enter>", "<down>", "<down>", "<esc>", "é", "日",
            ]
            .map(str::to_owned),
        )
        .collect();
    for seed in 0..8 {
        let (mut rng, mut explorer) = (fastrand::Rng::with_seed(seed), narrow());
        for step in 0..500 {
            explorer.finds_fixes = step % 8 == 0;
            let (x, y) = (rng.u16(..140), rng.u16(..40));
            let kind = rng
                .choice([
                    MouseEventKind::Down(MouseButton::Left),
                    MouseEventKind::ScrollDown,
                ])
                .unwrap();
            match rng.usize(..60) {
                0..3 => resize(&mut explorer, x, y),
                3..7 => explorer.send(Event::Input(Input::Mouse(MouseEvent {
                    kind,
                    column: x,
                    row: y,
                    modifiers: KeyModifiers::NONE,
                }))),
                7 if seed % 2 == 0 => explorer.send(Event::Source(Update::Changed(loaded(
                    &random_json(rng.u64(1..4)).to_string(),
                )))),
                _ => explorer.key(rng.choice(&keys).unwrap()),
            }
            // Keys also arrive while work is still under way.
            if rng.usize(..4) > 0 {
                explorer.finish_jobs();
            }
        }
        resize(&mut explorer, 160, 45);
        explorer
            .press(&"<esc>".repeat(60))
            .shows("? help q quit")
            .shows("┌ Why");
    }
}

#[test]
fn a_models_text_stays_text_and_wide_characters_keep_the_columns_straight() {
    let json = SAMPLE
        .replace("\"alice\"", "\"田中さん\"")
        .replace("\"Status\"", r#""状態\u001b[2J\u202e""#);
    let mut explorer = Headless::new(
        Start::at_first_cell(Sources::default(), loaded(&json)),
        120,
        24,
    );
    let screen = explorer
        .press("jjjl")
        .shows("状態\\u{1b}[2J\\u{202e}")
        .screen();
    assert!(!screen.contains(['\x1b', '\u{202e}']));
    let column_of = |row: usize, word: &str| {
        screen
            .lines()
            .nth(row)
            .and_then(|line| Some(text::width(&line[..line.find(word)?])))
    };
    assert_eq!(column_of(2, "rick"), column_of(6, "View+     Change?"));
    assert!(
        screen
            .lines()
            .skip(1)
            .take(22)
            .all(|line| text::width(line) == 120),
        "{screen}"
    );
}

#[test]
fn ascii_mode_draws_nothing_else() {
    for (keys, _) in VIEWS {
        let mut explorer = Headless::new(
            Start {
                options: Options {
                    ascii: true,
                    ..Options::default()
                },
                ..start(sample_sources())
            },
            80,
            24,
        );
        let screen = explorer.press(keys).screen();
        assert!(screen.is_ascii() && !screen.contains("??"), "{screen}");
    }
}

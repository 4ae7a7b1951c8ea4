//! Checks that the manual's examples show real output and that its links lead somewhere.
//!
//! An example is a `console` block, in which a line that starts with `$ ` is a command and the
//! lines after it are what it prints. There are three commands:
//!
//! - `fieldlens ...` is run. Standard output and standard error are compared together, as a
//!   terminal shows them. A line of `...` stands for any number of lines that are left out.
//! - `cat FILE` shows a file that the reader is meant to write, so the test writes it.
//! - `echo $?` shows the exit status of the command before it, which must otherwise be 0.
//!
//! Each page runs in a temporary folder of its own, which holds a copy of `samples/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::{NamedTempFile, TempDir};
use walkdir::WalkDir;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const LEFT_OUT: &str = "...";

/// One Markdown file of the manual, with its prose and its examples told apart.
struct ManualPage {
    path: PathBuf,
    /// The lines outside code blocks.
    prose: Vec<String>,
    examples: Vec<Example>,
}

/// One command of a `console` block, and what the page says that it does.
struct Example {
    line_number: usize,
    command: String,
    output: Vec<String>,
    status: i32,
}

impl ManualPage {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).expect("the page is readable");
        let mut prose = Vec::new();
        let mut examples = Vec::new();

        let mut lines = (1..).zip(text.lines());
        while let Some((_, line)) = lines.next() {
            let Some(language) = line.trim_start().strip_prefix("```") else {
                prose.push(line.to_owned());
                continue;
            };
            let block = lines.by_ref().take_while(|(_, line)| line.trim() != "```");
            let block: Vec<_> = block.collect();
            if language == "console" {
                examples.extend(examples_in(&block));
            }
        }

        Self {
            path: path.to_owned(),
            prose,
            examples,
        }
    }

    /// The target of each inline link, such as `rules.md#gates`.
    fn link_targets(&self) -> Vec<&str> {
        let mut targets = Vec::new();
        for line in &self.prose {
            for after_label in line.split("](").skip(1) {
                let (target, _) = after_label.split_once(')').expect("the link is closed");
                targets.push(target);
            }
        }
        targets
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        let mut headings = self.prose.iter().filter(|line| line.starts_with('#'));
        headings.any(|heading| anchor_of(heading) == anchor)
    }
}

/// The README, the samples' README and every page under `docs/`.
fn manual() -> Vec<ManualPage> {
    let project = Path::new(PROJECT);
    let mut paths = vec![project.join("README.md"), project.join("samples/README.md")];
    for entry in fs::read_dir(project.join("docs")).expect("docs/ is there") {
        let path = entry.expect("docs/ is readable").path();
        if path.extension().is_some_and(|extension| extension == "md") {
            paths.push(path);
        }
    }
    paths.iter().map(|path| ManualPage::read(path)).collect()
}

/// Splits the numbered lines of a `console` block into its commands.
fn examples_in(block: &[(usize, &str)]) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut lines = block.iter();
    while let Some(&(line_number, line)) = lines.next() {
        if line == "$ echo $?" {
            let (_, status) = lines.next().expect("a status follows `echo $?`");
            let example = examples.last_mut().expect("a command precedes `echo $?`");
            example.status = status.parse().expect("the status is a number");
        } else if let Some(command) = line.strip_prefix("$ ") {
            examples.push(Example {
                line_number,
                command: command.to_owned(),
                output: Vec::new(),
                status: 0,
            });
        } else {
            let example = examples.last_mut().expect("a block starts with a command");
            example.output.push(line.to_owned());
        }
    }
    examples
}

/// Splits a command as a shell would, for the one kind of quoting that the manual uses: `'...'`.
fn shell_words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (position, piece) in command.split('\'').enumerate() {
        let is_quoted = position % 2 == 1;
        if is_quoted {
            words.push(piece);
        } else {
            words.extend(piece.split_whitespace());
        }
    }
    words
}

/// Whether `printed` is what the page shows, where a line of `...` matches any number of lines.
fn output_matches(shown: &[String], printed: &[&str]) -> bool {
    let Some((first, rest)) = shown.split_first() else {
        return printed.is_empty();
    };
    if first == LEFT_OUT {
        return (0..=printed.len()).any(|skipped| output_matches(rest, &printed[skipped..]));
    }
    printed.first() == Some(&first.as_str()) && output_matches(rest, &printed[1..])
}

fn folder_with_samples() -> TempDir {
    let folder = TempDir::new().expect("a temporary folder");
    for entry in WalkDir::new(Path::new(PROJECT).join("samples")) {
        let original = entry.expect("samples/ is readable").into_path();
        let relative = original
            .strip_prefix(PROJECT)
            .expect("it is in the project");
        let copy = folder.path().join(relative);
        if original.is_dir() {
            fs::create_dir(copy).expect("the folder is made");
        } else {
            fs::copy(original, copy).expect("the sample is copied");
        }
    }
    folder
}

/// Runs the binary in `folder`. If it does not do what `example` shows, says what it did.
fn run_fieldlens(arguments: &[&str], folder: &Path, example: &Example) -> Result<(), String> {
    // Both streams share one file, so that their lines stay in the order in which they were written.
    let log = NamedTempFile::new().expect("a temporary file");
    let status = Command::new(env!("CARGO_BIN_EXE_fieldlens"))
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(log.as_file().try_clone().expect("the file is shared"))
        .stderr(log.as_file().try_clone().expect("the file is shared"))
        .status()
        .expect("the binary starts");

    let printed = fs::read_to_string(log.path()).expect("the output is UTF-8");
    let lines: Vec<_> = printed.trim_end().lines().map(str::trim_end).collect();
    if status.code() == Some(example.status) && output_matches(&example.output, &lines) {
        return Ok(());
    }
    Err(format!("It ended with {status}, and printed:\n{printed}"))
}

/// The anchor that GitHub gives a heading: `## What diff covers` has `what-diff-covers`.
fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim();
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'));
    anchor
}

/// Whether the file that a relative link names exists, and has the heading that it names.
fn link_resolves(page: &ManualPage, target: &str) -> bool {
    let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
    if file.is_empty() {
        return page.has_anchor(anchor);
    }
    let path = page.path.with_file_name(file);
    path.exists() && (anchor.is_empty() || ManualPage::read(&path).has_anchor(anchor))
}

#[test]
fn every_example_prints_what_the_manual_shows() {
    let mut commands_run = 0;
    let mut failures = Vec::new();
    for page in manual() {
        let folder = folder_with_samples();
        for example in &page.examples {
            let place = format!("{}:{}", page.path.display(), example.line_number);
            match shell_words(&example.command).as_slice() {
                ["cat", name] => {
                    let contents = example.output.join("\n") + "\n";
                    fs::write(folder.path().join(name), contents).unwrap();
                }
                ["fieldlens", arguments @ ..] => {
                    commands_run += 1;
                    if let Err(outcome) = run_fieldlens(arguments, folder.path(), example) {
                        failures.push(format!("{place}: $ {}\n{outcome}", example.command));
                    }
                }
                _ => failures.push(format!("{place}: cannot run `{}`", example.command)),
            }
        }
    }

    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(commands_run > 0, "the manual has no `$ fieldlens` examples");
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let mut links_checked = 0;
    let mut broken = Vec::new();
    for page in manual() {
        for target in page.link_targets() {
            if target.contains("://") {
                continue;
            }
            links_checked += 1;
            if !link_resolves(&page, target) {
                broken.push(format!("{}: {target}", page.path.display()));
            }
        }
    }

    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
    assert!(links_checked > 0, "the manual has no relative links");
}

#[test]
fn output_may_differ_only_where_lines_are_left_out() {
    let shown = ["first", LEFT_OUT, "last"].map(String::from);

    assert!(output_matches(&shown, &["first", "last"]));
    assert!(output_matches(&shown, &["first", "last", "middle", "last"]));
    assert!(!output_matches(&shown, &["first", "other"]));
    assert!(!output_matches(&shown, &["before", "first", "last"]));
    assert!(!output_matches(&shown, &["first", "last", "after"]));
}

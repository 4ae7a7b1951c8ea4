mod further_rules;
mod oracle;
mod properties;
mod rules;
mod screen_example;
mod screen_guides;
mod screen_rules;
mod wording;

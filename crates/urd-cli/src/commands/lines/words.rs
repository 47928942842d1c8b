//! `urd lines --count`: how much there is to record or to translate.

use std::{
    cmp::Reverse,
    collections::HashMap,
    io::{self, Write},
};

use urd_compiler::{Project, Workspace};
use urd_lines::{Amount, ScriptLine, Speaker};
use urd_workspace::{LinkedWorld, WorldInside};

use crate::{args::CountBy, failure::Outcome, output::to_stdout, text::plain};

#[derive(Clone, Copy, Default)]
struct Size {
    amount: Amount,
    /// How many characters there are beside the spaces. Chinese and Japanese have no words to count.
    characters: usize,
}

impl Size {
    fn add(&mut self, text: &str) {
        self.amount.add(text);
        self.characters += text.chars().filter(|c| !c.is_whitespace()).count();
    }
}

/// Prints a table for each of `groupings`. With a language, it counts the translation of each line that has one.
pub(super) fn print(
    workspace: &Workspace,
    project: &Project,
    language: Option<&str>,
    groupings: &[CountBy],
) -> Outcome {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let translation = language.map(|language| sources.translation(project.entry(), language));
    let script = urd_lines::script(&sources.db, id, translation);
    to_stdout(|out| {
        for (index, &grouping) in groupings.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            write_table(out, &script, grouping)?;
        }
        Ok(())
    })
}

/// The rows have the most words first, and end with the total.
fn write_table(
    out: &mut dyn Write,
    script: &[ScriptLine<'_>],
    grouping: CountBy,
) -> io::Result<()> {
    let mut sizes = HashMap::<String, Size>::new();
    let mut total = Size::default();
    for scripted in script {
        let group = match grouping {
            CountBy::Speaker => speaker_group(&scripted.line.speaker),
            CountBy::File => scripted.file.to_string(),
        };
        let text = scripted.worded.translation.as_deref().unwrap_or(&scripted.line.text);
        sizes.entry(group).or_default().add(text);
        total.add(text);
    }
    let mut rows: Vec<_> = sizes.into_iter().collect();
    rows.sort_by_cached_key(|(group, size)| (Reverse(size.amount.words), group.clone()));
    rows.push(("total".to_owned(), total));

    let heading = match grouping {
        CountBy::Speaker => "Speaker",
        CountBy::File => "File",
    };
    writeln!(out, "{:>8} {:>9} {:>11}  {heading}", "Lines", "Words", "Characters")?;
    for (group, Size { amount, characters }) in rows {
        writeln!(
            out,
            "{:>8} {:>9} {characters:>11}  {}",
            amount.lines,
            amount.words,
            plain(&group)
        )?;
    }
    Ok(())
}

/// The narrator has the same lines here as in a recording script.
fn speaker_group(speaker: &Speaker) -> String {
    let group = match speaker {
        Speaker::Entity(name) => return format!("@{name}"),
        Speaker::Narrator | Speaker::Actor(_) | Speaker::Refusal => "narrator",
        Speaker::Choice => "choices",
        Speaker::Cue => "cues",
        Speaker::Heading
        | Speaker::Conversation
        | Speaker::Exit
        | Speaker::Name
        | Speaker::Standard => "names and headings",
    };
    group.to_owned()
}

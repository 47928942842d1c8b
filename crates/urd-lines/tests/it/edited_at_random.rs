//! A story is edited, moved, split and renamed at random, while the test knows which line is which.

use std::collections::{BTreeMap, BTreeSet};

use proptest::{prelude::*, sample::Index};
use urd_compiler::Schema;
use urd_lines::{StableId, po::Reader};

use crate::fixture::{CAST, FRENCH, MAIN, Story};

#[derive(Clone, Debug)]
struct KnownLine {
    /// It stays the same for as long as this is the same line.
    serial: usize,
    speaker: &'static str,
    text: String,
}

#[derive(Clone, Debug)]
struct Section {
    name: usize,
    file: usize,
    lines: Vec<KnownLine>,
}

#[derive(Clone, Debug)]
enum Edit {
    Typo(Index),
    OtherSpeaker(Index),
    Insert(Index, Index),
    Delete(Index),
    Restore(Index),
    MoveLine(Index, Index, Index),
    Split(Index, Index),
    RenameSection(Index),
    MoveSection(Index, Index, Index),
    RenameFile(Index),
}

fn edits() -> impl Strategy<Value = Edit> {
    (0..12, any::<[Index; 3]>()).prop_map(|(kind, [a, b, c])| match kind {
        0 | 1 => Edit::Typo(a),
        2 => Edit::OtherSpeaker(a),
        3 => Edit::Insert(a, b),
        4 => Edit::Delete(a),
        5 => Edit::Restore(a),
        6 | 7 => Edit::MoveLine(a, b, c),
        8 => Edit::Split(a, b),
        9 => Edit::RenameSection(a),
        10 => Edit::MoveSection(a, b, c),
        _ => Edit::RenameFile(a),
    })
}

#[derive(Default)]
struct Draft {
    sections: Vec<Section>,
    /// The name of each file.
    files: Vec<usize>,
    deleted: Vec<KnownLine>,
    counter: usize,
}

impl Draft {
    fn new() -> Self {
        let mut draft = Self { files: vec![0, 1, 2], counter: 3, ..Self::default() };
        for file in [0, 0, 1, 1, 2] {
            let lines = (0..5).map(|_| draft.new_line()).collect();
            draft.counter += 1;
            draft.sections.push(Section { name: draft.counter, file, lines });
        }
        draft
    }

    /// No two are alike.
    fn new_line(&mut self) -> KnownLine {
        self.counter += 1;
        let mut state = self.counter as u64;
        let mut letter = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            char::from(b'a' + (state >> 40) as u8 % 26)
        };
        let words: Vec<String> = (0..6).map(|_| (0..6).map(|_| letter()).collect()).collect();
        KnownLine { serial: self.counter, speaker: "@ada: ", text: words.join(" ") }
    }

    /// A section and a line in it.
    fn some_line(&self, index: Index) -> (usize, usize) {
        let all = self
            .sections
            .iter()
            .enumerate()
            .flat_map(|(at, section)| (0..section.lines.len()).map(move |line| (at, line)));
        *index.get(&all.collect::<Vec<_>>())
    }

    fn put(&mut self, line: KnownLine, section: Index, at: Index) {
        let lines = &mut section.get_mut(&mut self.sections).lines;
        lines.insert(at.index(lines.len() + 1), line);
    }

    fn apply(&mut self, edit: &Edit) {
        self.counter += 1;
        let fresh = self.counter;
        match *edit {
            Edit::Typo(index) => {
                let (section, line) = self.some_line(index);
                self.sections[section].lines[line].text.insert(3, 'X');
            }
            Edit::OtherSpeaker(index) => {
                let (section, line) = self.some_line(index);
                self.sections[section].lines[line].speaker = ["@bo: ", ""][fresh % 2];
            }
            Edit::Insert(section, at) => {
                let line = self.new_line();
                self.put(line, section, at);
            }
            Edit::Delete(index) => {
                let (section, line) = self.some_line(index);
                self.deleted.push(self.sections[section].lines.remove(line));
            }
            Edit::Restore(section) => {
                if let Some(line) = self.deleted.pop() {
                    self.put(line, section, section);
                }
            }
            Edit::MoveLine(index, to, at) => {
                let (section, line) = self.some_line(index);
                let line = self.sections[section].lines.remove(line);
                self.put(line, to, at);
            }
            Edit::Split(section, at) => {
                let index = section.index(self.sections.len());
                let Section { file, lines, .. } = &mut self.sections[index];
                let second = Section {
                    name: fresh,
                    file: *file,
                    lines: lines.split_off(at.index(lines.len() + 1)),
                };
                self.sections.insert(index + 1, second);
            }
            Edit::RenameSection(section) => section.get_mut(&mut self.sections).name = fresh,
            Edit::MoveSection(section, file, at) => {
                let moved = self.sections.remove(section.index(self.sections.len()));
                self.sections.insert(
                    at.index(self.sections.len() + 1),
                    Section { file: file.index(3), ..moved },
                );
            }
            Edit::RenameFile(file) => *file.get_mut(&mut self.files) = fresh,
        }
    }

    fn sources(&self) -> BTreeMap<String, String> {
        let path = |name: usize| format!("f{name}.urd.md");
        let imports: String =
            self.files.iter().map(|&name| format!("import: {}\n", path(name))).collect();
        let mut sources = BTreeMap::from([
            (MAIN.into(), format!("---\n{imports}---\n")),
            ("cast.urd.md".into(), CAST.into()),
        ]);
        sources.extend(
            self.files
                .iter()
                .map(|&name| (path(name), "---\nimport: cast.urd.md\n---\n".to_owned())),
        );
        for Section { name, file, lines } in &self.sections {
            let text = sources.get_mut(&path(self.files[*file])).unwrap();
            *text += &format!("== s{name}\n");
            text.extend(lines.iter().map(|line| format!("{}{}\n", line.speaker, line.text)));
        }
        sources
    }

    fn lines(&self) -> impl Iterator<Item = &KnownLine> {
        self.sections.iter().flat_map(|section| &section.lines)
    }

    /// By serial: those of the lines above and below it in its file.
    fn neighbours(&self) -> BTreeMap<usize, [Option<usize>; 2]> {
        let mut all = BTreeMap::new();
        for file in 0..self.files.len() {
            let lines = self
                .sections
                .iter()
                .filter(|section| section.file == file)
                .flat_map(|section| &section.lines);
            let serials: Vec<_> = [None]
                .into_iter()
                .chain(lines.map(|line| Some(line.serial)))
                .chain([None])
                .collect();
            all.extend(serials.windows(3).map(|three| (three[1].unwrap(), [three[0], three[2]])));
        }
        all
    }
}

fn translations(story: &Story) -> BTreeSet<(String, String)> {
    let text = story.text(FRENCH);
    let entries = Reader::new(&text)
        .map(|read| read.unwrap().entry)
        .filter(|entry| !entry.is_header() && !entry.translation.is_empty());
    entries.map(|entry| (entry.context.unwrap().into(), entry.translation.into())).collect()
}

fn french_output(story: &Story) -> String {
    story.translated_world().json(Schema::Full).unwrap().to_string()
}

/// In each round, a first run of `urd lines` is stopped after `stop` of its steps.
fn check(rounds: &[Vec<Edit>], stop: usize) -> Result<(), TestCaseError> {
    let mut draft = Draft::new();
    let mut story = Story::new("");
    // By serial, as of the last run that saw the line.
    let mut known = BTreeMap::<usize, (String, StableId)>::new();
    let mut owners = BTreeMap::<String, usize>::new();
    for round in [Vec::new()].iter().chain(rounds) {
        let (old_sources, old_neighbours, translated) =
            (draft.sources(), draft.neighbours(), translations(&story));
        for edit in round {
            draft.apply(edit);
        }
        for path in old_sources.keys() {
            story.workspace.remove_file(path);
        }
        for (path, text) in draft.sources() {
            story.set(&path, &text);
        }

        let (ids, neighbours): (BTreeMap<_, _>, _) =
            (story.lines().into_iter().collect(), draft.neighbours());
        let is_unedited = |serial: usize| {
            draft.lines().any(|drafted| {
                drafted.serial == serial
                    && known.get(&serial).is_some_and(|(text, _)| *text == drafted.text)
            })
        };
        for line in draft.lines() {
            let (id, around) = (ids[&line.text], neighbours[&line.serial]);
            let has_stayed = old_neighbours.get(&line.serial).is_some_and(|old| {
                old.iter().zip(around).any(|(old, new)| *old == new && new.is_some_and(is_unedited))
            });
            if let Some((_, old_id)) =
                known.get(&line.serial).filter(|_| is_unedited(line.serial) || has_stayed)
            {
                prop_assert_eq!(id, *old_id, "{:?} has lost its ID", line);
            }
            prop_assert_eq!(
                *owners.entry(id.to_string()).or_insert(line.serial),
                line.serial,
                "{:?} has another's ID",
                line
            );
        }
        known.extend(draft.lines().map(|line| (line.serial, (line.text.clone(), ids[&line.text]))));

        let before_the_command = french_output(&story);
        if !translated.is_empty() {
            let old_ids = |story: &Story| {
                let mut lines = story.lines();
                lines.retain(|(_, id)| translated.iter().any(|(own, _)| own == id.as_str()));
                lines
            };
            let before_the_stop = old_ids(&story);
            story.update_partly(stop);
            prop_assert_eq!(old_ids(&story), before_the_stop, "the stop has lost an ID");
        }
        story.update();
        prop_assert_eq!(french_output(&story), before_the_command);
        prop_assert_eq!(story.update(), [""; 0]);
        prop_assert!(translated.is_subset(&translations(&story)), "a translation is lost");
        story.translate_all();
    }
    Ok(())
}

proptest! {
    #![proptest_config(urd_testing::seeded(60))]

    #[test]
    fn ids_stay_with_their_lines_and_no_translation_is_lost(rounds in prop::collection::vec(prop::collection::vec(edits(), 1..7), 1..4), stop in 0..6usize) {
        check(&rounds, stop)?;
    }
}

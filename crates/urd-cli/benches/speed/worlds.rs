//! Ordinary worlds of several sizes. The same size always gives the same bytes.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::story;

pub(crate) type Files = Vec<(String, String)>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Size {
    Small,
    Medium,
    OneFile,
    Large,
    /// As large, but with the shape of `story.rs`.
    Story,
}

pub(crate) const TYPES: &str = "types:
  Hand [interactable, container]:
    name: string
    wage: int(0, 50) = 5
    temper: enum(even, sour, merry) = even
    ~past: string = \"unknown\"
  Tool [portable]:
    blunt: bool = false
";

impl Size {
    pub(crate) const ALL: [Self; 5] =
        [Self::Small, Self::Medium, Self::OneFile, Self::Large, Self::Story];
    /// The worlds that have districts to walk through.
    pub(crate) const WITH_ROOMS: [Self; 4] =
        [Self::Small, Self::Medium, Self::OneFile, Self::Large];
    pub(crate) const OF_MANY_FILES: [Self; 3] = [Self::Medium, Self::Large, Self::Story];

    /// Districts, and workshops in each.
    fn shape(self) -> (usize, usize) {
        match self {
            Self::Small => (1, 12),
            Self::Medium => (48, 5),
            Self::OneFile => (28, 12),
            Self::Large => (250, 12),
            Self::Story => (story::CHAPTERS, 0),
        }
    }

    fn is_one_file(self) -> bool {
        matches!(self, Self::Small | Self::OneFile)
    }

    pub(crate) fn middle_file(self) -> String {
        match self {
            Self::Small | Self::OneFile => "main.urd.md".to_owned(),
            Self::Medium | Self::Large => district_path(self.shape().0 / 2),
            Self::Story => story::chapter_path(story::CHAPTERS / 2),
        }
    }

    /// The world, cut down to so many districts.
    pub(crate) fn files(self, districts: usize) -> Files {
        if let Self::Story = self {
            return story::files(districts);
        }
        let (_, shops) = self.shape();
        let mut words = Words(1);
        let entities = |d| {
            (0..shops).map(|s| format!("  @hand{d}_{s}: Hand {{ name: \"Hand {s} of {d}\", wage: {s} }}\n  @tool{d}_{s}: Tool\n")).collect::<String>()
        };
        let mut body =
            |d| (0..shops).map(|s| workshop(&mut words, d, s, (s + 1) % shops)).collect::<String>();
        let square = format!(
            "# Square\n\n{}\n",
            (0..districts).map(|d| format!("-> street{d}: Workshop {d} 0\n")).collect::<String>()
        );
        if self.is_one_file() {
            let (entities, bodies): (String, String) =
                (0..districts).map(|d| (entities(d), body(d))).unzip();
            return vec![(
                "main.urd.md".into(),
                format!("---\nstart: Square\n{TYPES}entities:\n{entities}---\n{square}{bodies}"),
            )];
        }
        let district = |d| {
            (
                district_path(d),
                format!("---\nimport: ../types.urd.md\nentities:\n{}---\n{}", entities(d), body(d)),
            )
        };
        let mut files: Files = (0..districts).map(district).collect();
        let imports: String = files.iter().map(|(path, _)| format!("import: {path}\n")).collect();
        files.push(("types.urd.md".into(), format!("---\n{TYPES}---\n")));
        files.push(("main.urd.md".into(), format!("---\nstart: Square\n{imports}---\n{square}")));
        files
    }

    pub(crate) fn all_files(self) -> Files {
        self.files(self.shape().0)
    }

    pub(crate) fn write(self) -> PathBuf {
        write(&format!("{self:?}"), &self.all_files())
    }
}

/// Two hundred sections in a ring, with six choices each that play two lines and change a counter.
pub(crate) fn hubs() -> Files {
    let counters: String = (0..20).map(|n| format!("    n{n}: int\n")).collect();
    let mut text = format!("---\ntypes:\n  Score:\n{counters}entities:\n  @score: Score\n---\n");
    for hub in 0..200 {
        text += &format!("== ring{hub}\n");
        for (n, next) in [hub, hub, hub + 1, hub, hub + 1, hub + 199].into_iter().enumerate() {
            text += &format!("{} Way {n} from ring {hub}\n", if n < 3 { '*' } else { '+' });
            text.extend(
                (n % 2 == 1 && n < 4).then(|| format!("  ? @score.n{} < 3\n", (hub + n) % 20)),
            );
            text += &format!(
                "  You go by way {n}, and the lamps of ring {hub} dim.\n  Someone behind you counts to {n}.\n"
            );
            text += &format!(
                "  > @score.n{} {} 1\n  -> ring{}\n",
                (hub + 2 * n) % 20,
                ['+', '-'][n % 2],
                next % 200
            );
        }
    }
    vec![("main.urd.md".into(), text)]
}

/// Mostly prose, as real stories are: each chapter has four sections of 1,300 words.
pub(crate) fn novel(chapters: usize) -> Files {
    let mut words = Words(1);
    let mut files = Files::new();
    for chapter in 0..chapters {
        let mut text =
            format!("---\nimport: types.urd.md\nentities:\n  @hand{chapter}: Hand\n---\n");
        for scene in 0..4 {
            text += &format!("== scene{scene}\n\n");
            for _ in 0..16 {
                text += &format!(
                    "{}\n\n@hand{chapter}: “{}”\n\n",
                    words.sentence(65),
                    words.sentence(15)
                );
            }
            let next = (scene + 1) % 4;
            text += &format!("+ Stay -> scene{scene}\n+ Go on -> scene{next}\n\n");
        }
        files.push((format!("chapter{chapter}.urd.md"), text));
    }
    with_entry(files)
}

/// One workshop in each file.
pub(crate) fn small_files(count: usize) -> Files {
    let mut words = Words(1);
    let file = |n| {
        let entities = format!("entities:\n  @hand{n}_0: Hand\n  @tool{n}_0: Tool\n");
        let text =
            format!("---\nimport: types.urd.md\n{entities}---\n{}", workshop(&mut words, n, 0, 0));
        (format!("shop{n}.urd.md"), text)
    };
    let mut files = with_entry((0..count).map(file).collect());
    files.push(("urd.toml".into(), "max_files = 10000\n".into()));
    files
}

/// Adds an entry that imports all of `files`, and the types.
fn with_entry(mut files: Files) -> Files {
    let imports: String = files.iter().map(|(path, _)| format!("import: {path}\n")).collect();
    files.push(("types.urd.md".into(), format!("---\n{TYPES}---\n")));
    files.push(("main.urd.md".into(), format!("---\n{imports}---\n")));
    files
}

/// Returns the directory, which is below `target/tmp/worlds`.
pub(crate) fn write(name: &str, files: &Files) -> PathBuf {
    let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("worlds").join(name.to_lowercase());
    for (path, text) in files {
        fs::create_dir_all(dir.join(path).parent().unwrap()).unwrap();
        fs::write(dir.join(path), text).unwrap();
    }
    dir
}

fn district_path(district: usize) -> String {
    format!("districts/district{district}.urd.md")
}

fn workshop(words: &mut Words, d: usize, s: usize, next: usize) -> String {
    let (hand, tool) = (format!("@hand{d}_{s}"), format!("@tool{d}_{s}"));
    let mut text = format!("# Workshop {d} {s}\n\n{}\n\n[{hand}, {tool}]\n\n", words.sentence(30));
    text += &format!(
        "-> next door: Workshop {d} {next}\n  ? {hand}.wage > 0\n  ! {}\n\n",
        words.sentence(6)
    );
    for topic in ["work", "gossip"] {
        text += &format!(
            "== {topic}{d}_{s}\n\n// {}\n{hand}: {}\n\n",
            words.sentence(4),
            words.sentence(15)
        );
        for n in 0..5 {
            let condition = match words.roll(4) {
                0 => format!("  ? {hand}.wage < {}\n", words.roll(50)),
                1 => format!("  ? {tool} not in player\n  ? {tool}.blunt == true\n"),
                2 => format!("  ? any:\n    {hand}.temper == merry\n    {hand}.temper != sour\n"),
                _ => String::new(),
            };
            let effect = match words.roll(4) {
                0 => format!("{hand}.wage + {}", words.roll(9)),
                1 => format!("{tool}.blunt = true\n  > move {tool} -> {hand}"),
                2 => format!("{hand}.temper = merry"),
                _ => format!("reveal {hand}.past"),
            };
            let (marker, label, speech) =
                (if n == 0 { '+' } else { '*' }, words.sentence(3), words.sentence(15));
            text += &format!(
                "{marker} {label} {n}\n{condition}  {hand}: {speech}\n  > {effect}\n  -> {topic}{d}_{s}\n\n"
            );
        }
        text += &format!("{}\n\n", words.sentence(15));
    }
    text
}

pub(crate) struct Words(pub(crate) u64);

impl Words {
    pub(crate) fn roll(&mut self, sides: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }

    pub(crate) fn sentence(&mut self, len: usize) -> String {
        const WORDS: [&str; 16] = [
            "anvil", "the", "sawdust", "we", "kiln", "of", "guild", "rivets", "and", "mends",
            "façade", "slowly", "copper", "in", "haggles", "thread",
        ];
        (0..len).map(|_| WORDS[self.roll(WORDS.len())]).collect::<Vec<_>>().join(" ") + "."
    }
}

/// Twelve dials from 0 to 9, and a choice that needs all of them right.
pub(crate) fn lock() -> Files {
    let each = |line: fn(usize) -> String| (0..12).map(line).collect::<String>();
    let text = format!(
        "---\ntypes:\n  Dial:\n    at: int(0, 9)\nentities:\n{}---\n# Vault\n{}* Open\n{}",
        each(|n| format!("  @d{n}: Dial\n")),
        each(|n| format!("+ Up {n}\n  > @d{n}.at + 1\n+ Down {n}\n  > @d{n}.at - 1\n")),
        each(|n| format!("  ? @d{n}.at == {}\n", 1 + n * 7 % 9)),
    );
    vec![("main.urd.md".into(), text)]
}

/// A story that only moves on. Each of its 500 chapters has questions, dice, a gather, and a flag that the
/// next one tests. One in ten has a toll, and a way to lose the token that pays it.
pub(crate) fn saga() -> Files {
    const CHAPTERS: usize = 500;
    let mut text = String::from(
        "---\ntypes:\n  Hero [mobile, container]:\n    roll: int\n    nerve: int(0, 2) = 1\n    token: bool = true\n  Deed:\n    done: bool\nentities:\n  @player: Hero\n",
    );
    text.extend((0..=CHAPTERS).map(|n| format!("  @deed{n}: Deed\n")));
    text += "---\n";
    for n in 0..CHAPTERS {
        let next = n + 1;
        text += &format!(
            "== c{n}\n? if @deed{n}.done == true\n  They have heard of it.\n? else\n  Nobody looks up.\n\
             ? one of:\n  Rain.\n  Wind.\n-> ask{n}\n\
             == ask{n}\n* Ask the way -> ask{n}\n* Ask the hour -> ask{n}\n* Move on\n==>\n\
             * Be bold\n  > player.roll = random(1, 6)\n  ? if player.roll > 3\n    > @deed{next}.done = true\n    > player.nerve + 1\n\
             * Be wary\n  > player.nerve - 1\n* Charge\n  ? player.nerve == 2\n==>\n"
        );
        if n % 10 == 9 {
            text += &format!(
                "-> toll{n}\n== toll{n}\n+ Wait\n* Toss the token away\n  > player.token = false\n+ Show the token -> c{next}\n  ? player.token == true\n"
            );
        } else {
            text += &format!("-> c{next}\n");
        }
    }
    text += &format!(
        "== c{CHAPTERS}\n? if @deed{CHAPTERS}.done == true\n  Songs are sung.\n? else\n  It is over.\n"
    );
    vec![("main.urd.md".into(), text)]
}

/// 4,000 rooms in a row, each with a guard to pay.
pub(crate) fn rooms() -> Files {
    const ROOMS: usize = 4000;
    let each = |line: fn(usize) -> String| (0..ROOMS).map(line).collect::<String>();
    let text = format!(
        "---\ntypes:\n  Guard:\n    paid: bool\nentities:\n{}---\n{}# Room {ROOMS}\nDaylight.\n",
        each(|n| format!("  @guard{n}: Guard\n")),
        each(|n| format!(
            "# Room {n}\n-> on: Room {}\n  ? @guard{n}.paid == true\n== toll{n}\n@guard{n}: Pay.\n* Pay -> end\n  > @guard{n}.paid = true\n",
            n + 1
        )),
    );
    vec![("main.urd.md".into(), text)]
}

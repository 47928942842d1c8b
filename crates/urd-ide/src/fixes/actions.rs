//! Works out where in a file the text of a fix goes.

use urd_check::{allow_comment, file_diagnostics};
use urd_db::{Action, Db, Declaration, Diagnostic, SETTINGS_FILE, Settings, SourceFile, Text};
use urd_link::{LocatedBlock, import_path, linked_block, linked_piece, spell_path, symbol_table};
use urd_model::{Loc, Namespace, OrderedMap, PieceSource, front_pieces};
use urd_syntax::{TextRange, TextSize};

use crate::{Document, Edit, Place};

impl<'db> Document<'db> {
    pub(crate) fn edit_for(&self, action: &Action) -> Option<Edit> {
        let own = self.writer(self.file);
        Some(match action {
            Action::Replace(range, text) => own.edit(*range, text),
            Action::Append(paragraph) => own.append(paragraph),
            Action::Import { into, other } => self.writer(*into).import(*other),
            Action::Declare(Declaration::Type(name)) => {
                own.declare(Namespace::Type, &[format!("{name}:")])
            }
            Action::Declare(Declaration::Cue { name, parameters }) => {
                let mut lines = vec![format!("{name}:")];
                lines.extend(parameters.iter().map(|parameter| format!("  {parameter}")));
                own.declare(Namespace::Cue, &lines)
            }
            Action::Declare(Declaration::Entity { name, ty }) => {
                own.declare(Namespace::Entity, &[entity_line(name, ty.as_deref())])
            }
            Action::Declare(Declaration::Variable { name, spelling }) => {
                own.declare(Namespace::Variable, &[format!("{name}: {spelling}")])
            }
            Action::DeclareAll => self.declare_all()?,
            Action::UseFullSchema => self.use_full_schema()?,
            Action::Declare(Declaration::Property { ty, name, spelling }) => {
                let site = symbol_table(self.db, self.world, Namespace::Type).get(ty)?.site;
                let block = linked_block(self.db, self.world, site.block).in_file();
                let def = &block.type_defs()[site.ordinal as usize];
                let line = format!("{name}: {spelling}");
                match def.properties.last() {
                    Some(last) => self.writer(site.file).after(block.range(last.loc), &line),
                    None => {
                        self.writer(site.file).after(block.range(def.loc), &format!("  {line}"))
                    }
                }
            }
            Action::GiveType { entity, ty } => {
                let site = symbol_table(self.db, self.world, Namespace::Entity).get(entity)?.site;
                let block = linked_block(self.db, self.world, site.block).in_file();
                let name = block.range(block.entity_defs()[site.ordinal as usize].name.loc);
                let writer = self.writer(site.file);
                let (start, line) = writer.line_at(name.end());
                let after_colon = start + TextSize::of(&line[..=line.find(':')?]);
                writer.edit(TextRange::empty(after_colon), &format!(" {ty}"))
            }
            Action::CreateFile(path) => {
                Edit { place: Place { path: path.clone(), range: 0..0 }, text: String::new() }
            }
        })
    }

    /// Adds the comment that silences a warning. Returns `None` for one that is about the file as a whole.
    pub(super) fn edit_to_allow(&self, warning: &Diagnostic) -> Option<Edit> {
        let own = self.writer(self.file);
        let (start, line) = own.line_at(warning.at.start());
        let is_on_first_fence = own.frontmatter().is_some_and(|front| start <= front.start());
        if is_on_first_fence || warning.at == TextRange::default() {
            return None;
        }
        let comment = allow_comment(self.db, self.file, start, warning.code);
        Some(own.edit(TextRange::empty(start), &format!("{}{comment}\n", indentation(line))))
    }

    /// Declares each speaker and variable that a diagnostic of the file offers to.
    fn declare_all(&self) -> Option<Edit> {
        let mut entities = OrderedMap::default();
        let mut variables = OrderedMap::default();
        let diagnostics = file_diagnostics(self.db, self.world, self.file, self.wanted);
        for fix in diagnostics.into_iter().flat_map(|diagnostic| diagnostic.fixes) {
            match fix.action {
                Action::Declare(Declaration::Entity { name, ty: None }) => {
                    entities.insert(name.clone(), entity_line(&name, None));
                }
                Action::Declare(Declaration::Variable { name, spelling }) => {
                    variables.entry(name.clone()).or_insert(format!("{name}: {spelling}"));
                }
                _ => {}
            }
        }
        let entities: Vec<_> = entities.values().cloned().collect();
        let variables: Vec<_> = variables.values().cloned().collect();
        let own = self.writer(self.file);
        match (entities.is_empty(), variables.is_empty()) {
            (true, true) => None,
            (false, true) => Some(own.declare(Namespace::Entity, &entities)),
            (true, false) => Some(own.declare(Namespace::Variable, &variables)),
            (false, false) if own.frontmatter().is_none() => {
                let lists = [
                    new_list(Namespace::Entity, &entities, ""),
                    new_list(Namespace::Variable, &variables, ""),
                ];
                Some(own.new_frontmatter(&lists.join("\n")))
            }
            (false, false) => own.both(
                own.declare(Namespace::Entity, &entities),
                own.declare(Namespace::Variable, &variables),
            ),
        }
    }

    /// Returns `None` if it is not `urd.toml` that names the schema.
    fn use_full_schema(&self) -> Option<Edit> {
        let db = self.db;
        let mut candidates = self
            .world
            .root(db)
            .ancestors()
            .filter_map(|dir| db.files().known(&dir.join(SETTINGS_FILE)));
        let settings = candidates.find(|file| file.problem(db).is_none())?;
        let range = Settings::schema_range(settings.text(db).whole())?;
        let range = TextRange::new(range.start.try_into().ok()?, range.end.try_into().ok()?);
        Some(self.writer(settings).edit(range, "\"full\""))
    }

    fn writer(&self, file: SourceFile) -> Writer<'db> {
        Writer { document: Document { file, ..*self }, db: self.db, text: file.text(self.db) }
    }
}

/// Makes edits to one file.
struct Writer<'db> {
    document: Document<'db>,
    db: &'db dyn Db,
    text: Text<'db>,
}

impl<'db> Writer<'db> {
    /// An edit that uses the file's own line endings.
    fn edit(&self, range: TextRange, new: &str) -> Edit {
        let mut pieces = self.text.pieces().map(|(piece, _)| piece.text(self.db));
        let ending = match pieces.find_map(|text| Some(&text[text.find(['\n', '\r'])?..])) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) => &rest[..1],
            None => "\n",
        };
        Edit::new(self.db, self.document.file, range, new.replace('\n', ending))
    }

    fn line_at(&self, offset: TextSize) -> (TextSize, &'db str) {
        self.text.line(self.text.line_col(offset).line).unwrap_or_default()
    }

    fn append(&self, paragraph: &str) -> Edit {
        let gap = if self.line_at(self.text.end()).1.is_empty() { "\n" } else { "\n\n" };
        self.edit(TextRange::empty(self.text.end()), &format!("{gap}{paragraph}"))
    }

    /// Makes one edit of two that only insert.
    fn both(&self, one: Edit, other: Edit) -> Option<Edit> {
        let (first, second) = if one.place.range.start <= other.place.range.start {
            (one, other)
        } else {
            (other, one)
        };
        let range = first.place.range.start..second.place.range.end;
        let between = self.text.whole().get(range.clone())?;
        Some(Edit {
            text: [&first.text, between, &second.text].concat(),
            place: Place { range, ..first.place },
        })
    }

    /// Adds the lines of `new` below `lines`, as deep as the first of those.
    fn after(&self, lines: TextRange, new: &str) -> Edit {
        let (start, last) = self.line_at(lines.end());
        let indent = indentation(self.line_at(lines.start()).1);
        let text: String = new.lines().flat_map(|line| ["\n", indent, line]).collect();
        self.edit(TextRange::empty(start + TextSize::of(last)), &text)
    }

    fn front_blocks(&self) -> impl Iterator<Item = LocatedBlock<'db>> {
        let Document { db, world, file, .. } = self.document;
        let pieces = front_pieces(db, file).filter(|_| self.document.linked().is_some());
        pieces.flat_map(move |piece| {
            linked_piece(db, world, piece).located(PieceSource::in_file(db, piece))
        })
    }

    /// The frontmatter, from its first fence to its last.
    fn frontmatter(&self) -> Option<TextRange> {
        crate::outline::frontmatter(self.db, self.document.file)
    }

    /// The indentation of the frontmatter's first key.
    fn top_indentation(&self, frontmatter: TextRange) -> &'db str {
        let lines = (self.text.line_col(frontmatter.start()).line + 1..)
            .map_while(|line| self.text.line(line));
        let mut keys = lines
            .map(|(_, line)| line)
            .filter(|key| !key.trim().is_empty() && !key.trim().starts_with('#'));
        indentation(keys.next().unwrap_or_default())
    }

    fn new_frontmatter(&self, lines: &str) -> Edit {
        self.edit(TextRange::empty(self.line_at(0.into()).0), &format!("---\n{lines}\n---\n\n"))
    }

    fn import(&self, other: SourceFile) -> Edit {
        let line = format!(
            "import: {}",
            spell_path(&import_path(self.document.file.path(self.db), other.path(self.db)))
        );
        let last = self
            .front_blocks()
            .filter_map(|block| Some(block.range(block.imports().last()?.loc)))
            .last();
        match (last, self.frontmatter()) {
            (Some(last), _) => self.after(last, &line),
            (None, Some(front)) => self.after(
                TextRange::empty(front.start()),
                &format!("{}{line}", self.top_indentation(front)),
            ),
            (None, None) => self.new_frontmatter(&line),
        }
    }

    /// Adds lines below the last declaration of their kind, or else in a new list.
    fn declare(&self, namespace: Namespace, lines: &[String]) -> Edit {
        let last = self
            .front_blocks()
            .filter_map(|block| Some(block.range(last_declared(&block, namespace)?)))
            .last();
        match (last, self.frontmatter()) {
            (Some(last), _) => self.after(last, &lines.join("\n")),
            (None, Some(front)) => {
                let list = new_list(namespace, lines, self.top_indentation(front));
                self.edit(TextRange::empty(self.line_at(front.end()).0), &(list + "\n"))
            }
            (None, None) => self.new_frontmatter(&new_list(namespace, lines, "")),
        }
    }
}

fn last_declared(block: &LocatedBlock<'_>, namespace: Namespace) -> Option<Loc> {
    let defs = match namespace {
        Namespace::Entity => return block.entity_defs().last().map(|last| last.loc),
        Namespace::Variable => block.variable_defs(),
        Namespace::Cue => block.cue_defs(),
        _ => block.type_defs(),
    };
    defs.last().map(|last| last.loc)
}

/// The key of a kind of declaration with these lines below it, without a last line ending.
fn new_list(namespace: Namespace, lines: &[String], indent: &str) -> String {
    let key = if namespace == Namespace::Entity {
        "entities".to_owned()
    } else {
        format!("{}s", namespace.noun())
    };
    let lines: String = lines.iter().flat_map(|line| ["\n", indent, "  ", line]).collect();
    format!("{indent}{key}:{lines}")
}

fn entity_line(name: &str, ty: Option<&str>) -> String {
    ty.map_or_else(|| format!("@{name}:"), |ty| format!("@{name}: {ty}"))
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

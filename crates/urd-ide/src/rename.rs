//! Renames a symbol everywhere, or says why that would change the story.

mod conflicts;
mod spelling;

use std::{fmt, ops::Range};

use smol_str::SmolStr;
use urd_db::FileRange;
use urd_link::{LocatedBlock, Symbol, find_declaration, linked_file};
use urd_model::{Namespace, PropertyType, Receiver, Role, normalize, slugify};
use urd_syntax::{NameKind, TextRange, TextSize, is_space};

use self::spelling::NewName;
use crate::{
    Document, Edit,
    navigation::find_all,
    new_edit,
    variants::{Variant, variants_in},
};

/// A name that can be changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renameable {
    /// The name at the cursor, without any `@`.
    pub range: Range<usize>,
    /// The name as it is declared.
    pub name: String,
}

/// Why a rename is refused. It displays as a sentence for the writer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenameError(String);

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for RenameError {}

fn refuse<T>(reason: impl Into<String>) -> Result<T, RenameError> {
    Err(RenameError(reason.into()))
}

impl<'db> Document<'db> {
    /// What a rename at `offset` would change.
    pub fn prepare_rename(&self, offset: usize) -> Result<Renameable, RenameError> {
        if let Some(variant) = self.variant_at(offset) {
            return Ok(Renameable {
                range: variant.place.range.into(),
                name: variant.name.to_string(),
            });
        }
        let (symbol, range) = self.renameable(offset)?;
        let declared = find_declaration(self.db, self.world, self.file, &symbol)
            .unwrap_or(FileRange { file: self.file, range });
        let declared = self.tag_or_name(&symbol, declared);
        let name = self
            .quote(FileRange { range: self.without_sigil(&symbol, declared), ..declared })
            .to_owned();
        Ok(Renameable {
            range: self.without_sigil(&symbol, FileRange { file: self.file, range }).into(),
            name,
        })
    }

    /// The edits that give the symbol at `offset` the name `new`, in all files of the world, in its translations
    /// and line files, and in the `.urd.test` files at or below its entry's directory. If the world has errors,
    /// the tests get no edits.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Vec<Edit>, RenameError> {
        let mut edits = self.rename_in_sources(offset, new)?;
        edits.append(&mut self.tests.after_rename(self.world, &edits));
        Ok(edits)
    }

    fn rename_in_sources(&self, offset: usize, new: &str) -> Result<Vec<Edit>, RenameError> {
        if let Some(variant) = self.variant_at(offset) {
            return self.rename_variant(&variant, new.trim());
        }
        let (old, _) = self.renameable(offset)?;
        let is_entity = matches!(old, Symbol::Global(Namespace::Entity, _));
        let mut typed = new.trim();
        if is_entity {
            typed = typed.strip_prefix('@').unwrap_or(typed);
        }
        let new = renamed(&old, typed)?;
        if new != old {
            self.check_free(&old, &new)?;
        }
        self.check_counts(&old, typed)?;
        let name = NewName { old: &old, new: &new, typed };
        let mut edits = self.in_translations(&|block| name.changes_in(block))?;
        for (place, is_declaration) in find_all(std::slice::from_ref(&old), self.all_files()) {
            let place = if is_declaration { self.tag_or_name(&old, place) } else { place };
            let range = self.without_sigil(&old, place);
            let spelling = if is_declaration {
                typed.to_owned()
            } else {
                let text = place.file.text(self.db);
                let at = text.line_col(range.start());
                let line = text.line(at.line).unwrap_or_default().1;
                name.spelling_of_use(line, TextRange::at(at.col.into(), range.len()))
            };
            edits.push(Edit::new(self.db, place.file, range, spelling));
        }
        edits.extend(
            self.uses_as_value(&old)
                .into_iter()
                .map(|range| Edit::new(self.db, self.file, range, typed)),
        );
        Ok(edits)
    }

    /// `changes_in` gives the changes to one text, which is linked as a block of its own.
    fn in_translations(
        &self,
        changes_in: &dyn Fn(&LocatedBlock<'_>) -> Vec<(TextRange, String)>,
    ) -> Result<Vec<Edit>, RenameError> {
        let Self { db, world, .. } = *self;
        let edits = urd_lines::follow_rename(db, world, changes_in).or_else(|file| {
            let path = world.path_of(db, file);
            refuse(format!("{path} shows this name, and is not in UTF-8. Convert it first, as 'msgconv --to-code=UTF-8' does."))
        })?;
        Ok(edits
            .into_iter()
            .map(|edit| new_edit(edit.file.path(db).to_owned(), edit.range, edit.text))
            .collect())
    }

    /// Finds the places where a select variable is given as the value of a ref. The model holds no reference
    /// there, because without the types it cannot tell the word from text.
    fn uses_as_value(&self, symbol: &Symbol) -> Vec<TextRange> {
        let Symbol::Selected { rule, .. } = symbol else { return Vec::new() };
        let mut found = Vec::new();
        for block in self.linked().into_iter().flat_map(|file| file.blocks()) {
            let mut operands = block.arguments();
            block
                .sides(&mut |access, operand| operands.push((Receiver::Property(access), operand)));
            for (receiver, operand) in operands {
                if let Some(value) = operand.literal()
                    && let Some(Role::Selected(id)) = value.subject
                    && block[id].name.text == *rule
                    && matches!(block.receiver_type(receiver), Some(PropertyType::Ref(_)))
                {
                    found.push(block.range(value.loc));
                }
            }
        }
        found
    }

    fn rename_variant(&self, old: &Variant<'_>, new: &str) -> Result<Vec<Edit>, RenameError> {
        let is_word = new.starts_with(char::is_alphabetic)
            && new.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        if !is_word || matches!(new, "true" | "false" | "null") {
            return refuse(format!(
                "'{new}' cannot be a value of an enum. Use one word of letters, digits, '_' and '-'."
            ));
        }
        let places = self.variant_places(old, self.all_files());
        if places.iter().any(|variant| variant.properties.len() > 1) {
            return refuse("A select variable needs this value to have one name on several types.");
        }
        if old.ty.variant(new).is_some_and(|taken| taken != old.name) {
            return refuse(format!("The enum has the value '{new}' already."));
        }
        self.check_no_variable_is_hidden(old, new)?;
        let mut edits = self.in_translations(&|block| {
            let same = variants_in(*block).into_iter().filter(|variant| variant.is_same_value(old));
            same.map(|variant| (variant.place.range, new.to_owned())).collect()
        })?;
        for variant in places {
            edits.push(Edit::new(self.db, variant.place.file, variant.place.range, new));
        }
        Ok(edits)
    }

    fn renameable(&self, offset: usize) -> Result<(Symbol, TextRange), RenameError> {
        let Some(name) = self.name_at(offset) else {
            return refuse("There is no name here to rename.");
        };
        match name.symbols.first() {
            None => refuse("This name has no declaration to rename."),
            Some(_) if name.is_unnamed_gather() => {
                refuse("This gather has no name. To give it one, type it after the '==>'.")
            }
            Some(Symbol::Builtin(builtin)) => {
                refuse(format!("'{}' is a word of the language.", builtin.name()))
            }
            Some(Symbol::Global(Namespace::Entity, name)) if name == "player" => {
                refuse("'@player' is a word of the language.")
            }

            Some(symbol) => Ok((symbol.clone(), name.range)),
        }
    }

    /// What a rename must change. For a choice with a tag, that is the name in the tag, which gives the ID.
    fn tag_or_name(&self, symbol: &Symbol, declared: FileRange) -> FileRange {
        let Some(block) =
            linked_file(self.db, self.world, declared.file).block_at(declared.range.start())
        else {
            return declared;
        };
        let tag = block.choices.iter().find(|choice| block.range(choice.label) == declared.range);
        match (symbol, tag.map(|choice| block.range(choice.tag))) {
            (Symbol::Choice { .. }, Some(tag)) if !tag.is_empty() => {
                let range =
                    TextRange::new(tag.start() + TextSize::of("{#"), tag.end() - TextSize::of('}'));
                FileRange { range, ..declared }
            }
            _ => declared,
        }
    }

    /// The range of a name without the `@` that an entity may have before it.
    fn without_sigil(&self, symbol: &Symbol, FileRange { file, range }: FileRange) -> TextRange {
        let has_sigil = matches!(symbol, Symbol::Global(Namespace::Entity, _))
            && self.quote(FileRange { file, range }).starts_with('@');
        TextRange::new(range.start() + TextSize::new(has_sigil.into()), range.end())
    }
}

/// [`Document::rename`] without the tests, for a caller that knows better which world each test belongs to.
pub fn rename_in_sources(
    document: &Document<'_>,
    offset: usize,
    new: &str,
) -> Result<Vec<Edit>, RenameError> {
    document.rename_in_sources(offset, new)
}

/// The symbol that `old` becomes under the name `typed`, or the reason why it cannot have that name.
fn renamed(old: &Symbol, typed: &str) -> Result<Symbol, RenameError> {
    if typed.contains(char::is_control) || typed.split(is_space).any(|word| word.starts_with("//"))
    {
        return refuse("A name is one line, with no tab and no '//' comment.");
    }
    let name = |kind: NameKind, reserved: &[&str]| match typed {
        _ if reserved.contains(&typed) => refuse(format!("'{typed}' is a word of the language.")),
        _ if !kind.allows(typed) => refuse(kind.complaint(typed)),
        _ => Ok(normalize(typed)),
    };
    let slug = || -> Result<SmolStr, _> {
        match slugify(typed) {
            id if id.is_empty() => {
                refuse(format!("'{typed}' has no letter or digit to make an ID from."))
            }
            id if matches!(&*id, "player" | "here" | "target") => {
                refuse(format!("'{id}' is a word of the language."))
            }
            id => Ok(id),
        }
    };
    Ok(match old.clone() {
        Symbol::Global(kind @ Namespace::Type, _) => {
            Symbol::Global(kind, name(NameKind::Type, &[])?)
        }
        Symbol::Global(kind @ Namespace::Entity, _) => {
            Symbol::Global(kind, name(NameKind::Entity, &["player"])?)
        }
        Symbol::Global(kind @ Namespace::Rule, _) => {
            Symbol::Global(kind, name(NameKind::Rule, &[])?)
        }
        Symbol::Global(kind @ Namespace::Cue, _) => Symbol::Global(kind, name(NameKind::Cue, &[])?),
        Symbol::Global(kind @ Namespace::Variable, _) => {
            Symbol::Global(kind, name(NameKind::Variable, &[])?)
        }
        Symbol::Global(kind, _) => Symbol::Global(kind, slug()?),
        Symbol::Parameter { cue, .. } => {
            Symbol::Parameter { cue, name: name(NameKind::Property, &[])? }
        }
        Symbol::Property { ty, .. } => {
            Symbol::Property { ty, name: name(NameKind::Property, &["container"])? }
        }
        Symbol::Section { stem, .. } => {
            Symbol::Section { stem, name: name(NameKind::Section, &["end"])? }
        }
        Symbol::Selected { rule, .. } => Symbol::Selected {
            rule,
            name: name(NameKind::Selected, &["move", "reveal", "destroy"])?,
        },
        Symbol::Exit { .. }
            if typed.starts_with('@') || typed.starts_with("any ") || typed.contains("->") =>
        {
            return refuse(
                "A choice could not jump to an exit whose name starts with '@' or 'any ', or holds '->'.",
            );
        }
        Symbol::Exit { location, .. } => {
            Symbol::Exit { location, name: name(NameKind::Exit, &["end", "any", "exit"])? }
        }
        Symbol::Choice { .. } if typed.contains(['{', '}']) || typed.contains("->") => {
            return refuse("The new name of a choice cannot hold '{', '}' or '->'.");
        }
        Symbol::Phase { .. } if typed.ends_with("(auto)") => {
            return refuse("'(auto)' is no part of a phase's name.");
        }
        Symbol::Choice { owner, .. } => Symbol::Choice { owner, name: slug()? },
        Symbol::Phase { sequence, .. } => Symbol::Phase { sequence, name: slug()? },
        fixed @ Symbol::Builtin(_) => fixed,
    })
}

//! The recording script, as a spreadsheet. Every cell is text, so that none is read as a number, a
//! date or a formula, as those of a CSV file are.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, XlsxError};
use urd_lines::{ScriptLine, Speaker, TranslationStatus};

use super::audio::Recordings;
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy)]
enum Column {
    Id,
    Speaker,
    Manner,
    Text,
    Note,
    Source,
    Translation,
    Before,
    Place,
    Audio,
}

impl Column {
    /// The column's title, and its width in characters.
    fn title(self) -> (&'static str, u16) {
        match self {
            Self::Id => ("ID", 14),
            Self::Speaker => ("Speaker", 18),
            Self::Manner => ("Manner", 18),
            Self::Text => ("Text", 60),
            Self::Note => ("Note", 34),
            Self::Source => ("Source text", 44),
            Self::Translation => ("Translation", 14),
            Self::Before => ("Line before", 44),
            Self::Place => ("Place", 34),
            Self::Audio => ("Audio", 20),
        }
    }
}

pub(super) struct Sheet<'a> {
    pub(super) script: &'a [ScriptLine<'a>],
    pub(super) is_translated: bool,
    pub(super) recordings: Option<&'a Recordings>,
}

impl Sheet<'_> {
    /// The bytes of the file.
    pub(super) fn with(&self, lines: &[&ScriptLine<'_>]) -> Outcome<Vec<u8>> {
        const MAX_CELL: usize = 32_767;
        let columns = self.columns();
        let mut rows = Vec::new();
        for line in lines {
            let cells: Vec<_> = columns.iter().map(|&column| self.cell(column, line)).collect();
            if cells.iter().any(|cell| cell.chars().count() > MAX_CELL) {
                return Err(Failure::message(format_args!(
                    "the line at {}, or the one before it, has more than the {MAX_CELL} characters that fit a cell",
                    line.place()
                )));
            }
            rows.push(cells);
        }
        workbook(&columns, &rows)
            .map_err(|error| Failure::message(format_args!("cannot make the sheet: {error}")))
    }

    fn columns(&self) -> Vec<Column> {
        let mut columns = vec![Column::Id, Column::Speaker, Column::Manner, Column::Text];
        if self.script.iter().any(|line| line.remark.is_some()) {
            columns.push(Column::Note);
        }
        if self.is_translated {
            columns.extend([Column::Source, Column::Translation]);
        }
        columns.extend([Column::Before, Column::Place]);
        columns.extend(self.recordings.map(|_| Column::Audio));
        columns
    }

    fn cell(&self, column: Column, line: &ScriptLine<'_>) -> String {
        match column {
            Column::Id => line.worded.id.to_string(),
            Column::Speaker => match &line.line.speaker {
                Speaker::Entity(_) => line.name.clone().unwrap_or_default(),
                _ => "Narrator".to_owned(),
            },
            Column::Manner => line.manner.clone().unwrap_or_default(),
            Column::Text => as_read(line, &line.text()),
            Column::Note => line.remark.clone().unwrap_or_default(),
            Column::Source => as_read(line, &urd_lines::flat(&line.line.text)),
            Column::Translation => match line.worded.status {
                TranslationStatus::Done => "done",
                TranslationStatus::Stale => "stale",
                TranslationStatus::Missing | TranslationStatus::Unusable => "missing",
            }
            .to_owned(),
            Column::Before => {
                line.before.map(|index| with_speaker(&self.script[index])).unwrap_or_default()
            }
            Column::Place => {
                format!("{} ({})", line.place(), line.line.owner.trim_start_matches('#'))
            }
            Column::Audio => match self.recordings.map_or(&[][..], |all| all.of(line.worded.id)) {
                [] => "missing".to_owned(),
                files => files.join(", "),
            },
        }
    }
}

/// A stage direction is read with its actor's name.
fn as_read(line: &ScriptLine<'_>, text: &str) -> String {
    match (&line.line.speaker, &line.name) {
        (Speaker::Actor(_), Some(name)) => urd_engine::stage_direction(name, text),
        _ => text.to_owned(),
    }
}

fn with_speaker(line: &ScriptLine<'_>) -> String {
    match (&line.line.speaker, &line.name) {
        (Speaker::Entity(_), Some(name)) => format!("{name}: {}", line.text()),
        (Speaker::Choice, _) => format!("Choice: {}", line.text()),
        _ => as_read(line, &line.text()),
    }
}

fn workbook(columns: &[Column], rows: &[Vec<String>]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With no date of its own, the same script gives the same bytes.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );
    let text = Format::new().set_num_format("@").set_text_wrap().set_align(FormatAlign::Top);
    let heading = text.clone().set_bold().set_background_color(0xe8e8e8);

    let sheet = workbook.add_worksheet().set_name("Script")?;
    for (index, column) in (0..).zip(columns) {
        let (title, width) = column.title();
        sheet
            .set_column_width(index, width)?
            .write_string_with_format(0, index, title, &heading)?;
    }
    for (row, cells) in (1..).zip(rows) {
        sheet.set_row_height(row, height(columns, cells))?;
        for (column, cell) in (0..).zip(cells) {
            sheet.write_string_with_format(row, column, cell, &text)?;
        }
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, rows.len() as u32, columns.len() as u16 - 1)?;
    sheet
        .set_landscape()
        .set_print_fit_to_pages(1, 0)
        .set_print_gridlines(true)
        .set_repeat_rows(0, 0)?;
    workbook.save_to_buffer()
}

/// The height of a row, in points. LibreOffice does not fit a row to its wrapped text when it opens a file.
fn height(columns: &[Column], cells: &[String]) -> u16 {
    const LINE: usize = 15;
    const HIGHEST: usize = 409;
    let lines = |(column, cell): (&Column, &String)| {
        textwrap::wrap(cell, usize::from(column.title().1) - 1).len()
    };
    let most = columns.iter().zip(cells).map(lines).max().unwrap_or(1);
    (LINE * most + 3).min(HIGHEST) as u16
}

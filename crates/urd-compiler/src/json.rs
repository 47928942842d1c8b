//! The text of a compiled world.

use std::{
    fmt,
    io::{self, IoSlice, Write},
};

/// A compiled world: UTF-8 JSON with a final newline. Unless it is compact, it is indented by two spaces.
///
/// [`ToString::to_string`] gives the text. The workspace holds it in parts, which outlive edits to
/// other files, and [`Json::write_to`] writes those without a copy.
#[derive(Clone)]
pub struct Json<'w>(pub(crate) Vec<&'w [u8]>);

impl Json<'_> {
    /// The bytes of the text, in parts of any size.
    pub fn parts(&self) -> impl Iterator<Item = &[u8]> {
        self.0.iter().copied()
    }

    /// Writes the text. A file needs no buffer for this.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        const BATCH: usize = 512;
        for batch in self.0.chunks(BATCH) {
            let mut slices: Vec<_> = batch.iter().map(|part| IoSlice::new(part)).collect();
            let mut rest = slices.as_mut_slice();
            while !rest.is_empty() {
                match out.write_vectored(rest) {
                    Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                    Ok(written) => IoSlice::advance_slices(&mut rest, written),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        }
        out.flush()
    }
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parts().try_for_each(|part| f.write_str(str::from_utf8(part).map_err(|_| fmt::Error)?))
    }
}

impl fmt::Debug for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Json({} bytes)", self.parts().map(<[u8]>::len).sum::<usize>())
    }
}
